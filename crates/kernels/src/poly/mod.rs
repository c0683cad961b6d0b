//! Products of polynomials: number-theoretic transforms and their base cases.

//! Sparse polynomials over Z in several variables.

use std::collections::BTreeMap;

use reseau_rings::{Integer, IntegerExt};

use crate::Polynomial;

/// The exponent of each variable.
pub(super) type Monomial = Vec<u32>;

pub(super) fn product_of(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

/// A polynomial over Z in variables that are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Multivariate {
    /// No key ends in a zero, and no coefficient is zero.
    terms: BTreeMap<Monomial, Integer>,
}

impl Multivariate {
    /// The sum of these terms. Each is a coefficient with the exponents of the first variables.
    pub fn from_terms(terms: impl IntoIterator<Item = (Integer, Vec<u32>)>) -> Self {
        let mut sums = BTreeMap::<Monomial, Integer>::new();
        for (coefficient, mut exponents) in terms {
            exponents.truncate(exponents.iter().rposition(|&e| e > 0).map_or(0, |last| last + 1));
            *sums.entry(exponents).or_default() += coefficient;
        }
        sums.retain(|_, coefficient| !coefficient.is_zero());
        Self { terms: sums }
    }

    /// The non-zero terms. Exponents that are not listed are 0.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Integer, &[u32])> {
        self.terms.iter().map(|(exponents, coefficient)| (coefficient, &exponents[..]))
    }
}

#[doc(hidden)]
impl Multivariate {
    pub fn degree(&self) -> u64 {
        self.terms
            .keys()
            .map(|exponents| exponents.iter().map(|&e| u64::from(e)).sum())
            .max()
            .unwrap_or(0)
    }

    /// For a polynomial in variable 0 alone.
    pub fn dense(&self) -> Polynomial<Integer> {
        let mut coefficients = vec![Integer::ZERO; self.degree() as usize + 1];
        self.terms().for_each(|(c, exponents)| {
            coefficients[exponents.iter().sum::<u32>() as usize] = c.clone()
        });
        Polynomial::new(coefficients)
    }

    pub fn modulo(&self, modulus: &Integer) -> Self {
        Self::from_terms(self.terms().map(|(c, exponents)| (c.modulo(modulus), exponents.to_vec())))
    }

    /// The degrees must not add up to 2^32.
    pub fn times(&self, other: &Self) -> Self {
        Self::from_terms(self.terms().flat_map(|(a, left)| {
            other.terms().map(move |(b, right)| {
                let longer = if left.len() > right.len() { left } else { right };
                let mut exponents = product_of(left, right);
                exponents.extend(&longer[exponents.len()..]);
                (a * b, exponents)
            })
        }))
    }

    /// The residue of the value at `point`.
    pub fn value(&self, point: &[Integer], modulus: &Integer) -> Integer {
        let term = |(c, exponents): (&Integer, &[u32])| {
            let powers = point.iter().zip(exponents).map(|(x, &e)| x.pow_mod(&e.into(), modulus));
            powers.fold(c.clone(), |term, power| (term * power).modulo(modulus))
        };
        self.terms().map(term).fold(Integer::ZERO, |sum, term| sum + term).modulo(modulus)
    }

    /// The polynomial at x + `centres`, modulo `modulus`.
    pub(super) fn around(&self, centres: &[Integer], modulus: &Integer) -> Self {
        let moved = |(c, exponents): (&Integer, &[u32])| {
            let mut term = Self::from_terms([(c.clone(), Vec::new())]);
            for (i, &e) in exponents.iter().enumerate() {
                let variable = (0..=i).map(|j| u32::from(i == j)).collect();
                let sum =
                    Self::from_terms([(Integer::ONE, variable), (centres[i].clone(), Vec::new())]);
                (0..e).for_each(|_| term = term.times(&sum).modulo(modulus));
            }
            term.terms.into_iter().map(|(exponents, c)| (c, exponents))
        };
        Self::from_terms(self.terms().flat_map(moved)).modulo(modulus)
    }
}

//! The commands of number theory.

use std::borrow::Cow;
use std::fmt::{Debug, Display};

use reseau_rings::{Integer, IntegerExt, Rational};

use crate::{Matrix, MatrixExt};

/// The entries that a lattice may have: [`Integer`] or [`Rational`]. No other type can join them.
pub trait Scalar: Clone + Debug + Display + Ord + Send + Sync + Sealed {
    /// The matrix times the least common denominator of its entries, and that denominator.
    #[doc(hidden)]
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Integer);

    /// Undoes `clear_denominators`.
    #[doc(hidden)]
    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Integer) -> Matrix<Self>;
}

pub trait Sealed {}
impl Sealed for Integer {}
impl Sealed for Rational {}

impl Scalar for Integer {
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Integer) {
        (Cow::Borrowed(matrix), Integer::ONE)
    }

    fn restore_denominator(matrix: Matrix<Integer>, _one: &Integer) -> Matrix<Self> {
        matrix
    }
}

impl Scalar for Rational {
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Integer) {
        let fractions = matrix.entries().iter().filter(|entry| !entry.is_integer());
        let common = fractions.fold(Integer::ONE, |lcm, entry| lcm.lcm(&entry.denominator()));
        let scaled = matrix.map(|entry| entry.numerator() * common.div_exact(&entry.denominator()));
        (Cow::Owned(scaled), common)
    }

    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Integer) -> Matrix<Self> {
        matrix.map(|entry| {
            Rational::new(entry.clone(), denominator.clone()).expect("a denominator is positive")
        })
    }
}

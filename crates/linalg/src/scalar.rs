use std::borrow::Cow;
use std::fmt::{Debug, Display};

use reseau_rings::{Error, Integer, IntegerExt, Rational, Result};

use crate::{Matrix, MatrixExt};

/// The most bits that the entries of a matrix may gain in all, when put over one denominator.
const MAX_CLEARED_BITS: u64 = 1 << 33;

/// The entries that a lattice may have: [`Integer`] or [`Rational`]. No other type can join them.
///
/// Fractions are put over their least common denominator. A matrix for which that would add more
/// than 2^33 bits in all is refused with [`Error::Limit`].
pub trait Scalar: Clone + Debug + Display + Ord + Send + Sync + Sealed {
    /// The matrix times the least common denominator of its entries, and that denominator.
    #[doc(hidden)]
    fn clear_denominators(matrix: &Matrix<Self>) -> Result<(Cow<'_, Matrix<Integer>>, Integer)>;

    /// Undoes `clear_denominators`.
    #[doc(hidden)]
    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Integer) -> Matrix<Self>;
}

pub trait Sealed {}
impl Sealed for Integer {}
impl Sealed for Rational {}

impl Scalar for Integer {
    fn clear_denominators(matrix: &Matrix<Self>) -> Result<(Cow<'_, Matrix<Integer>>, Integer)> {
        Ok((Cow::Borrowed(matrix), Integer::ONE))
    }

    fn restore_denominator(matrix: Matrix<Integer>, _one: &Integer) -> Matrix<Self> {
        matrix
    }
}

impl Scalar for Rational {
    fn clear_denominators(matrix: &Matrix<Self>) -> Result<(Cow<'_, Matrix<Integer>>, Integer)> {
        let count = matrix.entries().len() as u64;
        let mut common = Integer::ONE;
        for entry in matrix.entries().iter().filter(|entry| !entry.is_integer()) {
            common = common.lcm(&entry.denominator());
            if common.bits().saturating_mul(count) > MAX_CLEARED_BITS {
                return Err(Error::Limit(format!(
                    "over one denominator the entries would pass the limit of {MAX_CLEARED_BITS} bits in all; round them to one denominator"
                )));
            }
        }
        let scaled = matrix.map(|entry| entry.numerator() * common.div_exact(&entry.denominator()));
        Ok((Cow::Owned(scaled), common))
    }

    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Integer) -> Matrix<Self> {
        matrix.map(|entry| {
            Rational::new(entry.clone(), denominator.clone()).expect("a denominator is positive")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_denominator_that_would_fill_the_memory_is_refused() {
        let mut matrix = Matrix::from_fn(100, 100, |i, _| Rational::new(1, i % 3 + 1).unwrap());
        assert_eq!(Rational::clear_denominators(&matrix).unwrap().1, 6.into());
        matrix[(0, 0)] = Rational::new(1, Integer::ONE.times_power_of_two(1 << 20)).unwrap();
        assert!(matches!(Rational::clear_denominators(&matrix), Err(Error::Limit(_))));
    }
}

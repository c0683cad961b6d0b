use std::ops::Range;

use reseau_linalg::{Matrix, MatrixExt, block_product, whole};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use super::{NARROW, ScaledGram, reduce_against, subtract_at};

/// The Cholesky factor of a [`ScaledGram`], in its units.
///
/// A multiple of the identity that outweighs all rounding is added first. So every semi-definite
/// matrix has a factor, and where the precision is too low it is that of a nearby, better
/// conditioned lattice instead of noise.
pub(crate) struct Factor {
    pub l: Matrix<Integer>,
    pub exponents: Vec<i64>,
    pub precision: i64,
}

impl Factor {
    /// `None` if the matrix is clearly not semi-definite.
    pub fn new(gram: &ScaledGram, control: &Control) -> Result<Option<Self>, Stop> {
        let (n, precision) = (gram.exponents.len(), gram.precision);
        // Entries have twice the precision until their column is finished, so updates are exact.
        let l = Matrix::from_fn(n, n, |i, j| match j.cmp(&i) {
            std::cmp::Ordering::Less => gram.entries[(i, j)].times_power_of_two(precision),
            std::cmp::Ordering::Equal => {
                (&gram.entries[(i, i)] + Integer::from(8 * n)).times_power_of_two(precision)
            }
            std::cmp::Ordering::Greater => Integer::ZERO,
        });
        let mut factor = Self { l, exponents: gram.exponents.clone(), precision };
        Ok(factor.finish_columns(0..n, control)?.then_some(factor))
    }

    fn finish_columns(&mut self, columns: Range<usize>, control: &Control) -> Result<bool, Stop> {
        if columns.len() <= NARROW {
            return self.finish_narrow(columns, control);
        }
        let (n, middle) =
            (self.l.row_count(), columns.start + (columns.len() / 2).next_multiple_of(NARROW));
        if !self.finish_columns(columns.start..middle, control)? {
            return Ok(false);
        }
        let below = whole(&self.l).block(middle..n, columns.start..middle);
        let beside = whole(&self.l).block(middle..columns.end, columns.start..middle);
        let mut update = block_product(below, beside.transposed(), control)?;
        for i in 0..update.column_count() {
            update.row_mut(i)[i + 1..].fill(Integer::ZERO);
        }
        subtract_at(&mut self.l, (middle, middle), &update);
        drop(update);
        self.finish_columns(middle..columns.end, control)
    }

    fn finish_narrow(&mut self, columns: Range<usize>, control: &Control) -> Result<bool, Stop> {
        for i in columns.start..self.l.row_count() {
            for j in columns.start..columns.end.min(i + 1) {
                control.check()?;
                let mut rest = std::mem::take(&mut self.l[(i, j)]);
                for k in columns.start..j {
                    rest.sub_product(&self.l[(i, k)], &self.l[(j, k)]);
                }
                if i == j && rest <= Integer::ZERO {
                    return Ok(false);
                }
                self.l[(i, j)] =
                    if i == j { rest.sqrt_floor() } else { rest.div_floor(&self.l[(j, j)]) };
                if self.l[(i, j)].bits() as i64 > self.precision + 2 {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Log2 of each Gram-Schmidt norm.
    pub fn profile(&self) -> Vec<f64> {
        let level = |(i, exponent): (usize, &i64)| {
            self.l[(i, i)].log2() + (exponent - self.precision) as f64
        };
        self.exponents.iter().enumerate().map(level).collect()
    }

    /// The factor of the vectors themselves, up to a power of two.
    pub fn unscaled(&self) -> Matrix<Integer> {
        let (n, lowest) = (self.exponents.len(), self.exponents.iter().copied().min().unwrap_or(0));
        Matrix::from_fn(n, n, |i, j| self.l[(i, j)].times_power_of_two(self.exponents[i] - lowest))
    }

    /// A lower triangular `V`, in units of 2^-`bits`, with each entry of `V·L` within half a unit
    /// of the identity's.
    pub fn inverse(&self, bits: i64, control: &Control) -> Result<Matrix<Integer>, Stop> {
        let (n, one) =
            (self.exponents.len(), Integer::ONE.times_power_of_two(self.precision + bits));
        let mut identity =
            Matrix::from_fn(n, n, |i, j| if i == j { one.clone() } else { Integer::ZERO });
        reduce_against(&mut identity, &self.l, true, control)
    }
}

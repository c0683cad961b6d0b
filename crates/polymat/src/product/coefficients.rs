//! The schoolbook's product, whose coefficients are matrices.

use reseau_kernels::Store;
use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::Result;

use super::Job;
use crate::PrimeField;
use crate::matrices::{Over, coefficient};

impl<R: PrimeField> Job<'_, R> {
    /// Each coefficient of a multiplies all those of b, which stand side by side.
    pub(super) fn by_coefficients(&self) -> Result<Over<R>> {
        let ([height, depth, width], range) = (self.sides(), &self.range);
        let (base, control) = (self.matrices.base(), self.matrices.ring.watcher());
        let right = Matrix::from_fn(depth, self.lengths[1] * width, |i, place| {
            coefficient(self.b[(i, place % width)], (place / width) as i64)
        });
        let mut sums = Matrix::from_fn(height, range.len() * width, |_, _| base.zero());
        for power in 0..self.lengths[0] {
            self.matrices.ring.check()?;
            let left = self.a.map(|entry| coefficient(entry, power as i64));
            let (start, end) = (range.start.max(power), range.end.min(power + self.lengths[1]));
            if start < end {
                let columns = |first: usize| (start - first) * width..(end - first) * width;
                let (mut all, source) =
                    (sums.view_mut(), right.view().block(0..depth, columns(power)));
                let target = all.block(0..height, columns(range.start));
                base.multiply_blocks(Store::Add, target, left.view(), source, &control)?;
            }
        }
        Ok(Matrix::from_fn(height, width, |i, j| {
            Polynomial::new(sums.row(i)[j..].iter().step_by(width).cloned().collect())
        }))
    }
}

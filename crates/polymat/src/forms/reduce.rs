//! Reduction in place, by steps of determinant 1. Columns that have no weight ride along.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::{ControlExt, Result};

use crate::degrees::{Weight, lead, leading, live_rows};
use crate::limits::allow;
use crate::matrices::{Over, length, take_rows};
use crate::{PolynomialMatrices, PrimeField};

/// The rows, times the length of the entries, from which order bases are used.
pub(super) const LARGE: usize = 128;
/// The least order of a round.
const LEAST_ORDER: usize = 16;
/// The first round has this share of the greatest order, since a matrix may be nearly reduced.
const FIRST_SHARE: usize = 8;

impl<R: PrimeField> PolynomialMatrices<R> {
    /// Makes `a` reduced.
    pub(crate) fn reduce(
        &self,
        a: &mut Over<R>,
        weights: &[Weight],
        iterative: bool,
    ) -> Result<()> {
        if iterative || a.row_count() * length(a.entries()) < LARGE {
            return self.mulders_storjohann(a, weights);
        }
        let mut order = 0;
        loop {
            let (rows, degrees) = live_rows(a, weights);
            if self.eliminated(leading(a, weights))?.rank() == rows.len() {
                return Ok(());
            }
            self.ring.watcher().report("reducing", None);
            let mut live = take_rows(a, &rows);
            // Orders up to the average length keep each transform about as large as the matrix.
            let lengths = weights.iter().map(|w| length(live.rows().map(|row| &row[w.column])));
            let most = lengths.sum::<usize>().div_ceil(weights.len());
            order = (2 * order).clamp(most / FIRST_SHARE, most).max(LEAST_ORDER);
            live = self.times(&self.round(&live, weights, &degrees, order)?, &live)?;
            for (k, &i) in rows.iter().enumerate() {
                a.row_mut(i).swap_with_slice(live.row_mut(k));
            }
        }
    }

    /// The transform that the top `order` coefficients of each row call for.
    ///
    /// Read from the top, the rows are series whose constant terms are the leading matrix. To cancel
    /// a leading term is then a step of M-basis, under the degrees as a shift. So the transform is
    /// an order basis of those series, read from the top again.
    fn round(
        &self,
        a: &Over<R>,
        weights: &[Weight],
        degrees: &[i64],
        order: usize,
    ) -> Result<Over<R>> {
        let height = a.row_count();
        let series = Matrix::from_fn(height, weights.len(), |i, j| {
            reversed(&a[(i, weights[j].column)], degrees[i] - weights[j].shift, order)
        });
        let mut raised = degrees.to_vec();
        let control = self.ring.watcher().silent();
        let quiet = Self { ring: self.ring.clone().control(control) };
        let basis = quiet.approximants(&series, &vec![order; weights.len()], &mut raised, false)?;
        let places = (0..height * height).filter(|&place| !basis.entries()[place].is_zero());
        let total: i64 = places.map(|place| raised[place / height] - degrees[place % height]).sum();
        allow(self.base(), [height; 2], total as usize / (height * height))?;
        Ok(Matrix::from_fn(height, height, |i, j| {
            reversed(&basis[(i, j)], raised[i] - degrees[j], usize::MAX)
        }))
    }

    /// Makes `a` weak Popov: while two rows share a pivot's column, the lower cancels the leading
    /// term of the higher.
    pub(crate) fn mulders_storjohann(&self, a: &mut Over<R>, weights: &[Weight]) -> Result<()> {
        let (base, mut owners) = (self.base(), vec![None; a.column_count()]);
        for mut i in 0..a.row_count() {
            while let Some(j) = lead(a.row(i), weights).map(|lead| lead.column) {
                self.ring.check()?;
                let owner = owners[j].get_or_insert(i);
                if *owner == i {
                    break;
                } else if a[(*owner, j)].len() > a[(i, j)].len() {
                    std::mem::swap(owner, &mut i);
                }
                let (target, source) = a.row_pair(i, *owner);
                let (high, low) = (target[j].len() - 1, source[j].len() - 1);
                let factor = base.neg(&base.mul(&target[j][high], &base.inverse(&source[j][low])?));
                for (entry, term) in target.iter_mut().zip(source).filter(|pair| !pair.1.is_zero())
                {
                    let mut sum = std::mem::take(entry).into_coefficients();
                    sum.resize(sum.len().max(high - low + term.len()), base.zero());
                    base.add_multiple(&mut sum[high - low..], &factor, term);
                    *entry = Polynomial::new(sum);
                }
            }
        }
        Ok(())
    }
}

/// x^`top`·f(1/x) modulo x^`order`. Unless f is zero, `top` is at least its degree.
fn reversed<E: Clone + Default + PartialEq>(f: &[E], top: i64, order: usize) -> Polynomial<E> {
    let zeros = usize::try_from(top + 1 - f.len() as i64).unwrap_or(usize::MAX);
    if f.is_empty() || zeros >= order {
        return Polynomial::default();
    }
    let mut reversed = vec![E::default(); zeros];
    reversed.extend(f.iter().rev().take(order - zeros).cloned());
    Polynomial::new(reversed)
}

//! The step that the iterative methods repeat: clear some columns of the residual by the rows of
//! least degree, and raise the degrees of those rows.

use std::ops::Range;

use reseau_kernels::map_if;
use reseau_linalg::{Matrix, MatrixExt, ring_product};
use reseau_rings::Result;

use crate::matrices::{Over, PARALLEL_ENTRIES, gathered};
use crate::{PolynomialMatrices, PrimeField};

/// The columns, and the rows beyond as many, from which a step is a product of matrices.
pub(super) const BLOCK_SIDE: usize = 12;

/// A basis under way.
pub(super) struct Rows<'a, R: PrimeField> {
    matrices: &'a PolynomialMatrices<R>,
    /// A row holds its residual, and from `start` on the coefficients of the basis: those of x^0 in
    /// every column, then those of x^1, and so on.
    rows: Vec<Vec<R::Element>>,
    start: usize,
    degrees: &'a mut [i64],
    /// The rows by degree and then by index. Adding an earlier one moves no pivot.
    queue: Vec<usize>,
}

impl<'a, R: PrimeField> Rows<'a, R> {
    /// The identity, with these residuals of one length.
    pub fn new(
        matrices: &'a PolynomialMatrices<R>,
        mut rows: Vec<Vec<R::Element>>,
        degrees: &'a mut [i64],
    ) -> Self {
        let (base, count, start) = (matrices.base(), rows.len(), rows.first().map_or(0, Vec::len));
        for (i, row) in rows.iter_mut().enumerate() {
            row.resize(start + count, base.zero());
            row[start + i] = base.one();
        }
        Self { matrices, rows, start, degrees, queue: (0..count).collect() }
    }

    /// Clears `columns` of the residual, and multiplies the rows that it could not clear by
    /// x − `root`. `raise` does that to a residual, from these columns on; later steps read only
    /// what follows them.
    pub fn step(
        &mut self,
        columns: Range<usize>,
        root: &R::Element,
        raise: impl Fn(&mut [R::Element]) + Sync,
    ) -> Result<()> {
        self.matrices.ring.check()?;
        let (base, count, start) = (self.matrices.base(), self.rows.len(), self.start);
        self.queue.sort_by_key(|&i| (self.degrees[i], i));
        let rank = if columns.len() >= BLOCK_SIDE && count >= 2 * BLOCK_SIDE {
            self.clear_at_once(columns.clone())?
        } else {
            self.clear_in_turn(columns.clone())?
        };
        let raised = &self.queue[count - rank..];
        raised.iter().for_each(|&i| self.degrees[i] += 1);
        change_rows(&mut self.rows, raised, |_, row| {
            raise(&mut row[columns.start..start]);
            let basis = if base.is_zero(root) { Vec::new() } else { row[start..].to_vec() };
            row.splice(start..start, std::iter::repeat_n(base.zero(), count));
            base.add_multiple(&mut row[start..], &base.neg(root), &basis);
        });
        Ok(())
    }

    /// Moves the rows that are not cleared to the end of the queue, and counts them.
    fn clear_in_turn(&mut self, columns: Range<usize>) -> Result<usize> {
        let (base, mut left) = (self.matrices.base(), self.queue.len());
        for j in columns {
            let is_pivot = |&i: &usize| !base.is_zero(&self.rows[i][j]);
            let Some(place) = self.queue[..left].iter().position(is_pivot) else { continue };
            self.queue[place..].rotate_left(1);
            left -= 1;
            let index = self.queue[self.queue.len() - 1];
            let pivot = std::mem::take(&mut self.rows[index]);
            let scale = base.neg(&base.inverse(&pivot[j])?);
            for &i in &self.queue[place..left] {
                let row = &mut self.rows[i];
                if !base.is_zero(&row[j]) {
                    let factor = base.mul(&std::mem::take(&mut row[j]), &scale);
                    row.resize(row.len().max(pivot.len()), base.zero());
                    base.add_multiple(&mut row[j + 1..], &factor, &pivot[j + 1..]);
                }
            }
            self.rows[index] = pivot;
        }
        Ok(self.queue.len() - left)
    }

    /// As `clear_in_turn`.
    fn clear_at_once(&mut self, columns: Range<usize>) -> Result<usize> {
        let (base, control) = (self.matrices.base(), self.matrices.ring.watcher());
        let (queue, rows, first) = (&self.queue, &mut self.rows, columns.end);
        let constants = Matrix::from_fn(columns.len(), queue.len(), |j, i| {
            rows[queue[i]][columns.start + j].clone()
        });
        let pluq = self.matrices.eliminated(constants)?;
        let (profile, kernel) = (pluq.column_profile(), pluq.kernel(&control)?);
        let pivots = Vec::from_iter(profile.iter().map(|&place| queue[place]));
        let others = (0..queue.len()).filter(|place| profile.binary_search(place).is_err());
        let others = Vec::from_iter(others.map(|place| queue[place]));
        if let Some(end) = pivots.iter().map(|&i| rows[i].len()).max() {
            let mut source = Vec::with_capacity(pivots.len() * (end - first));
            for (count, &i) in pivots.iter().enumerate() {
                source.extend_from_slice(&rows[i][first..]);
                source.resize((count + 1) * (end - first), base.zero());
            }
            let source = Matrix::from_entries(pivots.len(), end - first, source);
            let factors =
                Matrix::from_fn(others.len(), pivots.len(), |i, j| kernel[(i, profile[j])].clone());
            let sums = ring_product(base, &factors, &source, &control)?;
            change_rows(rows, &others, |place, row| {
                let terms = sums.row(place);
                let used = terms.iter().rposition(|c| !base.is_zero(c)).map_or(0, |last| last + 1);
                row.resize(row.len().max(first + used), base.zero());
                row[first..]
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(sum, term)| *sum = base.add(sum, term));
            });
        }
        self.queue = [others, pivots].concat();
        Ok(profile.len())
    }

    pub fn into_basis(self) -> Over<R> {
        let count = self.rows.len();
        let length = self.rows.first().map_or(0, |row| (row.len() - self.start) / count);
        gathered(count, count, length, &|i, j| {
            self.rows[i][self.start + j..].iter().step_by(count).cloned().collect()
        })
    }
}

/// Calls `change` on the rows that `chosen` names, each with its place in that list.
fn change_rows<E: Send>(
    rows: &mut [Vec<E>],
    chosen: &[usize],
    change: impl Fn(usize, &mut Vec<E>) + Sync,
) {
    if chosen.iter().map(|&i| rows[i].len()).sum::<usize>() < PARALLEL_ENTRIES {
        return chosen.iter().enumerate().for_each(|(place, &i)| change(place, &mut rows[i]));
    }
    let mut taken = Vec::from_iter(chosen.iter().map(|&i| std::mem::take(&mut rows[i])));
    map_if(true, taken.iter_mut().enumerate(), |(place, row)| change(place, row));
    chosen.iter().zip(taken).for_each(|(&i, row)| rows[i] = row);
}

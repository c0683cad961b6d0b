//! Partial linearisation: a few long columns on the right, or rows on the left, are cut into
//! pieces, so that the cost follows the average degree and not the greatest.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::Result;

use super::Job;
use crate::PrimeField;
use crate::matrices::{Over, Slices, length};

/// No piece is shorter than this.
const LEAST_PIECE: usize = 16;
/// Cutting pays once the longest row makes more pieces than this.
const MOST_UNCUT: usize = 3;

impl<R: PrimeField> Job<'_, R> {
    /// The product, if the degrees are uneven enough.
    pub(super) fn by_pieces(&self) -> Result<Option<Over<R>>> {
        let [left, right] = self.lengths;
        if left > MOST_UNCUT * right.max(LEAST_PIECE) {
            self.with_rows_cut(&self.a, &self.b, right)
        } else if right > MOST_UNCUT * left.max(LEAST_PIECE) {
            let product = self.with_rows_cut(&self.b.transpose(), &self.a.transpose(), left)?;
            Ok(product.map(|product| product.transpose()))
        } else {
            Ok(None)
        }
    }

    fn with_rows_cut(
        &self,
        a: &Slices<R>,
        b: &Slices<R>,
        b_length: usize,
    ) -> Result<Option<Over<R>>> {
        let lengths = Vec::from_iter(a.rows().map(length));
        let piece =
            lengths.iter().sum::<usize>().div_ceil(lengths.len()).max(b_length).max(LEAST_PIECE);
        if length(a.entries()) <= MOST_UNCUT * piece {
            return Ok(None);
        }
        let starts = |i: usize| (0..lengths[i]).step_by(piece).map(move |start| (i, start));
        let places = Vec::from_iter((0..lengths.len()).flat_map(starts));
        let pieces = Matrix::from_fn(places.len(), a.column_count(), |k, j| {
            let (entry, start) = (a[(places[k].0, j)], places[k].1);
            &entry[start.min(entry.len())..entry.len().min(start + piece)]
        });
        let (base, products) =
            (self.matrices.base(), self.matrices.window(&pieces, b, 0..usize::MAX)?);
        let mut sums = Matrix::from_fn(a.row_count(), b.column_count(), |_, _| Vec::new());
        for (&(i, start), row) in places.iter().zip(products.rows()) {
            self.matrices.ring.check()?;
            for (sum, term) in sums.row_mut(i).iter_mut().zip(row) {
                sum.resize(sum.len().max(start + term.len()), base.zero());
                sum[start..].iter_mut().zip(term.iter()).for_each(|(s, t)| *s = base.add(s, t));
            }
        }
        let Self { range, .. } = self;
        let wanted =
            |sum: &Vec<_>| sum[range.start.min(sum.len())..range.end.min(sum.len())].to_vec();
        Ok(Some(sums.map(|sum| Polynomial::new(wanted(sum)))))
    }
}

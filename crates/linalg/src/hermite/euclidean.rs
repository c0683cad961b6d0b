//! The Hermite form over any Euclidean ring, a row at a time (Kannan and Bachem).
//!
//! The rows taken so far are always in Hermite form. That form is unique, so its entries are
//! bounded by minors of the input and cannot explode.

use reseau_rings::{Control, ControlExt, Euclidean, Result, Ring, bezout};

use super::Hermite;
use crate::shape::{beside, ring_identity};
use crate::{Matrix, MatrixExt};

/// The Hermite form of `matrix`, whose entries are canonical, in O(m·r·n) operations of the ring.
///
/// # Errors
/// [`Error::Stopped`](reseau_rings::Error::Stopped).
pub fn euclidean_hermite<R: Euclidean>(
    ring: &R,
    matrix: &Matrix<R::Element>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<R::Element>> {
    let mut form = matrix.clone();
    let mut transform = with_transform.then(|| ring_identity(ring, matrix.row_count()));
    let pivots = echelonise(ring, &mut form, transform.as_mut(), control)?;
    Ok(Hermite { form, pivots, transform })
}

/// Brings `form` into Hermite form, does the same steps on `follower`, and gives the pivots.
pub(crate) fn echelonise<R: Euclidean>(
    ring: &R,
    form: &mut Matrix<R::Element>,
    follower: Option<&mut Matrix<R::Element>>,
    control: &Control,
) -> Result<Vec<usize>> {
    let (height, width) = (form.row_count(), form.column_count());
    if let Some(follower) = &follower {
        *form = beside(form, follower);
    }
    let mut state = Insertion { ring, rows: form, width, pivots: Vec::new(), control };
    let mut zeros = Vec::new();
    for row in 0..height {
        control.report("eliminating", Some(row as f64 / height as f64));
        if !state.insert(row)? {
            zeros.push(row);
        }
    }
    let (pivots, mut order): (Vec<_>, Vec<_>) = state.pivots.into_iter().unzip();
    order.extend(zeros);
    form.keep_rows(&order);
    if let Some(follower) = follower {
        *follower = form.block(0..height, width..form.column_count());
        *form = form.block(0..height, 0..width);
    }
    Ok(pivots)
}

struct Insertion<'a, R: Euclidean> {
    ring: &'a R,
    rows: &'a mut Matrix<R::Element>,
    /// The columns that may hold pivots.
    width: usize,
    /// The column and the row of each pivot, by column.
    pivots: Vec<(usize, usize)>,
    control: &'a Control,
}

impl<R: Euclidean> Insertion<'_, R> {
    /// Takes in one more row, and tells whether it raised the rank.
    fn insert(&mut self, row: usize) -> Result<bool> {
        let (ring, mut last_changed, mut is_new) = (self.ring, None, false);
        for column in 0..self.width {
            if ring.is_zero(&self.rows[(row, column)]) {
                continue;
            }
            match self.pivots.binary_search_by_key(&column, |pivot| pivot.0) {
                Ok(place) => {
                    let by = self.pivots[place].1;
                    self.reduce(row, by, column)?;
                    if !ring.is_zero(&self.rows[(row, column)]) {
                        self.merge(by, row, column)?;
                        last_changed = Some(place);
                    }
                }
                Err(place) => {
                    let unit = ring.normalising_unit(&self.rows[(row, column)]);
                    if unit != ring.one() {
                        self.rows.row_mut(row).iter_mut().for_each(|x| *x = ring.mul(&unit, x));
                    }
                    self.pivots.insert(place, (column, row));
                    (last_changed, is_new) = (Some(place), true);
                    break;
                }
            }
        }
        // From the bottom up, so that each row is reduced by rows that are already small.
        for place in (0..last_changed.map_or(0, |last| last + 1)).rev() {
            for later in place + 1..self.pivots.len() {
                let (column, by) = self.pivots[later];
                self.reduce(self.pivots[place].1, by, column)?;
            }
        }
        Ok(is_new)
    }

    /// Reduces the entry of `row` in `column` modulo the pivot there, which is in row `by`.
    fn reduce(&mut self, row: usize, by: usize, column: usize) -> Result<()> {
        let ring = self.ring;
        let (target, source) = self.rows.row_pair(row, by);
        if ring.is_zero(&target[column]) {
            return Ok(());
        }
        let (quotient, rest) = ring.div_rem(&target[column], &source[column]);
        if !ring.is_zero(&quotient) {
            self.control.check()?;
            target[column] = rest;
            let factor = ring.neg(&quotient);
            for (sum, term) in target.iter_mut().zip(source).skip(column + 1) {
                if !ring.is_zero(term) {
                    ring.add_product(sum, &factor, term);
                }
            }
        }
        Ok(())
    }

    /// Leaves the gcd of the two entries in `column` in row `pivot`, and zero in `row`.
    fn merge(&mut self, pivot: usize, row: usize, column: usize) -> Result<()> {
        let (ring, a, b) = (self.ring, &self.rows[(pivot, column)], &self.rows[(row, column)]);
        let found = bezout(ring, a, b, self.control)?;
        let (a, b) = (ring.div_rem(a, &found.gcd).0, ring.div_rem(b, &found.gcd).0);
        let step = [[found.s, found.t], [ring.neg(&b), a]];
        combine_rows(ring, self.rows, [pivot, row], &step, self.control)
    }
}

/// Replaces two rows by `step` times them.
pub(crate) fn combine_rows<R: Ring>(
    ring: &R,
    matrix: &mut Matrix<R::Element>,
    rows: [usize; 2],
    step: &[[R::Element; 2]; 2],
    control: &Control,
) -> Result<()> {
    for j in 0..matrix.column_count() {
        if rows.iter().any(|&i| !ring.is_zero(&matrix[(i, j)])) {
            control.check()?;
            let old = rows.map(|i| std::mem::take(&mut matrix[(i, j)]));
            for (i, factors) in rows.into_iter().zip(step) {
                matrix[(i, j)] = ring.dot(factors, &old);
            }
        }
    }
    Ok(())
}

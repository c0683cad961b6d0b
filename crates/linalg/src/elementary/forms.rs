//! Each elimination takes the smallest entry for its pivot, until no remainder is left.

use reseau_rings::{ControlExt, Integer, Result};

use super::ElementaryOperation::{Add, Scale, Swap};
use super::{Board, Elementary};
use crate::{Hermite, Matrix, MatrixExt, Smith, shape};

impl<R: Elementary> Board<'_, R> {
    fn is_zero_at(&self, place: (usize, usize)) -> bool {
        self.ring.is_zero(&self.matrix[place])
    }

    /// The first of the smallest non-zero entries in `places`. None is smaller than `floor`.
    fn smallest(
        &self,
        places: impl Iterator<Item = (usize, usize)>,
        floor: &Integer,
    ) -> Result<Option<(usize, usize)>> {
        let mut best: Option<(Integer, _)> = None;
        for place in places.filter(|&place| !self.is_zero_at(place)) {
            self.control.check()?;
            let size = self.ring.size(&self.matrix[place]);
            if size <= *floor {
                return Ok(Some(place));
            } else if best.as_ref().is_none_or(|(least, _)| size < *least) {
                best = Some((size, place));
            }
        }
        Ok(best.map(|(_, place)| place))
    }

    fn reduce_row(&mut self, target: usize, (source, column): (usize, usize)) -> Result<()> {
        let quotient =
            self.ring.quotient(&self.matrix[(target, column)], &self.matrix[(source, column)]);
        self.on_rows(Add { target, factor: self.ring.neg(&quotient), source })
    }

    /// Leaves at most one entry in `column` from `row` down: a normalised one, in that row.
    fn clear_below(&mut self, row: usize, column: usize, floor: &Integer) -> Result<bool> {
        let height = self.matrix.row_count();
        while let Some((source, _)) = self.smallest((row..height).map(|i| (i, column)), floor)? {
            self.on_rows(Swap { target: row, source })?;
            self.on_rows(Scale {
                target: row,
                factor: self.ring.unit(&self.matrix[(row, column)]),
            })?;
            (row + 1..height).try_for_each(|target| self.reduce_row(target, (row, column)))?;
            if (row + 1..height).all(|i| self.is_zero_at((i, column))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The determinant of the matrix, which is square.
    pub fn determinant(mut self) -> Result<R::Element> {
        let mut product = self.ring.one();
        for k in 0..self.matrix.row_count() {
            self.clear_below(k, k, &Integer::ONE)?;
            product = self.ring.mul(&product, &self.matrix[(k, k)]);
        }
        Ok(self.ring.mul(&product, &self.ring.inverse(&self.scale)?))
    }

    /// The Hermite form. Modulo a composite it is Howell's, for which zero rows may be added.
    pub fn hermite(mut self) -> Result<Hermite<R::Element>> {
        let (ring, mut pivots) = (self.ring, Vec::new());
        for column in 0..self.matrix.column_count() {
            let source = pivots.len();
            if !self.clear_below(source, column, &Integer::ONE)? {
                continue;
            }
            pivots.push(column);
            (0..source).try_for_each(|target| self.reduce_row(target, (source, column)))?;
            // A multiple of the row that loses its pivot must come from the rows below.
            let factor = ring.annihilator(&self.matrix[(source, column)]);
            if self.matrix.row(source).iter().any(|x| !ring.is_zero(&ring.mul(&factor, x))) {
                let target = self.zero_row(source + 1);
                self.on_rows(Add { target, factor, source })?;
            }
        }
        let [transform, _] = self.sides;
        Ok(Hermite { form: self.matrix, pivots, transform })
    }

    /// A zero row from `first` on, which is added if there is none.
    fn zero_row(&mut self, first: usize) -> usize {
        let (ring, (height, width)) = (self.ring, shape(&self.matrix));
        let found = (first..height).find(|&i| self.matrix.row(i).iter().all(|x| ring.is_zero(x)));
        found.unwrap_or_else(|| {
            self.matrix.append_rows(Matrix::from_fn(1, width, |_, _| ring.zero()));
            if let Some(left) = &mut self.sides[0] {
                *left = Matrix::from_fn(height + 1, height + 1, |i, j| match i.max(j) < height {
                    true => left[(i, j)].clone(),
                    false if i == j => ring.one(),
                    false => ring.zero(),
                });
            }
            height
        })
    }

    /// The Smith form.
    pub fn smith(mut self) -> Result<Smith<R::Element>> {
        let (ring, (height, width)) = (self.ring, shape(&self.matrix));
        // The size of the last invariant, which divides all that is left.
        let (mut invariants, mut floor) = (Vec::new(), Integer::ONE);
        loop {
            let k = invariants.len();
            let corner =
                |from| (from..height).flat_map(move |i| (from..width).map(move |j| (i, j)));
            let Some((_, column)) = self.smallest(corner(k), &floor)? else { break };
            self.swap_columns(k, column)?;
            self.clear_below(k, k, &floor)?;
            let (pivot, size) = (self.matrix[(k, k)].clone(), ring.size(&self.matrix[(k, k)]));
            let divides = |x: &R::Element| ring.mul(&ring.quotient(x, &pivot), &pivot) == *x;
            if size > floor
                && self.matrix.row(k).iter().all(divides)
                && let Some((source, _)) =
                    corner(k + 1).find(|&place| !divides(&self.matrix[place]))
            {
                // Its remainder will be the next, smaller pivot.
                self.on_rows(Add { target: k, factor: ring.one(), source })?;
            }
            (k + 1..width).try_for_each(|target| self.reduce_column(target, k))?;
            if (k + 1..width).all(|j| self.is_zero_at((k, j))) {
                invariants.push(pivot);
                floor = size;
            }
        }
        let [left, right] = self.sides;
        Ok(Smith::new(&self.matrix, invariants, left.zip(right.map(|v| v.transpose()))))
    }
}

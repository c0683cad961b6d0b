//! The exact state of a reduction. Every algorithm changes it by unimodular steps alone, so it
//! generates the input's lattice whenever the work stops.

use std::ops::Range;

use reseau_linalg::{Matrix, MatrixExt, product};
use reseau_rings::{Control, Integer, IntegerExt, Stop, longest_bits};

/// How a matrix describes its vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Each row is a vector.
    Rows,
    /// Entry (i, j) is the inner product of vectors i and j.
    Gram,
}

/// Vectors that generate a lattice, and how they came from the input.
#[derive(Clone, Debug)]
pub(crate) struct Generators {
    pub form: Form,
    /// The vectors still in play.
    pub matrix: Matrix<Integer>,
    /// The coordinates in the input of each vector in play, if they are wanted.
    pub transform: Option<Matrix<Integer>>,
    /// The coordinates of each zero vector set aside; no columns if they are not wanted.
    relations: Matrix<Integer>,
}

impl Generators {
    pub fn new(form: Form, matrix: Matrix<Integer>, with_transform: bool) -> Self {
        let transform = with_transform.then(|| Matrix::identity(matrix.row_count()));
        let width = transform.as_ref().map_or(0, Matrix::column_count);
        Self { form, matrix, transform, relations: Matrix::from_entries(0, width, Vec::new()) }
    }

    /// The number of vectors in play.
    pub fn count(&self) -> usize {
        self.matrix.row_count()
    }

    /// The bits of the longest entry.
    pub fn longest_entry(&self) -> i64 {
        longest_bits(self.matrix.entries()) as i64
    }

    pub fn inner_product(&self, i: usize, j: usize) -> Integer {
        if self.form == Form::Gram {
            return self.matrix[(i, j)].clone();
        }
        let mut sum = Integer::ZERO;
        for (a, b) in self.matrix.row(i).iter().zip(self.matrix.row(j)) {
            sum.add_product(a, b);
        }
        sum
    }

    /// Replaces the vectors by `unimodular` times them. Changes nothing if it is stopped.
    pub fn apply(&mut self, unimodular: &Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let mut matrix = product(unimodular, &self.matrix, control)?;
        if self.form == Form::Gram {
            matrix = product(unimodular, &matrix.transpose(), control)?;
        }
        if let Some(transform) = &mut self.transform {
            *transform = product(unimodular, transform, control)?;
        }
        self.matrix = matrix;
        Ok(())
    }

    /// Puts vector `order[i]` in place `i`. Vectors that are not named must be zero.
    pub fn reorder(&mut self, order: &[usize]) {
        self.matrix.keep_rows(order);
        if self.form == Form::Gram {
            self.matrix = self.matrix.transpose();
            self.matrix.keep_rows(order);
        }
        if let Some(transform) = &mut self.transform {
            transform.keep_rows(order);
        }
    }

    /// A copy of some of the vectors, without their coordinates.
    pub fn part(&self, vectors: Range<usize>) -> Self {
        let columns =
            if self.form == Form::Gram { vectors.clone() } else { 0..self.matrix.column_count() };
        Self::new(self.form, self.matrix.block(vectors, columns), false)
    }

    /// A copy of some of the rows, with their coordinates.
    pub fn selection(&self, rows: &[usize]) -> Self {
        let pick = |all: &Matrix<Integer>| {
            Matrix::from_fn(rows.len(), all.column_count(), |i, j| all[(rows[i], j)].clone())
        };
        let relations = self.relations.block(0..0, 0..self.relations.column_count());
        Self {
            form: Form::Rows,
            matrix: pick(&self.matrix),
            transform: self.transform.as_ref().map(pick),
            relations,
        }
    }

    /// Takes out the rows from `first` on, to be worked on apart and appended again.
    pub fn split_off(&mut self, first: usize) -> Self {
        assert_eq!(self.form, Form::Rows);
        Self {
            form: self.form,
            matrix: self.matrix.split_off_rows(first),
            transform: self.transform.as_mut().map(|transform| transform.split_off_rows(first)),
            relations: self.relations.block(0..0, 0..self.relations.column_count()),
        }
    }

    /// Undoes `split_off`.
    pub fn append(&mut self, other: Self) {
        self.matrix.append_rows(other.matrix);
        if let (Some(transform), Some(other)) = (&mut self.transform, other.transform) {
            transform.append_rows(other);
        }
        self.relations.append_rows(other.relations);
    }

    /// Takes the zero vectors out of play, and returns the former places of the others.
    pub fn set_zeros_aside(&mut self) -> Vec<usize> {
        let (zeros, kept): (Vec<usize>, Vec<usize>) =
            (0..self.count()).partition(|&i| self.matrix.row(i).iter().all(Integer::is_zero));
        if !zeros.is_empty() {
            let coordinates =
                |i: usize, j| self.transform.as_ref().map(|t| t[(zeros[i], j)].clone());
            let width = self.relations.column_count();
            let found =
                Matrix::from_fn(zeros.len(), width, |i, j| coordinates(i, j).unwrap_or_default());
            self.relations.append_rows(found);
            self.reorder(&kept);
        }
        kept
    }

    /// The matrix and the transform in the input's shape, with the zero vectors first.
    pub fn into_parts(self) -> (Matrix<Integer>, Option<Matrix<Integer>>) {
        let Self { form, mut matrix, transform, mut relations } = self;
        let above = relations.row_count();
        let left = if form == Form::Gram { above } else { 0 };
        let (rows, columns) = (above + matrix.row_count(), left + matrix.column_count());
        let padded = Matrix::from_fn(rows, columns, |i, j| {
            let inside = i >= above && j >= left;
            if inside { std::mem::take(&mut matrix[(i - above, j - left)]) } else { Integer::ZERO }
        });
        let transform = transform.map(|transform| {
            relations.append_rows(transform);
            relations
        });
        (padded, transform)
    }
}

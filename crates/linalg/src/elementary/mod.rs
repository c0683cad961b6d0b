//! The textbook's eliminations, by elementary operations alone. They show a student the steps, and
//! they are the method of choice modulo a composite, where entries cannot grow.

mod forms;
mod rings;

use reseau_rings::{Control, ControlExt, Error, Result};
pub use rings::Elementary;

use crate::{Matrix, MatrixExt, ring_identity};

/// The most steps that are recorded, each with its copy of the matrix.
const MAX_STEPS: usize = 10_000;

/// An invertible operation on rows, or on columns. Indices count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ElementaryOperation<T> {
    /// Exchanges `target` and `source`.
    Swap {
        /// The earlier of the two.
        target: usize,
        /// The later of the two.
        source: usize,
    },
    /// Multiplies `target` by a unit.
    Scale {
        /// The one that changes.
        target: usize,
        /// The unit.
        factor: T,
    },
    /// Adds `factor` times `source` to `target`.
    Add {
        /// The one that changes.
        target: usize,
        /// The multiple.
        factor: T,
        /// The one that stays.
        source: usize,
    },
}

/// One step on the way to a normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ElementaryStep<T> {
    /// What was done.
    pub operation: ElementaryOperation<T>,
    /// Whether it was done to columns, rather than to rows.
    pub on_columns: bool,
    /// The matrix after it.
    pub matrix: Matrix<T>,
}

/// A matrix under elementary operations, and what follows them.
pub struct Board<'a, R: Elementary> {
    ring: &'a R,
    matrix: Matrix<R::Element>,
    /// U, and the transpose of V.
    sides: [Option<Matrix<R::Element>>; 2],
    /// The determinant of all operations so far.
    scale: R::Element,
    steps: Option<&'a mut Vec<ElementaryStep<R::Element>>>,
    control: &'a Control,
}

impl<'a, R: Elementary> Board<'a, R> {
    /// Starts from `matrix`, whose entries are canonical.
    pub fn new(ring: &'a R, matrix: &Matrix<R::Element>, control: &'a Control) -> Self {
        let (matrix, scale) = (matrix.clone(), ring.one());
        Self { ring, matrix, sides: [None, None], scale, steps: None, control }
    }

    /// Follows the operations on rows, and those on columns.
    #[must_use]
    pub fn with_transforms(mut self, left: bool, right: bool) -> Self {
        let (height, width) = crate::shape(&self.matrix);
        self.sides = [(left, height), (right, width)]
            .map(|(is_wanted, order)| is_wanted.then(|| ring_identity(self.ring, order)));
        self
    }

    /// Records each operation in `steps`.
    #[must_use]
    pub fn recording(self, steps: &'a mut Vec<ElementaryStep<R::Element>>) -> Self {
        Self { steps: Some(steps), ..self }
    }

    fn on_rows(&mut self, operation: ElementaryOperation<R::Element>) -> Result<()> {
        if self.changes_nothing(&operation) {
            return Ok(());
        }
        apply(self.ring, &operation, &mut self.matrix);
        self.follow(operation, false)
    }

    fn swap_columns(&mut self, target: usize, source: usize) -> Result<()> {
        if target == source {
            return Ok(());
        }
        (0..self.matrix.row_count()).for_each(|i| self.matrix.row_mut(i).swap(target, source));
        self.follow(ElementaryOperation::Swap { target, source }, true)
    }

    /// Reduces entry (`source`, `target`) by the pivot on the diagonal, which is alone in its column.
    fn reduce_column(&mut self, target: usize, source: usize) -> Result<()> {
        let (ring, row) = (self.ring, self.matrix.row_mut(source));
        let factor = ring.neg(&ring.quotient(&row[target], &row[source]));
        if ring.is_zero(&factor) {
            return Ok(());
        }
        row[target] = ring.add(&row[target], &ring.mul(&factor, &row[source]));
        self.follow(ElementaryOperation::Add { target, factor, source }, true)
    }

    fn changes_nothing(&self, operation: &ElementaryOperation<R::Element>) -> bool {
        match operation {
            ElementaryOperation::Swap { target, source } => target == source,
            ElementaryOperation::Scale { factor, .. } => *factor == self.ring.one(),
            ElementaryOperation::Add { factor, .. } => self.ring.is_zero(factor),
        }
    }

    fn follow(
        &mut self,
        operation: ElementaryOperation<R::Element>,
        on_columns: bool,
    ) -> Result<()> {
        self.control.check()?;
        match &operation {
            ElementaryOperation::Swap { .. } => self.scale = self.ring.neg(&self.scale),
            ElementaryOperation::Scale { factor, .. } => {
                self.scale = self.ring.mul(&self.scale, factor)
            }
            ElementaryOperation::Add { .. } => {}
        }
        if let Some(side) = &mut self.sides[usize::from(on_columns)] {
            apply(self.ring, &operation, side);
        }
        if let Some(steps) = &mut self.steps {
            if steps.len() == MAX_STEPS {
                return Err(Error::Limit(format!(
                    "the steps pass the limit of {MAX_STEPS}; ask for the result alone"
                )));
            }
            steps.push(ElementaryStep { operation, on_columns, matrix: self.matrix.clone() });
        }
        Ok(())
    }
}

fn apply<R: Elementary>(
    ring: &R,
    operation: &ElementaryOperation<R::Element>,
    matrix: &mut Matrix<R::Element>,
) {
    match operation {
        ElementaryOperation::Swap { target, source } => matrix.swap_rows(*target, *source),
        ElementaryOperation::Scale { target, factor } => {
            matrix.row_mut(*target).iter_mut().for_each(|x| *x = ring.mul(factor, x));
        }
        ElementaryOperation::Add { target, factor, source } => {
            let (target, source) = matrix.row_pair(*target, *source);
            let first = source.iter().take_while(|x| ring.is_zero(x)).count();
            ring.add_multiple(&mut target[first..], factor, &source[first..]);
        }
    }
}

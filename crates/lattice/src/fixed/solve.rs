//! Babai's nearest plane for all rows of a triangle at once. It serves both as size reduction and,
//! for a multiple of the identity, as inversion.

use std::ops::Range;

use reseau_linalg::{Matrix, MatrixExt, block_product, whole};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use super::{NARROW, subtract_at};

/// Subtracts `X·l` from the lower triangular `targets` so that each entry is within half of the
/// diagonal entry of `l` in its column, and returns `X`. Row `i` is reduced by the rows of `l`
/// before `i`, and by row `i` too if `with_diagonal`.
pub(crate) fn reduce_against(
    targets: &mut Matrix<Integer>,
    l: &Matrix<Integer>,
    with_diagonal: bool,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let n = l.row_count();
    let multiples = Matrix::from_fn(n, n, |_, _| Integer::ZERO);
    let mut solver = Solver { targets, l, multiples, with_diagonal, control };
    solver.solve(0..n)?;
    Ok(solver.multiples)
}

struct Solver<'a> {
    targets: &'a mut Matrix<Integer>,
    l: &'a Matrix<Integer>,
    multiples: Matrix<Integer>,
    with_diagonal: bool,
    control: &'a Control,
}

impl Solver<'_> {
    fn solve(&mut self, columns: Range<usize>) -> Result<(), Stop> {
        if columns.len() <= NARROW {
            return self.solve_narrow(columns);
        }
        let (n, middle) =
            (self.l.row_count(), columns.start + (columns.len() / 2).next_multiple_of(NARROW));
        self.solve(middle..columns.end)?;
        let found = whole(&self.multiples).block(middle..n, middle..columns.end);
        let corner = whole(self.l).block(middle..columns.end, columns.start..middle);
        subtract_at(
            self.targets,
            (middle, columns.start),
            &block_product(found, corner, self.control)?,
        );
        self.solve(columns.start..middle)
    }

    fn solve_narrow(&mut self, columns: Range<usize>) -> Result<(), Stop> {
        for i in columns.start..self.l.row_count() {
            self.control.check()?;
            let target = self.targets.row_mut(i);
            for j in (columns.start..columns.end.min(i + usize::from(self.with_diagonal))).rev() {
                let source = self.l.row(j);
                if target[j].bits() + 1 < source[j].bits() {
                    continue;
                }
                let multiple = target[j].div_nearest(&source[j]);
                for k in columns.start..=j {
                    target[k].sub_product(&multiple, &source[k]);
                }
                self.multiples[(i, j)] = multiple;
            }
        }
        Ok(())
    }
}

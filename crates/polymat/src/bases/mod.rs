//! Minimal bases of the modules that equations define.
//!
//! Each comes in weak Popov form with its pivots moving right. If P is so for the shift s, and Q for
//! the row degrees of P, then Q·P is so for s: that is why the equations can be taken in parts.

mod interpolation;
mod kernel;
mod order;
mod rows;
#[cfg(test)]
mod tests;

use reseau_rings::Result;

use crate::degrees::{Weight, checked_shift};
use crate::matrices::Over;
use crate::{Options, PolynomialMatrices, PrimeField};

/// Gives a square basis for a shift, and turns the shift into its row degrees.
type Solver<'a, R> = &'a dyn Fn(&mut [i64]) -> Result<Over<R>>;

impl<R: PrimeField> PolynomialMatrices<R> {
    /// The basis that `options` ask for. With δ the degrees of the pivots, a basis that is reduced
    /// for the shift −δ is a constant matrix times the Popov basis.
    fn square_basis(&self, order: usize, options: &Options, solve: Solver<R>) -> Result<Over<R>> {
        let mut basis = solve(&mut checked_shift(options.shift.as_deref(), order)?)?;
        if !options.popov {
            return Ok(basis);
        }
        let pivots = Vec::from_iter((0..order).map(|j| Weight::of_pivot(j, &basis[(j, j)])));
        if basis.rows().any(|row| (0..order).any(|j| row[j].len() > basis[(j, j)].len())) {
            basis = solve(&mut Vec::from_iter(pivots.iter().map(|pivot| pivot.shift)))?;
        }
        self.normalised(basis, &pivots, options.iterative)
    }
}

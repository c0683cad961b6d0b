//! Linear Diophantine systems. Over Q the free unknowns determine the others, and those are whole
//! just if the free ones satisfy congruences modulo the denominator.

use reseau_rings::{Control, Integer, Result};

use super::{Echelon, divided};
use crate::residues::solve_congruences;
use crate::{Matrix, MatrixExt, Obstacle, Solution, beside, interleave, product, shape};

/// The integer solutions of `a`·X = `b`. Their entries may be as long as a minor.
pub fn solve(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    control: &Control,
) -> Result<Solution<Integer>> {
    let (unknowns, count) = (a.column_count(), b.column_count());
    let Echelon { pivots, entries, .. } = Echelon::new(&beside(a, b), control)?;
    let rank = pivots.partition_point(|&column| column < unknowns);
    let (freedom, is_consistent) = (unknowns - rank, rank == pivots.len());
    let columns = |range| entries.numerators.block(0..rank, range).transpose();
    let (free, targets) =
        (columns(0..freedom), columns(freedom..freedom + count * usize::from(is_consistent)));
    let (found, basis) = solve_congruences(&free, &targets, &entries.denominator, control)?;
    let complete = |chosen: Matrix<Integer>, targets: Option<&Matrix<Integer>>| -> Result<_> {
        let images = product(&chosen, &free, control)?;
        let (height, width) = shape(&images);
        let scaled = Matrix::from_fn(height, width, |i, j| {
            targets.map_or(Integer::ZERO, |targets| targets[(i, j)].clone()) - &images[(i, j)]
        });
        Ok(interleave(divided(&scaled, &entries.denominator, control)?, &pivots[..rank], chosen))
    };
    let particular = match found {
        _ if !is_consistent => Err(Obstacle::Inconsistent),
        None => Err(Obstacle::NotIntegral),
        Some(chosen) => Ok(complete(chosen, Some(&targets))?.transpose()),
    };
    Ok(Solution { particular, kernel: complete(basis, None)? })
}

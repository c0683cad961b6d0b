//! Systems in integers with a modulus for each equation.

use reseau_linalg::{Matrix, MatrixExt, Obstacle, Solution, beside, integer, residues, shape};
use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result};

use super::limits::{require_fits, require_system};
use super::small::small_solution;

/// The integers X with `a`·X ≡ `b`: one small solution, and an LLL-reduced basis of the lattice
/// {x : `a`·x ≡ 0}.
///
/// `moduli` has one entry for all equations, or one for each. They need not be prime or coprime,
/// and are never factored. A modulus 0 asks for equality.
///
/// # Cost
/// An elimination modulo the least common multiple, and one reduction by [`lll`](crate::lll).
///
/// # Errors
/// - [`Error::Invalid`] if the shapes do not match, or a modulus is negative.
/// - [`Error::Limit`] if the result could have more than 2^26 entries.
/// - [`Error::Stopped`] if `control` ends the work.
pub fn solve_congruences(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    moduli: &[Integer],
    control: &Control,
) -> Result<Solution<Integer>> {
    small_solution(any_solution(a, b, moduli, control)?, control)
}

/// As [`solve_congruences`], but with entries of any size.
pub(super) fn any_solution(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    moduli: &[Integer],
    control: &Control,
) -> Result<Solution<Integer>> {
    require_system(a, b)?;
    let (equations, unknowns) = shape(a);
    if moduli.len() != 1 && moduli.len() != equations {
        return Err(Error::Invalid(format!(
            "there are {} moduli for {equations} congruences; give one for all, or one for each",
            moduli.len()
        )));
    } else if moduli.iter().any(Integer::is_negative) {
        return Err(Error::Invalid("a modulus must not be negative".into()));
    }
    let modulus = |i: usize| &moduli[i.min(moduli.len() - 1)];
    if moduli.iter().any(Integer::is_zero) {
        // Each congruence becomes an equation with one more unknown, which the others determine.
        let loose = Vec::from_iter((0..equations).filter(|&i| !modulus(i).is_zero()));
        require_fits("the system", equations.max(unknowns), unknowns + loose.len())?;
        let slack = Matrix::from_fn(equations, loose.len(), |i, j| {
            if i == loose[j] { modulus(i).clone() } else { Integer::ZERO }
        });
        let Solution { particular, kernel, .. } = integer::solve(&beside(a, &slack), b, control)?;
        let particular = particular.map(|x| x.block(0..unknowns, 0..b.column_count()));
        return Ok(Solution::new(particular, kernel.block(0..kernel.row_count(), 0..unknowns)));
    }
    let mut common = Integer::ONE;
    for modulus in moduli {
        control.check()?;
        common = common.lcm(modulus);
    }
    let scales = Vec::from_iter((0..equations).map(|i| common.div_exact(modulus(i))));
    let scaled = |matrix: &Matrix<Integer>| {
        Matrix::from_fn(matrix.column_count(), equations, |j, i| &matrix[(i, j)] * &scales[i])
    };
    let (found, basis) = residues::solve_congruences(&scaled(a), &scaled(b), &common, control)?;
    Ok(Solution::new(found.map(|x| x.transpose()).ok_or(Obstacle::Inconsistent), basis))
}

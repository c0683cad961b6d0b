//! Linear algebra over Z/n. Elimination onto the product serves while every pivot is a unit, which
//! is always so for a prime. Otherwise a method takes over that needs no factor of n.

mod span;

use reseau_rings::{Control, Error, Residues, Result};
pub use span::{hermite_modulo, solve_congruences};

use crate::charpoly::{hessenberg, krylov};
use crate::elementary::{Board, Elementary};
use crate::{
    Hermite, Matrix, MatrixExt, MatrixRing, Obstacle, Pluq, Smith, Solution, beside, ring_identity,
};

/// The result, or `None` if a pivot was no unit.
fn with_units<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::NotInvertible { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// The determinant of `a`, which is square.
pub fn determinant<R: MatrixRing + Elementary>(
    ring: &R,
    a: &Matrix<R::Element>,
    control: &Control,
) -> Result<R::Element> {
    match with_units(Pluq::new(ring, a.clone(), control))? {
        Some(pluq) => Ok(pluq.determinant()),
        None => Board::new(ring, a, control).determinant(),
    }
}

/// det(x·I − `a`), constant first, for a square `a`.
pub fn characteristic_polynomial<R: MatrixRing + Elementary>(
    ring: &R,
    a: &Matrix<R::Element>,
    control: &Control,
) -> Result<Vec<R::Element>> {
    with_units(krylov(ring, a.clone(), control))?
        .map_or_else(|| hessenberg(ring, a.clone(), control), Ok)
}

/// The solutions of `a`·X = `b`.
pub fn solve<R: MatrixRing + Residues>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
    control: &Control,
) -> Result<Solution<R::Element>> {
    let (found, kernel) = match with_units(Pluq::new(ring, a.clone(), control))? {
        Some(pluq) if !ring.is_zero(&ring.one()) => {
            (pluq.solve(b, control)?, pluq.kernel(control)?)
        }
        _ => {
            let [a, b] = [a, b].map(|matrix| matrix.map(|x| ring.lift(x)).transpose());
            let modulus = ring.characteristic();
            let (found, mut basis) = solve_congruences(&a, &b, &modulus, control)?;
            let kept = (0..basis.row_count()).filter(|&i| basis[(i, i)] != modulus);
            basis.keep_rows(&Vec::from_iter(kept));
            let residues = |matrix: Matrix<_>| matrix.map(|x| ring.element(x));
            (found.map(|x| residues(x.transpose())), residues(basis))
        }
    };
    Ok(Solution { particular: found.ok_or(Obstacle::Inconsistent), kernel })
}

/// The Howell form, which for a prime is the reduced echelon form.
pub fn hermite<R: MatrixRing + Elementary>(
    ring: &R,
    a: &Matrix<R::Element>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<R::Element>> {
    let whole =
        if with_transform { beside(a, &ring_identity(ring, a.row_count())) } else { a.clone() };
    let Some(pluq) = with_units(Pluq::new(ring, whole, control))? else {
        return Board::new(ring, a, control).with_transforms(with_transform, false).hermite();
    };
    Ok(Hermite::from_augmented(pluq.echelon(control)?, pluq.column_profile(), a, with_transform))
}

/// The Smith form, whose invariants are divisors of n.
pub fn smith<R: MatrixRing + Elementary>(
    ring: &R,
    a: &Matrix<R::Element>,
    with_transforms: bool,
    control: &Control,
) -> Result<Smith<R::Element>> {
    if !with_transforms && let Some(pluq) = with_units(Pluq::new(ring, a.clone(), control))? {
        return Ok(Smith::new(a, vec![ring.one(); pluq.rank()], None));
    }
    Board::new(ring, a, control).with_transforms(with_transforms, with_transforms).smith()
}

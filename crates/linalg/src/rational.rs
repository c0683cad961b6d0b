//! Linear algebra over Q, by clearing denominators.

use reseau_rings::{Control, Integer, Rational, Rationals, Result};

use crate::elementary::Board;
use crate::integer::{self, Echelon};
use crate::ring_product::cleared_rows;
use crate::{
    Hermite, Matrix, MatrixExt, Obstacle, Scalar, Smith, Solution, beside, diagonal, interleave,
};

fn cleared(a: &Matrix<Rational>, control: &Control) -> Result<(Matrix<Integer>, Vec<Integer>)> {
    Ok(cleared_rows(a.row_count(), a.column_count(), |i, j| &a[(i, j)], control)?)
}

/// The determinant of `a`, which is square.
pub fn determinant(a: &Matrix<Rational>, control: &Control) -> Result<Rational> {
    let (whole, scales) = cleared(a, control)?;
    let scale = scales.iter().fold(Integer::ONE, |product, scale| product * scale);
    Rational::new(integer::determinant(&whole, control)?, scale)
}

/// det(x·I − `a`), constant first, for a square `a`.
pub fn characteristic_polynomial(a: &Matrix<Rational>, control: &Control) -> Result<Vec<Rational>> {
    let (whole, scale) = Rational::clear_denominators(a)?;
    let scaled = integer::characteristic_polynomial(&whole, control)?;
    let order = a.row_count();
    let coefficients = integer::tabulate((1, order + 1), scaled[0].bits(), control, |_, k| {
        Rational::new(scaled[k].clone(), scale.pow((order - k) as u64))
    })?;
    coefficients.into_entries().into_iter().collect()
}

/// The solutions of `a`·X = `b`. The particular one is zero at the free unknowns.
pub fn solve(
    a: &Matrix<Rational>,
    b: &Matrix<Rational>,
    control: &Control,
) -> Result<Solution<Rational>> {
    let (unknowns, count) = (a.column_count(), b.column_count());
    let echelon = Echelon::new(&cleared(&beside(a, b), control)?.0, control)?;
    let rank = echelon.pivots.partition_point(|&column| column < unknowns);
    let (freedom, pivots) = (unknowns - rank, &echelon.pivots[..rank]);
    let entries = echelon.entries.to_rationals(control)?;
    let columns = |range| entries.block(0..rank, range).transpose();
    let kernel = interleave(columns(0..freedom).map(|x| -x), pivots, Matrix::identity(freedom));
    let particular = (rank == echelon.pivots.len()).then(|| {
        interleave(columns(freedom..freedom + count), pivots, diagonal(count, freedom, &[]))
            .transpose()
    });
    Ok(Solution { particular: particular.ok_or(Obstacle::Inconsistent), kernel })
}

/// The reduced echelon form.
pub fn hermite(
    a: &Matrix<Rational>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<Rational>> {
    let whole =
        if with_transform { beside(a, &Matrix::identity(a.row_count())) } else { a.clone() };
    let Echelon { pivots, entries, .. } = Echelon::new(&cleared(&whole, control)?.0, control)?;
    let form = interleave(Matrix::identity(pivots.len()), &pivots, entries.to_rationals(control)?);
    Ok(Hermite::from_augmented(form, pivots, a, with_transform))
}

/// The Smith form: as many ones as the rank.
pub fn smith(
    a: &Matrix<Rational>,
    with_transforms: bool,
    control: &Control,
) -> Result<Smith<Rational>> {
    if with_transforms {
        return Board::new(&Rationals, a, control).with_transforms(true, true).smith();
    }
    let rank = integer::rank(&cleared(a, control)?.0, control)?;
    Ok(Smith::new(a, vec![Rational::ONE; rank], None))
}

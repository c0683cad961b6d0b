//! The Hermite form of a dense integer matrix, from linear systems.
//!
//! If A·Y = s·B for any B, every vector of the lattice satisfies v·Y ≡ 0 modulo s. The Hermite
//! basis T of those congruences is cheap, and A = A′·T for an A′ of far smaller determinant. One
//! random column mostly leaves a determinant of a few bits, modulo which A′ is then eliminated.

use reseau_rings::{Control, Integer, IntegerExt, Random, Result};

use super::{Hermite, triangles};
use crate::integer::{Echelon, cofactor, random_matrix, solve_nonsingular};
use crate::residues::{hermite_modulo, solve_congruences};
use crate::{Matrix, MatrixExt, beside, complement, diagonal, padded, product, shape, submatrix};

/// Elimination modulo a long exponent wins once one invariant factor in this many is that long.
const CROWDED: u64 = 8;

pub(crate) fn hermite(
    a: &Matrix<Integer>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<Integer>> {
    let (height, echelon) = (a.row_count(), Echelon::new(a, control)?);
    let (rank, others) = (echelon.rows.len(), complement(&echelon.rows, height));
    let (leading, transform) = if with_transform {
        // Unit columns for the dependent rows make the matrix non-singular, and the transform unique.
        let units = Matrix::from_fn(height, others.len(), |i, j| u8::from(i == others[j]).into());
        let whole = beside(&submatrix(a, &Vec::from_iter(0..height), &echelon.pivots), &units);
        let form = nonsingular(whole.clone(), None, control)?;
        let transform = solve_nonsingular(&whole.transpose(), &form.transpose(), control)?;
        (form.block(0..rank, 0..rank), Some(transform.numerators.transpose()))
    } else {
        let [square, extra] =
            [&echelon.rows, &others].map(|rows| submatrix(a, rows, &echelon.pivots));
        (with_extra_rows(square, extra, control)?, None)
    };
    let form = padded(echelon.complete(&leading, control)?, height);
    Ok(Hermite { form, pivots: echelon.pivots, transform })
}

/// The Hermite basis of the rows of the non-singular `square` and those of `extra`.
fn with_extra_rows(
    mut square: Matrix<Integer>,
    extra: Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>> {
    if extra.entries().iter().all(Integer::is_zero) {
        return nonsingular(square, None, control);
    }
    // One more row divides the index by the denominator of its coordinates.
    let mixed =
        product(&random_matrix(&mut Random::new(0), 1, extra.row_count()), &extra, control)?;
    let gain = solve_nonsingular(&square.transpose(), &mixed.transpose(), control)?.denominator;
    let modulus = cofactor(&square, &gain, control)?.abs();
    if modulus.to_u64().is_none() {
        // A Hermite basis is sparse, and goes in at no cost from its last row up.
        square = nonsingular(square, Some(&modulus * gain), control)?;
        square.keep_rows(&Vec::from_iter((0..square.row_count()).rev()));
    }
    square.append_rows(extra);
    hermite_modulo(&square, &modulus, control)
}

/// The Hermite form of `a`, whose determinant is not zero and has the size `index` if that is known.
fn nonsingular(
    mut a: Matrix<Integer>,
    index: Option<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>> {
    let (order, mut random, mut count) = (a.row_count(), Random::new(0), 1);
    if order == 0 {
        return Ok(a);
    }
    let mut solution = solve_nonsingular(&a, &random_matrix(&mut random, order, count), control)?;
    let mut index = match index {
        Some(index) => index,
        None => cofactor(&a, &solution.denominator, control)?.abs() * &solution.denominator,
    };
    let mut form: Option<Matrix<Integer>> = None;
    let mut include = |factor: &Matrix<Integer>| -> Result<()> {
        form = Some(
            form.as_ref()
                .map_or_else(|| Ok(factor.clone()), |old| product(factor, old, control))?,
        );
        Ok(())
    };
    loop {
        let exponent = &solution.denominator;
        let invariants = index.bits() / exponent.bits();
        let factor =
            if invariants > 2 && (exponent.bits() <= 64 || invariants * CROWDED > order as u64) {
                hermite_modulo(&a, exponent, control)?
            } else {
                let none = diagonal(0, shape(&solution.numerators).1, &[]);
                solve_congruences(&solution.numerators, &none, exponent, control)?.1
            };
        include(&factor)?;
        index = (0..order).fold(index, |index, i| index.div_exact(&factor[(i, i)]));
        if index == Integer::ONE {
            break;
        }
        a = triangles::coordinates(&a, &factor, control)?;
        if index.bits() <= 64 {
            include(&hermite_modulo(&a, &index, control)?)?;
            break;
        }
        count = order.min(3 * count + 1);
        solution = solve_nonsingular(&a, &random_matrix(&mut random, order, count), control)?;
    }
    let mut form = form.expect("there was a first factor");
    triangles::reduce(&mut form, &Vec::from_iter(0..order), control)?;
    Ok(form)
}

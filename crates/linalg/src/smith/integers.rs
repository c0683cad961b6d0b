//! The Smith form over Z, on top of the fast Hermite form.
//!
//! A pivot 1 is alone in its column, so it splits off with its row. What is left is mostly tiny,
//! and its transpose is treated in the same way.

use reseau_rings::{Control, Integer, Integers, Result};

use super::{Smith, euclidean_smith};
use crate::{
    Hermite, Matrix, MatrixExt, beside, complement, diagonal, interleave, product, submatrix,
};

/// Gives the Hermite form, with its transform just if the Smith form is to have its two.
pub type HermiteOf<'a> = &'a dyn Fn(&Matrix<Integer>) -> Result<Hermite<Integer>>;

/// The Smith form of `a`.
pub fn integer_smith(
    a: &Matrix<Integer>,
    hermite: HermiteOf<'_>,
    control: &Control,
) -> Result<Smith<Integer>> {
    let Hermite { form, pivots, transform } = hermite(a)?;
    let (height, width) = crate::shape(a);
    let units = Vec::from_iter((0..pivots.len()).filter(|&i| form[(i, pivots[i])] == Integer::ONE));
    let unit_columns = Vec::from_iter(units.iter().map(|&i| pivots[i]));
    let (rows, columns) = (complement(&units, pivots.len()), complement(&unit_columns, width));
    let block = submatrix(&form, &rows, &columns);
    let is_single = |row: &[Integer]| row.iter().filter(|x| !x.is_zero()).count() == 1;
    let inner = if block.rows().all(is_single) {
        euclidean_smith(&Integers, &block, transform.is_some(), control)?
    } else {
        let Smith { invariants, left, right, .. } =
            integer_smith(&block.transpose(), hermite, control)?;
        Smith::new(&block, invariants, right.zip(left).map(|(v, u)| (v.transpose(), u.transpose())))
    };
    let invariants = [vec![Integer::ONE; units.len()], inner.invariants].concat();
    let (Some(transform), Some(inner_left), Some(inner_right)) =
        (transform, inner.left, inner.right)
    else {
        return Ok(Smith::new(a, invariants, None));
    };
    let all = Vec::from_iter(0..height);
    let mut left = submatrix(&transform, &units, &all);
    left.append_rows(product(&inner_left, &submatrix(&transform, &rows, &all), control)?);
    left.append_rows(transform.block(pivots.len()..height, 0..height));
    // The rows of V at the unit pivots, and the others.
    let clearing = product(&submatrix(&form, &units, &columns).map(|x| -x), &inner_right, control)?;
    let upper = beside(&Matrix::identity(units.len()), &clearing);
    let lower = beside(&diagonal(columns.len(), units.len(), &[]), &inner_right);
    let right = interleave(upper.transpose(), &unit_columns, lower.transpose()).transpose();
    Ok(Smith::new(a, invariants, Some((left, right))))
}

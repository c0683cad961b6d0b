//! The choice of a method over Z.

use reseau_rings::{Control, Integer, Integers, Result};

use super::{Hermite, dense, euclidean_hermite, triangles, words};
use crate::{Matrix, MatrixExt, beside, shape};

/// The shorter side up to which taking the rows one by one is fastest.
const EUCLIDEAN_SIDE: usize = 8;

/// The Hermite form of `a`. Where the transform is not unique, its entries may be as long as minors.
pub fn integer_hermite(
    a: &Matrix<Integer>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<Integer>> {
    let (height, width) = shape(a);
    let mut whole = if with_transform { beside(a, &Matrix::identity(height)) } else { a.clone() };
    let starts = Vec::from_iter(a.rows().map(|row| row.iter().take_while(|x| x.is_zero()).count()));
    let mut order = Vec::from_iter(0..height);
    order.sort_by_key(|&i| starts[i]);
    let pivots = Vec::from_iter(order.iter().map(|&i| starts[i]).filter(|&start| start < width));
    if pivots.is_sorted_by(|a, b| a < b) {
        whole.keep_rows(&order);
        triangles::reduce(&mut whole, &pivots, control)?;
        Ok(Hermite::from_augmented(whole, pivots, a, with_transform))
    } else if let Some((form, pivots)) = words::eliminate(&whole, width, control)? {
        Ok(Hermite::from_augmented(form, pivots, a, with_transform))
    } else if height.min(width) <= EUCLIDEAN_SIDE {
        euclidean_hermite(&Integers, a, with_transform, control)
    } else {
        dense::hermite(a, with_transform, control)
    }
}

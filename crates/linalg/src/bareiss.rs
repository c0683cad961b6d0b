//! Fraction-free elimination, in which each entry is a minor, so that each division is exact.

use reseau_rings::{Control, ControlExt, Result, Ring};

use crate::{Matrix, MatrixExt};

/// The determinant of the square `a` over a domain, in O(n³) operations. `divide` is exact division.
pub fn bareiss<R: Ring>(
    ring: &R,
    mut a: Matrix<R::Element>,
    divide: impl Fn(&R::Element, &R::Element) -> R::Element,
    control: &Control,
) -> Result<R::Element> {
    let (order, mut last, mut is_odd) = (a.row_count(), ring.one(), false);
    for k in 0..order {
        let Some(pivot) = (k..order).find(|&i| !ring.is_zero(&a[(i, k)])) else {
            return Ok(ring.zero());
        };
        a.swap_rows(pivot, k);
        is_odd ^= pivot != k;
        for i in k + 1..order {
            let (target, source) = a.row_pair(i, k);
            let factor = ring.neg(&target[k]);
            for j in k + 1..order {
                control.check()?;
                let mut minor = ring.mul(&target[j], &source[k]);
                ring.add_product(&mut minor, &factor, &source[j]);
                target[j] = divide(&minor, &last);
            }
        }
        last = a[(k, k)].clone();
    }
    Ok(if is_odd { ring.neg(&last) } else { last })
}

//! Triangular systems, by recursion onto the matrix product.
//!
//! The diagonal of a triangle and its other side are not read. For an upper one, the caller gives
//! the inverses of the entries on the diagonal.

use reseau_kernels::long::PARALLEL_CYCLES;
use reseau_kernels::{Store, View, ViewMut, map_if};
use reseau_rings::{Control, Stop};

use crate::MatrixRing;

/// The order up to which substitution beats a product.
const LEAF_ORDER: usize = 12;

/// Replaces `b` by the X with X·U = `b`.
pub fn solve_upper_right<R: MatrixRing>(
    ring: &R,
    upper: View<'_, R::Element>,
    inverses: &[R::Element],
    b: ViewMut<'_, R::Element>,
    control: &Control,
) -> Result<(), Stop> {
    // The rows are independent, and one fork here saves one for each of many small products.
    let (order, rows) = (inverses.len(), b.view().rows());
    let parallel = (rows * order * (30 + order)) as f64 >= PARALLEL_CYCLES;
    let bands = b.bands(if parallel { rows.div_ceil(2) } else { rows.max(1) });
    let solve = |(_, band)| solve_rows_upper_right(ring, upper, inverses, band, control);
    map_if(parallel, bands, solve).into_iter().collect()
}

fn solve_rows_upper_right<R: MatrixRing>(
    ring: &R,
    upper: View<'_, R::Element>,
    inverses: &[R::Element],
    mut b: ViewMut<'_, R::Element>,
    control: &Control,
) -> Result<(), Stop> {
    let (order, rows) = (inverses.len(), b.view().rows());
    if order == 0 {
        return Ok(());
    }
    if order <= LEAF_ORDER {
        let column = |j: usize| Vec::from_iter((0..j).map(|k| upper.row(k)[j].clone()));
        let columns: Vec<_> = (0..order).map(column).collect();
        // Column by column, so that the rows' chains of products overlap.
        for j in 0..order {
            for i in 0..rows {
                let row = b.row(i);
                let rest = ring.sub(&row[j], &ring.dot(row, &columns[j]));
                row[j] = ring.mul(&rest, &inverses[j]);
            }
        }
        return Ok(());
    }
    let (first, second) = (0..order / 2, order / 2..order);
    let corner = upper.block(first.clone(), first.clone());
    solve_rows_upper_right(
        ring,
        corner,
        &inverses[first.clone()],
        b.block(0..rows, first.clone()),
        control,
    )?;
    let solved = b.view().block(0..rows, first.clone()).to_vec();
    let solved = View::new(&solved, rows, first.len(), first.len());
    let mut rest = b.block(0..rows, second.clone());
    ring.multiply_blocks(
        Store::Subtract,
        rest.reborrow(),
        solved,
        upper.block(first, second.clone()),
        control,
    )?;
    solve_rows_upper_right(
        ring,
        upper.block(second.clone(), second.clone()),
        &inverses[second],
        rest,
        control,
    )
}

/// Replaces `b` by the X with U·X = `b`.
pub fn solve_upper_left<R: MatrixRing>(
    ring: &R,
    upper: View<'_, R::Element>,
    inverses: &[R::Element],
    mut b: ViewMut<'_, R::Element>,
    control: &Control,
) -> Result<(), Stop> {
    let order = inverses.len();
    if order == 0 || b.view().columns() == 0 {
        return Ok(());
    }
    if order == 1 {
        b.row(0).iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverses[0]));
        return Ok(());
    }
    let (first, second) = (0..order / 2, order / 2..order);
    let (mut above, mut below) = b.split(first.end);
    let corner = upper.block(second.clone(), second.clone());
    solve_upper_left(ring, corner, &inverses[second.clone()], below.reborrow(), control)?;
    ring.multiply_blocks(
        Store::Subtract,
        above.reborrow(),
        upper.block(first.clone(), second),
        below.view(),
        control,
    )?;
    solve_upper_left(
        ring,
        upper.block(first.clone(), first.clone()),
        &inverses[first],
        above,
        control,
    )
}

/// Replaces `b` by the X with L·X = `b`, where the diagonal of L is 1.
pub fn solve_unit_lower_left<R: MatrixRing>(
    ring: &R,
    lower: View<'_, R::Element>,
    b: ViewMut<'_, R::Element>,
    control: &Control,
) -> Result<(), Stop> {
    let order = b.view().rows();
    if order <= 1 || b.view().columns() == 0 {
        return Ok(());
    }
    let (first, second) = (0..order / 2, order / 2..order);
    let (mut above, mut below) = b.split(first.end);
    solve_unit_lower_left(ring, lower, above.reborrow(), control)?;
    let multipliers = lower.block(second.clone(), first);
    ring.multiply_blocks(Store::Subtract, below.reborrow(), multipliers, above.view(), control)?;
    solve_unit_lower_left(ring, lower.block(second.clone(), second), below, control)
}

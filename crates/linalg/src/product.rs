//! The integer matrix product: vector kernels, or one multiplication of integers for each term
//! where the matrices are tiny, thin or sparse.

use reseau_kernels::long::{Operand, PARALLEL_CYCLES, Plan};
use reseau_kernels::{Simd, map_if};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::{Matrix, MatrixExt};

/// Cycles under which planning costs more than it can save.
const UNPLANNED_CYCLES: f64 = 5e3;
/// Limbs of a factor from which one multiplication is worth a look at the control.
const WATCHED_LIMBS: usize = 64;

/// A borrowed block of an integer matrix, or its transpose.
pub type Block<'a> = Operand<'a, Integer>;

/// All of `matrix`, to take blocks and transposes of without copying.
pub fn whole(matrix: &Matrix<Integer>) -> Block<'_> {
    Operand::new(matrix.entries(), matrix.row_count(), matrix.column_count())
}

/// The product `a · b`. Panics unless `a` has as many columns as `b` has rows.
pub fn product(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    block_product(whole(a), whole(b), control)
}

/// As [`product`], for blocks.
pub fn block_product(
    a: Block<'_>,
    b: Block<'_>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    assert_eq!(a.shape().1, b.shape().0);
    control.check()?;
    let cycles = termwise_cycles(a, b);
    if cycles > UNPLANNED_CYCLES {
        let plan = Plan::new(Simd::current(), a, b);
        if plan.cycles() < cycles {
            return match plan.run(&|| control.check().is_err()) {
                Some(entries) => Ok(Matrix::from_entries(a.shape().0, b.shape().1, entries)),
                None => Err(control.check().expect_err("a control that has stopped stays so")),
            };
        }
    }
    termwise(a, b, cycles >= PARALLEL_CYCLES, control)
}

fn termwise(
    a: Block<'_>,
    b: Block<'_>,
    parallel: bool,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let ((height, depth), (_, width)) = (a.shape(), b.shape());
    let rows = map_if(parallel, 0..height, |i| {
        let mut sums = vec![Integer::ZERO; width];
        if parallel {
            control.check()?;
        }
        for k in (0..depth).filter(|&k| !a.entry(i, k).is_zero()) {
            for j in (0..width).filter(|&j| !b.entry(k, j).is_zero()) {
                if a.entry(i, k).limbs().len() >= WATCHED_LIMBS {
                    control.check()?;
                }
                sums[j].add_product(a.entry(i, k), b.entry(k, j));
            }
        }
        Ok(sums)
    });
    let mut entries = Vec::with_capacity(height * width);
    for row in rows {
        entries.extend(row?);
    }
    Ok(Matrix::from_entries(height, width, entries))
}

/// An estimate of the cycles of one multiply-add of integers with these numbers of limbs.
pub fn multiplication_cycles(a: f64, b: f64) -> f64 {
    let (short, long) = (a.min(b), a.max(b));
    // For each limb of the longer factor: schoolbook, Toom-Cook, then transforms.
    let per_limb = (3.0 * short).min(17.0 * short.sqrt()).min(700.0) + 2.0;
    long * per_limb + if long > 1.0 { 90.0 } else { 30.0 }
}

/// An estimate from the mean length of the non-zero entries that meet in each term.
fn termwise_cycles(a: Block<'_>, b: Block<'_>) -> f64 {
    let ((height, depth), (_, width)) = (a.shape(), b.shape());
    let tally = |(count, limbs): &mut (usize, usize), entry: &Integer| {
        let length = entry.bits().div_ceil(64) as usize;
        *count += length.min(1);
        *limbs += length;
    };
    let mut columns = vec![(0, 0); depth];
    for i in 0..height {
        columns.iter_mut().enumerate().for_each(|(k, column)| tally(column, a.entry(i, k)));
    }
    let term = |(k, left): (usize, (usize, usize))| {
        let mut right = (0, 0);
        (0..width).for_each(|j| tally(&mut right, b.entry(k, j)));
        let mean = |(count, limbs): (usize, usize)| limbs as f64 / count.max(1) as f64;
        let each = multiplication_cycles(mean(left), mean(right));
        left.0 as f64 * (right.0 as f64 * each + 2.0 * width as f64)
    };
    columns.into_iter().enumerate().map(term).sum()
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    #[test]
    fn every_route_matches_the_definition() {
        let mut random = Random::new(1);
        for (n, k, m) in [(0, 2, 2), (2, 0, 3), (2, 2, 0), (2, 2, 2), (5, 6, 7), (30, 20, 25)] {
            for (left, right) in [(0, 9), (9, 9), (40, 700), (700, 40), (5000, 5000)] {
                let a = Matrix::from_fn(n, k, |_, _| random.signed_bits(left));
                let b = Matrix::from_fn(k, m, |_, _| random.signed_bits(right));
                let wanted = Matrix::from_fn(n, m, |i, j| {
                    (0..k).fold(Integer::ZERO, |sum, t| sum + &a[(i, t)] * &b[(t, j)])
                });
                assert_eq!(product(&a, &b, &Control::new()), Ok(wanted.clone()));
                assert_eq!(termwise(whole(&a), whole(&b), true, &Control::new()), Ok(wanted));
            }
        }
    }

    #[test]
    fn blocks_and_transposes_are_read_in_place() {
        let (mut random, control) = (Random::new(2), Control::new());
        for bits in [10, 200, 3000] {
            let a = Matrix::from_fn(30, 25, |_, _| random.signed_bits(bits));
            let (left, right) = (whole(&a).block(3..30, 2..20), whole(&a).block(1..14, 7..25));
            let copied =
                product(&a.block(3..30, 2..20), &a.block(1..14, 7..25).transpose(), &control);
            assert_eq!(block_product(left, right.transposed(), &control), copied);
        }
    }

    #[test]
    fn a_cancelled_product_stops() {
        let (control, a) = (Control::new(), Matrix::identity(3));
        control.cancel();
        assert_eq!(product(&a, &a, &control), Err(Stop::Cancelled));
    }
}

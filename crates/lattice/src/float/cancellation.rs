//! Products in which large terms cancel. The factors are cut into pieces whose products are exact.

use reseau_kernels::{Simd, Store, View, gemm};

use super::dense::{matrix_peak, peak};
use super::{Dense, power_of_two};

/// Integers under this are exact in `f64`, with a bit to spare for the rounding of bounds.
pub(super) const EXACT: f64 = (1u64 << 52) as f64;

/// The product of two integer matrices; `None` unless all three have entries under `EXACT`.
pub(super) fn exact_product(a: View<'_>, b: View<'_>) -> Option<Dense> {
    if partial_sums_are_exact(a, b) {
        return Some(Dense::product(a, b));
    }
    let bits = piece_bits(b.rows());
    let pieces = |matrix: View<'_>| {
        let (largest, mut rest) = (matrix_peak(matrix), Dense::copy_of(matrix));
        let grids = (0..=52 / bits)
            .rev()
            .map(|place| power_of_two(place * bits))
            .filter(|&grid| grid <= largest);
        (largest < EXACT)
            .then(|| grids.map(|grid| take_multiples(&mut rest, grid)).collect::<Vec<Dense>>())
    };
    let (left, right, width) = (pieces(a)?, pieces(b)?, b.columns());
    let mut sums = vec![0i128; a.rows() * width];
    for part in
        left.iter().flat_map(|a| right.iter().map(move |b| Dense::product(a.view(), b.view())))
    {
        for (i, row) in sums.chunks_exact_mut(width).enumerate() {
            row.iter_mut().zip(part.row(i)).for_each(|(sum, &x)| *sum += x as i128);
        }
    }
    let mut product = Dense::zeros(a.rows(), width);
    for (index, sum) in sums.into_iter().enumerate() {
        product[(index / width, index % width)] =
            (sum.abs() < EXACT as i128).then_some(sum as i64 as f64)?;
    }
    Some(product)
}

/// `integers · b`, with errors of about one rounding of the result or of the largest entry of `b`.
pub(super) fn accurate_product(integers: View<'_>, b: View<'_>) -> Dense {
    let piece = power_of_two(piece_bits(b.rows()));
    let mut low = Dense::copy_of(integers);
    let high = (matrix_peak(integers) > piece).then(|| take_multiples(&mut low, piece));
    let (mut product, mut rest) = (Dense::zeros(integers.rows(), b.columns()), Dense::copy_of(b));
    let mut add =
        |a: View<'_>, b: &Dense| gemm(Simd::current(), Store::Add, product.view_mut(), a, b.view());
    let mut grid = power_of_two(matrix_peak(b).log2().ceil() as i64);
    for _ in 0..if high.is_some() { 2 } else { 1 } {
        grid /= piece;
        let part = take_multiples(&mut rest, grid);
        high.iter().chain([&low]).for_each(|factor| add(factor.view(), &part));
    }
    add(integers, &rest);
    product
}

/// Sums of `terms` products of two integers of at most 2^this are exact.
fn piece_bits(terms: usize) -> i64 {
    (52 - i64::from(terms.max(1).ilog2())) / 2
}

/// Takes out of each entry the nearest multiple of `grid`, a power of two, and returns those.
fn take_multiples(matrix: &mut Dense, grid: f64) -> Dense {
    let (mut taken, scale) = (matrix.clone(), grid.recip());
    Simd::current().run(
        #[inline(always)]
        |fma| {
            for i in 0..matrix.rows() {
                for (part, entry) in taken.row_mut(i).iter_mut().zip(matrix.row_mut(i)) {
                    *part = fma.round(*entry * scale) * grid;
                    *entry -= *part;
                }
            }
        },
    );
    taken
}

fn partial_sums_are_exact(a: View<'_>, b: View<'_>) -> bool {
    Simd::current().run(
        #[inline(always)]
        |fma| {
            let (mut peaks, mut magnitudes) = (vec![0.0; b.rows()], vec![0.0; b.rows()]);
            for k in 0..b.rows() {
                peaks[k] = peak(b.row(k));
            }
            let mut exact = true;
            for i in 0..a.rows() {
                magnitudes.iter_mut().zip(a.row(i)).for_each(|(size, x)| *size = x.abs());
                exact &= fma.dot(&magnitudes, &peaks) < EXACT;
            }
            exact
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row and a column whose product is (x + 1)·(x − 1) − x·x = −1.
    fn cancelling(x: f64) -> (Dense, Dense) {
        let (mut row, mut column) = (Dense::zeros(1, 2), Dense::zeros(2, 1));
        (row[(0, 0)], row[(0, 1)], column[(0, 0)], column[(1, 0)]) = (x + 1.0, -x, x - 1.0, x);
        (row, column)
    }

    #[test]
    fn exact_products_are_exact_or_refused() {
        for bits in [1, 24, 25, 26, 27, 40, 50, 51] {
            let (row, mut column) = cancelling(power_of_two(bits) + 12345.0);
            assert_eq!(exact_product(row.view(), column.view()).unwrap()[(0, 0)], -1.0);
            column[(1, 0)] = 0.0;
            assert_eq!(exact_product(row.view(), column.view()).is_some(), bits < 26);
        }
        for x in [EXACT, f64::NAN, f64::INFINITY] {
            let (row, column) = cancelling(x);
            assert!(exact_product(row.view(), column.view()).is_none());
        }
    }

    #[test]
    fn accurate_products_survive_cancellation() {
        for bits in [20, 30, 45] {
            let (row, column) = cancelling(power_of_two(bits) + 12345.0);
            assert!((accurate_product(row.view(), column.view())[(0, 0)] + 1.0).abs() < 0.01);
        }
    }
}

//! Householder's factorisation `A = L·Q`, and the inverse of `L`, both as blocked products.

use std::convert::Infallible;

use reseau_kernels::{Simd, Store, View, ViewMut, gemm};

use super::Dense;
use super::dense::multiply_on_left;

/// Reflections that are found one by one and then applied together.
const PANEL: usize = 16;

/// Rotates the columns so that the first `pivots` rows become lower triangular with a diagonal
/// that is not negative. The rows below turn with them.
pub(super) fn triangularize(a: ViewMut<'_>, pivots: usize) {
    let Ok(()) = triangularize_watched(a, pivots, || Ok::<_, Infallible>(()));
}

/// As [`triangularize`], giving up once `check` fails.
pub(super) fn triangularize_watched<E>(
    mut a: ViewMut<'_>,
    pivots: usize,
    check: impl Fn() -> Result<(), E>,
) -> Result<(), E> {
    let (rows, columns) = (a.view().rows(), a.view().columns());
    for start in (0..pivots).step_by(PANEL) {
        check()?;
        let size = PANEL.min(pivots - start);
        let (panel, mut below) = a.block(start..rows, start..columns).split(size);
        let (reflectors, weighted) = factor_panel(panel);
        if start + size < rows {
            let overlaps = Dense::inner_products(below.view(), reflectors.view());
            gemm(
                Simd::current(),
                Store::Subtract,
                below.reborrow(),
                overlaps.view(),
                weighted.view(),
            );
        }
    }
    let signs: Vec<f64> = (0..pivots).map(|i| 1f64.copysign(a.row(i)[i])).collect();
    for i in 0..rows {
        a.row(i).iter_mut().zip(&signs).for_each(|(x, sign)| *x *= sign);
    }
    Ok(())
}

/// Triangularises a few rows, and returns `V` and `W` such that the rotation is `I − Vᵀ·W`.
fn factor_panel(mut panel: ViewMut<'_>) -> (Dense, Dense) {
    let (size, width) = (panel.view().rows(), panel.view().columns());
    let mut reflectors = Dense::zeros(size, width);
    Simd::current().run(
        #[inline(always)]
        |fma| {
            for k in 0..size {
                // Each reflector has norm √2, or is zero. Whole rows keep the loops regular.
                let (row, reflector) = (panel.row(k), reflectors.row_mut(k));
                reflector[k..].copy_from_slice(&row[k..]);
                let norm = fma.dot(reflector, reflector).sqrt().copysign(row[k]);
                let scale =
                    if norm.abs() > 1e-140 { (norm * (norm + row[k])).sqrt().recip() } else { 0.0 };
                reflector[k] += norm;
                reflector.iter_mut().for_each(|x| *x *= scale);
                row[k..].fill(0.0);
                row[k] = -norm;
                for i in k + 1..size {
                    let overlap = fma.dot(panel.row(i), reflector);
                    fma.add_multiple(panel.row(i), -overlap, reflector);
                }
            }
        },
    );
    // Row k of W is reflector k after the later reflections.
    let overlaps = Dense::inner_products(reflectors.view(), reflectors.view());
    let mut weights = [[0.0; PANEL]; PANEL];
    for k in (0..size).rev() {
        weights[k][k] = 1.0;
        for later in k + 1..size {
            weights[k] =
                std::array::from_fn(|j| weights[k][j] - overlaps[(k, later)] * weights[later][j]);
        }
    }
    let weighted =
        Dense::product(View::new(weights.as_flattened(), size, size, PANEL), reflectors.view());
    (reflectors, weighted)
}

/// The inverse of a lower triangular matrix.
pub(super) fn inverse(l: View<'_>) -> Dense {
    let mut inverse = Dense::zeros(l.rows(), l.rows());
    invert_into(l, inverse.view_mut());
    inverse
}

/// Writes the inverse of `l` over zeros.
pub(super) fn invert_into(l: View<'_>, mut inverse: ViewMut<'_>) {
    let n = l.rows();
    if n > PANEL {
        let half = n / 2;
        invert_into(l.block(0..half, 0..half), inverse.block(0..half, 0..half));
        invert_into(l.block(half..n, half..n), inverse.block(half..n, half..n));
        let ratio =
            Dense::product(l.block(half..n, 0..half), inverse.view().block(0..half, 0..half));
        return join_inverses(inverse, ratio);
    }
    let mut rows = [[0.0; PANEL]; PANEL];
    Simd::current().run(
        #[inline(always)]
        |fma| {
            for i in 0..n {
                let mut row: [f64; PANEL] = std::array::from_fn(|j| f64::from(i == j));
                for (earlier, &entry) in rows.iter().zip(&l.row(i)[..i]) {
                    fma.add_multiple(&mut row, -entry, earlier);
                }
                let scale = l.row(i)[i].recip();
                rows[i] = row.map(|x| x * scale);
                inverse.row(i)[..=i].copy_from_slice(&rows[i][..=i]);
            }
        },
    );
}

/// Fills in the corner of an inverse whose diagonal blocks are known, from `ratio` = L₂₁·L₁₁⁻¹.
pub(super) fn join_inverses(mut inverse: ViewMut<'_>, mut ratio: Dense) {
    let (half, n) = (ratio.columns(), inverse.view().rows());
    multiply_on_left(inverse.view().block(half..n, half..n), ratio.view_mut());
    for i in half..n {
        inverse.row(i).iter_mut().zip(ratio.row(i - half)).for_each(|(x, y)| *x = -y);
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    fn assert_close(a: &Dense, b: &Dense) {
        for i in 0..a.rows() {
            assert!(a.row(i).iter().zip(b.row(i)).all(|(x, y)| (x - y).abs() < 1e-9), "row {i}");
        }
    }

    #[test]
    fn keeps_inner_products_and_inverts_on_both_sides_of_the_panel() {
        let mut random = Random::new(3);
        for n in [1, 2, PANEL, PANEL + 1, 3 * PANEL + 5] {
            let mut a = Dense::zeros(n + 3, n + 9);
            for i in 0..n + 3 {
                a.row_mut(i).fill_with(|| random.index(2001) as f64 / 1000.0 - 1.0);
            }
            let gram = Dense::inner_products(a.view(), a.view());
            triangularize(a.view_mut(), n);
            assert_close(&Dense::inner_products(a.view(), a.view()), &gram);
            assert!((0..n).all(|i| a[(i, i)] > 0.0 && a.row(i)[i + 1..].iter().all(|&x| x == 0.0)));
            let l = a.block(0..n, 0..n);
            assert_close(&Dense::product(inverse(l).view(), l), &Dense::identity(n));
        }
    }
}

//! The enclosure in `f64`. A sum of k products errs by at most k·`ROUNDING` times the sum of their
//! absolute values, in whatever order it is taken.
//!
//! A size-reduced basis of large rank is too badly conditioned for one inverse in `f64`. But even a
//! poor inverse, applied exactly, gives far better conditioned vectors with the same Gram-Schmidt
//! directions (Rump, 2009), so V is then built as a product of several.

use std::borrow::Cow;

use reseau_kernels::join_if;
use reseau_linalg::{Matrix, product};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use super::{Enclosure, advised_precision};
use crate::float::{Dense, FloatRows, Triangle, power_of_two, rise};

/// The unit roundoff, with room for terms of second order, underflow, and the bounds' own rounding.
const ROUNDING: f64 = 1.01 * f64::EPSILON / 2.0;
/// The bits that the errors may be amplified by, and still leave μ sharp enough.
const SPARE_BITS: f64 = 46.0;
const MOST_PRECONDITIONERS: usize = 2;
/// The rank from which two products go side by side.
const PARALLEL_RANK: usize = 64;

/// The enclosure, and the fixed-point precision to try if it is too wide.
pub(super) fn enclose(
    matrix: &Matrix<Integer>,
    control: &Control,
) -> Result<(Enclosure, i64), Stop> {
    let vectors = FloatRows::from_integers(matrix, |_| 0);
    let (exponents, n) = (&vectors.exponents, matrix.row_count());
    let mut flag = Flag::new(Cow::Borrowed(matrix), vectors.clone(), vec![0.0; n], control)?;
    // Where f64 cannot see the profile or the condition, guess those of a size-reduced basis.
    let levels: Vec<f64> = flag
        .triangle
        .profile()
        .iter()
        .zip(exponents)
        .map(|(x, &e)| x.max(e as f64 - 50.0))
        .collect();
    let (rise, depth) = (rise(exponents, &levels).min(1e9), flag.triangle.depth().min(50.0));
    let condition =
        if flag.condition < 45.0 { flag.condition } else { (depth + 0.07 * n as f64).max(50.0) };
    let allowed = SPARE_BITS - rise - (n as f64).log2();
    let is_even = exponents.iter().all(|e| e.abs_diff(exponents[0]) < 64);
    for _ in 0..MOST_PRECONDITIONERS {
        if is_even && allowed > (n as f64).log2() && flag.condition + 6.0 > allowed {
            flag = flag.preconditioned(control)?;
        }
    }
    Ok((flag.enclose(&vectors, control)?, advised_precision(condition, rise, n)))
}

/// Exact vectors: the basis times a lower triangular matrix.
struct Flag<'a> {
    matrix: Cow<'a, Matrix<Integer>>,
    /// Log2 of the diagonal of that triangular matrix.
    gains: Vec<f64>,
    rows: FloatRows,
    triangle: Triangle,
    condition: f64,
    /// Near the inverse of `triangle`. It is triangular and finite, as the proof needs, and each
    /// row is zero or has a positive diagonal entry.
    inverse: Dense,
}

impl<'a> Flag<'a> {
    fn new(
        matrix: Cow<'a, Matrix<Integer>>,
        rows: FloatRows,
        gains: Vec<f64>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let triangle = Triangle::new(rows.clone(), control)?;
        let mut inverse = triangle.inverse();
        let condition = triangle.condition_from(&inverse);
        for i in 0..gains.len() {
            let usable =
                inverse[(i, i)] > 0.0 && inverse.row(i)[..=i].iter().all(|x| x.abs() < 1e60);
            inverse.row_mut(i)[if usable { i + 1 } else { 0 }..].fill(0.0);
        }
        Ok(Self { matrix, gains, rows, triangle, condition, inverse })
    }

    fn preconditioned(self, control: &Control) -> Result<Self, Stop> {
        let (n, exponents, mut gains) = (self.gains.len(), &self.rows.exponents, self.gains);
        // Each row is scaled so that rounding it moves the product by under 2^-20 of its norm.
        let mut highest = 0;
        let scales: Vec<i64> = exponents
            .iter()
            .map(|&e| {
                highest = e.max(highest);
                highest + 20
            })
            .collect();
        let step = Matrix::from_fn(n, n, |i, j| match self.inverse[(i, j)] {
            0.0 => Integer::ZERO,
            entry => Integer::from_scaled_f64(entry, scales[i] - exponents[j].max(0)),
        });
        (0..n).for_each(|i| gains[i] += step[(i, i)].log2());
        let matrix = product(&step, &self.matrix, control)?;
        let rows = FloatRows::from_integers(&matrix, |_| 0);
        Self::new(Cow::Owned(matrix), rows, gains, control)
    }

    fn enclose(&self, basis: &FloatRows, control: &Control) -> Result<Enclosure, Stop> {
        let (n, inverse, exponents) = (self.gains.len(), &self.inverse, basis.exponents.clone());
        let (mut mu, mut diagonal, mut errors) = (Dense::zeros(n, n), Vec::new(), Vec::new());
        let width = basis.rows.columns();
        if self.rows.rows.columns() != width {
            // A preconditioner was singular, and a column has vanished.
            return Ok(Enclosure {
                exponents,
                mu,
                diagonal: vec![0.0; n],
                errors: vec![f64::INFINITY; n],
            });
        }
        let c = Dense::product(inverse.view(), self.rows.rows.view());
        control.check()?;
        let (gram, p) = join_if(
            n >= PARALLEL_RANK,
            || Dense::inner_products(c.view(), c.view()),
            || Dense::inner_products(basis.rows.view(), c.view()),
        );
        let (mut defects, mut drifts) = (0.0, 0.0);
        for j in 0..n {
            // How far the computed row of C is from the true one: the product, and B's own rounding.
            let drift =
                (j + 4) as f64 * ROUNDING * inverse.row(j).iter().map(|x| x.abs()).sum::<f64>();
            drifts += drift * drift;
            defects += (gram[(j, j)] - 1.0).powi(2)
                + 2.0 * gram.row(j)[..j].iter().map(|x| x * x).sum::<f64>();
            // While the total is under 0.4, C has a norm under 1.2.
            let product_error = 1.5 * (width + 4) as f64 * ROUNDING;
            let defect =
                1.01 * defects.sqrt() + (j + 1) as f64 * product_error + 3.0 * drifts.sqrt();
            let error = defect + drift + product_error;
            errors.push(if error < 0.4 { error.log2() } else { f64::INFINITY });
            let pivot = inverse[(j, j)]
                * ((exponents[j] - self.rows.exponents[j]) as f64 + self.gains[j]).exp2();
            diagonal.push(-pivot.log2());
            for i in j + 1..n {
                mu[(i, j)] =
                    p[(i, j)] * pivot * power_of_two((exponents[i] - exponents[j]).min(900));
            }
        }
        Ok(Enclosure { exponents, mu, diagonal, errors })
    }
}

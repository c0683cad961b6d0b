//! Vectors and their triangular factor in `f64`, each row with an exponent of its own, so that
//! neither the size of the entries nor gaps between the rows cost any precision.

use reseau_kernels::Simd;
use reseau_linalg::Matrix;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop, longest_bits};

use super::dense::peak;
use super::householder::{inverse, triangularize_watched};
use super::{Dense, power_of_two};

/// Entries this far under their row's norm become zero; their products would be slow subnormals.
const NEGLIGIBLE: f64 = 1e-30;
/// The exponent of a zero row: under any other, and far from overflow.
const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// Row `i` stands for `rows.row(i)` times 2^`exponents[i]`.
#[derive(Clone, Debug)]
pub(crate) struct FloatRows {
    pub rows: Dense,
    pub exponents: Vec<i64>,
}

impl FloatRows {
    /// Row `i` of `matrix` times 2^`unit(i)`, normalised and without the columns that are zero.
    /// Each entry errs by under 2^-52 of itself, or by `NEGLIGIBLE`.
    pub fn from_integers(matrix: &Matrix<Integer>, unit: impl Fn(usize) -> i64) -> Self {
        let is_used = |&j: &usize| matrix.rows().any(|row| !row[j].is_zero());
        let used: Vec<usize> = (0..matrix.column_count()).filter(is_used).collect();
        let (mut rows, mut exponents) = (Dense::zeros(matrix.row_count(), used.len()), Vec::new());
        for (i, row) in matrix.rows().enumerate() {
            let bits = longest_bits(row) as i64;
            for (x, &j) in rows.row_mut(i).iter_mut().zip(&used) {
                *x = row[j].to_scaled_f64(-bits);
            }
            exponents.push(bits + unit(i));
        }
        Self { rows, exponents }.normalized()
    }

    pub fn normalized(mut self) -> Self {
        self.normalize();
        self
    }

    /// Writes each vector with a row of norm under 1 and over about 1/2.
    pub fn normalize(&mut self) {
        Simd::current().run(
            #[inline(always)]
            |fma| {
                for (i, exponent) in self.exponents.iter_mut().enumerate() {
                    let row = self.rows.row_mut(i);
                    let norm = fma.dot(row, row).sqrt() * (1.0 + 1e-6);
                    let size = (norm.to_bits() >> 52 & 0x7ff) as i64 - 1022;
                    let scale = power_of_two(-size);
                    for x in row {
                        *x = if (*x * scale).abs() < NEGLIGIBLE { 0.0 } else { *x * scale };
                    }
                    *exponent = if norm == 0.0 { ZERO_EXPONENT } else { *exponent + size };
                }
            },
        );
    }

    /// Writes the same vectors with other exponents.
    pub fn rescale(&mut self, exponents: &[i64]) {
        for (i, (old, &new)) in self.exponents.iter_mut().zip(exponents).enumerate() {
            self.rows.scale_row(i, if *old - new < -400 { i64::MIN } else { *old - new });
            *old = new;
        }
    }

    /// The vectors with the coordinates of `other` after their own, normalised.
    pub fn beside(&self, other: &Self) -> Self {
        let (n, split) = (self.rows.rows(), self.rows.columns());
        let mut rows = Dense::zeros(n, split + other.rows.columns());
        let exponents: Vec<i64> =
            (0..n).map(|i| self.exponents[i].max(other.exponents[i])).collect();
        for i in 0..n {
            let (left, right) = rows.row_mut(i).split_at_mut(split);
            for (target, part) in [(left, self), (right, other)] {
                let scale = power_of_two((part.exponents[i] - exponents[i]).max(-400));
                target.iter_mut().zip(part.rows.row(i)).for_each(|(x, y)| *x = y * scale);
            }
        }
        Self { rows, exponents }.normalized()
    }

    /// Log2 of the norm of each vector.
    pub fn log2_norms(&self) -> Vec<f64> {
        let squared = |i: usize| self.rows.row(i).iter().map(|x| x * x).sum::<f64>();
        self.exponents
            .iter()
            .enumerate()
            .map(|(i, &e)| e as f64 + squared(i).log2() / 2.0)
            .collect()
    }

    /// The vectors that `order` names.
    pub fn select(&self, order: &[usize]) -> Self {
        let mut rows = Dense::zeros(order.len(), self.rows.columns());
        for (i, &source) in order.iter().enumerate() {
            rows.row_mut(i).copy_from_slice(self.rows.row(source));
        }
        Self { rows, exponents: order.iter().map(|&i| self.exponents[i]).collect() }
    }
}

/// The factor `L` of normalised rows.
#[derive(Clone, Debug)]
pub(crate) struct Triangle(pub(super) FloatRows);

impl Triangle {
    /// Factors normalised rows. Past the number of columns, the diagonal is zero.
    pub fn new(vectors: FloatRows, control: &Control) -> Result<Self, Stop> {
        let FloatRows { mut rows, exponents } = vectors;
        let n = rows.rows();
        let pivots = n.min(rows.columns());
        triangularize_watched(rows.view_mut(), pivots, || control.check())?;
        let mut l = Dense::zeros(n, n);
        l.view_mut().block(0..n, 0..pivots).copy_from(rows.block(0..n, 0..pivots));
        Ok(Self(FloatRows { rows: l, exponents }))
    }

    /// Upper bounds on log2 of the norms, each within a bit.
    pub fn exponents(&self) -> &[i64] {
        &self.0.exponents
    }

    /// Finite even for dependent vectors.
    pub fn profile(&self) -> Vec<f64> {
        self.exponents()
            .iter()
            .enumerate()
            .map(|(i, &e)| e as f64 + self.0.rows[(i, i)].max(f64::MIN_POSITIVE).log2())
            .collect()
    }

    /// The inverse of the normalised factor.
    pub fn inverse(&self) -> Dense {
        inverse(self.0.rows.view())
    }

    /// The most that a Gram-Schmidt norm lies under the norm of its own or an earlier vector.
    pub fn depth(&self) -> f64 {
        let mut highest = i64::MIN;
        let below = self.exponents().iter().zip(self.profile()).map(|(&exponent, level)| {
            highest = highest.max(exponent);
            highest as f64 - level
        });
        below.fold(0.0, f64::max)
    }

    /// The bits of precision that reducing these vectors uses up: log2 of the condition number of
    /// the normalised rows, or the depth if that is more. Infinite for dependent vectors.
    pub fn condition(&self) -> f64 {
        self.condition_from(&self.inverse())
    }

    pub fn condition_from(&self, inverse: &Dense) -> f64 {
        let squares: f64 = (0..inverse.rows())
            .map(|i| inverse.row(i)[..=i].iter().map(|x| x * x).sum::<f64>())
            .sum();
        if squares.is_finite() { (squares.log2() / 2.0).max(self.depth()) } else { f64::INFINITY }
    }

    /// Whether Lovász's condition seems to hold everywhere, once neighbours are size-reduced.
    pub fn meets_lovasz(&self, delta: f64) -> bool {
        let FloatRows { rows, exponents } = &self.0;
        (1..rows.rows()).all(|k| {
            let scale =
                power_of_two((exponents[k] - exponents[k - 1]).min(200)) / rows[(k - 1, k - 1)];
            let (mu, ratio) = (rows[(k, k - 1)] * scale, rows[(k, k)] * scale);
            (mu - mu.round()).powi(2) + ratio * ratio >= delta
        })
    }

    /// The transform that brings every |μ| over `eta` within 1/2, if `f64` can find it to within
    /// 2^-`accuracy`, given the `condition`.
    pub fn size_reduction(&self, eta: f64, condition: f64, accuracy: f64) -> Option<Dense> {
        let (exponents, n) = (self.exponents(), self.exponents().len());
        let (lowest, highest) = (*exponents.iter().min()?, *exponents.iter().max()?);
        let spare_bits = 53.0 - accuracy - condition - (highest - lowest) as f64;
        if spare_bits < 0.0 {
            return None;
        }
        let mut l = self.0.clone();
        l.rescale(&vec![highest; n]);
        let (l, mut transform, largest) = (l.rows, Dense::identity(n), spare_bits.exp2());
        Simd::current().run(
            #[inline(always)]
            |fma| {
                for i in 1..n {
                    // Against the rows as given, the multiples are the transform's entries.
                    let mut row = l.row(i)[..i].to_vec();
                    for j in (0..i).rev() {
                        if row[j].abs() > eta * l[(j, j)] {
                            transform[(i, j)] = -fma.round(row[j] / l[(j, j)]);
                            fma.add_multiple(&mut row[..j], transform[(i, j)], l.row(j));
                        }
                    }
                    (peak(transform.row(i)) <= largest).then_some(())?;
                }
                Some(transform)
            },
        )
    }
}

/// The most that a norm lies above the Gram-Schmidt norm of its own or an earlier vector, in bits:
/// the precision that size reduction needs beyond the condition.
pub(crate) fn rise(exponents: &[i64], profile: &[f64]) -> f64 {
    let mut lowest = f64::INFINITY;
    let above = exponents.iter().zip(profile).map(|(&exponent, &level)| {
        lowest = lowest.min(level);
        exponent as f64 - lowest
    });
    above.fold(0.0, f64::max)
}

//! What an approximate factor and a bound on its errors prove.

use crate::Violation;
use crate::bounds::Bounds;
use crate::float::Dense;

/// A condition that is open although the errors are under this is taken for a tie.
const SHARP: f64 = 1e-9;
/// Log2 of the largest relative error of a norm in a profile.
const PROFILE_ERROR: f64 = -25.0;

/// What P and V of this module's parent say of the rows b(i) / 2^`exponents[i]`.
pub(super) struct Enclosure {
    pub exponents: Vec<i64>,
    /// P(i, j)·V(j, j)·2^(`exponents[i]` − `exponents[j]`) for j < i, which approximates μ: within
    /// 2^-42 of itself or 2^-800. It may be too small or infinite where the errors pass 2^800.
    pub mu: Dense,
    /// Log2 of 1 / V(j, j), which approximates L(j, j).
    pub diagonal: Vec<f64>,
    /// Log2 of a bound under 1/2 on both |L(j, j)·V(j, j) − 1| and |L(i, j) − P(i, j)| for all i;
    /// infinite where there is none.
    pub errors: Vec<f64>,
}

pub(super) struct Verdict {
    /// The first condition that is sure to fail.
    pub violation: Option<Violation>,
    /// Conditions before it are sure to hold, except in this many leading rows.
    pub tied_rows: usize,
}

/// Bounds on a number that is not negative.
#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
}

impl Enclosure {
    /// `None` if more precision is needed. Rows are numbered from `first_row`.
    pub fn verdict(&self, bounds: &Bounds, first_row: usize) -> Option<Verdict> {
        let (delta, eta) = bounds.approximately();
        let (relative, slack) = (self.relative_errors(), self.slack());
        let widen = |low: f64, high: f64| Interval {
            low: (low * (1.0 - slack) - 1e-200).max(0.0),
            high: high * (1.0 + slack) + 1e-200,
        };
        let mut tied_rows = 0;
        for i in 0..self.exponents.len() {
            let (row, mut neighbour) = (first_row + i, widen(0.0, 0.0));
            for j in 0..i {
                let (centre, error) = (self.mu[(i, j)].abs().min(1e200), relative[j]);
                let scale = (self.exponents[i] - self.exponents[j]) as f64;
                let radius = (scale + self.errors[j] - self.diagonal[j] + 0.1).exp2();
                neighbour = widen(
                    (centre * (1.0 - slack) - radius) / (1.0 + error),
                    (centre + radius) / (1.0 - error),
                );
                if neighbour.low > eta {
                    let violation = Some(Violation::Size { row, column: first_row + j });
                    return Some(Verdict { violation, tied_rows });
                } else if neighbour.high > eta {
                    (radius + error < SHARP).then_some(())?;
                    tied_rows = row + 1;
                }
            }
            // This also proves that the row is independent of those before it.
            (relative[i] < 0.25).then_some(())?;
            if i > 0 {
                let scale = (self.exponents[i] - self.exponents[i - 1]) as f64;
                let ratio = (scale + self.diagonal[i] - self.diagonal[i - 1]).min(100.0).exp2();
                let (here, before) = (relative[i], relative[i - 1]);
                let ratio = widen(
                    ratio * (1.0 - here) / (1.0 + before),
                    ratio * (1.0 + here) / (1.0 - before),
                );
                let sum = widen(
                    neighbour.low.powi(2) + ratio.low.powi(2),
                    neighbour.high.powi(2) + ratio.high.powi(2),
                );
                if sum.high < delta {
                    return Some(Verdict { violation: Some(Violation::Lovasz { row }), tied_rows });
                } else if sum.low < delta {
                    (sum.high - sum.low < SHARP + 16.0 * slack).then_some(())?;
                    tied_rows = row + 1;
                }
            }
        }
        Some(Verdict { violation: None, tied_rows })
    }

    /// Log2 of each Gram-Schmidt norm; `None` if more precision is needed.
    pub fn profile(&self) -> Option<Vec<f64>> {
        let sharp = self.relative_errors().iter().all(|&error| error < PROFILE_ERROR.exp2());
        sharp.then(|| {
            self.diagonal.iter().zip(&self.exponents).map(|(x, &e)| x + e as f64).collect()
        })
    }

    fn relative_errors(&self) -> Vec<f64> {
        self.errors.iter().map(|error| (error + 0.1).exp2()).collect()
    }

    /// A relative error that covers the rounding of the comparisons and of the logarithms.
    fn slack(&self) -> f64 {
        let finite = self.diagonal.iter().filter(|x| x.is_finite());
        finite.fold(256.0, |largest: f64, x| largest.max(x.abs())) * 2f64.powi(-48)
    }
}

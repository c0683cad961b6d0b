use reseau_rings::{Error, IntegerExt, Rational, Result};

use crate::input::{default_delta, default_eta};

/// The pair (δ, η) that says what "reduced" means: |μ(i, j)| ≤ η for all j < i, and
/// δ·|b*(i−1)|² ≤ |b*(i)|² + μ(i, i−1)²·|b*(i−1)|².
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub delta: Rational,
    pub eta: Rational,
}

impl Bounds {
    /// The default pair.
    pub fn usual() -> Self {
        Self { delta: default_delta(), eta: default_eta() }
    }

    /// Accepts the pairs for which every lattice has a reduced basis of guaranteed quality.
    pub fn new(delta: &Rational, eta: &Rational) -> Result<Self> {
        if *delta <= Rational::new(1, 4)? || *delta > Rational::ONE {
            return Err(Error::Invalid(format!(
                "delta is {delta}, but must be above 1/4 and at most 1"
            )));
        }
        if *eta < Rational::new(1, 2)? || eta * eta >= *delta {
            return Err(Error::Invalid(format!(
                "eta is {eta}, but must be at least 1/2 and below the square root of delta ({delta})"
            )));
        }
        Ok(Self { delta: delta.clone(), eta: eta.clone() })
    }

    /// δ and η, each with a relative error under 2^-50.
    pub fn approximately(&self) -> (f64, f64) {
        let approximate = |x: &Rational| {
            let scale = -(x.denominator().bits() as i64);
            x.numerator().to_scaled_f64(scale) / x.denominator().to_scaled_f64(scale)
        };
        (approximate(&self.delta), approximate(&self.eta))
    }
}

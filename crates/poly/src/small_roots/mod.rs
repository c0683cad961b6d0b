//! Small roots of polynomials modulo a number or an unknown divisor of it: Coppersmith's method.

mod congruence;
mod explain;
mod ideal;
mod pieces;
mod plan;
mod several;
mod solve;
#[cfg(test)]
mod tests;

use reseau_rings::{Control, Error, Integer, IntegerExt, Rational, Result, Stop};

pub use explain::{Explanation, explain};
pub use plan::{Plan, Strategy, plan};
pub use several::{Multivariate, Solution, Solutions, small_solutions};
pub use solve::small_roots;

/// The longest modulus, in bits.
const MOST_MODULUS_BITS: u64 = 1 << 20;
/// Up to this denominator of β, N^β is found exactly.
const EXACT_DENOMINATOR: u64 = 64;

/// The integers from `low` to `high`, both included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// The least.
    pub low: Integer,
    /// The greatest.
    pub high: Integer,
}

impl Interval {
    /// The integers from `low` to `high`.
    pub fn new(low: impl Into<Integer>, high: impl Into<Integer>) -> Self {
        Self { low: low.into(), high: high.into() }
    }

    /// The integers x with |x| ≤ `bound`.
    pub fn within(bound: impl Into<Integer>) -> Self {
        let high = bound.into();
        Self { low: -&high, high }
    }

    fn contains(&self, x: &Integer) -> bool {
        self.low <= *x && *x <= self.high
    }

    fn width(&self) -> Integer {
        &self.high - &self.low
    }

    /// A centre, and the distance from it to the farther end.
    fn centre_and_radius(&self) -> (Integer, Integer) {
        let centre = (&self.low + &self.high).div_floor(&2.into());
        let radius = &self.high - &centre;
        (centre, radius)
    }

    fn validate(&self) -> Result<()> {
        if self.low > self.high {
            return Err(Error::Invalid("the bound is negative, or its interval is empty".into()));
        }
        Ok(())
    }
}

/// What a root must be a root modulo.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Divisor {
    /// The modulus N itself.
    #[default]
    Whole,
    /// Any divisor of N that is at least N^β, for this β above 0 and at most 1.
    Power(Rational),
    /// Any divisor of N that is at least this.
    AtLeast(Integer),
}

impl Divisor {
    /// The least divisor that counts.
    fn least(&self, modulus: &Integer) -> Result<Integer> {
        if *modulus < 2.into() {
            return Err(Error::Invalid("the modulus must be at least 2".into()));
        } else if modulus.bits() > MOST_MODULUS_BITS {
            return Err(Error::Limit("the modulus is past the limit of 2^20 bits".into()));
        }
        match self {
            Self::Whole => Ok(modulus.clone()),
            Self::AtLeast(least) if *least > Integer::ONE && least <= modulus => Ok(least.clone()),
            Self::AtLeast(_) => {
                Err(Error::Invalid("the least divisor must lie between 2 and the modulus".into()))
            }
            Self::Power(beta) if *beta <= Rational::ZERO || *beta > Rational::ONE => {
                Err(Error::Invalid(format!("beta is {beta}, but must be above 0 and at most 1")))
            }
            Self::Power(beta) => {
                Ok(match (beta.numerator().to_u64(), beta.denominator().to_u64()) {
                    (Some(top), Some(bottom @ ..=EXACT_DENOMINATOR)) => {
                        (modulus.pow(top) - Integer::ONE).root_floor(bottom) + Integer::ONE
                    }
                    // A shade too small, so that no root is lost.
                    _ => {
                        let beta = (beta.numerator().log2() - beta.denominator().log2()).exp2();
                        power_of_two(beta * modulus.log2() * (1.0 - 1e-12)).max(Integer::ONE)
                            + Integer::ONE
                    }
                })
            }
        }
    }
}

/// What the solvers are to do.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What a root must be a root modulo.
    pub divisor: Divisor,
    /// Fixes the lattice. In one variable its rows are N^(h−1−v)·x^u·f^v for v < h and u under the
    /// degree, with h this depth. In several it is the degree of the products of the equations.
    pub depth: Option<usize>,
    /// Watches and stops the work.
    pub control: Control,
}

impl Options {
    /// Roots modulo the whole modulus, with a lattice that the solver chooses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`divisor`](field@Self::divisor).
    #[must_use]
    pub fn divisor(self, divisor: Divisor) -> Self {
        Self { divisor, ..self }
    }

    /// Sets [`depth`](field@Self::depth).
    #[must_use]
    pub fn depth(self, depth: usize) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// Sets [`control`](field@Self::control).
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// A root that has been checked.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Root {
    /// x.
    pub value: Integer,
    /// The greatest common divisor of f(x) and the modulus.
    pub divisor: Integer,
}

/// What [`small_roots`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SmallRoots {
    /// The roots in the plan's interval, ascending. It is proven that there is no other, unless the
    /// work is `unfinished`.
    pub roots: Vec<Root>,
    /// Roots that were met by the way: outside the interval, or modulo too small a divisor.
    pub beyond: Vec<Root>,
    /// What was searched, and how.
    pub plan: Plan,
    /// Set if the work was stopped.
    pub unfinished: Option<Stop>,
}

/// 2^`exponent`, rounded down, to the precision of `f64`.
fn power_of_two(exponent: f64) -> Integer {
    if exponent < 52.0 {
        return Integer::from(exponent.exp2() as u64);
    }
    Integer::from((exponent.fract() + 51.0).exp2() as u64).times_power_of_two(exponent as i64 - 51)
}

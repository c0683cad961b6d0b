//! Shortest and closest vectors, and all the vectors in a ball.

mod ball;
mod closest;
mod minima;
mod nearest;
#[cfg(test)]
pub(crate) mod plain;
mod prepared;
mod shortest;
mod target;
#[cfg(test)]
mod tests;
mod trials;

use reseau_rings::{Control, Error, Integer, Rational, Result, Stop};

pub use ball::{Tally, count_vectors, enumerate, kissing_number};
pub use closest::{CvpSolver, cvp};
pub use minima::{Minima, successive_minima};
pub(crate) use nearest::share_among_copies;
pub(crate) use prepared::Prepared;
pub use shortest::svp;

/// How hard [`svp`] and [`cvp`] try.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A full enumeration, which proves its answer.
    #[default]
    Proven,
    /// Pruned enumerations of several bases, until the answer is right with
    /// [`SearchOptions::probability`].
    Fast,
    /// LLL's first vector, or Babai's nearest plane, in polynomial time.
    Approximate,
}

/// What a search is to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchOptions {
    /// For [`svp`] and [`cvp`]; every other search is proven.
    pub method: Method,
    /// The chance of the best vector at which [`Method::Fast`] ends, between 0 and 1; 0.99 by default.
    pub probability: f64,
    /// Ends [`Method::Fast`] at the first vector within this multiple of the Gaussian heuristic.
    pub goal: Option<f64>,
    /// Seeds the bases that [`Method::Fast`] tries.
    pub seed: u64,
    /// Whether the matrix is a Gram matrix. Vectors are then given by their coordinates, and there
    /// can be no target.
    pub gram: bool,
    /// Watches and stops the work. Its reports carry an estimate of the time that is left.
    pub control: Control,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            method: Method::Proven,
            probability: 0.99,
            goal: None,
            seed: 0,
            gram: false,
            control: Control::new(),
        }
    }
}

impl SearchOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`method`](field@Self::method).
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets [`probability`](field@Self::probability).
    #[must_use]
    pub fn probability(self, probability: f64) -> Self {
        Self { probability, ..self }
    }

    /// Sets [`goal`](field@Self::goal).
    #[must_use]
    pub fn goal(self, goal: f64) -> Self {
        Self { goal: Some(goal), ..self }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets [`gram`](field@Self::gram).
    #[must_use]
    pub fn gram(self, gram: bool) -> Self {
        Self { gram, ..self }
    }

    /// Sets [`control`](field@Self::control).
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    fn validate(&self) -> Result<()> {
        if !(self.probability > 0.0 && self.probability < 1.0) {
            return Err(Error::Invalid(format!(
                "the probability is {}, but must lie between 0 and 1",
                self.probability
            )));
        }
        match self.goal {
            Some(goal) if !(goal > 0.0 && goal.is_finite()) => {
                Err(Error::Invalid(format!("the goal is {goal}, but must be a positive number")))
            }
            _ => Ok(()),
        }
    }
}

/// A vector of the lattice, from [`svp`] or [`cvp`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found<T> {
    /// The vector.
    pub vector: Vec<T>,
    /// Its coefficient for each row of the input. If those are dependent, it is one choice of many.
    pub coordinates: Vec<Integer>,
    /// Its squared distance from the target; for [`svp`], its squared norm. Always exact.
    pub distance_squared: Rational,
    /// Whether it is the best.
    pub certainty: Certainty,
}

/// How sure it is that no vector is better than the one [`Found`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Certainty {
    /// It is proven.
    Proven,
    /// A better vector would have been found with at least this probability, if its direction is
    /// random. That is a heuristic.
    Probable(f64),
    /// It is proven that the distance is at most this many times the least.
    WithinFactor(f64),
    /// The work was stopped, and the vector is the best so far.
    Unfinished(Stop),
}

/// Turns a stop into a value, since what was found before it is still an answer.
fn catch_stop<T>(outcome: Result<T>) -> Result<Result<T, Stop>> {
    match outcome {
        Ok(value) => Ok(Ok(value)),
        Err(Error::Stopped(stop)) => Ok(Err(stop)),
        Err(error) => Err(error),
    }
}

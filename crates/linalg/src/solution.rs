//! What a linear system gives.

use std::fmt;

use crate::Matrix;

/// All solutions of A·X = B.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<T> {
    /// One X, or why there is none.
    pub particular: Result<Matrix<T>, Obstacle>,
    /// Rows that generate {x : A·x = 0}. They are a basis, except modulo a composite.
    pub kernel: Matrix<T>,
}

impl<T> Solution<T> {
    #[doc(hidden)]
    pub fn new(particular: Result<Matrix<T>, Obstacle>, kernel: Matrix<T>) -> Self {
        Self { particular, kernel }
    }
}

/// Why a linear system has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Some combination of the equations says that 0 equals a number other than 0.
    Inconsistent,
    /// There are solutions in fractions, but none in integers.
    NotIntegral,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Inconsistent => "the equations contradict each other",
            Self::NotIntegral => "there are solutions in fractions, but none in integers",
        })
    }
}

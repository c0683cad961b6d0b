use std::fmt;

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, Rational, Result};

use crate::bounds::Bounds;
use crate::certificate;
use crate::generators::Form;
use crate::input::{default_delta, default_eta, integral};

/// What [`check`] and [`check_gram`] hold a basis to. The defaults and ranges are those of
/// [`LllOptions`](crate::LllOptions).
///
/// # Example
/// ```
/// use reseau::{CheckOptions, Rational};
///
/// let strictest = CheckOptions::new().delta(Rational::ONE).eta(Rational::new(1, 2)?);
/// assert!(strictest.delta > CheckOptions::new().delta);
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// δ of Lovász's condition.
    pub delta: Rational,
    /// η, the bound on each |μ|.
    pub eta: Rational,
    /// Watches and stops the work.
    pub control: Control,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { delta: default_delta(), eta: default_eta(), control: Control::new() }
    }
}

impl CheckOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`delta`](field@Self::delta).
    #[must_use]
    pub fn delta(mut self, delta: Rational) -> Self {
        self.delta = delta;
        self
    }

    /// Sets [`eta`](field@Self::eta).
    #[must_use]
    pub fn eta(mut self, eta: Rational) -> Self {
        self.eta = eta;
        self
    }

    /// Sets [`control`](field@Self::control).
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }
}

/// Why a basis is not reduced. [`check`] has an example.
///
/// The fields count rows from 0. It prints as a sentence for a person, which counts them from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// |μ(`row`, `column`)| > η.
    Size {
        /// The row that is not size-reduced.
        row: usize,
        /// The earlier row that it should be reduced by.
        column: usize,
    },
    /// Rows `row − 1` and `row` fail Lovász's condition.
    Lovasz {
        /// The later of the two rows.
        row: usize,
    },
    /// A row lies in the span of those before it, and is not one of the leading zero rows.
    Dependent {
        /// That row.
        row: usize,
    },
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = |index: usize| index.saturating_add(1);
        match *self {
            Self::Size { row, column } => write!(
                f,
                "row {0} is not size-reduced against row {1}: |mu({0}, {1})| exceeds eta",
                number(row),
                number(column)
            ),
            Self::Lovasz { row } => {
                write!(f, "rows {row} and {} fail the Lovasz condition", number(row))
            }
            Self::Dependent { row } => {
                write!(f, "row {} is linearly dependent on the rows before it", number(row))
            }
        }
    }
}

/// The first reason why `basis` is not (δ, η)-reduced, as [`lll`](crate::lll) defines that;
/// `None` if it is reduced. Either answer is proven.
///
/// Leading zero rows are allowed. The failure given is in the earliest row that has one; within
/// the row, [`Violation::Size`] by rising column comes first, then [`Violation::Dependent`], then
/// [`Violation::Lovasz`].
///
/// # Cost
/// For n rows of m entries of β bits, at most n²·m products of entries and O(n³) of numbers of
/// O(n·β) bits. The rows after a failure are not worked on.
///
/// # Errors
/// - [`Error::Invalid`](reseau_rings::Error::Invalid) if δ or η is out of range.
/// - [`Error::Limit`](reseau_rings::Error::Limit) past 10,000,000 rows.
/// - [`Error::Stopped`](reseau_rings::Error::Stopped) if the control ends the work.
///
/// # Example
/// ```
/// use reseau::{CheckOptions, Integer, Matrix, Violation, check};
///
/// let at_eta = Matrix::<Integer>::from_rows([[100, 0], [51, 100]])?;
/// assert_eq!(check(&at_eta, &CheckOptions::new())?, None);
/// let past_eta = Matrix::<Integer>::from_rows([[100, 0], [52, 100]])?;
/// assert_eq!(check(&past_eta, &CheckOptions::new())?, Some(Violation::Size { row: 1, column: 0 }));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn check<T: Scalar>(basis: &Matrix<T>, options: &CheckOptions) -> Result<Option<Violation>> {
    check_form(Form::Rows, basis, options)
}

/// As [`check`], for the vectors whose Gram matrix is `gram`.
///
/// # Cost
/// O(n³) products of numbers of O(n·β) bits, for order n and entries of β bits.
///
/// # Errors
/// Those of [`check`], and [`Error::Invalid`](reseau_rings::Error::Invalid) if `gram` is not
/// square, symmetric and positive semi-definite.
///
/// # Example
/// ```
/// use reseau::{CheckOptions, Integer, Matrix, check_gram};
///
/// let hexagonal = Matrix::<Integer>::from_rows([[2, 1], [1, 2]])?;
/// assert_eq!(check_gram(&hexagonal, &CheckOptions::new())?, None);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn check_gram<T: Scalar>(
    gram: &Matrix<T>,
    options: &CheckOptions,
) -> Result<Option<Violation>> {
    check_form(Form::Gram, gram, options)
}

fn check_form<T: Scalar>(
    form: Form,
    matrix: &Matrix<T>,
    options: &CheckOptions,
) -> Result<Option<Violation>> {
    let bounds = Bounds::new(&options.delta, &options.eta)?;
    let (generators, _) = integral(form, matrix, false)?;
    let violation = certificate::first_violation(&generators, &bounds, &options.control)?;
    if form == Form::Gram && violation.is_some() {
        // The rows after the failure may yet show that this is no Gram matrix.
        certificate::log2_profile(&generators, &options.control)?;
    }
    Ok(violation)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{divided, matrix};

    #[test]
    fn failures_are_told_with_rows_counted_from_one() {
        let cases = [
            (
                [[0, 0], [2, 0], [2, 0]],
                "row 3 is not size-reduced against row 2: |mu(3, 2)| exceeds eta",
            ),
            ([[0, 0], [2, 0], [1, 1]], "rows 2 and 3 fail the Lovasz condition"),
            ([[2, 0], [0, 0], [9, 1]], "row 2 is linearly dependent on the rows before it"),
        ];
        for (rows, words) in cases {
            let violation = check(&divided(&matrix(&rows), 7), &CheckOptions::new()).unwrap();
            assert_eq!(violation.unwrap().to_string(), words);
        }
    }

    #[test]
    fn the_options_set_the_bounds() {
        let (basis, options) = (matrix(&[[10, 0], [6, 7]]), CheckOptions::new());
        let options = options.eta(Rational::new(3, 5).unwrap());
        assert_eq!(check(&basis, &options), Ok(Some(Violation::Lovasz { row: 1 })));
        assert_eq!(check(&basis, &options.delta(Rational::new(85, 100).unwrap())), Ok(None));
    }
}

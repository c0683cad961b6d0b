use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, Error, Integer, Rational, Result, Stop};

use crate::bounds::Bounds;
use crate::engine::{precondition, reduce};
use crate::generators::{Form, Generators};
use crate::input::{default_delta, default_eta, integral};

/// What [`lll`], [`lll_gram`] and [`lll_steps`](crate::lll_steps) are to do.
///
/// # Example
/// ```
/// use reseau::{LllOptions, Rational};
///
/// let options = LllOptions::new().delta(Rational::new(3, 4)?).transform(true);
/// assert_eq!(options.eta.to_string(), "51/100");
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LllOptions {
    /// δ of Lovász's condition, above 1/4 and at most 1; 99/100 by default. A larger δ gives
    /// shorter vectors. For δ = 1 the work ends, but no polynomial bound on it is known.
    pub delta: Rational,
    /// η, the bound on each |μ|, at least 1/2 and below √δ; 51/100 by default.
    pub eta: Rational,
    /// Whether to give [`Reduction::transform`]; `false` by default.
    pub transform: bool,
    /// How many places a vector may move up in one deep insertion; 0, the default, for none.
    pub deep: usize,
    /// Watches and stops the work.
    pub control: Control,
}

impl Default for LllOptions {
    fn default() -> Self {
        let (delta, eta) = (default_delta(), default_eta());
        Self { delta, eta, transform: false, deep: 0, control: Control::new() }
    }
}

impl LllOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`delta`](field@Self::delta).
    #[must_use]
    pub fn delta(self, delta: Rational) -> Self {
        Self { delta, ..self }
    }

    /// Sets [`eta`](field@Self::eta).
    #[must_use]
    pub fn eta(self, eta: Rational) -> Self {
        Self { eta, ..self }
    }

    /// Sets [`transform`](field@Self::transform).
    #[must_use]
    pub fn transform(self, transform: bool) -> Self {
        Self { transform, ..self }
    }

    /// Sets [`deep`](field@Self::deep).
    #[must_use]
    pub fn deep(self, deep: usize) -> Self {
        Self { deep, ..self }
    }

    /// Sets [`control`](field@Self::control).
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// The result of a reduction. Finished or not, it generates the lattice of the input.
///
/// [`lll`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction<T> {
    /// A matrix of the input's shape: zero rows first, then the basis. From [`lll_gram`], the
    /// Gram matrix of those vectors.
    pub basis: Matrix<T>,
    /// The number of non-zero rows: the rank of the lattice or, if unfinished, an upper bound.
    pub rank: usize,
    /// If it was asked for, a square U of determinant ±1 with U·A = `basis` for the input A, or
    /// U·G·Uᵀ = `basis` for a Gram matrix G. Its rows that give zero are a basis of the integer
    /// relations among the input's vectors, once the reduction is finished.
    pub transform: Option<Matrix<Integer>>,
    /// Whether the basis is reduced.
    pub status: Status,
}

/// How sure a [`Reduction`] is.
///
/// # Example
/// ```
/// use reseau::{Control, Integer, LllOptions, Matrix, Status, Stop, lll};
///
/// let control = Control::new();
/// control.cancel();
/// let basis = Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?;
/// let reduction = lll(&basis, &LllOptions::new().control(control))?;
/// assert_eq!(reduction.status, Status::Unfinished(Stop::Cancelled));
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The basis is proven to be (δ, η)-reduced and, from [`hkz`](crate::hkz), HKZ-reduced.
    Certified,
    /// The work was stopped. The vectors are the best so far, and may still be dependent.
    Unfinished(Stop),
}

/// An LLL-reduced basis of the lattice that the rows of `basis` generate.
///
/// With b\*(i) and μ(i, j) as in [`gram_schmidt`](crate::gram_schmidt), a basis is
/// (δ, η)-reduced if |μ(i, j)| ≤ η for all j < i, and
/// δ·|b\*(i−1)|² ≤ |b\*(i)|² + μ(i, i−1)²·|b\*(i−1)|² for all i > 0. At rank n, its first vector
/// is at most (δ − η²)^(−(n−1)/2) times as long as the lattice's shortest.
///
/// The rows may be dependent or zero, and there may be none. A stop is not an error: see
/// [`Status`].
///
/// # Cost
/// Polynomial in the size of the input for δ < 1: at worst O(n²·β) swaps for n rows with entries
/// of β bits.
///
/// # Errors
/// - [`Error::Invalid`] if δ or η is out of range.
/// - [`Error::Limit`] past 10,000,000 rows, or past 5,000 if the transform is wanted.
///
/// # Example
/// ```
/// use reseau::{Integer, LllOptions, Matrix, Status, lll};
///
/// let generators = Matrix::<Integer>::from_rows([[1, 0], [7, 3], [9, 3]])?;
/// let reduction = lll(&generators, &LllOptions::new())?;
/// assert_eq!((reduction.rank, reduction.status), (2, Status::Certified));
/// assert_eq!(reduction.basis, Matrix::from_rows([[0, 0], [1, 0], [0, 3]])?);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn lll<T: Scalar>(basis: &Matrix<T>, options: &LllOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Rows, basis, options)
}

/// As [`lll`], for vectors known only by their inner products: entry (i, j) of `gram` is that of
/// vectors i and j. [`Reduction::basis`] is the Gram matrix of the reduced vectors.
///
/// # Cost
/// That of [`lll`].
///
/// # Errors
/// Those of [`lll`], and [`Error::Invalid`] if `gram` is not square, symmetric and positive
/// semi-definite.
///
/// # Example
/// ```
/// use reseau::{Integer, LllOptions, Matrix, lll_gram};
///
/// // 5x² + 16xy + 13y² is a sum of two squares in disguise.
/// let gram = Matrix::<Integer>::from_rows([[5, 8], [8, 13]])?;
/// let reduction = lll_gram(&gram, &LllOptions::new())?;
/// assert_eq!(reduction.basis, Matrix::from_rows([[1, 0], [0, 1]])?);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn lll_gram<T: Scalar>(gram: &Matrix<T>, options: &LllOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Gram, gram, options)
}

/// A basis of the lattice of `rows` that is nearly always about as good as an LLL-reduced one, for
/// callers in the workspace that check for themselves what they need.
pub fn reduce_roughly(rows: Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>> {
    let mut generators = Generators::new(Form::Rows, rows, false);
    generators.set_zeros_aside();
    if !precondition(&mut generators, control)? {
        reduce(&mut generators, &Bounds::usual(), 0, control)?;
    }
    Ok(generators.matrix)
}

fn reduce_form<T: Scalar>(
    form: Form,
    matrix: &Matrix<T>,
    options: &LllOptions,
) -> Result<Reduction<T>> {
    let bounds = Bounds::new(&options.delta, &options.eta)?;
    let (mut generators, denominator) = integral(form, matrix, options.transform)?;
    let outcome = reduce(&mut generators, &bounds, options.deep, &options.control);
    conclude(generators, &denominator, outcome)
}

/// The result of a reduction that left `generators` and ended with `outcome`.
pub(crate) fn conclude<T: Scalar>(
    mut generators: Generators,
    denominator: &Integer,
    outcome: Result<()>,
) -> Result<Reduction<T>> {
    let status = match outcome {
        Ok(()) => Status::Certified,
        Err(Error::Stopped(stop)) => Status::Unfinished(stop),
        Err(error) => return Err(error),
    };
    let rank = generators.set_zeros_aside().len();
    let (basis, transform) = generators.into_parts();
    Ok(Reduction { basis: T::restore_denominator(basis, denominator), rank, transform, status })
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;
    use crate::testing::*;

    #[test]
    fn results_are_reduced_and_of_the_same_lattice() {
        for seed in 0..200 {
            let mut random = Random::new(seed);
            let (input, bounds) =
                (awkward_lattice(&mut random, 7, 100), random_bounds(&mut random));
            let norms = naive_gram_schmidt(&divided(&input, 1)).norms_squared;
            let rank = norms.iter().filter(|norm| !norm.is_zero()).count();
            let options = LllOptions::new().delta(bounds.delta.clone()).eta(bounds.eta.clone());
            let options = options.transform(true);
            let results = [
                (Form::Rows, lll(&input, &options).unwrap()),
                (Form::Gram, lll_gram(&in_form(Form::Gram, &input), &options).unwrap()),
            ];
            for (form, result) in results {
                assert_eq!((result.rank, result.status), (rank, Status::Certified));
                let basis =
                    assert_transform(form, &input, &result.transform.unwrap(), &result.basis);
                assert_reduced(&basis, &bounds);
            }
        }
    }

    #[test]
    fn fractions_come_back_at_their_own_scale() {
        let (input, options) =
            (matrix(&[[12, 0], [7, 2], [3, 8]]), LllOptions::new().transform(true));
        let results = [
            (Form::Rows, lll(&divided(&input, 12), &options).unwrap()),
            (Form::Gram, lll_gram(&divided(&in_form(Form::Gram, &input), 12), &options).unwrap()),
        ];
        for (form, result) in results {
            let basis = multiply(&result.transform.unwrap(), &input);
            assert_eq!(result.basis, divided(&in_form(form, &basis), 12));
            assert_reduced(&basis, &bounds("99/100", "51/100"));
        }
    }

    #[test]
    fn an_unfinished_result_has_its_zero_rows_first() {
        let (input, options) =
            (matrix(&[[4, 6], [0, 0], [6, 9]]), LllOptions::new().transform(true));
        options.control.cancel();
        let result = lll(&input, &options).unwrap();
        assert_eq!((result.rank, result.status), (2, Status::Unfinished(Stop::Cancelled)));
        assert_eq!(result.basis.row(0), input.row(1));
        assert_transform(Form::Rows, &input, &result.transform.unwrap(), &result.basis);
    }

    #[test]
    fn refusals_name_their_cause() {
        let options = LllOptions::new();
        let tall = |rows| Matrix::from_fn(rows, 0, |_, _| Integer::ZERO);
        let cases = [
            (lll_gram(&matrix(&[[1, 0]]), &options), "square, but is 1 by 2"),
            (lll_gram(&matrix(&[[2, 1], [3, 5]]), &options), "symmetric: row 2, column 1"),
            (lll_gram(&matrix(&[[0, 1], [1, 0]]), &options), "semi-definite"),
            (lll(&tall(1), &options.clone().delta(2.into())), "delta is 2"),
            (lll(&tall(1), &options.clone().eta(1.into())), "eta is 1"),
            (lll(&tall(5001), &options.clone().transform(true)), "limit of 5000"),
            (lll(&tall(10_000_001), &options), "limit of 10000000"),
        ];
        for (result, words) in cases {
            assert!(result.unwrap_err().to_string().contains(words), "{words}");
        }
        assert_eq!(lll(&tall(5001), &options).unwrap().transform, None);
    }
}

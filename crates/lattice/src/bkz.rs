use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Error, Result};

use crate::block::{self, MOST_BLOCK, Plan};
use crate::bounds::Bounds;
use crate::enumeration::Meter;
use crate::generators::Form;
use crate::input::integral;
use crate::lll::conclude;
use crate::{LllOptions, Reduction, engine};

/// What [`bkz`] and [`bkz_gram`] are to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BkzOptions {
    /// The block size, at least 2. One above the rank counts as the rank.
    pub block: usize,
    /// The most tours with that block size; no limit by default.
    pub tours: Option<usize>,
    /// Whether to end once five tours in a row have hardly changed the slope; `true` by default.
    /// Otherwise the work goes on until a tour finds nothing, which can take very long.
    pub auto_abort: bool,
    /// Ends the work as soon as the [slope](crate::Profile::slope) is this or more, such as −0.04.
    pub slope: Option<f64>,
    /// δ, η, the transform and the control. δ also says how much shorter a vector must be to be
    /// inserted.
    pub lll: LllOptions,
}

impl BkzOptions {
    /// The defaults for this block size.
    pub fn new(block: usize) -> Self {
        Self { block, tours: None, auto_abort: true, slope: None, lll: LllOptions::new() }
    }

    /// Sets [`tours`](field@Self::tours).
    #[must_use]
    pub fn tours(self, tours: usize) -> Self {
        Self { tours: Some(tours), ..self }
    }

    /// Sets [`auto_abort`](field@Self::auto_abort).
    #[must_use]
    pub fn auto_abort(self, auto_abort: bool) -> Self {
        Self { auto_abort, ..self }
    }

    /// Sets [`slope`](field@Self::slope).
    #[must_use]
    pub fn slope(self, slope: f64) -> Self {
        Self { slope: Some(slope), ..self }
    }

    /// Sets [`lll`](field@Self::lll).
    #[must_use]
    pub fn lll(self, lll: LllOptions) -> Self {
        Self { lll, ..self }
    }
}

/// A basis of the lattice that the rows of `basis` generate, improved by block reduction.
///
/// A tour looks, for each i, for a vector that is shorter than b\*(i) in the lattice that the block
/// of rows from i projects to, and inserts it. The block size rises to [`BkzOptions::block`].
/// Blocks of over 20 rows are searched with pruning, so their quality is not proven. What is
/// [certified](crate::Status) is that the result is LLL-reduced, as by [`lll`](crate::lll).
///
/// # Cost
/// That of LLL, and for each tour 2^O(β·log β) operations a row for block size β.
///
/// # Errors
/// Those of [`lll`](crate::lll); [`Error::Invalid`] for a block size under 2 or a slope that is not
/// a number; [`Error::Limit`] if the block size and the rank are both over 150.
///
/// # Example
/// ```
/// use reseau::{BkzOptions, Control, LllOptions, bkz, generate, lll, profile};
///
/// let control = Control::new();
/// let basis = generate(&"qary-60-12".parse()?, 0, &control)?;
/// let (weak, strong) = (lll(&basis, &LllOptions::new())?, bkz(&basis, &BkzOptions::new(20))?);
/// assert!(profile(&strong.basis, &control)?.slope > profile(&weak.basis, &control)?.slope);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn bkz<T: Scalar>(basis: &Matrix<T>, options: &BkzOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Rows, basis, options)
}

/// As [`bkz`], for vectors known only by their inner products; see [`lll_gram`](crate::lll_gram).
///
/// # Errors
/// Those of both.
pub fn bkz_gram<T: Scalar>(gram: &Matrix<T>, options: &BkzOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Gram, gram, options)
}

fn reduce_form<T: Scalar>(
    form: Form,
    matrix: &Matrix<T>,
    options: &BkzOptions,
) -> Result<Reduction<T>> {
    let BkzOptions { block, tours, auto_abort, slope, ref lll } = *options;
    if block < 2 {
        return Err(Error::Invalid(format!("the block size is {block}, but must be at least 2")));
    } else if block.min(matrix.row_count()).min(matrix.column_count()) > MOST_BLOCK {
        return Err(Error::Limit(format!(
            "the block size is {block}, past the limit of {MOST_BLOCK}"
        )));
    } else if slope.is_some_and(f64::is_nan) {
        return Err(Error::Invalid("the slope is not a number".into()));
    }
    let bounds = Bounds::new(&lll.delta, &lll.eta)?;
    let (tours, slope) = (tours.unwrap_or(usize::MAX), slope.unwrap_or(f64::INFINITY));
    let plan = Plan {
        reached: 0,
        block,
        tours,
        auto_abort,
        slope,
        delta: bounds.approximately().0.min(0.999),
    };
    let (mut generators, denominator) = integral(form, matrix, lll.transform)?;
    let outcome = engine::reduce(&mut generators, &bounds, lll.deep, &lll.control)
        .and_then(|()| block::reduce(&mut generators, plan, &bounds, &Meter::new(&lll.control)));
    conclude(generators, &denominator, outcome)
}

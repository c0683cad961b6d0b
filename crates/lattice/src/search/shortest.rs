use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{IntegerExt, Result};

use super::nearest::{Best, Question};
use super::{Certainty, Found, Method, Prepared, SearchOptions, catch_stop, trials};

/// A shortest non-zero vector of the lattice that the rows of `basis` generate. Its first non-zero
/// entry is positive.
///
/// The rows may be dependent, unreduced or of very different lengths: the basis is first reduced as
/// far as pays. A stop is not an error: see [`Certainty`].
///
/// # Cost
/// 2^O(n·log n) at rank n. On a random lattice a proof takes a moment at rank 45 and minutes at
/// rank 62; [`Method::Fast`] reaches some 25 ranks further.
///
/// # Errors
/// - [`Error::Invalid`](reseau_rings::Error::Invalid) for the zero lattice, or an option out of range.
/// - [`Error::Limit`](reseau_rings::Error::Limit) past 5,000 rows, or a rank of 1,500.
///
/// # Example
/// ```
/// use reseau::{Certainty, Integer, Matrix, SearchOptions, svp};
///
/// let basis = Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?;
/// let found = svp(&basis, &SearchOptions::new())?;
/// assert_eq!(found.vector, [1.into(), 32.into()]);
/// assert_eq!((found.distance_squared, found.certainty), (1025.into(), Certainty::Proven));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn svp<T: Scalar>(basis: &Matrix<T>, options: &SearchOptions) -> Result<Found<T>> {
    let (mut prepared, scale) = Prepared::from_input(basis, true, options)?;
    let (mut best, certainty) = shortest(&mut prepared, options)?;
    best.normalise_sign();
    best.into_found(&prepared.generators, &scale, None, certainty)
}

pub(super) fn shortest(
    prepared: &mut Prepared,
    options: &SearchOptions,
) -> Result<(Best, Certainty)> {
    let mut best = Best::shortest_row(&prepared.generators, 0);
    let question =
        Question { target: None, goal: options.goal.filter(|_| options.method == Method::Fast) };
    let certainty = answer(prepared, question, &mut best, options, |prepared, best| {
        let frame = prepared.frame();
        best.measure.log2() / 2.0 + frame.shift as f64 - frame.lowest(0..frame.rank())
    })?;
    // A stop may have come in the middle of a reduction.
    best.offer(Best::shortest_row(&prepared.generators, 0));
    Ok((best, certainty))
}

/// Improves `best` by the method of `options`. `factor` is log2 of what the first guess guarantees.
pub(super) fn answer(
    prepared: &mut Prepared,
    question: Question<'_>,
    best: &mut Best,
    options: &SearchOptions,
    factor: impl FnOnce(&Prepared, &Best) -> f64,
) -> Result<Certainty> {
    let control = &options.control;
    let outcome = prepared.make_ready(control).and_then(|()| match options.method {
        Method::Proven => {
            prepared.prove(true, control, &mut |prepared, effort, meter| {
                question.attempt(prepared, best, effort, meter)
            })?;
            Ok(Certainty::Proven)
        }
        Method::Fast => trials::search(prepared, question, best, options).map(Certainty::Probable),
        Method::Approximate => {
            question.guess(prepared, best, control)?;
            // Rounded up, past the errors of the logarithms and of the frame.
            Ok(Certainty::WithinFactor((factor(prepared, best).exp2() * 1e4 + 0.01).ceil() / 1e4))
        }
    });
    Ok(catch_stop(outcome)?.unwrap_or_else(Certainty::Unfinished))
}

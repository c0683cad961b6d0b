//! All the vectors in a ball: listed, or counted.

use std::ops::ControlFlow;

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, Error, Integer, IntegerExt, Rational, Result, Stop};

use super::shortest::shortest;
use super::target::{Aim, Target, restored, unit_measure, vector_of};
use super::{Certainty, Method, Prepared, SearchOptions, catch_stop, share_among_copies};
use crate::enumeration::{Collector, CollectorTask, Descent, Effort, Meter, Shape};

/// A stage of reduction must cut the tree to this share, for there to be another.
const LEAST_SAVING: f64 = 0.8;

/// How many vectors a ball holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The number of vectors that were found.
    pub count: Integer,
    /// The squared radius of the ball.
    pub radius_squared: Rational,
    /// Set if the work was stopped, so that there may be more.
    pub unfinished: Option<Stop>,
}

/// Calls `visit` on each vector of the lattice within a squared distance of `radius_squared`: from
/// `target` or, without one, from zero. Then zero itself is left out, and both of ±v are given.
///
/// Each vector comes once, in no particular order, until `visit` breaks. Memory does not grow with
/// their number. A stop is not an error: see [`Tally`].
///
/// # Cost
/// That of [`svp`](crate::svp) at a small radius, and then O(n·m) operations for each vector.
///
/// # Errors
/// Those of [`cvp`](crate::cvp); [`Error::Invalid`] for a negative `radius_squared`;
/// [`Error::Limit`] if the radius is over about 2^40 times a Gram-Schmidt norm.
///
/// # Example
/// ```
/// use std::ops::ControlFlow;
///
/// use reseau::{Integer, Matrix, SearchOptions, count_vectors, enumerate};
///
/// let (square, options) = (Matrix::<Integer>::from_rows([[1, 0], [0, 1]])?, SearchOptions::new());
/// let tally = enumerate(&square, &2.into(), None, &options, |vector| {
///     println!("{vector:?}");
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(tally.count, 8.into());
/// assert_eq!(count_vectors(&square, &10_000.into(), None, &options)?.count, 31_416.into());
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn enumerate<T: Scalar>(
    basis: &Matrix<T>,
    radius_squared: &Rational,
    target: Option<&[Rational]>,
    options: &SearchOptions,
    mut visit: impl FnMut(&[T]) -> ControlFlow<()>,
) -> Result<Tally> {
    let (mut prepared, scale) = Prepared::from_input(basis, false, options)?;
    let form = prepared.generators.form;
    let mut visit = |vector| visit(&restored(vector, form, &scale));
    search(&mut prepared, &scale, radius_squared, target, &options.control, Some(&mut visit))
}

/// The number of vectors that [`enumerate`] would give. It is found on every core, and a line of
/// vectors at a time.
///
/// # Errors
/// Those of [`enumerate`].
pub fn count_vectors<T: Scalar>(
    basis: &Matrix<T>,
    radius_squared: &Rational,
    target: Option<&[Rational]>,
    options: &SearchOptions,
) -> Result<Tally> {
    let (mut prepared, scale) = Prepared::from_input(basis, false, options)?;
    search(&mut prepared, &scale, radius_squared, target, &options.control, None)
}

/// The number of shortest non-zero vectors. The radius of the result is the lattice's minimum or,
/// after a stop, the shortest length so far.
///
/// # Errors
/// Those of [`svp`](crate::svp).
pub fn kissing_number<T: Scalar>(basis: &Matrix<T>, options: &SearchOptions) -> Result<Tally> {
    let (mut prepared, scale) = Prepared::from_input(basis, false, options)?;
    let (best, certainty) = shortest(&mut prepared, &options.clone().method(Method::Proven))?;
    let minimum =
        Rational::new(best.measure, unit_measure(prepared.generators.form, &scale, None))?;
    if let Certainty::Unfinished(stop) = certainty {
        return Ok(Tally { count: 2.into(), radius_squared: minimum, unfinished: Some(stop) });
    }
    search(&mut prepared, &scale, &minimum, None, &options.control, None)
}

type Visit<'a> = &'a mut dyn FnMut(Vec<Integer>) -> ControlFlow<()>;

fn search(
    prepared: &mut Prepared,
    scale: &Integer,
    radius_squared: &Rational,
    target: Option<&[Rational]>,
    control: &Control,
    visit: Option<Visit<'_>>,
) -> Result<Tally> {
    if radius_squared.is_negative() {
        return Err(Error::Invalid(format!(
            "the squared radius is {radius_squared}, but must not be negative"
        )));
    }
    let target =
        target.map(|entries| Target::new(entries, &prepared.generators, scale)).transpose()?;
    let unit = unit_measure(prepared.generators.form, scale, target.as_ref());
    let bound = (radius_squared.numerator() * unit).div_floor(&radius_squared.denominator());
    let mut count = 0;
    let outcome =
        prepare(prepared, target.as_ref(), &bound, visit.is_none(), control).and_then(|nodes| {
            let aim = Aim::new(prepared, target.as_ref(), control)?;
            let ball = Ball {
                radius: aim.outer_radius(&bound),
                sure_radius: aim.inner_radius(&bound),
                aim,
                bound,
            };
            let (meter, nonzero_from) =
                (&Meter::running(control, "enumerating", nodes), target.is_none().then_some(0));
            let descent = Descent {
                frame: prepared.frame(),
                floor: 0,
                nonzero_from,
                effort: Effort::FULL,
                meter,
            };
            let signs = if target.is_none() { 2 } else { 1 };
            let Some(visit) = visit else {
                let mut counter = Counter { ball: &ball, count: 0 };
                let outcome = descent.run(&ball.aim.centre, &mut counter);
                count = counter.count * signs as u128;
                return outcome.map(drop);
            };
            let mut lister = Lister { ball: &ball, signs, visit, count: 0, is_broken: false };
            let outcome = descent.run(&ball.aim.centre, &mut lister);
            count = lister.count;
            if lister.is_broken { Ok(()) } else { outcome.map(drop) }
        });
    Ok(Tally {
        count: count.into(),
        radius_squared: radius_squared.clone(),
        unfinished: catch_stop(outcome)?.err(),
    })
}

/// Reduces the basis while that pays, and returns the nodes that the search will take.
fn prepare(
    prepared: &mut Prepared,
    target: Option<&Target>,
    bound: &Integer,
    counts_lines: bool,
    control: &Control,
) -> Result<f64> {
    prepared.make_ready(control)?;
    let mut before = f64::INFINITY;
    loop {
        let radius =
            Aim::new(prepared, target, control)?.outer_radius(bound).max(Integer::ONE).log2() / 2.0;
        let profile = &prepared.frame().profile;
        let profile = &profile
            [..profile.iter().rposition(|&level| level < radius).map_or(0, |last| last + 1)];
        let mut depths = Shape { profile, radius, is_symmetric: target.is_none() }.nodes_by_depth();
        let points = depths.pop().unwrap_or(0.0);
        let nodes = depths.iter().sum::<f64>() + if counts_lines { 1.0 } else { points + 1.0 };
        // No basis saves the nodes that are points.
        let is_costly = prepared.wants_stage(nodes) && nodes > 100.0 * points;
        if !(is_costly && nodes < LEAST_SAVING * before) {
            return Ok(nodes);
        }
        before = nodes;
        prepared.run_stage(nodes, control)?;
    }
}

struct Ball<'a> {
    aim: Aim<'a>,
    bound: Integer,
    radius: Integer,
    sure_radius: Integer,
}

#[derive(Clone)]
struct Counter<'a> {
    ball: &'a Ball<'a>,
    count: u128,
}

impl Collector for Counter<'_> {
    fn radius(&self) -> &Integer {
        &self.ball.radius
    }

    fn visit(&mut self, x: &[Integer]) -> Result<()> {
        self.count += u128::from(self.ball.aim.measure(x) <= self.ball.bound);
        Ok(())
    }

    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()> {
        let start = self.count;
        share_among_copies(self, count, task, |counter, copy| {
            counter.count += copy.count - start;
            Ok(())
        })
    }

    fn shrinks(&self) -> bool {
        false
    }

    fn tally(&mut self) -> Option<(&Integer, &mut u128)> {
        Some((&self.ball.sure_radius, &mut self.count))
    }
}

struct Lister<'a, 'v> {
    ball: &'a Ball<'a>,
    signs: usize,
    visit: Visit<'v>,
    count: u128,
    is_broken: bool,
}

impl Collector for Lister<'_, '_> {
    fn radius(&self) -> &Integer {
        &self.ball.radius
    }

    fn visit(&mut self, x: &[Integer]) -> Result<()> {
        let Ball { aim, bound, .. } = self.ball;
        if aim.measure(x) > *bound {
            return Ok(());
        }
        let vector = vector_of(aim.generators, &aim.coefficients(x));
        let opposite = (self.signs == 2).then(|| vector.iter().map(|entry| -entry).collect());
        for vector in std::iter::once(vector).chain(opposite) {
            self.count += 1;
            if (self.visit)(vector).is_break() {
                self.is_broken = true;
                return Err(Stop::Cancelled.into());
            }
        }
        Ok(())
    }

    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()> {
        // Other threads search, and hold back what they find; a task that finds much is done again
        // here, so that memory stays bounded.
        let held = reseau_kernels::map_if(true, 0..count, {
            let ball = self.ball;
            move |index| {
                let mut holder = Holder { ball, points: Vec::new() };
                task(&mut holder, index).ok().map(|()| holder.points)
            }
        });
        for (index, points) in held.into_iter().enumerate() {
            match points {
                Some(points) => points.iter().try_for_each(|x| self.visit(x))?,
                None => task(self, index)?,
            }
        }
        Ok(())
    }

    fn shrinks(&self) -> bool {
        false
    }
}

/// Keeps the few points of one task.
struct Holder<'a> {
    ball: &'a Ball<'a>,
    points: Vec<Vec<Integer>>,
}

impl Holder<'_> {
    const MOST_POINTS: usize = 64;
}

impl Collector for Holder<'_> {
    fn radius(&self) -> &Integer {
        &self.ball.radius
    }

    fn visit(&mut self, x: &[Integer]) -> Result<()> {
        self.points.push(x.to_vec());
        if self.points.len() > Self::MOST_POINTS { Err(Stop::Cancelled.into()) } else { Ok(()) }
    }

    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()> {
        (0..count).try_for_each(|index| task(self, index))
    }

    fn shrinks(&self) -> bool {
        false
    }
}

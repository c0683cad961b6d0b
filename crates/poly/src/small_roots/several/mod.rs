//! Several variables, or several equations. With several variables the method is heuristic: the
//! short polynomials that a lattice gives need not be algebraically independent.

mod multivariate;
mod recovery;
mod shifts;
mod system;

use std::collections::BTreeSet;

use reseau_lattice::reduce_roughly;
use reseau_rings::{ControlExt, Error, Integer, IntegerExt, LongResidues, Result, Stop};

pub use self::multivariate::Multivariate;
use self::shifts::{MOST_MONOMIALS, Shifts};
use self::system::System;
use super::{Interval, Options, small_roots};
use crate::Polynomials;

const MOST_VARIABLES: usize = 64;
const MOST_EQUATIONS: usize = 256;
const MOST_DEGREE: u64 = 1 << 16;
/// Lattices that should have worked and did not, before the roots are taken not to be isolated.
const MOST_TRIES: usize = 12;
/// Boxes with at most this many points are simply tried.
const FEW_POINTS: u64 = 1 << 14;

/// A solution that has been checked.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each variable.
    pub values: Vec<Integer>,
    /// The greatest common divisor of the modulus and the values of all the equations.
    pub divisor: Integer,
}

/// What [`small_solutions`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The solutions within the intervals, ascending.
    pub solutions: Vec<Solution>,
    /// Whether it is proven that there is no other. That needs one variable, or few points.
    pub is_complete: bool,
    /// The rank of the last lattice in several variables; 0 if there was none.
    pub rank: usize,
    /// Set if the work was stopped.
    pub unfinished: Option<Stop>,
}

/// Common roots of `equations` modulo `modulus`, or modulo one large divisor of it, with variable i
/// in `intervals[i]`.
///
/// Shift polynomials are chosen as by Jochemsz and May, and those that do not help are dropped. The
/// depth rises until the short polynomials leave only single points, which are found modulo a small
/// prime and lifted.
///
/// # Errors
/// - Those of [`small_roots`], and [`Error::Invalid`] for a variable without an interval.
/// - [`Error::OutOfReach`] if no lattice within the limit is expected to work, or none did.
/// - [`Error::Limit`] past 64 variables, 256 equations, degree 2^16, or 400 monomials.
pub fn small_solutions(
    equations: &[Multivariate],
    modulus: &Integer,
    intervals: &[Interval],
    options: &Options,
) -> Result<Solutions> {
    let least = options.divisor.least(modulus)?;
    let equations: Vec<_> = equations.iter().map(|f| f.modulo(modulus)).collect();
    validate(&equations, intervals)?;
    let check = |values: Vec<Integer>| {
        let is_inside = values.iter().zip(intervals).all(|(x, interval)| interval.contains(x));
        let divisor =
            equations.iter().fold(modulus.clone(), |gcd, f| gcd.gcd(&f.value(&values, modulus)));
        (is_inside && divisor >= least).then_some(Solution { values, divisor })
    };
    let mut result =
        Solutions { solutions: Vec::new(), is_complete: false, rank: 0, unfinished: None };
    let mut found = BTreeSet::new();
    let mut offer = |values| check(values).map(|solution| found.insert(solution)).is_some();
    let points = intervals
        .iter()
        .fold(Integer::ONE, |count, interval| count * (interval.width() + Integer::ONE));
    let outcome = if let [interval] = intervals {
        in_one_variable(&equations, modulus, interval, options, &mut offer).map(|()| true)
    } else if points <= FEW_POINTS.into() && options.depth.is_none() {
        try_all(intervals, &mut Vec::new(), options, &mut offer).map(|()| true)
    } else {
        by_lattices(&equations, (modulus, &least), intervals, options, &mut result.rank, &mut offer)
            .map(|()| false)
    };
    match outcome {
        Err(Error::Stopped(stop)) => result.unfinished = Some(stop),
        outcome => result.is_complete = outcome?,
    }
    Ok(Solutions { solutions: Vec::from_iter(found), ..result })
}

/// Takes a point, and tells whether it is a solution.
type Offer<'a> = &'a mut dyn FnMut(Vec<Integer>) -> bool;

fn validate(equations: &[Multivariate], intervals: &[Interval]) -> Result<()> {
    let variables = equations.iter().flat_map(Multivariate::terms).map(|term| term.1.len()).max();
    if equations.is_empty() || equations.iter().any(|f| f.terms().len() == 0) {
        return Err(Error::Invalid("an equation is missing, or is zero modulo N".into()));
    } else if variables > Some(intervals.len()) || intervals.is_empty() {
        return Err(Error::Invalid("each variable needs a bound".into()));
    } else if intervals.len() > MOST_VARIABLES
        || equations.len() > MOST_EQUATIONS
        || equations.iter().any(|f| f.degree() > MOST_DEGREE)
    {
        return Err(Error::Limit(format!(
            "the system is past the limit of {MOST_VARIABLES} variables, {MOST_EQUATIONS} equations or degree 2^16"
        )));
    }
    intervals.iter().try_for_each(Interval::validate)
}

/// Euclid's remainders vanish wherever both equations do, and a lower degree reaches farther.
fn in_one_variable(
    equations: &[Multivariate],
    modulus: &Integer,
    interval: &Interval,
    options: &Options,
    offer: Offer<'_>,
) -> Result<()> {
    let ring =
        Polynomials::new(LongResidues::new(modulus.clone())?).control(options.control.clone());
    let mut lowest = equations[0].dense();
    for mut other in equations[1..].iter().map(Multivariate::dense) {
        while other.len() > 1 {
            if other.len() < lowest.len() || lowest.len() == 1 {
                std::mem::swap(&mut lowest, &mut other);
            }
            match ring.rest(&other, &lowest) {
                Err(Error::NotInvertible { .. }) => break,
                rest => other = rest?,
            }
        }
    }
    let found = small_roots(&lowest, modulus, Some(interval), options)?;
    found.roots.into_iter().for_each(|root| _ = offer(vec![root.value]));
    found.unfinished.map_or(Ok(()), |stop| Err(stop.into()))
}

fn try_all(
    intervals: &[Interval],
    point: &mut Vec<Integer>,
    options: &Options,
    offer: Offer<'_>,
) -> Result<()> {
    let Some(Interval { low, high }) = intervals.get(point.len()) else {
        offer(point.clone());
        return Ok(options.control.check()?);
    };
    for x in std::iter::successors(Some(low.clone()), |x| Some(x + Integer::ONE))
        .take_while(|x| x <= high)
    {
        point.push(x);
        try_all(intervals, point, options, offer)?;
        point.pop();
    }
    Ok(())
}

fn by_lattices(
    equations: &[Multivariate],
    (modulus, least): (&Integer, &Integer),
    intervals: &[Interval],
    options: &Options,
    rank: &mut usize,
    offer: Offer<'_>,
) -> Result<()> {
    let control = &options.control;
    let (centres, radii): (Vec<_>, Vec<_>) = intervals.iter().map(centre_and_radius).unzip();
    let moved_terms = |(_, exponents): (_, &[u32])| {
        exponents
            .iter()
            .zip(&centres)
            .filter(|(_, centre)| !centre.is_zero())
            .fold(1.0, |count, (&e, _)| count * f64::from(e + 1))
    };
    if equations.iter().any(|f| {
        f.terms().len() > MOST_MONOMIALS
            || f.terms().map(moved_terms).any(|count| count > MOST_MONOMIALS as f64)
    }) {
        return Err(Error::Limit(format!(
            "an equation is past the limit of {MOST_MONOMIALS} monomials"
        )));
    }
    let equations: Vec<_> = equations.iter().map(|f| f.around(&centres, modulus)).collect();
    let systems = System::by_orders(&equations, modulus, least, &radii, control)?;
    let mut offer = |offsets: Vec<Integer>| {
        offer(offsets.iter().zip(&centres).map(|(x, centre)| x + centre).collect())
    };
    let mut tries = 0;
    for depth in options.depth.map_or(1..=usize::MAX, |depth| depth.max(1)..=depth.max(1)) {
        let choices = Shifts::choices(&systems, depth, control)?;
        if choices.is_empty() || tries >= MOST_TRIES {
            break;
        }
        for shifts in choices.iter().filter(|shifts| shifts.margin > 0.0 || options.depth.is_some())
        {
            control.report("reducing a lattice", None);
            (*rank, tries) = (shifts.rank(), tries + 1);
            let reduced = reduce_roughly(shifts.matrix(control)?, &control.silent())?;
            if recovery::recover(
                &shifts.short_polynomials(&reduced),
                modulus,
                &radii,
                control,
                &mut offer,
            )? {
                return Ok(());
            }
        }
    }
    if options.depth.is_some() && *rank > 0 {
        return Ok(());
    }
    Err(Error::OutOfReach(match *rank {
        0 => format!(
            "the bounds are out of reach: no lattice of rank up to {MOST_MONOMIALS} is expected to work"
        ),
        rank => format!(
            "lattices of rank up to {rank} did not pin the roots down; there may be none within the bounds, or whole families"
        ),
    }))
}

/// Moving the centre adds monomials, which costs more than the one bit that it can gain at most
/// from an interval that reaches to near zero.
fn centre_and_radius(interval: &Interval) -> (Integer, Integer) {
    let ((centre, radius), farthest) =
        (interval.centre_and_radius(), interval.low.abs().max(interval.high.abs()));
    let (centre, radius) = if farthest <= radius.times_power_of_two(2) {
        (Integer::ZERO, farthest)
    } else {
        (centre, radius)
    };
    (centre, radius.max(Integer::ONE))
}

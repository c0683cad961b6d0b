//! Carries out a plan, and checks what it finds.

use std::collections::BTreeSet;

use reseau_rings::{ControlExt, Error, Integer, IntegerExt, Integers, LongResidues, Result};

use super::congruence::Congruence;
use super::pieces::{self, Harvest};
use super::plan::{HOPELESS_SECONDS, Planner, Size};
use super::{Interval, Options, Plan, Root, SmallRoots, Strategy};
use crate::{Polynomial, Polynomials};

/// The most roots that are listed.
const MOST_ROOTS: usize = 1 << 20;
/// Values whose product is tested for a common divisor at once.
const BATCH: usize = 64;

/// All x in `interval` with f(x) = 0 modulo `modulus`, or modulo a large divisor of it.
///
/// That is feasible up to about |x| ≤ N^(β²/degree), for divisors of at least N^β. Without an
/// interval the solver takes the widest around zero that is cheap, or that [`Options::depth`] is
/// proven to reach. `f` need not be monic. A stop is not an error: see [`SmallRoots`].
///
/// # Cost
/// [`plan`](super::plan) estimates it. It grows as the fourth power of one over the share of the
/// bits by which the interval falls short of that limit, and then doubles with each bit.
///
/// # Errors
/// - [`Error::Invalid`] for a modulus under 2, a polynomial that is zero modulo it, an empty
///   interval, or an option out of range.
/// - [`Error::OutOfReach`], at once, if the work would take over a day.
/// - [`Error::Limit`] past 2^20 roots, a modulus of 2^20 bits, or a lattice of rank 400.
pub fn small_roots(
    f: &Polynomial<Integer>,
    modulus: &Integer,
    interval: Option<&Interval>,
    options: &Options,
) -> Result<SmallRoots> {
    let ring = Polynomials::new(Integers).control(options.control.clone());
    let asked = Congruence::new(f, modulus, options)?;
    let monic = asked.monic(&ring)?;
    let planner = Planner::new(&monic, options.depth)?;
    let (mut plan, mut candidates) = (planner.plan(interval, &ring)?, Vec::new());
    let mut outcome = follow(&planner, &monic, &plan, &ring, &mut candidates);
    if plan.strategy == Strategy::Factoring && matches!(outcome, Err(Error::Limit(_))) {
        // There are too many roots in all, but there may be few in the interval.
        plan = planner.without_factoring().plan(interval, &ring)?;
        outcome = follow(&planner, &monic, &plan, &ring, &mut candidates);
    }
    let unfinished = match outcome {
        Err(Error::Stopped(stop)) => Some(stop),
        outcome => outcome.map(|()| None)?,
    };
    let (mut roots, mut beyond) = (BTreeSet::new(), BTreeSet::new());
    let is_periodic =
        plan.strategy == Strategy::Factoring || plan.interval.width() >= monic.modulus;
    for candidate in candidates {
        let copies = if is_periodic {
            copies_within(&candidate, &monic.modulus, &plan.interval)?
        } else {
            vec![candidate]
        };
        for root in copies.into_iter().filter_map(|x| asked.check(x)) {
            let is_wanted = root.divisor >= asked.least && plan.interval.contains(&root.value);
            if is_wanted {
                roots.insert(root);
            } else if is_remarkable(&root, &asked) {
                beyond.insert(root);
            }
        }
        allow_roots(&roots.len().into())?;
    }
    Ok(SmallRoots {
        roots: Vec::from_iter(roots),
        beyond: Vec::from_iter(beyond),
        plan,
        unfinished,
    })
}

/// Whether a root that was not asked for is worth telling: it is one modulo N, or a divisor was
/// sought and it gives one of at least half the length.
fn is_remarkable(root: &Root, asked: &Congruence) -> bool {
    root.divisor >= asked.least || asked.least < asked.modulus && root.divisor.pow(2) >= asked.least
}

fn allow_roots(count: &Integer) -> Result<()> {
    if *count > MOST_ROOTS.into() {
        return Err(Error::Limit(
            "the roots within the bound are past the limit of 2^20; lower the bound".into(),
        ));
    }
    Ok(())
}

/// The numbers of `interval` that are `x` modulo `period`.
fn copies_within(x: &Integer, period: &Integer, interval: &Interval) -> Result<Vec<Integer>> {
    allow_roots(&interval.width().div_floor(period))?;
    let first = &interval.low + (x - &interval.low).modulo(period);
    Ok(std::iter::successors(Some(first), |x| Some(x + period))
        .take_while(|x| *x <= interval.high)
        .collect())
}

/// Adds numbers to `candidates`, among which every root of the interval is, modulo the modulus.
fn follow(
    planner: &Planner<'_>,
    monic: &Congruence,
    plan: &Plan,
    ring: &Polynomials<Integers>,
    candidates: &mut Vec<Integer>,
) -> Result<()> {
    if monic.least > monic.modulus {
        return Ok(());
    } else if plan.seconds > HOPELESS_SECONDS {
        return Err(planner.out_of_reach(plan));
    }
    ring.watcher().forecast("solving", None, plan.seconds);
    let Interval { low, high } = &plan.interval;
    let period = Interval::new(low.clone(), high.clone().min(low + &monic.modulus - Integer::ONE));
    match plan.strategy {
        Strategy::Evaluation => evaluate(monic, &period, ring, candidates),
        Strategy::Factoring => {
            candidates
                .extend(ring.over(LongResidues::new(monic.modulus.clone())?).roots(&monic.f)?);
            Ok(())
        }
        Strategy::Lattice { rank, multiplicity, pieces } => {
            let mut harvest = Harvest::default();
            let outcome = pieces::search(
                monic,
                &period,
                Size { multiplicity, rank },
                pieces,
                ring,
                &mut harvest,
            );
            candidates.append(&mut harvest.candidates);
            outcome?;
            // A piece that failed is done again in halves, by whatever is cheapest for them.
            let free = Planner::new(monic, None)?.without_factoring();
            for Interval { low, high } in harvest.unproven {
                let middle = (&low + &high).div_floor(&2.into());
                for half in
                    [Interval::new(low, middle.clone()), Interval::new(middle + Integer::ONE, high)]
                {
                    follow(&free, monic, &free.plan(Some(&half), ring)?, ring, candidates)?;
                }
            }
            Ok(())
        }
    }
}

fn evaluate(
    monic: &Congruence,
    interval: &Interval,
    ring: &Polynomials<Integers>,
    candidates: &mut Vec<Integer>,
) -> Result<()> {
    let Congruence { modulus, least, .. } = monic;
    if *least == Integer::ONE {
        allow_roots(&interval.width())?;
    }
    let mut numbers = std::iter::successors(Some(interval.low.clone()), |x| Some(x + Integer::ONE))
        .take_while(|x| *x <= interval.high)
        .peekable();
    while numbers.peek().is_some() {
        let batch =
            numbers.by_ref().take(BATCH).map(|x| ring.check().map(|()| (monic.value(&x), x)));
        let mut batch = batch.collect::<Result<Vec<_>>>()?;
        if least == modulus {
            batch.retain(|(value, _)| value.is_zero());
        } else {
            let product = batch
                .iter()
                .fold(Integer::ONE, |product, (value, _)| (product * value).modulo(modulus));
            let shared = product.gcd(modulus);
            batch.retain(|(value, _)| shared >= *least && value.gcd(&shared) >= *least);
        }
        candidates.extend(batch.into_iter().map(|(_, x)| x));
        allow_roots(&(candidates.len() / 2).into())?;
    }
    Ok(())
}

//! Extreme pruning: many cheap searches, each of a fresh basis and with a small chance of success.

use reseau_kernels::map_if;
use reseau_rings::{Random, Result};

use super::nearest::{Best, Question};
use super::prepared::FIRST_BUDGET;
use super::{Prepared, SearchOptions};
use crate::enumeration::{Effort, Meter, Metric, Report};

/// The first radius is one that holds this many points of a random lattice.
const EXPECTED_POINTS: f64 = 12.0;
/// Stages in a row that may make a success dearer, since bases vary by chance.
const MOST_SETBACKS: usize = 3;
/// The most trials that run side by side. Fewer do at first, since a wave is finished whole.
const WIDEST_WAVE: usize = 64;

/// A strength of reduction, its work, and the nodes that one success costs with it.
#[derive(Clone, Copy)]
struct Stage {
    block: usize,
    work: f64,
    report: Report,
    price: f64,
}

/// Improves `best` until it is within the goal, or is the best with the wanted probability.
/// Returns the probability.
pub(super) fn search(
    prepared: &mut Prepared,
    question: Question<'_>,
    best: &mut Best,
    options: &SearchOptions,
) -> Result<f64> {
    let (control, widening) =
        (&options.control, EXPECTED_POINTS.powf(1.0 / prepared.generators.count() as f64));
    let needed = -(-options.probability).ln_1p();
    let metric = if question.goal.is_some() { Metric::Ball } else { Metric::Sphere };
    let mut reach = question.goal.unwrap_or(widening);
    let effort = |work: f64, reach: f64, most_nodes: f64| Effort {
        affordable: FIRST_BUDGET.max(work),
        overhead: work,
        most_nodes,
        reach,
        metric,
    };

    // Stages go on while they make a success cheaper. The trials repeat those up to the best one.
    let (mut cheapest, mut setbacks) = (None::<Stage>, 0);
    let Stage { block, work, mut report, .. } = loop {
        let (work, price) = (prepared.total_work, cheapest.map_or(FIRST_BUDGET, |best| best.price));
        let meter = Meter::preparing(control, "trying pruned searches", price * needed);
        let (report, _) =
            question.attempt(prepared, best, effort(work, reach, work / 2.0), &meter)?;
        if best.is_enough || report.is_complete() {
            return Ok(if best.is_enough { 0.0 } else { 1.0 });
        }
        let price = (work + report.planned_nodes) / report.yield_per_try;
        let stage = Stage { price, block: prepared.block, work, report };
        let kept = cheapest.filter(|cheapest| cheapest.price < stage.price).unwrap_or(stage);
        (cheapest, setbacks) =
            (Some(kept), if kept.price < stage.price { setbacks + 1 } else { 0 });
        if prepared.has_reached_last_block() || setbacks == MOST_SETBACKS || kept.price < 3.0 * work
        {
            break kept;
        }
        prepared.run_stage(kept.price * needed, control)?;
    };
    (prepared.block, prepared.total_work) = (block, work);

    // `evidence` is −log of the chance that every trial missed a given vector.
    let (mut random, mut evidence, mut trials) = (Random::new(options.seed), 0.0, 0);
    while evidence < needed || report.fell_short {
        if evidence >= needed {
            (reach, evidence) = (reach * widening, 0.0);
        }
        let nodes_left =
            (needed - evidence) * (prepared.total_work + report.planned_nodes) / report.probability;
        if report.full_nodes < nodes_left {
            let meter = Meter::running(control, "enumerating", report.full_nodes);
            question.attempt(prepared, best, Effort::FULL, &meter)?;
            return Ok(if best.is_enough { 0.0 } else { 1.0 });
        }
        let seeds: Vec<_> = (0..(trials / 16 * 2).clamp(2, WIDEST_WAVE))
            .map(|i| (trials + i, random.word()))
            .collect();
        trials += seeds.len();
        let (basis, start, effort) =
            (&*prepared, &*best, effort(prepared.total_work, reach, f64::INFINITY));
        let wave = map_if(true, seeds, |(index, seed)| {
            let (mut best, meter) =
                (start.clone(), Meter::preparing(control, "trying pruned searches", nodes_left));
            let fresh = (index > 0).then(|| basis.fresh_basis(seed, &meter)).transpose();
            let outcome = fresh.and_then(|fresh| {
                question.attempt(fresh.as_ref().unwrap_or(basis), &mut best, effort, &meter)
            });
            (outcome, best)
        });
        let mut reports: Vec<Result<Report>> = Vec::new();
        for (outcome, found) in wave {
            best.is_enough |= found.is_enough;
            best.offer(found);
            reports.push(outcome.map(|(report, _)| report));
        }
        if best.is_enough {
            return Ok(if report.fell_short { 0.0 } else { -(-evidence).exp_m1() });
        }
        for outcome in reports {
            report = outcome?;
            if report.is_complete() {
                return Ok(1.0);
            }
            evidence -= (-report.probability).ln_1p();
        }
    }
    Ok(-(-evidence).exp_m1())
}

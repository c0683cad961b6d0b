//! Reduction of well conditioned rows: factor the exact basis in `f64`, sweep, apply the transform,
//! and repeat until a fresh factor shows nothing to do. Entries may be of any length.

use reseau_rings::{ControlExt, Stop};

use super::{Engine, HOPELESS, apply_moves, rising_order};
use crate::float::{FloatRows, Goal, Move, Triangle, rise};
use crate::generators::Generators;

/// Rounds in a row that may fail to lower the potential.
const PATIENCE: usize = 3;
/// The bits by which errors of size reduction fall short of their estimate. A miss is caught by
/// the certificate.
const PESSIMISM: f64 = 6.0;

pub(super) enum Direct {
    /// Every condition seems to hold.
    Reduced,
    /// Lovász's condition seems to hold, and size reduction needs about this precision.
    NeedsPrecision(i64),
    /// `f64` can do no more.
    Stalled,
}

impl Engine {
    /// `None`, with nothing changed, if the rows' condition is over `most_condition`.
    pub(super) fn direct(
        &self,
        generators: &mut Generators,
        most_condition: f64,
    ) -> Result<Option<Direct>, Stop> {
        let n = generators.count();
        if n == 0 || n > generators.matrix.column_count() {
            return Ok((n == 0).then_some(Direct::Reduced));
        }
        let Some(mut triangle) = self.best_start(generators, most_condition)? else {
            return Ok(None);
        };
        let (mut deep_due, mut tidy) = (self.aim.depth > 1, false);
        let (mut lowest, mut setbacks) = (f64::INFINITY, 0);
        loop {
            self.control.report("reducing", None);
            let (condition, potential) = (triangle.condition(), potential(&triangle));
            setbacks = if potential < lowest - 1e-3 { 0 } else { setbacks + 1 };
            lowest = lowest.min(potential);
            if setbacks > PATIENCE || condition > self.tuning.condition + HOPELESS {
                return Ok(Some(Direct::Stalled));
            }
            let mut goal = self.direct_goal(n, condition);
            if triangle.meets_lovasz(self.aim.enough_delta) {
                if std::mem::take(&mut deep_due) {
                    goal = Goal { depth: self.aim.depth, most_sweeps: 16 + n * n / 128, ..goal };
                    lowest = f64::INFINITY;
                } else if let Some(core) = triangle.size_reduction(
                    self.aim.enough_eta,
                    condition,
                    self.aim.accuracy - PESSIMISM,
                ) {
                    if !core.is_identity() {
                        apply_moves(
                            generators,
                            &[Move { core, levels: vec![0; n] }],
                            &self.control,
                        )?;
                    }
                    return Ok(Some(Direct::Reduced));
                } else if tidy || condition < 8.0 {
                    let rise = rise(triangle.exponents(), &triangle.profile());
                    return Ok(Some(Direct::NeedsPrecision(
                        self.refining_precision(condition, rise, n),
                    )));
                } else {
                    goal.most_sweeps = 0;
                }
            }
            apply_moves(generators, &triangle.reduce(&self.sweeper(), goal).1, &self.control)?;
            tidy = true;
            triangle =
                Triangle::new(FloatRows::from_integers(&generators.matrix, |_| 0), &self.control)?;
        }
    }

    /// The factor of the rows as they are, or sorted by norm where that leaves less to do.
    fn best_start(
        &self,
        generators: &mut Generators,
        most_condition: f64,
    ) -> Result<Option<Triangle>, Stop> {
        let rows = FloatRows::from_integers(&generators.matrix, |_| 0);
        let factor = |rows| {
            let triangle = Triangle::new(rows, &self.control)?;
            Ok::<_, Stop>((triangle.condition() <= most_condition).then_some(triangle))
        };
        let given = factor(rows.clone())?;
        if given.as_ref().is_some_and(|given| given.meets_lovasz(self.aim.enough_delta)) {
            return Ok(given);
        }
        let order = rising_order(&rows.log2_norms());
        if order.is_sorted() {
            return Ok(given);
        }
        let better = |sorted: &Triangle| {
            given.as_ref().is_none_or(|given| potential(sorted) < potential(given))
        };
        let sorted = factor(rows.select(&order))?.filter(better);
        if sorted.is_some() {
            generators.reorder(&order);
        }
        Ok(sorted.or(given))
    }

    fn direct_goal(&self, n: usize, condition: f64) -> Goal {
        // Errors pile up from sweep to sweep, so a triangle near the limit is refreshed often.
        let spare = self.tuning.condition - condition;
        let most_sweeps = if spare < 5.0 { 8 } else { 64 };
        // At a large rank, the profile of a weaker reduction would fall out of the range of f64.
        let delta = if n > self.tuning.window { self.aim.delta.max(0.99) } else { self.aim.delta };
        Goal { delta, depth: 1, drop: 0.0, most_sweeps }
    }
}

/// Log2 of the product of the volumes of the leading sublattices, less a constant of the lattice
/// that would drown it in rounding errors. Every swap lowers it.
fn potential(triangle: &Triangle) -> f64 {
    let profile = triangle.profile();
    let middle = (profile.len() as f64 - 1.0) / 2.0;
    profile.iter().enumerate().map(|(i, level)| (middle - i as f64) * (level - profile[0])).sum()
}

//! Recursion on precision, for rows B of any shape, rank and condition.
//!
//! Put a diagonal matrix W of the rows' norms beside them: [B | W] is as good as reduced. Then let W
//! fade, a stride of some 30 bits at a time. A reduced basis stays within reach of `f64` over one
//! stride, so each is a floating-point reduction; once W is negligible B is reduced, and relations
//! among its rows have become zero rows. W only steers, and is never held to more than 53 bits.
//!
//! Fading by t bits depends only on the leading t bits of B. So, as in a half-gcd or an order basis
//! (Novocin, Stehlé and Villard, 2011): do half on a truncation, multiply, do the other half, and
//! multiply the two transforms.

use reseau_linalg::Matrix;
use reseau_rings::{Control, ControlExt, Integer, Stop};

use super::scaled::Scaled;
use super::{Engine, HOPELESS, rising_order};
use crate::float::{Dense, FloatRows, Goal, Triangle};
use crate::generators::Generators;

/// Bits kept beyond those that a truncation needs in theory.
const GUARD_BITS: i64 = 4;
/// Rows whose norms are within this many bits are truncated alike, which keeps products simple.
const SAME_SIZE_BITS: i64 = 24;
/// A stride is retried shorter if the condition passes the limit by this much.
const OVERSHOOT: f64 = 3.0;
/// Strides in a row that may gain next to nothing.
const PATIENCE: usize = 12;
/// A fresh W puts the rows back within reach, which costs far less than going on in fixed point.
const MOST_STARTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    /// W is negligible, or the work was stopped.
    Final,
    /// Rounding errors, or the rank, have taken [B | W] out of the reach of `f64`.
    Derailed,
}

impl Engine {
    /// Makes the rows independent and well conditioned, unless their rank is too large for `f64`.
    pub(super) fn lift(&self, generators: &mut Generators) -> Result<(), Stop> {
        for _ in 0..MOST_STARTS {
            if self.lift_once(generators)? != End::Derailed
                || generators.count() > self.tuning.window
            {
                break;
            }
        }
        Ok(())
    }

    fn lift_once(&self, generators: &mut Generators) -> Result<End, Stop> {
        let rows = FloatRows::from_integers(&generators.matrix, |_| 0);
        let order = rising_order(&rows.log2_norms());
        generators.reorder(&order);
        let sizes = rows.select(&order).exponents;
        let mut lift = Lift {
            engine: self,
            lenient: self.lenient(),
            weights: FloatRows { rows: Dense::identity(order.len()), exponents: sizes.clone() },
            sizes,
            condition: (order.len() as f64).log2(),
            faded: 0,
            expected: generators.longest_entry().max(1),
            crawls: 0,
            end: None,
        };
        while lift.end.is_none() && generators.count() > 0 {
            let bits = (generators.longest_entry() / 4).max(self.tuning.stride_run);
            if let Some(transform) =
                lift.advance(&generators.matrix, &vec![0; generators.count()], bits)?
            {
                generators.apply(&transform.into_integers(), &lift.lenient)?;
            }
            let kept = generators.set_zeros_aside();
            lift.weights = lift.weights.select(&kept);
            lift.sizes = kept.iter().map(|&i| lift.sizes[i]).collect();
        }
        self.control.check().map(|()| lift.end.unwrap_or(End::Final))
    }
}

struct Lift<'a> {
    engine: &'a Engine,
    lenient: Control,
    /// W, after the transforms so far.
    weights: FloatRows,
    /// Log2 of the norms of the rows of [B | W].
    sizes: Vec<i64>,
    /// Of [B | W], as [`Triangle::condition`] has it.
    condition: f64,
    /// The bits by which W has faded, and a first guess at the total.
    faded: i64,
    expected: i64,
    crawls: usize,
    end: Option<End>,
}

impl Lift<'_> {
    /// Lets W fade by up to `bits`, and returns the transform if there is one. Row `i` of B is that
    /// of `matrix` times 2^`units[i]`.
    fn advance(
        &mut self,
        matrix: &Matrix<Integer>,
        units: &[i64],
        bits: i64,
    ) -> Result<Option<Scaled>, Stop> {
        let end = self.faded + bits;
        let mut rows = Scaled::truncated(matrix, |i| units[i], &self.units_for(bits));
        let mut total = None;
        loop {
            let left = end - self.faded;
            let step = if bits <= self.engine.tuning.stride_run {
                self.stride(&rows, left)?
            } else {
                self.advance(
                    &rows.core,
                    &rows.rows,
                    if left == bits { bits / 2 } else { left.min(bits * 3 / 4) },
                )?
            };
            let done = self.end.is_some() || end - self.faded < self.stride_bits().max(1);
            if let Some(step) = step {
                if !done {
                    rows = step.times(&rows, &self.lenient)?;
                }
                total = Some(step.after(total, &self.lenient)?);
            }
            if done {
                return Ok(total);
            }
        }
    }

    /// The units in which the rows are good for `bits` of fading.
    fn units_for(&self, bits: i64) -> Vec<i64> {
        let mut order: Vec<usize> = (0..self.sizes.len()).collect();
        order.sort_by_key(|&i| self.sizes[i]);
        let (mut units, mut level) = (vec![0; order.len()], i64::MIN / 2);
        for i in order {
            if self.sizes[i] > level + SAME_SIZE_BITS {
                level = self.sizes[i];
            }
            units[i] = level - bits - self.engine.tuning.condition as i64 - GUARD_BITS;
        }
        units
    }

    fn stride_bits(&self) -> i64 {
        ((self.engine.tuning.condition - self.condition) as i64).max(0)
    }

    /// One floating-point reduction, after W fades by at most `most_bits`.
    fn stride(&mut self, rows: &Scaled, most_bits: i64) -> Result<Option<Scaled>, Stop> {
        let Engine { control, tuning, .. } = self.engine;
        control.report(
            "reducing long entries",
            Some((self.faded as f64 / self.expected as f64).min(0.99)),
        );
        let rows = FloatRows::from_integers(&rows.core, |i| rows.rows[i]);
        let mut bits = self.stride_bits().min(most_bits);
        loop {
            let mut weights = self.weights.clone();
            weights.exponents.iter_mut().for_each(|exponent| *exponent -= bits);
            // A stop ends the recursion in good order, so that the transforms so far are kept.
            let Ok(triangle) = Triangle::new(rows.beside(&weights), control) else { break };
            let condition = triangle.condition();
            if bits > 0 && condition > tuning.condition + OVERSHOOT {
                bits = (bits - (condition - tuning.condition).min(64.0) as i64).max(0);
                continue;
            }
            let mut shares = weights.exponents.iter().zip(triangle.exponents());
            let negligible =
                shares.all(|(&weight, &size)| (size - weight) as f64 > condition + 2.0);
            if negligible {
                break;
            } else if self.crawls > PATIENCE || condition > tuning.condition + HOPELESS {
                self.end = Some(End::Derailed);
                break;
            }
            let goal = self.goal(&triangle);
            let (reduced, moves) = triangle.reduce(&self.engine.sweeper(), goal);
            let after = reduced.condition();
            // A reduction fails where its transform would outgrow f64; a shorter stride then works.
            let has_failed = moves.is_empty() || after > tuning.condition - OVERSHOOT;
            let was_undone = has_failed && after > self.condition + 4f64.max(bits as f64 / 2.0);
            if bits >= 2 && (was_undone || after > tuning.condition + OVERSHOOT) {
                bits /= 2;
                continue;
            }
            moves.iter().for_each(|step| step.apply_to(&mut weights));
            self.weights = weights.normalized();
            self.sizes = reduced.exponents().to_vec();
            self.condition = after.min(tuning.condition);
            self.faded += bits;
            self.crawls = if bits < 2 { self.crawls + 1 } else { 0 };
            return Scaled::from_moves(&moves, &self.lenient);
        }
        self.end.get_or_insert(End::Final);
        Ok(None)
    }

    /// A weak reduction is far cheaper than a strong one, but leaves less room for the next stride.
    fn goal(&self, triangle: &Triangle) -> Goal {
        let (n, tuning) = (self.sizes.len(), self.engine.tuning);
        // A reduced profile falls by 0.06 a row. Allow twice that while there is room.
        let drop = (0.14 * n as f64).min(8.0 + 0.05 * n as f64).min(tuning.condition / 2.0);
        // Sweeps choose their own δ up to this one; a lone leaf does not.
        let is_roomy_leaf = self.engine.sweeper().is_one_leaf(&triangle.profile())
            && self.condition < tuning.condition / 2.0;
        let delta = if is_roomy_leaf { 0.6 } else { 0.99 };
        Goal { delta, depth: 1, drop, most_sweeps: 256 }
    }
}

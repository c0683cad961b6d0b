//! The LLL engine. Floats steer and integers decide: each stage finds unimodular transforms from
//! approximate data, and only their exact products ever touch the basis.
//!
//! 1. `lift` makes long, dependent or badly conditioned vectors well conditioned.
//! 2. `direct` reduces well conditioned vectors in `f64`, refreshed from the exact basis.
//! 3. `refine` does in fixed point what `f64` could not.
//! 4. The certificate proves the result. What it does not pass goes to exact LLL, which always ends.

mod direct;
mod lift;
mod refine;
mod scaled;
#[cfg(test)]
mod tests;
mod triangular;

use std::time::Duration;

use reseau_kernels::in_pool_if;
use reseau_rings::{Control, ControlExt, Result, Stop};

use self::direct::Direct;
use self::scaled::Scaled;
use crate::bounds::Bounds;
use crate::float::{FloatRows, LEAF_RANK, Move, Sweeper, Triangle};
use crate::generators::{Form, Generators};
use crate::{certificate, exact};

/// The rank from which the engine forks often.
const POOL_RANK: usize = 32;
/// A triangle whose condition passes the tuned limit by this many bits is mostly noise.
const HOPELESS: f64 = 8.0;
/// After a stop, transforms that were found are still applied for this long.
pub(crate) const GRACE: Duration = Duration::from_millis(300);

/// Sets the zero vectors aside and makes the rest a basis that is proven to meet `bounds`.
/// After a stop, `generators` holds the best vectors so far.
pub(crate) fn reduce(
    generators: &mut Generators,
    bounds: &Bounds,
    deep: usize,
    control: &Control,
) -> Result<()> {
    let engine = Engine {
        aim: Aim::inside(bounds, deep),
        tuning: Tuning::MEASURED,
        control: control.clone(),
    };
    let large = generators.count() >= POOL_RANK;
    if !in_pool_if(large, || engine.reduce(generators, bounds))? {
        if generators.form == Form::Gram {
            // This refuses an indefinite form at once; exact LLL could work for hours before it met
            // a negative vector.
            certificate::log2_profile(generators, control)?;
        }
        exact::reduce(generators, bounds, control)?;
    }
    Ok(())
}

/// Makes the rows a well conditioned and nearly LLL-reduced basis. False if `f64` cannot.
pub(crate) fn precondition(generators: &mut Generators, control: &Control) -> Result<bool, Stop> {
    let aim = Aim::inside(&Bounds::usual(), 0);
    let engine = Engine { aim, tuning: Tuning::MEASURED, control: control.clone() };
    let outcome = in_pool_if(generators.count() >= POOL_RANK, || engine.shorten(generators))?;
    Ok(!matches!(outcome, Direct::Stalled))
}

/// The factor of the rows, if they are well enough conditioned for `f64` to steer by.
pub(crate) fn steering_triangle(
    generators: &Generators,
    control: &Control,
) -> Result<Option<Triangle>, Stop> {
    let triangle = Triangle::new(FloatRows::from_integers(&generators.matrix, |_| 0), control)?;
    Ok((triangle.condition() <= Tuning::MEASURED.condition + HOPELESS / 2.0).then_some(triangle))
}

/// Applies the moves, also for a moment after a stop, since they are work already done.
pub(crate) fn apply_moves(
    generators: &mut Generators,
    moves: &[Move],
    control: &Control,
) -> Result<(), Stop> {
    let lenient = control.with_grace(GRACE);
    if let Some(transform) = Scaled::from_moves(moves, &lenient)? {
        generators.apply(&transform.into_integers(), &lenient)?;
    }
    control.check()
}

/// The thresholds. Tests lower them, so that small inputs take the paths of large ones.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// The largest rank that is reduced without sweeps.
    leaf_rank: usize,
    /// The bits of `f64` that a triangle's condition may use up.
    condition: f64,
    /// Up to this many bits are lifted stride by stride, without halving.
    stride_run: i64,
    /// The least number of surplus rows that are taken in at a time.
    batch: usize,
    /// The largest window of `refine`; `lift` must still have room for strides at this rank.
    window: usize,
    /// Whether to leave the finish to exact LLL where that is cheaper.
    exact_shortcut: bool,
}

impl Tuning {
    const MEASURED: Self = Self {
        leaf_rank: LEAF_RANK,
        condition: 43.0,
        stride_run: 128,
        batch: 24,
        window: 288,
        exact_shortcut: true,
    };
}

/// Bounds a little inside the true ones, so that rounding errors do not undo the work.
#[derive(Clone, Copy, Debug)]
struct Aim {
    /// What the sweeps reach for.
    delta: f64,
    /// What passes for reduced.
    enough_delta: f64,
    enough_eta: f64,
    /// The bits of μ that must be right.
    accuracy: f64,
    depth: usize,
}

impl Aim {
    fn inside(bounds: &Bounds, depth: usize) -> Self {
        const LEAST_MARGIN: f64 = 1.0 / (1 << 24) as f64;
        let (delta, eta) = bounds.approximately();
        let margin = ((1.0 - delta) / 16.0).clamp(LEAST_MARGIN, 1e-3);
        let enough_delta = (delta + margin).min(1.0 - 2.0 * LEAST_MARGIN);
        Self {
            // A weaker δ would save few swaps, and cost precision.
            delta: (enough_delta + margin).max(0.75),
            enough_delta,
            enough_eta: (eta + 0.5) / 2.0,
            accuracy: -margin.min((eta - 0.5) / 2.0).max(LEAST_MARGIN).log2(),
            depth,
        }
    }

    /// The aim for a part of the basis, which must not pass what the whole would not.
    fn for_windows(self) -> Self {
        Self {
            enough_delta: (self.enough_delta + self.delta.min(self.enough_delta + 1e-3)) / 2.0,
            ..self
        }
    }
}

struct Engine {
    aim: Aim,
    tuning: Tuning,
    control: Control,
}

impl Engine {
    /// Whether the result is proven to be reduced.
    fn reduce(&self, generators: &mut Generators, bounds: &Bounds) -> Result<bool> {
        generators.set_zeros_aside();
        let is_reduced = |generators: &Generators| {
            certificate::first_violation(generators, bounds, &self.control)
                .map(|found| found.is_none())
        };
        let mut precision = 0;
        if generators.form == Form::Rows {
            if !self.take_in_surplus(generators)? {
                return Ok(false);
            }
            match self.shorten(generators)? {
                Direct::Reduced => {
                    if is_reduced(generators)? {
                        return Ok(true);
                    }
                }
                Direct::NeedsPrecision(bits) if self.prefers_exact(generators, bits) => {
                    return Ok(false);
                }
                Direct::NeedsPrecision(bits) => precision = bits,
                Direct::Stalled => {}
            }
        }
        for _ in 0..2 {
            let Some(used) = self.refine(generators, precision)? else { break };
            if is_reduced(generators)? {
                return Ok(true);
            }
            precision = 2 * used;
        }
        Ok(false)
    }

    /// Reduces rows as far as `f64` can.
    fn shorten(&self, generators: &mut Generators) -> Result<Direct, Stop> {
        if let Some(outcome) = self.direct(generators, self.tuning.condition)? {
            return Ok(outcome);
        }
        triangular::size_reduce_if_it_pays(generators, &self.control)?;
        self.lift(generators)?;
        Ok(self.direct(generators, self.tuning.condition + HOPELESS)?.unwrap_or(Direct::Stalled))
    }

    /// Where there are far more rows than columns, takes them in a few at a time, so that the cost
    /// is linear in their number. False if that fails.
    fn take_in_surplus(&self, generators: &mut Generators) -> Result<bool, Stop> {
        let (total, columns) = (generators.count(), generators.matrix.column_count());
        let size = columns + (columns / 2).max(self.tuning.batch);
        while generators.count() > size {
            self.control
                .report("taking in rows", Some(1.0 - generators.count() as f64 / total as f64));
            let mut batch = generators.split_off(generators.count() - size);
            let quiet = Self { control: self.control.silent(), ..*self };
            let outcome = quiet.lift(&mut batch).and_then(|()| {
                if batch.count() > columns { quiet.refine(&mut batch, 0).map(drop) } else { Ok(()) }
            });
            let shrank = batch.count() < size;
            generators.append(batch);
            outcome?;
            if !shrank {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn sweeper(&self) -> Sweeper<'_> {
        Sweeper { leaf_rank: self.tuning.leaf_rank, control: &self.control }
    }

    /// The control for products that save work already done.
    fn lenient(&self) -> Control {
        self.control.with_grace(GRACE)
    }
}

/// The places of these numbers from the least to the greatest, ties in their given order.
fn rising_order(sizes: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by(|&i, &j| sizes[i].total_cmp(&sizes[j]));
    order
}

//! Block reduction (BKZ 2.0; Chen and Nguyen, 2011) with a rising block size.
//!
//! Each tour is steered by a fresh `f64` factor of the exact basis, and its transform is applied
//! exactly, as in the LLL engine.

mod tour;
mod windows;

use reseau_kernels::in_pool_if;
use reseau_rings::{ControlExt, Result};

use crate::bounds::Bounds;
use crate::engine;
use crate::enumeration::{Frame, Meter};
use crate::float::windows as cut_into_windows;
use crate::generators::{Form, Generators};
use crate::profile::measures;
use tour::Tour;

/// The largest block size. Blocks of even half this size take days on a random lattice.
pub(crate) const MOST_BLOCK: usize = 150;
/// Block sizes start here, and rise by this step.
const FIRST_BLOCK: usize = 12;
const BLOCK_STEP: usize = 4;
/// On the way up, a block size is left once a tour flattens the slope by less than this share.
const LEAST_RISING_GAIN: f64 = 0.004;
/// Tours with small blocks cost so little that a few idle ones are borne.
const CHEAP_BLOCK: usize = 24;
const CHEAP_PATIENCE: usize = 3;
/// Auto-abort ends the work after this many tours in a row that gain less than this share.
const PATIENCE: usize = 5;
const LEAST_GAIN: f64 = 0.0005;
/// The rank of the projections that a basis too steep for `f64` is reduced through.
const PROJECTION_RANK: usize = 256;
/// The rank from which the work forks often.
const POOL_RANK: usize = 40;

/// What a block reduction is to do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The block size that the basis has already been reduced with; 0 for none.
    pub reached: usize,
    pub block: usize,
    /// The most tours with the last block size.
    pub tours: usize,
    pub auto_abort: bool,
    /// A slope that is good enough.
    pub slope: f64,
    /// A vector is inserted if its squared norm is under this share of the one in its place.
    pub delta: f64,
}

impl Plan {
    pub const fn new(reached: usize, block: usize, tours: usize) -> Self {
        Self { reached, block, tours, auto_abort: true, slope: f64::INFINITY, delta: 0.99 }
    }
}

/// Improves an LLL-reduced basis, and leaves it proven to meet `bounds`.
pub(crate) fn reduce(
    generators: &mut Generators,
    plan: Plan,
    bounds: &Bounds,
    meter: &Meter,
) -> Result<()> {
    let outcome =
        in_pool_if(generators.count() >= POOL_RANK, || strengthen(generators, plan, bounds, meter));
    let control = meter.control.silent().with_grace(engine::GRACE);
    engine::reduce(generators, bounds, 0, if outcome.is_ok() { &meter.control } else { &control })
        .and(outcome)
}

fn strengthen(
    generators: &mut Generators,
    plan: Plan,
    bounds: &Bounds,
    meter: &Meter,
) -> Result<()> {
    let (n, control) = (generators.count(), &meter.control);
    if n <= 2 || generators.form == Form::Rows && run_tours(generators, plan, meter)? {
        return Ok(());
    }
    let mut patience = Patience::new(LEAST_GAIN);
    for round in 0..plan.tours.saturating_mul(2) {
        engine::reduce(generators, bounds, 0, &control.silent())?;
        let frame = Frame::new(generators, 0, control)?;
        let slope = measures(&frame.profile).0;
        if slope >= plan.slope || patience.idle_tours(slope) >= 2 {
            break;
        }
        let size = n.div_ceil(n.div_ceil(PROJECTION_RANK));
        let plan = if size == n { plan } else { Plan { slope: f64::INFINITY, ..plan } };
        for window in cut_into_windows(n, size, round % 2 == 1) {
            frame.change_projection(generators, window, control, |part| {
                run_tours(part, plan, meter).map(drop)
            })?;
        }
        if size == n {
            break;
        }
    }
    Ok(())
}

/// Follows the plan on rows. False if they are too badly conditioned for that.
fn run_tours(generators: &mut Generators, plan: Plan, meter: &Meter) -> Result<bool> {
    let (n, control) = (generators.count(), &meter.control);
    let last = plan.block.min(n).min(MOST_BLOCK);
    let mut block = (plan.reached + BLOCK_STEP).max(FIRST_BLOCK).min(last);
    let (mut patience, mut tours) = (Patience::new(LEAST_RISING_GAIN), 0);
    loop {
        let mut triangle = engine::steering_triangle(generators, control)?;
        if triangle.is_none() {
            engine::precondition(generators, &control.silent())?;
            triangle = engine::steering_triangle(generators, control)?;
        }
        let Some(triangle) = triangle else { return Ok(false) };
        let slope = measures(&triangle.profile()).0;
        if block < last
            && patience.idle_tours(slope) > if block <= CHEAP_BLOCK { CHEAP_PATIENCE } else { 0 }
        {
            block = last.min(block + BLOCK_STEP);
            patience.idle = 0;
        }
        if block == last {
            patience.least_gain = LEAST_GAIN;
            let is_idle = patience.idle_tours(slope) >= PATIENCE + usize::from(tours < PATIENCE);
            if tours == plan.tours || plan.auto_abort && is_idle {
                return Ok(true);
            }
            tours += 1;
        }
        if slope >= plan.slope {
            return Ok(true);
        }
        meter.report("reducing blocks", block as f64 / last as f64);
        let tour = Tour::new(block, plan.delta, meter);
        let (_, moves) =
            triangle.change_blocks(|tracked, blocks| windows::tour_blocks(&tour, tracked, &blocks));
        engine::apply_moves(generators, &moves, control)?;
        meter.charge((n * n * (n + 60) / 8) as u64)?;
        if block == last && !tour.has_inserted() {
            return Ok(true);
        }
    }
}

/// Counts the tours since the slope last gained enough.
struct Patience {
    least_gain: f64,
    best: f64,
    idle: usize,
}

impl Patience {
    /// Gains are measured against this slope, that of LLL, since gaps in a profile distort its own.
    const USUAL_SLOPE: f64 = 0.06;

    fn new(least_gain: f64) -> Self {
        Self { least_gain, best: f64::NEG_INFINITY, idle: 0 }
    }

    fn idle_tours(&mut self, slope: f64) -> usize {
        self.idle += 1;
        if slope > self.best + self.least_gain * Self::USUAL_SLOPE {
            (self.best, self.idle) = (slope, 0);
        }
        self.idle
    }
}

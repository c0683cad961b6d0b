//! Reduction steered in fixed point, with recursion on the rank.
//!
//! Each round factors the Gram matrix, size-reduces, and hands windows of the factor back to the
//! engine as lattices of their own. Usually `f64` has left nothing to swap, and one round of size
//! reduction is all. Gram input comes here first, and its whole factor is the window.

use std::ops::Range;

use reseau_kernels::map_if;
use reseau_linalg::{Matrix, MatrixExt, product};
use reseau_rings::{ControlExt, Integer, IntegerExt, Stop};

use super::{Direct, Engine, Tuning};
use crate::fixed::{Factor, ScaledGram, exact_is_cheaper, reduce_against};
use crate::float::{rise, windows};
use crate::generators::{Form, Generators};

/// The bits of each rank by which size reduction makes the condition worse, measured.
const GROWTH_PER_RANK: f64 = 0.06;
/// Bits over those needed, so that the next round's need is likely to be met.
const SPARE_PRECISION: i64 = 32;
/// Windows of this rank go to several threads.
const PARALLEL_RANK: usize = 16;

impl Engine {
    /// The precision at which vectors with this `condition` and [`rise`] can be size-reduced.
    pub(super) fn refining_precision(&self, condition: f64, rise: f64, count: usize) -> i64 {
        (2.0 * condition + rise + GROWTH_PER_RANK * count as f64 + self.aim.accuracy) as i64 + 12
    }

    /// Makes every condition seem to hold, from `precision` up, and returns the last precision.
    /// `None` if the rest is better left to exact LLL.
    pub(super) fn refine(
        &self,
        generators: &mut Generators,
        precision: i64,
    ) -> Result<Option<i64>, Stop> {
        let longest = generators.longest_entry();
        let count = generators.count();
        let mut precision = if precision > 0 { precision } else { 128 };
        // Dependent vectors ask for ever more. Past this, each round still gains as much again.
        let ceiling = precision.max(6 * longest + 2 * count as i64 + 256);
        let (mut deep_due, mut idle) = (self.aim.depth > 1 && generators.form == Form::Gram, 0);
        for round in 0..200 + 4 * count {
            self.control.report("reducing at high precision", None);
            generators.set_zeros_aside();
            let gram = ScaledGram::new(generators, precision, &self.control)?;
            let Some(factor) = Factor::new(&gram, &self.control)? else { break };
            drop(gram);
            let (n, needed) = (generators.count(), self.precision_needed(&factor));
            let swaps_due = std::mem::take(&mut deep_due) || !self.meets_lovasz(&factor);
            if !swaps_due && needed <= precision && self.prefers_exact(generators, precision) {
                break;
            }
            let l = factor.unscaled();
            drop(factor);
            let mut reduced = l.clone();
            let mut step = reduce_against(&mut reduced, &l, false, &self.control)?;
            drop(l);
            step.entries_mut()
                .iter_mut()
                .for_each(|multiple| *multiple = -std::mem::take(multiple));
            (0..n).for_each(|i| step[(i, i)] = Integer::ONE);
            if swaps_due {
                self.reduce_windows(&reduced, &self.windows_for(generators, round), &mut step)?;
            }
            drop(reduced);
            let unchanged = step == Matrix::identity(n);
            if !unchanged {
                generators.apply(&step, &self.lenient())?;
            }
            if !swaps_due && needed <= precision {
                return Ok(Some(precision));
            }
            let before = precision;
            precision = if needed > precision {
                needed.max(precision * 3 / 2).min(ceiling.max(needed.min(4 * ceiling)))
            } else {
                precision.min(needed + SPARE_PRECISION)
            };
            idle = if unchanged && precision == before { idle + 1 } else { 0 };
            if idle > 2 {
                break;
            }
        }
        Ok(None)
    }

    /// Whether a basis that needs only size reduction at `precision` is better left to exact LLL.
    pub(super) fn prefers_exact(&self, generators: &Generators, precision: i64) -> bool {
        self.tuning.exact_shortcut && exact_is_cheaper(generators, precision)
    }

    fn precision_needed(&self, factor: &Factor) -> i64 {
        let profile = factor.profile();
        let depth = profile
            .iter()
            .zip(&factor.exponents)
            .map(|(level, &e)| e as f64 - level)
            .fold(0.0, f64::max);
        self.refining_precision(depth, rise(&factor.exponents, &profile), profile.len())
    }

    fn meets_lovasz(&self, factor: &Factor) -> bool {
        let Factor { l, exponents, .. } = factor;
        (1..exponents.len()).all(|k| {
            let (pivot, gap) = (&l[(k - 1, k - 1)], exponents[k] - exponents[k - 1]);
            let mut along = l[(k, k - 1)].times_power_of_two(gap);
            along.sub_product(&along.div_nearest(pivot), pivot);
            let scale = -(pivot.bits() as i64);
            let norm = along.to_scaled_f64(scale).hypot(l[(k, k)].to_scaled_f64(scale + gap));
            (norm / pivot.to_scaled_f64(scale)).powi(2) >= self.aim.enough_delta
        })
    }

    fn windows_for(&self, generators: &Generators, round: usize) -> Vec<Range<usize>> {
        let n = generators.count();
        match generators.form {
            Form::Gram => windows(n, n, false),
            Form::Rows if n <= 2 => Vec::new(),
            Form::Rows => {
                windows(n, n.div_ceil(n.div_ceil(self.tuning.window).max(2)), round % 2 == 1)
            }
        }
    }

    /// Reduces windows of the factor `l`, and follows `step` by their transforms.
    fn reduce_windows(
        &self,
        l: &Matrix<Integer>,
        windows: &[Range<usize>],
        step: &mut Matrix<Integer>,
    ) -> Result<(), Stop> {
        let tuning = Tuning { exact_shortcut: false, ..self.tuning };
        let inner = Self { control: self.control.silent(), aim: self.aim.for_windows(), tuning };
        let parallel = windows.len() > 1 && l.row_count() >= PARALLEL_RANK;
        let transforms = map_if(parallel, windows, |window| {
            let block = l.block(window.clone(), window.clone());
            let shortest =
                (0..window.len()).map(|i| block[(i, i)].bits()).min().unwrap_or(0) as f64;
            let spare =
                shortest - self.aim.accuracy - 24.0 - 3.0 * GROWTH_PER_RANK * window.len() as f64;
            let block = block.map(|entry| entry.times_power_of_two(-(spare.max(0.0) as i64)));
            let mut lattice = Generators::new(Form::Rows, block, true);
            if matches!(inner.shorten(&mut lattice)?, Direct::Stalled) {
                inner.refine(&mut lattice, 0)?;
            }
            let transform = lattice.into_parts().1.expect("the transform was asked for");
            product(&transform, &step.block(window.clone(), 0..step.column_count()), &self.control)
        });
        for (window, rows) in windows.iter().zip(transforms) {
            let width = step.column_count();
            step.entries_mut()[window.start * width..window.end * width]
                .swap_with_slice(rows?.entries_mut());
        }
        Ok(())
    }
}

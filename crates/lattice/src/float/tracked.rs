//! A triangle under reduction, with its exact transform and an account of its rounding errors.
//!
//! Updating the triangle in place is cheap, but a step whose transform has entries of t bits
//! multiplies the errors by about 4^t. Most steps are gentle. After a violent one the triangle is
//! computed afresh from the one that it started as.

use std::ops::Range;

use reseau_kernels::{View, ViewMut, map_if};

use super::cancellation::{accurate_product, exact_product};
use super::dense::{matrix_peak, multiply_on_left, multiply_on_right};
use super::householder::triangularize;
use super::{Dense, seysen};

/// The rank from which windows go to several threads.
const PARALLEL_RANK: usize = 48;
/// The distortion past which the triangle is computed afresh.
const STALE: f64 = 0.1;
/// The distortion past which the Seysen reduction that met it is done again.
const MISLEADING: f64 = 1e3;

pub(crate) struct Tracked<'a> {
    origin: View<'a>,
    l: Dense,
    /// What leads from `origin` to the last Seysen-reduced triangle; `None` for the identity.
    transform: Option<Dense>,
    /// The windows reduced since then. Only their blocks of the diagonal have been transformed.
    pending: Vec<(Range<usize>, Dense)>,
    /// The rough condition before them.
    condition: f64,
    /// An estimate of the relative error in the length of any lattice vector.
    distortion: f64,
}

impl<'a> Tracked<'a> {
    pub fn new(origin: View<'a>) -> Self {
        let (l, condition) = (Dense::copy_of(origin), rough_condition(origin));
        Self { origin, l, transform: None, pending: Vec::new(), condition, distortion: 0.0 }
    }

    pub fn triangle(&self) -> View<'_> {
        self.l.view()
    }

    /// The triangle and the transform.
    pub fn finish(mut self) -> (Dense, Dense) {
        for (window, step) in &self.pending {
            multiply_on_left(step.view(), self.l.view_mut().block(window.clone(), 0..window.start));
        }
        if !self.pending.is_empty() {
            let (step, _) = self.take_pending();
            self.absorb(step);
        }
        let transform = self.transform.unwrap_or_else(|| Dense::identity(self.l.rows()));
        (self.l, transform)
    }

    pub fn profile(&self) -> Vec<f64> {
        (0..self.l.rows()).map(|i| self.l[(i, i)].log2()).collect()
    }

    /// Transforms disjoint windows, in rising order, by what `reduce` finds for their blocks of the
    /// diagonal, and tells whether it found anything. If so, `tidy` or `finish` must come next.
    pub fn reduce_windows(
        &mut self,
        windows: &[Range<usize>],
        reduce: impl Fn(View<'_>) -> Option<Dense> + Sync,
    ) -> bool {
        let n = self.l.rows();
        let parallel = n >= PARALLEL_RANK && windows.len() > 1;
        let done = map_if(
            parallel,
            row_bands(self.l.view_mut(), windows).into_iter().zip(windows),
            |(rows, window)| {
                let step = reduce(rows.view().block(0..window.len(), window.clone()))?;
                let rotation = transform_window(rows, window.clone(), &step);
                Some(((window.clone(), step), rotation))
            },
        );
        let rotations: Vec<Dense>;
        (self.pending, rotations) = done.into_iter().flatten().unzip();
        let Some(first) = self.pending.first().map(|(window, _)| window.end) else { return false };
        // Rows further down have more windows to their left.
        let middle = first + (n - first) * 2 / 3;
        let bands = [first..middle, middle..n];
        map_if(
            n >= 2 * PARALLEL_RANK,
            row_bands(self.l.view_mut(), &bands).into_iter().zip(&bands),
            |(mut rows, band)| {
                for ((window, _), rotation) in self.pending.iter().zip(&rotations) {
                    if window.end < band.end {
                        let below = window.end.saturating_sub(band.start)..band.len();
                        multiply_on_right(rows.block(below, window.clone()), rotation.view());
                    }
                }
            },
        );
        true
    }

    /// Seysen-reduces the triangle. False if the transform would grow too large; the steps since
    /// the last call are then undone.
    pub fn tidy(&mut self) -> bool {
        for _ in 0..3 {
            let (mut step, done) = self.take_pending();
            let multiple = seysen::reduce(&mut self.l, &mut step, &done);
            self.distortion += f64::EPSILON * self.condition * matrix_peak(step.view()) * multiple;
            if !self.absorb(step) {
                return false;
            }
            let was_right = self.distortion < MISLEADING || multiple < 8.0;
            if self.distortion > STALE {
                self.refresh();
            }
            self.condition = rough_condition(self.l.view());
            if was_right {
                break;
            }
        }
        true
    }

    /// The transform of the pending windows, and their places.
    fn take_pending(&mut self) -> (Dense, Vec<Range<usize>>) {
        let mut step = Dense::identity(self.l.rows());
        for (window, block) in &self.pending {
            step.view_mut().block(window.clone(), window.clone()).copy_from(block.view());
        }
        (step, self.pending.drain(..).map(|(window, _)| window).collect())
    }

    /// Adds `step` to the transform, or else undoes it.
    fn absorb(&mut self, step: Dense) -> bool {
        let total = match &self.transform {
            Some(transform) => exact_product(step.view(), transform.view()),
            None => Some(step),
        };
        let Some(total) = total else {
            self.refresh();
            return false;
        };
        self.transform = Some(total);
        true
    }

    fn refresh(&mut self) {
        self.l = match &self.transform {
            Some(transform) => accurate_product(transform.view(), self.origin),
            None => Dense::copy_of(self.origin),
        };
        triangularize(self.l.view_mut(), self.origin.rows());
        self.distortion = 0.0;
    }
}

/// The largest entry over the least of the diagonal.
fn rough_condition(l: View<'_>) -> f64 {
    matrix_peak(l) / (0..l.rows()).map(|i| l.row(i)[i]).fold(f64::INFINITY, f64::min)
}

/// Applies `step` to a window's block of the diagonal and makes it triangular again. Returns
/// the rotation that the rows below still need.
fn transform_window(mut rows: ViewMut<'_>, window: Range<usize>, step: &Dense) -> Dense {
    let size = window.len();
    let block = accurate_product(step.view(), rows.view().block(0..size, window.clone()));
    // An identity below the block collects the rotation, if any row needs it.
    let collected = if window.end < rows.view().columns() { size } else { 0 };
    let mut stacked = Dense::zeros(size + collected, size);
    stacked.view_mut().block(0..size, 0..size).copy_from(block.view());
    (0..collected).for_each(|i| stacked[(size + i, i)] = 1.0);
    triangularize(stacked.view_mut(), size);
    rows.block(0..size, window).copy_from(stacked.block(0..size, 0..size));
    Dense::copy_of(stacked.block(size..size + collected, 0..size))
}

fn row_bands<'a>(mut rest: ViewMut<'a>, bands: &[Range<usize>]) -> Vec<ViewMut<'a>> {
    let (mut done, mut views) = (0, Vec::new());
    for band in bands {
        let (view, below) = rest.split(band.start - done).1.split(band.len());
        views.push(view);
        (rest, done) = (below, band.end);
    }
    views
}

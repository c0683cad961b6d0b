//! Some levels of a frame as a tree in floating point, and what rounding can do to its distances.
//!
//! With X(j) a bound on the coefficients, the centre at level i sums terms of at most X(j)·|μ(j, i)|.
//! Its error δ(i) is at most the unit roundoff times the sum of all the partial sums, plus a few
//! times the whole for the rounding of the terms. So a computed distance is within
//! (Σ δ(i)²·|b\*(i)|²)^(1/2) of the true one, apart from a relative error in its own sum. The tree
//! is walked with a radius that is wider by both.

use std::ops::Range;

use reseau_kernels::tree::Tree;
use reseau_rings::{Integer, IntegerExt};

use super::Frame;

/// The most levels of a segment; the batches of a walk grow with their square.
pub(super) const MOST_LEVELS: usize = 256;
/// Rounding errors are mostly this many times smaller than their bound.
const PESSIMISM: f64 = 32.0;

pub(super) struct Segment {
    pub levels: Range<usize>,
    pub tree: Tree,
    /// The tree's lengths are those of the frame times 2^-`scale`; its least norm is about 1.
    scale: i64,
    /// The error of a distance, in `f64` and in `f32`.
    drift: [f64; 2],
}

impl Segment {
    /// `radius` is log2 of the largest radius that the tree will be walked with. Its centres, which
    /// the caller sets, must be within about 1/2.
    pub fn new(frame: &Frame, levels: Range<usize>, radius: f64) -> Self {
        let (n, first, scale) = (levels.len(), levels.start, frame.lowest(levels.clone()) as i64);
        let norms = levels.clone().map(|i| frame.l[(i, i)].to_scaled_f64(-scale).powi(2)).collect();
        let mu = levels.clone().flat_map(|j| &frame.mu.row(j)[first..][..n]).copied().collect();
        let tree =
            Tree { mu, norms, centres: vec![0.0; n], shares: vec![1.0; n], ..Tree::default() };
        let drift = drift(&tree, (radius - scale as f64).exp2());
        Self { levels, tree, scale, drift }
    }

    /// The absolute and the relative error of a distance.
    fn errors(&self) -> (f64, f64) {
        let unit = if self.tree.is_single { f32::EPSILON.into() } else { f64::EPSILON } / 2.0;
        (self.drift[usize::from(self.tree.is_single)], (self.levels.len() + 24) as f64 * unit)
    }

    /// Whether the errors are too small to let in many needless points. Where the upper
    /// levels may take nearly all the radius, `is_tight` asks for more: what the errors add to the
    /// rest must be small for the lowest levels.
    pub fn is_sharp(&self, radius: f64, is_tight: bool) -> bool {
        let ((absolute, relative), radius) = (self.errors(), (radius - self.scale as f64).exp2());
        let error = absolute + relative * radius;
        error < 1.0 / 64.0 && (!is_tight || error * radius < 1.0 / 16.0)
    }

    /// Changes to `f32`, which is three times as fast, if its errors at most double the tree.
    pub fn narrow_if_it_pays(&mut self, radius: f64) {
        self.tree.is_single = true;
        let ((absolute, relative), radius) = (self.errors(), (radius - self.scale as f64).exp2());
        let error = absolute + relative * radius;
        self.tree.is_single =
            error * (self.levels.len() as f64) < radius.max(1.0) && error * radius < 2.0;
    }

    /// Allows only for the errors that are usual, which is enough where nothing is to be proven.
    pub fn expect_usual_errors(&mut self) {
        self.drift = self.drift.map(|drift| drift / PESSIMISM);
    }

    /// A squared radius for the tree that takes in every point within `squared` units.
    pub fn outer(&self, squared: &Integer) -> f64 {
        let (absolute, relative) = self.errors();
        if squared.is_negative() {
            return -1.0;
        }
        (squared.to_scaled_f64(-2 * self.scale).sqrt() + absolute).powi(2) * (1.0 + relative)
    }

    /// A squared radius for the tree that takes in only points within `squared` units.
    pub fn inner(&self, squared: &Integer) -> f64 {
        let (absolute, relative) = self.errors();
        let radius = squared.to_scaled_f64(-2 * self.scale).max(0.0).sqrt() - absolute;
        if radius > 0.0 { radius * radius * (1.0 - relative) } else { -1.0 }
    }

    /// The squared radius for the tree whose log2, in the frame's units, is `radius`.
    pub fn squared(&self, radius: f64) -> f64 {
        (2.0 * (radius - self.scale as f64)).exp2()
    }
}

/// The bounds of the module's head; not finite if none is found.
fn drift(tree: &Tree, radius: f64) -> [f64; 2] {
    let n = tree.norms.len();
    // x = y·W for the offsets y from zero, where W is the inverse of the unit triangle μ.
    let (mut inverse, mut condition) = (vec![0.0; n * n], 0f64);
    let mu_sums: Vec<f64> =
        (0..n).map(|j| 1.0 + tree.mu[j * n..][..j].iter().map(|x| x.abs()).sum::<f64>()).collect();
    let (mut squares, mut sums) = (vec![0.0; n], vec![0.0; n]);
    for i in 0..n {
        let row = &mut inverse[i * n..][..=i];
        row[i] = 1.0;
        for j in (1..=i).rev() {
            let factor = row[j];
            row[..j].iter_mut().zip(&tree.mu[j * n..]).for_each(|(w, mu)| *w -= factor * mu);
        }
        condition = condition.max(row.iter().zip(&mu_sums).map(|(w, sum)| w.abs() * sum).sum());
        for (j, w) in row.iter().enumerate() {
            squares[j] += w * w / tree.norms[i];
            sums[j] += w.abs();
        }
    }
    // Nodes that rounding lets in lie a little outside, and must obey the bound too.
    let reach = 1.1 * radius + 0.25;
    let mut bounds: Vec<f64> = (0..n).map(|j| reach * squares[j].sqrt() + 0.51 * sums[j]).collect();
    // Substitution gives W·μ = I + E with |E| ≤ (n + 8)·u·|W|·|μ|, so x = y·(I + E)⁻¹·W.
    let defect = condition * (n + 8) as f64 * f64::EPSILON;
    let offsets: f64 = tree.norms.iter().map(|norm| reach / norm.sqrt() + 0.51).sum();
    bounds.iter_mut().zip(&sums).for_each(|(bound, sum)| *bound += 2.0 * defect * offsets * sum);
    if !(defect < 0.5 && condition.is_finite()) {
        return [f64::INFINITY; 2];
    }
    // In `f64` the frame's μ and centres bring errors of some units of their own.
    [(f64::EPSILON, 14.0), (f32::EPSILON.into(), 3.0)].map(|(epsilon, roundings)| {
        let error = |i: usize| {
            let terms = (i + 1..n).rev().map(|j| bounds[j] * tree.mu[j * n + i].abs());
            let (whole, partials) =
                terms.fold((1.0, 0.0), |(sum, partials), term| (sum + term, partials + sum + term));
            partials + roundings * whole
        };
        0.51 * epsilon * (0..n).map(|i| error(i).powi(2) * tree.norms[i]).sum::<f64>().sqrt()
    })
}

//! Block sweeps: reduce disjoint windows of the diagonal side by side, rotate the triangle back
//! into shape, Seysen-reduce, and shift the windows by half their size. Large windows are swept in
//! turn, so nearly all the work is leaves and matrix products.

use std::ops::Range;

use reseau_kernels::View;
use reseau_rings::{Control, ControlExt};

use super::leaf;
use super::tracked::Tracked;

/// Past this rank, sweeps of two half leaves beat a whole one if the [`hump`] is over
/// `LONE_HUMP` times the square of the rank.
const LONE_RANK: usize = 40;
const LONE_HUMP: f64 = 1.2;
/// Up to this many leaves are swept side by side; a larger rank gets `WIDE_WINDOWS` windows.
const FLAT_LEAVES: usize = 6;
const WIDE_WINDOWS: usize = 4;
/// Sweeps within a wide window. More would polish what the next outer sweep stirs up again.
const INNER_SWEEPS: usize = 6;

/// When sweeping may end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Lovász's constant.
    pub delta: f64,
    /// How many places a vector may move up at once; plain LLL up to 1.
    pub depth: usize,
    /// A profile that nowhere falls by more than this many bits is good enough.
    pub drop: f64,
    pub most_sweeps: usize,
}

pub(crate) struct Sweeper<'a> {
    /// The largest rank that goes to a leaf.
    pub leaf_rank: usize,
    pub control: &'a Control,
}

impl Sweeper<'_> {
    /// Brings the triangle towards the goal, and tells whether a swap was made. The sweeps end
    /// early where the transform would lose its exactness, or the work is stopped.
    pub(super) fn sweep(&self, tracked: &mut Tracked<'_>, goal: Goal) -> bool {
        let n = tracked.triangle().rows();
        if self.is_one_leaf(&tracked.profile()) || goal.depth > 1 && n <= self.leaf_rank {
            return self.reduce_windows(tracked, windows(n, n, false), goal);
        }
        let size = self.window_size(n);
        let (mut changed, mut idle, mut least_delta) = (false, 0, 0.0);
        for sweep in 0..goal.most_sweeps {
            let profile = tracked.profile();
            if idle == 2 || drop(&profile) < goal.drop || self.control.check().is_err() {
                break;
            }
            let delta = brisk_delta(&profile).max(least_delta).min(goal.delta);
            let inner = Goal { delta, drop: 0.0, most_sweeps: INNER_SWEEPS, ..goal };
            if self.reduce_windows(tracked, windows(n, size, sweep % 2 == 1), inner) {
                if !tracked.tidy() {
                    break;
                }
                (changed, idle) = (true, 0);
            } else if delta < goal.delta {
                least_delta = delta + 0.1;
            } else {
                idle += 1;
            }
        }
        changed
    }

    /// Whether a triangle with this profile goes to a leaf as a whole.
    pub fn is_one_leaf(&self, profile: &[f64]) -> bool {
        let n = profile.len();
        n <= self.leaf_rank && (n <= LONE_RANK || hump(profile) < LONE_HUMP * (n * n) as f64)
    }

    fn window_size(&self, n: usize) -> usize {
        let leaves = n.div_ceil(self.leaf_rank).max(2);
        n.div_ceil(if leaves <= FLAT_LEAVES { leaves } else { WIDE_WINDOWS })
    }

    /// Reduces disjoint windows, in rising order, and tells whether a swap was made.
    pub(super) fn reduce_windows(
        &self,
        tracked: &mut Tracked<'_>,
        mut windows: Vec<Range<usize>>,
        goal: Goal,
    ) -> bool {
        windows.retain(|window| {
            is_improvable(tracked.triangle().block(window.clone(), window.clone()), goal)
        });
        tracked.reduce_windows(&windows, |block| {
            if block.rows() <= self.leaf_rank {
                return leaf::reduce(block, goal.delta, goal.depth);
            }
            let mut inner = Tracked::new(block);
            self.sweep(&mut inner, goal).then(|| inner.finish().1)
        })
    }
}

/// `0..n` cut into windows of `size`, the first of half that size if `shifted`.
pub(crate) fn windows(n: usize, size: usize, shifted: bool) -> Vec<Range<usize>> {
    let lead = if shifted { size - size / 2 } else { 0 };
    let window = |start: usize| start.saturating_sub(lead)..(start + size - lead).min(n);
    (0..n + lead).step_by(size.max(1)).map(window).filter(|window| window.len() > 1).collect()
}

/// The most that the profile falls from any place to a later one.
pub(super) fn drop(profile: &[f64]) -> f64 {
    let fall = |(highest, drop): (f64, f64), &x: &f64| (highest.max(x), drop.max(highest - x));
    profile.iter().fold((f64::NEG_INFINITY, 0.0), fall).1
}

/// The bits of potential that swaps can remove: the area between the running sum of the profile and
/// its lower convex hull, which is the running sum of the best rising profile.
fn hump(profile: &[f64]) -> f64 {
    let mut pools: Vec<(f64, f64)> = Vec::new();
    for &level in profile {
        let (mut sum, mut count) = (level, 1.0);
        while let Some((s, c)) = pools.pop_if(|(s, c)| *s * count > sum * *c) {
            (sum, count) = (sum + s, count + c);
        }
        pools.push((sum, count));
    }
    let means =
        pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count, count as usize));
    means.zip(profile).enumerate().map(|(i, (mean, level))| i as f64 * (mean - level)).sum()
}

/// While the profile is steep, only swaps that gain much are worth their cost.
fn brisk_delta(profile: &[f64]) -> f64 {
    /// The rows over which a slope is measured.
    const REACH: usize = 48;
    /// Under this slope, twice that of a reduced basis, every swap is needed.
    const GENTLE: f64 = 0.11;
    let reach = (profile.len() / 2).min(REACH);
    let steepest = profile.iter().zip(&profile[reach..]).map(|(a, b)| a - b).fold(0.0, f64::max);
    let slope = steepest / reach as f64;
    (1.0 - 4.0 * (slope - GENTLE)).max(0.7)
}

/// Whether a leaf could find a swap in this triangle.
fn is_improvable(l: View<'_>, goal: Goal) -> bool {
    let violated = |k: usize| {
        let (above, along, across) = (l.row(k - 1)[k - 1], l.row(k)[k - 1], l.row(k)[k]);
        let along = along - (along / above).round() * above;
        along * along + across * across < goal.delta * above * above
    };
    (1..l.rows()).any(|k| goal.depth > 1 || violated(k))
}

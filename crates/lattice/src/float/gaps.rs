//! Reduction of a triangle whose rows may differ in size by any amount.
//!
//! The rows are cut into blocks that each fit the range of `f64`, only where the norms reach a new
//! height and no swap is due. Blocks are reduced apart. Then each row is size-reduced weakly: by
//! multiples of earlier rows scaled up to its own size, which is all that its condition needs.

use std::ops::Range;

use super::tracked::Tracked;
use super::{Dense, FloatRows, Goal, Sweeper, Triangle};

/// The bits by which a block's range may pass the triangle's depth.
const RANGE_SLACK: f64 = 5.0;
/// Levels of weak size reduction rise by at least this many bits, so that there are few.
const LEVEL_STEP: f64 = 4.0;

/// A unimodular transform with entries `core[(i, j)]` times 2^(`levels[i]` − `levels[j]`).
pub(crate) struct Move {
    pub core: Dense,
    pub levels: Vec<i64>,
}

impl Move {
    pub fn apply_to(&self, vectors: &mut FloatRows) {
        vectors.rescale(&self.levels);
        vectors.rows = Dense::product(self.core.view(), vectors.rows.view());
    }
}

impl Triangle {
    /// Brings the triangle towards the goal, and returns the moves that do so, first to last.
    pub fn reduce(self, sweeper: &Sweeper<'_>, goal: Goal) -> (Self, Vec<Move>) {
        self.change_blocks(|tracked, blocks| match blocks.len() {
            1 => sweeper.sweep(tracked, goal) || tracked.tidy(),
            _ => sweeper.reduce_windows(tracked, blocks, goal),
        })
    }

    /// Lets `work` change each block, and returns the moves that it makes, first to last.
    pub fn change_blocks(
        self,
        work: impl FnOnce(&mut Tracked<'_>, Vec<Range<usize>>) -> bool,
    ) -> (Self, Vec<Move>) {
        let (n, profile) = (self.exponents().len(), self.profile());
        let mut blocks = Vec::new();
        cut(self.exponents(), &profile, 0..n, self.depth() + RANGE_SLACK, &mut blocks);
        let top = |block: &Range<usize>| self.exponents()[block.clone()].iter().copied().max();
        let levels: Vec<i64> =
            blocks.iter().flat_map(|block| vec![top(block).unwrap_or(0); block.len()]).collect();
        let Self(mut l) = self;
        l.rescale(&levels);
        let is_cut = blocks.len() > 1;
        let mut moves = vec![make_move(&mut l, |tracked| work(tracked, blocks))];
        if is_cut {
            let reduced = Self(l);
            let levels = rising_levels(&reduced.profile());
            l = reduced.0;
            l.rescale(&levels);
            moves.push(make_move(&mut l, |tracked| tracked.tidy()));
        }
        moves.retain(|step| !step.core.is_identity());
        (Self(l.normalized()), moves)
    }
}

/// Lets `work` change the triangle `l`, as if its rows had one exponent.
fn make_move(l: &mut FloatRows, work: impl FnOnce(&mut Tracked<'_>) -> bool) -> Move {
    let mut tracked = Tracked::new(l.rows.view());
    work(&mut tracked);
    let core;
    (l.rows, core) = tracked.finish();
    Move { core, levels: l.exponents.clone() }
}

/// Cuts `rows` at the widest gaps until each block spans at most `range` bits.
fn cut(
    exponents: &[i64],
    profile: &[f64],
    rows: Range<usize>,
    range: f64,
    blocks: &mut Vec<Range<usize>>,
) {
    let mut lowest_from = profile[rows.clone()].to_vec();
    for i in (1..rows.len()).rev() {
        lowest_from[i - 1] = lowest_from[i - 1].min(lowest_from[i]);
    }
    let (mut highest, mut widest) = (exponents[rows.start], None);
    for i in rows.start + 1..rows.end {
        let gap = lowest_from[i - rows.start] - highest as f64;
        let no_swap_due = profile[i] >= profile[i - 1];
        if no_swap_due && exponents[i] > highest && widest.is_none_or(|(_, widest)| gap > widest) {
            widest = Some((i, gap));
        }
        highest = highest.max(exponents[i]);
    }
    match widest {
        Some((place, _)) if highest as f64 - lowest_from[0] > range => {
            cut(exponents, profile, rows.start..place, range, blocks);
            cut(exponents, profile, place..rows.end, range, blocks);
        }
        _ => blocks.push(rows),
    }
}

/// Levels that never fall, and follow the running maximum of the profile from below.
fn rising_levels(profile: &[f64]) -> Vec<i64> {
    let mut level = profile[0];
    let follow = |&x: &f64| {
        if x > level + LEVEL_STEP {
            level = x;
        }
        level as i64
    };
    profile.iter().map(follow).collect()
}

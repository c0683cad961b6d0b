//! Transforms modulo one prime, depth first so that they work in cache, and truncated (van der
//! Hoeven, 2004) so that their cost follows the length.

use rayon::prelude::*;

use super::lanes::GRAIN;
use super::loops::quarters;
use super::passes::{Input, Pass, Step};
use super::prime::{BLOCK, Prime};
use super::transform::Stopper;
use crate::{join_if, map_if};

/// The words of one task, when work is shared among threads.
pub(super) const TASK: usize = 1 << 13;
/// The length from which a pass over a node is slowed by memory.
pub(super) const UNCACHED: usize = 1 << 15;
/// Such a node is halved, since each of its quarters would compute the roots of a whole block.
const PAIR: usize = 2 * BLOCK;
/// The length from which a node asks whether to stop.
const WATCHED: usize = 1 << 18;

#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub prime: &'a Prime,
    pub parallel: bool,
    /// Once it says so, the data is left as garbage.
    pub stopper: Option<&'a Stopper>,
}

impl Walk<'_> {
    /// Fills the first `wanted` places of `data` with values of the polynomial `words`.
    pub fn evaluate(self, data: &mut [u64], words: &[u64], input: Input, wanted: usize) {
        let filled = words.len().max(1).next_multiple_of(GRAIN);
        // Down to the first node that the input overfills, each level is a copy.
        let length = filled.next_power_of_two().max(data.len().min(BLOCK));
        let nodes = data[..wanted.next_multiple_of(length)].chunks_mut(length).enumerate();
        map_if(self.forks(wanted), nodes, |(node, data)| {
            let wanted = length.min(wanted - node * length);
            if wanted == length && length >= UNCACHED {
                self.load_quarters(data, words, input, node);
                return self.below(false, data, node);
            }
            self.load(&mut data[..filled], words, input);
            self.forward(data, node, filled, wanted);
        });
    }

    /// Sets `all[0]` to the product of two polynomials modulo x^n − 1, times n. That is the length
    /// of both of `all`, and at least `UNCACHED`.
    pub fn convolve(self, all: [&mut [u64]; 2], words: [&[u64]; 2], input: Input) {
        let [a, b] = all;
        join_if(
            self.parallel,
            || self.load_quarters(a, words[0], input, 0),
            || self.load_quarters(b, words[1], input, 0),
        );
        self.multiply_below(a, b, 0);
    }

    /// Takes two nodes that are two levels on down to values, and their product back up to `a`, so
    /// that each part is finished while it is in the cache.
    fn multiply_below(self, a: &mut [u64], b: &mut [u64], node: usize) {
        let block = |a: &mut [u64], b: &mut [u64], node: usize| {
            self.prime.transform_block(false, [a, b], node);
            self.prime.run(Pass::Multiply { out: a, factor: b });
            self.prime.transform_block(true, [a], node);
        };
        let child = |a: &mut [u64], b: &mut [u64], node: usize| {
            if a.len() <= BLOCK {
                block(a, b, node);
            } else if a.len() == PAIR {
                let ((a0, a1), (b0, b1)) = (a.split_at_mut(BLOCK), b.split_at_mut(BLOCK));
                let root = self.root(false, node);
                self.halves(Step::Forward, a0, a1, root);
                self.halves(Step::Forward, b0, b1, root);
                block(a0, b0, 2 * node);
                block(a1, b1, 2 * node + 1);
                self.halves(Step::Inverse, a0, a1, self.root(true, node));
            } else if !self.stops(a.len()) {
                let roots = self.roots(false, node);
                self.quarters(false, quarters(a), roots);
                self.quarters(false, quarters(b), roots);
                self.multiply_below(a, b, node);
            }
        };
        let (forks, [a0, a1, a2, a3], [b0, b1, b2, b3]) =
            (self.forks(a.len()), quarters(a), quarters(b));
        join_if(
            forks,
            || (child(a0, b0, 4 * node), child(a1, b1, 4 * node + 1)),
            || (child(a2, b2, 4 * node + 2), child(a3, b3, 4 * node + 3)),
        );
        self.quarters(true, quarters(a), self.roots(true, node));
    }

    /// Loads a whole node and takes its first two levels, in one pass over memory.
    fn load_quarters(self, data: &mut [u64], words: &[u64], input: Input, node: usize) {
        static ZEROS: [u64; BLOCK] = [0; _];
        let (quarter, roots) = (data.len() / 4, self.roots(false, node));
        let [a, b, c, d] = quarters(data).map(|quarter| quarter.chunks_mut(BLOCK));
        map_if(self.parallel, a.zip(b).zip(c.zip(d)).enumerate(), |(i, ((a, b), (c, d)))| {
            let rests =
                [0, 1, 2, 3].map(|k| words.get(k * quarter + i * BLOCK..).unwrap_or_default());
            let end = rests.iter().find(|rest| (1..BLOCK).contains(&rest.len()));
            let padded = end.map(|end| [end, &ZEROS[end.len()..]].concat());
            let words = rests.map(|rest| match rest.len() {
                0 => &ZEROS,
                BLOCK.. => rest,
                _ => padded.as_deref().expect("this is the end"),
            });
            self.prime.run(Pass::LoadQuarters { quarters: [a, b, c, d], words, input, roots });
        });
    }

    fn load(self, data: &mut [u64], words: &[u64], input: Input) {
        let (whole, rest) = words.split_at(words.len() / GRAIN * GRAIN);
        let (data, end) = data.split_at_mut(whole.len());
        self.in_tasks(data, |start, out| {
            self.prime.run(Pass::Load { words: &whole[start..][..out.len()], out, input });
        });
        if !end.is_empty() {
            let mut last = [0; GRAIN];
            last[..rest.len()].copy_from_slice(rest);
            self.prime.run(Pass::Load { out: end, words: &last, input });
        }
    }

    fn forks(self, length: usize) -> bool {
        self.parallel && length >= 2 * TASK
    }

    fn stops(self, length: usize) -> bool {
        length >= WATCHED && self.stopper.is_some_and(|stopper| stopper())
    }

    /// Calls `work` on pieces of `data`, each with its start.
    pub fn in_tasks(self, data: &mut [u64], work: impl Fn(usize, &mut [u64]) + Sync) {
        if self.forks(data.len()) {
            data.par_chunks_mut(TASK).enumerate().for_each(|(i, piece)| work(i * TASK, piece));
        } else {
            work(0, data);
        }
    }

    fn halves(self, step: Step, left: &mut [u64], right: &mut [u64], root: u64) {
        if self.forks(left.len()) {
            let middle = left.len() / 2 / GRAIN * GRAIN;
            let ((a, b), (c, d)) = (left.split_at_mut(middle), right.split_at_mut(middle));
            rayon::join(|| self.halves(step, a, c, root), || self.halves(step, b, d, root));
        } else if !left.is_empty() {
            self.prime.run(Pass::Halves { step, halves: [left, right], root });
        }
    }

    fn quarters(self, inverse: bool, quarters: [&mut [u64]; 4], roots: [u64; 3]) {
        if self.forks(4 * quarters[0].len()) {
            let [a, b, c, d] = quarters.map(|quarter| quarter.split_at_mut(quarter.len() / 2));
            rayon::join(
                || self.quarters(inverse, [a.0, b.0, c.0, d.0], roots),
                || self.quarters(inverse, [a.1, b.1, c.1, d.1], roots),
            );
        } else {
            self.prime.run(Pass::Quarters { inverse, quarters, roots });
        }
    }

    fn root(self, inverse: bool, node: usize) -> u64 {
        self.prime.encode(self.prime.root(inverse, node))
    }

    /// Those of a node and of its children.
    fn roots(self, inverse: bool, node: usize) -> [u64; 3] {
        [node, 2 * node, 2 * node + 1].map(|node| self.root(inverse, node))
    }

    /// All the values of a node from all its coefficients, or the reverse times its length.
    fn whole(self, inverse: bool, data: &mut [u64], node: usize) {
        let length = data.len();
        if length <= BLOCK {
            return self.prime.transform_block(inverse, [data], node);
        } else if length == PAIR {
            let ((left, right), root) = (data.split_at_mut(BLOCK), self.root(inverse, node));
            if !inverse {
                self.halves(Step::Forward, left, right, root);
            }
            self.prime.transform_block(inverse, [left], 2 * node);
            self.prime.transform_block(inverse, [right], 2 * node + 1);
            if inverse {
                self.halves(Step::Inverse, left, right, root);
            }
            return;
        } else if self.stops(length) {
            return;
        }
        if inverse {
            self.below(inverse, data, node);
        }
        self.quarters(inverse, quarters(data), self.roots(inverse, node));
        if !inverse {
            self.below(inverse, data, node);
        }
    }

    /// `whole` for the four grandchildren of a node.
    fn below(self, inverse: bool, data: &mut [u64], node: usize) {
        let (forks, [a, b, c, d]) = (self.forks(data.len()), quarters(data));
        let whole = |data, i| self.whole(inverse, data, 4 * node + i);
        join_if(forks, || (whole(a, 0), whole(b, 1)), || (whole(c, 2), whole(d, 3)));
    }

    /// The first `wanted` values of a node whose coefficients from `filled` on count as zero.
    fn forward(self, data: &mut [u64], node: usize, filled: usize, wanted: usize) {
        let (length, half) = (data.len(), data.len() / 2);
        let is_worth_skipping = length > BLOCK || length > 4 * GRAIN && 4 * filled > length;
        if wanted == length && (filled > half || !is_worth_skipping) {
            data[filled..].fill(0);
            return self.whole(false, data, node);
        }
        let (left, right) = data.split_at_mut(half);
        let (both, filled) = (filled.saturating_sub(half), filled.min(half));
        let step = if wanted > half { Step::Forward } else { Step::Left };
        self.halves(step, &mut left[..both], &mut right[..both], self.root(false, node));
        if wanted <= half {
            return self.forward(left, 2 * node, filled, wanted);
        }
        right[both..filled].copy_from_slice(&left[both..filled]);
        join_if(
            self.forks(length),
            || self.forward(left, 2 * node, filled, half),
            || self.forward(right, 2 * node + 1, filled, wanted - half),
        );
    }

    /// Turns `known` values of a polynomial with at most that many coefficients into those
    /// coefficients, times the length of `data`.
    pub fn interpolate(self, data: &mut [u64], known: usize) {
        if known == data.len() {
            return self.whole(true, data, 0);
        }
        // The second half is zero from `known` on, so there its child equals the first one.
        let half = data.len() / 2;
        let ((left, right), rest) = (data.split_at_mut(half), known - half);
        self.whole(true, left, 0);
        right[rest..].copy_from_slice(&left[rest..]);
        let two = self.prime.encode(2);
        self.prime.run(Pass::Scale { out: &mut left[rest..], source: &right[rest..], root: two });
        self.inverse(right, 1, rest);
        self.halves(Step::Inverse, &mut left[..rest], &mut right[..rest], self.root(true, 0));
    }

    /// Turns the first `known` values of a node into coefficients, given its other coefficients
    /// in their places. All coefficients are times the length of the node.
    fn inverse(self, data: &mut [u64], node: usize, known: usize) {
        if known == data.len() {
            return self.whole(true, data, node);
        } else if known == 0 {
            return;
        }
        let (half, root) = (data.len() / 2, self.root(false, node));
        let (left, right) = data.split_at_mut(half);
        if let Some(rest) = known.checked_sub(half) {
            self.whole(true, left, 2 * node);
            self.halves(Step::Cross, &mut left[rest..], &mut right[rest..], root);
            self.inverse(right, 2 * node + 1, rest);
            self.halves(
                Step::Inverse,
                &mut left[..rest],
                &mut right[..rest],
                self.root(true, node),
            );
        } else {
            let halve = Step::ScaledLeft(self.prime.encode(self.prime.modulus.get().div_ceil(2)));
            self.halves(halve, &mut left[known..], &mut right[known..], root);
            self.inverse(left, 2 * node, known);
            self.halves(Step::Uncross, &mut left[..known], &mut right[..known], root);
        }
    }
}

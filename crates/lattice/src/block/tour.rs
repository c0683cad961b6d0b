//! One tour of a workspace: each block in turn gets a short vector in its first place.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use reseau_kernels::tree::Tree;
use reseau_kernels::{View, map_if};
use reseau_rings::Result;

use crate::enumeration::{Leaves, LeavesTask, Meter, Metric, Pruning, Shape, walk};
use crate::float::{Dense, Workspace, workspace};

/// Blocks of up to this rank are searched in full.
const UNPRUNED_RANK: usize = 20;
/// Larger blocks first get a tour of their own, with blocks that are smaller by the drop.
const UNPREPARED_RANK: usize = 30;
const UNPREPARED_NESTED_RANK: usize = 44;
const PREPARING_DROP: usize = 24;
const LEAST_PREPARING_BLOCK: usize = 12;
/// What a block costs besides its search, in nodes for each entry of its triangle.
const BLOCK_NODES: f64 = 12.0;
/// A pruned search looks no farther than this multiple of the Gaussian heuristic.
const REACH: f64 = 1.1;
/// Rows that are this many bits longer than the radius count as no longer.
const TALLEST_BITS: f64 = 8.0;
/// The nodes that one swap of LLL is worth.
const SWAP_NODES: u64 = 25;

pub(super) struct Tour<'a> {
    pub block: usize,
    delta: f64,
    meter: &'a Meter,
    has_inserted: AtomicBool,
}

impl<'a> Tour<'a> {
    pub fn new(block: usize, delta: f64, meter: &'a Meter) -> Self {
        Self { block, delta, meter, has_inserted: AtomicBool::new(false) }
    }

    pub fn has_inserted(&self) -> bool {
        self.has_inserted.load(Ordering::Relaxed)
    }

    /// The transform of the blocks that start at the first `starts` rows of `l`, or of those that
    /// were done before a stop. `None` if nothing changed.
    pub fn run(&self, l: View<'_>, starts: usize) -> Option<Dense> {
        let mut pass = Pass {
            tour: self,
            space: workspace(l),
            prunings: HashMap::new(),
            tree: Tree::default(),
        };
        let rank = l.rows();
        let _ = (0..starts.min(rank - 1))
            .try_for_each(|first| pass.improve(first..rank.min(first + self.block), false))
            .and_then(|()| pass.reduce(0..rank));
        (pass.space.swaps() > 0).then(|| pass.space.transform())
    }
}

/// Methods return `None` where the work was stopped, or the workspace can take no more.
struct Pass<'a> {
    tour: &'a Tour<'a>,
    space: Box<dyn Workspace>,
    /// By rank and log2 of the unpruned nodes: blocks alike in both can share one.
    prunings: HashMap<(usize, i32), Pruning>,
    tree: Tree,
}

impl Pass<'_> {
    fn reduce(&mut self, rows: Range<usize>) -> Option<()> {
        let (before, rank) = (self.space.swaps(), rows.len());
        self.space.reduce(rows, self.tour.delta.clamp(0.75, 0.999))?;
        let swaps = (self.space.swaps() - before) as u64;
        self.tour.meter.charge(SWAP_NODES * swaps + (rank * rank) as u64).ok()
    }

    fn improve(&mut self, block: Range<usize>, is_nested: bool) -> Option<()> {
        self.reduce(block.clone())?;
        let rank = block.len();
        // A block of LLL's quality would have a far larger tree.
        let inner = rank.saturating_sub(PREPARING_DROP).max(LEAST_PREPARING_BLOCK);
        let is_prepared = rank > if is_nested { UNPREPARED_NESTED_RANK } else { UNPREPARED_RANK };
        let overhead =
            BLOCK_NODES * if is_prepared { rank * inner * inner } else { rank * rank } as f64;
        if is_prepared {
            for first in block.start..block.end - 1 {
                self.improve(first..block.end.min(first + inner), true)?;
            }
            self.reduce(block.clone())?;
        }
        if let Some(mut x) = self.short_vector(block.clone(), overhead).ok()? {
            self.tour.has_inserted.store(true, Ordering::Relaxed);
            self.space.insert(block.start, &mut x)?;
        }
        Some(())
    }

    /// The coefficients of a vector that is shorter than the first of `block`, if one is found.
    fn short_vector(&mut self, block: Range<usize>, overhead: f64) -> Result<Option<Vec<f64>>> {
        let (space, first) = (&*self.space, block.start);
        let unit = space.row(first)[first];
        let mut profile: Vec<f64> = block.map(|i| (space.row(i)[i] / unit).log2()).collect();
        let mut radius = self.tour.delta.log2() / 2.0;
        while profile.last().is_some_and(|&level| level > radius) {
            profile.pop();
        }
        let rank = profile.len();
        if rank == 0 {
            return Ok(None);
        }
        let shape = Shape { profile: &profile, radius, is_symmetric: true };
        if rank > UNPRUNED_RANK && shape.nodes() > overhead {
            radius = radius.min(shape.gaussian_heuristic() + REACH.log2());
        }
        let (shape, none) = (Shape { radius, ..shape }, Pruning::none(rank));
        let pruning = if rank > UNPRUNED_RANK && shape.nodes() > overhead {
            self.prunings
                .entry((rank, shape.nodes().log2() as i32))
                .or_insert_with(|| Pruning::optimal(shape, overhead, Metric::Ball))
        } else {
            &none
        };
        let tree = &mut self.tree;
        tree.norms = profile.iter().map(|level| (2.0 * level.min(TALLEST_BITS)).exp2()).collect();
        tree.mu.resize(rank * rank, 0.0);
        let inverses: Vec<f64> = (first..first + rank).map(|i| 1.0 / space.row(i)[i]).collect();
        for j in 0..rank {
            let entries = space.row(first + j)[first..].iter().zip(&inverses);
            tree.mu[j * rank..]
                .iter_mut()
                .zip(entries)
                .for_each(|(mu, (x, inverse))| *mu = x * inverse);
        }
        tree.shares.clone_from(&pruning.shares);
        (tree.centres, tree.is_symmetric, tree.nonzero_from) = (vec![0.0; rank], true, Some(0));
        tree.is_single = true;
        let mut shortest =
            Shortest { space: &Exact(tree, &profile), radius: (2.0 * radius).exp2(), x: None };
        walk(tree, 0, &pruning.nodes_by_depth(shape), self.tour.meter, &mut shortest)?;
        Ok(shortest.x)
    }
}

/// A block's μ and its true profile, to measure again in `f64` what `f32` found.
struct Exact<'a>(&'a Tree, &'a [f64]);

impl Exact<'_> {
    fn squared_norm(&self, x: &[f64]) -> f64 {
        let (Self(tree, profile), n) = (self, x.len());
        let offset = |i: usize| x[i] + (i + 1..n).map(|j| x[j] * tree.mu[j * n + i]).sum::<f64>();
        (0..n).map(|i| (offset(i) * profile[i].exp2()).powi(2)).sum()
    }
}

#[derive(Clone)]
struct Shortest<'a> {
    space: &'a Exact<'a>,
    radius: f64,
    x: Option<Vec<f64>>,
}

impl Leaves for Shortest<'_> {
    fn radius(&mut self) -> f64 {
        // Ties would otherwise all be visited.
        if self.x.is_some() { self.radius * 0.9999 } else { self.radius }
    }

    fn leaf(&mut self, x: &[f64], _distance: f64) -> Result<()> {
        let norm = self.space.squared_norm(x);
        if norm < self.radius {
            (self.radius, self.x) = (norm, Some(x.to_vec()));
        }
        Ok(())
    }

    fn share(&mut self, count: usize, task: LeavesTask<'_>) -> Result<()> {
        let copies = map_if(true, 0..count, |index| {
            let mut copy = self.clone();
            task(&mut copy, index).map(|()| copy)
        });
        for copy in copies {
            let copy = copy?;
            if copy.radius < self.radius {
                *self = copy;
            }
        }
        Ok(())
    }
}

//! One tree on several threads. Its top is walked in order, and the subtrees under it go out in
//! waves of tasks. A task starts from the radius that the wave did, so the result does not depend
//! on which thread is first.

use reseau_kernels::Simd;
use reseau_kernels::tree::{Part, Tree, Visitor};
use reseau_rings::{Error, Result};

use super::Meter;

/// The nodes from which a second thread pays.
const PARALLEL_NODES: f64 = 2e5;
/// The nodes wanted in a subtree, in a task, and the tasks in a wave.
const SUBTREE_NODES: f64 = 4e3;
const TASK_NODES: f64 = 1e6;
const WAVE_TASKS: usize = 256;
/// A small tree is still cut into this many tasks, each of several subtrees.
const LEAST_TASKS: f64 = 12.0;

pub(crate) type LeavesTask<'a> = &'a (dyn Fn(&mut dyn Leaves, usize) -> Result<()> + Sync);

/// Takes the leaves of a tree.
pub(crate) trait Leaves {
    /// The squared radius, which may shrink as leaves come.
    fn radius(&mut self) -> f64;
    fn leaf(&mut self, x: &[f64], distance: f64) -> Result<()>;
    /// Runs `task` for each index under `count`: on copies that are merged in order, or in turn.
    fn share(&mut self, count: usize, task: LeavesTask<'_>) -> Result<()>;
}

/// Hands the nodes at level `floor` to `leaves`. `nodes` estimates those at each depth.
pub(crate) fn walk(
    tree: &Tree,
    floor: usize,
    nodes: &[f64],
    meter: &Meter,
    leaves: &mut dyn Leaves,
) -> Result<()> {
    let top = tree.norms.len();
    let nodes = &nodes[..top - floor];
    let total: f64 = nodes.iter().sum();
    let enough = (total / SUBTREE_NODES).max(10.0 * LEAST_TASKS);
    let widest = nodes.iter().copied().fold(0.0, f64::max);
    let depth = 1 + nodes.iter().position(|&count| count >= enough.min(widest / 8.0)).unwrap_or(0);
    if total < PARALLEL_NODES || depth == nodes.len() {
        return walk_part(tree, Part { floor, top, prefixes: &[] }, meter, leaves);
    }
    let tasks = (total / TASK_NODES).max(LEAST_TASKS);
    let task_subtrees = (nodes[depth - 1] / tasks).clamp(1.0, 512.0) as usize;
    let part = Part { floor, top: top - depth, prefixes: &[] };
    let mut waves =
        Waves { tree, part, meter, leaves, prefixes: Vec::new(), task_subtrees, wave_tasks: 16 };
    walk_part(tree, Part { floor: part.top, top, prefixes: &[] }, meter, &mut waves)?;
    waves.flush()
}

fn walk_part(tree: &Tree, part: Part<'_>, meter: &Meter, leaves: &mut dyn Leaves) -> Result<()> {
    let mut relay = Relay { meter, leaves, error: None };
    tree.walk(Simd::current(), part, &mut relay);
    relay.error.map_or(Ok(()), Err)
}

/// Keeps the error that ends a walk.
struct Relay<'a> {
    meter: &'a Meter,
    leaves: &'a mut dyn Leaves,
    error: Option<Error>,
}

impl Visitor for Relay<'_> {
    fn leaf(&mut self, x: &[f64], distance: f64) -> Option<f64> {
        self.error = self.leaves.leaf(x, distance).err();
        self.error.is_none().then(|| self.leaves.radius())
    }

    fn pause(&mut self, nodes: u64) -> Option<f64> {
        self.error = self.meter.charge(nodes).err().map(Error::from);
        self.error.is_none().then(|| self.leaves.radius())
    }
}

/// Gathers the nodes at the top of a tree, and has their subtrees walked.
struct Waves<'a> {
    tree: &'a Tree,
    part: Part<'a>,
    meter: &'a Meter,
    leaves: &'a mut dyn Leaves,
    prefixes: Vec<f64>,
    task_subtrees: usize,
    /// Small at first, while the radius shrinks most.
    wave_tasks: usize,
}

impl Waves<'_> {
    fn prefix_length(&self) -> usize {
        self.tree.norms.len() - self.part.top
    }

    fn flush(&mut self) -> Result<()> {
        let (tree, part, meter, length) = (self.tree, self.part, self.meter, self.prefix_length());
        let all = &self.prefixes;
        let tasks = (all.len() / length).div_ceil(self.task_subtrees);
        self.leaves.share(tasks, &|leaves, task| {
            // Neighbours have subtrees of like size, so each task takes some from everywhere.
            let prefixes: Vec<f64> =
                all.chunks(length).skip(task).step_by(tasks).flatten().copied().collect();
            walk_part(tree, Part { prefixes: &prefixes, ..part }, meter, leaves)
        })?;
        self.prefixes.clear();
        self.wave_tasks = WAVE_TASKS.min(2 * self.wave_tasks);
        Ok(())
    }
}

impl Leaves for Waves<'_> {
    fn radius(&mut self) -> f64 {
        self.leaves.radius()
    }

    fn leaf(&mut self, x: &[f64], _distance: f64) -> Result<()> {
        self.prefixes.extend(&x[self.part.top..]);
        if self.prefixes.len() >= self.wave_tasks * self.task_subtrees * self.prefix_length() {
            self.flush()?;
        }
        Ok(())
    }

    fn share(&mut self, count: usize, task: LeavesTask<'_>) -> Result<()> {
        (0..count).try_for_each(|index| task(self, index))
    }
}

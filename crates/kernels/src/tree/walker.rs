//! The walk: passes over the batch of one level, which fill the batch of the level below.

use super::lanes::{Lanes, Real};
use super::{Part, Tree, Visitor};
use crate::Simd;

/// The most nodes of a batch; a power of two. Half as many are enough to go down with.
const CAPACITY: usize = 512;
/// Centres are updated in chunks of this many.
const CHUNK: usize = 8;
const NODES_BETWEEN_PAUSES: u64 = 1 << 18;

/// A vector that starts at the last node still fits.
type Column<T> = [T; CAPACITY + CHUNK];

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Aligned<T>([T; CHUNK]);

/// Nodes of one level.
#[repr(C, align(64))]
pub(super) struct Batch<T> {
    // An entry for each node that has children left; passes close the gaps.
    distance: Column<T>,
    centre: Column<T>,
    /// The centre of the level below, short of this level's term.
    lower_centre: Column<T>,
    /// The coefficient of the next child, and the step from it to the one after.
    x: Column<T>,
    step: Column<T>,
    node: Column<T>,
    // An entry for each node, by `node`.
    parent: Column<T>,
    /// The coefficient of the level above.
    chosen: Column<T>,
    /// The centres of all the levels below, as far as the levels above fix them.
    states: Vec<Aligned<T>>,
    count: usize,
    open: usize,
}

impl<T: Real> Batch<T> {
    /// An empty batch for `level`.
    fn take(level: usize) -> Box<Self> {
        let mut batch = T::spare().with_borrow_mut(Vec::pop).unwrap_or_else(|| {
            let zeros = [T::default(); _];
            let [distance, centre, lower_centre, x, step, node, parent, chosen] = [zeros; 8];
            Box::new(Self {
                distance,
                centre,
                lower_centre,
                x,
                step,
                node,
                parent,
                chosen,
                states: Vec::new(),
                count: 0,
                open: 0,
            })
        });
        let room = CAPACITY * level.div_ceil(CHUNK);
        batch.states.resize(room.max(batch.states.len()), Aligned([T::default(); CHUNK]));
        (batch.count, batch.open) = (0, 0);
        batch
    }
}

/// What a pass needs to know of its level and of the one below.
#[derive(Clone, Copy)]
struct Limits<T> {
    norm: T,
    bound: T,
    mu: T,
    lower_norm: T,
    lower_bound: T,
    /// A child must be farther than this.
    least: T,
    /// A node at this distance takes no negative coefficient.
    one_sided: T,
}

pub(super) struct Walker<'a, V: Lanes> {
    simd: Simd,
    tree: &'a Tree,
    part: Part<'a>,
    visitor: &'a mut dyn Visitor,
    /// The leaves, then the levels from the floor up.
    batches: Vec<Box<Batch<V::Real>>>,
    /// The rows of μ, padded to whole chunks.
    rows: Vec<[V::Real; CHUNK]>,
    row_chunks: usize,
    radius: f64,
    nodes: u64,
    point: Vec<f64>,
}

impl<'a, V: Lanes> Walker<'a, V> {
    pub fn walk(
        simd: Simd,
        tree: &'a Tree,
        part: Part<'a>,
        visitor: &'a mut dyn Visitor,
    ) -> Option<()> {
        let (levels, radius) = (tree.norms.len(), visitor.pause(0)?);
        let row_chunks = levels.div_ceil(CHUNK);
        let mut rows = vec![[V::Real::default(); CHUNK]; levels * row_chunks];
        for (j, row) in rows.chunks_mut(row_chunks).enumerate() {
            let pairs = row.as_flattened_mut().iter_mut().zip(&tree.mu[j * levels..][..j]);
            pairs.for_each(|(entry, &mu)| *entry = Real::near(mu));
        }
        let batches = std::iter::once(0).chain(part.floor..part.top).map(Batch::take).collect();
        let point = vec![0.0; levels];
        let mut walker =
            Self { simd, tree, part, visitor, batches, rows, row_chunks, radius, nodes: 0, point };
        let outcome = walker.walk_prefixes().and_then(|()| walker.visitor.pause(walker.nodes));
        V::Real::spare().with_borrow_mut(|spare| spare.extend(walker.batches.into_iter().rev()));
        outcome.map(drop)
    }

    fn walk_prefixes(&mut self) -> Option<()> {
        let length = self.point.len() - self.part.top;
        let count = self.part.prefixes.len().checked_div(length).unwrap_or(1);
        for first in (0..count).step_by(CAPACITY / 2) {
            let prefixes = &self.part.prefixes[first * length..];
            self.plant(prefixes, (count - first).min(CAPACITY / 2));
            self.simd.run(
                #[inline(always)]
                |_| self.descend(prefixes),
            )?;
        }
        Some(())
    }

    /// Fills the top batch with the nodes of the first `count` prefixes.
    fn plant(&mut self, prefixes: &[f64], count: usize) {
        let (levels, top) = (self.point.len(), self.part.top);
        let (batch, chunks) = (&mut self.batches[top - self.part.floor], (top - 1).div_ceil(CHUNK));
        let mut centres = vec![V::Real::default(); self.row_chunks * CHUNK];
        for node in 0..count {
            centres.iter_mut().zip(&self.tree.centres).for_each(|(c, &t)| *c = Real::near(t));
            let mut distance = V::Real::default();
            for j in (top..levels).rev() {
                let x = V::Real::near(prefixes[node * (levels - top) + j - top]);
                let offset = centres[j] - x;
                distance = distance + offset * offset * Real::near(self.tree.norms[j]);
                let row = self.rows[j * self.row_chunks..].as_flattened();
                centres.iter_mut().zip(row).for_each(|(c, &mu)| *c = *c - x * mu);
            }
            (batch.distance[node], batch.centre[node]) = (distance, centres[top - 1]);
            batch.lower_centre[node] = centres[top.saturating_sub(2)];
            let state = batch.states[node * chunks..][..chunks].iter_mut();
            state.zip(centres.as_chunks().0).for_each(|(state, &chunk)| state.0 = chunk);
        }
        batch.count = count;
    }

    /// Walks everything under the top batch.
    #[inline(always)]
    fn descend(&mut self, prefixes: &[f64]) -> Option<()> {
        let Part { floor, top, .. } = self.part;
        let mut level = top - 1;
        open::<V>(&mut self.batches[top - floor]);
        while level < top {
            let limits = self.limits(level);
            let [lower, upper] = &mut self.batches[level - floor..][..2] else { unreachable!() };
            while upper.open > 0 && lower.count < CAPACITY / 2 && self.nodes < NODES_BETWEEN_PAUSES
            {
                self.nodes += pass::<V>(upper, lower, limits) as u64;
            }
            if self.nodes >= NODES_BETWEEN_PAUSES {
                self.radius = self.visitor.pause(std::mem::take(&mut self.nodes))?;
            } else if lower.count == 0 {
                upper.count = 0;
                level += 1;
            } else if level == floor {
                self.visit_leaves(prefixes)?;
            } else {
                inherit(upper, lower, level, &self.rows[level * self.row_chunks..]);
                open::<V>(lower);
                level -= 1;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn limits(&self, level: usize) -> Limits<V::Real> {
        let (tree, near) = (self.tree, V::Real::near);
        let is_last = level == self.part.floor;
        let lower = if is_last { level } else { level - 1 };
        Limits {
            norm: near(tree.norms[level]),
            bound: near(tree.shares[level] * self.radius),
            mu: near(if is_last { 0.0 } else { tree.mu[level * tree.norms.len() + lower] }),
            lower_norm: near(if is_last { 0.0 } else { tree.norms[lower] }),
            lower_bound: near(tree.shares[lower] * self.radius),
            least: near(if tree.is_symmetric && tree.nonzero_from == Some(level) {
                0.0
            } else {
                -1.0
            }),
            one_sided: near(if tree.is_symmetric { 0.0 } else { -1.0 }),
        }
    }

    #[inline(never)]
    fn visit_leaves(&mut self, prefixes: &[f64]) -> Option<()> {
        let Part { floor, top, .. } = self.part;
        for leaf in 0..std::mem::take(&mut self.batches[0].count) {
            let distance = self.batches[0].distance[leaf];
            // An earlier leaf may have shrunk the radius.
            if distance.into() > self.limits(floor).bound.into() {
                continue;
            }
            let (mut node, length) = (leaf, self.point.len() - top);
            for (batch, x) in self.batches.iter().zip(&mut self.point[floor..top]) {
                (*x, node) = (batch.chosen[node].into(), batch.parent[node].index());
            }
            self.point[top..].copy_from_slice(&prefixes[node * length..][..length]);
            self.radius = self.visitor.leaf(&self.point, distance.into())?;
        }
        Some(())
    }
}

/// Points each node of a new batch at its nearest child.
#[inline(always)]
fn open<V: Lanes>(batch: &mut Batch<V::Real>) {
    let mut nodes = V::PLACES;
    for i in (0..batch.count.min(CAPACITY)).step_by(V::COUNT) {
        let centre = V::load(&batch.centre[i..]);
        centre.round().store(&mut batch.x[i..]);
        centre.sub(centre.round()).sign().store(&mut batch.step[i..]);
        nodes.store(&mut batch.node[i..]);
        nodes = nodes.add(V::splat(Real::near(V::COUNT as f64)));
    }
    batch.open = batch.count;
}

/// Takes one child from each of as many open nodes as `lower` has room for, and returns how many.
#[inline(always)]
fn pass<V: Lanes>(
    upper: &mut Batch<V::Real>,
    lower: &mut Batch<V::Real>,
    limits: Limits<V::Real>,
) -> usize {
    let (end, mut count) = (upper.open, lower.count);
    let start = end.saturating_sub(CAPACITY - count);
    let (norm, mu, lower_norm) =
        (V::splat(limits.norm), V::splat(limits.mu), V::splat(limits.lower_norm));
    let (mut kept, mut place) = (start, start);
    while place < end {
        // Taking remainders changes nothing, and spares the checks of the bounds.
        let (i, child, sibling) = (place % CAPACITY, count % CAPACITY, kept % CAPACITY);
        let live = (1u32 << (end - place).min(V::COUNT)) - 1;
        let (above, centre) = (V::load(&upper.distance[i..]), V::load(&upper.centre[i..]));
        let (lower_centre, x) = (V::load(&upper.lower_centre[i..]), V::load(&upper.x[i..]));
        let (step, node) = (V::load(&upper.step[i..]), V::load(&upper.node[i..]));

        let offset = centre.sub(x);
        let distance = above.add(offset.mul(offset).mul(norm));
        let child_centre = lower_centre.sub(x.mul(mu));
        let offset = child_centre.sub(child_centre.round());
        let nearest = distance.add(offset.mul(offset).mul(lower_norm));
        let is_inside =
            distance.at_most(V::splat(limits.bound)) & !distance.at_most(V::splat(limits.least));
        let mask = live & is_inside & nearest.at_most(V::splat(limits.lower_bound));
        distance.compress(mask).store(&mut lower.distance[child..]);
        child_centre.compress(mask).store(&mut lower.centre[child..]);
        node.compress(mask).store(&mut lower.parent[child..]);
        x.compress(mask).store(&mut lower.chosen[child..]);
        count += mask.count_ones() as usize;

        let x = x.add(step);
        let zigzag = V::splat(V::Real::default()).sub(step).sub(step.sign());
        let step = above.if_equal(V::splat(limits.one_sided), step, zigzag);
        let offset = centre.sub(x);
        let mask = live & above.add(offset.mul(offset).mul(norm)).at_most(V::splat(limits.bound));
        above.compress(mask).store(&mut upper.distance[sibling..]);
        centre.compress(mask).store(&mut upper.centre[sibling..]);
        lower_centre.compress(mask).store(&mut upper.lower_centre[sibling..]);
        x.compress(mask).store(&mut upper.x[sibling..]);
        step.compress(mask).store(&mut upper.step[sibling..]);
        node.compress(mask).store(&mut upper.node[sibling..]);
        kept += mask.count_ones() as usize;
        place += V::COUNT;
    }
    (upper.open, lower.count) = (kept, count);
    end - start
}

/// Gives the nodes of `lower`, whose parents are at `level`, the centres of the levels below them.
#[inline(always)]
fn inherit<T: Real>(upper: &Batch<T>, lower: &mut Batch<T>, level: usize, row: &[[T; CHUNK]]) {
    // A length that the compiler knows keeps the row in registers.
    match (level - 1).div_ceil(CHUNK) {
        0 => {}
        1 => inherit_chunks(upper, lower, level, &{ [row[0]] }),
        2 => inherit_chunks(upper, lower, level, &{ [row[0], row[1]] }),
        3 => inherit_chunks(upper, lower, level, &{ [row[0], row[1], row[2]] }),
        4 => inherit_chunks(upper, lower, level, &{ [row[0], row[1], row[2], row[3]] }),
        5 => inherit_chunks(upper, lower, level, &row[..5]),
        6 => inherit_chunks(upper, lower, level, &row[..6]),
        7 => inherit_chunks(upper, lower, level, &row[..7]),
        chunks => inherit_chunks(upper, lower, level, &row[..chunks]),
    }
}

#[inline(always)]
fn inherit_chunks<T: Real>(
    upper: &Batch<T>,
    lower: &mut Batch<T>,
    level: usize,
    row: &[[T; CHUNK]],
) {
    let (chunks, stride, lane) = (row.len(), level.div_ceil(CHUNK), (level - 2) % CHUNK);
    let last = row[chunks - 1][lane];
    let (sources, states) = (&upper.states[..], &mut lower.states[..]);
    for node in 0..lower.count.min(CAPACITY) {
        let (x, parent) = (lower.chosen[node], lower.parent[node].index());
        let (source, state) =
            (&sources[parent * stride..][..chunks], &mut states[node * chunks..][..chunks]);
        for chunk in 0..chunks {
            let mut centres = source[chunk].0;
            for i in 0..CHUNK {
                centres[i] = centres[i] - x * row[chunk][i];
            }
            state[chunk].0 = centres;
        }
        lower.lower_centre[node] = source[chunks - 1].0[lane] - x * last;
    }
}

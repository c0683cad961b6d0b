//! The search of a frame from its top level down, one segment at a time.
//!
//! Most bases are one segment. Where the Gram-Schmidt norms differ by more than floating point can
//! hold, each leaf of an upper segment is measured again in fixed point, and starts a search of the
//! levels under it with a scale of its own.

use std::ops::Range;
use std::sync::Mutex;

use reseau_rings::{ControlExt, Error, Integer, IntegerExt, Result};

use super::segment::{self, Segment};
use super::{Frame, Leaves, LeavesTask, Meter, Metric, Pruning, Shape, pruning, walk};

/// Levels that lie this many bits under all those above them are searched apart.
const GAP_BITS: f64 = 3.0;
/// Log2 of a number of points whose exact tests take no time worth saving.
const FEW_POINTS_BITS: f64 = 14.0;
/// Leaves between two looks at the control, where each costs only a few operations.
const WATCHED_LEAVES: u32 = 1 << 12;

pub(crate) type CollectorTask<'a> = &'a (dyn Fn(&mut dyn Collector, usize) -> Result<()> + Sync);

/// Takes the points that a search finds, and decides about them exactly.
pub(crate) trait Collector {
    /// No wanted point is farther than this, in the frame's squared units.
    fn radius(&self) -> &Integer;
    /// The coefficients of a point that may be wanted.
    fn visit(&mut self, coefficients: &[Integer]) -> Result<()>;
    /// As [`Leaves::share`].
    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()>;
    /// Whether the radius shrinks to the nearest point.
    fn shrinks(&self) -> bool;
    /// For a collector that only counts: a radius within which every point is wanted, and the count
    /// to add such points to without a visit.
    fn tally(&mut self) -> Option<(&Integer, &mut u128)> {
        None
    }
}

/// How much of a tree to search.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// A tree of more nodes than this is pruned.
    pub affordable: f64,
    /// What else a pruned try costs, in nodes.
    pub overhead: f64,
    /// A pruned tree has its radius cut until it has at most this many nodes.
    pub most_nodes: f64,
    /// Its radius is also at most this multiple of the Gaussian heuristic.
    pub reach: f64,
    pub metric: Metric,
}

impl Effort {
    pub const FULL: Self = Self::within(f64::INFINITY);

    /// A full search if it takes about `nodes`, and else a pruned one that does.
    pub const fn within(nodes: f64) -> Self {
        Self {
            affordable: nodes,
            overhead: nodes / 4.0,
            most_nodes: nodes,
            reach: f64::INFINITY,
            metric: Metric::Ball,
        }
    }
}

/// What a search left out. All is zero, and each chance 1, if it left out nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Report {
    /// The nodes of the trees that were pruned, had they been searched in full.
    pub full_nodes: f64,
    /// The nodes that they have, pruned as planned.
    pub planned_nodes: f64,
    /// As in [`Pruning`], unless `most_nodes` cut the plan short.
    pub probability: f64,
    pub yield_per_try: f64,
    /// Whether there may be wanted points past the `reach`.
    pub fell_short: bool,
}

impl Report {
    pub fn is_complete(&self) -> bool {
        self.full_nodes == 0.0
    }
}

/// A search of the levels from `floor` up.
pub(crate) struct Descent<'a> {
    pub frame: &'a Frame,
    pub floor: usize,
    /// Set where the centre is zero: only one of x and −x is visited, and only if it is not zero
    /// from this level up.
    pub nonzero_from: Option<usize>,
    pub effort: Effort,
    pub meter: &'a Meter,
}

/// A choice for the levels from `level` up.
#[derive(Clone)]
struct Node {
    level: usize,
    coefficients: Vec<Integer>,
    /// The centre less the point.
    residual: Vec<Integer>,
    /// The squared distance in the chosen levels.
    spent: Integer,
    is_zero: bool,
}

struct Search<'a> {
    descent: &'a Descent<'a>,
    report: Mutex<Report>,
}

impl Descent<'_> {
    /// Visits the points around `centre`, which is in the frame's coordinates.
    pub fn run(&self, centre: &[Integer], collector: &mut dyn Collector) -> Result<Report> {
        let level = self.frame.rank();
        let root = Node {
            level,
            coefficients: vec![Integer::ZERO; level],
            residual: centre.to_vec(),
            spent: Integer::ZERO,
            is_zero: self.nonzero_from.is_some(),
        };
        let complete = Report {
            full_nodes: 0.0,
            planned_nodes: 0.0,
            probability: 1.0,
            yield_per_try: 1.0,
            fell_short: false,
        };
        let search = Search { descent: self, report: Mutex::new(complete) };
        search.descend(root, collector)?;
        Ok(search.report.into_inner().expect("no thread panicked"))
    }
}

impl Search<'_> {
    fn descend(&self, mut node: Node, collector: &mut dyn Collector) -> Result<()> {
        let Descent { frame, floor, nonzero_from, effort, meter } = *self.descent;
        meter.control.check()?;
        let room = collector.radius() - &node.spent;
        if room.is_negative() {
            return Ok(());
        }
        let radius = (&room + Integer::ONE).log2() / 2.0;
        while node.is_zero && node.level > floor && frame.profile[node.level - 1] > radius + 1e-6 {
            node.level -= 1;
        }
        if node.is_zero && Some(node.level) <= nonzero_from {
            return Ok(());
        } else if node.level == floor {
            return collector.visit(&node.coefficients);
        }
        let levels =
            if collector.shrinks() { self.above_gap(node.level) } else { floor..node.level };
        let shape = |levels: Range<usize>| Shape {
            profile: &frame.profile[levels],
            radius,
            is_symmetric: node.is_zero,
        };
        let (mut segment, nodes, cap) = if shape(levels.clone()).nodes() <= effort.affordable {
            let segment = self.sharp_segment(levels, radius, collector.shrinks(), node.is_zero)?;
            let nodes = shape(segment.levels.clone()).nodes_by_depth();
            (segment, nodes, f64::INFINITY)
        } else {
            let Some(pruned) = self.pruned_segment(levels.clone(), shape(levels)) else {
                return Ok(());
            };
            pruned
        };
        let levels = segment.levels.clone();
        frame.round(levels.clone(), &mut node.residual, &mut node.coefficients);
        for (centre, i) in segment.tree.centres.iter_mut().zip(levels.clone()) {
            let scale = -(frame.l[(i, i)].bits() as i64);
            *centre = node.residual[i].to_scaled_f64(scale) / frame.l[(i, i)].to_scaled_f64(scale);
        }
        segment.tree.is_symmetric = node.is_zero;
        segment.tree.nonzero_from = nonzero_from.and_then(|level| level.checked_sub(levels.start));
        let place = Place { search: self, segment: &segment, node: &node, cap };
        let mut leaves = SegmentLeaves::new(place, collector);
        match leaves.sure_radius {
            Some(_) if levels.len() == 1 => leaves.count_line(&[0.0], 0.0),
            sure => walk(&segment.tree, sure.map_or(0, |_| 1), &nodes, meter, &mut leaves),
        }
    }

    /// The levels under `top`, down to where all the lower ones together are far shorter.
    fn above_gap(&self, top: usize) -> Range<usize> {
        let Descent { frame, floor, .. } = *self.descent;
        let add = |a: f64, b: f64| a.max(b) + (1.0 + (-2.0 * (a - b).abs()).exp2()).log2() / 2.0;
        let (mut start, mut below) = (floor, frame.profile[floor]);
        for level in floor + 1..top {
            if below + GAP_BITS < frame.profile[level]
                && below + GAP_BITS < frame.lowest(level..top)
            {
                start = level;
            }
            below = add(below, frame.profile[level]);
        }
        start..top
    }

    /// As many of the upper `levels` as floating point can search without missing a point.
    fn sharp_segment(
        &self,
        levels: Range<usize>,
        radius: f64,
        shrinks: bool,
        is_around_zero: bool,
    ) -> Result<Segment> {
        // A fixed ball around zero holds more points at its lowest levels than errors can add.
        let (top, is_tight) = (levels.end, shrinks || !is_around_zero);
        let from = |start: usize| {
            let segment = Segment::new(self.descent.frame, start..top, radius);
            segment.is_sharp(radius, is_tight && start + 1 < top).then_some(segment)
        };
        let starts: Vec<usize> =
            (levels.start.max(top.saturating_sub(segment::MOST_LEVELS))..top).collect();
        let longest = from(starts[0]).or_else(|| {
            let first = starts.partition_point(|&start| from(start).is_none());
            from(*starts.get(first)?)
        });
        let mut segment = longest.ok_or_else(|| {
            Error::Limit("the radius is past the limit of 2^40 times a Gram-Schmidt norm: there are too many vectors to search".into())
        })?;
        let profile = &self.descent.frame.profile[segment.levels.clone()];
        let heuristic = Shape { profile, radius, is_symmetric: false }.gaussian_heuristic();
        // Where points are many, each that lies within the errors of the sphere costs an exact test.
        if shrinks || radius < heuristic + FEW_POINTS_BITS / segment.levels.len() as f64 {
            segment.narrow_if_it_pays(radius);
        }
        Ok(segment)
    }

    /// A pruned tree, its nodes, and the largest squared radius for it; `None` if it is hopeless.
    fn pruned_segment(
        &self,
        levels: Range<usize>,
        whole: Shape<'_>,
    ) -> Option<(Segment, Vec<f64>, f64)> {
        let effort = self.descent.effort;
        let radius = whole.radius.min(whole.gaussian_heuristic() + effort.reach.log2());
        let mut shape = Shape { radius, ..whole };
        let pruning = (levels.len() <= pruning::MOST_LEVELS)
            .then(|| Pruning::optimal(shape, effort.overhead, effort.metric));
        let planned = pruning.as_ref().map_or(f64::INFINITY, |pruning| pruning.nodes(shape));
        let mut report = self.report.lock().expect("no thread panicked");
        // Maxima and minima do not depend on the order of the threads.
        report.full_nodes = report.full_nodes.max(whole.nodes());
        report.planned_nodes = report.planned_nodes.max(planned);
        report.probability =
            report.probability.min(pruning.as_ref().map_or(0.0, |p| p.probability));
        report.fell_short |= radius < whole.radius;
        report.yield_per_try =
            report.yield_per_try.min(pruning.as_ref().map_or(0.0, |p| p.yield_per_try));
        drop(report);
        let pruning = pruning?;
        let mut step = 0.5 / levels.len() as f64;
        while pruning.nodes(shape) > effort.most_nodes {
            (shape.radius, step) = (shape.radius - step, step * 1.2);
        }
        let mut segment = Segment::new(self.descent.frame, levels, shape.radius);
        segment.expect_usual_errors();
        if !segment.is_sharp(shape.radius, false) {
            self.report.lock().expect("no thread panicked").probability = 0.0;
            return None;
        }
        segment.narrow_if_it_pays(shape.radius);
        segment.tree.shares.clone_from(&pruning.shares);
        let cap =
            if shape.radius < whole.radius { segment.squared(shape.radius) } else { f64::INFINITY };
        Some((segment, pruning.nodes_by_depth(shape), cap))
    }
}

/// A segment under a node.
#[derive(Clone, Copy)]
struct Place<'a> {
    search: &'a Search<'a>,
    segment: &'a Segment,
    node: &'a Node,
    cap: f64,
}

/// Takes the leaves of a segment on to the next one, or to the collector.
struct SegmentLeaves<'a> {
    place: Place<'a>,
    collector: &'a mut dyn Collector,
    radius: f64,
    /// Set if the points are only counted. The leaves are then lines along the lowest level.
    sure_radius: Option<f64>,
    lines: u32,
}

impl<'a> SegmentLeaves<'a> {
    fn new(place: Place<'a>, collector: &'a mut dyn Collector) -> Self {
        let Place { segment, node, .. } = place;
        let tally = collector.tally().filter(|_| segment.levels.start == 0);
        let sure_radius = tally.map(|(radius, _)| segment.inner(&(radius - &node.spent)));
        let mut leaves = Self { place, collector, radius: 0.0, sure_radius, lines: 0 };
        leaves.refresh();
        leaves
    }

    fn refresh(&mut self) {
        let Place { segment, node, cap, .. } = self.place;
        self.radius = segment.outer(&(self.collector.radius() - &node.spent)).min(cap);
    }

    fn pass_on(&mut self, x: &[f64]) -> Result<()> {
        let Place { search, segment, node, .. } = self.place;
        let (Descent { frame, floor, meter, .. }, levels) =
            (search.descent, segment.levels.clone());
        let steps = x.iter().map(|&x| Integer::from(x as i64)).zip(levels.clone());
        if levels.start == *floor {
            meter.control.check()?;
            let mut coefficients = node.coefficients.clone();
            steps.for_each(|(step, level)| coefficients[level] += step);
            self.collector.visit(&coefficients)?;
        } else {
            let mut child = Node { level: levels.start, ..node.clone() };
            for (step, level) in steps {
                frame.subtract(&mut child.residual, level, &step);
                child.is_zero &= step.is_zero();
                child.coefficients[level] += step;
            }
            child.residual[levels]
                .iter()
                .for_each(|offset| child.spent.add_product(offset, offset));
            search.descend(child, self.collector)?;
        }
        if self.collector.shrinks() {
            self.refresh();
        }
        Ok(())
    }

    /// Counts the points that differ from `x` in the lowest level alone, and visits the doubtful.
    fn count_line(&mut self, x: &[f64], distance: f64) -> Result<()> {
        self.lines = (self.lines + 1) % WATCHED_LEAVES;
        if self.lines == 0 {
            self.place.search.descent.meter.control.check()?;
        }
        let (tree, n) = (&self.place.segment.tree, x.len());
        let centre = (1..n).rev().fold(tree.centres[0], |centre, j| centre - x[j] * tree.mu[j * n]);
        let least = if tree.is_symmetric && distance == 0.0 { 1 } else { i64::MIN };
        let within = |radius: f64, doubt: f64| {
            let reach = ((radius - distance).max(0.0) / tree.norms[0]).sqrt();
            let reach = reach + doubt * 4.0 * f64::EPSILON * (reach + centre.abs());
            let first = ((centre - reach).ceil() as i64).max(least);
            first..if radius < distance {
                first
            } else {
                ((centre + reach).floor() as i64 + 1).max(first)
            }
        };
        let (possible, sure) =
            (within(self.radius, 1.0), within(self.sure_radius.unwrap_or(-1.0), -1.0));
        let sure = if sure.is_empty() { possible.end..possible.end } else { sure };
        if let Some((_, count)) = self.collector.tally() {
            *count += (sure.end - sure.start) as u128;
        }
        for lowest in (possible.start..sure.start).chain(sure.end..possible.end) {
            self.pass_on(&[&[lowest as f64], &x[1..]].concat())?;
        }
        Ok(())
    }
}

impl Leaves for SegmentLeaves<'_> {
    fn radius(&mut self) -> f64 {
        self.radius
    }

    fn leaf(&mut self, x: &[f64], distance: f64) -> Result<()> {
        if self.sure_radius.is_some() { self.count_line(x, distance) } else { self.pass_on(x) }
    }

    fn share(&mut self, count: usize, task: LeavesTask<'_>) -> Result<()> {
        let place = self.place;
        let outcome = self.collector.share(count, &|collector, index| {
            task(&mut SegmentLeaves::new(place, collector), index)
        });
        self.refresh();
        outcome
    }
}

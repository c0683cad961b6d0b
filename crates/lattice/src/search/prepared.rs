//! A basis that is reduced as far as the searches on it are worth.

use reseau_kernels::in_pool_if;
use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Random, Result};

use super::SearchOptions;
use crate::block::{self, MOST_BLOCK, Plan};
use crate::bounds::Bounds;
use crate::engine;
use crate::enumeration::{Effort, Frame, Meter, Report, Shape};
use crate::generators::{Form, Generators};
use crate::input::integral;

/// The frame of a larger rank would take gigabytes.
const MOST_RANK: usize = 1500;
/// A stage of block reduction pays if the search would cost this many times the last one.
const STAGE_RATIO: f64 = 5.0;
/// Another basis at the same block size seldom gains, so its work counts this many times.
const RETRY_WEIGHT: f64 = 3.0;
/// Rows that are added to each row of a fresh basis.
const MIXED_ROWS: usize = 3;
/// The nodes of the first search, and the factor from each pruned one to the next.
pub(super) const FIRST_BUDGET: f64 = 1e5;
const BUDGET_GROWTH: f64 = 4.0;
/// The full search starts once it costs at most this many budgets.
const LAST_BUDGETS: f64 = 12.0;
const FIRST_STAGE_BLOCK: usize = 20;
const STAGE_TOURS: usize = 2;

/// One search of a prepared basis. It also tells whether it found a better vector.
pub(crate) type Attempt<'a> =
    &'a mut (dyn FnMut(&mut Prepared, Effort, &Meter) -> Result<(Report, bool)> + Send);

pub(crate) struct Prepared {
    pub generators: Generators,
    /// Of the vectors as they are; `None` while they change.
    frame: Option<Frame>,
    /// The rows before this one keep their span.
    pub split: usize,
    /// The block size of the last stage, its work, and that of all stages, in nodes.
    pub block: usize,
    pub stage_work: f64,
    pub total_work: f64,
    /// The nodes of the searches since the last stage.
    backlog: f64,
}

impl Prepared {
    pub fn new(generators: Generators) -> Self {
        Self {
            generators,
            frame: None,
            split: 0,
            block: 0,
            stage_work: 0.0,
            total_work: 0.0,
            backlog: 0.0,
        }
    }

    /// Checks the input of a public search, and gives its common denominator too.
    pub fn from_input<T: Scalar>(
        basis: &Matrix<T>,
        with_coordinates: bool,
        options: &SearchOptions,
    ) -> Result<(Self, Integer)> {
        options.validate()?;
        let form = if options.gram { Form::Gram } else { Form::Rows };
        let (mut generators, denominator) =
            integral(form, basis, with_coordinates || options.gram)?;
        if generators.set_zeros_aside().is_empty() {
            return Err(Error::Invalid(
                "the lattice is zero: there is no non-zero vector to search among".into(),
            ));
        }
        Ok((Self::new(generators), denominator))
    }

    /// LLL-reduces the vectors, unless they are ready for a search.
    pub fn make_ready(&mut self, control: &Control) -> Result<()> {
        if self.frame.is_some() {
            return Ok(());
        }
        engine::reduce(&mut self.generators, &Bounds::usual(), 0, control)?;
        self.restart_stages(0);
        self.refresh(control)
    }

    /// From now on the stages reduce only what the rows from `split` on project to.
    pub fn restart_stages(&mut self, split: usize) {
        let work = 10.0 * (self.generators.count() as f64).powi(3) + FIRST_BUDGET;
        (self.split, self.block, self.stage_work, self.total_work) = (split, 0, work, work);
        self.backlog = 0.0;
    }

    pub fn refresh(&mut self, control: &Control) -> Result<()> {
        let rank = self.generators.count();
        if rank > MOST_RANK {
            return Err(Error::Limit(format!(
                "the rank is {rank}, past the limit of {MOST_RANK} for a search"
            )));
        }
        self.frame = Some(Frame::new(&self.generators, 0, control)?);
        Ok(())
    }

    pub fn frame(&self) -> &Frame {
        self.frame.as_ref().expect("the basis was made ready")
    }

    pub fn has_reached_last_block(&self) -> bool {
        self.block >= MOST_BLOCK.min(self.generators.count() - self.split)
    }

    /// Whether a search of this many nodes is worth another stage.
    pub fn wants_stage(&self, nodes: f64) -> bool {
        nodes > STAGE_RATIO * self.stage_work && (self.split == 0 || !self.has_reached_last_block())
    }

    /// Reduces with the next block size or, after the last one, tries another basis. The result is
    /// kept if it is better. `nodes` is what the search would cost as things stand.
    pub fn run_stage(&mut self, nodes: f64, control: &Control) -> Result<()> {
        let meter = Meter::preparing(control, "preparing the basis", nodes);
        let before = (self.usual_nodes(), self.generators.clone(), self.frame().clone());
        if self.has_reached_last_block() {
            let fresh = self.fresh_basis(self.stage_work as u64, &meter)?;
            (self.generators, self.frame) = (fresh.generators, fresh.frame);
            self.stage_work += RETRY_WEIGHT * meter.work().max(FIRST_BUDGET);
        } else {
            let block = (self.block + if self.block < 44 { 8 } else { 4 }).max(FIRST_STAGE_BLOCK);
            self.reduce_blocks(Plan::new(self.block, block, STAGE_TOURS), &meter)?;
            (self.block, self.stage_work) = (block, meter.work().max(self.stage_work));
            self.total_work += meter.work();
        }
        if self.split == 0 && before.0 < self.usual_nodes() {
            (self.generators, self.frame) = (before.1, Some(before.2));
        }
        self.backlog = 0.0;
        Ok(())
    }

    /// The nodes of a full search at the Gaussian heuristic.
    fn usual_nodes(&self) -> f64 {
        let shape = Shape { profile: &self.frame().profile, radius: 0.0, is_symmetric: false };
        Shape { radius: shape.gaussian_heuristic(), ..shape }.nodes()
    }

    /// Another basis of the same lattice, as well reduced.
    pub fn fresh_basis(&self, seed: u64, meter: &Meter) -> Result<Self> {
        let (n, mut random, control) =
            (self.generators.count(), Random::new(seed), meter.control.silent());
        let mut order: Vec<usize> = (0..n).collect();
        random.shuffle(&mut order);
        let mut step = Matrix::<Integer>::identity(n);
        for i in 0..n - 1 {
            for _ in 0..MIXED_ROWS {
                step[(order[i], order[i + 1 + random.index(n - 1 - i)])] +=
                    Integer::from(2 * random.index(2) as i8 - 1);
            }
        }
        step.keep_rows(&order);
        let (mut fresh, bounds) = (Self::new(self.generators.clone()), Bounds::usual());
        fresh.generators.apply(&step, &control)?;
        engine::reduce(&mut fresh.generators, &bounds, 0, &control)?;
        if self.block > 0 {
            block::reduce(
                &mut fresh.generators,
                Plan::new(0, self.block, STAGE_TOURS),
                &bounds,
                meter,
            )?;
        }
        fresh.refresh(&control)?;
        Ok(fresh)
    }

    /// Follows `plan` on the rows from `split` on.
    pub fn reduce_blocks(&mut self, plan: Plan, meter: &Meter) -> Result<()> {
        let (control, bounds) = (&meter.control, Bounds::usual());
        if self.split == 0 {
            self.frame = None;
            block::reduce(&mut self.generators, plan, &bounds, meter)?;
            return self.refresh(control);
        }
        self.change_projection(self.split..self.generators.count(), control, |part| {
            engine::reduce(part, &bounds, 0, control)?;
            block::reduce(part, plan, &bounds, meter)
        })
    }

    /// As [`Frame::change_projection`], with size reduction after it.
    pub fn change_projection(
        &mut self,
        levels: std::ops::Range<usize>,
        control: &Control,
        work: impl FnOnce(&mut Generators) -> Result<()>,
    ) -> Result<()> {
        let frame = self.frame.take().expect("the basis was made ready");
        frame.change_projection(&mut self.generators, levels, control, work)?;
        Frame::new(&self.generators, 0, control)?.size_reduce(&mut self.generators, control)?;
        self.refresh(control)
    }

    /// Makes row `first` the combination of the rows from there on that has these coefficients,
    /// over their content. The later rows are left unreduced.
    pub fn insert(
        &mut self,
        first: usize,
        coefficients: &[Integer],
        control: &Control,
    ) -> Result<()> {
        let (mut x, mut step) =
            (coefficients.to_vec(), Matrix::<Integer>::identity(self.generators.count()));
        for k in (first + 1..x.len()).rev() {
            while !x[k].is_zero() {
                let quotient = x[k - 1].div_nearest(&x[k]);
                let (target, source) = step.row_pair(k, k - 1);
                target.iter_mut().zip(source).for_each(|(a, b)| a.add_product(&quotient, b));
                x[k - 1] = &x[k - 1] - quotient * &x[k];
                x.swap(k - 1, k);
                step.swap_rows(k - 1, k);
            }
        }
        self.generators.apply(&step, control)?;
        self.frame = None;
        self.refresh(control)
    }

    /// Repeats `attempt` until it has left nothing out. Pruned attempts bring the radius down, and
    /// stages of reduction, if `may_reduce`, the size of the tree, each while that pays.
    pub fn prove(
        &mut self,
        may_reduce: bool,
        control: &Control,
        attempt: Attempt<'_>,
    ) -> Result<()> {
        let (mut budget, mut full_nodes) = (FIRST_BUDGET, 0.0);
        loop {
            if may_reduce && self.wants_stage(full_nodes + self.backlog) {
                self.run_stage(full_nodes, control)?;
                budget = budget.max(self.stage_work / 4.0);
            } else if full_nodes > LAST_BUDGETS * budget {
                budget *= BUDGET_GROWTH;
            } else if full_nodes > 0.0 {
                let meter = Meter::running(control, "enumerating", full_nodes);
                in_pool_if(true, || attempt(self, Effort::FULL, &meter))?;
                self.backlog += meter.work();
                return Ok(());
            }
            let meter =
                Meter::preparing(control, "looking for a good radius", full_nodes.max(budget));
            let (report, improved) = attempt(self, Effort::within(budget), &meter)?;
            if report.is_complete() {
                self.backlog += meter.work();
                return Ok(());
            }
            // A better vector makes the estimate stale.
            full_nodes = if improved { 0.0 } else { report.full_nodes };
        }
    }
}

//! The account of work done. Choices are made from it, never from the clock, so that they do not
//! depend on the machine.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use reseau_rings::{Control, ControlExt, Stop};

/// Nodes a second on one core, for forecasts before a rate has been measured.
const USUAL_RATE: f64 = 3e8;
/// A measured rate is believed after this many seconds.
const SETTLING_SECONDS: f64 = 0.3;

pub(crate) struct Meter {
    pub control: Control,
    /// In nodes of a tree; other work is counted as the nodes that it is worth.
    work: AtomicU64,
    plan: Option<Plan>,
}

struct Plan {
    stage: &'static str,
    nodes: f64,
    start: Instant,
    /// Whether the nodes are those of the work under way, and not of what will follow it.
    is_running: bool,
}

impl Meter {
    pub fn new(control: &Control) -> Self {
        Self { control: control.clone(), work: AtomicU64::new(0), plan: None }
    }

    /// For a search of about this many nodes.
    pub fn running(control: &Control, stage: &'static str, nodes: f64) -> Self {
        let plan = Plan { stage, nodes, start: Instant::now(), is_running: true };
        Self { plan: Some(plan), ..Self::new(control) }
    }

    /// For work that prepares a search which would now take this many nodes.
    pub fn preparing(control: &Control, stage: &'static str, nodes: f64) -> Self {
        let plan = Plan { stage, nodes, start: Instant::now(), is_running: false };
        Self { plan: Some(plan), ..Self::new(control) }
    }

    pub fn work(&self) -> f64 {
        self.work.load(Ordering::Relaxed) as f64
    }

    /// Reports a stage of the work, unless there is a forecast to show instead.
    pub fn report(&self, stage: &'static str, fraction: f64) {
        if self.plan.is_none() {
            self.control.report(stage, Some(fraction));
        }
    }

    /// Counts work, reports it, and fails once it should stop.
    pub fn charge(&self, nodes: u64) -> Result<(), Stop> {
        let done = (self.work.fetch_add(nodes, Ordering::Relaxed) + nodes) as f64;
        if let Some(Plan { stage, nodes, start, is_running }) = self.plan {
            let seconds = start.elapsed().as_secs_f64();
            let is_measured = is_running && seconds > SETTLING_SECONDS && done > 0.0;
            let rate = if is_measured { done / seconds } else { USUAL_RATE };
            let left = if is_running { (nodes - done).max(0.0) } else { nodes };
            let fraction = is_running.then(|| (done / nodes).min(0.99));
            self.control.forecast(stage, fraction, left / rate);
        }
        self.control.check()
    }
}

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    TimeLimit,
    /// [`Control::cancel`] was called.
    Cancelled,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::Cancelled => "interrupted",
        })
    }
}

/// A report from work under way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for a person. The words may change between releases.
    pub stage: &'static str,
    /// An estimate of how much of the stage is done, from 0 to 1, where there is one.
    pub fraction: Option<f64>,
    /// A rough estimate of the seconds that the whole call still needs, where there is one.
    pub seconds_left: Option<f64>,
}

type Observer = dyn Fn(Progress) + Send + Sync;

/// Watches and stops long work. Clones share one cancellation.
///
/// The default never stops and reports to nobody.
#[derive(Clone, Default)]
pub struct Control {
    cancelled_at: Arc<OnceLock<Instant>>,
    deadline: Option<Instant>,
    grace: Duration,
    observer: Option<Arc<Observer>>,
}

impl Control {
    /// A handle with no time limit and no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work once `limit` has passed, counted from now.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Calls `observer` as the work goes on: often, and from any thread.
    #[must_use]
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Asks all work that holds this handle, or a clone of it, to stop.
    pub fn cancel(&self) {
        self.cancelled_at.get_or_init(Instant::now);
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}

/// The worker's side of a [`Control`].
pub trait ControlExt {
    /// Fails once the work should stop. Costs at most one reading of the clock.
    fn check(&self) -> Result<(), Stop>;
    /// Tells the observer, if there is one.
    fn report(&self, stage: &'static str, fraction: Option<f64>);
    /// As `report`, with an estimate of the time that is left.
    fn forecast(&self, stage: &'static str, fraction: Option<f64>, seconds_left: f64);
    /// A handle that stops `grace` later than this one: time to save what was done.
    fn with_grace(&self, grace: Duration) -> Control;
    /// A handle that stops with this one and reports to nobody, for the parts of a job.
    fn silent(&self) -> Control;
}

impl ControlExt for Control {
    fn check(&self) -> Result<(), Stop> {
        let passed = |moment: Instant| {
            Instant::now().checked_duration_since(moment).is_some_and(|late| late >= self.grace)
        };
        if self.cancelled_at.get().copied().is_some_and(passed) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(passed) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    fn report(&self, stage: &'static str, fraction: Option<f64>) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, fraction, seconds_left: None });
        }
    }

    fn forecast(&self, stage: &'static str, fraction: Option<f64>, seconds_left: f64) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, fraction, seconds_left: Some(seconds_left) });
        }
    }

    fn with_grace(&self, grace: Duration) -> Control {
        Control { grace, ..self.clone() }
    }

    fn silent(&self) -> Control {
        Control { observer: None, ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clones_share_cancellation_and_grace_delays_it() {
        let control = Control::new();
        let (clone, lenient) = (control.silent(), control.with_grace(Duration::from_secs(3600)));
        assert_eq!(clone.check(), Ok(()));
        control.cancel();
        assert_eq!(clone.check(), Err(Stop::Cancelled));
        assert_eq!(lenient.check(), Ok(()));
    }

    #[test]
    fn time_limits_at_both_extremes() {
        assert_eq!(Control::new().time_limit(Duration::ZERO).check(), Err(Stop::TimeLimit));
        assert_eq!(Control::new().time_limit(Duration::MAX).check(), Ok(()));
    }
}

//! Standard error: messages, and the line that shows progress. No thread runs for it; the work's
//! own reports redraw it.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use reseau::{Control, Progress};

use crate::arguments::Common;

const FIRST_DRAWN_AFTER: Duration = Duration::from_secs(1);
const REDRAWN_AFTER: Duration = Duration::from_millis(100);
/// Where no line can be drawn, a wait of this long is announced, and again when the estimate changes.
const LONG_WAIT_SECONDS: f64 = 30.0;
const FIRST_FORETOLD_AFTER: Duration = Duration::from_millis(500);
/// A line that wraps could not be redrawn.
const WIDEST_LINE: usize = 79;

/// The width of the progress line on the screen; 0 if there is none.
static DRAWN: AtomicUsize = AtomicUsize::new(0);

/// Prints a message. A closed standard error is no reason to fail.
pub fn say(message: impl Display) {
    erase();
    let _ = io::stderr().write_all(format!("reseau: {message}\n").as_bytes());
}

/// Prints a message unless `-q` is given.
pub fn note(common: &Common, message: impl Display) {
    if !common.quiet {
        say(message);
    }
}

/// Prints a message if `-v` is given.
pub fn detail(common: &Common, message: impl Display) {
    if common.verbose {
        note(common, message);
    }
}

pub fn erase() {
    if let width @ 1.. = DRAWN.swap(0, Ordering::Relaxed) {
        let _ = io::stderr().write_all(format!("\r{:width$}\r", "").as_bytes());
    }
}

/// Runs `work` under the time limit, and shows its progress.
pub fn watch<T>(common: &Common, work: impl FnOnce(Control) -> T) -> T {
    let start = Instant::now();
    let mut control = Control::new();
    if let Some(limit) = common.time_limit {
        control = control.time_limit(limit);
    }
    let (draws, logs) = (io::stderr().is_terminal(), common.verbose);
    if !common.quiet {
        let meter = Mutex::new(Meter {
            start,
            due: FIRST_DRAWN_AFTER,
            draws,
            logs,
            stages: Vec::new(),
            foretold: None,
        });
        control = control.on_progress(move |progress| {
            // A worker never waits for another one's drawing.
            if let Ok(mut meter) = meter.try_lock() {
                meter.update(progress);
            }
        });
    }
    let result = work(control);
    erase();
    detail(common, format_args!("worked for {:.3} s", start.elapsed().as_secs_f64()));
    result
}

struct Meter {
    start: Instant,
    /// When the line is next drawn.
    due: Duration,
    draws: bool,
    logs: bool,
    /// The stages that have been logged.
    stages: Vec<&'static str>,
    /// When a forecast was last printed, and its seconds.
    foretold: Option<(Duration, f64)>,
}

impl Meter {
    fn update(&mut self, Progress { stage, fraction, seconds_left, .. }: Progress) {
        let elapsed = self.start.elapsed();
        if self.logs && !self.stages.contains(&stage) {
            self.stages.push(stage);
            say(format_args!("{:.3} s: {stage}", elapsed.as_secs_f64()));
        }
        if let Some(left) = seconds_left
            && !self.draws
            && self.foretold.map_or(
                left > LONG_WAIT_SECONDS && elapsed >= FIRST_FORETOLD_AFTER,
                |(when, told)| elapsed >= 4 * when && !(0.1..10.0).contains(&(left / told)),
            )
        {
            self.foretold = Some((elapsed, left));
            say(format_args!("{stage}; as things stand, the search needs {} more", roughly(left)));
        }
        if self.draws && elapsed >= self.due {
            self.due = elapsed + REDRAWN_AFTER;
            let left = seconds_left.filter(|&seconds| seconds >= 2.0);
            let stage =
                left.map_or(stage.into(), |left| format!("{stage}, {} left", roughly(left)));
            let line = line(elapsed, &stage, fraction);
            let width = DRAWN.swap(line.chars().count(), Ordering::Relaxed);
            let _ = io::stderr().write_all(format!("\r{line:width$}").as_bytes());
        }
    }
}

/// A time, to the nearest of its largest unit.
pub fn roughly(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let units = [(YEAR, "years"), (86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, unit) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "s"));
    match seconds / length {
        count @ ..1e4 => format!("about {count:.0} {unit}"),
        count => format!("about {:.0e} {unit}", count.min(f64::MAX)),
    }
}

fn line(elapsed: Duration, stage: &str, fraction: Option<f64>) -> String {
    const BAR: usize = 20;
    let (minutes, seconds) = (elapsed.as_secs() / 60, elapsed.as_secs() % 60);
    let bar = fraction.map_or(String::new(), |fraction| {
        let percent = ((fraction * 100.0) as usize).min(100);
        format!("[{:BAR$}] {percent:3}% ", "=".repeat(percent * BAR / 100))
    });
    format!("{minutes}:{seconds:02} {bar}{stage}").chars().take(WIDEST_LINE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_time_share_and_stage() {
        let elapsed = Duration::from_secs(65);
        assert_eq!(line(elapsed, "reducing", None), "1:05 reducing");
        assert_eq!(
            line(elapsed, "reducing", Some(0.25)),
            "1:05 [=====               ]  25% reducing"
        );
        assert_eq!(
            [roughly(100.0), roughly(7300.0), roughly(1e20)],
            ["about 100 s", "about 2 hours", "about 3e12 years"]
        );
        assert_eq!(line(elapsed, &"long ".repeat(40), Some(7.0)).len(), WIDEST_LINE);
    }
}

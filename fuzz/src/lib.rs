//! What the targets share.

use std::time::{Duration, Instant};

use libfuzzer_sys::Corpus;

/// Results up to this many bits, or entries, are written and read again.
pub const SMALL: u64 = 1 << 12;

/// Runs `work`, and keeps a slow input such as `9^9999999` from being mutated over and over.
pub fn kept_if_quick(work: impl FnOnce()) -> Corpus {
    let start = Instant::now();
    work();
    if start.elapsed() < Duration::from_millis(2) { Corpus::Keep } else { Corpus::Reject }
}

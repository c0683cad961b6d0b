//! Ctrl-C. The first press stops work that has something to save; any other press ends the
//! process at once, and leaves no unfinished file behind.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use reseau::Control;

use crate::exit::Exit;
use crate::progress;

static WORK: Mutex<Option<Control>> = Mutex::new(None);
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn listen() {
    // If no handler can be set, Ctrl-C still ends the process in the system's own way.
    let _ = ctrlc::set_handler(|| {
        if let Some(control) = lock(&WORK).take() {
            return control.cancel();
        }
        // The lock is held to the end, so that no draft appears after the sweep.
        let drafts = drafts();
        for draft in drafts.iter() {
            let _ = std::fs::remove_file(draft);
        }
        progress::erase();
        std::process::exit(Exit::Interrupted as i32);
    });
}

/// Makes the next Ctrl-C cancel `control` instead of ending the process.
pub fn stop_gently(control: &Control) {
    *lock(&WORK) = Some(control.clone());
}

/// The files to remove if the process is ended.
pub fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    lock(&DRAFTS)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

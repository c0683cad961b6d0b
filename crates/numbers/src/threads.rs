//! Searches that every thread joins.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use reseau_kernels::map_if;

/// Runs `worker` once on each thread if `parallel`, and else once, and gives the first result.
/// A worker should return `None` soon after the function that it is given turns true.
pub(crate) fn race<T: Send + Sync>(
    parallel: bool,
    worker: impl Fn(&dyn Fn() -> bool) -> Option<T> + Send + Sync,
) -> Option<T> {
    let winner = OnceLock::new();
    let threads = if parallel { rayon::current_num_threads() } else { 1 };
    map_if(parallel, 0..threads, |_| {
        if let Some(result) = worker(&|| winner.get().is_some()) {
            winner.get_or_init(|| result);
        }
    });
    winner.into_inner()
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

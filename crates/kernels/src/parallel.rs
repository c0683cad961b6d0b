//! Threads on condition, so that small inputs never wake the pool.

use rayon::prelude::*;

/// Runs both closures, side by side if `parallel`.
pub fn join_if<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel { rayon::join(first, second) } else { (first(), second()) }
}

/// The images of `items` in their order, computed side by side if `parallel`.
pub fn map_if<T: Send, U: Send>(
    parallel: bool,
    items: impl IntoIterator<Item = T>,
    image: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    if !parallel {
        return items.into_iter().map(image).collect();
    }
    items.into_iter().collect::<Vec<T>>().into_par_iter().with_max_len(1).map(image).collect()
}

/// Runs `work` on a thread of the pool if `parallel`. A fork costs far less from there than from
/// outside, where the caller is put to sleep each time.
pub fn in_pool_if<R: Send>(parallel: bool, work: impl FnOnce() -> R + Send) -> R {
    if parallel { rayon::scope(|_| work()) } else { work() }
}

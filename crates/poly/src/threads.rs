//! The kernels' conditional threads, behind `dyn`. Generic code here is compiled for four rings, and
//! each direct use would bring its own copy of the pool's machinery.

use std::sync::Mutex;

type Task<'a> = &'a mut (dyn FnMut() + Send);

const RAN: &str = "every task runs once, and a panic is passed on";

/// Runs both closures, side by side if `parallel`.
pub(crate) fn join_if<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    fn join(parallel: bool, first: Task<'_>, second: Task<'_>) {
        reseau_kernels::join_if(parallel, first, second);
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    join(parallel, &mut || a = first.take().map(|work| work()), &mut || {
        b = second.take().map(|work| work())
    });
    (a.expect(RAN), b.expect(RAN))
}

/// Runs `work` on a thread of the pool if `parallel`, from where forks are cheap.
pub(crate) fn in_pool_if<T: Send>(parallel: bool, work: impl FnOnce() -> T + Send) -> T {
    fn enter(parallel: bool, work: Task<'_>) {
        reseau_kernels::in_pool_if(parallel, work);
    }
    let (mut work, mut result) = (Some(work), None);
    enter(parallel, &mut || result = work.take().map(|work| work()));
    result.expect(RAN)
}

/// The images of `0..count` in their order, computed side by side if `parallel`.
pub(crate) fn map_if<T: Send>(
    parallel: bool,
    count: usize,
    image: &(dyn Fn(usize) -> T + Sync),
) -> Vec<T> {
    fn each(count: usize, work: &(dyn Fn(usize) + Sync)) {
        reseau_kernels::map_if(true, 0..count, work);
    }
    if !parallel {
        return (0..count).map(image).collect();
    }
    let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    each(count, &|i| *slots[i].lock().expect(RAN) = Some(image(i)));
    slots.into_iter().map(|slot| slot.into_inner().ok().flatten().expect(RAN)).collect()
}

/// As [`map_if`], for work that can fail.
pub(crate) fn try_map_if<T: Send>(
    parallel: bool,
    count: usize,
    image: &(dyn Fn(usize) -> reseau_rings::Result<T> + Sync),
) -> reseau_rings::Result<Vec<T>> {
    map_if(parallel, count, image).into_iter().collect()
}

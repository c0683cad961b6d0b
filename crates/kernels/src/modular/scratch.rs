//! Buffers that each thread keeps between products. Fresh pages cost more than a small product.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

/// The most entries of each type that a thread keeps, and the most buffers.
const KEPT_ENTRIES: usize = 1 << 20;
const KEPT_BUFFERS: usize = 12;
const LINE_BYTES: usize = 64;

type Pool<T> = LocalKey<RefCell<Vec<Vec<T>>>>;

thread_local! {
    pub(super) static FLOATS: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
    pub(super) static PAIRS: RefCell<Vec<Vec<i32>>> = const { RefCell::new(Vec::new()) };
    pub(super) static SUMS: RefCell<Vec<Vec<i64>>> = const { RefCell::new(Vec::new()) };
}

/// Entries with stale values, from the start of a cache line.
pub(super) struct Scratch<T: 'static> {
    buffer: Vec<T>,
    start: usize,
    length: usize,
    pool: &'static Pool<T>,
}

impl<T: Copy + Default> Scratch<T> {
    pub fn new(pool: &'static Pool<T>, length: usize) -> Self {
        let room = length + LINE_BYTES / size_of::<T>();
        let kept = pool.with_borrow_mut(|kept| {
            let fitting = (0..kept.len()).filter(|&i| kept[i].len() >= room);
            fitting.min_by_key(|&i| kept[i].len()).map(|i| kept.remove(i))
        });
        let buffer = kept.unwrap_or_else(|| vec![T::default(); room]);
        let start = buffer.as_ptr().addr().wrapping_neg() % LINE_BYTES / size_of::<T>();
        Self { buffer, start, length, pool }
    }
}

impl<T> Drop for Scratch<T> {
    fn drop(&mut self) {
        if (1..=KEPT_ENTRIES).contains(&self.buffer.len()) {
            self.pool.with_borrow_mut(|kept| {
                kept.push(std::mem::take(&mut self.buffer));
                while kept.len() > KEPT_BUFFERS
                    || kept.iter().map(Vec::len).sum::<usize>() > KEPT_ENTRIES
                {
                    kept.remove(0);
                }
            });
        }
    }
}

impl<T> Deref for Scratch<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.buffer[self.start..][..self.length]
    }
}

impl<T> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.buffer[self.start..][..self.length]
    }
}

//! Working memory. Fresh pages cost as much as the arithmetic on them, so short buffers are used
//! again and long ones ask for huge pages.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

const LINE_WORDS: usize = 8;
const HUGE_PAGE_WORDS: usize = 1 << 18;
/// The words that a thread keeps for later.
const KEPT_WORDS: usize = 1 << 20;

/// Spare vectors, by the logarithm of their length.
struct Spares {
    words: usize,
    by_length: [Vec<Vec<u64>>; HUGE_PAGE_WORDS.ilog2() as usize],
}

thread_local! {
    static SPARES: RefCell<Spares> =
        const { RefCell::new(Spares { words: 0, by_length: [const { Vec::new() }; _] }) };
}

/// A power of two of words, aligned to a cache line, with any content at first.
#[derive(Default)]
pub(super) struct Buffer {
    words: Vec<u64>,
    start: usize,
    length: usize,
}

impl Buffer {
    pub fn new(length: usize) -> Self {
        debug_assert!(length.is_power_of_two());
        let (words, alignment) = if length >= HUGE_PAGE_WORDS {
            (zeros(length + HUGE_PAGE_WORDS), HUGE_PAGE_WORDS)
        } else {
            let spare = SPARES.with_borrow_mut(|spares| {
                let spare = spares.by_length[length.ilog2() as usize].pop()?;
                spares.words -= length;
                Some(spare)
            });
            (spare.unwrap_or_else(|| vec![0; length + LINE_WORDS]), LINE_WORDS)
        };
        Self { start: words_to_multiple(&words, alignment), words, length }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if (1..HUGE_PAGE_WORDS).contains(&self.length) {
            // A thread that is ending has nowhere to keep it.
            let _ = SPARES.try_with(|spares| {
                let mut spares = spares.borrow_mut();
                if spares.words + self.length > KEPT_WORDS {
                    spares.by_length.iter_mut().for_each(Vec::clear);
                    spares.words = 0;
                }
                spares.words += self.length;
                spares.by_length[self.length.ilog2() as usize]
                    .push(std::mem::take(&mut self.words));
            });
        }
    }
}

impl Deref for Buffer {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.words[self.start..][..self.length]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..][..self.length]
    }
}

/// The first index whose address is a multiple of `alignment` words, a power of two.
fn words_to_multiple(words: &[u64], alignment: usize) -> usize {
    (words.as_ptr().addr() / size_of::<u64>()).wrapping_neg() & (alignment - 1)
}

/// `length` zeros, on huge pages where the system gives them on request.
pub(super) fn zeros(length: usize) -> Vec<u64> {
    let words = vec![0; length];
    #[cfg(target_os = "linux")]
    if let Some(aligned) = words.get(words_to_multiple(&words, HUGE_PAGE_WORDS)..)
        && aligned.len() >= HUGE_PAGE_WORDS
    {
        use std::ffi::{c_int, c_void};
        const MADV_HUGEPAGE: c_int = 14;
        unsafe extern "C" {
            fn madvise(start: *const c_void, bytes: usize, advice: c_int) -> c_int;
        }
        let bytes = size_of_val(&aligned[..aligned.len() / HUGE_PAGE_WORDS * HUGE_PAGE_WORDS]);
        // SAFETY: the pages are ours, and this advice changes no content. A refusal does no harm.
        unsafe { madvise(aligned.as_ptr().cast(), bytes, MADV_HUGEPAGE) };
    }
    words
}

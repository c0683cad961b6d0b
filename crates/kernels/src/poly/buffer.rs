//! Working memory. Fresh pages cost as much as the arithmetic on them, so a few buffers are kept for
//! later, and long ones ask for huge pages.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

const LINE_WORDS: usize = 8;
const HUGE_PAGE_WORDS: usize = 1 << 18;
/// The length from which a buffer is long.
const LONG_WORDS: usize = 1 << 16;

/// Spare vectors, by the logarithm of their length.
struct Spares {
    most_words: usize,
    words: usize,
    by_length: [Vec<Vec<u64>>; 24],
}

thread_local! {
    static SHORT: RefCell<Spares> = const { RefCell::new(Spares::new(1 << 20)) };
}
static LONG: Mutex<Spares> = Mutex::new(Spares::new(1 << 23));

impl Spares {
    const fn new(most_words: usize) -> Self {
        Self { most_words, words: 0, by_length: [const { Vec::new() }; _] }
    }

    /// Calls `work` on the spares for this length, unless the thread is ending.
    fn with<T>(length: usize, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if length >= LONG_WORDS {
            return work(&mut LONG.lock().unwrap_or_else(PoisonError::into_inner));
        }
        SHORT.try_with(|spares| work(&mut spares.borrow_mut())).ok()?
    }

    fn take(&mut self, length: usize) -> Option<Vec<u64>> {
        let spare = self.by_length.get_mut(length.ilog2() as usize).and_then(Vec::pop);
        match spare {
            Some(_) => self.words -= length,
            // The work has moved on to another length, so that what is kept would only add to the peak.
            None if length >= HUGE_PAGE_WORDS => self.release(length),
            None => {}
        }
        spare
    }

    fn keep(&mut self, length: usize, spare: Vec<u64>) {
        if length <= self.most_words {
            self.release((self.words + length).saturating_sub(self.most_words));
            self.words += length;
            self.by_length[length.ilog2() as usize].push(spare);
        }
    }

    /// Frees at least this many words, or all.
    fn release(&mut self, words: usize) {
        let goal = self.words.saturating_sub(words);
        for (logarithm, spares) in self.by_length.iter_mut().enumerate() {
            if self.words <= goal {
                break;
            }
            while self.words > goal && spares.pop().is_some() {
                self.words -= 1 << logarithm;
            }
        }
    }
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
        let words = Spares::with(length, |spares| spares.take(length)).unwrap_or_else(|| {
            let words = vec![0; length + LINE_WORDS];
            ask_for_huge_pages(&words);
            words
        });
        Self { start: words_to_multiple(&words, LINE_WORDS), words, length }
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        if self.length > 0 {
            let (length, words) = (self.length, std::mem::take(&mut self.words));
            Spares::with(length, |spares| {
                spares.keep(length, words);
                Some(())
            });
        }
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..][..self.length]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..][..self.length]
    }
}

/// A vector of `length` words, made of pieces of `piece` words. `fill` is given the start of one and
/// its words, which are zero and still in cache.
pub(super) fn in_pieces(
    length: usize,
    piece: usize,
    parallel: bool,
    fill: &(dyn Fn(usize, &mut [u64]) + Sync),
) -> Vec<u64> {
    let mut words = Vec::with_capacity(length);
    let room = &mut words.spare_capacity_mut()[..length];
    ask_for_huge_pages(room);
    crate::map_if(parallel, room.chunks_mut(piece).enumerate(), |(i, room)| {
        room.fill(MaybeUninit::new(0));
        // SAFETY: they were just written.
        fill(i * piece, unsafe { &mut *(std::ptr::from_mut(room) as *mut [u64]) });
    });
    // SAFETY: the pieces cover this length.
    unsafe { words.set_len(length) };
    words
}

/// The first index whose address is a multiple of `alignment` words, a power of two.
fn words_to_multiple<T>(words: &[T], alignment: usize) -> usize {
    (words.as_ptr().addr() / size_of::<u64>()).wrapping_neg() & (alignment - 1)
}

fn ask_for_huge_pages<T>(words: &[T]) {
    let aligned = words.get(words_to_multiple(words, HUGE_PAGE_WORDS)..).unwrap_or_default();
    let pages = &aligned[..aligned.len() / HUGE_PAGE_WORDS * HUGE_PAGE_WORDS];
    if !pages.is_empty() {
        #[cfg(target_os = "linux")]
        {
            use std::ffi::{c_int, c_void};
            const MADV_HUGEPAGE: c_int = 14;
            unsafe extern "C" {
                fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
            }
            // SAFETY: the pages are ours, and this advice changes no content. A refusal is harmless.
            unsafe { madvise(pages.as_ptr().cast_mut().cast(), size_of_val(pages), MADV_HUGEPAGE) };
        }
    }
}

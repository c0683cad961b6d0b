//! Seysen's reduction (1993): reduce both halves, then subtract from the second half the rounded
//! coordinates of its projection on the first. It is all matrix products, and it keeps both the
//! basis and its dual short, where size reduction lets the dual grow exponentially with the rank.

use std::ops::Range;

use reseau_kernels::{Simd, Store, ViewMut, gemm, join_if};

use super::Dense;
use super::cancellation::{EXACT, exact_product};
use super::dense::{matrix_peak, multiply_on_left, peak};
use super::householder::{invert_into, join_inverses};

/// Up to this rank plain size reduction is as good, and faster.
const PLAIN_RANK: usize = 16;
/// The rank from which the halves go to two threads.
const PARALLEL_RANK: usize = 96;

/// Reduces `l` in place, builds on `transform`, and returns the largest multiple that it took.
///
/// `transform` comes as the identity, but for the diagonal blocks `done`. Those blocks of `l` are
/// reduced already; the parts of their rows to the left have yet to be transformed. Leaving that to
/// the recursion avoids products far larger than the final transform.
pub(super) fn reduce(l: &mut Dense, transform: &mut Dense, done: &[Range<usize>]) -> f64 {
    let mut inverse = Dense::zeros(l.rows(), l.rows());
    reduce_block(
        l.view_mut(),
        transform.view_mut(),
        inverse.view_mut(),
        Part { first: 0, done, invert: false },
    )
}

#[derive(Clone, Copy)]
struct Part<'a> {
    /// The place of the block on the whole diagonal.
    first: usize,
    done: &'a [Range<usize>],
    /// Whether the inverse of the block is wanted.
    invert: bool,
}

impl Part<'_> {
    /// The size of the first half of `n` rows, and the two halves. No done block is cut.
    fn halves(self, n: usize) -> (usize, Self, Self) {
        let middle = self.first + if n > PLAIN_RANK { (n / 2).next_multiple_of(8) } else { n / 2 };
        let cut = self.done.iter().find(|block| block.contains(&middle)).map_or(middle, |block| {
            let inside = |end: &usize| (self.first + 1..self.first + n).contains(end);
            let ends = [block.start, block.end].into_iter().filter(inside);
            ends.min_by_key(|end| end.abs_diff(middle)).expect("the block is not the whole")
        });
        let (before, after) =
            self.done.split_at(self.done.partition_point(|block| block.end <= cut));
        (
            cut - self.first,
            Self { done: before, invert: true, ..self },
            Self { first: cut, done: after, ..self },
        )
    }
}

fn reduce_block(
    mut l: ViewMut<'_>,
    mut transform: ViewMut<'_>,
    mut inverse: ViewMut<'_>,
    part: Part<'_>,
) -> f64 {
    let n = l.view().rows();
    let is_done = part.done.first().is_some_and(|block| block.len() == n);
    if is_done || n <= PLAIN_RANK && part.done.is_empty() {
        let largest = if is_done { 0.0 } else { size_reduce(l.reborrow(), transform) };
        if part.invert {
            invert_into(l.view(), inverse);
        }
        return largest;
    }
    let (half, upper, lower) = part.halves(n);
    let (first, second, rest) = (|| 0..half, || half..n, || 0..n - half);
    let (mut l1, mut l2) = l.split(half);
    let (mut t1, mut t2) = transform.reborrow().split(half);
    let (mut v1, mut v2) = inverse.reborrow().split(half);
    let largest = join_if(
        n >= PARALLEL_RANK,
        || {
            reduce_block(
                l1.block(first(), first()),
                t1.block(first(), first()),
                v1.block(first(), first()),
                upper,
            )
        },
        || {
            reduce_block(
                l2.block(rest(), second()),
                t2.block(rest(), second()),
                v2.block(rest(), second()),
                lower,
            )
        },
    );
    let mut corner = l2.block(rest(), first());
    multiply_on_left(t2.view().block(rest(), second()), corner.reborrow());
    let mut ratio = Dense::product(corner.view(), v1.view().block(first(), first()));
    let mut multiples = Dense::zeros(n - half, half);
    let simd = Simd::current();
    simd.run(
        #[inline(always)]
        |fma| {
            for i in rest() {
                for (multiple, &x) in multiples.row_mut(i).iter_mut().zip(ratio.row(i)) {
                    *multiple = -fma.round(x);
                }
            }
        },
    );
    if let Some(coordinates) = exact_product(multiples.view(), t1.view().block(first(), first())) {
        t2.block(rest(), first()).copy_from(coordinates.view());
        gemm(simd, Store::Add, corner, multiples.view(), l1.view().block(first(), first()));
        for i in rest() {
            ratio.row_mut(i).iter_mut().zip(multiples.row(i)).for_each(|(x, m)| *x += m);
        }
    }
    if part.invert {
        join_inverses(inverse, ratio);
    }
    matrix_peak(multiples.view()).max(largest.0).max(largest.1)
}

/// Size reduction of a small triangle. Each row is reduced by the rows as they were given, so the
/// multiples are the transform's entries and nothing that could overflow is multiplied.
fn size_reduce(mut l: ViewMut<'_>, mut transform: ViewMut<'_>) -> f64 {
    let n = l.view().rows();
    // By columns, so that all rows take each step together.
    let mut given = [[0.0; PLAIN_RANK]; PLAIN_RANK];
    for i in 0..n {
        for (column, &entry) in given.iter_mut().zip(&l.row(i)[..=i]) {
            column[i] = entry;
        }
    }
    let (mut reduced, mut multiples) = (given, [[0.0; PLAIN_RANK]; PLAIN_RANK]);
    let largest = Simd::current().run(
        #[inline(always)]
        |fma| {
            for j in (0..n).rev() {
                let mut column = given[j];
                for k in j + 1..n {
                    fma.add_multiple(&mut column, given[j][k], &multiples[k]);
                }
                let scale = -given[j][j].recip();
                for i in 0..PLAIN_RANK {
                    multiples[j][i] = if i > j { fma.round(column[i] * scale) } else { 0.0 };
                }
                fma.add_multiple(&mut column, given[j][j], &multiples[j]);
                reduced[j] = column;
            }
            peak(multiples.as_flattened())
        },
    );
    for i in (1..n).filter(|_| largest < EXACT) {
        let (row, coordinates) = (l.row(i), transform.row(i));
        for j in 0..i {
            (row[j], coordinates[j]) = (reduced[j][i], multiples[j][i]);
        }
    }
    largest
}

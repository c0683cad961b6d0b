//! Schoolbook products on planes of balanced digits held in `f64`.
//!
//! Digit `s` of an entry is the sum over `p` of left plane `p` times right plane `s − p`. The
//! widths are chosen so that all those terms add up to at most 2^53 in absolute value, so every
//! partial sum is exact. Planes are stored only where they are not zero, which makes triangular
//! and ragged matrices cheap.

use std::ops::Range;

use super::digits::{Assembler, balanced_digits, digit_count};
use super::operand::Sizes;
use super::panels::{Side, Tiled, padded_digits};
use super::{Entry, Job, Operand};
use crate::tile::{Factors, Run, TILE_ROWS};
use crate::{Simd, Store};

const EXACT_BITS: usize = 53;
/// Digits of a tile between two looks at the stop signal.
const DIGITS_PER_LOOK: usize = 64;

/// The widths of the digits. They are equal unless one side has a single digit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Planes {
    left: usize,
    right: usize,
    product: usize,
}

impl Planes {
    pub fn plan(simd: Simd, sizes: &Sizes) -> Option<(Self, f64)> {
        let (left_bits, right_bits) = (sizes.left_bits(), sizes.right_bits());
        // Two digits of widths a and b have a product of at most 2^(a + b − 2).
        let room = |planes: usize| {
            let terms = sizes.depth() * planes.max(1);
            EXACT_BITS + 2 - terms.next_power_of_two().ilog2() as usize
        };
        let fits =
            |&width: &usize| 2 * width <= room(digit_count(left_bits.min(right_bits), width));
        let even = (2..=EXACT_BITS / 2 + 1).rev().find(fits).map(|w| Self {
            left: w,
            right: w,
            product: w,
        });
        let beside =
            |bits: usize| room(1).checked_sub(bits + 1).filter(|w| (2..=EXACT_BITS).contains(w));
        let whole_left =
            beside(left_bits).map(|w| Self { left: left_bits + 1, right: w, product: w });
        let whole_right =
            beside(right_bits).map(|w| Self { left: w, right: right_bits + 1, product: w });
        let plans = [whole_left, whole_right, even].into_iter().flatten();
        plans.map(|plan| (plan, plan.cycles(simd, sizes))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn cycles(&self, simd: Simd, sizes: &Sizes) -> f64 {
        let left = |bits| digit_count(bits, self.left);
        let right = |bits| digit_count(bits, self.right);
        let (rows, columns) = (sizes.left_rows.len() as f64, sizes.right_columns.len() as f64);
        let left_digits = padded_digits(&sizes.left_rows, TILE_ROWS, left);
        let right_digits = padded_digits(&sizes.right_columns, simd.tile_columns(), right);
        // The share of the terms that are as long as the longest, with a few for each run's start.
        let lengths = sizes.left_columns.iter().zip(&sizes.right_rows);
        let terms: f64 = lengths.map(|(&a, &b)| left(a) as f64 * right(b) as f64).sum();
        let longest = left(sizes.left_bits()) as f64 * right(sizes.right_bits()) as f64;
        let depth = terms / longest.max(1.0) + 3.0;
        left_digits * right_digits * depth / (1.7 * simd.lanes() as f64)
            + 5.0 * depth * (left_digits + right_digits)
            + 4.0 * (left_digits * columns + right_digits * rows)
            + 60.0 * rows * columns
    }
}

/// Some rows as planes: digit `p` of row `i` in term `k` is at
/// `planes[p].start + (k − planes[p].terms.start) * lanes + i`.
pub(super) struct Packed {
    rows: usize,
    planes: Vec<Plane>,
    digits: Vec<f64>,
}

#[derive(Clone)]
struct Plane {
    terms: Range<usize>,
    start: usize,
}

impl Tiled for Planes {
    type Packed = Packed;
    type Scratch = (Vec<Run>, Vec<f64>);

    fn pack<T: Entry>(
        &self,
        side: Side,
        matrix: Operand<'_, T>,
        rows: Range<usize>,
        lanes: usize,
    ) -> Packed {
        let width = if side == Side::Left { self.left } else { self.right };
        // The digits of each term that can be non-zero in some row, and whether they are words.
        let mut used = Vec::with_capacity(matrix.columns);
        for k in 0..matrix.columns {
            let bits = rows.clone().fold(0, |bits, i| matrix.bits(i, k).max(bits));
            let lowest_limb = |i| matrix.at(i, k).1.iter().position(|&limb| limb != 0);
            let zero_limbs =
                if bits > 64 { rows.clone().filter_map(lowest_limb).min() } else { None };
            used.push((64 * zero_limbs.unwrap_or(0) / width..digit_count(bits, width), bits < 63));
        }
        let count = used.iter().map(|(digits, _)| digits.end).max().unwrap_or(0);
        let mut planes = vec![Plane { terms: 0..0, start: 0 }; count];
        for (k, (digits, _)) in used.iter().enumerate() {
            for plane in &mut planes[digits.clone()] {
                plane.terms = if plane.terms.is_empty() { k } else { plane.terms.start }..k + 1;
            }
        }
        let mut length = 0;
        for plane in &mut planes {
            plane.start = length;
            length += plane.terms.len() * lanes;
        }
        let mut digits = vec![0.0; length];
        for (k, (used, are_words)) in used.into_iter().enumerate() {
            let place = |plane: &Plane| plane.start + (k - plane.terms.start) * lanes;
            let Some((top, lower)) = planes[used.clone()].split_last() else { continue };
            for (lane, i) in rows.clone().enumerate() {
                if are_words {
                    let mut rest = matrix.entry(i, k).to_word();
                    for plane in lower {
                        let digit = rest << (64 - width) >> (64 - width);
                        digits[place(plane) + lane] = digit as f64;
                        rest = (rest - digit) >> width;
                    }
                    digits[place(top) + lane] = rest as f64;
                } else {
                    let values = balanced_digits(matrix.at(i, k), width, used.start);
                    for (plane, value) in planes[used.clone()].iter().zip(values) {
                        digits[place(plane) + lane] = value;
                    }
                }
            }
        }
        Packed { rows: rows.len(), planes, digits }
    }

    fn tile<T: Entry>(
        &self,
        job: &Job<'_, T>,
        (left, right): (&Packed, &Packed),
        ((runs, sums), assembler): (&mut Self::Scratch, &mut Assembler),
        out: &mut Vec<T>,
    ) -> Option<()> {
        if left.planes.is_empty() || right.planes.is_empty() {
            out.resize_with(out.len() + left.rows * right.rows, T::default);
            return Some(());
        }
        let (width, count) = (job.simd.tile_columns(), left.planes.len() + right.planes.len() - 1);
        let area = TILE_ROWS * width;
        sums.resize(count * area, 0.0);
        for (s, sum) in sums.chunks_exact_mut(area).enumerate() {
            if s % DIGITS_PER_LOOK == DIGITS_PER_LOOK - 1 {
                job.go_on()?;
            }
            runs.clear();
            for p in (s + 1).saturating_sub(right.planes.len())..left.planes.len().min(s + 1) {
                let (a, b) = (&left.planes[p], &right.planes[s - p]);
                let shared = a.terms.start.max(b.terms.start)..a.terms.end.min(b.terms.end);
                if !shared.is_empty() {
                    runs.push(Run {
                        left: a.start + (shared.start - a.terms.start) * TILE_ROWS,
                        right: b.start + (shared.start - b.terms.start) * width,
                        depth: shared.len(),
                    });
                }
            }
            let factors = Factors {
                left: &left.digits,
                rows: TILE_ROWS,
                row_stride: 1,
                left_step: TILE_ROWS,
                right: &right.digits,
                right_step: width,
                runs,
            };
            job.simd.tile(&factors, Store::Set, sum, width);
        }
        assembler.tile(job.simd, self.product, sums, (left.rows, right.rows), out);
        Some(())
    }
}

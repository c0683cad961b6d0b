//! Products modulo many small primes, one `f64` tile for each, joined by the Chinese remainder
//! theorem. Both conversions are themselves matrix products, of digits with a table.
//!
//! Residues lie within about ±p/2, and every sum of products is kept to at most 2^52, so all of it
//! is exact. With M the product of the primes and y(p) = c·(M/p)⁻¹ mod p, an entry is
//! c = Σ y(p)·M/p − q·M. As |c| < M/4, q is the integer nearest to Σ y(p)/p.

use std::ops::Range;

use super::digits::{Assembler, balanced_digits, digit_count};
use super::moduli::{MOST_PRIMES, PRIME_BITS, divide, inverse, primes, product};
use super::operand::Sizes;
use super::panels::{Side, Tiled, padded_digits, pieces};
use super::{Entry, Job, Operand};
use crate::tile::{Factors, Run, TILE_ROWS};
use crate::{Simd, Store, View, ViewMut, gemm};

/// The left factor's residues are all held at once; past this size, another method must do.
const MOST_BYTES: usize = 128 << 20;
/// Terms of a band that are converted at a time, so that their digits stay in the cache.
const CONVERTED_TERMS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Residues {
    prime_bits: usize,
    count: usize,
    /// Of the digits of both factors and of the product.
    width: usize,
    left_digits: usize,
    right_digits: usize,
    product_digits: usize,
}

impl Residues {
    pub fn plan(simd: Simd, sizes: &Sizes) -> Option<(Self, f64)> {
        let log = |terms: usize| terms.next_power_of_two().ilog2() as usize;
        let (depth, left_bits, right_bits) = (sizes.depth(), sizes.left_bits(), sizes.right_bits());
        let prime_bits = (54usize.checked_sub(log(depth))? / 2).min(*PRIME_BITS.end());
        let count = (32 * (left_bits + right_bits + log(depth) + 2)).div_ceil(32 * prime_bits - 1);
        let bytes = 8 * count * depth * sizes.left_rows.len();
        if !PRIME_BITS.contains(&prime_bits) || count > MOST_PRIMES || bytes > MOST_BYTES {
            return None;
        }
        // No conversion sums more than twice as many terms as there are primes.
        let width = 54 - prime_bits - log(2 * count);
        let [left_digits, right_digits, product_digits] =
            [left_bits, right_bits, count * prime_bits].map(|bits| digit_count(bits.max(1), width));
        let plan = Self { prime_bits, count, width, left_digits, right_digits, product_digits };
        Some((plan, plan.cycles(simd, sizes)))
    }

    fn cycles(&self, simd: Simd, sizes: &Sizes) -> f64 {
        let rows = padded_digits(&sizes.left_rows, TILE_ROWS, |_| 1);
        let columns = padded_digits(&sizes.right_columns, simd.tile_columns(), |_| 1);
        let (depth, count, rate) =
            (sizes.depth() as f64, self.count as f64, 1.5 * simd.lanes() as f64);
        let conversion = |digits: usize| digits as f64 * (count / rate + 5.0) + 1.5 * count;
        depth * (rows * conversion(self.left_digits) + columns * conversion(self.right_digits))
            + rows
                * columns
                * (count * (depth + 4.0) / rate + conversion(self.product_digits) + 60.0)
            + count * (50.0 * count + 1500.0)
    }

    pub fn tables(self, simd: Simd) -> Tables {
        let primes = &primes(self.prime_bits)[..self.count];
        let modulus = product(primes);
        let (mut left, mut right) = (Vec::new(), Vec::new());
        let mut cofactors = vec![0.0; self.product_digits * (self.count + 1)];
        let mut set_column = |column: usize, value: (bool, &[u64])| {
            let places = cofactors[column..].iter_mut().step_by(self.count + 1);
            places
                .zip(balanced_digits(value, self.width, 0))
                .for_each(|(place, digit)| *place = digit);
        };
        for (index, &prime) in primes.iter().enumerate() {
            let cofactor = divide(&modulus, prime).0;
            set_column(index, (false, &cofactor));
            let powers = |first: u64| {
                let powers = std::iter::successors(Some(first), move |power| {
                    Some((power << self.width) % prime)
                });
                powers.map(move |power| {
                    power as f64 - if 2 * power > prime { prime as f64 } else { 0.0 }
                })
            };
            left.extend(powers(inverse(divide(&cofactor, prime).1, prime)).take(self.left_digits));
            right.extend(powers(1).take(self.right_digits));
        }
        set_column(self.count, (true, &modulus));
        let primes = primes.iter().map(|&prime| prime as f64).collect();
        Tables { plan: self, simd, primes, left, right, cofactors }
    }
}

pub(super) struct Tables {
    plan: Residues,
    simd: Simd,
    primes: Vec<f64>,
    /// For each prime, the residue of each digit's weight; on the left, times (M/p)⁻¹.
    left: Vec<f64>,
    right: Vec<f64>,
    /// For each digit of the product, that digit of each M/p and then of −M.
    cofactors: Vec<f64>,
}

impl Tables {
    /// Reduces row `i` modulo prime `i`.
    fn reduce(&self, mut rows: ViewMut<'_>) {
        self.simd.run(
            #[inline(always)]
            |fma| {
                for (i, &prime) in self.primes.iter().enumerate() {
                    let reciprocal = prime.recip();
                    for x in rows.row(i) {
                        *x = fma.mul_add(fma.round(*x * reciprocal), -prime, *x);
                    }
                }
            },
        );
    }
}

/// Some rows as `primes × terms × lanes` residues.
pub(super) struct Packed {
    rows: usize,
    residues: Vec<f64>,
}

impl Tiled for Tables {
    type Packed = Packed;
    type Scratch = (Vec<f64>, Vec<f64>);

    fn pack<T: Entry>(
        &self,
        side: Side,
        matrix: Operand<'_, T>,
        rows: Range<usize>,
        lanes: usize,
    ) -> Packed {
        let Residues { count, width, .. } = self.plan;
        let table = if side == Side::Left { &self.left } else { &self.right };
        let (length, area, stride) =
            (table.len() / count, matrix.columns * lanes, CONVERTED_TERMS * lanes + 8);
        let (mut residues, mut digits) = (vec![0.0; count * area], vec![0.0; length * stride]);
        for terms in pieces(matrix.columns, CONVERTED_TERMS) {
            digits.fill(0.0);
            for (lane, i) in rows.clone().enumerate() {
                for k in terms.clone() {
                    let places =
                        digits[(k - terms.start) * lanes + lane..].iter_mut().step_by(stride);
                    let values = balanced_digits(matrix.at(i, k), width, 0);
                    let used = digit_count(matrix.bits(i, k), width);
                    places.take(used).zip(values).for_each(|(place, digit)| *place = digit);
                }
            }
            let entries = terms.len() * lanes;
            let mut out = ViewMut::new(&mut residues[terms.start * lanes..], count, entries, area);
            let table = View::new(table, count, length, length);
            gemm(
                self.simd,
                Store::Add,
                out.reborrow(),
                table,
                View::new(&digits, length, entries, stride),
            );
            self.reduce(out);
        }
        Packed { rows: rows.len(), residues }
    }

    fn tile<T: Entry>(
        &self,
        job: &Job<'_, T>,
        (left, right): (&Packed, &Packed),
        ((sums, digits), assembler): (&mut Self::Scratch, &mut Assembler),
        out: &mut Vec<T>,
    ) -> Option<()> {
        job.go_on()?;
        let Residues { count, product_digits, .. } = self.plan;
        let (depth, columns) = (job.left.columns, self.simd.tile_columns());
        let area = TILE_ROWS * columns;
        sums.resize((count + 1) * area, 0.0);
        digits.resize(product_digits * area, 0.0);
        let (residues, quotients) = sums.split_at_mut(count * area);
        for (prime, sum) in residues.chunks_exact_mut(area).enumerate() {
            let factors = Factors {
                left: &left.residues,
                rows: TILE_ROWS,
                row_stride: 1,
                left_step: TILE_ROWS,
                right: &right.residues,
                right_step: columns,
                runs: &[Run {
                    left: prime * depth * TILE_ROWS,
                    right: prime * depth * columns,
                    depth,
                }],
            };
            self.simd.tile(&factors, Store::Set, sum, columns);
        }
        self.reduce(ViewMut::new(residues, count, area, area));
        self.simd.run(
            #[inline(always)]
            |fma| {
                quotients.fill(0.0);
                for (sum, prime) in residues.chunks_exact(area).zip(&self.primes) {
                    fma.add_multiple(quotients, prime.recip(), sum);
                }
                for quotient in quotients {
                    *quotient = fma.round(*quotient);
                }
            },
        );
        let cofactors = View::new(&self.cofactors, product_digits, count + 1, count + 1);
        let joined = ViewMut::new(digits, product_digits, area, area);
        gemm(self.simd, Store::Set, joined, cofactors, View::new(sums, count + 1, area, area));
        assembler.tile(self.simd, self.plan.width, digits, (left.rows, right.rows), out);
        Some(())
    }
}

//! A matrix that is kept to multiply many vectors.

use crate::word::Modulus;
use crate::{Simd, View};

/// The most bits of a modulus whose residues are held in half words.
pub const SHORT_BITS: u32 = 28;
/// Terms of one sum of short residues. Each is at most 2^54, so the sum fits an `i64`.
const SHORT_DEPTH: usize = 512 - 16;
/// Rows that share one reading of the vector.
const ROWS: usize = 4;

/// A left factor in the form that reads fastest, since memory bounds its product with a vector.
pub struct Prepared {
    simd: Simd,
    modulus: Modulus,
    columns: usize,
    entries: Entries,
}

enum Entries {
    /// Centred, and with zero rows up to a multiple of `ROWS`.
    Short(Vec<i32>),
    Words(Vec<u64>),
}

impl Prepared {
    /// Keeps `matrix`, which has at least one column.
    pub fn new(simd: Simd, modulus: Modulus, matrix: View<'_, u64>) -> Self {
        let words = matrix.to_vec();
        let entries = if modulus.bits() <= SHORT_BITS {
            let mut short = centred(modulus, &words);
            short.resize(matrix.rows.next_multiple_of(ROWS) * matrix.columns, 0);
            Entries::Short(short)
        } else {
            Entries::Words(words)
        };
        Self { simd, modulus, columns: matrix.columns, entries }
    }

    /// Sets `image` to the matrix times `vector`.
    pub fn apply(&self, vector: &[u64], image: &mut [u64]) {
        let (modulus, columns) = (self.modulus, self.columns);
        assert_eq!(vector.len(), columns);
        let entries = match &self.entries {
            Entries::Short(entries) => entries,
            Entries::Words(entries) => {
                let rows = image.iter_mut().zip(entries.chunks(columns));
                return rows.for_each(|(sum, row)| *sum = modulus.dot(row, vector));
            }
        };
        let vector = centred(modulus, vector);
        self.simd.run(
            #[inline(always)]
            |_| {
                for (sums, rows) in image.chunks_mut(ROWS).zip(entries.chunks(ROWS * columns)) {
                    // A multiple of the modulus keeps each total positive.
                    let mut totals = [i128::from(modulus.get()) << 63; ROWS];
                    for (index, part) in vector.chunks(SHORT_DEPTH).enumerate() {
                        let parts = short_dots(&rows[index * SHORT_DEPTH..], columns, part);
                        (0..ROWS).for_each(|i| totals[i] += i128::from(parts[i]));
                    }
                    for (sum, total) in sums.iter_mut().zip(totals) {
                        *sum = modulus.reduce_wide(total as u128);
                    }
                }
            },
        );
    }
}

fn centred(modulus: Modulus, residues: &[u64]) -> Vec<i32> {
    let n = modulus.get() as i32;
    residues.iter().map(|&a| a as i32 - if a as i32 > n / 2 { n } else { 0 }).collect()
}

#[inline(always)]
fn short_dots(rows: &[i32], stride: usize, vector: &[i32]) -> [i64; ROWS] {
    let rows: [&[i32]; ROWS] = std::array::from_fn(|i| &rows[i * stride..][..vector.len()]);
    let mut sums = [0i64; ROWS];
    for k in 0..vector.len() {
        for i in 0..ROWS {
            sums[i] = sums[i].wrapping_add(i64::from(rows[i][k]) * i64::from(vector[k]));
        }
    }
    sums
}

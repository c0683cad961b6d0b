//! Seeded inputs, and the plain product.

use reseau_linalg::Matrix;
use reseau_poly::{Polynomial, Polynomials};
use reseau_rings::{Integer, LongResidues, Random, Ring, WordResidues};

use crate::matrices::Over;
use crate::{PolynomialMatrices, PrimeField};

pub const PRIMES: [u64; 6] = [2, 3, 97, 998_244_353, (1 << 60) - 93, u64::MAX - 58];

pub fn word_field(p: u64) -> PolynomialMatrices<WordResidues> {
    PolynomialMatrices::new(Polynomials::new(WordResidues::new(p).unwrap())).unwrap()
}

pub fn long_field() -> PolynomialMatrices<LongResidues> {
    let base = LongResidues::new(Integer::from(u128::MAX >> 1)).unwrap();
    PolynomialMatrices::new(Polynomials::new(base)).unwrap()
}

pub fn polynomial<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    length: usize,
    random: &mut Random,
) -> Polynomial<R::Element> {
    matrices.ring.polynomial((0..length).map(|_| random.bits(130)))
}

pub fn dense<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    [rows, columns, length]: [usize; 3],
    random: &mut Random,
) -> Over<R> {
    Matrix::from_fn(rows, columns, |_, _| polynomial(matrices, length, random))
}

/// Dense, zero, of low rank, sparse, of uneven degrees, or far from reduced.
pub fn awkward<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    [rows, columns, length]: [usize; 3],
    random: &mut Random,
) -> Over<R> {
    let (ring, half) = (&matrices.ring, length.div_ceil(2));
    match random.index(10) {
        0 => dense(matrices, [rows, columns, 0], random),
        1 | 2 => {
            let rank = random.index(rows.min(columns) + 1);
            let left = dense(matrices, [rows, rank, half], random);
            plain_product(matrices, &left, &dense(matrices, [rank, columns, half], random))
        }
        3 | 4 => Matrix::from_fn(rows, columns, |_, _| {
            let power = random.index(2 * length + 1);
            ring.polynomial((0..length).map(|k| u8::from(k == power)))
        }),
        5 | 6 => Matrix::from_fn(rows, columns, |_, _| {
            polynomial(matrices, random.index(length + 1), random)
        }),
        7 => {
            let mix = Matrix::from_fn(rows, rows, |i, j| {
                if i == j {
                    ring.one()
                } else {
                    polynomial(matrices, half * usize::from(i > j), random)
                }
            });
            plain_product(matrices, &mix, &dense(matrices, [rows, columns, half], random))
        }
        _ => dense(matrices, [rows, columns, length], random),
    }
}

/// Zero, small, wide or huge, with both signs.
pub fn shift(length: usize, random: &mut Random) -> Vec<i64> {
    let size = [0, 3, 60, 1 << 59][random.index(4)];
    (0..length).map(|_| random.index(2 * size + 1) as i64 - size as i64).collect()
}

pub fn plain_product<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    a: &Over<R>,
    b: &Over<R>,
) -> Over<R> {
    let columns = b.transpose();
    Matrix::from_fn(a.row_count(), b.column_count(), |i, j| {
        matrices.ring.dot(a.row(i), columns.row(j))
    })
}

//! Gram-Schmidt data in fixed point of any precision, as blocked integer matrix products: for
//! bases that are too large or too uneven for `f64`.

mod cholesky;
mod gram;
mod solve;

pub(crate) use cholesky::Factor;
pub(crate) use gram::ScaledGram;
pub(crate) use solve::reduce_against;

use reseau_linalg::{Matrix, MatrixExt, multiplication_cycles};
use reseau_rings::{Integer, longest_bits};

use crate::generators::{Form, Generators};

/// Columns that are worked on entry by entry.
const NARROW: usize = 4;

/// Subtracts `block` from `matrix`, with its first entry at `corner`.
fn subtract_at(matrix: &mut Matrix<Integer>, corner: (usize, usize), block: &Matrix<Integer>) {
    for (i, row) in block.rows().enumerate() {
        let targets = &mut matrix.row_mut(corner.0 + i)[corner.1..];
        targets
            .iter_mut()
            .zip(row)
            .filter(|(_, x)| !x.is_zero())
            .for_each(|(target, x)| *target -= x);
    }
}

/// Whether exact Gram-Schmidt should cost less than fixed point at `precision`. It does at small
/// ranks, and where a few long vectors follow many short ones.
pub(crate) fn exact_is_cheaper(generators: &Generators, precision: i64) -> bool {
    let n = generators.count();
    let limbs = |bits: f64| bits / 64.0 + 1.0;
    let norm_bits = |i: usize| match generators.form {
        Form::Rows => longest_bits(generators.matrix.row(i)) as f64,
        Form::Gram => generators.matrix[(i, i)].bits() as f64 / 2.0,
    };
    let sizes: Vec<f64> = (0..n).map(|i| norm_bits(i) + (n as f64).log2() / 2.0).collect();
    let (mut exact, mut minor) = (0.0, 0.0);
    for k in 0..n {
        minor += 2.0 * sizes[k];
        for i in k + 1..n {
            exact +=
                4.0 * (i - k) as f64 * multiplication_cycles(limbs(minor + sizes[i]), limbs(minor));
        }
    }
    let (n, length) = (n as f64, limbs(precision as f64));
    exact < (n.powi(3) / (1.0 + n / 8.0) + 4.0 * n * n) * multiplication_cycles(length, length)
}

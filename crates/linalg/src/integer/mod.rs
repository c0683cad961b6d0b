//! Linear algebra over Z. Random choices and primes only steer: every answer is proven.

mod determinant;
mod echelon;
mod lifting;
mod multimodular;
mod systems;

pub(crate) use determinant::cofactor;
pub use determinant::determinant;
pub use echelon::{Echelon, rank};
pub use lifting::{Fractions, solve_nonsingular};
pub use multimodular::characteristic_polynomial;
use reseau_kernels::long::Entry;
use reseau_kernels::map_if;
use reseau_rings::{
    Control, ControlExt, Integer, IntegerExt, Random, Result, Ring, WordResidues, longest_bits,
};
pub use systems::solve;

use crate::{Matrix, MatrixExt};

/// Bits of all entries together from which their gcds or divisions are shared among threads.
const PARALLEL_BITS: u64 = 1 << 19;
/// Of the entries of a random right-hand side.
const RANDOM_BITS: u64 = 16;

pub(crate) fn random_matrix(random: &mut Random, rows: usize, columns: usize) -> Matrix<Integer> {
    Matrix::from_fn(rows, columns, |_, _| random.signed_bits(RANDOM_BITS))
}

/// The matrix of `entry(i, j)`, each of which is work on numbers of about `bits` bits.
pub fn tabulate<T: Send>(
    (rows, columns): (usize, usize),
    bits: u64,
    control: &Control,
    entry: impl Fn(usize, usize) -> T + Send + Sync,
) -> Result<Matrix<T>> {
    let count = rows * columns;
    let batch = (PARALLEL_BITS / 8 / bits.max(64)).max(1) as usize;
    let parallel = count > 1 && bits.max(64).saturating_mul(count as u64) >= PARALLEL_BITS;
    let batches = map_if(parallel, (0..count).step_by(batch), |first| -> Result<Vec<T>> {
        control.check()?;
        Ok((first..count.min(first + batch)).map(|at| entry(at / columns, at % columns)).collect())
    });
    let mut entries = Vec::with_capacity(count);
    for batch in batches {
        entries.extend(batch?);
    }
    Ok(Matrix::from_entries(rows, columns, entries))
}

/// `matrix` over a divisor of all its entries.
pub fn divided(
    matrix: &Matrix<Integer>,
    divisor: &Integer,
    control: &Control,
) -> Result<Matrix<Integer>> {
    let bits = longest_bits(matrix.entries());
    tabulate(crate::shape(matrix), bits, control, |i, j| matrix[(i, j)].div_exact(divisor))
}

/// The residues of the entries.
fn residues_of(ring: &WordResidues, matrix: &Matrix<Integer>) -> Matrix<u64> {
    let (n, bits) = (ring.kernel().get(), u64::from(ring.kernel().bits()));
    // Signs are random, so short entries must not branch on them.
    let short = |word: i64| (word as u64).wrapping_add(n & (word >> 63) as u64);
    matrix.map(|x| if x.bits() < bits { short(x.to_word()) } else { ring.element(x) })
}

/// The residue of least absolute value.
pub(crate) fn centred(value: &Integer, modulus: &Integer) -> Integer {
    let residue = value.modulo(modulus);
    if residue.times_power_of_two(1) > *modulus { residue - modulus } else { residue }
}

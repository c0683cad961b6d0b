//! Integers from their residues modulo word primes.

use reseau_kernels::map_if;
use reseau_numbers::word_primes_below;
use reseau_rings::{
    Control, ControlExt, Integer, IntegerExt, Integers, Result, Ring, WordResidues, longest_bits,
};

use super::{centred, residues_of};
use crate::Matrix;
use crate::charpoly::{berkowitz, krylov};

/// Operations on words from which the primes are shared among threads.
const PARALLEL_WORK: usize = 1 << 19;
/// Primes that are worked on at once, each with its own copy of the matrix.
const PRIMES_AT_ONCE: usize = 8;
/// The order up to which O(n⁴) operations on integers beat the primes.
const BERKOWITZ_ORDER: usize = 8;

/// An upper bound on the base-2 logarithm of the Euclidean norm; 0 for a zero vector.
pub(super) fn log2_norm(vector: &[Integer]) -> f64 {
    let bits = longest_bits(vector) as i64;
    let squares: f64 = vector.iter().map(|x| x.to_scaled_f64(-bits).powi(2)).sum();
    // The last term is far above the rounding of any sum that fits the memory.
    (bits as f64 + squares.log2() / 2.0).max(0.0) + 1e-6
}

/// The integers under 2^`bits` in size whose residues `images` gives, from those of `matrix`.
pub(super) fn from_images(
    matrix: &Matrix<Integer>,
    bits: f64,
    mut primes: impl Iterator<Item = u64>,
    control: &Control,
    images: impl Fn(&WordResidues, Matrix<u64>) -> Result<Vec<u64>> + Send + Sync,
) -> Result<Vec<Integer>> {
    let (mut chosen, mut covered) = (Vec::new(), 0.0);
    while covered < bits.max(0.0) + 1.5 {
        control.check()?;
        let prime = primes.next().expect("the primes outlast any matrix that fits the memory");
        chosen.push(WordResidues::new(prime)?);
        covered += (prime as f64).log2();
    }
    let parallel = chosen.len() * matrix.row_count().pow(3) >= PARALLEL_WORK;
    let mut found = Vec::new();
    for batch in chosen.chunks(PRIMES_AT_ONCE) {
        control.report("working modulo primes", Some(found.len() as f64 / chosen.len() as f64));
        for residues in map_if(parallel, batch, |ring| images(ring, residues_of(ring, matrix))) {
            found.push(residues?);
        }
    }
    let (values, modulus) = combine(&chosen, &found, control)?;
    Ok(values.iter().map(|value| centred(value, &modulus)).collect())
}

/// Chinese remainders in a balanced tree, with one inverse at each node.
fn combine(
    rings: &[WordResidues],
    residues: &[Vec<u64>],
    control: &Control,
) -> Result<(Vec<Integer>, Integer)> {
    if let [ring] = rings {
        return Ok((residues[0].iter().map(|&x| x.into()).collect(), ring.characteristic()));
    }
    let half = rings.len() / 2;
    let (mut values, left) = combine(&rings[..half], &residues[..half], control)?;
    let (others, right) = combine(&rings[half..], &residues[half..], control)?;
    let (_, inverse, _) = left.extended_gcd(&right);
    for (value, other) in values.iter_mut().zip(others) {
        control.check()?;
        let steps = ((other - &*value) * &inverse).modulo(&right);
        value.add_product(&steps, &left);
    }
    Ok((values, left * right))
}

/// det(x·I − `a`), constant first, for a square `a`.
pub fn characteristic_polynomial(a: &Matrix<Integer>, control: &Control) -> Result<Vec<Integer>> {
    if a.row_count() <= BERKOWITZ_ORDER {
        return berkowitz(&Integers, a, control);
    }
    // A coefficient is a sum of principal minors, so the product of 1 + |row| bounds it.
    let bits = a.rows().map(log2_norm).map(|norm| norm + (-norm).exp2().ln_1p() / 2f64.ln()).sum();
    from_images(a, bits, word_primes_below(1 << 60), control, |ring, a| krylov(ring, a, control))
}

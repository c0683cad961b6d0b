//! The determinant: the denominator of a random system gives nearly all of it, and a few primes
//! give the rest (Abbott, Bronstein and Mulders).

use reseau_numbers::word_primes_below;
use reseau_rings::{Control, Integer, IntegerExt, Integers, Random, Result, Ring, longest_bits};

use super::echelon::{FLOAT_PRIME_BITS, profiles};
use super::multimodular::{from_images, log2_norm};
use super::{random_matrix, rank, solve_nonsingular};
use crate::{Matrix, MatrixExt, Pluq, bareiss, submatrix};

/// The order up to which fraction-free elimination is fastest.
const BAREISS_ORDER: usize = 14;
/// The order from which primes that need a single `f64` product are cheapest for each bit.
const FLOAT_PRIME_ORDER: usize = 200;

/// The determinant of `a`, which is square.
pub fn determinant(a: &Matrix<Integer>, control: &Control) -> Result<Integer> {
    let order = a.row_count();
    if order <= BAREISS_ORDER {
        return bareiss(&Integers, a.clone(), Integer::div_exact, control);
    }
    let (_, mut columns) = profiles(a, 0, control)?;
    if let Some(dependent) = (0..order).find(|&j| columns.get(j) != Some(&j)) {
        // One relation among the columns is proof enough.
        columns = (0..=dependent).collect();
        let first = submatrix(a, &Vec::from_iter(0..order), &columns);
        if rank(&first, control)? <= dependent || rank(a, control)? < order {
            return Ok(Integer::ZERO);
        }
    }
    let right = random_matrix(&mut Random::new(0), order, 1);
    let divisor = solve_nonsingular(a, &right, control)?.denominator;
    Ok(cofactor(a, &divisor, control)? * divisor)
}

/// The determinant of `a` over a positive `divisor` of it.
pub(crate) fn cofactor(
    a: &Matrix<Integer>,
    divisor: &Integer,
    control: &Control,
) -> Result<Integer> {
    let hadamard = |a: &Matrix<Integer>| a.rows().map(log2_norm).sum::<f64>();
    let bits = hadamard(a).min(hadamard(&a.transpose())) - divisor.log2();
    let is_float = a.row_count() >= FLOAT_PRIME_ORDER && longest_bits(a.entries()) <= 64;
    let primes = word_primes_below(1 << if is_float { FLOAT_PRIME_BITS } else { 60 })
        .filter(|&prime| !divisor.modulo(&prime.into()).is_zero());
    let found = from_images(a, bits, primes, control, |ring, a| {
        let whole = Pluq::new(ring, a, control)?.determinant();
        Ok(vec![ring.mul(&whole, &ring.inverse(&ring.element(divisor))?)])
    })?;
    Ok(found[0].clone())
}

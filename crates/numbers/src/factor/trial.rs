//! Small factors, and perfect powers.

use std::sync::LazyLock;

use reseau_kernels::word::Modulus;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::integers::{remainder, remove};
use crate::primes::{is_word_prime, sieved_primes};

const LEAST_BOUND: u64 = 1 << 10;
const GREATEST_BOUND: u64 = 1 << 22;
/// The product of this many primes up to the greatest bound fits a word.
const PRIMES_IN_WORD: usize = 2;
/// From this length, residues rule out most powers more cheaply than roots do.
const FILTERED_BITS: u64 = 256;

static FIRST_PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| sieved_primes(2, LEAST_BOUND).collect());

/// How far trial division pays, next to one primality test of `n`.
pub(super) fn usual_bound(n: &Integer) -> u64 {
    (8 * n.bits()).clamp(LEAST_BOUND, GREATEST_BOUND)
}

/// Moves the primes up to `bound` from the positive number `n` to `factors`.
pub(crate) fn trial_division(
    n: &mut Integer,
    bound: u64,
    factors: &mut Vec<(Integer, u64)>,
    control: &Control,
) -> Result<(), Stop> {
    let more: Vec<u64>;
    let primes = if bound <= LEAST_BOUND {
        &FIRST_PRIMES
    } else {
        more = sieved_primes(2, bound.min(GREATEST_BOUND)).collect();
        &more
    };
    for group in primes.chunks(PRIMES_IN_WORD) {
        match n.limbs() {
            [1] => break,
            [_] => {}
            _ => control.check()?,
        }
        let residue = remainder(n, group.iter().product());
        for &p in group.iter().filter(|&&p| residue.is_multiple_of(p)) {
            factors.push((p.into(), remove(n, &p.into())));
        }
    }
    Ok(())
}

/// The least r, and k, with rᵏ = `n`. It must be known that r > `bound` ≥ 1, unless `n` is 1.
pub(crate) fn perfect_power(
    n: &Integer,
    bound: u64,
    control: &Control,
) -> Result<(Integer, u64), Stop> {
    let (mut root, mut degree) = (n.clone(), 1);
    let least_bits = u64::from((bound + 1).ilog2());
    for k in (2..).filter(|&k| is_word_prime(k)) {
        if k * least_bits >= root.bits() {
            break;
        }
        while root.bits() < FILTERED_BITS || may_be_power(&root, k) {
            let candidate = root.root_floor(k);
            if candidate.pow(k) != root {
                break;
            }
            (root, degree) = (candidate, degree * k);
            control.check()?;
        }
        if root.bits() >= FILTERED_BITS {
            control.check()?;
        }
    }
    Ok((root, degree))
}

/// Whether `n` is a k-th power modulo a few primes.
fn may_be_power(n: &Integer, k: u64) -> bool {
    let primes = (1..).map(|i| 2 * i * k + 1).filter(|&q| is_word_prime(q));
    primes.take(8).all(|q| Modulus::new(q).pow(remainder(n, q), (q - 1) / k) <= 1)
}

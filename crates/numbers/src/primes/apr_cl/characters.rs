//! The test of n for characters of one prime-power order, modulo a few primes q at once.

use reseau_kernels::Simd;
use reseau_kernels::word::Modulus;
use reseau_rings::{Control, Integer, IntegerExt, Stop};

use super::cyclotomic::{Cyclotomic, Element};
use crate::integers::{pow_mod, remainder};
use crate::is_word_prime;

/// The order pᵏ of a character χ, and of the root of unity ζ in which it takes its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Order {
    pub p: u64,
    pub k: u32,
}

impl Order {
    pub fn value(self) -> u64 {
        self.p.pow(self.k)
    }

    /// The degree of Z\[ζ\].
    pub fn degree(self) -> usize {
        (self.value() - self.value() / self.p) as usize
    }
}

/// The coefficients of 1, ζ, …, up to the order of ζ.
type Sum = Vec<i64>;

/// `None` if n fails for the characters of this order modulo `primes`, and else whether one of
/// them shows the condition L(p).
///
/// For a prime n, a power of the Gauss sum of χ is a root of unity. Jacobi sums express that power
/// within Z\[ζ\], as B^⌊n/pᵏ⌋·C.
pub(super) fn test_characters(
    n: &Integer,
    order: Order,
    primes: &[u64],
    simd: Simd,
    control: &Control,
) -> Result<Option<bool>, Stop> {
    let (mut ring, m) = (Cyclotomic::new(n, order, simd), order.value());
    let [base, correction] = base_and_correction(&mut ring, order, primes, remainder(n, m));
    let power = ring.pow(&base, &n.div_floor(&m.into()), control)?;
    let (result, mut shows) = (ring.mul(&power, &correction), false);
    for (lane, &q) in primes.iter().enumerate() {
        let Some(exponent) = ring.as_root_of_unity(&result, lane) else { return Ok(None) };
        if !shows && exponent % order.p != 0 {
            shows = match m {
                2 => remainder(n, 4) == 1,
                _ if order.p == 2 => {
                    pow_mod(&q.into(), &n.times_power_of_two(-1), n, control)? == n - Integer::ONE
                }
                _ => true,
            };
        }
    }
    Ok(Some(shows))
}

/// B and C, for n ≡ `residue` modulo the order.
fn base_and_correction(
    ring: &mut Cyclotomic,
    order: Order,
    primes: &[u64],
    residue: u64,
) -> [Element; 2] {
    let (m, one) = (order.value(), ring.one());
    let constants = |sign: i64| primes.iter().map(|&q| vec![sign * q as i64]).collect::<Vec<_>>();
    if m == 2 {
        return [ring.enter(&constants(-1)), one];
    }
    let tables: Vec<_> = primes.iter().map(|&q| logarithms(q, m)).collect();
    let sums = |a, b| tables.iter().map(|logs| jacobi_sum(logs, a, b, m)).collect::<Vec<_>>();
    let mut jacobi = ring.enter(&sums(1, 1));
    if m == 4 {
        let square = ring.mul(&jacobi, &jacobi);
        let base = ring.mul(&square, &ring.enter(&constants(1)));
        return [base, if residue == 1 { one } else { square }];
    }
    let mut correction = one.clone();
    if order.p == 2 {
        jacobi = ring.mul(&jacobi, &ring.enter(&sums(2, 1)));
        if residue % 8 > 3 {
            let eighth = ring.enter(&sums(3 * m / 8, m / 8));
            correction = ring.mul(&eighth, &eighth);
        }
    }
    // With J(x) the conjugate of J under the inverse of ζ → ζˣ, B is the product of the J(x)ˣ and C
    // that of the J(x)^⌊residue·x/m⌋. Each exponent is reached through running products.
    let (mut base, mut running) = (one.clone(), one);
    for x in (1..m).rev() {
        if if order.p == 2 { matches!(x % 8, 1 | 3) } else { x % order.p != 0 } {
            running = ring.mul(&running, &ring.conjugate(&jacobi, x));
        }
        base = ring.mul(&base, &running);
        if residue * x / m > residue * (x - 1) / m {
            correction = ring.mul(&correction, &running);
        }
    }
    [base, correction]
}

/// The logarithm modulo m of each unit modulo q, to the least primitive root.
fn logarithms(q: u64, m: u64) -> Vec<u8> {
    let (modulus, mut logs) = (Modulus::new(q), vec![0; q as usize]);
    let divisors =
        (1..=q.isqrt()).filter(|&d| (q - 1).is_multiple_of(d)).flat_map(|d| [d, (q - 1) / d]);
    let primes: Vec<u64> = divisors.filter(|&d| is_word_prime(d)).collect();
    let root = (2..q).find(|&g| primes.iter().all(|p| modulus.pow(g, (q - 1) / p) != 1));
    let (root, mut power) = (modulus.multiplier(root.unwrap_or(1)), 1);
    for log in (0..m as u8).cycle().take(q as usize - 1) {
        logs[power as usize] = log;
        power = modulus.mul_by(power, root);
    }
    logs
}

/// The sum of χᵃ(x)·χᵇ(1 − x).
fn jacobi_sum(logs: &[u8], a: u64, b: u64, m: u64) -> Sum {
    let (size, mut sum) = (m as usize, vec![0; m as usize]);
    let mut pairs = vec![0; size * size];
    for (&of_x, &of_rest) in logs[2..].iter().zip(logs[2..].iter().rev()) {
        pairs[usize::from(of_x) * size + usize::from(of_rest)] += 1;
    }
    for (pair, count) in (0..).zip(pairs) {
        sum[((a * (pair / m) + b * (pair % m)) % m) as usize] += count;
    }
    sum
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;
    use crate::random_prime;

    #[test]
    fn every_order_passes_primes_and_fails_composites_on_every_tier() {
        let (mut random, control) = (Random::new(0), &Control::new());
        let orders = [(2, 5), (3, 3), (5, 2), (7, 1), (11, 1), (13, 1), (17, 1), (19, 1)];
        for order in
            orders.into_iter().flat_map(|(p, most)| (1..=most).map(move |k| Order { p, k }))
        {
            let candidates = (1..).filter(|i| i % order.p != 0).map(|i| i * order.value() + 1);
            let primes: Vec<u64> = candidates.filter(|&q| is_word_prime(q)).take(3).collect();
            for (round, simd) in Simd::available().into_iter().cycle().take(8).enumerate() {
                let n = random_prime(40 + 11 * round as u64, &mut random, control).unwrap();
                let is_no_power =
                    |&q: &u64| Modulus::new(q).pow(remainder(&n, q), (q - 1) / order.p) != 1;
                let shows =
                    primes.iter().any(is_no_power) && (order.value() > 2 || remainder(&n, 4) == 1);
                assert_eq!(
                    test_characters(&n, order, &primes, simd, control),
                    Ok(Some(shows)),
                    "{order:?}"
                );
                assert_eq!(
                    test_characters(&(n * Integer::from(1_000_003)), order, &primes, simd, control),
                    Ok(None)
                );
            }
        }
    }
}

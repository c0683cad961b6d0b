//! Fast arithmetic modulo one odd number, for loops of many products.

mod chain;
mod montgomery;

pub(crate) use chain::{Chain, Lucas};
pub(crate) use montgomery::{Montgomery, word_inverse};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::integers::inverse_mod;

/// Z/n, with residues in a form of its own. Equal residues compare equal.
pub(crate) trait Arithmetic: Sync {
    type Residue: Clone + PartialEq + Send + Sync;

    fn modulus(&self) -> &Integer;
    fn enter(&self, value: &Integer) -> Self::Residue;
    fn leave(&self, a: &Self::Residue) -> Integer;
    /// The limbs of the residue as it is held: its value times a fixed unit. The last may be zero.
    fn held<'a>(&self, a: &'a Self::Residue) -> &'a [u64];
    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;

    #[inline(always)]
    fn square(&self, a: &Self::Residue) -> Self::Residue {
        self.mul(a, a)
    }

    fn small(&self, value: i64) -> Self::Residue {
        self.enter(&value.into())
    }

    /// The gcd with the modulus.
    fn gcd(&self, a: &Self::Residue) -> Integer {
        self.leave(a).gcd(self.modulus())
    }

    /// 1/a, or else the gcd with the modulus.
    fn inverse(&self, a: &Self::Residue) -> Result<Self::Residue, Integer> {
        inverse_mod(&self.leave(a), self.modulus()).map(|inverse| self.enter(&inverse))
    }

    /// Looks at `control` on every step of a loop that is slow, and now and then in a fast one.
    #[inline(always)]
    fn pace(&self, step: usize, control: &Control) -> Result<(), Stop> {
        if step % 1024 == 1023 { control.check() } else { Ok(()) }
    }
}

/// Any positive modulus, by whole products and divisions.
pub(crate) struct Plain<'a>(pub &'a Integer);

impl Arithmetic for Plain<'_> {
    type Residue = Integer;

    fn modulus(&self) -> &Integer {
        self.0
    }

    fn enter(&self, value: &Integer) -> Integer {
        value.modulo(self.0)
    }

    fn leave(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn held<'a>(&self, a: &'a Integer) -> &'a [u64] {
        a.limbs()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum < *self.0 { sum } else { sum - self.0 }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        if a < b { a - b + self.0 } else { a - b }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).modulo(self.0)
    }

    fn square(&self, a: &Integer) -> Integer {
        a.pow(2).modulo(self.0)
    }

    fn pace(&self, _step: usize, control: &Control) -> Result<(), Stop> {
        control.check()
    }
}

/// Evaluates `$body` with `$ring` as the fastest [`Arithmetic`] for the positive modulus `$n`.
macro_rules! with_arithmetic {
    ($n:expr, |$ring:ident| $body:expr) => {
        with_arithmetic!($n, $ring, $body, 1 2 3 4 6 8 12)
    };
    ($n:expr, $ring:ident, $body:expr, $($width:literal)*) => {{
        let n: &reseau_rings::Integer = $n;
        let is_odd = reseau_rings::IntegerExt::bit(n, 0);
        $(if is_odd && n.bits() <= 64 * $width {
            let $ring = &$crate::arithmetic::Montgomery::<$width>::new(n);
            $body
        } else)* {
            let $ring = &$crate::arithmetic::Plain(n);
            $body
        }
    }};
}
pub(crate) use with_arithmetic;

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    fn assert_matches_integers<A: Arithmetic>(ring: &A, random: &mut Random) {
        let n = ring.modulus();
        let samples = [0.into(), 1.into(), n - Integer::ONE, random.below(n), random.below(n)];
        for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
            let (x, y) = (ring.enter(a), ring.enter(b));
            let pairs =
                [(ring.add(&x, &y), a + b), (ring.sub(&x, &y), a - b), (ring.mul(&x, &y), a * b)];
            for (found, wanted) in pairs.into_iter().chain([(ring.square(&x), a * a)]) {
                assert!(found == ring.enter(&wanted) && ring.leave(&found) == wanted.modulo(n));
            }
        }
    }

    #[test]
    fn every_width_matches_integers_at_both_ends() {
        let mut random = Random::new(0);
        for limbs in 1..=13 {
            let top = Integer::ONE.times_power_of_two(64 * limbs);
            let drawn = random.bits(64 * limbs as u64 - 1).times_power_of_two(1);
            for n in [&top - Integer::ONE, &top + Integer::ONE, drawn + Integer::ONE, top, 1.into()]
            {
                with_arithmetic!(&n, |ring| assert_matches_integers(ring, &mut random));
            }
        }
    }
}

//! Linear congruential generators.

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result};

use crate::integers::{inverse_mod, pow_mod, shared_part};
use crate::options::{check_list, check_modulus};
use crate::{Options, order};

/// The map x → a·x + c modulo m.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lcg {
    /// From 2 to m + 1, so that a − 1 can be divided by.
    multiplier: Integer,
    increment: Integer,
    modulus: Integer,
}

/// The shape of a sequence that comes to repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orbit {
    /// The number of terms, the start among them, that never come back.
    pub tail: u64,
    /// The number of terms that do.
    pub period: Integer,
}

impl Lcg {
    /// The generator with this a, c and m.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless m is positive; [`Error::Limit`] past 2^22 bits.
    pub fn new(multiplier: &Integer, increment: &Integer, modulus: &Integer) -> Result<Self> {
        check_modulus(modulus)?;
        let multiplier = (multiplier - Integer::from(2)).modulo(modulus) + Integer::from(2);
        Ok(Self { multiplier, increment: increment.modulo(modulus), modulus: modulus.clone() })
    }

    /// The `count` terms after `start`.
    ///
    /// # Errors
    /// [`Error::Limit`] past 10^7 terms or 2^30 bits; [`Error::Stopped`] if `control` ends the work.
    pub fn terms(&self, start: &Integer, count: usize, control: &Control) -> Result<Vec<Integer>> {
        check_list(&count.into(), self.modulus.bits(), "terms")?;
        let mut x = start.clone();
        let terms = (0..count).map(|_| {
            control.check()?;
            x = (&self.multiplier * &x + &self.increment).modulo(&self.modulus);
            Ok(x.clone())
        });
        terms.collect()
    }

    /// The term `steps` after `start`, or before it if `steps` is negative.
    ///
    /// # Cost
    /// One modular power.
    ///
    /// # Errors
    /// [`Error::Invalid`] for going back if a is no unit; [`Error::Stopped`] if `control` ends the
    /// work.
    pub fn jump(&self, start: &Integer, steps: &Integer, control: &Control) -> Result<Integer> {
        let less_one = &self.multiplier - Integer::ONE;
        let (wider, mut base) = (&self.modulus * &less_one, self.multiplier.clone());
        if steps.is_negative() {
            let message =
                "the generator cannot go back, as its multiplier shares a factor with its modulus";
            base = inverse_mod(&base, &wider).map_err(|_| Error::Invalid(message.into()))?;
        }
        let series = (pow_mod(&base, steps, &wider, control)? - Integer::ONE).div_exact(&less_one);
        Ok((series * self.first_step(start) + start).modulo(&self.modulus))
    }

    /// The exact tail and period from `start`, without iterating.
    ///
    /// # Cost
    /// That of one [`order`] modulo m.
    ///
    /// # Errors
    /// As for [`order`].
    pub fn orbit(&self, start: &Integer, options: &Options) -> Result<Orbit> {
        // Terms t and t + n differ by aᵗ·(aⁿ − 1)/(a − 1) times the first step.
        let moving = self.modulus.div_exact(&self.first_step(start).gcd(&self.modulus));
        let (vanishing, tail) = shared_part(&moving, &self.multiplier, &options.control)?;
        let cycling = moving.div_exact(&vanishing);
        // Modulo the primes of a − 1 the sequence counts, apart from a twist at 2.
        let (counting, _) =
            shared_part(&cycling, &(&self.multiplier - Integer::ONE), &options.control)?;
        let turning =
            order(&self.multiplier, &cycling.div_exact(&counting), options)?.unwrap_or_default();
        let skipped =
            (&self.multiplier + Integer::ONE).trailing_zeros().min(counting.trailing_zeros());
        let counted = counting.times_power_of_two(-(skipped.unwrap_or(0).saturating_sub(1) as i64));
        Ok(Orbit { tail, period: counted.lcm(&turning) })
    }

    fn first_step(&self, start: &Integer) -> Integer {
        (&self.multiplier * start + &self.increment - start).modulo(&self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_iterating() {
        let control = &Control::new();
        for (m, a) in (1..=40i64).chain([64, 72, 96]).flat_map(|m| (-1..m).map(move |a| (m, a))) {
            for (c, start) in [(0, 1), (1, 0), (6, 5), (-3, 4), (0, 0)] {
                let (mut seen, mut x) = (Vec::new(), start % m);
                while !seen.contains(&x) {
                    seen.push(x);
                    x = (a * x + c).rem_euclid(m);
                }
                let tail = seen.iter().position(|&y| y == x).unwrap();
                let wanted = Orbit { tail: tail as u64, period: (seen.len() - tail).into() };
                let (lcg, start) =
                    (Lcg::new(&a.into(), &c.into(), &m.into()).unwrap(), &start.into());
                assert_eq!(lcg.orbit(start, &Options::new()), Ok(wanted), "{a} {c} {m}");

                let steps = seen.len() as i64;
                let terms = lcg.terms(start, seen.len(), control).unwrap();
                assert!(terms.into_iter().eq(seen[1..].iter().chain([&x]).map(|&y| y.into())));
                assert_eq!(lcg.jump(start, &steps.into(), control), Ok(x.into()));
                let is_unit = Integer::from(a).gcd(&m.into()) == Integer::ONE;
                assert_eq!(
                    lcg.jump(&x.into(), &(-steps).into(), control).ok(),
                    is_unit.then(|| seen[0].into())
                );
            }
        }
    }
}

//! The tests that try one base after another.

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Random, Result, Stop};

use super::{Primality, PrimalityTest, Witness};
use crate::Options;
use crate::integers::{pow_mod, split_twos};

const USUAL_ROUNDS: usize = 32;

/// The bases that a test tries. The default is 32 random ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bases {
    /// This many, drawn from 2 to n − 2.
    Random(usize),
    /// These, in this order. Multiples of n tell nothing, and are passed over.
    Given(Vec<Integer>),
}

impl Default for Bases {
    fn default() -> Self {
        Self::Random(USUAL_ROUNDS)
    }
}

/// For n ≥ 4.
pub(super) fn try_bases(
    n: &Integer,
    test: PrimalityTest,
    bases: &Bases,
    options: &Options,
) -> Result<Primality> {
    if !n.bit(0) && test != PrimalityTest::Fermat {
        return Ok(Primality::settled(test, Some(Witness::Divisor(2.into()))));
    }
    let (mut random, choices) = (Random::new(options.seed), n - Integer::from(3));
    let bases: Box<dyn Iterator<Item = Integer>> = match bases {
        Bases::Random(count) => {
            Box::new((0..*count).map(|_| random.below(&choices) + Integer::from(2)))
        }
        Bases::Given(given) => Box::new(given.iter().filter(|a| !a.modulo(n).is_zero()).cloned()),
    };
    let mut verdict = Err(Error::Invalid(
        "the test needs at least one base, which is no multiple of the number".into(),
    ));
    for base in bases {
        if !passes(n, test, &base, &options.control)? {
            return Ok(Primality::settled(test, Some(Witness::Base(base))));
        }
        verdict = Ok(Primality { prime: true, proven: false, test, witness: None });
    }
    verdict
}

fn passes(
    n: &Integer,
    test: PrimalityTest,
    base: &Integer,
    control: &Control,
) -> Result<bool, Stop> {
    let minus_one = n - Integer::ONE;
    Ok(match test {
        PrimalityTest::Fermat => pow_mod(base, &minus_one, n, control)? == Integer::ONE,
        PrimalityTest::SolovayStrassen => {
            let power = pow_mod(base, &minus_one.times_power_of_two(-1), n, control)?;
            !power.is_zero() && power == Integer::from(base.kronecker(n)).modulo(n)
        }
        _ => root_of_one(n, base, control)?
            .is_some_and(|root| root == Integer::ONE || root == minus_one),
    })
}

/// With n − 1 = odd·2^s: the last of base^odd and its squares before 1 comes, or 1 if that is
/// first. `None` if baseⁿ⁻¹ is not 1.
pub(super) fn root_of_one(
    n: &Integer,
    base: &Integer,
    control: &Control,
) -> Result<Option<Integer>, Stop> {
    let (odd, twos) = split_twos(&(n - Integer::ONE));
    let mut power = pow_mod(base, &odd, n, control)?;
    for _ in 0..twos {
        control.check()?;
        let square = power.pow(2).modulo(n);
        if square == Integer::ONE {
            return Ok(Some(power));
        }
        power = square;
    }
    Ok(None)
}

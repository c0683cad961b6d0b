//! Number theory.

use reseau::numbers::{self, Lcg, Options, Real};
use reseau::{Control, Integer, Integers};

use crate::arguments::{Arguments, Failure, Outcome};
use crate::value::{Value, record};

pub fn run(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    let options = &Options::new().factors(given.take::<Vec<Integer>>()?).control(control.clone());
    Ok(match name {
        "bezout" => {
            let found = numbers::bezout(&Integers, &given.take()?, &given.take()?, control)?;
            [found.gcd, found.s, found.t].into()
        }
        "crt" => numbers::crt(&given.take::<Vec<_>>()?, control)?
            .map(|found| (found.residue, found.modulus))
            .into(),
        "valuation" => numbers::valuation(&given.take()?, &given.take()?)?.into(),
        "rational_reconstruction" => {
            numbers::rational_reconstruction(&given.take()?, &given.take()?, None, control)?.into()
        }
        "is_prime" => numbers::is_prime(&given.take()?, control)?.prime.into(),
        "prove_prime" => numbers::prove_prime(&given.take()?, options)?.prime.into(),
        "next_prime" => numbers::next_prime(&given.take()?, control)?.into(),
        "primes_between" => {
            numbers::primes_between(&given.take()?, &given.take()?, control)?.into()
        }
        "factor" => {
            let found = numbers::factor(&given.take()?, options)?;
            record! { factors: found.factors, rest: [found.composites, found.untested].concat(), unfinished: found.stopped.is_some() }
        }
        "phi" => numbers::phi(&given.take()?, options)?.into(),
        "carmichael_lambda" => numbers::lambda(&given.take()?, options)?.into(),
        "unit_group" => {
            let found = numbers::unit_group(&given.take()?, options)?;
            (found.invariants, found.generators).into()
        }
        "order" => numbers::order(&given.take()?, &given.take()?, options)?.into(),
        "primitive_root" => numbers::primitive_root(&given.take()?, options)?.into(),
        "discrete_log" => {
            numbers::discrete_log(&given.take()?, &given.take()?, &given.take()?, options)?.into()
        }
        "jacobi" => numbers::jacobi(&given.take()?, &given.take()?)?.into(),
        "kronecker" => numbers::kronecker(&given.take()?, &given.take()?).into(),
        "square_roots" => {
            numbers::square_roots_mod(&given.take()?, &given.take()?, options)?.into()
        }
        "sum_of_squares" => match (given.take()?, given.take::<usize>()?) {
            (n, 2) => numbers::two_squares(&n, options)?.into(),
            (n, 3) => numbers::three_squares(&n, control)?.into(),
            (n, 4) => numbers::four_squares(&n, control)?.into(),
            _ => return Err(Failure::invalid("the count must be 2, 3 or 4")),
        },
        "cornacchia" => numbers::cornacchia(&given.take()?, &given.take()?, control)?.into(),
        "pell" => numbers::pell(&given.take()?, control)?.into(),
        "continued_fraction" => {
            let found = numbers::continued_fraction(
                &Real::Surd(given.take()?, given.take()?, given.take()?),
                None,
                control,
            )?;
            (found.terms, found.period).into()
        }
        "lcg_period" => {
            let orbit = Lcg::new(&given.take()?, &given.take()?, &given.take()?)?
                .orbit(&given.take()?, options)?;
            (orbit.tail, orbit.period).into()
        }
        "spectral_test" => {
            numbers::spectral_test(&given.take()?, &given.take()?, given.take()?, control)?
                .nu_squared
                .into()
        }
        _ => return Err(Failure::unknown(name)),
    })
}

use reseau::Integers;
use reseau::poly::Polynomials;
use reseau::small_roots::{Divisor, Interval, Options, small_roots};

use crate::lines::{Input, print_integers};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    let (f, numbers) = (Polynomials::new(Integers).polynomial(input.integers()), input.integers());
    let ("solve", [modulus, bound, least]) = (call, &numbers[..]) else { return unknown(call) };
    let (interval, options) =
        (Interval::within(bound.clone()), Options::new().divisor(Divisor::AtLeast(least.clone())));
    let found = timed(|| small_roots(&f, modulus, Some(&interval), &options))?;
    Ok(print_integers(found.roots.iter().map(|root| &root.value))?)
}

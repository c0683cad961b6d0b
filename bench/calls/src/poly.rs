//! An input modulo a word starts with a line that holds the modulus. Then comes a line for each
//! polynomial, with the constant first.

use reseau::poly::{Polynomial, Polynomials};
use reseau::{Integers, WordResidues};

use crate::lines::{Input, print_integers, print_words};
use crate::{Outcome, timed, unknown};

/// Short products are timed this many at once, since one is too quick for a peer's clock.
const REPEATS: usize = 1000;

pub fn run(call: &str, input: &mut Input) -> Outcome {
    match call.strip_prefix("integer-") {
        Some(call) => over_integers(call, input),
        None => modulo_a_word(call, input),
    }
}

fn modulo_a_word(call: &str, input: &mut Input) -> Outcome {
    let ring = Polynomials::new(WordResidues::new(input.words()[0])?);
    let mut next = || ring.with_coefficients(input.words());
    let a = next();
    let answer: Vec<Polynomial<u64>> = match call {
        "factor" => timed(|| ring.factor(&a))?.factors.into_iter().map(|(f, _)| f).collect(),
        _ => {
            let b = next();
            match call {
                "product" => vec![timed(|| ring.product(&a, &b))?],
                "products" => {
                    let repeated =
                        || (1..REPEATS).fold(ring.product(&a, &b), |_, _| ring.product(&a, &b));
                    vec![timed(repeated)?]
                }
                "divide" => <[_; 2]>::from(timed(|| ring.divide(&a, &b))?).into(),
                "gcd" => vec![timed(|| ring.gcd(&a, &b))?],
                _ => return unknown(call),
            }
        }
    };
    Ok(answer.iter().try_for_each(|f| print_words(f))?)
}

fn over_integers(call: &str, input: &mut Input) -> Outcome {
    let ring = Polynomials::new(Integers);
    let a = ring.with_coefficients(input.integers());
    let answer = match call {
        "factor" => timed(|| ring.factor(&a))?.factors.into_iter().map(|(f, _)| f).collect(),
        "product" => {
            let b = ring.with_coefficients(input.integers());
            vec![timed(|| ring.product(&a, &b))?]
        }
        _ => return unknown(call),
    };
    Ok(answer.iter().try_for_each(|f| print_integers(f.iter()))?)
}

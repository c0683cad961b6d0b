//! An input modulo a word starts with a line that holds the modulus. Then come the matrices, each
//! as its two sizes and its rows. A fraction is answered as its numerator and its denominator.

use reseau::matrices::Matrices;
use reseau::{Integers, Rational, Rationals, WordResidues};

use crate::lines::{Input, print_integers, print_words};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    match call.strip_prefix("integer-") {
        Some(call) => over_integers(call, input),
        None => modulo_a_word(call, input),
    }
}

fn modulo_a_word(call: &str, input: &mut Input) -> Outcome {
    let matrices = Matrices::new(WordResidues::new(input.words()[0])?);
    let a = input.matrix(Input::words);
    match call {
        "product" => {
            let b = input.matrix(Input::words);
            Ok(timed(|| matrices.product(&a, &b))?.rows().try_for_each(print_words)?)
        }
        "determinant" => Ok(print_words(&[timed(|| matrices.determinant(&a))?])?),
        _ => unknown(call),
    }
}

fn over_integers(call: &str, input: &mut Input) -> Outcome {
    let (matrices, a) = (Matrices::new(Integers), input.matrix(Input::integers));
    match call {
        "product" => {
            let b = input.matrix(Input::integers);
            timed(|| matrices.product(&a, &b))?.rows().try_for_each(print_integers)?;
        }
        "determinant" => print_integers([timed(|| matrices.determinant(&a))?])?,
        "hermite" => timed(|| matrices.hermite(&a))?.form.rows().try_for_each(print_integers)?,
        "smith" => print_integers(timed(|| matrices.smith(&a))?.invariants)?,
        "solve" => {
            let [a, b] =
                [a, input.matrix(Input::integers)].map(|m| m.map(|x| Rational::from(x.clone())));
            let found = timed(|| Matrices::new(Rationals).solve(&a, &b))?;
            for x in found.particular.map_err(|why| why.to_string())?.rows().flatten() {
                print_integers([x.numerator(), x.denominator()])?;
            }
        }
        _ => return unknown(call),
    }
    Ok(())
}

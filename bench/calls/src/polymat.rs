//! An input starts with a line that holds the modulus, the rows, the columns, and the order or
//! dimension. Then comes a line for each entry, row after row, with the constant first.

use reseau::poly::Polynomials;
use reseau::polymat::{Options, PolynomialMatrices, ReedSolomon};
use reseau::{Matrix, WordResidues};

use crate::lines::{Input, print_words};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    let [modulus, rows, columns, order] = input.words()[..] else { panic!("four numbers") };
    let [rows, columns, order] = [rows, columns, order].map(|size| size as usize);
    let ring = Polynomials::new(WordResidues::new(modulus)?);
    let matrices = PolynomialMatrices::new(ring.clone())?;
    let mut next = || Matrix::from_fn(rows, columns, |_, _| ring.with_coefficients(input.words()));
    let a = next();
    let answer = match call {
        "product" => {
            let b = next();
            timed(|| matrices.product(&a, &b))?
        }
        "order-basis" => {
            timed(|| matrices.order_basis(&a, &vec![order; columns], &Options::new()))?
        }
        "decode" => {
            // The one entry is a message, sent at four times its length with all the errors allowed.
            let code = ReedSolomon::new(ring, (0..4 * order as u64).collect(), order)?;
            let mut word = code.encode(&a[(0, 0)])?;
            let errors = word.iter_mut().step_by(2).take(3 * order / 2);
            errors.for_each(|symbol| *symbol = (*symbol + 1) % modulus);
            let found = timed(|| code.decode(&word, &[]))?.ok_or("no message was found")?;
            return Ok(print_words(&found.message)?);
        }
        _ => return unknown(call),
    };
    Ok(answer.rows().flatten().try_for_each(|f| print_words(f))?)
}

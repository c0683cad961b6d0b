use reseau::Integer;
use reseau::numbers::{Options, factor, prove_prime};

use crate::lines::{Input, print_integers};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    let (n, options) = (&input.integers()[0], &Options::new());
    match call {
        "factor" => {
            for (prime, exponent) in timed(|| factor(n, options))?.complete()? {
                print_integers([prime, exponent.into()])?;
            }
        }
        "prove" => {
            let verdict = timed(|| prove_prime(n, options))?;
            print_integers([Integer::from(u8::from(verdict.prime && verdict.proven))])?;
        }
        _ => return unknown(call),
    }
    Ok(())
}

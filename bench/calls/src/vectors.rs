use reseau::{BkzOptions, SearchOptions, bkz, svp};

use crate::lines::{Input, print_integers};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    let basis = input.matrix(Input::integers);
    match call {
        "svp" => {
            let found = timed(|| svp(&basis, &SearchOptions::new()))?;
            Ok(print_integers([found.distance_squared.numerator()])?)
        }
        "bkz" => {
            let [block, fall] = input.words()[..] else { return Err("two parameters".into()) };
            let options = BkzOptions::new(block as usize).slope(fall as f64 / -1e4);
            Ok(timed(|| bkz(&basis, &options))?.basis.rows().try_for_each(print_integers)?)
        }
        _ => unknown(call),
    }
}

use crate::lines::Input;
use crate::{Outcome, unknown};

pub fn run(call: &str, _input: &mut Input) -> Outcome {
    unknown(call)
}

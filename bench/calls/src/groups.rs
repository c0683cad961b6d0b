use reseau::groups::AbelianGroup;

use crate::lines::{Input, print_words};
use crate::{Outcome, timed, unknown};

pub fn run(call: &str, input: &mut Input) -> Outcome {
    if call != "lattice" {
        return unknown(call);
    }
    let group = AbelianGroup::new(input.integers())?;
    let lattice = timed(|| group.lattice())?;
    Ok(print_words(&[lattice.subgroups.len() as u64, lattice.edges.len() as u64])?)
}

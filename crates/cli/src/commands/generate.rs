use reseau::{Family, generate};

use crate::arguments::{Common, unsigned};
use crate::exit::{Exit, Outcome};
use crate::output::Output;
use crate::progress::watch;

/// Generate a random lattice; the same --seed gives the same one
#[derive(clap::Args)]
#[command(after_help = "\
Families:
  qary RANK BITS         [[qI 0][A I]] for a prime q of BITS bits: LWE and SIS
  ntru RANK BITS         [[I H][0 qI]] with H circulant; RANK is even
  knapsack RANK BITS     a column of weights of BITS bits, then the identity
  challenge RANK         the shape of the SVP challenge, with a prime of 10 RANK bits
  hnp RANK BITS          a hidden-number problem modulo a prime of BITS bits
  uniform RANK BITS      independent entries below 2^BITS
  scrambled RANK BITS    a short basis, mixed until its entries have BITS bits
  coppersmith RANK BITS  factoring a 2048-bit modulus with BITS unknown bits

Examples:
  reseau gen qary 256 20
  reseau gen knapsack-40-1000 --seed 7 -o knapsack.txt")]
pub struct Generate {
    /// A family below, alone or joined to its parameters by dashes
    family: String,
    /// Its parameters
    #[arg(value_name = "PARAMETER", value_parser = unsigned::<u64>)]
    parameters: Vec<u64>,
}

impl Generate {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let parameters: String = self.parameters.iter().map(|value| format!("-{value}")).collect();
        let family: Family = format!("{}{parameters}", self.family).parse()?;
        let output = Output::open(common)?;
        let basis = watch(common, |control| generate(&family, common.seed, &control))?;
        output.matrix("matrix", &basis)?.commit()?;
        Ok(Exit::Answered)
    }
}

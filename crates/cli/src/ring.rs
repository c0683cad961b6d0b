//! The options that choose a ring.

use reseau::{Integer, LongResidues, WordResidues};
use reseau_rings::IntegerExt;

use crate::arguments::integer;
use crate::exit::Outcome;

#[derive(clap::Args)]
pub struct RingOptions {
    /// Work modulo N
    #[arg(long = "mod", value_name = "N", value_parser = integer)]
    pub modulus: Option<Integer>,
    /// Work over this ring [default: Z, or Q if the input has fractions]
    #[arg(long, ignore_case = true, conflicts_with = "modulus")]
    pub ring: Option<RingName>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum RingName {
    /// The integers
    #[value(name = "Z", alias = "ZZ")]
    Integers,
    /// The fractions
    #[value(name = "Q", alias = "QQ")]
    Rationals,
    /// Z[i]
    Gaussian,
}

/// Z/n in the faster form that holds n.
pub enum AnyResidues {
    Word(WordResidues),
    Long(LongResidues),
}

impl AnyResidues {
    pub fn new(modulus: &Integer) -> Outcome<Self> {
        Ok(match modulus.to_u64() {
            Some(word) => Self::Word(WordResidues::new(word)?),
            None => Self::Long(LongResidues::new(modulus.clone())?),
        })
    }
}

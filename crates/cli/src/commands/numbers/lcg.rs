use reseau::{Control, Integer, Result, numbers};

use super::reply::{Reply, list, number, plain};
use super::{Known, Modulo};
use crate::arguments::{Common, integer, unsigned};

/// Study a linear congruential generator x -> A*x + C modulo N
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau lcg period --multiplier 16807 --mod 2^31-1")]
pub struct Lcg {
    #[command(subcommand)]
    question: Question,
}

#[derive(clap::Subcommand)]
enum Question {
    /// List the terms after the start
    #[command(
        after_help = "Example:\n  reseau lcg terms --multiplier 5 --increment 3 --mod 16 --count 16"
    )]
    Terms {
        #[command(flatten)]
        sequence: Sequence,
        /// How many
        #[arg(long, value_name = "K", default_value = "10", value_parser = unsigned::<usize>)]
        count: usize,
    },
    /// Find the term many steps ahead, or back
    #[command(
        after_help = "Example:\n  reseau lcg jump --multiplier 16807 --mod 2^31-1 --steps 10^30"
    )]
    Jump {
        #[command(flatten)]
        sequence: Sequence,
        /// How far from the start; negative to go back
        #[arg(long, value_name = "K", value_parser = integer)]
        steps: Integer,
    },
    /// Find the exact period, and the number of terms before it, without iterating
    #[command(after_help = "Example:\n  reseau lcg period --multiplier 5 --increment 1 --mod 2^64")]
    Period {
        #[command(flatten)]
        sequence: Sequence,
        #[command(flatten)]
        known: Known,
    },
    /// Find how far apart the hyperplanes lie that hold all runs of terms (spectral test)
    #[command(
        after_help = "Example:\n  reseau lcg spectral --multiplier 65539 --mod 2^31 --dimension 3"
    )]
    Spectral {
        #[command(flatten)]
        generator: Generator,
        /// The length of a run
        #[arg(long, value_name = "T", value_parser = unsigned::<usize>)]
        dimension: usize,
    },
}

#[derive(clap::Args)]
struct Generator {
    /// The multiplier
    #[arg(long, value_name = "A", value_parser = integer)]
    multiplier: Integer,
    /// The increment
    #[arg(long, value_name = "C", default_value = "0", value_parser = integer)]
    increment: Integer,
    #[command(flatten)]
    modulo: Modulo,
}

#[derive(clap::Args)]
struct Sequence {
    #[command(flatten)]
    generator: Generator,
    /// The term to start from
    #[arg(long, value_name = "X", default_value = "1", value_parser = integer)]
    start: Integer,
}

impl Generator {
    fn build(&self) -> Result<numbers::Lcg> {
        numbers::Lcg::new(&self.multiplier, &self.increment, &self.modulo.n)
    }
}

impl Lcg {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        Ok(match &self.question {
            Question::Terms { sequence: Sequence { generator, start }, count } => {
                Reply::of("terms", list(generator.build()?.terms(start, *count, &control)?, "\n"))
            }
            Question::Jump { sequence: Sequence { generator, start }, steps } => {
                Reply::result(Some(generator.build()?.jump(start, steps, &control)?))
            }
            Question::Period { sequence: Sequence { generator, start }, known } => {
                let orbit = generator.build()?.orbit(start, &known.options(common, control))?;
                Reply::of("period", number(Some(orbit.period)))
                    .with("tail", plain(orbit.tail, orbit.tail))
            }
            Question::Spectral { generator: Generator { multiplier, modulo, .. }, dimension } => {
                let test = numbers::spectral_test(multiplier, &modulo.n, *dimension, &control)?;
                Reply::of("nu_squared", number(Some(test.nu_squared)))
                    .with("vector", list(test.vector, " "))
                    .with("merit", plain(format!("{:.3e}", test.merit), test.merit))
            }
        })
    }
}

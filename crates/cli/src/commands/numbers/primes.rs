//! The commands that look for primes, and for numbers that pass for them.

use reseau::numbers::{is_carmichael, next_prime, previous_prime, primes_between};
use reseau::{Control, Integer, Result};

use super::Known;
use super::reply::{Reply, list, plain};
use crate::arguments::{Common, integer};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the least prime above a number
    #[command(after_help = "Example:\n  reseau next-prime 2^256")]
    NextPrime {
        /// The number
        #[arg(value_parser = integer)]
        n: Integer,
        /// Find the greatest prime under it instead
        #[arg(long)]
        below: bool,
    },
    /// List the primes in a range, both ends included
    #[command(allow_missing_positional = true)]
    #[command(after_help = "Examples:\n  reseau primes 100\n  reseau primes 10^20 10^20+1000")]
    Primes {
        /// The start of the range
        #[arg(value_parser = integer, default_value = "2")]
        low: Integer,
        /// Its end
        #[arg(value_parser = integer)]
        high: Integer,
    },
    /// Test whether a composite passes Fermat's test for every base coprime to it
    #[command(after_help = "Example:\n  reseau carmichael 561")]
    Carmichael {
        /// The number
        #[arg(value_parser = integer)]
        n: Integer,
        #[command(flatten)]
        known: Known,
    },
}

impl Command {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        Ok(match self {
            Self::NextPrime { n, below: true } => Reply::result(previous_prime(n, &control)?),
            Self::NextPrime { n, below: false } => Reply::result(Some(next_prime(n, &control)?)),
            Self::Primes { low, high } => {
                let primes = primes_between(low, high, &control)?;
                let count = plain("", primes.len());
                Reply::of("primes", list(primes, "\n")).member("count", count)
            }
            Self::Carmichael { n, known } => {
                let is_one = is_carmichael(n, &known.options(common, control))?;
                let verdict =
                    if is_one { "a Carmichael number" } else { "not a Carmichael number" };
                Reply::of("carmichael", plain(verdict, is_one))
            }
        })
    }
}

//! The commands of number theory. docs/numbers.md is their manual.

mod continued_fraction;
mod euclid;
mod factor;
mod isprime;
mod lcg;
mod primes;
mod reply;
mod residues;
mod rsa;
mod units;

use reseau::numbers::{Gaussian, Options};
use reseau::{Control, Integer};
use reseau_text::numbers::read_gaussian;

use crate::arguments::{Common, integer, value};
use crate::exit::{Exit, Outcome};
use reply::respond;

#[derive(clap::Subcommand)]
pub enum Command {
    Factor(factor::Factor),
    Isprime(isprime::IsPrime),
    #[command(flatten)]
    Primes(primes::Command),
    #[command(flatten)]
    Euclid(euclid::Command),
    #[command(flatten)]
    Units(units::Command),
    #[command(flatten)]
    Residues(residues::Command),
    Cf(continued_fraction::Cf),
    Pell(continued_fraction::Pell),
    Lcg(lcg::Lcg),
    Rsa(rsa::Rsa),
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Factor(command) => respond(common, |control| command.answer(common, control)),
            Self::Isprime(command) => respond(common, |control| command.answer(common, control)),
            Self::Primes(command) => respond(common, |control| command.answer(common, control)),
            Self::Euclid(command) => respond(common, |control| command.answer(&control)),
            Self::Units(command) => respond(common, |control| command.answer(common, control)),
            Self::Residues(command) => respond(common, |control| command.answer(common, control)),
            Self::Cf(command) => command.run(common),
            Self::Pell(command) => respond(common, |control| command.answer(&control)),
            Self::Lcg(command) => respond(common, |control| command.answer(common, control)),
            Self::Rsa(command) => respond(common, |control| command.answer(common, control)),
        }
    }
}

/// The option of every command that has to factor.
#[derive(clap::Args)]
pub struct Known {
    /// Factors that you know, of the number or of p-1 for its primes p; they need not be prime
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = integer)]
    factors: Vec<Integer>,
}

impl Known {
    fn options(&self, common: &Common, control: Control) -> Options {
        Options::new().factors(self.factors.iter().cloned()).seed(common.seed).control(control)
    }
}

#[derive(clap::Args)]
pub struct Modulo {
    /// The modulus, which is positive
    #[arg(long = "mod", value_name = "N", value_parser = integer)]
    n: Integer,
}

/// The choice between the integers and the Gaussian integers.
#[derive(clap::Args)]
pub struct Domain {
    /// Work in this ring
    #[arg(long, ignore_case = true, default_value = "Z")]
    ring: DomainName,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum DomainName {
    /// The integers
    #[value(name = "Z", alias = "ZZ")]
    Integers,
    /// The Gaussian integers, such as 2-3i
    Gaussian,
}

impl Domain {
    /// Whether to work in the latter, as is asked for or as the numbers show.
    fn is_gaussian(&self, numbers: &[Gaussian]) -> bool {
        self.ring == DomainName::Gaussian || numbers.iter().any(|z| !z.im.is_zero())
    }
}

fn gaussian(argument: &str) -> Result<Gaussian, String> {
    value(argument, read_gaussian)
}

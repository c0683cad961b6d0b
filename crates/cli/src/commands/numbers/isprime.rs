use clap::builder::{PossibleValuesParser, TypedValueParser};
use reseau::numbers::{Bases, Primality, PrimalityTest, Witness, prove_prime, test_prime};
use reseau::{Control, Error, Integer, Result};
use serde_json::json;

use super::Known;
use super::reply::{Reply, plain};
use crate::arguments::{Common, integer, unsigned};

const TESTS: [(&str, PrimalityTest); 9] = [
    ("baillie-psw", PrimalityTest::BailliePsw),
    ("fermat", PrimalityTest::Fermat),
    ("solovay-strassen", PrimalityTest::SolovayStrassen),
    ("miller-rabin", PrimalityTest::MillerRabin),
    ("lucas-lehmer", PrimalityTest::LucasLehmer),
    ("pepin", PrimalityTest::Pepin),
    ("aks", PrimalityTest::Aks),
    ("pocklington", PrimalityTest::Pocklington),
    ("apr-cl", PrimalityTest::AprCl),
];

/// Test whether a number is prime, or prove it
///
/// By default this runs Baillie-PSW, which is a proof under 2^64. Above, it says "probable prime",
/// though no composite is known to pass.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau isprime 10^100+267 --prove
  reseau isprime 561 --test fermat --base 2,5,7")]
pub struct IsPrime {
    /// The number
    #[arg(value_parser = integer)]
    n: Integer,
    /// Prove the answer, by a method that suits the number
    #[arg(long, conflicts_with = "test")]
    prove: bool,
    /// Run this test; aks takes numbers under 2^64, and is slow from about 2^40
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = test())]
    test: Option<PrimalityTest>,
    /// Try these bases, in fermat, solovay-strassen or miller-rabin
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = integer)]
    base: Vec<Integer>,
    /// Try this many random bases instead [default: 32]
    #[arg(long, value_name = "K", conflicts_with = "base", value_parser = unsigned::<usize>)]
    rounds: Option<usize>,
    #[command(flatten)]
    known: Known,
}

fn test() -> impl TypedValueParser<Value = PrimalityTest> {
    PossibleValuesParser::new(TESTS.map(|(name, _)| name)).try_map(|name| {
        let found = TESTS.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));
        found.map(|&(_, test)| test).ok_or("no test has this name")
    })
}

impl IsPrime {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        use PrimalityTest::{BailliePsw, Fermat, MillerRabin, SolovayStrassen};
        let given = (!self.base.is_empty()).then(|| Bases::Given(self.base.clone()));
        let (bases, options) =
            (given.or(self.rounds.map(Bases::Random)), self.known.options(common, control));
        if bases.is_some() && !matches!(self.test, Some(Fermat | SolovayStrassen | MillerRabin)) {
            let message =
                "--base and --rounds need --test fermat, solovay-strassen or miller-rabin";
            return Err(Error::Invalid(message.into()));
        }
        let Primality { prime, proven, test, witness, .. } = if self.prove {
            prove_prime(&self.n, &options)?
        } else {
            test_prime(
                &self.n,
                self.test.unwrap_or(BailliePsw),
                &bases.unwrap_or_default(),
                &options,
            )?
        };
        let verdict = match (prime, proven) {
            (true, true) => "prime",
            (true, false) => "probable prime",
            (false, _) if self.n > Integer::ONE => "composite",
            (false, _) => "not prime",
        };
        let name = TESTS.iter().find(|named| named.1 == test).map_or("", |named| named.0);
        let reply = Reply::of("prime", plain(verdict, prime))
            .member("proven", plain("", proven))
            .with("test", plain(name, name));
        let (kind, value) = match witness {
            Some(Witness::Divisor(value)) => ("divisor", value.to_string()),
            Some(Witness::Base(value)) => ("base", value.to_string()),
            Some(Witness::Residue(value)) => ("residue", value.to_string()),
            _ => return Ok(reply.member("witness", plain("", ()))),
        };
        Ok(reply.with("witness", plain(format!("{kind} {value}"), json!({ kind: value }))))
    }
}

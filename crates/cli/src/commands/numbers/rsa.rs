use reseau::numbers::{Options, RsaKey, textbook_rsa};
use reseau::{Control, Error, Integer, Result};

use super::Modulo;
use super::reply::{Reply, list, number};
use crate::arguments::{Common, integer, unsigned};

/// Textbook RSA. It is for teaching, and protects nothing
///
/// There is no padding, and anyone can make the same key from the same --seed.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau rsa keygen --primes 61,53 --exponent 17")]
pub struct Rsa {
    #[command(subcommand)]
    step: Step,
}

#[derive(clap::Subcommand)]
enum Step {
    /// Make a key from --seed or from two primes. It is for teaching, and protects nothing
    #[command(after_help = "Example:\n  reseau rsa keygen --bits 512 --seed 7")]
    Keygen {
        /// The length of the modulus
        #[arg(long, default_value = "2048", value_parser = unsigned::<u64>)]
        bits: u64,
        /// Use these two primes
        #[arg(long, value_name = "P,Q", value_delimiter = ',', value_parser = integer)]
        #[arg(conflicts_with = "bits")]
        primes: Vec<Integer>,
        /// The public exponent
        #[arg(long, value_name = "E", default_value = "65537", value_parser = integer)]
        exponent: Integer,
    },
    /// Raise a message to the public exponent. It is for teaching, and protects nothing
    #[command(after_help = "Example:\n  reseau rsa encrypt 65 --exponent 17 --mod 3233")]
    Encrypt(Power),
    /// Raise a ciphertext to the private exponent. It is for teaching, and protects nothing
    #[command(after_help = "Example:\n  reseau rsa decrypt 2790 --exponent 413 --mod 3233")]
    Decrypt(Power),
}

#[derive(clap::Args)]
struct Power {
    /// An integer from 0 to N-1
    #[arg(value_parser = integer)]
    message: Integer,
    /// The public exponent to encrypt, and the private one to decrypt
    #[arg(long, value_name = "E", value_parser = integer)]
    exponent: Integer,
    #[command(flatten)]
    modulo: Modulo,
}

impl Rsa {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        let key = match &self.step {
            Step::Encrypt(power) | Step::Decrypt(power) => {
                let result =
                    textbook_rsa(&power.message, &power.exponent, &power.modulo.n, &control)?;
                return Ok(Reply::result(Some(result)));
            }
            Step::Keygen { bits, primes, exponent } => match primes.as_slice() {
                [] => RsaKey::generate(
                    *bits,
                    exponent,
                    &Options::new().seed(common.seed).control(control),
                )?,
                [p, q] => RsaKey::from_primes(p, q, exponent, &control)?,
                _ => return Err(Error::Invalid("--primes takes two primes, such as 61,53".into())),
            },
        };
        Ok(Reply::of("modulus", number(Some(key.modulus)))
            .with("public_exponent", number(Some(key.public_exponent)))
            .with("private_exponent", number(Some(key.private_exponent)))
            .with("primes", list(key.primes.into(), " ")))
    }
}

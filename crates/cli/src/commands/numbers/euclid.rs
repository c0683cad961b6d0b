//! The commands that rest on division alone.

use std::fmt::Display;

use reseau::numbers::{
    Gaussian, GaussianIntegers, bezout, crt, lcm, rational_reconstruction, valuation,
};
use reseau::{Control, Euclidean, Integer, Integers, Rational, Result};

use super::reply::{Reply, list, number, plain};
use super::{Domain, Modulo, gaussian};
use crate::arguments::{integer, rational};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the greatest common divisor, and the cofactors that express it
    #[command(
        after_help = "Examples:\n  reseau gcd 240 -46\n  reseau gcd 11+3i 1+8i --ring gaussian"
    )]
    Gcd(Numbers),
    /// Find the least common multiple
    #[command(after_help = "Example:\n  reseau lcm 4 6 10")]
    Lcm(Numbers),
    /// Solve congruences by the Chinese remainder theorem; the moduli may share factors
    #[command(after_help = "Example:\n  reseau crt 2:6 8:10")]
    Crt {
        /// Each congruence, as RESIDUE:MODULUS
        #[arg(required = true, value_name = "R:N", value_parser = congruence)]
        congruences: Vec<(Integer, Integer)>,
    },
    /// Find the exponent of a prime in an integer or a fraction
    #[command(after_help = "Example:\n  reseau valuation 9/40 2")]
    Valuation {
        /// The integer or fraction
        #[arg(value_parser = rational)]
        x: Rational,
        /// The prime, or any base from 2
        #[arg(value_parser = integer)]
        p: Integer,
    },
    /// Find the short fraction that a residue stands for (rational reconstruction)
    #[command(after_help = "Example:\n  reseau reconstruct 7153 --mod 10007")]
    Reconstruct {
        /// The residue
        #[arg(value_parser = integer)]
        residue: Integer,
        #[command(flatten)]
        modulo: Modulo,
        /// The greatest size of the numerator [default: the root of N/2]
        #[arg(long, value_name = "A", value_parser = integer, requires = "denominator_bound")]
        numerator_bound: Option<Integer>,
        /// The greatest denominator; 2AB must be under N
        #[arg(long, value_name = "B", value_parser = integer, requires = "numerator_bound")]
        denominator_bound: Option<Integer>,
    },
}

#[derive(clap::Args)]
pub struct Numbers {
    /// Integers or Gaussian integers
    #[arg(required = true, value_parser = gaussian)]
    numbers: Vec<Gaussian>,
    #[command(flatten)]
    domain: Domain,
}

fn congruence(argument: &str) -> Result<(Integer, Integer), String> {
    let parts = argument.split_once(':').or_else(|| argument.split_once(" mod "));
    let (residue, modulus) = parts.ok_or("write a congruence as RESIDUE:MODULUS, such as 2:6")?;
    Ok((integer(residue)?, integer(modulus)?))
}

impl Command {
    pub fn answer(&self, control: &Control) -> Result<Reply> {
        match self {
            Self::Gcd(Numbers { numbers, domain }) | Self::Lcm(Numbers { numbers, domain }) => {
                if domain.is_gaussian(numbers) {
                    return self.in_ring(&GaussianIntegers, numbers, control);
                }
                self.in_ring(
                    &Integers,
                    &numbers.iter().map(|z| z.re.clone()).collect::<Vec<_>>(),
                    control,
                )
            }
            Self::Crt { congruences } => {
                let (residue, modulus) =
                    crt(congruences, control)?.map(|x| (x.residue, x.modulus)).unzip();
                Ok(Reply::of("residue", number(residue)).with("modulus", number(modulus)))
            }
            Self::Valuation { x, p } => Ok(Reply::of(
                "result",
                valuation(x, p)?
                    .map_or_else(|| plain("infinity", ()), |exponent| number(Some(exponent))),
            )),
            Self::Reconstruct { residue, modulo, numerator_bound, denominator_bound } => {
                let bounds = numerator_bound.as_ref().zip(denominator_bound.as_ref());
                rational_reconstruction(residue, &modulo.n, bounds, control).map(Reply::result)
            }
        }
    }

    fn in_ring<R: Euclidean<Element: Display>>(
        &self,
        ring: &R,
        numbers: &[R::Element],
        control: &Control,
    ) -> Result<Reply> {
        if let Self::Lcm(_) = self {
            let all =
                numbers.iter().try_fold(ring.one(), |all, next| lcm(ring, &all, next, control))?;
            return Ok(Reply::of("lcm", number(Some(all))));
        }
        let (mut gcd, mut cofactors) = (ring.zero(), Vec::new());
        for next in numbers {
            let found = bezout(ring, &gcd, next, control)?;
            if found.s != ring.one() {
                cofactors.iter_mut().for_each(|cofactor| *cofactor = ring.mul(cofactor, &found.s));
            }
            cofactors.push(found.t);
            gcd = found.gcd;
        }
        Ok(Reply::of("gcd", number(Some(gcd))).with("cofactors", list(cofactors, " ")))
    }
}

//! Sums, products and quotients.

use reseau::poly::{Algorithm, Polynomial};
use reseau::{Integer, Ring};
use reseau_rings::IntegerExt;

use super::question::{AnyGiven, One, Two, over_any_ring};
use crate::arguments::{Common, integer, unsigned};
use crate::commands::answer::Answer;
use crate::exit::{Exit, Failure, Outcome};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum AlgorithmName {
    Schoolbook,
    Karatsuba,
    #[value(alias = "ntt")]
    Fft,
}

impl From<AlgorithmName> for Algorithm {
    fn from(name: AlgorithmName) -> Self {
        match name {
            AlgorithmName::Schoolbook => Self::Schoolbook,
            AlgorithmName::Karatsuba => Self::Karatsuba,
            AlgorithmName::Fft => Self::Fft,
        }
    }
}

/// Add two polynomials
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly add 'x + 1' '-x^2 + 1'")]
pub struct Add {
    #[command(flatten)]
    given: Two,
}

impl Add {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.polynomial("result", &ring.add(&polynomials[0], &polynomials[1]))
            })
        })
    }
}

/// Subtract the second polynomial from the first
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly sub 'x^2 + 1' '[1, 2, 1]'")]
pub struct Sub {
    #[command(flatten)]
    given: Two,
}

impl Sub {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.polynomial("result", &ring.sub(&polynomials[0], &polynomials[1]))
            })
        })
    }
}

/// Multiply two polynomials
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau poly mul '2x^2 + 3' '3x + 1' --mod 6
  reseau poly mul '[1, 2, 3]' '[4, 5, 6]' --algorithm karatsuba")]
pub struct Mul {
    #[command(flatten)]
    given: Two,
    /// Multiply in this way [default: the fastest]
    #[arg(long, ignore_case = true, conflicts_with_all = ["order", "skip"])]
    algorithm: Option<AlgorithmName>,
    /// Keep only the terms of degree under N
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    order: Option<usize>,
    /// Drop the terms of degree under K, and divide by x^K: with --order, a middle product
    #[arg(long, value_name = "K", value_parser = unsigned::<usize>)]
    skip: Option<usize>,
}

impl Mul {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let range = || self.skip.unwrap_or(0)..self.order.unwrap_or(usize::MAX);
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let product = match self.algorithm {
                    Some(name) => ring.product_by(&polynomials[0], &polynomials[1], name.into()),
                    None => ring.middle_product(&polynomials[0], &polynomials[1], range()),
                };
                answer.polynomial("result", &product?)
            })
        })
    }
}

/// Raise a polynomial to a power, perhaps modulo another
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly pow x '2^100' --modulo 'x^2 - x - 1' --mod 1009")]
pub struct Pow {
    #[command(flatten)]
    given: One,
    /// The exponent; with --modulo it may be negative
    #[arg(value_parser = integer)]
    exponent: Integer,
    /// Reduce modulo this polynomial
    #[arg(long, value_name = "M")]
    modulo: Option<String>,
}

impl Pow {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let question = self.given.question().polynomial("--modulo", self.modulo.as_ref());
        question.ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let power = match (polynomials.get(1), self.exponent.to_u64()) {
                    (Some(modulus), _) => ring.power_mod(&polynomials[0], &self.exponent, modulus),
                    (None, Some(exponent)) => ring.power(&polynomials[0], exponent),
                    (None, None) => {
                        return Err(Failure::bad_input(
                            "without --modulo the exponent must lie between 0 and the limit of 2^64-1",
                        ));
                    }
                };
                answer.polynomial("result", &power?)
            })
        })
    }
}

/// Divide with remainder
///
/// Prints the quotient, and the remainder in a comment line.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly divrem 'x^2 + 1' '2x + 1' --ring Q")]
pub struct Divrem {
    #[command(flatten)]
    given: Two,
    /// Over Z, first multiply F by the power of G's leading coefficient that avoids fractions
    #[arg(long, conflicts_with = "modulus")]
    pseudo: bool,
}

impl Divrem {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| match given {
            AnyGiven::Integers(given) if self.pseudo => {
                let (f, g) = (&given.polynomials[0], &given.polynomials[1]);
                write_division(answer, given.ring.pseudo_divide(f, g)?);
                let exponent = (f.len() + 1).saturating_sub(g.len());
                answer.number("multiplier", &g[g.len() - 1].pow(exponent as u64));
                Ok(())
            }
            _ if self.pseudo => {
                Err(Failure::bad_input("pseudo-division is over Z; over Q, leave out --pseudo"))
            }
            _ => over_any_ring!(given, |ring, polynomials| {
                write_division(answer, ring.divide(&polynomials[0], &polynomials[1])?)
            }),
        })
    }
}

fn write_division<E: std::fmt::Display + Default + PartialEq>(
    answer: &mut Answer,
    (quotient, remainder): (Polynomial<E>, Polynomial<E>),
) {
    answer.polynomial("quotient", &quotient);
    answer.polynomial("remainder", &remainder);
}

/// Invert a power series
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly inverse '1 - x - x^2' --order 8")]
pub struct Inverse {
    #[command(flatten)]
    given: One,
    /// Give the terms of degree under N
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    order: usize,
}

impl Inverse {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.polynomial("result", &ring.series_inverse(&polynomials[0], self.order)?)
            })
        })
    }
}

/// Differentiate a polynomial
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly derivative 'x^7 + x^2' --mod 7")]
pub struct Derivative {
    #[command(flatten)]
    given: One,
}

impl Derivative {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.polynomial("result", &ring.derivative(&polynomials[0]))
            })
        })
    }
}

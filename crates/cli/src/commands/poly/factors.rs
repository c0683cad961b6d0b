//! Factors and roots.

use std::fmt::{Display, Write};

use reseau::Integer;
use reseau::poly::Factorisation;
use serde_json::json;

use super::question::{AnyGiven, One, over_any_ring};
use crate::arguments::{Common, integer};
use crate::commands::answer::Answer;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::strings;

/// Factor a polynomial over Z, over Q or modulo a prime
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau poly factor '2x^6 - 2'
  reseau poly factor 'x^17 + 1' --mod 2")]
pub struct Factor {
    #[command(flatten)]
    given: One,
    /// Give only the product of the factors of each exponent, which is much quicker
    #[arg(long)]
    square_free: bool,
}

impl Factor {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let f = &polynomials[0];
                write_factors(
                    answer,
                    &if self.square_free { ring.square_free(f) } else { ring.factor(f) }?,
                )
            })
        })
    }
}

fn write_factors<E: Display + Default + PartialEq>(answer: &mut Answer, found: &Factorisation<E>) {
    let unit = found.unit.to_string();
    answer.member("unit", unit.as_str());
    let product = |variable: &str| {
        let mut product =
            if unit == "1" && !found.factors.is_empty() { String::new() } else { unit.clone() };
        for (f, exponent) in &found.factors {
            let (sign, f) =
                (if product.is_empty() { "" } else { " * " }, f.display(variable).to_string());
            let _ = if f == variable {
                write!(product, "{sign}{f}")
            } else {
                write!(product, "{sign}({f})")
            };
            if *exponent > 1 {
                let _ = write!(product, "^{exponent}");
            }
        }
        product
    };
    let pairs =
        || found.factors.iter().map(|(f, exponent)| json!([strings(f), exponent])).collect();
    answer.part("factors", product, pairs);
}

/// Tell whether a polynomial is irreducible over Q or modulo a prime
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly irreducible 'x^8 + x^4 + x^3 + x + 1' --mod 2")]
pub struct Irreducible {
    #[command(flatten)]
    given: One,
}

impl Irreducible {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let verdict = ring.is_irreducible(&polynomials[0])?;
                let words = if verdict { "irreducible" } else { "not irreducible" };
                answer.part("irreducible", |_| words.into(), || verdict.into())
            })
        })
    }
}

/// Find the roots in Z, in Q or modulo N
///
/// A composite N is factored first, which can take very long.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau poly roots '2x^3 - 7x^2 + 9' --ring Q
  reseau poly roots 'x^2 - 1' --mod 720")]
pub struct Roots {
    #[command(flatten)]
    given: One,
    /// Over Z, find only the roots of size at most X, which is quicker
    #[arg(long, value_name = "X", value_parser = integer, conflicts_with = "modulus")]
    bound: Option<Integer>,
}

impl Roots {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        if self.bound.as_ref().is_some_and(Integer::is_negative) {
            return Err(Failure::bad_input("the bound must not be negative"));
        }
        self.given.question().ask(common, &|given, answer| match (given, &self.bound) {
            (AnyGiven::Integers(given), Some(bound)) => {
                answer.list("roots", &given.ring.roots_within(&given.polynomials[0], bound)?);
                Ok(())
            }
            (_, Some(_)) => {
                Err(Failure::bad_input("--bound is for roots over Z, and this is over Q"))
            }
            (given, None) => {
                over_any_ring!(given, |ring, polynomials| answer
                    .list("roots", &ring.roots(&polynomials[0])?))
            }
        })
    }
}

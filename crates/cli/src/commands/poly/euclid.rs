//! Common divisors, resultants and contents.

use super::question::{AnyGiven, One, Two, over_any_ring};
use crate::arguments::Common;
use crate::exit::{Exit, Failure, Outcome};

/// Find the greatest common divisor
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly gcd 'x^12 - 1' 'x^18 - 1'")]
pub struct Gcd {
    #[command(flatten)]
    given: Two,
}

impl Gcd {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.polynomial("gcd", &ring.gcd(&polynomials[0], &polynomials[1])?)
            })
        })
    }
}

/// Find the greatest common divisor, and s and t with s*F + t*G = gcd
///
/// Without --mod this is over Q, since s and t need not exist over Z.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly xgcd 'x^3 - 1' 'x^2 - 1' --mod 7")]
pub struct Xgcd {
    #[command(flatten)]
    given: Two,
}

impl Xgcd {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().preferring_fractions().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let found = ring.bezout(&polynomials[0], &polynomials[1])?;
                answer.polynomial("gcd", &found.gcd);
                answer.polynomial("s", &found.s);
                answer.polynomial("t", &found.t);
            })
        })
    }
}

/// Find the resultant
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly resultant 'x^2 - 2' 'x^3 - 3'")]
pub struct Resultant {
    #[command(flatten)]
    given: Two,
}

impl Resultant {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.number("result", &ring.resultant(&polynomials[0], &polynomials[1])?)
            })
        })
    }
}

/// Find the discriminant
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly discriminant 'x^3 - x + 1'")]
pub struct Discriminant {
    #[command(flatten)]
    given: One,
}

impl Discriminant {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                answer.number("result", &ring.discriminant(&polynomials[0])?)
            })
        })
    }
}

/// Split a polynomial over Z or Q into its primitive part and its content
///
/// The primitive part has a positive leading coefficient, so the content carries the sign.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly content '3/2*x^2 + 9/4'")]
pub struct Content {
    #[command(flatten)]
    given: One,
}

impl Content {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().ask(common, &|given, answer| {
            let (content, primitive) = match given {
                AnyGiven::Rationals(given) => given.ring.content(&given.polynomials[0])?,
                AnyGiven::Integers(given) => {
                    let (content, primitive) = given.ring.content(&given.polynomials[0])?;
                    (content.into(), primitive)
                }
                _ => return Err(Failure::bad_input("a content is over Z or Q; leave out --mod")),
            };
            answer.polynomial("primitive", &primitive);
            answer.number("content", &content);
            Ok(())
        })
    }
}

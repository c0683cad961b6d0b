use std::fmt;

use reseau::numbers::{ContinuedFraction, Real, continued_fraction, negative_pell, pell};
use reseau::{Control, Integer, Result};
use reseau_text::numbers::read_real;

use super::reply::{Reply, list, plain, respond, solution};
use crate::arguments::{Common, integer, unsigned, value};
use crate::commands::poly;
use crate::exit::{Exit, Outcome};

/// The convergents in JSON unless all are asked for, since their size is quadratic.
const USUAL_CONVERGENTS: usize = 1000;

/// Expand a continued fraction: of a fraction, a surd, a decimal, or a rational function
///
/// A period is printed in parentheses. A decimal gives only the terms that its digits justify.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau cf 355/113 --convergents
  reseau cf '(1+sqrt(13))/2'
  reseau cf 3.14159265358979
  reseau cf '(x^3+2x)/(x^2+1)' --mod 7")]
pub struct Cf {
    /// An expression, with at most one square root or one variable
    #[arg(value_parser = |argument: &str| value(argument, |text| Ok(text.to_owned())))]
    x: String,
    /// Stop after this many terms
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    terms: Option<usize>,
    /// Give all the convergents of a number
    #[arg(long)]
    convergents: bool,
    /// Read a decimal as the fraction that it spells
    #[arg(long)]
    exact: bool,
    /// Take the coefficients of a function modulo this prime
    #[arg(long = "mod", value_name = "P", value_parser = integer)]
    modulus: Option<Integer>,
    /// Read a function as a power series known to this order
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    order: Option<usize>,
}

impl Cf {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let is_number = self.modulus.is_none() && self.order.is_none();
        match is_number.then(|| read_real(&self.x, self.exact)).transpose()?.flatten() {
            Some(x) => respond(common, |control| self.answer(&x, common, &control)),
            None => poly::continued_fraction::answer(
                &self.x,
                self.modulus.as_ref(),
                self.order,
                self.terms,
                common,
            ),
        }
    }

    fn answer(&self, x: &Real, common: &Common, control: &Control) -> Result<Reply> {
        let expansion = continued_fraction(x, self.terms, control)?;
        let most = (!self.convergents).then_some(USUAL_CONVERGENTS);
        let convergents = expansion.convergents(most, control)?.into_iter().map(Convergent);
        let convergents = list(convergents.collect(), " ");
        let reply = if common.wants_json() {
            Reply::of("terms", list(expansion.terms, ""))
                .member("period", list(expansion.period, ""))
                .member("complete", plain("", expansion.complete))
        } else {
            Reply::text(Bracketed(expansion))
        };
        Ok(if self.convergents {
            reply.with("convergents", convergents)
        } else {
            reply.member("convergents", convergents)
        })
    }
}

/// `[1; 2, (3, 4)]`, or `[1; 2, ...]` if there is more.
struct Bracketed(ContinuedFraction);

impl fmt::Display for Bracketed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ContinuedFraction { terms, period, complete, .. } = &self.0;
        let gap = |index: usize| match index {
            0 => "",
            1 if !terms.is_empty() => "; ",
            _ => ", ",
        };
        write!(f, "[")?;
        for (index, term) in terms.iter().chain(period).enumerate() {
            write!(f, "{}{}{term}", gap(index), if index == terms.len() { "(" } else { "" })?;
        }
        match (complete, period.is_empty()) {
            (false, _) => write!(f, "{}...]", gap(terms.len())),
            (true, true) => write!(f, "]"),
            (true, false) => write!(f, ")]"),
        }
    }
}

struct Convergent([Integer; 2]);

impl fmt::Display for Convergent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [top, bottom] = &self.0;
        if *bottom == Integer::ONE { write!(f, "{top}") } else { write!(f, "{top}/{bottom}") }
    }
}

/// Find the least positive solution of Pell's equation x^2 - D*y^2 = 1
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau pell 61")]
pub struct Pell {
    /// A positive integer
    #[arg(value_parser = integer)]
    d: Integer,
    /// Solve x^2 - D*y^2 = -1 instead
    #[arg(long)]
    negative: bool,
}

impl Pell {
    pub fn answer(&self, control: &Control) -> Result<Reply> {
        let solve = if self.negative { negative_pell } else { pell };
        solve(&self.d, control).map(solution)
    }
}

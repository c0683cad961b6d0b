use std::fmt::Display;

use reseau::numbers::{Factorisation, Gaussian, factor, factor_gaussian};
use reseau::{Control, Result, Stop};
use serde_json::{Value, json};

use super::reply::{Reply, number, plain};
use super::{Domain, Known, gaussian};
use crate::arguments::Common;
use crate::interrupt::stop_gently;

/// Factor an integer or a Gaussian integer into primes
///
/// At the time limit or Ctrl-C, prints the primes found so far and marks the rest.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau factor 2^128+1
  reseau factor 10 --ring gaussian")]
pub struct Factor {
    /// The number, which is not zero
    #[arg(value_parser = gaussian)]
    n: Gaussian,
    #[command(flatten)]
    domain: Domain,
    #[command(flatten)]
    known: Known,
}

impl Factor {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        stop_gently(&control);
        let options = self.known.options(common, control);
        if self.domain.is_gaussian(std::slice::from_ref(&self.n)) {
            factor_gaussian(&self.n, &options).map(describe)
        } else {
            factor(&self.n.re, &options).map(describe)
        }
    }
}

fn describe<T: Display>(found: Factorisation<T>) -> Reply {
    let spelt = |powers: Vec<(T, u64)>| {
        powers.into_iter().map(|(base, e)| (base.to_string(), e)).collect::<Vec<_>>()
    };
    let [factors, composites, untested] =
        [found.factors, found.composites, found.untested].map(spelt);
    let unit = found.unit.to_string();
    let powers = factors.iter().chain(&composites).chain(&untested).map(|(base, exponent)| {
        let base = if base.contains('i') { format!("({base})") } else { base.clone() };
        if *exponent == 1 { base } else { format!("{base}^{exponent}") }
    });
    let mut terms: Vec<_> = powers.collect();
    if unit != "1" || terms.is_empty() {
        terms.insert(0, unit.clone());
    }
    let mut reply = Reply::text(terms.join(" * ")).member("unit", number(Some(unit)));
    for (label, parts) in [("composite", &composites), ("untested", &untested)] {
        reply = parts.iter().fold(reply, |reply, (base, _)| reply.note(label, base.clone()));
    }
    for (key, powers) in [("factors", factors), ("composites", composites), ("untested", untested)]
    {
        reply = reply
            .member(key, plain("", powers.iter().map(|power| json!(power)).collect::<Value>()));
    }
    reply.stopped = found.stopped;
    let Some(stop) = found.stopped else { return reply.member("status", plain("", "complete")) };
    let reason = if stop == Stop::Cancelled { "interrupted" } else { "time_limit" };
    reply.member("status", plain("", "unfinished")).member("reason", plain("", reason))
}

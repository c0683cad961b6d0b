//! The result in one variable.

use std::io;

use reseau::Integer;
use reseau::poly::Polynomial;
use reseau::small_roots::{
    Explanation, Interval, Plan, Root, Strategy, explain, plan, small_roots,
};
use reseau_rings::IntegerExt;

use super::SmallRoots;
use crate::arguments::Common;
use crate::exit::{Exit, Outcome, finished};
use crate::output::{Object, Output, Text, bracketed};
use crate::progress::roughly;

impl SmallRoots {
    pub(super) fn solve_one(
        &self,
        f: &Polynomial<Integer>,
        name: &str,
        interval: Option<&Interval>,
        output: &Output,
        common: &Common,
    ) -> Outcome<Exit> {
        if self.plan {
            let plan = self.watched(common, |options| plan(f, &self.modulus, interval, options))?;
            let time =
                if plan.seconds < 1.0 { "under a second".into() } else { roughly(plan.seconds) };
            let text = |text: &mut Text| {
                text.line(format_args!(
                    "{} by {}: {time}",
                    range(&plan.interval, name),
                    means(plan.strategy)
                ))
            };
            let json = |object: &mut Object| {
                describe(object, &plan).and_then(|()| object.value("seconds", plan.seconds))
            };
            output.parts(text, json)?.commit()?;
            return Ok(Exit::Answered);
        }
        let (steps, found) = self.watched(common, |options| {
            let steps =
                self.explain.then(|| explain(f, &self.modulus, interval, options)).transpose()?;
            Ok((steps, small_roots(f, &self.modulus, interval, options)?))
        })?;
        let text = |text: &mut Text| {
            steps.iter().try_for_each(|steps| narrate(text, steps, name))?;
            if found.roots.is_empty() {
                text.line("none")?;
            }
            for Root { value, divisor, .. } in &found.roots {
                text.line(value)?;
                if self.seeks_divisor() {
                    text.comment(format_args!("modulo {divisor}"))?;
                }
            }
            let claim = if found.unfinished.is_none() {
                "proven: there is no other root"
            } else {
                "unfinished: there may be other roots"
            };
            text.comment(format_args!("{claim} with {}", range(&found.plan.interval, name)))?;
            found.beyond.iter().try_for_each(|Root { value, divisor, .. }| {
                text.comment(format_args!(
                    "beyond what was asked, {value} is a root modulo {divisor}"
                ))
            })
        };
        let json = |object: &mut Object| {
            for (keys, roots) in [
                (["roots", "divisors"], &found.roots),
                (["beyond", "beyond_divisors"], &found.beyond),
            ] {
                object.numbers(
                    keys[0],
                    &Vec::from_iter(roots.iter().map(|root| root.value.clone())),
                )?;
                object.numbers(
                    keys[1],
                    &Vec::from_iter(roots.iter().map(|root| root.divisor.clone())),
                )?;
            }
            object.value("complete", found.unfinished.is_none())?;
            describe(object, &found.plan)?;
            steps.iter().try_for_each(|steps| describe_steps(object, steps))?;
            object.status("finished", found.unfinished)
        };
        output.parts(text, json)?.commit()?;
        finished(found.unfinished, "the search is unfinished, so there may be other roots")
    }
}

/// A power of two as such, and any other number in full.
fn compact(n: &Integer) -> String {
    match n.trailing_zeros() {
        Some(zeros @ 10..) if zeros + 1 == n.bits() => {
            format!("{}2^{zeros}", if n.is_negative() { "-" } else { "" })
        }
        _ => n.to_string(),
    }
}

fn range(Interval { low, high, .. }: &Interval, name: &str) -> String {
    if *low == -high {
        format!("|{name}| <= {}", compact(high))
    } else {
        format!("{} <= {name} <= {}", compact(low), compact(high))
    }
}

fn means(strategy: Strategy) -> String {
    match strategy {
        Strategy::Lattice { rank, pieces: 1, .. } => format!("a lattice of rank {rank}"),
        Strategy::Lattice { rank, pieces: u64::MAX, .. } => {
            format!("a lattice of rank {rank} on over 2^64 pieces")
        }
        Strategy::Lattice { rank, pieces, .. } => {
            format!("a lattice of rank {rank} on {pieces} pieces")
        }
        Strategy::Factoring => "factoring the modulus".into(),
        _ => "trying each number".into(),
    }
}

fn describe(
    object: &mut Object,
    Plan { interval: Interval { low, high, .. }, strategy, .. }: &Plan,
) -> io::Result<()> {
    object.value(
        "bound",
        Some(high.clone().min(-low))
            .filter(|bound| !bound.is_negative())
            .map(|bound| bound.to_string()),
    )?;
    object.numbers("interval", &[low.clone(), high.clone()])?;
    match *strategy {
        Strategy::Lattice { rank, multiplicity, pieces, .. } => {
            object.value("method", "lattice")?;
            object.value("rank", rank)?;
            object.value("multiplicity", multiplicity)?;
            object.value("pieces", pieces)
        }
        Strategy::Factoring => object.value("method", "factoring"),
        _ => object.value("method", "evaluation"),
    }
}

fn narrate(text: &mut Text, steps: &Explanation, name: &str) -> io::Result<()> {
    let Explanation { centre, radius, norm, limit, .. } = steps;
    if !centre.is_zero() {
        text.comment(format_args!("below, {name} stands for {name} - ({centre})"))?;
    }
    text.comment(format_args!(
        "1. At a root, each shift polynomial is a multiple of {limit} or of more:"
    ))?;
    steps
        .shifts
        .iter()
        .try_for_each(|shift| text.comment(format_args!("   {}", shift.display(name))))?;
    text.comment(format_args!("2. Their coefficients, with that of {name}^j times {radius}^j:"))?;
    text.commented_matrix(&steps.matrix)?;
    text.comment("3. After LLL:")?;
    text.commented_matrix(&steps.reduced)?;
    text.comment(format_args!("4. The first row is {}", steps.polynomial.display(name)))?;
    let verdict = if norm < limit { "under" } else { "not under" };
    let moral = if norm < limit {
        "so every root there is one of its roots"
    } else {
        "so it may miss a root"
    };
    text.comment(format_args!(
        "   For |{name}| <= {radius} it is at most {norm}, {verdict} {limit}, {moral}."
    ))?;
    text.comment(format_args!(
        "5. Its integer roots, which are then checked: {}",
        bracketed(&steps.roots)
    ))
}

fn describe_steps(object: &mut Object, steps: &Explanation) -> io::Result<()> {
    let coefficients = |f: &Polynomial<Integer>| Vec::from_iter(f.iter().map(Integer::to_string));
    object.number("centre", &steps.centre)?;
    object.number("radius", &steps.radius)?;
    object.value("shifts", Vec::from_iter(steps.shifts.iter().map(coefficients)))?;
    object.matrix("matrix", &steps.matrix)?;
    object.matrix("reduced", &steps.reduced)?;
    object.numbers("polynomial", &steps.polynomial)?;
    object.numbers("polynomial_roots", &steps.roots)
}

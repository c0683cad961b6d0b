use std::io;

use reseau::groups::{Analysis, Table, read_table};
use reseau_text::groups::{label, read_equation};
use serde_json::{Map, Value, json};

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::input::read_input;
use crate::output::{Object, Output, Text};
use crate::progress::watch;

/// Say whether an operation table is a group, and why not
///
/// The first line names the columns, with or without a corner cell, and each other line starts with
/// the name of its row. Any symbols will do, between tabs, commas, spaces or Markdown's bars.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  reseau cayley table.csv\n  reseau cayley table.csv --solve 'a * x = b'"
)]
pub struct Cayley {
    /// The file that holds the table; - for standard input
    #[arg(default_value = "-")]
    file: std::path::PathBuf,
    /// Solve 'a * x = b' or 'x * a = b'; write ? for the unknown if x is an element
    #[arg(long, value_name = "EQUATION")]
    solve: Option<String>,
}

impl Cayley {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (output, table) = (Output::open(common)?, read_table(read_input(&self.file, common)?)?);
        let solutions =
            match self.solve.as_ref().map(|text| read_equation(text, &table)).transpose()? {
                Some((a, b, true)) => Some(table.solve_left(a, b)),
                Some((a, b, false)) => Some(table.solve_right(a, b)),
                None => None,
            };
        let report = Report { analysis: watch(common, |control| table.analyse(&control))?, table };
        let text = |text: &mut Text| match &solutions {
            Some(solutions) if solutions.is_empty() => text.line("none"),
            Some(solutions) => solutions.iter().try_for_each(|&x| text.line(report.shown(x))),
            None => report.narrate(text),
        };
        let json = |object: &mut Object| {
            report.describe(object)?;
            solutions
                .iter()
                .try_for_each(|solutions| object.value("solutions", report.names(solutions)))
        };
        output.parts(text, json)?.commit()?;
        Ok(Exit::Answered)
    }
}

struct Report {
    table: Table,
    analysis: Analysis,
}

impl Report {
    fn name(&self, element: usize) -> &str {
        &self.table.symbols()[element]
    }

    fn names(&self, elements: &[usize]) -> Vec<&str> {
        elements.iter().map(|&element| self.name(element)).collect()
    }

    /// A symbol without the control characters that a terminal would obey.
    fn shown(&self, element: usize) -> String {
        self.name(element)
            .chars()
            .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
            .collect()
    }

    fn equation(&self, a: usize, b: usize) -> String {
        format!("{} * {} = {}", self.shown(a), self.shown(b), self.shown(self.table.product(a, b)))
    }

    fn without_inverse(&self) -> Option<usize> {
        self.analysis.inverses.iter().position(Option::is_none)
    }

    fn narrate(&self, text: &mut Text) -> io::Result<()> {
        let (Self { table, analysis }, listed) = (self, |items: Vec<String>| items.join(", "));
        let mut law = |name: &str, fault: Option<String>| {
            text.line(format_args!(
                "{name}: {}",
                fault.map_or("yes".into(), |fault| format!("no, {fault}"))
            ))
        };
        law(
            "closed",
            analysis.not_closed.map(|[a, b]| format!("{} is no element", self.equation(a, b))),
        )?;
        if analysis.not_closed.is_none() {
            let fault = |[a, b, c]: [usize; 3]| {
                let sides =
                    [table.product(table.product(a, b), c), table.product(a, table.product(b, c))];
                let [a, b, c, left, right] = [a, b, c, sides[0], sides[1]].map(|x| self.shown(x));
                format!("({a} * {b}) * {c} = {left} but {a} * ({b} * {c}) = {right}")
            };
            law("associative", analysis.not_associative.map(fault))?;
        }
        law(
            "commutative",
            analysis
                .not_commutative
                .map(|[a, b]| format!("{} but {}", self.equation(a, b), self.equation(b, a))),
        )?;
        match &analysis.identity {
            Ok(identity) => {
                text.line(format_args!("identity: {}", self.shown(*identity)))?;
                let pairs = analysis
                    .inverses
                    .iter()
                    .flatten()
                    .enumerate()
                    .map(|(a, &b)| format!("{} -> {}", self.shown(a), self.shown(b)));
                let inverses = self.without_inverse().map_or_else(
                    || listed(pairs.collect()),
                    |a| format!("no, {} has none", self.shown(a)),
                );
                text.line(format_args!("inverses: {inverses}"))?;
            }
            Err(witnesses) => {
                let fault = |(e, &x): (usize, &usize)| {
                    if table.product(e, x) != x { self.equation(e, x) } else { self.equation(x, e) }
                };
                text.line(format_args!(
                    "identity: none, as {}",
                    listed(witnesses.iter().enumerate().map(fault).collect())
                ))?;
            }
        }
        let Some(group) = &analysis.group else { return text.line("group: no") };
        let kind = group
            .invariants
            .as_ref()
            .map_or("not abelian".into(), |orders| format!("abelian, {}", label(orders, " x ")));
        text.line(format_args!("group: yes, of order {}, {kind}", table.order()))?;
        text.line(format_args!(
            "orders: {}",
            listed(
                group
                    .orders
                    .iter()
                    .enumerate()
                    .map(|(a, n)| format!("{}: {n}", self.shown(a)))
                    .collect()
            )
        ))?;
        text.line(format_args!(
            "centre: {}",
            listed(group.centre.iter().map(|&a| self.shown(a)).collect())
        ))
    }

    fn describe(&self, object: &mut Object) -> io::Result<()> {
        let Self { table, analysis } = self;
        let by_name =
            |values: Vec<Value>| Map::from_iter(table.symbols().iter().cloned().zip(values));
        let (group, is_closed) = (analysis.group.as_ref(), analysis.not_closed.is_none());
        object.value("elements", &table.symbols()[..table.order()])?;
        object.value("group", group.is_some())?;
        object.value("closed", is_closed)?;
        object.value("associative", is_closed.then_some(analysis.not_associative.is_none()))?;
        object.value("abelian", analysis.not_commutative.is_none())?;
        object.value("identity", analysis.identity.as_ref().ok().map(|&e| self.name(e)))?;
        let inverses = analysis.inverses.iter().map(|inverse| inverse.map(|x| self.name(x)).into());
        object.value("inverses", analysis.identity.is_ok().then(|| by_name(inverses.collect())))?;
        object.value(
            "orders",
            group.map(|group| by_name(group.orders.iter().map(|n| n.to_string().into()).collect())),
        )?;
        object.value("centre", group.map(|group| self.names(&group.centre)))?;
        let invariants = group.and_then(|group| group.invariants.as_ref());
        object.value(
            "invariants",
            invariants.map(|orders| Vec::from_iter(orders.iter().map(usize::to_string))),
        )?;
        let witnesses = analysis.identity.as_ref().err();
        let counterexamples = json!({
            "closed": analysis.not_closed.map(|pair| self.names(&pair)),
            "associative": analysis.not_associative.map(|triple| self.names(&triple)),
            "abelian": analysis.not_commutative.map(|pair| self.names(&pair)),
            "identity": witnesses.map(|witnesses| by_name(witnesses.iter().map(|&x| self.name(x).into()).collect())),
            "inverses": self.without_inverse().map(|a| self.name(a)),
        });
        object.value("counterexamples", counterexamples)
    }
}

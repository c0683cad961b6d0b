//! `subgroups count`, `list` and `lattice`.

use std::cell::{Cell, RefCell};
use std::io;

use reseau::groups::{AbelianGroup, Filter, Picture, Subgroup, draw};
use reseau::{Error, Integer, Matrix};
use reseau_text::groups::{allow_drawing, label};

use super::span::Span;
use crate::arguments::{Common, integer, unsigned, vector};
use crate::exit::{Exit, Outcome, finished};
use crate::interrupt::stop_gently;
use crate::output::{Object, Output, Text, bracketed};
use crate::progress::watch;

#[derive(clap::Subcommand)]
pub enum Subgroups {
    /// Count the subgroups, by formula
    #[command(
        after_help = "Examples:\n  reseau subgroups count 720720 720720\n  reseau subgroups count 4 8 --by type"
    )]
    Count {
        #[command(flatten)]
        group: Group,
        #[command(flatten)]
        filter: Wanted,
        /// Also count them by order, or by isomorphism type
        #[arg(long)]
        by: Option<Grouping>,
    },
    /// List the subgroups as they are found, each once
    #[command(
        after_help = "Example:\n  reseau subgroups list 2^80 2^80 --cyclic --order 2^40 --limit 5"
    )]
    List {
        #[command(flatten)]
        group: Group,
        #[command(flatten)]
        filter: Wanted,
        /// List at most this many
        #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
        limit: Option<usize>,
    },
    /// Give all subgroups and which is maximal in which, or draw that
    #[command(
        after_help = "Examples:\n  reseau subgroups lattice 4 4 -o diagram.svg\n  reseau subgroups lattice 6 6 --draw dot"
    )]
    Lattice {
        #[command(flatten)]
        group: Group,
        /// Draw the diagram [default: by the ending of -o, if that is .svg, .tex, .tikz, .dot or .gv]
        #[arg(long, value_name = "LANGUAGE", conflicts_with = "json", ignore_case = true)]
        draw: Option<Language>,
    },
    Span(Span),
}

#[derive(clap::Args)]
pub struct Group {
    /// The orders of the cyclic factors
    #[arg(value_name = "N", required = true, value_parser = integer)]
    moduli: Vec<Integer>,
}

impl Group {
    pub fn watched<T>(
        &self,
        common: &Common,
        work: impl FnOnce(&AbelianGroup) -> Outcome<T>,
    ) -> Outcome<T> {
        let group = AbelianGroup::new(self.moduli.clone())?;
        watch(common, |control| {
            stop_gently(&control);
            work(&group.control(control))
        })
    }
}

/// Whole numbers, as one row or one column.
#[derive(Clone)]
pub struct Integers(pub Vec<Integer>);

pub fn integers(argument: &str) -> Result<Integers, String> {
    let entries = vector(argument)?.0;
    let whole = entries.iter().map(|entry| entry.is_integer().then(|| entry.numerator()));
    whole.collect::<Option<_>>().map(Integers).ok_or("an entry is not an integer".into())
}

#[derive(clap::Args)]
pub struct Wanted {
    /// Only the subgroups of this order
    #[arg(long, value_name = "M", value_parser = integer)]
    order: Option<Integer>,
    /// Only those isomorphic to the product of cyclic groups of these orders, such as '[2 4]'
    #[arg(long = "type", visible_alias = "invariants", value_name = "ORDERS", value_parser = integers)]
    invariants: Option<Integers>,
    /// Only the cyclic ones
    #[arg(long)]
    cyclic: bool,
}

impl Wanted {
    fn filter(&self) -> Filter {
        let mut filter = Filter::new().cyclic(self.cyclic);
        (filter.order, filter.invariants) =
            (self.order.clone(), self.invariants.clone().map(|orders| orders.0));
        filter
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Grouping {
    Order,
    Type,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Language {
    Svg,
    Tikz,
    Dot,
}

impl Subgroups {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        match self {
            Self::Count { group, filter, by } => {
                group.watched(common, |group| count(group, &filter.filter(), *by, &output))
            }
            Self::List { group, filter, limit } => group.watched(common, |group| {
                list(group, &filter.filter(), limit.unwrap_or(usize::MAX), &output)
            }),
            Self::Lattice { group, draw } => {
                let ending = common
                    .output
                    .as_ref()
                    .and_then(|path| path.extension()?.to_str())
                    .filter(|_| !common.json);
                let picture = match (draw, ending) {
                    (Some(Language::Svg), _) | (None, Some("svg")) => Some(Picture::Svg),
                    (Some(Language::Tikz), _) | (None, Some("tex" | "tikz")) => Some(Picture::Tikz),
                    (Some(Language::Dot), _) | (None, Some("dot" | "gv")) => Some(Picture::Dot),
                    _ => None,
                };
                group.watched(common, |group| lattice(group, picture, &output))
            }
            Self::Span(command) => command.run(common, &output),
        }
    }
}

fn count(
    group: &AbelianGroup,
    filter: &Filter,
    by: Option<Grouping>,
    output: &Output,
) -> Outcome<Exit> {
    let total = group.count(filter)?;
    let orders =
        matches!(by, Some(Grouping::Order)).then(|| group.count_by_order(filter)).transpose()?;
    let types =
        matches!(by, Some(Grouping::Type)).then(|| group.count_by_type(filter)).transpose()?;
    let text = |text: &mut Text| {
        orders
            .iter()
            .flatten()
            .try_for_each(|(order, count)| text.line(format_args!("order {order}: {count}")))?;
        types.iter().flatten().try_for_each(|(orders, count)| {
            text.line(format_args!("{}: {count}", label(orders, " x ")))
        })?;
        text.line(format_args!("{}{total}", if by.is_some() { "in all: " } else { "" }))
    };
    let json = |object: &mut Object| {
        object.number("count", &total)?;
        if let Some(orders) = &orders {
            object.objects("by_order", orders, |row, (order, count)| {
                row.number("order", order).and_then(|()| row.number("count", count))
            })?;
        }
        types.iter().try_for_each(|types| {
            object.objects("by_type", types, |row, (orders, count)| {
                row.numbers("invariants", orders).and_then(|()| row.number("count", count))
            })
        })
    };
    output.parts(text, json)?.commit()?;
    Ok(Exit::Answered)
}

fn list(group: &AbelianGroup, filter: &Filter, limit: usize, output: &Output) -> Outcome<Exit> {
    let stop = Cell::new(None);
    let note_stop = |error: &Error| {
        if let Error::Stopped(reason) = error {
            stop.set(Some(*reason));
        }
    };
    let subgroups = RefCell::new(
        group.subgroups(filter)?.take(limit).map_while(|found| found.inspect_err(note_stop).ok()),
    );
    let text = |text: &mut Text| {
        subgroups.borrow_mut().try_for_each(|subgroup| text.line(summary(&subgroup)))
    };
    let json = |object: &mut Object| {
        object.objects("subgroups", &mut *subgroups.borrow_mut(), |object, subgroup| {
            describe(object, &subgroup)
        })?;
        object.status("finished", stop.get())
    };
    output.parts(text, json)?.commit()?;
    finished(stop.get(), "the list is unfinished")
}

fn lattice(group: &AbelianGroup, picture: Option<Picture>, output: &Output) -> Outcome<Exit> {
    if let Some(picture) = picture {
        let (nodes, edges) = group.lattice_size()?;
        allow_drawing(picture, &nodes, &edges)?;
        let drawing = draw(&group.lattice()?, picture)?;
        output.target.write(|out| out.write_all(drawing.as_bytes()))?.commit()?;
        return Ok(Exit::Answered);
    }
    let lattice = group.lattice()?;
    let text = |text: &mut Text| {
        let mut edges = &lattice.edges[..];
        lattice.subgroups.iter().enumerate().try_for_each(|(index, subgroup)| {
            let own = edges
                .split_off(..edges.partition_point(|edge| edge.0 == index))
                .unwrap_or_default();
            let above = bracketed(&Vec::from_iter(own.iter().map(|edge| edge.1)));
            text.line(format_args!("{index}: {}; maximal in {above}", summary(subgroup)))
        })
    };
    let json = |object: &mut Object| {
        object.objects("subgroups", &lattice.subgroups, describe)?;
        object.value("levels", &lattice.levels[..])?;
        object.pairs("edges", &lattice.edges)
    };
    output.parts(text, json)?.commit()?;
    Ok(Exit::Answered)
}

pub fn summary(subgroup: &Subgroup) -> String {
    let rows =
        |matrix: &Matrix<Integer>| format!("[{}]", String::from_iter(matrix.rows().map(bracketed)));
    let Subgroup { hermite, generators, order, invariants, quotient, .. } = subgroup;
    format!(
        "order {order}; {}; quotient {}; generators {}; hermite {}",
        label(invariants, " x "),
        label(quotient, " x "),
        rows(generators),
        rows(hermite)
    )
}

pub fn describe(object: &mut Object, subgroup: &Subgroup) -> io::Result<()> {
    object.matrix("hermite", &subgroup.hermite)?;
    object.matrix("generators", &subgroup.generators)?;
    object.number("order", &subgroup.order)?;
    object.numbers("invariants", &subgroup.invariants)?;
    object.numbers("quotient", &subgroup.quotient)
}

use reseau::{Integer, Matrix, read_matrix};

use super::subgroups::{Group, Integers, describe, integers, summary};
use crate::arguments::{Common, value};
use crate::exit::{Exit, Outcome};
use crate::output::{Object, Output, Text};

fn elements(argument: &str) -> Result<Matrix<Integer>, String> {
    value(argument, |text| read_matrix(text, None))
}

/// Describe the subgroup that some elements generate, and compare it with others
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau subgroups span 4 6 --generators '[[2 3][0 2]]' --contains '[2 1]'
  reseau subgroups span 12 12 --generators '[2 0]' --intersect '[[3 0][0 1]]'")]
pub struct Span {
    #[command(flatten)]
    group: Group,
    /// The elements, as the rows of a matrix
    #[arg(long, value_name = "ROWS", value_parser = elements)]
    generators: Matrix<Integer>,
    /// Take the sum with the subgroup that these generate
    #[arg(long, value_name = "ROWS", value_parser = elements, conflicts_with = "intersect")]
    sum: Option<Matrix<Integer>>,
    /// Take the intersection with the subgroup that these generate
    #[arg(long, value_name = "ROWS", value_parser = elements)]
    intersect: Option<Matrix<Integer>>,
    /// Say whether this element lies in the result
    #[arg(long, value_name = "ELEMENT", value_parser = integers)]
    contains: Option<Integers>,
    /// Say whether the result lies in the subgroup that these generate
    #[arg(long, value_name = "ROWS", value_parser = elements)]
    within: Option<Matrix<Integer>>,
}

impl Span {
    pub fn run(&self, common: &Common, output: &Output) -> Outcome<Exit> {
        let (subgroup, answers) = self.group.watched(common, |group| {
            let span = |rows: &Matrix<Integer>| {
                group.span(&if common.columns { rows.transpose() } else { rows.clone() })
            };
            let subgroup = match (span(&self.generators)?, &self.sum, &self.intersect) {
                (subgroup, Some(other), _) => group.sum(&subgroup, &span(other)?)?,
                (subgroup, _, Some(other)) => group.intersection(&subgroup, &span(other)?)?,
                (subgroup, None, None) => subgroup,
            };
            let contains =
                self.contains.as_ref().map(|element| subgroup.contains(&element.0)).transpose()?;
            let within =
                self.within.as_ref().map(span).transpose()?.map(|other| subgroup.is_within(&other));
            Ok((subgroup, [("contains", contains), ("within", within)]))
        })?;
        let answers = || answers.iter().filter_map(|&(key, answer)| Some((key, answer?)));
        let text = |text: &mut Text| {
            text.line(summary(&subgroup))?;
            answers().try_for_each(|(key, answer)| {
                text.line(format_args!("{key}: {}", if answer { "yes" } else { "no" }))
            })
        };
        let json = |object: &mut Object| {
            describe(object, &subgroup)?;
            answers().try_for_each(|(key, answer)| object.value(key, answer))
        };
        output.parts(text, json)?.commit()?;
        Ok(Exit::Answered)
    }
}

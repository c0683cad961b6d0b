use std::path::PathBuf;

use reseau::{CheckOptions, Matrix, Scalar, Violation, check, check_gram, same_lattice};
use reseau_text::AnyMatrix;
use serde_json::{Value, json};

use crate::arguments::{Bounds, Common};
use crate::exit::{Exit, Failure, Outcome};
use crate::input::{Source, is_standard, read_matrix};
use crate::output::Output;
use crate::progress::watch;

/// Prove that a basis is LLL-reduced, or name the first condition that fails
///
/// The exit status is 0 if every claim holds, and 1 if one is false.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reseau lll basis.txt | reseau check --against basis.txt")]
pub struct Check {
    #[command(flatten)]
    source: Source,
    /// Also prove that the vectors in this file span the same lattice
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    #[command(flatten)]
    bounds: Bounds,
    /// Read a Gram matrix
    #[arg(long, conflicts_with = "against")]
    gram: bool,
}

struct Verdict {
    violation: Option<Violation>,
    same_lattice: Option<bool>,
}

impl Check {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let options = self.bounds.validated()?;
        if is_standard(&self.source.file) && self.against.as_deref().is_some_and(is_standard) {
            let message = "standard input can hold only one of the two matrices; name a file";
            return Err(Failure::bad_input(message));
        }
        let output = Output::open(common)?;
        let other = self.against.as_deref().map(|path| read_matrix(path, common)).transpose()?;
        let verdict = match (read_matrix(&self.source.file, common)?, other) {
            (AnyMatrix::Integer(basis), None) => self.judge(&basis, None, options, common),
            (AnyMatrix::Integer(basis), Some(AnyMatrix::Integer(other))) => {
                self.judge(&basis, Some(other), options, common)
            }
            (basis, other) => {
                let other = other.map(AnyMatrix::into_rational);
                self.judge(&basis.into_rational(), other, options, common)
            }
        }?;
        verdict.write(&output, common.columns)?;
        let holds = verdict.violation.is_none() && verdict.same_lattice != Some(false);
        Ok(if holds { Exit::Answered } else { Exit::ClaimIsFalse })
    }

    fn judge<T: Scalar>(
        &self,
        basis: &Matrix<T>,
        other: Option<Matrix<T>>,
        options: CheckOptions,
        common: &Common,
    ) -> reseau::Result<Verdict> {
        watch(common, |control| {
            let same = other.map(|other| same_lattice(basis, &other, &control)).transpose()?;
            let check = if self.gram { check_gram } else { check };
            Ok(Verdict { violation: check(basis, &options.control(control))?, same_lattice: same })
        })
    }
}

impl Verdict {
    fn write(&self, output: &Output, columns: bool) -> Outcome<()> {
        let vector = if columns { "column" } else { "row" };
        let written = output.parts(
            |text| {
                let cause = self.violation.map(|cause| cause.to_string().replace("row", vector));
                text.line(
                    cause.map_or("reduced: yes".into(), |cause| format!("reduced: no, {cause}")),
                )?;
                self.same_lattice.map_or(Ok(()), |same| {
                    text.line(if same { "same lattice: yes" } else { "same lattice: no" })
                })
            },
            |object| {
                object.value("reduced", self.violation.is_none())?;
                object.value("violation", self.violation.map(describe))?;
                object.value("same_lattice", self.same_lattice)
            },
        );
        written?.commit()
    }
}

fn describe(violation: Violation) -> Value {
    match violation {
        Violation::Size { row, column } => json!({"condition": "size", "row": row, "by": column}),
        Violation::Lovasz { row } => json!({"condition": "lovasz", "row": row}),
        Violation::Dependent { row } => json!({"condition": "dependent", "row": row}),
        other => json!({"condition": other.to_string()}),
    }
}

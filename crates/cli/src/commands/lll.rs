use std::io;
use std::path::PathBuf;

use reseau::{LllOptions, Matrix, Reduction, Scalar, Status, Step, Stop, lll, lll_gram, lll_steps};
use reseau_text::AnyMatrix;

use super::lll_steps::{describe_step, narrate};
use crate::arguments::{Bounds, Common, unsigned};
use crate::exit::{Exit, Failure, Outcome};
use crate::input::{Source, read_matrix};
use crate::interrupt::stop_gently;
use crate::output::{Object, Output, Text};
use crate::progress::{detail, watch};
use crate::target::Target;

/// Reduce a lattice basis with LLL, and prove the result
///
/// The vectors may be dependent or zero, and their entries fractions. The result has the same
/// shape, with zero vectors first. At the time limit or Ctrl-C, the best basis so far is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[201 37][1648 297]]' | reseau lll --steps
  reseau lll basis.txt --delta 0.999 --deep 6 -o reduced.txt --transform-to u.txt")]
pub struct Lll {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    bounds: Bounds,
    /// Also print U, with U * input = result, as comment lines
    #[arg(long)]
    transform: bool,
    /// Write U alone to this file
    #[arg(long, value_name = "FILE")]
    transform_to: Option<PathBuf>,
    /// Read a Gram matrix G, and give U * G * U^T
    #[arg(long)]
    gram: bool,
    /// Use deep insertions: a vector may move up DEPTH places [default: 4]
    #[arg(long, value_name = "DEPTH", value_parser = unsigned::<usize>)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "4")]
    deep: Option<usize>,
    /// Show each size reduction and swap of the textbook algorithm, for a small basis
    #[arg(long, conflicts_with_all = ["gram", "deep"])]
    steps: bool,
}

impl Lll {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.bounds.validated()?;
        let output = Output::open(common)?;
        let mut transform_output = None;
        if let Some(path) = &self.transform_to {
            let target = Target::open(Some(path))?;
            if target.clashes_with(&output.target) {
                let message = "--transform-to names the place of the basis; give each its own file";
                return Err(Failure::bad_input(message));
            }
            transform_output = Some(output.beside(target));
        }
        let outputs = (&output, transform_output.as_ref());
        match read_matrix(&self.source.file, common)? {
            AnyMatrix::Integer(input) => self.answer(&input, outputs, common),
            AnyMatrix::Rational(input) => self.answer(&input, outputs, common),
        }
    }

    fn answer<T: Scalar + 'static>(
        &self,
        input: &Matrix<T>,
        (output, transform_output): (&Output, Option<&Output>),
        common: &Common,
    ) -> Outcome<Exit> {
        let (reduction, steps) = self.reduce(input, common)?;
        let written = if common.json || self.transform || self.steps {
            output.parts(
                |text| self.write_text(text, input, &reduction, &steps, common.columns),
                |object| self.write_json(object, &reduction, &steps),
            )?
        } else {
            output.matrix(self.key(), &reduction.basis)?
        };
        if let Some((output, transform)) = transform_output.zip(reduction.transform.as_ref()) {
            output.matrix("transform", transform)?.commit()?;
        }
        written.commit()?;
        if let Status::Unfinished(stop) = reduction.status {
            let message = format!(
                "{stop}: the reduction is unfinished. What was written spans the same lattice; \
                 give it to `reseau lll` to go on"
            );
            return Err(Failure { exit: stop.into(), message });
        }
        detail(common, format_args!("rank {}, certified as reduced", reduction.rank));
        Ok(Exit::Answered)
    }

    fn reduce<T: Scalar>(
        &self,
        input: &Matrix<T>,
        common: &Common,
    ) -> reseau::Result<(Reduction<T>, Vec<Step<T>>)> {
        let options = LllOptions::new()
            .delta(self.bounds.delta.clone())
            .eta(self.bounds.eta.clone())
            .transform(self.transform || self.transform_to.is_some())
            .deep(self.deep.unwrap_or(0));
        watch(common, |control| {
            stop_gently(&control);
            let options = options.control(control);
            if self.steps {
                return lll_steps(input, &options);
            }
            let reduce = if self.gram { lll_gram } else { lll };
            Ok((reduce(input, &options)?, Vec::new()))
        })
    }

    fn key(&self) -> &'static str {
        if self.gram { "gram" } else { "basis" }
    }

    fn write_text<T: Scalar + 'static>(
        &self,
        text: &mut Text,
        input: &Matrix<T>,
        reduction: &Reduction<T>,
        steps: &[Step<T>],
        columns: bool,
    ) -> io::Result<()> {
        if self.steps {
            narrate(text, &self.bounds, input, steps, reduction.status)?;
        }
        text.matrix(&reduction.basis)?;
        if let Some(transform) = reduction.transform.as_ref().filter(|_| self.transform) {
            let product = match (self.gram, columns) {
                (false, false) => "U * input",
                (false, true) => "input * U",
                (true, false) => "U * input * U^T",
                (true, true) => "U^T * input * U",
            };
            text.comment(format_args!("transform U, with {product} = result"))?;
            text.commented_matrix(transform)?;
        }
        Ok(())
    }

    fn write_json<T: Scalar + 'static>(
        &self,
        object: &mut Object,
        reduction: &Reduction<T>,
        steps: &[Step<T>],
    ) -> io::Result<()> {
        object.matrix(self.key(), &reduction.basis)?;
        object.value("rank", reduction.rank)?;
        if let Some(transform) = reduction.transform.as_ref().filter(|_| self.transform) {
            object.matrix("transform", transform)?;
        }
        if self.steps {
            object.objects("steps", steps, describe_step)?;
        }
        let Status::Unfinished(stop) = reduction.status else {
            return object.value("status", "certified");
        };
        object.value("status", "unfinished")?;
        object.value("reason", if stop == Stop::Cancelled { "interrupted" } else { "time_limit" })
    }
}

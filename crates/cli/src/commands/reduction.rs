//! What the commands that reduce a basis share: their arguments, and the form of their result.

use std::io;
use std::path::PathBuf;

use reseau::{LllOptions, Matrix, Reduction, Scalar, Status, Step, Stop};
use reseau_text::AnyMatrix;

use super::lll_steps::{describe_step, narrate};
use crate::arguments::{Bounds, Common};
use crate::exit::{Exit, Failure, Outcome, finished};
use crate::input::{Source, read_matrix};
use crate::interrupt::stop_gently;
use crate::output::{Object, Output, Text};
use crate::progress::{detail, watch};
use crate::target::Target;

pub type Reduced<T> = reseau::Result<(Reduction<T>, Option<Vec<Step<T>>>)>;

pub trait Reducer {
    /// The command's name.
    const NAME: &str;

    /// The result, with the steps if they are to be shown.
    fn reduce<T: Scalar>(&self, input: &Matrix<T>, options: LllOptions) -> Reduced<T>;
}

fn stop_of(status: Status) -> Option<Stop> {
    if let Status::Unfinished(stop) = status { Some(stop) } else { None }
}

#[derive(clap::Args)]
pub struct ReductionArguments {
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
    pub gram: bool,
    /// Draw the profile before and after, and at rank 2 the lattice with both bases
    #[arg(long, value_name = "FILE.svg", conflicts_with = "gram")]
    plot: Option<PathBuf>,
}

impl ReductionArguments {
    pub fn run(&self, reducer: &impl Reducer, common: &Common) -> Outcome<Exit> {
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
        let plot = self.plot.as_deref().map(|path| Target::open(Some(path))).transpose()?;
        let others = || [&output].into_iter().chain(&transform_output);
        if plot.as_ref().is_some_and(|plot| others().any(|other| plot.clashes_with(&other.target)))
        {
            return Err(Failure::bad_input(
                "--plot names the place of another result; give each its own file",
            ));
        }
        let outputs = (&output, transform_output.as_ref(), plot.as_ref());
        match read_matrix(&self.source.file, common)? {
            AnyMatrix::Integer(input) => self.answer(reducer, &input, outputs, common),
            AnyMatrix::Rational(input) => self.answer(reducer, &input, outputs, common),
        }
    }

    fn answer<T: Scalar + 'static, R: Reducer>(
        &self,
        reducer: &R,
        input: &Matrix<T>,
        (output, transform_output, plot): (&Output, Option<&Output>, Option<&Target>),
        common: &Common,
    ) -> Outcome<Exit> {
        let options = LllOptions::new()
            .delta(self.bounds.delta.clone())
            .eta(self.bounds.eta.clone())
            .transform(self.transform || self.transform_to.is_some());
        let (reduction, steps) = watch(common, |control| {
            stop_gently(&control);
            reducer.reduce(input, options.control(control))
        })?;
        let steps = steps.as_deref();
        let written = if common.json || self.transform || steps.is_some() {
            output.parts(
                |text| self.write_text(text, input, &reduction, steps, common.columns),
                |object| self.write_json(object, &reduction, steps),
            )?
        } else {
            output.matrix(self.key(), &reduction.basis)?
        };
        if let Some((output, transform)) = transform_output.zip(reduction.transform.as_ref()) {
            output.matrix("transform", transform)?.commit()?;
        }
        written.commit()?;
        if let Some(target) = plot {
            let picture = super::plot::picture(input, &reduction);
            target.write(|out| out.write_all(picture.as_bytes()))?.commit()?;
        }
        let name = R::NAME;
        let exit = finished(
            stop_of(reduction.status),
            &format!(
                "the reduction is unfinished. What was written spans the same lattice; give it to `reseau {name}` to go on"
            ),
        )?;
        detail(common, format_args!("rank {}, certified as reduced", reduction.rank));
        Ok(exit)
    }

    fn key(&self) -> &'static str {
        if self.gram { "gram" } else { "basis" }
    }

    fn write_text<T: Scalar + 'static>(
        &self,
        text: &mut Text,
        input: &Matrix<T>,
        reduction: &Reduction<T>,
        steps: Option<&[Step<T>]>,
        columns: bool,
    ) -> io::Result<()> {
        if let Some(steps) = steps {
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
        steps: Option<&[Step<T>]>,
    ) -> io::Result<()> {
        object.matrix(self.key(), &reduction.basis)?;
        object.value("rank", reduction.rank)?;
        if let Some(transform) = reduction.transform.as_ref().filter(|_| self.transform) {
            object.matrix("transform", transform)?;
        }
        if let Some(steps) = steps {
            object.objects("steps", steps, describe_step)?;
        }
        object.status("certified", stop_of(reduction.status))
    }
}

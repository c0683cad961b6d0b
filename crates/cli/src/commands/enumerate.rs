use std::cell::RefCell;
use std::io;
use std::ops::ControlFlow;

use reseau::{
    Certainty, Matrix, Rational, Scalar, SearchOptions, Stop, Tally, count_vectors, cvp, enumerate,
    kissing_number, successive_minima, svp,
};
use reseau_text::AnyMatrix;

use crate::arguments::{Common, Vector, rational, unsigned, vector};
use crate::exit::{Exit, Outcome, finished};
use crate::input::{Source, read_matrix};
use crate::interrupt::stop_gently;
use crate::output::{Object, Output, Text, bracketed};
use crate::progress::watch;

/// List or count the lattice vectors in a ball; kissing number and successive minima
///
/// Around zero these are the non-zero vectors, with both signs. Without a radius they are the
/// shortest vectors, or the closest to the target. A list is written as it is found, in no
/// particular order.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[2 0][0 2]]' | reseau enum --radius-squared 2 --target '[1 1]'
  echo '[[2 1][1 2]]' | reseau enum --gram --kissing
  reseau enum basis.txt --radius-squared 10^6 --count")]
pub struct Enumerate {
    #[command(flatten)]
    source: Source,
    /// The squared radius of the ball, which includes its surface
    #[arg(long, value_name = "R", value_parser = rational)]
    radius_squared: Option<Rational>,
    /// The centre of the ball, such as '[1 2 3]'
    #[arg(long, value_name = "V", value_parser = vector)]
    target: Option<Vector>,
    /// Only count the vectors
    #[arg(long)]
    count: bool,
    /// List at most this many
    #[arg(long, value_name = "N", conflicts_with = "count")]
    #[arg(value_parser = unsigned::<std::num::NonZeroU64>)]
    limit: Option<std::num::NonZeroU64>,
    /// Give the minimum, which is the least squared norm, and how many vectors have it
    #[arg(long, visible_alias = "minimum", conflicts_with_all = ["radius_squared", "target", "count", "limit"])]
    kissing: bool,
    /// Give the successive minima, and vectors that reach them
    #[arg(long, conflicts_with_all = ["radius_squared", "target", "count", "limit", "kissing"])]
    minima: bool,
    /// Read a Gram matrix, and give vectors by their coordinates
    #[arg(long, conflicts_with = "target")]
    gram: bool,
}

impl Enumerate {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (output, basis) = (Output::open(common)?, read_matrix(&self.source.file, common)?);
        let stop = watch(common, |control| {
            stop_gently(&control);
            let options = SearchOptions::new().gram(self.gram).control(control);
            match &basis {
                AnyMatrix::Integer(basis) => self.answer(basis, &options, &output),
                AnyMatrix::Rational(basis) => self.answer(basis, &options, &output),
            }
        })?;
        finished(stop, "the search is unfinished, so what was written is not all")
    }

    fn answer<T: Scalar + 'static>(
        &self,
        basis: &Matrix<T>,
        options: &SearchOptions,
        output: &Output,
    ) -> Outcome<Option<Stop>> {
        if self.minima {
            return write_minima(basis, options, output);
        } else if self.kissing {
            return write_kissing_number(basis, options, output);
        }
        let target = self.target.as_ref().map(|target| &target.0[..]);
        let radius = match &self.radius_squared {
            Some(radius) => radius.clone(),
            None => {
                let found = target
                    .map_or_else(|| svp(basis, options), |target| cvp(basis, target, options))?;
                if let Certainty::Unfinished(stop) = found.certainty {
                    return Err(reseau::Error::Stopped(stop).into());
                }
                found.distance_squared
            }
        };
        if !self.count {
            return self.list(basis, &radius, options, output);
        }
        let tally = count_vectors(basis, &radius, target, options)?;
        output
            .parts(|text| text.line(&tally.count), |object| describe(object, &tally))?
            .commit()?;
        Ok(tally.unfinished)
    }

    fn list<T: Scalar + 'static>(
        &self,
        basis: &Matrix<T>,
        radius: &Rational,
        options: &SearchOptions,
        output: &Output,
    ) -> Outcome<Option<Stop>> {
        let target = self.target.as_ref().map(|target| &target.0[..]);
        let outcome = RefCell::new(None);
        let rows = |write: &mut dyn FnMut(&[T]) -> io::Result<()>| {
            let (mut written, mut left) = (Ok(()), self.limit.map_or(u64::MAX, Into::into));
            let tally = enumerate(basis, radius, target, options, |vector| {
                (written, left) = (write(vector), left - 1);
                if written.is_ok() && left > 0 {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            let refused = tally.as_ref().map(drop).map_err(|error| io::Error::other(error.clone()));
            outcome.replace(Some(tally));
            written.and(refused)
        };
        let json = |object: &mut Object| {
            object.rows("vectors", basis.column_count(), &mut |write| rows(write))?;
            outcome.borrow().iter().flatten().try_for_each(|tally| describe(object, tally))
        };
        let written =
            output.parts(|text| text.rows(basis.column_count(), &mut |write| rows(write)), json);
        let tally = outcome.take().transpose()?;
        written?.commit()?;
        Ok(tally.and_then(|tally| tally.unfinished))
    }
}

fn describe(object: &mut Object, tally: &Tally) -> io::Result<()> {
    object.number("count", &tally.count)?;
    object.number("radius_squared", &tally.radius_squared)?;
    object.status("finished", tally.unfinished)
}

fn write_kissing_number<T: Scalar>(
    basis: &Matrix<T>,
    options: &SearchOptions,
    output: &Output,
) -> Outcome<Option<Stop>> {
    let Tally { count, radius_squared: minimum, unfinished, .. } = kissing_number(basis, options)?;
    let json = |object: &mut Object| {
        object.number("minimum", &minimum)?;
        object.number("kissing_number", &count)?;
        object.status("finished", unfinished)
    };
    output
        .parts(|text| text.line(format_args!("minimum {minimum}\nkissing number {count}")), json)?
        .commit()?;
    Ok(unfinished)
}

fn write_minima<T: Scalar + 'static>(
    basis: &Matrix<T>,
    options: &SearchOptions,
    output: &Output,
) -> Outcome<Option<Stop>> {
    let minima = successive_minima(basis, options)?;
    let text = |text: &mut Text| {
        text.matrix(&minima.vectors)?;
        text.comment(format_args!("squared minima {}", bracketed(&minima.norms_squared)))
    };
    let json = |object: &mut Object| {
        object.matrix("vectors", &minima.vectors)?;
        object.numbers("norms_squared", &minima.norms_squared)?;
        object.status("finished", minima.unfinished)
    };
    output.parts(text, json)?.commit()?;
    Ok(minima.unfinished)
}

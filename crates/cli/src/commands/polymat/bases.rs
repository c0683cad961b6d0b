//! Minimal bases of the solutions of equations.

use reseau::polymat::{Options, PolynomialMatrix, PrimeField};

use super::work::{
    Counts, One, Origin, Words, Work, counts, for_each_column, over_prime_field, words,
};
use crate::arguments::Common;
use crate::commands::answer::Answer;
use crate::exit::{Exit, Outcome};

#[derive(clap::Args)]
pub struct Shift {
    /// Add these to the degrees in the columns of the result [default: zeros]
    #[arg(long, value_name = "LIST", value_parser = words)]
    shift: Option<Words>,
}

impl Shift {
    pub fn entries(&self) -> Option<&[i64]> {
        self.shift.as_ref().map(|shift| &shift.0[..])
    }

    pub fn options(&self) -> Options {
        self.entries().into_iter().fold(Options::new(), Options::shift)
    }

    /// Replies with a matrix and its degrees.
    pub fn write<R: PrimeField>(
        &self,
        matrix: &PolynomialMatrix<R::Element>,
        work: &Work<R>,
        answer: &mut Answer,
    ) -> Outcome<()> {
        answer.in_letter(work.letter()).matrix("matrix", matrix);
        answer.value("row_degrees", work.matrices.row_degrees(matrix, self.entries())?);
        Ok(())
    }
}

/// The matrix F of the equations, and the basis that is wanted.
#[derive(clap::Args)]
struct Equations {
    #[command(flatten)]
    given: One,
    #[command(flatten)]
    shift: Shift,
    /// Give the shifted Popov basis, which is canonical
    #[arg(long)]
    popov: bool,
}

impl Equations {
    fn options(&self) -> Options {
        self.shift.options().popov(self.popov)
    }

    /// The matrix, and then the values of an option.
    fn texts(&self, name: &'static str, values: &[String]) -> Vec<Origin> {
        let values = values.iter().map(|value| Origin::Argument(name, value.clone()));
        self.given.texts().into_iter().chain(values).collect()
    }
}

/// Find a minimal basis of the rows v with v*F = 0 modulo x^ORDER
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau polymat order-basis f.txt --order 10 --popov --mod 97")]
pub struct OrderBasis {
    #[command(flatten)]
    equations: Equations,
    /// One order, or a list with one for each column
    #[arg(long, value_parser = counts)]
    order: Counts,
    /// Use M-basis, which is quadratic in the order, in place of PM-basis
    #[arg(long)]
    iterative: bool,
}

impl OrderBasis {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (Equations { given, shift, .. }, options) =
            (&self.equations, self.equations.options().iterative(self.iterative));
        over_prime_field!(common, given.field, given.texts(), |work, answer| {
            let f = work.matrix(0)?;
            let orders = for_each_column(&self.order.0, f.column_count());
            shift.write(&work.matrices.order_basis(&f, &orders, &options)?, work, answer)?
        })
    }
}

/// Find a minimal basis of the rows v for which v*F is zero at some points
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  reseau polymat interpolation-basis f.txt --at '[1, 2, 3]' --mod 97"
)]
pub struct InterpolationBasis {
    #[command(flatten)]
    equations: Equations,
    /// The points; give this once, or once for each column
    #[arg(long, value_name = "POINTS", required = true)]
    at: Vec<String>,
}

/// The texts from `first` on, as the points of each column.
pub fn points<R: PrimeField>(
    work: &Work<R>,
    first: usize,
    columns: usize,
) -> Outcome<Vec<Vec<R::Element>>> {
    let lists = work.texts[first..].iter().map(|text| text.list(work.matrices.ring()));
    Ok(for_each_column(&lists.collect::<Outcome<Vec<_>>>()?, columns))
}

impl InterpolationBasis {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (equations, options) = (&self.equations, self.equations.options());
        over_prime_field!(
            common,
            equations.given.field,
            equations.texts("--at", &self.at),
            |work, answer| {
                let f = work.matrix(0)?;
                let points = points(work, 1, f.column_count())?;
                equations.shift.write(
                    &work.matrices.interpolation_basis(&f, &points, &options)?,
                    work,
                    answer,
                )?
            }
        )
    }
}

/// Find a minimal basis of the rows v with v*F = 0 modulo any polynomials
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  reseau polymat relations f.txt --modulo 'x^5 + x + 1' --mod 97"
)]
pub struct Relations {
    #[command(flatten)]
    equations: Equations,
    /// A polynomial; give this once, or once for each column
    #[arg(long, value_name = "M", required = true)]
    modulo: Vec<String>,
}

impl Relations {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (equations, texts) = (&self.equations, self.equations.texts("--modulo", &self.modulo));
        over_prime_field!(common, equations.given.field, texts, |work, answer| {
            let f = work.matrix(0)?;
            let moduli = for_each_column(&work.polynomials(1)?, f.column_count());
            let basis = work.matrices.relation_basis(&f, &moduli, &equations.options())?;
            equations.shift.write(&basis, work, answer)?
        })
    }
}

/// Find a minimal basis of the rows v with v*F = 0
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau polymat kernel f.txt --popov --mod 97")]
pub struct Kernel {
    #[command(flatten)]
    equations: Equations,
}

impl Kernel {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let Equations { given, shift, .. } = &self.equations;
        over_prime_field!(common, given.field, given.texts(), |work, answer| {
            let f = work.matrix(0)?;
            shift.write(&work.matrices.kernel(&f, &self.equations.options())?, work, answer)?
        })
    }
}

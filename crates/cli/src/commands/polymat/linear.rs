//! Products and systems.

use std::path::PathBuf;

use super::work::{Field, Origin, over_prime_field};
use crate::arguments::{Common, unsigned};
use crate::exit::{Exit, Outcome};

#[derive(clap::Args)]
pub struct Two {
    /// The file that holds the first matrix; - for standard input
    a: PathBuf,
    /// The file that holds the second
    #[arg(default_value = "-")]
    b: PathBuf,
    #[command(flatten)]
    field: Field,
}

impl Two {
    fn texts(&self) -> Vec<Origin> {
        vec![Origin::File(self.a.clone()), Origin::File(self.b.clone())]
    }

    pub fn solve(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(common, self.field, self.texts(), |work, answer| {
            match work.matrices.solve(&work.matrix(0)?, &work.matrix(1)?)? {
                Some(solution) => {
                    answer.in_letter(work.letter()).matrix("matrix", &solution.numerators);
                    answer
                        .in_letter(work.letter())
                        .polynomials("denominators", &solution.denominators);
                }
                None => answer.none(["matrix", "denominators"]),
            }
        })
    }
}

/// Multiply two matrices
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau polymat mul a.txt b.txt --mod 97")]
pub struct Mul {
    #[command(flatten)]
    given: Two,
    /// Keep only the terms of degree under N
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    order: Option<usize>,
    /// Drop the terms of degree under K, and divide by x^K
    #[arg(long, value_name = "K", default_value = "0", value_parser = unsigned::<usize>)]
    skip: usize,
}

impl Mul {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(common, self.given.field, self.given.texts(), |work, answer| {
            let (a, b) = (work.matrix(0)?, work.matrix(1)?);
            // The product is A*B as they are written, whichever way the vectors lie.
            let (a, b) = if common.columns { (b, a) } else { (a, b) };
            let product = work.matrices.middle_product(
                &a,
                &b,
                self.skip..self.order.unwrap_or(usize::MAX),
            )?;
            answer.in_letter(work.letter()).matrix("matrix", &product)
        })
    }
}

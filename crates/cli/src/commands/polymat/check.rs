//! What a matrix is, and what it generates.

use std::path::PathBuf;

use reseau::Matrix;

use super::bases::{Shift, points};
use super::work::{Counts, One, Origin, counts, for_each_column, over_prime_field};
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

/// Give the leading matrix, the row degrees and the pivots, and say which forms a matrix is in
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau polymat info a.txt --shift '[0, 2, 1]' --mod 97")]
pub struct Info {
    #[command(flatten)]
    given: One,
    #[command(flatten)]
    shift: Shift,
}

impl Info {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(common, self.given.field, self.given.texts(), |work, answer| {
            let (matrices, a, shift) = (work.matrices, work.matrix(0)?, self.shift.entries());
            let leading = matrices.leading_matrix(&a, shift)?;
            let constants =
                leading.map(|c| matrices.ring().with_coefficients(vec![Clone::clone(c)]));
            answer.in_letter(work.letter()).matrix("leading_matrix", &constants);
            answer.value("row_degrees", matrices.row_degrees(&a, shift)?);
            answer.value("pivots", matrices.pivots(&a, shift)?);
            answer.value("reduced", matrices.is_reduced(&a, shift)?);
            answer.value("weak_popov", matrices.is_weak_popov(&a, shift)?);
            answer.value("popov", matrices.is_popov(&a, shift)?);
            answer.value("hermite", matrices.is_hermite(&a)?)
        })
    }
}

/// Prove that a matrix is reduced, and that its rows generate all of a module
///
/// With --against alone the module is that of the rows of F. With one more option it is that of
/// the solutions v of v*F = 0. The exit status is 1 if a claim is false.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reseau polymat kernel f.txt --mod 97 | reseau polymat check --against f.txt --kernel --mod 97")]
pub struct Check {
    #[command(flatten)]
    given: One,
    #[command(flatten)]
    shift: Shift,
    /// The file that holds F
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    #[command(flatten)]
    module: Module,
}

#[derive(clap::Args)]
#[group(multiple = false, requires = "against")]
struct Module {
    /// The module of order-basis
    #[arg(long, value_parser = counts)]
    order: Option<Counts>,
    /// The module of interpolation-basis
    #[arg(long, value_name = "POINTS")]
    at: Vec<String>,
    /// The module of relations
    #[arg(long, value_name = "M")]
    modulo: Vec<String>,
    /// The module of kernel
    #[arg(long)]
    kernel: bool,
}

impl Check {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (Module { order, at, modulo, kernel }, mut texts) = (&self.module, self.given.texts());
        texts.extend(self.against.clone().map(Origin::File));
        texts.extend(at.iter().map(|points| Origin::Argument("--at", points.clone())));
        texts.extend(modulo.iter().map(|modulus| Origin::Argument("--modulo", modulus.clone())));
        over_prime_field!(common, self.given.field, texts, |work, answer| {
            let (matrices, mut a, mut generates) = (work.matrices, work.matrix(0)?, None);
            if self.against.is_some() {
                let (f, is_span) =
                    (work.matrix(1)?, order.is_none() && work.texts.len() == 2 && !kernel);
                let (height, width) = (f.row_count(), f.column_count());
                if a.row_count() == 0 {
                    // Text with no rows does not say how long they are.
                    a = Matrix::from_fn(0, if is_span { width } else { height }, |_, _| {
                        Default::default()
                    });
                }
                generates = Some(match order {
                    Some(order) => {
                        matrices.is_order_basis(&a, &f, &for_each_column(&order.0, width))
                    }
                    None if is_span => matrices.same_module(&a, &f),
                    None if *kernel => matrices.is_kernel_basis(&a, &f),
                    None if modulo.is_empty() => {
                        matrices.is_interpolation_basis(&a, &f, &points(work, 2, width)?)
                    }
                    None => matrices.is_relation_basis(
                        &a,
                        &f,
                        &for_each_column(&work.polynomials(2)?, width),
                    ),
                }?);
            }
            let is_reduced = a.row_count() == 0 || matrices.is_reduced(&a, self.shift.entries())?;
            answer.part("reduced", |_| verdict(is_reduced, generates), || is_reduced.into());
            answer.member("generates", generates);
            if !is_reduced || generates == Some(false) {
                answer.exit = Exit::ClaimIsFalse;
            }
        })
    }
}

fn verdict(is_reduced: bool, generates: Option<bool>) -> String {
    let module = match generates {
        Some(true) => "; generates the module",
        Some(false) => "; does not generate the module",
        None => "",
    };
    [if is_reduced { "reduced" } else { "not reduced" }, module].concat()
}

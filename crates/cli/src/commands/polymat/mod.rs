//! `reseau polymat`, `pade`, `recurrence` and `rs`. docs/polymat.md is their manual.

mod approximants;
mod bases;
mod check;
mod codes;
mod forms;
mod linear;
mod work;

use self::work::over_prime_field;
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Reduce matrices of polynomials modulo a prime, and find order bases and kernels
    ///
    /// Rows are vectors, and kernels are on the left. A matrix is in nested brackets, as Sage prints
    /// it, or as PARI writes it; its entries are expressions in any one letter.
    #[command(subcommand)]
    #[command(after_help = "\
Example:
  echo '[[x^2 + 1, x], [x^3, x^2 + 1]]' | reseau polymat popov --mod 7")]
    Polymat(Operation),
    Pade(approximants::Pade),
    Recurrence(approximants::Recurrence),
    /// Encode and decode Reed-Solomon codes modulo a prime
    #[command(subcommand)]
    #[command(after_help = "\
Example:
  reseau rs encode '[3, 1]' --length 7 --mod 11 | reseau rs decode - --dimension 2 --mod 11")]
    Rs(Coding),
}

#[derive(clap::Subcommand)]
pub enum Operation {
    Mul(linear::Mul),
    OrderBasis(bases::OrderBasis),
    InterpolationBasis(bases::InterpolationBasis),
    Relations(bases::Relations),
    Kernel(bases::Kernel),
    /// Reduce to a weak Popov form, in which no two rows have their pivots in one column
    #[command(visible_alias = "weak-popov")]
    #[command(after_help = "Example:\n  reseau polymat reduce a.txt --shift '[0, 2, 1]' --mod 97")]
    Reduce(forms::Shifted),
    /// Find the Popov form, the canonical reduced basis, without zero rows
    #[command(after_help = "Example:\n  reseau polymat popov a.txt --transform --mod 97")]
    Popov(forms::Shifted),
    /// Find the Hermite form, which is upper triangular
    #[command(after_help = "Example:\n  reseau polymat hermite a.txt --mod 97")]
    Hermite(forms::Unshifted),
    /// Find the Smith form and the invariant factors
    #[command(after_help = "Example:\n  reseau polymat smith a.txt --mod 97")]
    Smith(forms::Unshifted),
    /// Find the determinant
    #[command(after_help = "Example:\n  reseau polymat det a.txt --mod 97")]
    Det(work::One),
    /// Find the rank
    #[command(after_help = "Example:\n  reseau polymat rank a.txt --mod 97")]
    Rank(work::One),
    /// Solve X*A = B in rational functions, with the least denominator for each row
    #[command(after_help = "Example:\n  reseau polymat solve a.txt b.txt --mod 97")]
    Solve(linear::Two),
    Info(check::Info),
    Check(check::Check),
}

#[derive(clap::Subcommand)]
pub enum Coding {
    Encode(codes::Encode),
    Decode(codes::Decode),
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Polymat(operation) => operation.run(common),
            Self::Pade(command) => command.run(common),
            Self::Recurrence(command) => command.run(common),
            Self::Rs(Coding::Encode(command)) => command.run(common),
            Self::Rs(Coding::Decode(command)) => command.run(common),
        }
    }
}

impl Operation {
    fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Mul(command) => command.run(common),
            Self::OrderBasis(command) => command.run(common),
            Self::InterpolationBasis(command) => command.run(common),
            Self::Relations(command) => command.run(common),
            Self::Kernel(command) => command.run(common),
            Self::Reduce(command) => command.run(common, false),
            Self::Popov(command) => command.run(common, true),
            Self::Hermite(command) => command.hermite(common),
            Self::Smith(command) => command.smith(common),
            Self::Det(given) => {
                over_prime_field!(common, given.field, given.texts(), |work, answer| {
                    let a = work.matrix(0)?;
                    answer
                        .in_letter(work.letter())
                        .polynomial("result", &work.matrices.determinant(&a)?)
                })
            }
            Self::Rank(given) => {
                over_prime_field!(common, given.field, given.texts(), |work, answer| {
                    let a = work.matrix(0)?;
                    answer.value("result", work.matrices.rank(&a)?)
                })
            }
            Self::Solve(command) => command.solve(common),
            Self::Info(command) => command.run(common),
            Self::Check(command) => command.run(common),
        }
    }
}

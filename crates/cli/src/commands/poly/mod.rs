//! `reseau poly`. docs/polynomials.md is its manual.

mod arithmetic;
pub mod continued_fraction;
mod cost;
mod euclid;
mod factors;
mod question;
mod values;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Multiply, divide, evaluate and factor polynomials in one variable
    ///
    /// A polynomial is an expression in any one letter, or its coefficients in brackets with the
    /// constant first. @FILE reads it from a file, and - from standard input. The ring is Z, or Q
    /// if there are fractions, unless --mod or --ring says otherwise.
    #[command(subcommand)]
    #[command(after_help = "\
Examples:
  reseau poly factor 'x^17 + 1' --mod 2
  reseau poly mul '3x^2 - 1' '[5, -2, 3]' | reseau poly roots - --ring Q")]
    Poly(Operation),
}

#[derive(clap::Subcommand)]
pub enum Operation {
    Add(arithmetic::Add),
    Sub(arithmetic::Sub),
    Mul(arithmetic::Mul),
    Pow(arithmetic::Pow),
    Divrem(arithmetic::Divrem),
    Inverse(arithmetic::Inverse),
    Derivative(arithmetic::Derivative),
    Gcd(euclid::Gcd),
    Xgcd(euclid::Xgcd),
    Resultant(euclid::Resultant),
    Discriminant(euclid::Discriminant),
    Content(euclid::Content),
    Eval(values::Eval),
    Interpolate(values::Interpolate),
    Shift(values::Shift),
    Compose(values::Compose),
    Dft(values::Dft),
    Factor(factors::Factor),
    Irreducible(factors::Irreducible),
    Roots(factors::Roots),
    Cost(cost::Cost),
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let Self::Poly(operation) = self;
        match operation {
            Operation::Add(command) => command.run(common),
            Operation::Sub(command) => command.run(common),
            Operation::Mul(command) => command.run(common),
            Operation::Pow(command) => command.run(common),
            Operation::Divrem(command) => command.run(common),
            Operation::Inverse(command) => command.run(common),
            Operation::Derivative(command) => command.run(common),
            Operation::Gcd(command) => command.run(common),
            Operation::Xgcd(command) => command.run(common),
            Operation::Resultant(command) => command.run(common),
            Operation::Discriminant(command) => command.run(common),
            Operation::Content(command) => command.run(common),
            Operation::Eval(command) => command.run(common),
            Operation::Interpolate(command) => command.run(common),
            Operation::Shift(command) => command.run(common),
            Operation::Compose(command) => command.run(common),
            Operation::Dft(command) => command.run(common),
            Operation::Factor(command) => command.run(common),
            Operation::Irreducible(command) => command.run(common),
            Operation::Roots(command) => command.run(common),
            Operation::Cost(command) => command.run(common),
        }
    }
}

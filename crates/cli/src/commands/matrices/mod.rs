//! Linear algebra, normal forms, and lattices as objects.

mod forms;
mod lattice;
mod matrix;
mod question;
mod reply;
mod table;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    Hnf(forms::Hnf),
    Snf(forms::Snf),
    Matrix(matrix::MatrixCommand),
    Lattice(lattice::LatticeCommand),
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Hnf(command) => command.run(common),
            Self::Snf(command) => command.run(common),
            Self::Matrix(command) => command.run(common),
            Self::Lattice(command) => command.run(common),
        }
    }
}

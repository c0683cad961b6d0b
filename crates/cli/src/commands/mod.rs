//! One file for each command: its arguments, its call into the library, and its result.

mod answer;
mod bkz;
mod check;
mod completions;
mod convert;
mod enumerate;
mod generate;
mod groups;
mod gso;
mod lattices;
mod lll;
mod lll_steps;
mod manual;
mod matrices;
mod nearest;
mod numbers;
mod plot;
mod poly;
mod polymat;
mod reduction;
mod relation;
mod small_roots;

use clap::{Args, Subcommand};

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Lattices(lattices::Command),
    #[command(flatten)]
    Numbers(numbers::Command),
    #[command(flatten)]
    Poly(poly::Command),
    #[command(flatten)]
    Matrices(matrices::Command),
    #[command(flatten)]
    Polymat(polymat::Command),
    #[command(flatten)]
    Groups(groups::Command),
    Completions(completions::Completions),
    Man(manual::Manual),
}

/// A parser for the area of the command `name` alone. One for all commands takes longer to make
/// than a small lattice takes to reduce.
pub fn parser_for(name: &str) -> Option<clap::Command> {
    fn area<C: Subcommand>(name: &str) -> Option<clap::Command> {
        let top = || Common::augment_args(clap::Command::new("reseau"));
        C::has_subcommand(name).then(|| C::augment_subcommands(top()))
    }
    let areas = [
        area::<lattices::Command>,
        area::<numbers::Command>,
        area::<poly::Command>,
        area::<matrices::Command>,
        area::<polymat::Command>,
        area::<groups::Command>,
    ];
    areas.iter().find_map(|area| area(name))
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Lattices(command) => command.run(common),
            Self::Numbers(command) => command.run(common),
            Self::Poly(command) => command.run(common),
            Self::Matrices(command) => command.run(common),
            Self::Polymat(command) => command.run(common),
            Self::Groups(command) => command.run(common),
            Self::Man(command) => command.run(common),
            Self::Completions(command) => command.run(common),
        }
    }
}

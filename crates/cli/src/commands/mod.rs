//! One file for each command: its arguments, its call into the library, and its result.

mod bkz;
mod check;
mod completions;
mod convert;
mod enumerate;
mod generate;
mod groups;
mod gso;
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

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    Lll(lll::Lll),
    Bkz(bkz::Bkz),
    Hkz(bkz::Hkz),
    Svp(nearest::Svp),
    Cvp(nearest::Cvp),
    Enum(enumerate::Enumerate),
    Relation(relation::Relation),
    Algdep(relation::Algdep),
    SmallRoots(small_roots::SmallRoots),
    Gso(gso::Gso),
    Check(check::Check),
    Gen(generate::Generate),
    Convert(convert::Convert),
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

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Lll(command) => command.run(common),
            Self::Bkz(command) => command.run(common),
            Self::Hkz(command) => command.run(common),
            Self::Svp(command) => command.run(common),
            Self::Cvp(command) => command.run(common),
            Self::Enum(command) => command.run(common),
            Self::Relation(command) => command.run(common),
            Self::Algdep(command) => command.run(common),
            Self::SmallRoots(command) => command.run(common),
            Self::Gso(command) => command.run(common),
            Self::Check(command) => command.run(common),
            Self::Gen(command) => command.run(common),
            Self::Convert(command) => command.run(common),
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

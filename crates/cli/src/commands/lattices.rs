//! The commands on lattices over Z.

use super::{bkz, check, convert, enumerate, generate, gso, lll, nearest, relation, small_roots};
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
        }
    }
}

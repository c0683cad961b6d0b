mod cayley;
mod span;
mod subgroups;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Count, list and draw the subgroups of Z/N1 x Z/N2 x ...
    #[command(subcommand, after_help = "Example:\n  reseau subgroups count 12 12")]
    Subgroups(subgroups::Subgroups),
    Cayley(cayley::Cayley),
}

impl Command {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        match self {
            Self::Subgroups(command) => command.run(common),
            Self::Cayley(command) => command.run(common),
        }
    }
}

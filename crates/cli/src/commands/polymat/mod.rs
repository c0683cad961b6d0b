use crate::arguments::Common;
use crate::exit::{Exit, Outcome};

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(&self, _common: &Common) -> Outcome<Exit> {
        match *self {}
    }
}

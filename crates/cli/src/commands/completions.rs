use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::output::Output;

/// Print a script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reseau completions bash > ~/.local/share/bash-completion/completions/reseau")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        // The generator panics on a failed write, which a vector never gives.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "reseau", &mut script);
        Output::open(common)?.target.write(|out| out.write_all(&script))?.commit()?;
        Ok(Exit::Answered)
    }
}

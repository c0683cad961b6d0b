use clap::CommandFactory;

use crate::Cli;
use crate::arguments::Common;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;

/// Print a man page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau man poly factor | man -l -
  reseau man > ~/.local/share/man/man1/reseau.1")]
pub struct Manual {
    /// The command that the page is about [default: reseau itself]
    command: Vec<String>,
}

impl Manual {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let mut top = Cli::command();
        top.build();
        let subject = self.command.iter().try_fold(&top, |command, name| {
            command
                .find_subcommand(name)
                .ok_or_else(|| Failure::bad_input(format!("there is no command {name:?}")))
        })?;
        let page = clap_mangen::Man::new(subject.clone());
        Output::open(common)?.target.write(|out| page.render(out))?.commit()?;
        Ok(Exit::Answered)
    }
}

//! The `reseau` command: arguments in, results out. docs/cli.md is its manual.

mod arguments;
mod commands;
mod drop_in;
mod exit;
mod input;
mod interrupt;
mod output;
mod progress;
mod ring;
mod target;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::arguments::Common;
use crate::commands::Command;
use crate::exit::{Exit, Failure, Outcome};

/// Fast, certified lattice reduction, and the exact algebra around it
///
/// A matrix comes from a file or from standard input, and its format is recognised. Its rows are
/// the vectors.
#[derive(Parser)]
#[command(name = "reseau", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

const AFTER_HELP: &str = "\
The commands fplll and flatter stand in for those programs, with their own flags and layouts.

Exit status:
  0 answered, 1 the claim is false, 2 bad input or usage, 3 gave up, 130 interrupted

Example:
  reseau gen qary 40 20 | reseau lll | reseau check";

fn main() -> ExitCode {
    if let Some(status) = drop_in::run(std::env::args_os().collect()) {
        return status;
    }
    let cli = parse();
    interrupt::listen();
    let exit = run(&cli).unwrap_or_else(|failure| {
        progress::say(&failure.message);
        failure.exit
    });
    ExitCode::from(exit as u8)
}

fn parse() -> Cli {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    let parser = first.to_str().and_then(commands::parser_for).unwrap_or_else(Cli::command);
    let words = words::prepare(&parser, std::env::args_os());
    Cli::from_arg_matches_mut(&mut parser.get_matches_from(words))
        .unwrap_or_else(|error| error.exit())
}

fn run(cli: &Cli) -> Outcome<Exit> {
    if let Some(threads) = cli.common.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|error| {
            Failure::bad_input(format!("cannot start {threads} threads: {error}"))
        })?;
    }
    cli.command.run(&cli.common)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    /// Splits at the blanks outside single quotes.
    fn shell_words(call: &str) -> Vec<&str> {
        let pieces = call.split('\'').enumerate();
        pieces
            .flat_map(
                |(i, piece)| {
                    if i % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
                },
            )
            .collect()
    }

    #[test]
    fn every_help_ends_with_an_example_that_parses() {
        let top = super::Cli::command();
        top.clone().debug_assert();
        let mut commands = vec![&top];
        while let Some(command) = commands.pop() {
            commands.extend(command.get_subcommands());
            let help = command.clone().render_long_help().to_string();
            let (_, examples) = help.split_once("\nExample").expect("an example");
            let calls: Vec<_> =
                examples.split(['\n', '|']).filter(|c| c.contains("reseau ")).collect();
            assert!(examples.trim_end().lines().last().unwrap().contains("reseau "));
            for call in calls {
                let words = shell_words(call).into_iter().take_while(|word| *word != ">");
                let words = words.map(Into::into);
                let words = crate::words::prepare(&top, words);
                assert!(top.clone().try_get_matches_from(words).is_ok(), "{call}");
            }
        }
    }
}

use reseau::{LllOptions, Matrix, Scalar, lll, lll_gram, lll_steps};

use super::reduction::{Reduced, Reducer, ReductionArguments};
use crate::arguments::{Common, unsigned};
use crate::exit::{Exit, Outcome};

/// Reduce a lattice basis with LLL, and prove the result
///
/// The vectors may be dependent or zero, and their entries fractions. The result has the same
/// shape, with zero vectors first. At the time limit or Ctrl-C, the best basis so far is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[201 37][1648 297]]' | reseau lll --steps
  reseau lll basis.txt --delta 0.999 --deep 6 -o reduced.txt --transform-to u.txt")]
pub struct Lll {
    #[command(flatten)]
    arguments: ReductionArguments,
    /// Use deep insertions: a vector may move up DEPTH places [default: 4]
    #[arg(long, value_name = "DEPTH", value_parser = unsigned::<usize>)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "4")]
    deep: Option<usize>,
    /// Show each size reduction and swap of the textbook algorithm, for a small basis
    #[arg(long, conflicts_with_all = ["gram", "deep"])]
    steps: bool,
}

impl Lll {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.arguments.run(self, common)
    }
}

impl Reducer for Lll {
    const NAME: &str = "lll";

    fn reduce<T: Scalar>(&self, input: &Matrix<T>, options: LllOptions) -> Reduced<T> {
        if self.steps {
            return lll_steps(input, &options).map(|(reduction, steps)| (reduction, Some(steps)));
        }
        let reduce = if self.arguments.gram { lll_gram } else { lll };
        Ok((reduce(input, &options.deep(self.deep.unwrap_or(0)))?, None))
    }
}

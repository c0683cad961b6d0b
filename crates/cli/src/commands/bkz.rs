use reseau::{BkzOptions, LllOptions, Matrix, Scalar, bkz, bkz_gram, hkz, hkz_gram};

use super::reduction::{Reduced, Reducer, ReductionArguments};
use crate::arguments::{Common, unsigned};
use crate::exit::{Exit, Outcome};

/// Reduce a lattice basis with BKZ: slower than LLL, with shorter vectors
///
/// The block size rises to B, and the pruning is computed as the work goes. The result is proven to
/// be LLL-reduced. At the time limit or Ctrl-C, the best basis so far is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau gen qary 100 16 | reseau bkz --block 30 | reseau gso --profile
  reseau bkz basis.txt --block 70 --slope -0.036 --time-limit 600 -o reduced.txt")]
pub struct Bkz {
    /// The block size, at least 2
    #[arg(short, long, value_name = "B", value_parser = block_size)]
    block: usize,
    /// Run at most this many tours with that block size
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>)]
    tours: Option<usize>,
    /// End once five tours in a row gain next to nothing [default]
    #[arg(long, conflicts_with = "no_auto_abort")]
    auto_abort: bool,
    /// Go on until a tour finds nothing
    #[arg(long)]
    no_auto_abort: bool,
    /// End as soon as the slope of the profile is this or more, such as -0.04
    #[arg(long, value_name = "S")]
    slope: Option<f64>,
    #[command(flatten)]
    arguments: ReductionArguments,
}

fn block_size(argument: &str) -> Result<usize, String> {
    match crate::arguments::integer(argument)? {
        size if size < 2.into() => Err("the block size must be at least 2".into()),
        _ => unsigned(argument),
    }
}

impl Bkz {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.arguments.run(self, common)
    }
}

impl Reducer for Bkz {
    const NAME: &str = "bkz";

    fn reduce<T: Scalar>(&self, input: &Matrix<T>, lll: LllOptions) -> Reduced<T> {
        let mut options =
            BkzOptions::new(self.block).auto_abort(self.auto_abort || !self.no_auto_abort).lll(lll);
        (options.tours, options.slope) = (self.tours, self.slope);
        Ok((if self.arguments.gram { bkz_gram } else { bkz }(input, &options)?, None))
    }
}

/// Find a Hermite-Korkine-Zolotarev basis, and prove it
///
/// Each Gram-Schmidt vector is a shortest vector of the lattice projected away from the earlier
/// ones. This costs a few times what `svp` does.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau gen challenge 40 | reseau hkz")]
pub struct Hkz {
    #[command(flatten)]
    arguments: ReductionArguments,
}

impl Hkz {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.arguments.run(self, common)
    }
}

impl Reducer for Hkz {
    const NAME: &str = "hkz";

    fn reduce<T: Scalar>(&self, input: &Matrix<T>, options: LllOptions) -> Reduced<T> {
        Ok((if self.arguments.gram { hkz_gram } else { hkz }(input, &options)?, None))
    }
}

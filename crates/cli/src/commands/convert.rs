use reseau_text::AnyMatrix;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::input::{Source, read_matrix};
use crate::output::Output;

/// Write a matrix in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau convert basis.csv --to sage
  echo '[1, 30; -2, 4]' | reseau convert --transpose")]
pub struct Convert {
    #[command(flatten)]
    source: Source,
    /// Exchange rows and columns
    #[arg(long)]
    transpose: bool,
}

impl Convert {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        let matrix = read_matrix(&self.source.file, common)?;
        let written = match if self.transpose { matrix.transpose() } else { matrix } {
            AnyMatrix::Integer(matrix) => output.matrix("matrix", &matrix),
            AnyMatrix::Rational(matrix) => output.matrix("matrix", &matrix),
        };
        written?.commit()?;
        Ok(Exit::Answered)
    }
}

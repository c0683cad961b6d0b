use reseau::{GramSchmidt, Matrix, Profile, Scalar, gram_schmidt, profile};
use reseau_text::AnyMatrix;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::input::{Source, read_matrix};
use crate::output::Output;
use crate::progress::watch;
use crate::target::Written;

/// Orthogonalise a basis exactly (Gram-Schmidt), or measure its quality
///
/// Prints the orthogonal vectors; the coefficients mu and the squared norms follow as comment
/// lines. A vector that depends on those before it gives a zero vector.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[1 1 0][1 0 1][0 1 1]]' | reseau gso
  reseau gen qary 60 20 | reseau lll | reseau gso --profile")]
pub struct Gso {
    #[command(flatten)]
    source: Source,
    /// Give only the log2 norms, their slope and the root Hermite factor, which is quicker
    #[arg(long)]
    profile: bool,
}

impl Gso {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        match read_matrix(&self.source.file, common)? {
            AnyMatrix::Integer(basis) => self.answer(&basis, &output, common),
            AnyMatrix::Rational(basis) => self.answer(&basis, &output, common),
        }
    }

    fn answer<T: Scalar>(
        &self,
        basis: &Matrix<T>,
        output: &Output,
        common: &Common,
    ) -> Outcome<Exit> {
        let written = if self.profile {
            write_profile(output, &watch(common, |control| profile(basis, &control))?)
        } else {
            write_exact(output, &watch(common, |control| gram_schmidt(basis, &control))?)
        };
        written?.commit()?;
        Ok(Exit::Answered)
    }
}

fn write_exact<'a>(output: &'a Output, result: &GramSchmidt) -> Outcome<Written<'a>> {
    let norms: Vec<_> = result.norms_squared.iter().map(ToString::to_string).collect();
    output.parts(
        |text| {
            text.matrix(&result.vectors)?;
            text.comment("mu")?;
            text.commented_matrix(&result.mu)?;
            text.comment(format_args!("squared norms\n[{}]", norms.join(" ")))
        },
        |object| {
            object.matrix("vectors", &result.vectors)?;
            object.matrix("mu", &result.mu)?;
            object.value("norms_squared", norms.as_slice())
        },
    )
}

fn write_profile<'a>(output: &'a Output, profile: &Profile) -> Outcome<Written<'a>> {
    let Profile { log2_norms, slope, root_hermite_factor, .. } = profile;
    output.parts(
        |text| {
            text.comment("log2 of each Gram-Schmidt norm")?;
            log2_norms.iter().try_for_each(|norm| text.line(format_args!("{norm:.6}")))?;
            text.comment(format_args!("slope {slope:.6}"))?;
            text.comment(format_args!("root Hermite factor {root_hermite_factor:.6}"))
        },
        |object| {
            object.value("log2_norms", log2_norms.as_slice())?;
            object.value("slope", *slope)?;
            object.value("root_hermite_factor", *root_hermite_factor)
        },
    )
}

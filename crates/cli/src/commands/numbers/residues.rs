//! The commands on squares: modulo n, and in sums.

use reseau::numbers::{
    cornacchia, four_squares, jacobi, kronecker, legendre, square_root_mod, square_roots_mod,
    three_squares, two_squares,
};
use reseau::{Control, Integer, Result};

use super::reply::{Reply, list, plain, solution};
use super::{Known, Modulo};
use crate::arguments::{Common, integer};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compute the Legendre symbol (A/N), for an odd prime N
    #[command(after_help = "Example:\n  reseau legendre 2 7")]
    Legendre(Symbol),
    /// Compute the Jacobi symbol (A/N), for a positive odd N
    #[command(after_help = "Example:\n  reseau jacobi -2 15")]
    Jacobi(Symbol),
    /// Compute the Kronecker symbol (A/N), for any N
    #[command(after_help = "Example:\n  reseau kronecker 5 -12")]
    Kronecker(Symbol),
    /// List all square roots of a residue
    #[command(after_help = "Example:\n  reseau sqrt-mod 4 --mod 15")]
    SqrtMod {
        /// The residue
        #[arg(value_parser = integer)]
        a: Integer,
        #[command(flatten)]
        modulo: Modulo,
        /// Give only one root, however many there are
        #[arg(long)]
        one: bool,
        #[command(flatten)]
        known: Known,
    },
    /// Write a number as a sum of two, three or four squares
    #[command(after_help = "Example:\n  reseau squares 10^40+7 --count 4")]
    Squares {
        /// The number
        #[arg(value_parser = integer)]
        n: Integer,
        /// How many squares; only for two is the number factored
        #[arg(long, default_value = "4", value_parser = clap::value_parser!(u8).range(2..=4))]
        count: u8,
        #[command(flatten)]
        known: Known,
    },
    /// Solve x^2 + D*y^2 = P, which tells whether the prime P splits in Z[sqrt(-D)]
    #[command(after_help = "Example:\n  reseau cornacchia 5 29")]
    Cornacchia {
        /// A positive integer
        #[arg(value_parser = integer)]
        d: Integer,
        /// A prime
        #[arg(value_parser = integer)]
        p: Integer,
    },
}

#[derive(clap::Args)]
pub struct Symbol {
    /// The upper number
    #[arg(value_parser = integer)]
    a: Integer,
    /// The lower number
    #[arg(value_parser = integer)]
    n: Integer,
}

impl Command {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        Ok(match self {
            Self::Legendre(Symbol { a, n }) => Reply::result(Some(legendre(a, n, &control)?)),
            Self::Jacobi(Symbol { a, n }) => Reply::result(Some(jacobi(a, n)?)),
            Self::Kronecker(Symbol { a, n }) => Reply::result(Some(kronecker(a, n))),
            Self::SqrtMod { a, modulo, one, known } => {
                let options = known.options(common, control);
                let roots = match one {
                    true => Vec::from_iter(square_root_mod(a, &modulo.n, &options)?),
                    false => square_roots_mod(a, &modulo.n, &options)?,
                };
                Reply::of("roots", list(roots, "\n"))
            }
            Self::Squares { n, count, known } => {
                let terms = match count {
                    2 => two_squares(n, &known.options(common, control))?.map(Vec::from),
                    3 => three_squares(n, &control)?.map(Vec::from),
                    _ => four_squares(n, &control)?.map(Vec::from),
                };
                Reply::of(
                    "terms",
                    terms.map_or_else(|| plain("none", ()), |terms| list(terms, " ")),
                )
            }
            Self::Cornacchia { d, p } => {
                let pair = cornacchia(d, p, &control)?;
                let splits = pair.is_some();
                solution(pair).with("splits", plain(if splits { "yes" } else { "no" }, splits))
            }
        })
    }
}

//! `matrix`. Its formulas hold for the matrices as they are written, whatever `--columns` says.

use std::path::{Path, PathBuf};

use reseau::matrices::{Matrices, Obstacle, Solution, solve_congruences};
use reseau::{Integer, Integers, Matrix};
use serde_json::Value;

use super::question::{Question, is_gaussian};
use super::reply::{Reply, respond};
use super::table::Shown;
use crate::arguments::{Common, integer};
use crate::exit::{Exit, Outcome};
use crate::input::Source;
use crate::output::strings;
use crate::ring::{RingName, RingOptions};

/// Multiply and invert matrices, solve linear systems, and find determinants and kernels
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[1 2][3 4]]' | reseau matrix inverse
  reseau matrix solve a.txt b.txt --mod 360")]
pub struct MatrixCommand {
    #[command(subcommand)]
    operation: Operation,
}

#[derive(clap::Args)]
struct One {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    ring: RingOptions,
}

#[derive(clap::Args)]
pub struct Pair {
    /// The file that holds the first matrix; - for standard input
    a: PathBuf,
    /// The file that holds the second matrix; - for standard input
    b: PathBuf,
}

impl Pair {
    pub fn paths(&self) -> Vec<&Path> {
        vec![&self.a, &self.b]
    }
}

#[derive(clap::Subcommand)]
enum Operation {
    /// The product A * B
    #[command(after_help = "Example:\n  reseau matrix mul a.txt b.txt --mod 2^61-1")]
    Mul {
        #[command(flatten)]
        pair: Pair,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The determinant
    #[command(after_help = "Example:\n  echo '[[1 2][3 4]]' | reseau matrix det")]
    Det(One),
    /// The rank; modulo a composite, the fewest rows that generate them all
    #[command(after_help = "Example:\n  echo '[[1 2][3 4]]' | reseau matrix rank --mod 2")]
    Rank(One),
    /// The inverse; over Q, unless another ring is named
    #[command(after_help = "Example:\n  echo '[[2 3][3 2]]' | reseau matrix inverse --mod 6")]
    Inverse(One),
    /// The characteristic polynomial det(x*I - A)
    #[command(after_help = "Example:\n  echo '[[1 1][1 0]]' | reseau matrix charpoly")]
    Charpoly(One),
    /// The reduced echelon form of the rows; over Q, unless another ring is named
    #[command(after_help = "Example:\n  echo '[[1 2 3][4 5 6]]' | reseau matrix echelon")]
    Echelon(One),
    /// Solve A * X = B: one solution and the kernel, or the reason that there is none
    ///
    /// Over Z the solution is small and in integers, and the kernel is LLL-reduced.
    #[command(after_help = "\
Examples:
  reseau matrix solve a.txt b.txt --ring Q
  reseau matrix solve a.txt b.txt --moduli 4,9,25")]
    Solve {
        #[command(flatten)]
        pair: Pair,
        #[command(flatten)]
        ring: RingOptions,
        /// Solve X * A = B
        #[arg(long)]
        left: bool,
        /// Solve congruences in small integers: one modulus for all, or one for each; 0 for equality
        #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = integer)]
        #[arg(conflicts_with_all = ["modulus", "ring"])]
        moduli: Vec<Integer>,
    },
    /// Vectors that generate {x : A * x = 0}; over Z, an LLL-reduced basis
    #[command(after_help = "Example:\n  echo '[[6 10 15]]' | reseau matrix kernel")]
    Kernel {
        #[command(flatten)]
        one: One,
        /// Take {x : x * A = 0}
        #[arg(long)]
        left: bool,
    },
}

impl MatrixCommand {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        use Operation::*;
        let (paths, ring) = match &self.operation {
            Mul { pair, ring } | Solve { pair, ring, .. } => (pair.paths(), ring),
            Det(one)
            | Rank(one)
            | Inverse(one)
            | Charpoly(one)
            | Echelon(one)
            | Kernel { one, .. } => (vec![one.source.file.as_path()], &one.ring),
        };
        let divides = matches!(self.operation, Inverse(_) | Echelon(_));
        let usual = if divides { RingName::Rationals } else { RingName::Integers };
        respond(common, &paths, is_gaussian(ring)?, |tables, control, reply| {
            let is_turned = self.operation.is_turned(reply);
            let tables = tables.into_iter().map(|table| table.transposed_if(is_turned));
            match &self.operation {
                Solve { moduli, .. } if !moduli.is_empty() => {
                    let inputs: Vec<_> =
                        tables.map(|table| Integers.entries(table)).collect::<Result<_, _>>()?;
                    let found = solve_congruences(&inputs[0], &inputs[1], moduli, &control)?;
                    tell_solution::<Integers>(found, is_turned, reply);
                    Ok(())
                }
                operation => operation.ask((ring, usual), tables.collect(), control, reply),
            }
        })
    }
}

impl Operation {
    /// Whether matrices are transposed for the work: that undoes `--columns`, and serves `--left`.
    fn is_turned(&self, reply: &Reply) -> bool {
        match self {
            Self::Echelon(_) => false,
            Self::Solve { left, .. } | Self::Kernel { left, .. } => reply.is_by_columns() != *left,
            _ => reply.is_by_columns(),
        }
    }
}

impl Question for Operation {
    fn answer<R: Shown>(
        &self,
        matrices: &Matrices<R>,
        inputs: &[Matrix<R::Element>],
        reply: &mut Reply,
    ) -> reseau::Result<()> {
        let (a, is_turned) = (&inputs[0], self.is_turned(reply));
        let table = |matrix| R::table(matrix).transposed_if(is_turned);
        match self {
            Self::Mul { .. } => reply.matrix("matrix", table(matrices.product(a, &inputs[1])?)),
            Self::Inverse(_) => reply.matrix("matrix", table(matrices.inverse(a)?)),
            Self::Kernel { .. } => reply.matrix("basis", R::table(matrices.kernel(a)?)),
            Self::Solve { .. } => {
                tell_solution::<R>(matrices.solve(a, &inputs[1])?, is_turned, reply)
            }
            Self::Det(_) => {
                let determinant = matrices.determinant(a)?.to_string();
                reply.result(&determinant, determinant.as_str());
            }
            Self::Rank(_) => {
                let rank = matrices.rank(a)?;
                reply.result(rank, rank);
            }
            Self::Charpoly(_) => {
                let coefficients = matrices.characteristic_polynomial(a)?;
                let json = strings(&coefficients);
                reply.result(R::polynomial(coefficients), json);
            }
            Self::Echelon(_) => {
                let found = matrices.hermite(a)?;
                reply.member("rank", found.rank());
                reply.member("pivots", found.pivots);
                reply.matrix("matrix", table(found.form));
            }
        }
        Ok(())
    }
}

fn tell_solution<R: Shown>(found: Solution<R::Element>, is_turned: bool, reply: &mut Reply) {
    match found.particular {
        Ok(x) => reply.matrix("solution", R::table(x).transposed_if(is_turned)),
        Err(obstacle) => {
            reply.line("none");
            reply.comment(obstacle);
            reply.member("solution", Value::Null);
            let is_whole = obstacle == Obstacle::NotIntegral;
            reply.member("reason", if is_whole { "not_integral" } else { "inconsistent" });
        }
    }
    if found.kernel.row_count() == 0 {
        reply.member("kernel", Value::Array(Vec::new()));
    } else {
        let label = "kernel: any combination of these vectors may be added to a solution";
        reply.commented_matrix("kernel", label, R::table(found.kernel));
    }
}

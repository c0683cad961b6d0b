//! The commands on the group of units modulo n.

use reseau::numbers::{
    discrete_log, lambda, order, phi, primitive_root, primitive_roots, unit_group,
};
use reseau::{Control, Integer, Result};

use super::reply::{Reply, list};
use super::{Known, Modulo};
use crate::arguments::{Common, integer};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Count the units modulo N (Euler's phi)
    #[command(after_help = "Example:\n  reseau phi 3233 --factors 53,61")]
    Phi(Group),
    /// Find the greatest order of a unit modulo N (Carmichael's lambda)
    #[command(after_help = "Example:\n  reseau lambda 561")]
    Lambda(Group),
    /// Find the invariant factors of the units modulo N, and a generator for each
    #[command(after_help = "Example:\n  reseau units 1024")]
    Units(Group),
    /// Find the least generator of the units modulo N
    #[command(after_help = "Example:\n  reseau primitive-root 27 --all")]
    PrimitiveRoot {
        #[command(flatten)]
        group: Group,
        /// List them all
        #[arg(long)]
        all: bool,
    },
    /// Find the multiplicative order of a residue
    #[command(after_help = "Example:\n  reseau order 3 --mod 125")]
    Order {
        /// The residue
        #[arg(value_parser = integer)]
        a: Integer,
        #[command(flatten)]
        modulo: Modulo,
        #[command(flatten)]
        known: Known,
    },
    /// Find the least x with BASE^x = TARGET modulo N (discrete logarithm)
    #[command(after_help = "Example:\n  reseau dlog 5 --base 2 --mod 1019")]
    Dlog {
        /// The power to be reached
        #[arg(value_parser = integer)]
        target: Integer,
        /// The base, which need not be a unit
        #[arg(long, value_parser = integer)]
        base: Integer,
        #[command(flatten)]
        modulo: Modulo,
        #[command(flatten)]
        known: Known,
    },
}

#[derive(clap::Args)]
pub struct Group {
    /// The modulus, which is positive
    #[arg(value_parser = integer)]
    n: Integer,
    #[command(flatten)]
    known: Known,
}

impl Command {
    pub fn answer(&self, common: &Common, control: Control) -> Result<Reply> {
        let options = |known: &Known| known.options(common, control);
        Ok(match self {
            Self::Phi(Group { n, known }) => Reply::result(Some(phi(n, &options(known))?)),
            Self::Lambda(Group { n, known }) => Reply::result(Some(lambda(n, &options(known))?)),
            Self::Units(Group { n, known }) => {
                let group = unit_group(n, &options(known))?;
                Reply::of("invariants", list(group.invariants, " "))
                    .with("generators", list(group.generators, " "))
            }
            Self::PrimitiveRoot { group: Group { n, known }, all: true } => {
                Reply::of("roots", list(primitive_roots(n, &options(known))?, "\n"))
            }
            Self::PrimitiveRoot { group: Group { n, known }, all: false } => {
                Reply::result(primitive_root(n, &options(known))?)
            }
            Self::Order { a, modulo, known } => {
                Reply::result(order(a, &modulo.n, &options(known))?)
            }
            Self::Dlog { target, base, modulo, known } => {
                Reply::result(discrete_log(target, base, &modulo.n, &options(known))?)
            }
        })
    }
}

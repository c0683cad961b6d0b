//! `lattice`.

use reseau::matrices::{Lattice, Matrices};
use reseau::{Control, Integer, Integers, Rational, Rationals, Scalar};
use reseau_linalg::MatrixExt;
use reseau_rings::IntegerExt;
use serde_json::Value;

use super::matrix::Pair;
use super::reply::{Reply, respond};
use super::table::{Shown, Table};
use crate::arguments::{Common, integer};
use crate::exit::{Exit, Outcome};
use crate::input::Source;
use crate::output::strings;

/// Compare, add, intersect and dualise lattices, or give one by relations
///
/// A lattice is given by vectors that generate it. They may be dependent, and have fractions.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau lattice intersect a.txt b.txt
  echo '[[1][-1]]' | reseau lattice from-relations --mod 10 --reduced")]
pub struct LatticeCommand {
    #[command(subcommand)]
    operation: Operation,
}

/// The input of an operation that gives a lattice.
#[derive(clap::Args)]
struct Giving<T: clap::Args> {
    #[command(flatten)]
    input: T,
    /// Give an LLL-reduced basis
    #[arg(long)]
    reduced: bool,
}

#[derive(clap::Subcommand)]
enum Operation {
    /// The rank, the dimension and the volume
    #[command(after_help = "Example:\n  echo '[[1 1 0][0 1 1]]' | reseau lattice info")]
    Info(Source),
    /// The dual basis
    #[command(after_help = "Example:\n  echo '[[2 0][1 3]]' | reseau lattice dual")]
    Dual(Giving<Source>),
    /// All integer vectors of the span
    #[command(alias = "saturation")]
    #[command(after_help = "Example:\n  echo '[[2 4 6]]' | reseau lattice saturate")]
    Saturate(Giving<Source>),
    /// The least lattice that contains both
    #[command(after_help = "Example:\n  reseau lattice sum a.txt b.txt")]
    Sum(Giving<Pair>),
    /// The vectors that lie in both
    #[command(after_help = "Example:\n  reseau lattice intersect a.txt b.txt --reduced")]
    Intersect(Giving<Pair>),
    /// Whether the lattice of A contains every vector of B, and with which coordinates
    #[command(after_help = "Example:\n  echo '[3 6]' | reseau lattice contains basis.txt -")]
    Contains(Pair),
    /// Whether two lattices are the same
    #[command(after_help = "Example:\n  reseau lattice equal a.txt b.txt")]
    Equal(Pair),
    /// The index in the lattice of A of its sublattice B
    #[command(after_help = "Example:\n  reseau lattice index a.txt b.txt")]
    Index(Pair),
    /// The lattice {v : v * A = 0 mod N}
    #[command(
        after_help = "Example:\n  echo '[[1 2][3 4]]' | reseau lattice from-relations --mod 4,9"
    )]
    FromRelations {
        #[command(flatten)]
        giving: Giving<Source>,
        /// One modulus for all columns, or one for each; 0 for equality
        #[arg(long = "mod", alias = "moduli", value_name = "N,...", required = true)]
        #[arg(value_delimiter = ',', value_parser = integer)]
        moduli: Vec<Integer>,
    },
    /// A matrix and moduli from which from-relations gives the lattice back
    #[command(after_help = "Example:\n  echo '[[1 1][0 10]]' | reseau lattice to-relations")]
    ToRelations(Source),
}

impl LatticeCommand {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        use Operation::*;
        let (paths, reduced) = match &self.operation {
            Info(source) | ToRelations(source) => (vec![source.file.as_path()], false),
            Dual(giving) | Saturate(giving) | FromRelations { giving, .. } => {
                (vec![giving.input.file.as_path()], giving.reduced)
            }
            Sum(giving) | Intersect(giving) => (giving.input.paths(), giving.reduced),
            Contains(pair) | Equal(pair) | Index(pair) => (pair.paths(), false),
        };
        respond(common, &paths, false, |tables, control, reply| {
            if let Some(lattice) = self.operation.answer(&tables, &control, reply)? {
                let lattice = if reduced { lattice.reduced(&control)? } else { lattice };
                let whole = lattice.integer_basis().cloned();
                reply.matrix(
                    "basis",
                    whole.map_or_else(|| Table::Rational(lattice.basis()), Table::Integer),
                );
                reply.member("rank", lattice.rank());
            }
            Ok(())
        })
    }
}

impl Operation {
    /// Gives a lattice, or else puts its answer in `reply`.
    fn answer(
        &self,
        tables: &[Table],
        control: &Control,
        reply: &mut Reply,
    ) -> reseau::Result<Option<Lattice>> {
        let lattice = |index: usize| match &tables[index] {
            Table::Integer(generators) => Lattice::new(generators, control),
            other => Lattice::new(&Rationals.entries(other.clone())?, control),
        };
        match self {
            Self::Dual(_) => return lattice(0)?.dual(control).map(Some),
            Self::Saturate(_) => return lattice(0)?.saturation(control).map(Some),
            Self::Sum(_) => return lattice(0)?.sum(&lattice(1)?, control).map(Some),
            Self::Intersect(_) => return lattice(0)?.intersection(&lattice(1)?, control).map(Some),
            Self::FromRelations { moduli, .. } => {
                let matrix = Integers.entries(tables[0].clone())?;
                return Lattice::from_relations(&matrix, moduli, control).map(Some);
            }
            Self::Info(_) => describe(&lattice(0)?, control, reply)?,
            Self::Contains(_) => contains(&lattice(0)?, tables, control, reply)?,
            Self::Equal(_) => {
                let is_equal = lattice(0)?.equals(&lattice(1)?, control)?;
                reply.result(is_equal, is_equal);
            }
            Self::Index(_) => {
                let index =
                    lattice(0)?.index(&lattice(1)?, control)?.map(|index| index.to_string());
                reply.result(index.as_deref().unwrap_or("infinite"), index.clone());
            }
            Self::ToRelations(_) => {
                let found = lattice(0)?.relations(control)?;
                let moduli = Vec::from_iter(found.moduli.iter().map(ToString::to_string));
                reply.matrix("matrix", Table::Integer(found.matrix));
                reply.comment(format_args!(
                    "moduli: {}",
                    if moduli.is_empty() { "1".into() } else { moduli.join(",") }
                ));
                reply.member("moduli", strings(&moduli));
            }
        }
        Ok(None)
    }
}

fn describe(lattice: &Lattice, control: &Control, reply: &mut Reply) -> reseau::Result<()> {
    let square = lattice.volume_squared(control)?;
    let root = Rational::new(square.numerator().sqrt_floor(), square.denominator().sqrt_floor())?;
    let (volume, square) =
        ((&root * &root == square).then(|| root.to_string()), square.to_string());
    reply.line(format_args!("rank: {}\ndimension: {}", lattice.rank(), lattice.dimension()));
    reply.line(format_args!(
        "volume: {}",
        volume.clone().unwrap_or_else(|| format!("sqrt({square})"))
    ));
    reply.member("rank", lattice.rank());
    reply.member("dimension", lattice.dimension());
    reply.member("volume", volume);
    reply.member("volume_squared", square);
    Ok(())
}

/// The coordinates are in the generators as given, and small ones if those are dependent.
fn contains(
    lattice: &Lattice,
    tables: &[Table],
    control: &Control,
    reply: &mut Reply,
) -> reseau::Result<()> {
    let (mut generators, vectors) =
        (Rationals.entries(tables[0].clone())?, Rationals.entries(tables[1].clone())?);
    let (mut found, count) = (lattice.coordinates(&vectors, control)?, generators.row_count());
    if found.is_some() && lattice.rank() < count && vectors.column_count() == lattice.dimension() {
        generators.append_rows(vectors);
        let mut whole = Rational::clear_denominators(&generators)?.0.into_owned();
        let targets = whole.split_off_rows(count).transpose();
        let solution =
            Matrices::new(Integers).control(control.clone()).solve(&whole.transpose(), &targets)?;
        found = solution.particular.ok().map(|columns| columns.transpose());
    }
    reply.result(found.is_some(), found.is_some());
    match found {
        Some(coordinates) => {
            reply.commented_matrix("coordinates", "coordinates", Table::Integer(coordinates))
        }
        None => reply.member("coordinates", Value::Null),
    }
    Ok(())
}

//! `svp` and `cvp`.

use std::io;
use std::path::PathBuf;

use reseau::{
    Certainty, CvpSolver, Found, Matrix, Method, Rational, Scalar, SearchOptions, Stop, svp,
};
use reseau_text::{AnyMatrix, decode, split_off_vector};

use crate::arguments::{Common, Vector, vector};
use crate::exit::{Exit, Failure, Outcome, finished};
use crate::input::{Source, is_standard, parse_matrix, read_input, read_matrix};
use crate::interrupt::stop_gently;
use crate::output::{Object, Output, Text, bracketed};
use crate::progress::watch;

#[derive(clap::Args)]
struct Search {
    #[command(flatten)]
    source: Source,
    /// Prune the search: far faster past rank 50, but right only with a stated probability
    #[arg(long, conflicts_with = "approx")]
    fast: bool,
    /// With --fast, the probability to reach
    #[arg(long, value_name = "P", default_value = "0.99", requires = "fast")]
    probability: f64,
    /// With --fast, stop at the first vector within this multiple of the Gaussian heuristic
    #[arg(long, value_name = "FACTOR", requires = "fast")]
    goal: Option<f64>,
    /// Do not search: give LLL's vector or Babai's, and the factor that it is proven to be within
    #[arg(long)]
    approx: bool,
    /// Also print the vector's coordinates in the input, as a comment
    #[arg(long)]
    coordinates: bool,
}

impl Search {
    fn run<R>(&self, common: &Common, work: impl FnOnce(SearchOptions) -> R) -> R {
        let method = match (self.fast, self.approx) {
            (true, _) => Method::Fast,
            (_, true) => Method::Approximate,
            _ => Method::Proven,
        };
        let mut options =
            SearchOptions::new().method(method).probability(self.probability).seed(common.seed);
        options.goal = self.goal;
        watch(common, |control| {
            stop_gently(&control);
            work(options.control(control))
        })
    }

    fn write_one<T: Scalar + 'static>(
        &self,
        output: &Output,
        found: &Found<T>,
        words: Words,
    ) -> Outcome<Exit> {
        let text = |text: &mut Text| {
            text.vector(&found.vector)?;
            self.comment(text, found, words)
        };
        output.parts(text, |object| describe(object, found, words))?.commit()?;
        finished(
            stop_of(found),
            &format!(
                "the search is unfinished. What was written is the {} vector so far",
                words.best
            ),
        )
    }

    fn comment<T>(
        &self,
        text: &mut Text,
        found: &Found<T>,
        Words { size, best, .. }: Words,
    ) -> io::Result<()> {
        let verdict = match found.certainty {
            Certainty::Proven => format!("proven {best}"),
            Certainty::Probable(0.0) => format!("within the goal, and maybe not the {best}"),
            Certainty::Probable(p) => {
                format!("{best} with probability {:.4}, not proven", (p * 1e4).floor() / 1e4)
            }
            Certainty::WithinFactor(factor) => {
                format!("its {size} is at most {factor} times the least")
            }
            _ => format!("the {best} so far"),
        };
        text.comment(format_args!("squared {size} {}; {verdict}", found.distance_squared))?;
        if self.coordinates {
            text.comment(format_args!("coordinates {}", bracketed(&found.coordinates)))?;
        }
        Ok(())
    }
}

/// What the two commands call the same things.
#[derive(Clone, Copy)]
struct Words {
    key: &'static str,
    size: &'static str,
    best: &'static str,
}

const SHORTEST: Words = Words { key: "norm_squared", size: "norm", best: "shortest" };
const CLOSEST: Words = Words { key: "distance_squared", size: "distance", best: "closest" };

fn stop_of<T>(found: &Found<T>) -> Option<Stop> {
    if let Certainty::Unfinished(stop) = found.certainty { Some(stop) } else { None }
}

fn describe<T: Scalar>(object: &mut Object, found: &Found<T>, words: Words) -> io::Result<()> {
    object.numbers("vector", &found.vector)?;
    object.numbers("coordinates", &found.coordinates)?;
    object.number(words.key, &found.distance_squared)?;
    object.value("proven", found.certainty == Certainty::Proven)?;
    match found.certainty {
        Certainty::Probable(probability) => object.value("probability", probability)?,
        Certainty::WithinFactor(factor) => object.value("factor", factor)?,
        _ => {}
    }
    object.status("finished", stop_of(found))
}

/// Find a shortest non-zero vector, and prove it
///
/// The vectors may be dependent, unreduced or of very different lengths. A long search says how
/// long it expects to take. At the time limit or Ctrl-C, the shortest vector so far is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau gen challenge 50 | reseau svp
  reseau gen challenge 80 | reseau svp --fast --goal 1.05")]
pub struct Svp {
    #[command(flatten)]
    search: Search,
    /// Read a Gram matrix, and give the vector by its coordinates
    #[arg(long)]
    gram: bool,
}

impl Svp {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        match read_matrix(&self.search.source.file, common)? {
            AnyMatrix::Integer(basis) => self.answer(&basis, &output, common),
            AnyMatrix::Rational(basis) => self.answer(&basis, &output, common),
        }
    }

    fn answer<T: Scalar + 'static>(
        &self,
        basis: &Matrix<T>,
        output: &Output,
        common: &Common,
    ) -> Outcome<Exit> {
        let found = self.search.run(common, |options| svp(basis, &options.gram(self.gram)))?;
        self.search.write_one(output, &found, SHORTEST)
    }
}

/// Find a lattice vector that is closest to a target, and prove it
///
/// The target may have fractions, and lie outside the span of the lattice. Without an option it
/// follows the basis in the input, as for fplll. All that `svp` says holds here too.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[2 0][0 3]][4 4]' | reseau cvp
  reseau cvp basis.txt --target '[1/2 5/2]' --coordinates
  reseau cvp basis.txt --targets points.csv --approx")]
pub struct Cvp {
    /// The target, such as '[1 2 3]'
    #[arg(long, value_name = "V", value_parser = vector)]
    target: Option<Vector>,
    /// A matrix of targets, which share the work on the basis
    #[arg(long, value_name = "FILE", conflicts_with = "target")]
    targets: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
}

impl Cvp {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let (output, file) = (Output::open(common)?, &self.search.source.file);
        let (basis, targets) = match (&self.target, &self.targets) {
            (Some(target), _) => {
                (read_matrix(file, common)?, Matrix::from_rows([target.0.clone()])?)
            }
            (_, Some(path)) if is_standard(path) && is_standard(file) => {
                return Err(Failure::bad_input(
                    "the basis and the targets cannot both come from standard input",
                ));
            }
            (_, Some(path)) => {
                (read_matrix(file, common)?, read_matrix(path, common)?.into_rational())
            }
            (None, None) => {
                let bytes = read_input(file, common)?;
                let text = decode(&bytes)?;
                let (basis, target) = split_off_vector(&text).ok_or_else(|| {
                    Failure::bad_input(
                        "there is no target; give --target '[1 2 3]', or write it after the basis",
                    )
                })?;
                let target = Vector::read(target)
                    .map_err(|error| Failure::bad_input(format!("the target: {error}")))?;
                (parse_matrix(basis.as_bytes(), file, common)?, Matrix::from_rows([target.0])?)
            }
        };
        match basis {
            AnyMatrix::Integer(basis) => self.answer(&basis, &targets, &output, common),
            AnyMatrix::Rational(basis) => self.answer(&basis, &targets, &output, common),
        }
    }

    fn answer<T: Scalar + 'static>(
        &self,
        basis: &Matrix<T>,
        targets: &Matrix<Rational>,
        output: &Output,
        common: &Common,
    ) -> Outcome<Exit> {
        let results = self.search.run(common, |options| {
            let (mut solver, mut results) = (CvpSolver::new(basis, &options)?, Vec::new());
            for target in targets.rows() {
                results.push(solver.closest(target)?);
                if results.last().and_then(stop_of).is_some() {
                    break;
                }
            }
            Ok::<_, reseau::Error>(results)
        })?;
        if self.targets.is_none() {
            return self.search.write_one(output, &results[0], CLOSEST);
        }
        let stop = results.last().and_then(stop_of);
        let text = |text: &mut Text| {
            text.matrix(&Matrix::from_fn(results.len(), basis.column_count(), |i, j| {
                results[i].vector[j].clone()
            }))?;
            results.iter().try_for_each(|found| self.search.comment(text, found, CLOSEST))
        };
        let json = |object: &mut Object| {
            object
                .objects("results", &results, |object, found| describe(object, found, CLOSEST))?;
            object.status("finished", stop)
        };
        output.parts(text, json)?.commit()?;
        finished(
            stop,
            &format!("only {} of the targets were finished", results.len().saturating_sub(1)),
        )
    }
}

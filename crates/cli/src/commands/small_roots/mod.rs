//! `small-roots`.

mod one;
mod several;

use reseau::poly::Polynomials;
use reseau::small_roots::{Divisor, Interval, Options};
use reseau::{Integer, LongResidues, Rational};
use reseau_text::polynomial::PolynomialReader;
use reseau_text::{read_equations, read_integer};

use crate::arguments::{Common, integer, rational, unsigned, value};
use crate::exit::{Exit, Failure, Outcome};
use crate::interrupt::stop_gently;
use crate::output::Output;
use crate::progress::watch;

/// Find the small roots of a polynomial modulo N, or modulo an unknown divisor of N
///
/// The solver chooses the lattice. In one variable it proves that it has missed no root, and can
/// reach about N^(beta^2/degree). In several variables the method is heuristic.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau small-roots 'x^2 + 14x + 19' --mod 35 --depth 3 --explain
  reseau small-roots 'x + 10^24' --mod '(10^24+7)*(10^23-23)' --beta 0.5 --bound 10^9
  reseau small-roots 'x*y + 12345x = 2^90' --mod 2^127-1 --bound x=2^15,y=0..2^20")]
pub struct SmallRoots {
    /// The polynomials that are to be zero, or equations; @FILE has one on each line
    #[arg(value_name = "F", required = true, value_parser = text)]
    equations: Vec<String>,
    /// The modulus
    #[arg(long = "mod", value_name = "N", value_parser = integer)]
    modulus: Integer,
    /// X for |x| <= X, or LOW..HIGH, or NAME=either for each variable with commas between
    /// [default: the largest that is cheap]
    #[arg(long, value_name = "X", value_parser = bounds)]
    bound: Vec<Bounds>,
    /// Find roots modulo any divisor of N that is at least N^BETA
    #[arg(long, value_parser = rational)]
    beta: Option<Rational>,
    /// Find roots modulo any divisor of N that is at least D
    #[arg(long, value_name = "D", value_parser = integer, conflicts_with = "beta")]
    least_divisor: Option<Integer>,
    /// Use the lattice with rows N^(H-1-v) x^u f^v, and by default the bound that it proves
    #[arg(long, value_name = "H", value_parser = unsigned::<usize>)]
    depth: Option<usize>,
    /// Only say how the search would go, and how long it would take
    #[arg(long)]
    plan: bool,
    /// Show the shift polynomials, the lattice before and after LLL, and its integer polynomial
    #[arg(long, conflicts_with = "plan")]
    explain: bool,
}

fn text(argument: &str) -> Result<String, String> {
    value(argument, |text| Ok(text.to_owned()))
}

/// Intervals, each with the name of its variable unless it is for all.
#[derive(Clone)]
struct Bounds(Vec<(Option<String>, Interval)>);

fn bounds(argument: &str) -> Result<Bounds, String> {
    let bound = |text: &str| {
        let (name, text) = text
            .split_once('=')
            .map_or((None, text), |(name, text)| (Some(name.trim().into()), text));
        Ok((
            name,
            match text.split_once("..") {
                Some((low, high)) => Interval::new(read_integer(low)?, read_integer(high)?),
                None => Interval::within(read_integer(text)?),
            },
        ))
    };
    let read = |text: &str| {
        // Without names a comma may group digits, which the reader of numbers refuses by name.
        let pieces = text.split(|c| text.contains('=') && [',', '\n'].contains(&c));
        pieces.filter(|piece| !piece.trim().is_empty()).map(bound).collect()
    };
    value(argument, read).map(Bounds)
}

impl SmallRoots {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        if self.modulus < 2.into() {
            return Err(Failure::bad_input("the modulus must be at least 2"));
        }
        let ring = Polynomials::new(LongResidues::new(self.modulus.clone())?);
        let (mut reader, text) = (PolynomialReader::new(&ring), self.equations.join("\n"));
        let mut names: Vec<String> = self.bounds().filter_map(|(name, _)| name.clone()).collect();
        let several = read_equations(&text, &self.modulus, &mut names);
        let is_one = several.as_ref().map_or(self.equations.len() == 1, |equations| {
            equations.len() == 1 && names.len() <= 1
        });
        let alone = is_one.then(|| reader.polynomial(&text));
        let (f, name) = match (alone, several) {
            (Some(Ok(f)), _) => (f, reader.variable().unwrap_or('x').to_string()),
            (Some(Err(error)), Err(_)) if text.contains('[') => return Err(error.into()),
            (Some(Err(_)), Ok(equations)) => {
                (equations[0].dense(), names.pop().unwrap_or("x".into()))
            }
            (_, equations) => return self.solve_several(&equations?, &names, &output, common),
        };
        let interval = self.interval_of(&name)?;
        if interval.is_none() && self.bounds().next().is_some() {
            return Err(Failure::bad_input(format!("the variable {name} has no bound")));
        }
        self.solve_one(&f, &name, interval, &output, common)
    }

    fn bounds(&self) -> impl Iterator<Item = &(Option<String>, Interval)> {
        self.bound.iter().flat_map(|bounds| &bounds.0)
    }

    /// The variable's own interval, or else the one for all.
    fn interval_of(&self, variable: &str) -> Outcome<Option<&Interval>> {
        for wanted in [Some(variable), None] {
            match Vec::from_iter(self.bounds().filter(|(name, _)| name.as_deref() == wanted))[..] {
                [] => {}
                [(_, interval)] => return Ok(Some(interval)),
                _ => {
                    return Err(Failure::bad_input(format!(
                        "the variable {variable} has two bounds"
                    )));
                }
            }
        }
        Ok(None)
    }

    fn watched<T>(
        &self,
        common: &Common,
        work: impl FnOnce(&Options) -> reseau::Result<T>,
    ) -> Outcome<T> {
        let divisor = self
            .beta
            .clone()
            .map(Divisor::Power)
            .or(self.least_divisor.clone().map(Divisor::AtLeast));
        let mut options = Options::new().divisor(divisor.unwrap_or_default());
        options.depth = self.depth;
        Ok(watch(common, |control| {
            stop_gently(&control);
            work(&options.control(control))
        })?)
    }

    fn seeks_divisor(&self) -> bool {
        self.beta.is_some() || self.least_divisor.is_some()
    }
}

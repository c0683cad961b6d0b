//! Values at points, and substitutions.

use reseau::Residues;
use reseau::poly::Coefficients;

use super::question::{AnyGiven, Given, One, Question, Two, over_any_ring, single};
use crate::arguments::{Common, unsigned};
use crate::commands::answer::Answer;
use crate::exit::{Exit, Failure, Outcome};
use crate::ring::RingOptions;

/// Evaluate a polynomial at one point or at many
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly eval 'x^2 + 1' --at '[1, 2, 3]' --mod 101")]
pub struct Eval {
    #[command(flatten)]
    given: One,
    /// A point, a list of points, or @FILE
    #[arg(long, value_name = "POINTS")]
    at: String,
}

impl Eval {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().list("--at", Some(&self.at)).ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials, lists| {
                answer.list("values", &ring.evaluate_many(&polynomials[0], &lists[0])?)
            })
        })
    }
}

/// Find the polynomial of least degree with given values
///
/// Without --mod this is over Q.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly interpolate --at '[1, 2, 3]' --values '[1, 3, 6]'")]
pub struct Interpolate {
    /// A list of distinct points, or @FILE
    #[arg(long, value_name = "POINTS")]
    at: String,
    /// A value for each point, or @FILE
    #[arg(long)]
    values: String,
    #[command(flatten)]
    ring: RingOptions,
}

impl Interpolate {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let question = Question::new(&self.ring)
            .list("--at", Some(&self.at))
            .list("--values", Some(&self.values));
        question.preferring_fractions().ask(common, &|given, answer| {
            over_any_ring!(given, |ring, lists| answer
                .polynomial("result", &ring.interpolate(&lists[0], &lists[1])?))
        })
    }
}

/// Find the Taylor shift F(x + C)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly shift 'x^3' --by -1")]
pub struct Shift {
    #[command(flatten)]
    given: One,
    /// The number to add to the variable
    #[arg(long, value_name = "C")]
    by: String,
}

impl Shift {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.given.question().list("--by", Some(&self.by)).ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials, lists| {
                answer
                    .polynomial("result", &ring.shift(&polynomials[0], single("--by", &lists[0])?)?)
            })
        })
    }
}

/// Find F(G), perhaps modulo a third polynomial
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau poly compose 'x^2 + 1' 'x^3 - x' --modulo 'x^4 + 1'")]
pub struct Compose {
    #[command(flatten)]
    given: Two,
    /// Reduce modulo this polynomial
    #[arg(long, value_name = "M")]
    modulo: Option<String>,
}

impl Compose {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let question = self.given.question().polynomial("--modulo", self.modulo.as_ref());
        question.ask(common, &|given, answer| {
            over_any_ring!(given, |ring, polynomials| {
                let composed = match polynomials.get(2) {
                    Some(modulus) => ring.compose_mod(&polynomials[0], &polynomials[1], modulus),
                    None => ring.compose(&polynomials[0], &polynomials[1]),
                };
                answer.polynomial("result", &composed?)
            })
        })
    }
}

/// Evaluate at the powers of a root of unity modulo N, or undo that
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau poly dft '[1, 2, 3, 4]' --length 8 --root 2 --mod 17
  reseau poly dft 'x^2 + 5' --length 4 --mod 17 | reseau poly dft - --inverse --mod 17")]
pub struct Dft {
    #[command(flatten)]
    given: One,
    /// The number of values
    #[arg(long, required_unless_present = "inverse", value_parser = unsigned::<usize>)]
    length: Option<usize>,
    /// A root of unity whose order is the length [default: one is found]
    #[arg(long, value_name = "W")]
    root: Option<String>,
    /// Take F for a list of values, and give the polynomial that has them
    #[arg(long)]
    inverse: bool,
}

impl Dft {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let no_modulus = || Failure::bad_input("a transform needs roots of unity; give --mod N");
        self.given.ring.modulus.as_ref().ok_or_else(no_modulus)?;
        let question = Question::new(&self.given.ring).list("--root", self.root.as_ref());
        let add = if self.inverse { Question::list } else { Question::polynomial };
        add(question, "<F>", Some(&self.given.f)).ask(common, &|given, answer| match given {
            AnyGiven::Word(given) => self.transform(&given, answer),
            AnyGiven::Long(given) => self.transform(&given, answer),
            _ => Err(no_modulus()),
        })
    }

    fn transform<R: Coefficients + Residues>(
        &self,
        given: &Given<R>,
        answer: &mut Answer,
    ) -> Outcome<()> {
        let Given { ring, polynomials, lists } = given;
        let count = lists.last().filter(|_| self.inverse).map(Vec::len);
        let length = self.length.or(count).expect("clap wants --length or --inverse");
        if let Some(count) = count.filter(|&count| count != length) {
            return Err(Failure::bad_input(format!(
                "the length is {length}, but there are {count} values"
            )));
        }
        let root = match self.root {
            Some(_) => single("--root", &lists[0])?.clone(),
            None => ring.root_of_unity(length)?,
        };
        if self.inverse {
            answer.polynomial("result", &ring.inverse_dft(&lists[lists.len() - 1], &root)?);
        } else {
            answer.list("values", &ring.dft(&polynomials[0], length, &root)?);
        }
        answer.number("root", &root);
        Ok(())
    }
}

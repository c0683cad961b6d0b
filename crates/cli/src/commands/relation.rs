//! `relation` and `algdep`.

use reseau::{Rational, algdep, relation};
use reseau_text::{decode, read_approximations};

use crate::arguments::{Common, unsigned, value};
use crate::exit::{Exit, Failure, Outcome};
use crate::input::read_input;
use crate::output::{Object, Output, Text, bracketed};
use crate::progress::watch;

/// Numbers with their errors.
#[derive(Clone)]
struct Numbers(Vec<(Rational, Rational)>);

fn numbers(argument: &str) -> Result<Numbers, String> {
    value(argument, read_approximations).map(Numbers)
}

/// The numbers in the arguments, or else in standard input.
fn gather(arguments: &[Numbers], common: &Common) -> Outcome<Vec<(Rational, Rational)>> {
    if arguments.is_empty() {
        return Ok(read_approximations(&decode(&read_input("-".as_ref(), common)?)?)?);
    }
    Ok(arguments.iter().flat_map(|numbers| numbers.0.clone()).collect())
}

/// Find small integers a with a1*x1 + a2*x2 + ... = 0
///
/// A decimal is taken to be right to within one unit of its last digit, and the least precise one
/// sets the precision. Integers and fractions are exact. If the digits could fit a relation by
/// chance, the answer is "none".
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau relation 0.693147180560 1.098612288668 2.484906649788")]
pub struct Relation {
    /// The numbers, or @FILE [default: standard input]
    #[arg(value_name = "X", value_parser = numbers)]
    numbers: Vec<Numbers>,
}

impl Relation {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        let (values, errors): (Vec<_>, Vec<_>) = gather(&self.numbers, common)?.into_iter().unzip();
        let found = watch(common, |control| relation(&values, &errors, &control))?;
        write(&output, "relation", &found)
    }
}

/// Find the minimal polynomial of a number from its decimals
///
/// It is the polynomial of least degree that has a root within one unit of the last digit, and is
/// too small to have one by chance. If there is none, the answer is "none".
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau algdep 3.14626436994197234232913506571557 --degree 6")]
pub struct Algdep {
    /// The number, or @FILE [default: standard input]
    #[arg(value_name = "X", value_parser = numbers)]
    number: Option<Numbers>,
    /// The highest degree to try
    #[arg(long, value_name = "D", value_parser = unsigned::<usize>)]
    degree: usize,
}

impl Algdep {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let output = Output::open(common)?;
        let [(value, error)] = &gather(self.number.as_slice(), common)?[..] else {
            return Err(Failure::bad_input("give one number, with a point for its decimals"));
        };
        let found = watch(common, |control| algdep(value, error, self.degree, &control))?;
        write(&output, "polynomial", &found)
    }
}

fn write(output: &Output, key: &str, found: &reseau::Relation) -> Outcome<Exit> {
    let text = |text: &mut Text| {
        if let Some(coefficients) = &found.coefficients {
            return text.line(bracketed(coefficients));
        }
        text.line("none")?;
        text.comment(format_args!(
            "the digits support no {key}; any has a norm of at least {}",
            found.least_norm
        ))?;
        found.candidate.iter().try_for_each(|candidate| {
            text.comment(format_args!(
                "{} fits, but may do so by chance; give more digits",
                bracketed(candidate)
            ))
        })
    };
    let json = |object: &mut Object| {
        for (key, integers) in [(key, &found.coefficients), ("candidate", &found.candidate)] {
            match integers {
                Some(integers) => object.numbers(key, integers)?,
                None => object.value(key, ())?,
            }
        }
        object.value("chance", found.chance)?;
        object.number("least_norm", &found.least_norm)
    };
    output.parts(text, json)?.commit()?;
    Ok(Exit::Answered)
}

//! A command's arguments, read over the ring that they and the options call for.

use std::path::Path;

use reseau::poly::{Coefficients, Polynomial, Polynomials};
use reseau::{Control, Error, Integers, LongResidues, Rational, Rationals, WordResidues};
use reseau_text::decode;
use reseau_text::polynomial::{PolynomialReader, read_list};

use crate::arguments::Common;
use crate::commands::answer::{Answer, respond};
use crate::exit::{Exit, Failure, Outcome};
use crate::input::read_bytes;
use crate::output::Output;
use crate::ring::{AnyResidues, RingName, RingOptions};

/// One polynomial, and the ring.
#[derive(clap::Args)]
pub struct One {
    /// A polynomial: an expression, coefficients in brackets, @FILE, or - for standard input
    pub f: String,
    #[command(flatten)]
    pub ring: RingOptions,
}

/// Two polynomials, and the ring.
#[derive(clap::Args)]
pub struct Two {
    /// A polynomial: an expression, coefficients in brackets, @FILE, or - for standard input
    pub f: String,
    /// A second polynomial, in the same letter
    pub g: String,
    #[command(flatten)]
    pub ring: RingOptions,
}

impl One {
    pub fn question(&self) -> Question<'_> {
        Question::new(&self.ring).polynomial("<F>", Some(&self.f))
    }
}

impl Two {
    pub fn question(&self) -> Question<'_> {
        Question::new(&self.ring).polynomial("<F>", Some(&self.f)).polynomial("<G>", Some(&self.g))
    }
}

/// The arguments to read, each with its name for messages.
pub struct Question<'a> {
    options: &'a RingOptions,
    polynomials: Vec<(&'static str, String)>,
    lists: Vec<(&'static str, String)>,
    prefers_fractions: bool,
}

/// What was read, in the order in which it was asked for.
pub struct Given<R: Coefficients> {
    pub ring: Polynomials<R>,
    pub polynomials: Vec<Polynomial<R::Element>>,
    pub lists: Vec<Vec<R::Element>>,
}

pub enum AnyGiven {
    Integers(Given<Integers>),
    Rationals(Given<Rationals>),
    Word(Given<WordResidues>),
    Long(Given<LongResidues>),
}

/// Evaluates the same code over whichever ring was read, with the fields of [`Given`] bound.
macro_rules! over_any_ring {
    ($given:expr, |$($field:ident),+| $body:expr) => {{
        use super::question::{AnyGiven, Given};
        match $given {
            AnyGiven::Integers(Given { $($field,)+ .. }) => $body,
            AnyGiven::Rationals(Given { $($field,)+ .. }) => $body,
            AnyGiven::Word(Given { $($field,)+ .. }) => $body,
            AnyGiven::Long(Given { $($field,)+ .. }) => $body,
        };
        Ok(())
    }};
}
pub(super) use over_any_ring;

impl<'a> Question<'a> {
    pub fn new(options: &'a RingOptions) -> Self {
        Self { options, polynomials: Vec::new(), lists: Vec::new(), prefers_fractions: false }
    }

    pub fn polynomial(mut self, name: &'static str, argument: Option<&String>) -> Self {
        self.polynomials.extend(argument.map(|argument| (name, argument.clone())));
        self
    }

    pub fn list(mut self, name: &'static str, argument: Option<&String>) -> Self {
        self.lists.extend(argument.map(|argument| (name, argument.clone())));
        self
    }

    /// Makes Q the ring unless the options name one.
    pub fn preferring_fractions(self) -> Self {
        Self { prefers_fractions: true, ..self }
    }

    /// Reads the arguments, and writes what `work` answers.
    pub fn ask(
        mut self,
        common: &Common,
        work: &dyn Fn(AnyGiven, &mut Answer) -> Outcome<()>,
    ) -> Outcome<Exit> {
        if self.options.ring == Some(RingName::Gaussian) {
            return Err(Failure::bad_input("polynomials are over Z, Q or Z/N, and not over Z[i]"));
        }
        let residues = self.options.modulus.as_ref().map(AnyResidues::new).transpose()?;
        let output = Output::open(common)?;
        self.load_files()?;
        respond(common, &output, |control, answer| {
            let given = match residues {
                Some(AnyResidues::Word(base)) => {
                    AnyGiven::Word(self.read(base, control, common, answer)?)
                }
                Some(AnyResidues::Long(base)) => {
                    AnyGiven::Long(self.read(base, control, common, answer)?)
                }
                None => self.narrowed(self.read(Rationals, control, common, answer)?)?,
            };
            drop(self);
            work(given, answer)
        })
    }

    /// Replaces each argument that names a file by the file's text.
    fn load_files(&mut self) -> Outcome<()> {
        let mut has_read_input = false;
        for (_, argument) in self.polynomials.iter_mut().chain(&mut self.lists) {
            let Some(name) = argument.strip_prefix('@').or((argument == "-").then_some("-")) else {
                continue;
            };
            if name == "-" && std::mem::replace(&mut has_read_input, true) {
                return Err(Failure::bad_input("only one argument can come from standard input"));
            }
            let bytes = read_bytes(Path::new(name))?;
            *argument = decode(&bytes).map_err(|error| named(name, error))?.into_owned();
        }
        Ok(())
    }

    fn read<R: Coefficients>(
        &self,
        base: R,
        control: Control,
        common: &Common,
        answer: &mut Answer,
    ) -> Outcome<Given<R>> {
        let ring = Polynomials::new(base).control(control).seed(common.seed);
        let (mut reader, mut polynomials, mut lists) =
            (PolynomialReader::new(&ring), Vec::new(), Vec::new());
        for (name, text) in &self.polynomials {
            polynomials.push(reader.polynomial(text).map_err(|error| named(name, error))?);
        }
        for (name, text) in &self.lists {
            lists.push(read_list(text, ring.base()).map_err(|error| named(name, error))?);
        }
        answer.variable = reader.variable().unwrap_or('x').into();
        Ok(Given { ring, polynomials, lists })
    }

    /// Moves to Z if that is the ring.
    fn narrowed(&self, given: Given<Rationals>) -> Outcome<AnyGiven> {
        let Given { polynomials, lists, .. } = &given;
        let mut numbers = polynomials.iter().flat_map(|f| f.iter()).chain(lists.iter().flatten());
        match (self.options.ring, numbers.all(Rational::is_integer)) {
            (Some(RingName::Integers), false) => Err(Failure::bad_input(
                "the input has fractions, so its ring is not Z; give --ring Q",
            )),
            (ring, true)
                if ring == Some(RingName::Integers)
                    || ring.is_none() && !self.prefers_fractions =>
            {
                Ok(AnyGiven::Integers(Given {
                    ring: given.ring.over(Integers),
                    polynomials: polynomials.iter().map(|f| f.map(Rational::numerator)).collect(),
                    lists: lists
                        .iter()
                        .map(|list| list.iter().map(Rational::numerator).collect())
                        .collect(),
                }))
            }
            _ => Ok(AnyGiven::Rationals(given)),
        }
    }
}

fn named(name: &str, error: Error) -> Failure {
    match error {
        Error::Stopped(_) => error.into(),
        _ => Failure::bad_input(format!("{name}: {error}")),
    }
}

/// The only number of an option's value.
pub fn single<'e, E>(name: &str, list: &'e [E]) -> Outcome<&'e E> {
    match list {
        [number] => Ok(number),
        _ => Err(Failure::bad_input(format!("{name} takes one number"))),
    }
}

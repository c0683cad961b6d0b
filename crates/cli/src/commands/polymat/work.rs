//! A command's texts, and their reading over the field that `--mod` names.

use std::path::{Path, PathBuf};

use reseau::poly::{Coefficients, Polynomial, Polynomials};
use reseau::polymat::{PolynomialMatrices, PolynomialMatrix, PrimeField};
use reseau::{Control, Error, Integer};
use reseau_text::decode;
use reseau_text::polymat::read_entries;
use reseau_text::polynomial::{PolynomialReader, read_list};

use crate::arguments::{Common, integer, vector};
use crate::commands::answer::{Answer, respond};
use crate::exit::{Exit, Failure, Outcome};
use crate::input::{Source, is_standard, read_input};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Field {
    /// Work modulo this prime
    #[arg(long = "mod", value_name = "P", value_parser = integer)]
    pub modulus: Integer,
}

/// One matrix, and the field.
#[derive(clap::Args)]
pub struct One {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub field: Field,
}

impl One {
    pub fn texts(&self) -> Vec<Origin> {
        vec![Origin::File(self.source.file.clone())]
    }
}

/// Integers that fit a word, such as a shift.
#[derive(Clone)]
pub struct Words(pub Vec<i64>);

pub fn words(argument: &str) -> Result<Words, String> {
    let numbers = match integer(argument) {
        Ok(number) if !argument.trim().contains(' ') => vec![number.into()],
        // Two numbers with a comma between them are never one decimal here.
        _ if argument.contains(',') && !argument.contains(['[', '(', '{', '@']) => {
            vector(&format!("[{argument}]"))?.0
        }
        _ => vector(argument)?.0,
    };
    let word = |x: &reseau::Rational| x.numerator().to_i64().filter(|_| x.is_integer());
    let words = numbers.iter().map(word).collect::<Option<_>>();
    words.map(Words).ok_or_else(|| "each entry must be an integer within the limit of 2^63".into())
}

/// Orders, degrees or positions.
#[derive(Clone)]
pub struct Counts(pub Vec<usize>);

pub fn counts(argument: &str) -> Result<Counts, String> {
    let counts = words(argument)?.0.into_iter().map(usize::try_from).collect::<Result<_, _>>();
    counts.map(Counts).map_err(|_| "no entry may be negative".into())
}

/// A list of one item stands for that item in each of `columns`.
pub fn for_each_column<T: Clone>(list: &[T], columns: usize) -> Vec<T> {
    if let [item] = list { vec![item.clone(); columns] } else { list.to_vec() }
}

/// Where a text comes from.
pub enum Origin {
    File(PathBuf),
    /// The name of an argument, and the text itself, `@FILE` or `-`.
    Argument(&'static str, String),
}

/// A text, and what to call it in messages.
pub struct Text {
    name: String,
    pub content: String,
}

impl Text {
    /// Reads the files among `origins`.
    pub fn load(origins: Vec<Origin>, common: &Common) -> Outcome<Vec<Self>> {
        let mut has_read_input = false;
        let mut file = |path: &Path| {
            if is_standard(path) && std::mem::replace(&mut has_read_input, true) {
                return Err(Failure::bad_input("only one argument can come from standard input"));
            }
            let name = if is_standard(path) {
                "standard input".into()
            } else {
                path.display().to_string()
            };
            let (bytes, mut text) =
                (read_input(path, common)?, Self { name, content: String::new() });
            text.content = text.named(decode(&bytes))?.into_owned();
            Ok(text)
        };
        let load = |origin| match origin {
            Origin::File(path) => file(&path),
            Origin::Argument(name, content) => match content.strip_prefix('@') {
                Some(path) => file(path.as_ref()),
                None if content == "-" => file(content.as_ref()),
                None => Ok(Self { name: name.into(), content }),
            },
        };
        origins.into_iter().map(load).collect()
    }

    /// Puts this text's name before an error in reading it.
    pub fn named<T>(&self, outcome: reseau::Result<T>) -> Outcome<T> {
        outcome.map_err(|error| match error {
            Error::Stopped(_) => error.into(),
            _ => Failure::bad_input(format!("{}: {error}", self.name)),
        })
    }

    pub fn list<R: Coefficients>(&self, ring: &Polynomials<R>) -> Outcome<Vec<R::Element>> {
        self.named(read_list(&self.content, ring.base()))
    }
}

type Job<'a> = &'a dyn Fn(Control, &[Text], &mut Answer) -> Outcome<()>;

/// Loads the texts, runs `job` under the time limit, and writes its answer.
pub fn respond_to(
    common: &Common,
    modulus: &Integer,
    origins: Vec<Origin>,
    job: Job,
) -> Outcome<Exit> {
    let (output, texts) = (Output::open(common)?, Text::load(origins, common)?);
    respond(common, &output, |control, answer| {
        answer.modulus = modulus.clone();
        job(control, &texts, answer)
    })
}

/// The texts of a command, ready to be read in one letter.
pub struct Work<'a, R> {
    pub matrices: &'a PolynomialMatrices<R>,
    pub texts: &'a [Text],
    reader: PolynomialReader<'a, R>,
    columns: bool,
}

impl<'a, R: PrimeField> Work<'a, R> {
    pub fn new(matrices: &'a PolynomialMatrices<R>, texts: &'a [Text], common: &Common) -> Self {
        Self {
            matrices,
            texts,
            reader: PolynomialReader::new(matrices.ring()),
            columns: common.columns,
        }
    }

    /// A text as a matrix whose rows are the vectors.
    pub fn matrix(&mut self, index: usize) -> Outcome<PolynomialMatrix<R::Element>> {
        let text = &self.texts[index];
        let matrix =
            text.named(read_entries(&text.content, self.matrices.ring(), &mut self.reader))?;
        Ok(if self.columns { matrix.transpose() } else { matrix })
    }

    /// The texts from `first` on, as polynomials.
    pub fn polynomials(&mut self, first: usize) -> Outcome<Vec<Polynomial<R::Element>>> {
        self.texts[first..]
            .iter()
            .map(|text| text.named(self.reader.polynomial(&text.content)))
            .collect()
    }

    pub fn letter(&self) -> char {
        self.reader.variable().unwrap_or('x')
    }
}

/// Loads the texts, runs the same code in whichever form of Z/p holds the modulus, and writes the
/// answer.
macro_rules! over_prime_field {
    ($common:expr, $field:expr, $origins:expr, |$work:ident, $answer:ident| $body:expr) => {{
        use crate::commands::polymat::work::{Work, respond_to};
        use crate::ring::AnyResidues;
        use reseau::{poly::Polynomials, polymat::PolynomialMatrices};
        let modulus = &$field.modulus;
        let residues = AnyResidues::new(modulus)?;
        respond_to($common, modulus, $origins, &|control, texts, $answer| {
            macro_rules! over {
                ($base:expr) => {{
                    let matrices =
                        PolynomialMatrices::new(Polynomials::new($base).control(control))?;
                    let $work = &mut Work::new(&matrices, texts, $common);
                    $body
                }};
            }
            match &residues {
                AnyResidues::Word(base) => over!(*base),
                AnyResidues::Long(base) => over!(base.clone()),
            };
            Ok(())
        })
    }};
}
pub(super) use over_prime_field;

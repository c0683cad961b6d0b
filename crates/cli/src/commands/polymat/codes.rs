//! `reseau rs`.

use reseau::polymat::{Decoded, PrimeField, ReedSolomon};
use reseau_poly::allow_degree;
use reseau_text::polynomial::read_list;
use serde_json::Value;

use super::work::{Counts, Field, Origin, Work, counts, over_prime_field};
use crate::arguments::{Common, unsigned};
use crate::commands::answer::{Answer, Written, listed};
use crate::exit::{Exit, Failure, Outcome};
use crate::output::strings;

#[derive(clap::Args)]
struct Code {
    /// The points, which are distinct [default: 1, 2, ..., n]
    #[arg(long, value_name = "POINTS")]
    at: Option<String>,
    #[command(flatten)]
    field: Field,
}

impl Code {
    fn texts(&self, name: &'static str, symbols: &str) -> Vec<Origin> {
        let points = self.at.clone().map(|points| Origin::Argument("--at", points));
        [Origin::Argument(name, symbols.into())].into_iter().chain(points).collect()
    }
}

/// The code at the points that were given, or else at 1 to `length`.
fn code<R: PrimeField>(
    work: &Work<R>,
    length: Option<usize>,
    dimension: usize,
) -> Outcome<ReedSolomon<R>> {
    let (ring, count) = (work.matrices.ring(), length.unwrap_or(0));
    allow_degree("length", count)?;
    let points = match work.texts.get(1) {
        Some(text) => text.list(ring)?,
        None => (1..=count).map(|i| ring.base().element(&i.into())).collect(),
    };
    if length.is_some_and(|length| length != points.len()) {
        return Err(Failure::bad_input(format!(
            "the length is {count}, but there are {} points",
            points.len()
        )));
    }
    Ok(ReedSolomon::new(ring.clone(), points, dimension)?)
}

/// Give the values of the polynomial whose coefficients are the message
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau rs encode '[3, 1, 4]' --length 10 --mod 257")]
pub struct Encode {
    /// The symbols, the constant first: a list, @FILE, or - for standard input
    #[arg(default_value = "-")]
    message: String,
    /// The number of symbols in the codeword
    #[arg(long, value_name = "N", value_parser = unsigned::<usize>, required_unless_present = "at")]
    length: Option<usize>,
    #[command(flatten)]
    code: Code,
}

impl Encode {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(
            common,
            self.code.field,
            self.code.texts("<MESSAGE>", &self.message),
            |work, answer| {
                let message = work.texts[0].list(work.matrices.ring())?;
                answer.list("codeword", &code(work, self.length, message.len())?.encode(&message)?)
            }
        )
    }
}

/// Find the message within half the distance, or all those within a greater radius
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau rs decode '[0, 5, 6, 7, 0, ?, 10]' --dimension 2 --mod 11
  reseau rs decode '[4, 5, 6, 7, 0, 0, 0]' --dimension 2 --list --errors 4 --mod 11")]
pub struct Decode {
    /// The symbols, with ? for an erasure: a list, @FILE, or - for standard input
    #[arg(default_value = "-")]
    word: String,
    /// The number of symbols in a message
    #[arg(long, value_name = "K", value_parser = unsigned::<usize>)]
    dimension: usize,
    /// The positions, from 0, whose symbols are lost
    #[arg(long, value_name = "LIST", value_parser = counts)]
    erasures: Option<Counts>,
    /// List all the messages within --errors, by Guruswami and Sudan's method
    #[arg(long, requires = "errors")]
    list: bool,
    /// Allow at most this many errors [default: under half the distance]
    #[arg(long, value_name = "E", value_parser = unsigned::<usize>)]
    errors: Option<usize>,
    #[command(flatten)]
    code: Code,
}

impl Decode {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(
            common,
            self.code.field,
            self.code.texts("<WORD>", &self.word),
            |work, answer| self.decode(work, answer)?
        )
    }

    fn decode<R: PrimeField>(&self, work: &Work<R>, answer: &mut Answer) -> Outcome<()> {
        let text = &work.texts[0];
        let read = |mark| {
            text.named(read_list(&text.content.replace('?', mark), work.matrices.ring().base()))
        };
        let (word, mut erasures) =
            (read("0")?, self.erasures.clone().map_or(Vec::new(), |list| list.0));
        if text.content.contains('?') {
            // The marks are wherever two readings of them differ.
            erasures.extend(
                read("1")?
                    .iter()
                    .zip(&word)
                    .enumerate()
                    .filter(|(_, (a, b))| a != b)
                    .map(|(i, _)| i),
            );
        }
        erasures.sort_unstable();
        erasures.dedup();
        let code = code(work, Some(word.len()), self.dimension)?;
        let spare = word.len().saturating_sub(erasures.len() + self.dimension);
        match self.errors {
            Some(errors) if self.list => list(&code.list_decode(&word, &erasures, errors)?, answer),
            Some(errors) if errors > spare / 2 => {
                return Err(Failure::bad_input(format!(
                    "the message is unique only up to {} errors; --list goes on to the Johnson bound",
                    spare / 2
                )));
            }
            _ => match code.decode(&word, &erasures)? {
                Some(found)
                    if self.errors.is_none_or(|most| found.error_positions.len() <= most) =>
                {
                    answer.list("message", &found.message);
                    answer.value("error_positions", found.error_positions);
                }
                _ => answer.none(["message", "error_positions"]),
            },
        }
        Ok(())
    }
}

fn list<E: Written>(found: &[Decoded<E>], answer: &mut Answer) {
    let (messages, positions) =
        (found.iter().map(|f| &f.message), found.iter().map(|f| f.error_positions.clone()));
    let text = |_: &str| {
        if found.is_empty() { "none".into() } else { listed(messages.clone().map(listed)) }
    };
    answer.part("messages", text, || messages.clone().map(|message| strings(message)).collect());
    answer.value("error_positions", Value::from_iter(positions));
}

//! `reseau pade` and `reseau recurrence`.

use reseau::poly::{Coefficients, Polynomial, Polynomials};
use reseau::polymat::{pade, shortest_recurrence};
use reseau::{Integer, Rationals};
use reseau_text::polynomial::PolynomialReader;

use super::work::{Counts, Field, Origin, Text, counts, over_prime_field, respond_to};
use crate::arguments::Common;
use crate::commands::answer::Answer;
use crate::exit::{Exit, Failure, Outcome};
use crate::ring::{AnyResidues, RingName, RingOptions};

/// As `over_prime_field`, for Q too. The body is given the ring and the texts.
macro_rules! over_any_field {
    ($common:expr, $options:expr, $origins:expr, $body:expr) => {{
        if $options.ring.is_some_and(|ring| ring != RingName::Rationals) {
            return Err(Failure::bad_input("this needs a field: Q, or --mod with a prime"));
        }
        let residues = $options.modulus.as_ref().map(AnyResidues::new).transpose()?;
        respond_to($common, &Integer::ZERO, $origins, &|control, texts, answer| match residues
            .as_ref()
        {
            Some(AnyResidues::Word(base)) => {
                $body(&Polynomials::new(*base).control(control), texts, answer)
            }
            Some(AnyResidues::Long(base)) => {
                $body(&Polynomials::new(base.clone()).control(control), texts, answer)
            }
            None => $body(&Polynomials::new(Rationals).control(control), texts, answer),
        })
    }};
}

/// Find a Pade approximant of a series, or a Hermite-Pade approximant of several
///
/// For one series, over Q or modulo a prime, it is the rational function of degrees M over N that
/// agrees with the first M + N + 1 terms. For several, modulo a prime, it is polynomials of the given
/// degrees that combine them to the highest order that their number of coefficients promises.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau pade '1 + x + x^2/2 + x^3/6 + x^4/24' --degrees 2,2
  reseau pade 1 '[1, 1, 2, 5, 14]' '[1, 2, 5, 14, 42]' --degrees 0,0,1 --mod 101")]
pub struct Pade {
    /// A polynomial or a rational function: an expression, coefficients in brackets, @FILE, or -
    #[arg(required = true)]
    series: Vec<String>,
    /// M,N for one series; else one degree for each
    #[arg(long, value_name = "LIST", value_parser = counts)]
    degrees: Counts,
    #[command(flatten)]
    ring: RingOptions,
}

impl Pade {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let texts =
            self.series.iter().map(|text| Origin::Argument("<SERIES>", text.clone())).collect();
        if self.series.len() == 1 {
            return over_any_field!(common, self.ring, texts, |ring, texts, answer| self
                .of_one(ring, texts, answer));
        }
        let Some(modulus) = self.ring.modulus.clone() else {
            return Err(Failure::bad_input("several series need --mod with a prime"));
        };
        over_prime_field!(common, Field { modulus }, texts, |work, answer| {
            let (series, letter) = self.read(work.matrices.ring(), work.texts)?;
            answer
                .in_letter(letter)
                .polynomials("polynomials", &work.matrices.hermite_pade(&series, &self.degrees.0)?)
        })
    }

    /// The series as far as they count, and their letter.
    fn read<R: Coefficients>(
        &self,
        ring: &Polynomials<R>,
        texts: &[Text],
    ) -> Outcome<(Vec<Polynomial<R::Element>>, char)> {
        let order =
            self.degrees.0.iter().fold(0usize, |sum, degree| sum.saturating_add(degree + 1));
        let mut reader = PolynomialReader::new(ring);
        let series = texts.iter().map(|text| {
            let [top, bottom] = text.named(reader.quotient(&text.content))?;
            text.named(ring.series_of(&top, &bottom, order.saturating_sub(1)))
        });
        Ok((series.collect::<Outcome<_>>()?, reader.variable().unwrap_or('x')))
    }

    fn of_one<R: Coefficients>(
        &self,
        ring: &Polynomials<R>,
        texts: &[Text],
        answer: &mut Answer,
    ) -> Outcome<()> {
        let [m, n] = self.degrees.0[..] else {
            return Err(Failure::bad_input(
                "--degrees takes two for one series: the numerator's and the denominator's",
            ));
        };
        let (series, letter) = self.read(ring, texts)?;
        let Some(found) = pade(ring, &series[0], [m, n])? else {
            answer.none(["numerator", "denominator"]);
            return Ok(());
        };
        answer.in_letter(letter).polynomial("numerator", &found.numerator);
        answer.in_letter(letter).polynomial("denominator", &found.denominator);
        Ok(())
    }
}

/// Find the shortest linear recurrence of a sequence, over Q or modulo a prime
///
/// It gives the monic characteristic polynomial: x^2 - x - 1 for s(n+2) = s(n+1) + s(n).
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reseau recurrence '[0, 1, 1, 2, 3, 5, 8, 13]'")]
pub struct Recurrence {
    /// The terms: a list, @FILE, or - for standard input
    #[arg(default_value = "-")]
    sequence: String,
    #[command(flatten)]
    ring: RingOptions,
}

impl Recurrence {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        let texts = vec![Origin::Argument("<SEQUENCE>", self.sequence.clone())];
        over_any_field!(common, self.ring, texts, Self::answer)
    }

    fn answer<R: Coefficients>(
        ring: &Polynomials<R>,
        texts: &[Text],
        answer: &mut Answer,
    ) -> Outcome<()> {
        let terms = texts[0].list(ring)?;
        let found = shortest_recurrence(ring, &terms)?;
        answer.polynomial("polynomial", &found);
        answer.value("unique", 2 * (found.len() - 1) <= terms.len());
        Ok(())
    }
}

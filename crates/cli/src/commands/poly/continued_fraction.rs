//! What `cf` does with a rational function or a power series.

use reseau::poly::{Coefficients, Polynomial, Polynomials};
use reseau::{Control, Integer, Rationals, Ring};
use reseau_text::polynomial::PolynomialReader;
use serde_json::{Value, json};

use crate::arguments::Common;
use crate::commands::answer::{Answer, listed, respond};
use crate::exit::{Exit, Outcome};
use crate::output::Output;
use crate::output::strings;
use crate::ring::AnyResidues;

/// Convergents are given up to this degree of the denominator, since their size is quadratic.
const CONVERGENT_DEGREE: usize = 100;

/// Expands `text` over Q, or modulo a prime. With `series_order` it is a power series known modulo
/// that power of the variable, and the terms are polynomials in the variable's inverse.
pub fn answer(
    text: &str,
    modulus: Option<&Integer>,
    series_order: Option<usize>,
    most_terms: Option<usize>,
    common: &Common,
) -> Outcome<Exit> {
    let question = Question { text, series_order, count: most_terms.unwrap_or(usize::MAX) };
    let residues = modulus.map(AnyResidues::new).transpose()?;
    respond(common, &Output::open(common)?, |control, answer| match residues {
        None => question.expand(Rationals, control, answer),
        Some(AnyResidues::Word(base)) => question.expand(base, control, answer),
        Some(AnyResidues::Long(base)) => question.expand(base, control, answer),
    })
}

struct Question<'a> {
    text: &'a str,
    series_order: Option<usize>,
    count: usize,
}

impl Question<'_> {
    fn expand<R: Coefficients>(
        &self,
        base: R,
        control: Control,
        answer: &mut Answer,
    ) -> Outcome<()> {
        let ring = Polynomials::new(base).control(control);
        let mut reader = PolynomialReader::new(&ring);
        let [top, bottom] = reader.quotient(self.text)?;
        let letter = reader.variable().unwrap_or('x');
        let terms = match self.series_order {
            None => ring.first_terms(&top, &bottom, self.count, usize::MAX)?,
            Some(order) => {
                let series = ring.series_of(&top, &bottom, order)?;
                ring.first_series_terms(&series, order, self.count)?
            }
        };
        let variable =
            if self.series_order.is_some() { format!("1/{letter}") } else { letter.into() };
        answer.variable =
            if self.series_order.is_some() { format!("({variable})") } else { letter.into() };
        answer.part(
            "terms",
            |variable| listed(terms.iter().map(|term| term.display(variable))),
            || terms.iter().map(|term| strings(term)).collect(),
        );
        answer.member("variable", variable);
        let convergents = convergents(&ring, &terms)?;
        answer.part(
            "convergents",
            |v| {
                listed(
                    convergents
                        .iter()
                        .map(|[p, q]| format!("({})/({})", p.display(v), q.display(v))),
                )
            },
            || convergents.iter().map(|[p, q]| json!([strings(p), strings(q)])).collect::<Value>(),
        );
        Ok(())
    }
}

/// The first few, each as its numerator and denominator.
fn convergents<R: Coefficients>(
    ring: &Polynomials<R>,
    terms: &[Polynomial<R::Element>],
) -> Outcome<Vec<[Polynomial<R::Element>; 2]>> {
    let mut found = vec![[ring.zero(), ring.one()], [ring.one(), ring.zero()]];
    for term in terms {
        let (before, last) = (&found[found.len() - 2], &found[found.len() - 1]);
        let [p, q] = [0, 1].map(|i| ring.product(term, &last[i]).map(|f| ring.add(&f, &before[i])));
        let next = [p?, q?];
        if next[1].degree() > Some(CONVERGENT_DEGREE) {
            break;
        }
        found.push(next);
    }
    Ok(found.split_off(2))
}

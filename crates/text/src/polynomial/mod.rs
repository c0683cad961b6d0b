//! Reads polynomials in one variable, quotients of them, and lists of coefficients.

mod lists;
mod terms;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use reseau_poly::{Coefficients, Polynomial, Polynomials};
use reseau_rings::{Error, Result, Ring};

pub use self::lists::read_list;
use self::terms::Terms;
use crate::algebra::evaluate;
use crate::cursor::Cursor;
use crate::limits::Expansion;
use crate::literal::tidy;

/// Reads a polynomial over `ring`: an expression in any one letter, such as `3x^2 - 2x + 5` or
/// `(t+1)**3`, or the coefficients with the constant first, as in `[5, -2, 3]` or FLINT's
/// `3  5 -2 3`.
///
/// # Errors
/// - [`Error::Syntax`], with the place and the cause, for other text.
/// - [`Error::Invalid`] or [`Error::NotInvertible`] for a division that the ring cannot do.
/// - [`Error::Limit`] past degree 2^24, and for an expression that expands to over 2^31 bits.
///
/// # Example
/// ```
/// # use reseau_poly::Polynomials;
/// # use reseau_rings::WordResidues;
/// # use reseau_text::polynomial::read_polynomial;
/// let ring = Polynomials::new(WordResidues::new(7)?);
/// assert_eq!(read_polynomial("(t + 1/2)^7", &ring)?.to_string(), "x^7 + 4");
/// # Ok::<(), reseau_rings::Error>(())
/// ```
pub fn read_polynomial<R: Coefficients>(
    text: &str,
    ring: &Polynomials<R>,
) -> Result<Polynomial<R::Element>> {
    PolynomialReader::new(ring).polynomial(text)
}

/// Reads any number of texts that must agree in their variable, such as the entries of a matrix.
/// The limit on expansion holds for all of them together.
pub struct PolynomialReader<'a, R> {
    terms: Terms<'a, R>,
    budget: Expansion,
}

impl<'a, R: Coefficients> PolynomialReader<'a, R> {
    /// A reader that has met no variable yet.
    pub fn new(ring: &'a Polynomials<R>) -> Self {
        Self { terms: Terms { ring, variable: None }, budget: Expansion::default() }
    }

    /// The variable of the texts so far, if any had one.
    pub fn variable(&self) -> Option<char> {
        self.terms.variable
    }

    /// As [`read_polynomial`]. An expression may divide by a polynomial that leaves no remainder.
    pub fn polynomial(&mut self, text: &str) -> Result<Polynomial<R::Element>> {
        let (ring, [top, bottom]) = (self.terms.ring, self.quotient(text)?);
        if bottom == ring.one() {
            return Ok(top);
        }
        match ring.divide(&top, &bottom)? {
            (quotient, rest) if rest.is_zero() => Ok(quotient),
            _ => Err(Error::Invalid("this is no polynomial: a division leaves a remainder".into())),
        }
    }

    /// The numerator and the denominator of a rational function, not in lowest terms.
    pub fn quotient(&mut self, text: &str) -> Result<[Polynomial<R::Element>; 2]> {
        let (ring, tidied) = (self.terms.ring, tidy(text));
        let text = without_frame(&tidied);
        if let Some(coefficients) = lists::coefficients(&text, ring.base())? {
            reseau_poly::allow_degree("degree", coefficients.len().saturating_sub(1))?;
            return Ok([Polynomial::new(coefficients), ring.one()]);
        }
        let value = evaluate(&mut self.terms, &text, &mut self.budget)?;
        Ok(self.terms.dense_parts(value))
    }
}

/// Blanks out what surrounds a pasted expression, keeping every place: `f(x) =` before it, `= 0` or
/// `;` after it, and the signs of LaTeX.
fn without_frame(text: &str) -> Cow<'_, str> {
    if !text.contains(['=', ';', '$', '\\']) {
        return text.into();
    }
    let mut plain = text.replace('$', " ");
    for (sign, replacement) in
        [("\\cdot", "*"), ("\\times", "*"), ("\\left", ""), ("\\right", ""), ("\\,", "")]
    {
        plain = plain.replace(sign, &format!("{replacement:0$}", sign.len()));
    }
    let mut body = plain.trim_end().trim_end_matches(';').trim_end();
    body =
        body.strip_suffix('0').and_then(|rest| rest.trim_end().strip_suffix('=')).unwrap_or(body);
    let mut cursor = Cursor::new(body);
    cursor.skip_blank();
    let (start, is_label) = (cursor.at, |c: char| c.is_alphanumeric() || "_()%: ".contains(c));
    let label = cursor.take_while(is_label);
    // `x = 3` is an equation, and not a polynomial named x.
    let has_letter = cursor.rest().contains(|c: char| c.is_alphabetic() || c == '[');
    if label.starts_with(|c: char| c.is_alphabetic() || c == '%') && cursor.eat("=") && has_letter {
        let name = label.trim_end_matches([' ', ':']);
        if !cursor.rest().contains(name) {
            let blanks = " ".repeat(label.chars().count() + 1);
            return [&body[..start], &blanks, cursor.rest()].concat().into();
        }
    }
    body.to_owned().into()
}

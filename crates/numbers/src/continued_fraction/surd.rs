//! Quadratic surds, and Pell's equation.

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Rational, Result, Stop};

use super::{ContinuedFraction, Real, continued_fraction};
use crate::options::{MAX_LIST, check_length};

/// The expansion of x + y·√d, which is not a fraction.
pub(super) fn expand(
    x: &Rational,
    y: &Rational,
    d: &Integer,
    most_terms: usize,
    control: &Control,
) -> Result<ContinuedFraction> {
    if d.is_negative() {
        return Err(Error::Invalid(
            "a continued fraction needs a real number, not the root of a negative one".into(),
        ));
    }
    // Each complete quotient is (p + √radicand)/q, and q divides radicand − p².
    let norm = x * x - y * y * Rational::from(d.clone());
    let scale = Rational::from(x.denominator().lcm(&y.denominator()).lcm(&norm.denominator()));
    let scale = if y.is_negative() { -scale } else { scale };
    let (mut p, mut q) = ((x * &scale).numerator(), scale.numerator());
    let radicand = (y * scale).numerator().pow(2) * d;
    check_length(&radicand)?;
    let (root, mut last_q) = (radicand.sqrt_floor(), (&radicand - p.pow(2)).div_exact(&q));
    let (mut terms, mut first_reduced) = (Vec::new(), None);
    loop {
        match &first_reduced {
            Some((start, first_p, first_q)) if *first_p == p && *first_q == q => {
                return Ok(ContinuedFraction {
                    period: terms.split_off(*start),
                    terms,
                    complete: true,
                });
            }
            // The expansion repeats from the first quotient over 1 whose conjugate is in (−1, 0).
            None if p <= root && &root - &p < q && q <= &root + &p => {
                first_reduced = Some((terms.len(), p.clone(), q.clone()));
            }
            _ => {}
        }
        if terms.len() == most_terms {
            return Ok(ContinuedFraction { terms, period: Vec::new(), complete: false });
        } else if terms.len() == MAX_LIST {
            return Err(Error::Limit(format!(
                "the period is too long: the limit is {MAX_LIST} terms"
            )));
        }
        control.check()?;
        let term = (&p + &root + Integer::from(u8::from(q.is_negative()))).div_floor(&q);
        let next_p = &term * &q - &p;
        last_q.add_product(&term, &(p - &next_p));
        (p, q, last_q) = (next_p, last_q, q);
        terms.push(term);
    }
}

/// The least positive x and y with x² − d·y² = 1. There are some unless d is a square.
///
/// # Cost
/// Quasi-linear in the period of √d, as is the length of x.
///
/// # Errors
/// [`Error::Invalid`] unless d is positive; else as for [`continued_fraction`].
pub fn pell(d: &Integer, control: &Control) -> Result<Option<[Integer; 2]>> {
    Ok(fundamental_unit(d, control)?.map(|([x, y], has_negative_norm)| {
        if has_negative_norm {
            [x.pow(2).times_power_of_two(1) + Integer::ONE, (x * y).times_power_of_two(1)]
        } else {
            [x, y]
        }
    }))
}

/// The least positive x and y with x² − d·y² = −1. There are some just if the period of √d is odd.
///
/// # Errors
/// As for [`pell`].
pub fn negative_pell(d: &Integer, control: &Control) -> Result<Option<[Integer; 2]>> {
    Ok(fundamental_unit(d, control)?
        .and_then(|(pair, has_negative_norm)| has_negative_norm.then_some(pair)))
}

/// The least unit x + y·√d above 1, and whether its norm is −1.
fn fundamental_unit(d: &Integer, control: &Control) -> Result<Option<([Integer; 2], bool)>> {
    if *d <= Integer::ZERO {
        return Err(Error::Invalid("d must be positive in Pell's equation".into()));
    }
    let root = Real::Surd(Rational::ZERO, Rational::ONE, d.clone());
    let ContinuedFraction { mut terms, mut period, .. } = continued_fraction(&root, None, control)?;
    if period.pop().is_none() {
        return Ok(None);
    }
    terms.append(&mut period);
    let [[x, _], [y, _]] = last_convergents(&terms, control)?;
    Ok(Some(([x, y], terms.len() % 2 == 1)))
}

/// The last two convergents as the columns of a matrix, by a balanced product.
fn last_convergents(terms: &[Integer], control: &Control) -> Result<[[Integer; 2]; 2], Stop> {
    if let [term] = terms {
        return Ok([[term.clone(), Integer::ONE], [Integer::ONE, Integer::ZERO]]);
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    let (mut rows, right) = (last_convergents(left, control)?, last_convergents(right, control)?);
    for row in &mut rows {
        control.check()?;
        *row = [0, 1].map(|j| &row[0] * &right[0][j] + &row[1] * &right[1][j]);
    }
    Ok(rows)
}

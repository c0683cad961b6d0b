//! One written number: an integer, a decimal or a quotient of two. Checking it and counting its
//! cost need no arithmetic, so that the arithmetic can wait and run in parallel.

use std::borrow::Cow;

use reseau_rings::{Error, Integer, IntegerExt, Rational, Result};

use crate::cursor::{is_blank, quoted};
use crate::limits::{MAX_DIGITS, MAX_EXPONENT};

/// Any run of this many decimal digits fits a `u64`.
pub(crate) const WORD_DIGITS: usize = 19;

pub(crate) enum Number {
    Integer(Integer),
    /// Never a whole number.
    Fraction(Rational),
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        if value.is_integer() { Self::Integer(value.numerator()) } else { Self::Fraction(value) }
    }
}

impl From<Number> for Rational {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(integer) => integer.into(),
            Number::Fraction(fraction) => fraction,
        }
    }
}

pub(crate) struct Literal<'a> {
    negative: bool,
    numerator: Magnitude<'a>,
    denominator: Option<Magnitude<'a>>,
}

/// The digits of `whole` and then `fraction`, as one integer, times 10^`exponent`.
struct Magnitude<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
    base: u8,
}

impl<'a> Literal<'a> {
    pub fn parse(word: &'a str) -> Result<Self> {
        let (top, bottom) = match word.split_once('/') {
            // Julia doubles the stroke.
            Some((top, bottom)) => (top, Some(bottom.strip_prefix('/').unwrap_or(bottom))),
            None => (word, None),
        };
        let signed = |text: &'a str| -> Result<_> {
            let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
            let magnitude = Magnitude::parse(digits).ok_or_else(|| not_a_number(word))??;
            Ok((text.starts_with('-'), magnitude))
        };
        let (negative, numerator) = signed(top)?;
        let Some((flipped, denominator)) = bottom.map(signed).transpose()? else {
            return Ok(Self { negative, numerator, denominator: None });
        };
        if denominator.digits().all(|digit| digit == b'0') {
            return Err(Error::Invalid(format!("the denominator of {} is zero", quoted(word))));
        }
        Ok(Self { negative: negative != flipped, numerator, denominator: Some(denominator) })
    }

    /// The bits that the exponents add to what is spelt out.
    pub fn expansion(&self) -> u64 {
        let parts = std::iter::once(&self.numerator).chain(&self.denominator);
        let unspelt =
            |part: &Magnitude| (part.exponent + part.fraction.len() as i64).unsigned_abs();
        parts.map(unspelt).sum::<u64>() * 10 / 3
    }

    /// The value, if it is plainly an integer of one word, such as `3.000e+01`.
    pub fn word_value(&self) -> Option<Integer> {
        let Magnitude { whole, fraction, exponent, base } = self.numerator;
        let zeros = usize::try_from(exponent).ok()?;
        if self.denominator.is_some()
            || base != 10
            || whole.len() + fraction.len() + zeros > WORD_DIGITS
        {
            return None;
        }
        let digits = self.numerator.digits().fold(0, |sum, d| sum * 10 + u64::from(d - b'0'));
        Some(Integer::from_limbs(self.negative, &[digits * 10u64.pow(zeros as u32)]))
    }

    pub fn value(&self) -> Result<Number> {
        let mut top = self.numerator.mantissa()?;
        let (mut bottom, mut exponent) = (Integer::ONE, self.numerator.exponent);
        if let Some(denominator) = &self.denominator {
            (bottom, exponent) = (denominator.mantissa()?, exponent - denominator.exponent);
        }
        if exponent != 0 {
            let scaled = if exponent > 0 { &mut top } else { &mut bottom };
            *scaled *= Integer::from(10).pow(exponent.unsigned_abs());
        }
        let top = if self.negative { -top } else { top };
        if bottom == Integer::ONE {
            return Ok(Number::Integer(top));
        }
        Rational::new(top, bottom).map(Number::from)
    }
}

impl<'a> Magnitude<'a> {
    /// `None` if `text` is no number, and an error if it is one past a limit.
    fn parse(text: &'a str) -> Option<Result<Self>> {
        if text.len() > MAX_DIGITS {
            return Some(Err(too_many_digits()));
        }
        // Python 2 marks long integers.
        let text = text.strip_suffix('L').unwrap_or(text);
        if let Some(whole) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
            let is_valid = !whole.is_empty() && whole.bytes().all(|b| b.is_ascii_hexdigit());
            return is_valid.then_some(Ok(Self { whole, fraction: "", exponent: 0, base: 16 }));
        }
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = 0;
        if !rest.is_empty() {
            // `*^` is Mathematica's `e`.
            let written = rest.strip_prefix(['e', 'E']).or_else(|| rest.strip_prefix("*^"))?;
            let (digits, rest) = split_digits(written.strip_prefix(['-', '+']).unwrap_or(written));
            if digits.is_empty() || !rest.is_empty() {
                return None;
            }
            exponent = written.parse().unwrap_or(i64::MAX);
            if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) {
                let message =
                    format!("the exponent of {} is past the limit of {MAX_EXPONENT}", quoted(text));
                return Some(Err(Error::Limit(message)));
            }
        }
        let fraction = fraction.trim_end_matches('0');
        Some(Ok(Self { whole, fraction, exponent: exponent - fraction.len() as i64, base: 10 }))
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.bytes().chain(self.fraction.bytes())
    }

    fn mantissa(&self) -> Result<Integer> {
        let digits = match (self.whole, self.fraction) {
            ("", "") => return Ok(Integer::ZERO),
            (whole, "") => Cow::Borrowed(whole),
            (whole, fraction) => [whole, fraction].concat().into(),
        };
        Integer::from_digits(&digits, self.base).ok_or_else(|| not_a_number(&digits))
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(count_digits(text.as_bytes()))
}

/// The number of decimal digits that start `bytes`.
#[inline]
pub(crate) fn count_digits(bytes: &[u8]) -> usize {
    // A test without an early exit becomes vector code.
    let all_digits = |block: &&[u8; 32]| block.iter().fold(true, |all, b| all & b.is_ascii_digit());
    let skipped = 32 * bytes.as_chunks().0.iter().take_while(all_digits).count();
    skipped + bytes[skipped..].iter().take_while(|b| b.is_ascii_digit()).count()
}

/// A word as [`Literal::parse`] wants it: on one line, with an ASCII minus, and without the
/// underscores that programming languages allow between digits.
pub(crate) fn tidy(word: &str) -> Cow<'_, str> {
    let bytes = word.as_bytes();
    if word.is_ascii() && !bytes.contains(&b'\\') && !bytes.contains(&b'_') {
        return word.into();
    }
    let is_digit = |i: usize| bytes.get(i).is_some_and(u8::is_ascii_hexdigit);
    let mut in_joint = false;
    let kept = word.char_indices().filter_map(|(i, c)| {
        let starts_joint = c == '\\' && matches!(bytes.get(i + 1), Some(b'\n' | b'\r'));
        in_joint = starts_joint || in_joint && is_blank(c);
        match c {
            _ if in_joint => None,
            '_' if is_digit(i.wrapping_sub(1)) && is_digit(i + 1) => None,
            '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{ff0d}' => Some('-'),
            _ => Some(c),
        }
    });
    kept.collect()
}

pub(crate) fn too_many_digits() -> Error {
    Error::Limit(format!("this number is past the limit of {MAX_DIGITS} digits"))
}

pub(crate) fn is_elision(word: &str) -> bool {
    word.contains("..") || word.contains(['…', '⋮', '⋱', '⋯'])
}

pub(crate) fn elision(word: &str) -> Error {
    Error::Invalid(format!(
        "{} stands for entries that were left out; print the matrix in full \
         (numpy: print(a.tolist()), Sage: print(m.str()), Julia: show(a))",
        quoted(word)
    ))
}

#[cold]
pub(crate) fn not_a_number(word: &str) -> Error {
    if is_elision(word) {
        return elision(word);
    }
    let mend = match word {
        "-" | "+" => "write the sign against its digits, and work out any sum",
        "*" => "a scaled print is rounded, so print the entries in full (MATLAB: mat2str(A, 17))",
        _ => "write an integer, a fraction such as 2/3, or a decimal such as 1.5e3",
    };
    Error::Invalid(format!("{} is not a number; {mend}", quoted(word)))
}

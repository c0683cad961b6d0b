//! Collects the entries of a matrix in the order of the text. Integers of one word are converted
//! on sight; the rest wait until the whole text has proved sound, and then share the threads.

use std::borrow::Cow;

use rayon::prelude::*;
use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Error, Integer, IntegerExt, Rational, Result};

use crate::cursor::Cursor;
use crate::expression::evaluate;
use crate::limits::{Expansion, MAX_DIGITS, MAX_ENTRIES, too_large};
use crate::literal::{
    Literal, Number, WORD_DIGITS, count_digits, not_a_number, tidy, too_many_digits,
};

/// Below this many waiting digits, one thread is done before a pool would have started.
const PARALLEL_DIGITS: usize = 1 << 17;

/// A matrix over the smallest ring that holds its entries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyMatrix {
    /// Every entry is whole.
    Integer(Matrix<Integer>),
    /// Some entry is not.
    Rational(Matrix<Rational>),
}

impl AnyMatrix {
    /// The same matrix over the rationals.
    pub fn into_rational(self) -> Matrix<Rational> {
        match self {
            Self::Integer(matrix) => {
                let (rows, columns) = (matrix.row_count(), matrix.column_count());
                let entries = matrix.into_entries().into_iter().map(Rational::from);
                Matrix::from_entries(rows, columns, entries.collect())
            }
            Self::Rational(matrix) => matrix,
        }
    }

    /// The matrix whose rows are the columns of this one.
    #[must_use]
    pub fn transpose(&self) -> Self {
        match self {
            Self::Integer(matrix) => Self::Integer(matrix.transpose()),
            Self::Rational(matrix) => Self::Rational(matrix.transpose()),
        }
    }
}

#[derive(Default)]
pub(crate) struct Entries<'a> {
    /// Zero holds the place of each entry that is in one of the two lists below.
    integers: Vec<Integer>,
    waiting: Vec<(usize, Cow<'a, str>)>,
    computed: Vec<(usize, Number)>,
    /// An estimate of the work that waits, in digits.
    waiting_digits: usize,
    expansion: Expansion,
}

impl<'a> Entries<'a> {
    pub fn len(&self) -> usize {
        self.integers.len()
    }

    /// Takes the number at the cursor.
    #[inline]
    pub fn take(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let start = cursor.at;
        let rest = &cursor.text.as_bytes()[start..];
        let (length, value) = scan_integer(rest);
        let is_whole_word = length > 0
            && matches!(rest.get(length), Some(b' ' | b'\n' | b',' | b']' | b'"' | b';' | b'}'));
        let outcome = if is_whole_word {
            cursor.at += length;
            self.push_integer(&cursor.text[start..cursor.at], value)
        } else {
            match cursor.word() {
                "" => return Err(cursor.unexpected("a number")),
                word => self.push(word.into()),
            }
        };
        outcome.map_err(|error| cursor.locate(start, error))
    }

    /// Adds the number that is all of `word`. An error has no place yet.
    pub fn push(&mut self, word: Cow<'a, str>) -> Result<()> {
        if let (length @ 1.., Some(value)) = scan_integer(word.as_bytes())
            && length == word.len()
        {
            return self.push_value(value);
        }
        let word = match word {
            Cow::Borrowed(word) => tidy(word),
            Cow::Owned(word) => tidy(&word).into_owned().into(),
        };
        // Without a power, `1-2` is more likely a slip or a date than a difference.
        if word.contains("**") || word.contains('^') && !word.contains("*^") {
            let value = evaluate(&word, &mut self.expansion).map_err(|error| match error {
                Error::Syntax { .. } => not_a_number(&word),
                limit => limit,
            })?;
            self.computed.push((self.len(), value.into()));
            return self.push_value(Integer::ZERO);
        }
        let literal = Literal::parse(&word)?;
        if let Some(value) = literal.word_value() {
            return self.push_value(value);
        }
        self.expansion.charge(literal.expansion())?;
        self.waiting_digits += literal.expansion() as usize / 3;
        self.push_waiting(word)
    }

    #[inline]
    fn push_integer(&mut self, digits: &'a str, value: Option<Integer>) -> Result<()> {
        match value {
            Some(value) => self.push_value(value),
            None if digits.trim_start_matches('-').len() > MAX_DIGITS => Err(too_many_digits()),
            None => self.push_waiting(digits.into()),
        }
    }

    fn push_waiting(&mut self, word: Cow<'a, str>) -> Result<()> {
        self.waiting_digits = self.waiting_digits.saturating_add(word.len());
        self.waiting.push((self.len(), word));
        self.push_value(Integer::ZERO)
    }

    #[inline]
    fn push_value(&mut self, value: Integer) -> Result<()> {
        if self.len() == MAX_ENTRIES {
            return Err(too_large());
        }
        self.integers.push(value);
        Ok(())
    }

    /// The matrix of the last `rows * columns` entries; any before them gave its size.
    pub fn into_matrix(self, rows: usize, columns: usize) -> Result<AnyMatrix> {
        let Self { mut integers, waiting, computed, waiting_digits, .. } = self;
        let convert =
            |(index, word): (usize, Cow<str>)| Ok((index, Literal::parse(&word)?.value()?));
        let converted: Result<Vec<_>> = if waiting_digits >= PARALLEL_DIGITS && waiting.len() > 1 {
            waiting.into_par_iter().map(convert).collect()
        } else {
            waiting.into_iter().map(convert).collect()
        };
        let skipped = integers.len() - rows * columns;
        let mut fractions = Vec::new();
        for (index, number) in converted?.into_iter().chain(computed) {
            match number {
                Number::Integer(value) => integers[index] = value,
                Number::Fraction(value) => fractions.push((index - skipped, value)),
            }
        }
        integers.drain(..skipped);
        let whole = AnyMatrix::Integer(Matrix::from_entries(rows, columns, integers));
        if fractions.is_empty() {
            return Ok(whole);
        }
        let mut matrix = whole.into_rational();
        for (index, value) in fractions {
            matrix.entries_mut()[index] = value;
        }
        Ok(AnyMatrix::Rational(matrix))
    }
}

/// The length of the decimal integer that starts `bytes` (0 if none), and its value if short.
#[inline]
fn scan_integer(bytes: &[u8]) -> (usize, Option<Integer>) {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let (mut end, mut value) = (sign, 0u64);
    while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
        if end - sign == WORD_DIGITS {
            // Words with one more digit still need no allocation.
            let longer = value.checked_mul(10).and_then(|v| v.checked_add((digit - b'0').into()));
            let rest = count_digits(&bytes[end..]);
            let value = longer.filter(|_| rest == 1);
            return (end + rest, value.map(|value| Integer::from_limbs(sign == 1, &[value])));
        }
        (end, value) = (end + 1, value * 10 + u64::from(digit - b'0'));
    }
    if end == sign { (0, None) } else { (end, Some(Integer::from_limbs(sign == 1, &[value]))) }
}

//! Coefficients and points, given as lists.

use reseau_linalg::MatrixExt;
use reseau_poly::Coefficients;
use reseau_rings::{Error, Result};

use crate::cursor::Cursor;
use crate::literal::tidy;
use crate::{AnyMatrix, Format, read, read_integer, read_rational};

/// Reads one number, or one row or column of them in any format of a matrix, into `ring`.
///
/// # Errors
/// Those of [`read_matrix`](crate::read_matrix), and [`Error::Invalid`] for several rows of several
/// entries, or for a fraction that the ring lacks.
pub fn read_list<R: Coefficients>(text: &str, ring: &R) -> Result<Vec<R::Element>> {
    let text = tidy(text);
    if numbers(&text).is_none()
        && let Ok(number) = read_rational(&text)
    {
        return Ok(vec![ring.fraction(number)?]);
    }
    entries(&text, None, ring)
}

fn entries<R: Coefficients>(text: &str, from: Option<Format>, ring: &R) -> Result<Vec<R::Element>> {
    let is_list = |rows: usize, columns: usize| rows.min(columns) <= 1;
    match read(text.as_bytes(), from)?.matrix {
        AnyMatrix::Integer(list) if is_list(list.row_count(), list.column_count()) => {
            Ok(list.entries().iter().map(|entry| ring.element(entry)).collect())
        }
        AnyMatrix::Rational(list) if is_list(list.row_count(), list.column_count()) => {
            list.into_entries().into_iter().map(|entry| ring.fraction(entry)).collect()
        }
        _ => Err(Error::Invalid("this is a matrix, where one list of numbers should be".into())),
    }
}

/// The words of a text that is nothing but two or more plain numbers between blanks.
fn numbers(text: &str) -> Option<Vec<&str>> {
    let is_number = |word: &&str| {
        let digits = word.strip_prefix('-').unwrap_or(word);
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/')
    };
    let words = text.split_whitespace().map(|word| Some(word).filter(is_number));
    words.collect::<Option<Vec<_>>>().filter(|words| words.len() > 1)
}

/// The coefficients, if the text is a list of them and no expression.
pub(super) fn coefficients<R: Coefficients>(
    text: &str,
    ring: &R,
) -> Result<Option<Vec<R::Element>>> {
    let mut cursor = Cursor::new(text);
    cursor.skip_blank();
    let rest = cursor.rest();
    let first_line = rest.split('#').next().unwrap_or(rest);
    let is_call = || {
        rest.split_once("([")
            .is_some_and(|(name, _)| ["array", "np.array", "vector"].contains(&name))
    };
    if rest.starts_with('[')
        || rest.starts_with(['(', '{']) && first_line.contains(',')
        || is_call()
    {
        return entries(text, None, ring).map(Some);
    }
    let Some(words) = numbers(rest) else { return Ok(None) };
    let fault = |message: &str| Err(cursor.fault(cursor.at, message));
    // FLINT writes the length, perhaps the modulus, two blanks, and the coefficients.
    let (head, tail) = rest.split_once("  ").unwrap_or((rest, ""));
    let header = head.split_whitespace().count();
    if header > 2 || words[0].parse() != Ok(words.len() - header) {
        return fault(
            "put the coefficients in brackets, the constant first; FLINT's form needs their \
             number and two blanks before them",
        );
    } else if header == 2 && read_integer(words[1])? != ring.characteristic() {
        return fault(&format!("this is FLINT's form modulo {0}; give --mod {0}", words[1]));
    } else if words.len() == header {
        return Ok(Some(Vec::new()));
    }
    entries(tail, Some(Format::Plain), ring).map(Some)
}

use reseau_rings::{Error, Gaussian, Integer, Result};

use super::quadratic::QuadraticField;
use crate::cursor::quoted;

/// Reads a Gaussian integer, or an expression for one. The unit is `i`, `I`, `j` or `im`.
///
/// # Errors
/// As for [`read_integer`](crate::read_integer).
pub fn read_gaussian(text: &str) -> Result<Gaussian> {
    let [re, im] = QuadraticField::new(Some(-Integer::ONE)).read(text)?;
    if !(re.is_integer() && im.is_integer()) {
        let kind = if im.is_zero() { "an integer" } else { "a Gaussian integer" };
        return Err(Error::Invalid(format!("{} is not {kind}", quoted(text.trim()))));
    }
    Ok(Gaussian::new(re.numerator(), im.numerator()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_spelling() {
        let spellings =
            ["-3+4i", "4*I - 3", "(-3+4j)", "\u{2212}3 + 4im", "(1+2i)^2", "25/(-3-4i)"];
        for text in spellings.into_iter().chain(["sqrt(-16)-3", "(3i+4)i", "25(1-2i)^-2"]) {
            assert_eq!(read_gaussian(text), Ok(Gaussian::new(-3, 4)), "{text}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        let faults = [("1+x", "unit"), ("i/2", "not a Gaussian"), ("i/0", "zero"), ("1+", "ends")];
        for (text, cause) in faults.into_iter().chain([("(2+i)^9^9", "limit"), ("√2", "multiple")])
        {
            assert!(read_gaussian(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}

//! Decimals as measurements: a value, and how far off its digits leave it.

use reseau_rings::{Error, Rational, Result};

use crate::cursor::{is_blank, quoted};
use crate::expression::evaluate;
use crate::limits::{Expansion, MAX_EXPONENT};
use crate::literal::tidy;

/// Reads a list of numbers, each with its error: one unit of the last digit for a decimal, which
/// may have been cut or rounded, and zero for an integer or a fraction.
///
/// # Errors
/// Those of [`read_rational`](crate::read_rational), and [`Error::Invalid`] for a decimal inside an
/// expression.
pub fn read_approximations(text: &str) -> Result<Vec<(Rational, Rational)>> {
    // PARI puts a blank before the exponent.
    let (text, mut budget) = (tidy(text).replace(" E", "E"), Expansion::default());
    let lines = text.split(['\n', '\r']).map(|line| line.split('#').next().unwrap_or(line));
    let words = lines.flat_map(|line| line.split(|c| is_blank(c) || ",;[]\"".contains(c)));
    let read = |word: &str| {
        let word = word.trim_end_matches("...").trim_end_matches(['…', '?']);
        let value = evaluate(word, &mut budget)?;
        let unsigned = word.trim_start_matches(['-', '+']);
        if !word.contains(['.', 'e', 'E']) || unsigned.starts_with("0x") {
            return Ok((value, Rational::ZERO));
        }
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent = exponent.parse::<i64>().ok().filter(|e| e.abs() <= MAX_EXPONENT);
        let Some(exponent) =
            exponent.filter(|_| digits.bytes().all(|b| b.is_ascii_digit() || b == b'.'))
        else {
            return Err(Error::Invalid(format!(
                "the precision of {} is unclear; work it out to one decimal",
                quoted(word)
            )));
        };
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
        Ok((value, evaluate(&format!("10^({})", exponent - places), &mut budget)?))
    };
    words.filter(|word| !word.is_empty()).map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_digit_gives_the_error() {
        let read = read_approximations("[1.50, −2/3; 7\r\n2.5 E-3 0.33... 1e2] # 9").unwrap();
        let shown: Vec<_> = read.iter().map(|(value, error)| format!("{value}±{error}")).collect();
        assert_eq!(
            shown,
            ["3/2±1/100", "-2/3±0", "7±0", "1/400±1/10000", "33/100±1/100", "100±100"]
        );
        assert!(read_approximations("1.5*2").is_err() && read_approximations("pi").is_err());
    }
}

//! Matrices over Z\[i\], in every format that integers have.
//!
//! The text is read twice as an integer matrix: with each a + bi replaced by a, and then by a + b.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Error, Gaussian, Integer, Result};

use crate::limits::Expansion;
use crate::numbers::read_gaussian;
use crate::{AnyMatrix, Format, decode, read, write_matrix};

/// Reads a matrix of Gaussian integers, in any format that [`read_matrix`](crate::read_matrix)
/// knows. An entry such as `3-2i`, `1 + I` or `(1+2j)` has blanks on both sides of a sign, or none.
///
/// # Errors
/// Those of [`read_matrix`](crate::read_matrix).
pub fn read_gaussian_matrix(
    text: impl AsRef<[u8]>,
    from: Option<Format>,
) -> Result<Matrix<Gaussian>> {
    Ok(read_gaussians(text.as_ref(), from)?.0)
}

/// As [`read_gaussian_matrix`], with the lines that were taken for headers.
///
/// # Errors
/// Those of [`read_gaussian_matrix`].
pub fn read_gaussians(
    bytes: &[u8],
    from: Option<Format>,
) -> Result<(Matrix<Gaussian>, Vec<usize>)> {
    // The names that `gaussian_text` gives the ring.
    let text = decode(bytes)?.replace("ZZ[I]", "ZZ   ").replace("Parent(i)", "Integers()");
    let (mut rest, mut texts, mut expansion) =
        (&*text, [String::new(), String::new()], Expansion::default());
    while let Some(first) = rest.chars().next() {
        let (word, after) = rest.split_at(entry_length(rest).max(first.len_utf8()));
        rest = after;
        let Some(entry) =
            word.contains(['i', 'I', 'j']).then(|| read_gaussian(word).ok()).flatten()
        else {
            texts.iter_mut().for_each(|text| text.push_str(word));
            continue;
        };
        expansion.charge(entry.bits().saturating_sub(4 * word.len() as u64))?;
        // Blanks keep the places of later faults.
        let gap = |part: &str| " ".repeat(word.chars().count().saturating_sub(part.len()));
        for (text, part) in
            texts.iter_mut().zip([entry.re.to_string(), (entry.re + entry.im).to_string()])
        {
            text.push_str(&part);
            if !rest.starts_with('"') {
                text.push_str(&gap(&part));
            }
        }
    }
    let (real, sums) = (read(texts[0].as_bytes(), from)?, read(texts[1].as_bytes(), from)?);
    let (AnyMatrix::Integer(re), AnyMatrix::Integer(sums)) = (real.matrix, sums.matrix) else {
        return Err(Error::Invalid("an entry is a fraction, not a Gaussian integer".into()));
    };
    if reseau_linalg::shape(&re) != reseau_linalg::shape(&sums) {
        return Err(Error::Invalid("the rows cannot be told apart; put each in brackets".into()));
    }
    let entry = |i, j| Gaussian::new(re[(i, j)].clone(), &sums[(i, j)] - &re[(i, j)]);
    Ok((Matrix::from_fn(re.row_count(), re.column_count(), entry), real.header_lines))
}

/// The bytes of the expression that starts `text`; 0 if none does.
fn entry_length(text: &str) -> usize {
    let is_sign = |c| matches!(c, '+' | '-' | '\u{2212}' | '*');
    let (mut depth, mut end, mut after_sign) = (0, 0, false);
    for (at, c) in text.char_indices() {
        let later = &text[at + c.len_utf8()..];
        let before_sign = || later.strip_prefix(is_sign).is_some_and(|rest| rest.starts_with(' '));
        match c {
            '(' if depth < 8 => depth += 1,
            ')' if depth > 0 => depth -= 1,
            ' ' if depth > 0 || at > 0 && (after_sign || before_sign()) => continue,
            _ if c.is_alphanumeric() || is_sign(c) || matches!(c, '^' | '/' | '.' | '_') => {}
            _ => break,
        }
        after_sign = is_sign(c);
        if depth == 0 {
            end = at + c.len_utf8();
        }
    }
    end
}

/// `matrix` as text, with the imaginary unit that `format`'s system has, and no line end after it.
pub fn gaussian_text(matrix: &Matrix<Gaussian>, format: Format) -> String {
    // No format has a minus sign of its own, so −1 marks the places of the entries.
    let mut frame = Vec::new();
    write_matrix(&mut frame, &matrix.map(|_| -Integer::ONE), format)
        .expect("memory takes any text");
    let frame =
        String::from_utf8_lossy(&frame).replace("ZZ", "ZZ[I]").replace("Integers()", "Parent(i)");
    let unit = match format {
        Format::Pari | Format::Sage => Some("I"),
        Format::Magma => Some("i"),
        _ => None,
    };
    let spell = |entry: &Gaussian| {
        let text = entry.to_string();
        let Some((unit, start)) = unit.zip(text.strip_suffix('i')) else { return text };
        format!("{start}{}{unit}", if entry.im.bits() > 1 { "*" } else { "" })
    };
    let entries = matrix.entries().iter().map(spell).chain([String::new()]);
    frame.split("-1").zip(entries).map(|(before, entry)| format!("{before}{entry}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Matrix<Gaussian> {
        let entries = [(2, 0), (0, -1), (1, 1), (-3, 12)].map(|(re, im)| Gaussian::new(re, im));
        Matrix::from_entries(2, 2, entries.into())
    }

    #[test]
    fn reads_what_people_type() {
        for text in [
            "[[2 -i][1+i -3+12i]]",
            "[[2, -i], [1 + i, 12*i - 3]]",
            "[2, -I; 1 + I, -3 + 12*I]",
            "[[2, -1j], [(1+1j), (-3+12j)]]",
            "# in Z[i]\r\n2 \u{2212}i\r\ni(1-i) -3+12i\r\n",
        ] {
            assert_eq!(read_gaussian_matrix(text, None), Ok(sample()), "{text}");
        }
    }

    #[test]
    fn reads_what_it_writes() {
        for format in [
            Format::Fplll,
            Format::Json,
            Format::Pari,
            Format::Latex,
            Format::Csv,
            Format::Sage,
            Format::Magma,
        ] {
            assert_eq!(
                read_gaussian_matrix(gaussian_text(&sample(), format), None),
                Ok(sample()),
                "{format}"
            );
        }
        assert_eq!(gaussian_text(&sample(), Format::Pari), "[2, -I; 1+I, -3+12*I]");
    }

    #[test]
    fn names_what_is_wrong() {
        for (text, cause) in
            [("[[1+i 2+x]]", "column 7"), ("[[i 1/2]]", "fraction"), ("[[1 i/2]]", "i/2")]
        {
            let error = read_gaussian_matrix(text, None).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}

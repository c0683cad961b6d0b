//! Matrices of polynomials, for a person and for other programs.

use std::fmt::Display;

use reseau_linalg::Matrix;
use reseau_poly::Polynomial;
use reseau_rings::Integer;

use crate::Format;

/// The matrix as expressions in `variable`, with no line end after it. `modulus` names the field to
/// the programs that need it. A format that holds only numbers gives way to nested brackets.
pub fn polynomial_matrix_text<E: Display + Default + PartialEq>(
    matrix: &Matrix<Polynomial<E>>,
    variable: &str,
    modulus: &Integer,
    format: Format,
) -> String {
    let entry = |f: &Polynomial<E>| {
        let text = f.display(variable).to_string();
        if format != Format::Latex {
            return text;
        }
        let term = |term: &str| match term.split_once('^') {
            Some((base, exponent)) => format!("{base}^{{{exponent}}}"),
            None => term.into(),
        };
        Vec::from_iter(text.split(' ').map(term)).join(" ").replace('*', " ")
    };
    let joined = |gap: &str, row_gap: &str| {
        let rows = matrix.rows().map(|row| Vec::from_iter(row.iter().map(entry)).join(gap));
        Vec::from_iter(rows).join(row_gap)
    };
    let nested = || match matrix.row_count() {
        0 => "[]".into(),
        _ => format!("[[{}]]", joined(", ", "],\n [")),
    };
    let (height, width) = (matrix.row_count(), matrix.column_count());
    match format {
        Format::Pari if height * width == 0 => format!("matrix({height}, {width})"),
        Format::Pari if height == 1 => format!("Mat([{}])", joined(", ", "")),
        Format::Pari | Format::Matlab => format!("[{}]", joined(", ", "; ")),
        Format::Sage => {
            format!("matrix(GF({modulus})['{variable}'], {height}, {width}, {})", nested())
        }
        Format::Magma => format!(
            "Matrix(PolynomialRing(GF({modulus})), {height}, {width}, [{}])",
            joined(", ", ",\n")
        ),
        Format::Latex => format!(
            "\\left(\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right)",
            "r".repeat(width),
            joined(" & ", " \\\\\n")
        ),
        Format::Csv => joined(",", "\n"),
        Format::DecimalComma if height > 1 => joined(";", "\n"),
        Format::Plain => joined("  ", "\n"),
        _ => nested(),
    }
}

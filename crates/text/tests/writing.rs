//! What the writers print, and that the reader takes it back.

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Integer, Rational};
use reseau_text::{FORMATS, Format, read_matrix, write_matrix};

fn written<T: Scalar + 'static>(matrix: &Matrix<T>, format: Format) -> String {
    let mut text = Vec::new();
    write_matrix(&mut text, matrix, format).unwrap();
    String::from_utf8(text).unwrap()
}

/// Entries of both signs and of 0 to `digits` digits.
fn varied(rows: usize, columns: usize, digits: usize) -> Matrix<Integer> {
    Matrix::from_fn(rows, columns, |i, j| {
        let exponent = (i * 31 + j * 17) % (digits + 1);
        Integer::from(-10).pow(exponent as u64) - Integer::from(i * j + 1)
    })
}

#[test]
fn each_format_is_spelt_as_its_program_wants() {
    let matrix: Matrix<Rational> = read_matrix("[[1 -2/3][0 4]]", None).unwrap();
    let latex = "\\left(\\begin{array}{rr}\n1 & -\\frac{2}{3} \\\\\n0 & 4\n\\end{array}\\right)";
    for (name, wanted) in [
        ("fplll", "[[1 -2/3]\n[0 4]\n]"),
        ("json", r#"[["1","-2/3"],["0","4"]]"#),
        ("pari", "[1, -2/3; 0, 4]"),
        ("sage", "matrix(QQ, [\n[1, -2/3],\n[0, 4]])"),
        ("latex", latex),
        ("csv", "1,-2/3\n0,4"),
        ("plain", "1 -2/3\n0 4"),
        ("flint", "2 2  1 -2/3 0 4"),
        ("magma", "Matrix(Rationals(), 2, 2, [\n1, -2/3,\n0, 4])"),
        ("matlab", "[1 -2/3;\n0 4]"),
        ("decimal-comma", "1;-2/3\n0;4"),
    ] {
        let format: Format = name.parse().unwrap();
        assert_eq!(
            (format.to_string().as_str(), written(&matrix, format).as_str()),
            (name, wanted)
        );
    }
}

#[test]
fn every_format_is_recognised_again() {
    for (rows, columns) in [(1, 1), (1, 4), (4, 1), (3, 2), (7, 9)] {
        let integers = varied(rows, columns, 45);
        let fractions = integers.map(|entry| Rational::new(entry.clone(), 6).unwrap());
        for (format, _) in FORMATS {
            assert_eq!(read_matrix(written(&integers, format), None).as_ref(), Ok(&integers));
            assert_eq!(read_matrix(written(&fractions, format), None).as_ref(), Ok(&fractions));
        }
    }
}

#[test]
fn matrices_without_entries_keep_what_the_format_can_say() {
    for (rows, columns) in [(0, 0), (2, 0), (0, 3)] {
        let matrix = varied(rows, columns, 0);
        for format in [Format::Pari, Format::Sage, Format::Magma, Format::Flint] {
            assert_eq!(read_matrix(written(&matrix, format), Some(format)).as_ref(), Ok(&matrix));
        }
        for format in [Format::Fplll, Format::Json] {
            assert_eq!(read_matrix(written(&matrix, format), None), Ok(varied(rows, 0, 0)));
        }
    }
}

/// `Display` converts one entry after the other, on one thread.
#[test]
fn parallel_conversion_agrees_with_display() {
    for (rows, columns, digits) in [(5, 5, 900), (30, 31, 900), (1000, 1001, 20), (1, 2, 0)] {
        let matrix = varied(rows, columns, digits);
        let text = written(&matrix, Format::Fplll);
        assert!(text == matrix.to_string());
        assert!(read_matrix(text, None) == Ok(matrix));
    }
}

use reseau_rings::WordResidues;

use super::*;
use crate::{FORMATS, Format};

fn read(text: &str) -> Result<Matrix<Polynomial<u64>>> {
    read_polynomial_matrix(text, &Polynomials::new(WordResidues::new(7).unwrap()))
}

#[test]
fn every_spelling_gives_one_matrix() {
    let wanted = Matrix::from_rows([[vec![6, 0, 1], vec![0, 6]], [vec![], vec![3, 2]]]).unwrap();
    let wanted = wanted.map(|f: &Vec<u64>| Polynomial::new(f.clone()));
    for text in [
        "[[x^2 - 1, -x], [0, 2*x + 3]]",
        "[x^2 - 1      -x]\r\n[      0 2*x + 3]\r\n",
        "# A note [\nA = [t**2-1, −t; 0, 2 t + 3];",
        "[x^2 - 1 -x\n 0 2x +\n 3]",
        "[[(x - 1)(x + 1) -x][0 2x+3]]",
        "{{x^2 - 1, -x}, {0, 3 + 2 x},}",
        "[[[6 0 1] [0 6]]\n[[] [3 2]]\n]",
        r#"{"rank": 2, "matrix": [[["6","0","1"],["0","6"]],[[],["3","2"]]]}"#,
        "matrix(GF(7)['x'], 2, [x^2 - 1, -x, 0, 2*x + 3])",
        "Matrix(R, [[x² - 1, -x], [0, 2*x + 3]])",
        "\"x^2 - 1\",\"-x\"\n0,2x + 3\n\n",
        "x^2 - 1;-x\n0;2x + 3",
        "x^2 - 1\t-x\n0\t2x + 3",
        "$\\begin{pmatrix} x^{2} - 1 & -x \\\\ 0 & 2 x + 3 \\\\ \\end{pmatrix}$",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&wanted), "{text}");
    }
}

#[test]
fn what_is_written_reads_back() {
    for text in ["[x^12 + 1, 2x; 0, 3]", "[x + 1, 2]", "[x + 1; 2]", "[x]"] {
        let matrix = read(text).unwrap();
        for (format, _) in FORMATS {
            let written = polynomial_matrix_text(&matrix, "t", &7.into(), format);
            assert_eq!(read(&written).as_ref(), Ok(&matrix), "{written}");
        }
    }
    let empty = read("[]").unwrap();
    assert_eq!(polynomial_matrix_text(&empty, "x", &7.into(), Format::Fplll), "[]");
}

#[test]
fn faults_have_a_place_and_a_cause() {
    for (text, cause) in [
        (" # nothing", "empty"),
        ("[[x, 1],\n [x]]", "line 2, column 3: row 2 has 1 entries"),
        ("[[x, 1],\n [x, 1]", "line 1, column 1: this bracket is never closed"),
        ("[[x, 1)]", "column 7: this bracket closes none"),
        ("[[x, 1],\n [x, 1 + y]]", "line 2, column 10"),
        ("[[x,, 1]]", "column 5: an entry is missing"),
        ("matrix(GF(5)['x'], [[x]])", "--mod 5"),
        ("matrix(R, 2, 2, [x, 1])", "shape"),
        ("matrix([[x]]) * matrix([[x]])", "one call"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

use reseau_rings::{Integers, Rationals, WordResidues};

use super::*;

#[test]
fn every_spelling_is_the_same_polynomial() {
    let ring = Polynomials::new(Rationals);
    let spellings = [
        "3*x**2 - 2*x + 5",
        "5 - 2 x + 3 x^2",
        "3X^2-2X+5\r\n",
        "3x² − 2x + 5",
        "(3*t - 2)*t + 5",
        "# a comment, with a comma\n3x^2 + x - 3x\n + 5 + 0x^7",
        "f(x) = 3x^2 - 2x + 5;",
        "%1 = 3*x^2 - 2*x + 5",
        "f := 3x^2 - 2x + 5 = 0",
        "$3 \\cdot z^{2} - 2\\left(z - 2.5\\right)$",
        "(3x^3 + x^2 + 3x + 5)/(x + 1)",
        "x^2(3 - 2/x + 5x^-2)",
        "[5 -2 3]",
        "[\"5\", \"-2\", \"3\", \"0\"]",
        "(5, -2, 3)",
        "array([ 5, -2,  3])",
        "3  5 -2 3\n",
    ];
    for text in spellings {
        assert_eq!(read_polynomial(text, &ring), Ok(ring.polynomial([5, -2, 3])), "{text}");
    }
    for text in ["0", "[]", "x - x", "0^5"] {
        assert_eq!(read_polynomial(text, &ring), Ok(ring.zero()), "{text}");
    }
}

#[test]
fn what_is_written_is_read_back() {
    let ring = Polynomials::new(Rationals);
    for text in ["-x^3 + 1/2*x^2 - x - 7/3", "x", "-1", "0", "x^100 + 10*x"] {
        assert_eq!(read_polynomial(text, &ring).unwrap().to_string(), text);
    }
}

#[test]
fn residues_are_computed_in_their_ring() {
    let ring = Polynomials::new(WordResidues::new(7).unwrap());
    for text in ["(x + 1/2)^343 - x^343 + x", "x + 4^(10^30)", "2 7  4 1", "[1/2, 8]"] {
        assert_eq!(read_polynomial(text, &ring), Ok(ring.polynomial([4, 1])), "{text}");
    }
    assert!(read_polynomial("x/7", &ring).is_err());
    assert_eq!(read_list("1 -2 3", ring.base()), Ok(vec![1, 5, 3]));
    assert_eq!(read_list("1 -2", ring.base()), Ok(vec![1, 5]));
    assert_eq!(read_list("2^4 - 1", ring.base()), Ok(vec![1]));
}

#[test]
fn refusals_name_their_cause() {
    let ring = Polynomials::new(Integers);
    let refusals = [
        ("x + y", "column 5: `y` is a second variable"),
        ("x2 + 1", "one letter"),
        ("1/x", "no polynomial"),
        ("x/(x - x)", "division by zero"),
        ("x/2", "not invertible"),
        ("5 -2 -3", "brackets"),
        ("3  -5 -2", "brackets"),
        ("2 7  4 1", "--mod 7"),
        ("x = x^2", "`=`"),
        ("[[1 2][3 4]]", "matrix"),
        ("x^2 +", "cut off"),
        ("", "ends"),
        ("x^99999999999999", "limit"),
        ("x^16777216 * x", "limit"),
        ("(x + 1)^1000000", "limit"),
        ("2^2^40 x", "limit"),
    ];
    for (text, cause) in refusals {
        let message = read_polynomial(text, &ring).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_reader_holds_its_texts_to_one_variable() {
    let ring = Polynomials::new(Integers);
    let mut reader = PolynomialReader::new(&ring);
    assert!(reader.polynomial("[1 2]").is_ok() && reader.variable().is_none());
    assert_eq!(reader.quotient("1 + 1/t"), Ok([ring.polynomial([1, 1]), ring.polynomial([0, 1])]));
    assert!(reader.variable() == Some('t') && reader.polynomial("x").is_err());
}

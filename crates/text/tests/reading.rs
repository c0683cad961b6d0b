//! What people paste, and what must be refused.

use reseau_linalg::Matrix;
use reseau_rings::{Error, Integer, Rational};
use reseau_text::{AnyMatrix, Format, read, read_integer, read_matrix, read_rational};

/// The matrix in a text, as `1 2;3 4`.
fn seen(text: impl AsRef<[u8]>, from: Option<Format>) -> String {
    let matrix: Matrix<Rational> = read_matrix(&text, from)
        .unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(text.as_ref())));
    let row = |row: &[Rational]| row.iter().map(Rational::to_string).collect::<Vec<_>>().join(" ");
    matrix.rows().map(row).collect::<Vec<_>>().join(";")
}

fn refusal(text: impl AsRef<[u8]>) -> String {
    match read(text.as_ref(), None) {
        Ok(reading) => panic!("{} gave {reading:?}", String::from_utf8_lossy(text.as_ref())),
        Err(error) => error.to_string(),
    }
}

/// The texts of a file in tests/texts, each with the words after the `====` above it.
fn samples(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file.split("==== ").skip(1).map(|sample| sample.split_once('\n').unwrap())
}

#[test]
fn every_spelling_gives_the_same_integers() {
    let wanted = AnyMatrix::Integer(Matrix::from_rows([[1, -2], [30, 4]]).unwrap());
    for (name, text) in samples(include_str!("texts/spellings.txt")) {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let encodings = [
            text.into(),
            text.trim_end().into(),
            text.replace('\n', "\r").into_bytes(),
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<u8>>(),
        ];
        for (i, bytes) in encodings.iter().enumerate() {
            let matrix = read(bytes, None).map(|reading| reading.matrix);
            assert_eq!(matrix.as_ref(), Ok(&wanted), "{name}, encoding {i}");
        }
    }
}

#[test]
fn bad_texts_are_refused_with_place_and_cause() {
    for (wanted, text) in samples(include_str!("texts/refused.txt")) {
        let message = refusal(text);
        assert!(wanted.split(" ~ ").all(|part| message.contains(part)), "{text}{message}");
    }
    assert!(refusal(b"\x1f\x8b\x08\0").contains("gzip"));
    assert!(refusal(b"1 2\n3 \0\n").contains("binary"));
    assert!(refusal(b"\xff\xfe1\0 \x002").contains("cut off"));
    assert!(refusal("1\t\t\n\t1\t\n\t\t1\n").contains("line 2, column 1: this cell is empty"));
    assert!(refusal("1 2\r\n3 é\r\n").contains("line 2, column 3"));
    assert!(!refusal("1 \x1b[2J").contains('\x1b'));
}

#[test]
fn numbers_are_exact() {
    for (text, wanted) in [
        ("[0.1 -.5 1e-3 12.50E+1 6/-4 1//3 1.5*^2 .0]", "1/10 -1/2 1/1000 125 -3/2 1/3 150 0"),
        ("[Fraction(1, 3), Decimal('0.25'), mpq(-2,4), 1_000, 7L]", "1/3 1/4 -1/2 1000 7"),
        ("[2^64-1 -2**3 10^-2 0xff/0x2]", "18446744073709551615 -8 1/100 255/2"),
        (r"\begin{pmatrix}- \frac{1}{2}&\tfrac34&2^{10}\end{pmatrix}", "-1/2 3/4 1024"),
        ("1,5;2\n1.234;-0,25", "3/2 2;1234 -1/4"),
        ("1,234.5\t2\n1,000\t3", "2469/2 2;1000 3"),
        ("\"1,234,567\",2\n3,4.125", "1234567 2;3 33/8"),
        ("1\u{202f}234;2\n3;4", "1234 2;3 4"),
        ("1.234,2.345\n1,1", "617/500 469/200;1 1"),
    ] {
        assert_eq!(seen(text, None), wanted);
    }
    assert!(matches!(read(b"[4/2 1.0]", None).unwrap().matrix, AnyMatrix::Integer(_)));
    assert!(matches!(read_matrix::<Integer>("[1/2]", None), Err(Error::Invalid(_))));
}

#[test]
fn integers_on_both_sides_of_a_word() {
    for centre in [Integer::from(10).pow(18), Integer::from(10).pow(19), Integer::from(2).pow(64)] {
        for value in (-1..=1).map(|step| &centre + Integer::from(step)) {
            let wanted = format!("{value} -{value} {value}0 {value}00");
            let texts = [format!("[{wanted}]"), format!("{value}.0,-{value},{value}e1,0{value}00")];
            assert_eq!(texts.map(|text| seen(text, None)), [wanted.clone(), wanted]);
        }
    }
}

#[test]
fn thin_and_empty_shapes() {
    for (text, shape) in [
        ("[]", (0, 0)),
        ("[;]", (0, 0)),
        ("[[][]]", (2, 0)),
        ("matrix(0,3)", (0, 3)),
        ("array([], dtype=float64)", (0, 0)),
        ("7", (1, 1)),
        ("Mat(-7/2)", (1, 1)),
        ("Mat([1,2,3])", (1, 3)),
        ("Mat([1,2,3]~)", (3, 1)),
        ("[1; 2; 3;;]", (3, 1)),
        ("<1,2,3>", (3, 1)),
        ("1 2 3 4", (1, 4)),
        ("1\n5", (2, 1)),
        ("1 2\n3 4", (2, 2)),
        ("x\n1\n5", (2, 1)),
        ("1;2;3", (1, 3)),
        ("[1, 2, 3,\n 4]", (1, 4)),
        ("2 3\n1 2 3\n4 5 6", (2, 3)),
        ("matrix(ZZ, 2, [1,2,3,4,5,6])", (2, 3)),
    ] {
        let matrix: Matrix<Rational> = read_matrix(text, None).unwrap();
        assert_eq!((matrix.row_count(), matrix.column_count()), shape, "{text}");
    }
}

#[test]
fn each_reading_of_an_ambiguous_text_can_be_chosen() {
    use Format::{Csv, DecimalComma, Flint, Magma, Matlab, Pari, Plain, Sage};
    for (text, readings) in [
        ("2 2 1 2 3 4", [(Flint, "1 2;3 4"), (Plain, "2 2 1 2 3 4")]),
        ("2 2\n1 2\n3 4", [(Flint, "1 2;3 4"), (Plain, "2 2;1 2;3 4")]),
        ("1,5;2,5", [(Pari, "1 5;2 5"), (DecimalComma, "3/2 5/2")]),
        ("1,500;2\n3;4", [(Csv, "1500 2;3 4"), (DecimalComma, "3/2 2;3 4")]),
        ("1.500;2\n3;4", [(Csv, "3/2 2;3 4"), (DecimalComma, "1500 2;3 4")]),
        ("[1, 2,\n3, 4]", [(Sage, "1 2 3 4"), (Matlab, "1 2;3 4")]),
        ("Matrix(2, [1,2,3,4,5,6])", [(Sage, "1 2 3;4 5 6"), (Magma, "1 2;3 4;5 6")]),
    ] {
        let message = refusal(text);
        for (format, wanted) in readings {
            assert!(message.contains(&format!("(--from {format})")), "{message}");
            assert_eq!(seen(text, Some(format)), wanted);
        }
    }
    assert_eq!(seen("1,5 2\n3 4", Some(DecimalComma)), "3/2 2;3 4");
    assert_eq!(seen("1\t\t2\n3\t4", Some(Plain)), "1 2;3 4");
}

#[test]
fn skipped_headers_are_reported() {
    assert_eq!(read(b"# note\nGr\xf6\xdfe,b\n1,2", None).unwrap().header_lines, [2]);
    assert_eq!(read(b"2 3\n4 5 6\n7 8 9", None).unwrap().header_lines, [1]);
    assert!(read(b"B =\n1,2", None).unwrap().header_lines.is_empty());
}

#[test]
fn short_texts_cannot_ask_for_much() {
    for text in [
        "[1e10000001]".into(),
        "[1e-99999999999999999999999]".into(),
        "[9^9^9^9]".into(),
        format!("[{}]", "1e10000000 ".repeat(100)),
        format!("[{}]", "7".repeat(30_000_001)),
        "[".repeat(100_000),
        "matrix(".repeat(100_000),
        "matrix(99999999999, 0)".into(),
    ] {
        assert!(refusal(&text).contains("limit"), "{}", &text[..12]);
    }
}

/// Whatever is cut from a text or put into it, the reader answers without a panic.
#[test]
fn damaged_texts_never_panic_and_cut_brackets_are_noticed() {
    for (name, text) in samples(include_str!("texts/spellings.txt")) {
        let text = text.trim_end();
        for (cut, _) in text.char_indices() {
            let (head, tail) = text.split_at(cut);
            let outcome = read(head.as_bytes(), None);
            if text.starts_with("[[") && cut <= text.rfind(']').unwrap() && !text.contains('#') {
                assert!(outcome.is_err(), "{name} cut at {cut}");
            }
            for extra in "\"'\\,;\t\n#%=()[]{}<|é−⎡^0 ".chars() {
                let _ = read(format!("{head}{extra}{tail}").as_bytes(), None);
                let _ = read(format!("{extra}{tail}").as_bytes(), Some(Format::Flint));
            }
        }
    }
}

#[test]
fn arguments_are_expressions() {
    for (text, wanted) in [
        ("2^127-1", "170141183460469231731687303715884105727"),
        ("-2^2 + 2**3**2", "508"),
        ("(1 + 0x1e-1) * 2 / 8\n", "15/2"),
        ("1-1e-2", "99/100"),
        ("(2/3)^-2", "9/4"),
        ("1-2-3", "-4"),
    ] {
        assert_eq!(read_rational(text).unwrap().to_string(), wanted);
    }
    for bad in ["", "1+", "(1", "1 2", "1/0", "0^-1", "2^0.5", "x"] {
        assert!(matches!(read_rational(bad), Err(Error::Syntax { .. })), "{bad}");
    }
    for huge in ["2^2^40", "1^10^30", &"(".repeat(10_000), &"-".repeat(10_000)] {
        assert!(matches!(read_rational(huge), Err(Error::Limit(_))));
    }
    assert!(read_integer("1/2").is_err());
    assert_eq!(read_integer("2^5000000").unwrap().bits(), 5_000_001);
}

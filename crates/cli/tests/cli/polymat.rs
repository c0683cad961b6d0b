//! `reseau polymat`, `pade`, `recurrence` and `rs`.

use serde_json::json;

use crate::{run, run_in};

const SQUARE: &str = "[t^2 + 1 t]\n[t^3 t^2 + 1]";

#[test]
fn each_operation_answers_in_text() {
    for (arguments, input, wanted) in [
        ("polymat det --mod 7", SQUARE, "2*t^2 + 1"),
        ("polymat rank --mod 2^127-1", SQUARE, "2"),
        ("polymat popov --mod 7", "[x, 1; x^2, x]", "[[x, 1]]\n# row degrees: [1]"),
        (
            "polymat reduce --shift [0,-3] --mod 7",
            "[x, 1; x^2, x]",
            "[[x, 1],\n [0, 0]]\n# row degrees: [1, none]",
        ),
        ("polymat hermite --to pari --mod 7", "[0, 2; x, x]", "[x, 0; 0, 1]"),
        (
            "polymat smith --mod 7",
            "[x, 0; 0, x + 1]",
            "[[1, 0],\n [0, x^2 + x]]\n# invariants: [1, x^2 + x]",
        ),
        ("polymat kernel --popov --columns --mod 7", "[x, 1]", "[[6],\n [x]]\n# row degrees: [1]"),
        ("pade 1/(1-x)^2 --degrees 0,2", "", "1\n# denominator: x^2 - 2*x + 1"),
        ("pade 1+x^2 --degrees 1,1 --mod 5", "", "none"),
        ("pade 1 [1,1,2,5,14] [1,2,5,14,42] --degrees 0,0,1 --mod 101", "", "[1, 100, x]"),
        ("recurrence", "0 1 1 2 3 5", "x^2 - x - 1\n# unique: true"),
        ("rs encode [3,1] --at [0,5,10] --mod 11", "", "[3, 8, 2]"),
        (
            "rs decode [0,5,6,7,0,?,10] --dimension 2 --mod 11",
            "",
            "[3, 1]\n# error positions: [0, 4]",
        ),
        ("rs decode [4,5,6,7,0,0,0] --dimension 2 --mod 11", "", "none"),
    ] {
        assert_eq!(run(arguments, input).answer().trim_end(), wanted, "{arguments}");
    }
    let list = run("rs decode [4,5,6,7,0,0,0] --dimension 2 --list --errors 4 --mod 11 --json", "");
    assert_eq!(list.json(0)["messages"], json!([["0", "0"], ["3", "1"]]));
}

#[test]
fn bases_pass_their_checks_through_a_pipe() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("f"), "[x^3 + 2, x; 5x^2 + 1, 1; x + 4, x^4]").unwrap();
    let polymat = |arguments: &str, input: &str| {
        run_in(folder.path(), &format!("polymat {arguments} --mod 97"), input)
    };
    for (command, module) in [
        ("order-basis --order 7,2", "--order [7,2]"),
        ("interpolation-basis --at [1,2,3] --at 5", "--at [1,2,3] --at 5"),
        ("relations --modulo x^3+x+1 --json", "--modulo x^3+x+1"),
        ("kernel --to sage", "--kernel"),
        ("popov --transform", ""),
    ] {
        let (basis, check) = (
            polymat(&format!("{command} f"), "").answer(),
            format!("check --against f {module} --json"),
        );
        assert_eq!(polymat(&check, &basis).json(0), json!({"reduced": true, "generates": true}));
        assert_eq!(polymat(&check, "[]").json(1)["generates"], false);
    }
    let image = polymat("mul - f", "[x, 0, 1]").answer();
    assert_eq!(polymat("solve f - --json", &image).json(0)["denominators"], json!([["1"]]));
    assert_eq!(polymat("info f --json", "").json(0)["pivots"], json!([0, 0, 1]));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (arguments, cause) in [
        ("polymat popov --mod 6", "prime"),
        ("polymat popov --shift [1] --mod 7", "shift has length 1"),
        ("polymat order-basis --order [1,2,3] --mod 7", "one order for each column"),
        ("polymat order-basis --order 2^40 --mod 7", "limit"),
        ("polymat relations --modulo 0 --mod 7", "zero polynomial"),
        ("polymat mul - - --mod 7", "standard input"),
        ("pade x --degrees 1", "two"),
        ("pade x --degrees 2^62,2^62", "limit"),
        ("recurrence [1,2] --mod 4", "prime"),
        ("rs encode [1] --length 8 --mod 7", "distinct"),
        ("rs decode [1,2,3] --dimension 2 --erasures 3 --mod 7", "outside"),
        ("rs decode [1,2,3,4] --dimension 2 --list --errors 2 --mod 7", "Johnson"),
    ] {
        run(arguments, SQUARE).is_refused_for(cause);
    }
    assert_eq!(run("polymat det --mod 7 --time-limit 0", SQUARE).code, 3);
}

//! `reseau poly`.

use serde_json::json;

use crate::{run, run_in};

fn poly(arguments: &str) -> crate::Run {
    run(&format!("poly {arguments}"), "")
}

#[test]
fn each_operation_answers_in_text() {
    let answers = [
        ("add x+1 -x+1", "2"),
        ("sub t t^2 --mod 5", "4*t^2 + t"),
        ("mul 2x^2+3 3x+1 --mod 6", "2*x^2 + 3*x + 3"),
        ("mul [1,2] [3,4] --algorithm fft", "8*x^2 + 10*x + 3"),
        ("mul (x+1)^3 (x+1)^3 --skip 2 --order 4", "20*x + 15"),
        ("mul x+1 x-1 --mod 2^64", "x^2 + 18446744073709551615"),
        ("pow x-1/2 2", "x^2 - x + 1/4"),
        ("pow x 100 --modulo x^2-x-1", "354224848179261915075*x + 218922995834555169026"),
        ("pow x -1 --modulo x^2+1 --mod 7", "6*x"),
        ("divrem x^2+1 2x+1 --ring Q", "1/2*x - 1/4\n# remainder: 5/4"),
        ("divrem x^2+1 2x+1 --pseudo", "2*x - 1\n# remainder: 5\n# multiplier: 4"),
        ("inverse 1-x-x^2 --order 5", "5*x^4 + 3*x^3 + 2*x^2 + x + 1"),
        ("derivative x^7+x^2 --mod 7", "2*x"),
        ("gcd 6x^2-6 -4x-4", "2*x + 2"),
        ("xgcd x^2+1 x+1", "1\n# s: 1/2\n# t: -1/2*x + 1/2"),
        ("resultant x^2-2 x^3-3", "1"),
        ("discriminant x^3-x+1", "-23"),
        ("content -3/2*x^2+9/4", "2*x^2 - 3\n# content: -3/4"),
        ("eval x^2 --at -1/2", "[1/4]"),
        ("interpolate --at 1,2,3 --values [1,3,6]", "1/2*x^2 + 1/2*x"),
        ("shift x^3 --by -1", "x^3 - 3*x^2 + 3*x - 1"),
        ("compose x^2+1 x^3 --modulo x^4+1", "-x^2 + 1"),
        ("dft [1,2,3,4] --length 8 --root 2 --mod 17", "[10, 15, 7, 13, 15, 11, 6, 16]\n# root: 2"),
        ("factor -2x^5+2x^3", "-2 * (x - 1) * x^3 * (x + 1)"),
        ("factor x^5-x^3 --square-free", "x^3 * (x^2 - 1)"),
        ("factor 1", "1"),
        ("irreducible x^4+1", "irreducible"),
        ("irreducible x^4+1 --mod 3", "not irreducible"),
        ("roots 2x^3-7x^2+9 --ring Q", "[-1, 3/2, 3]"),
        ("roots 2x^3-7x^2+9 --bound 2", "[-1]"),
        ("roots x^2+14x+19 --mod 35", "[3, 18]"),
    ];
    for (arguments, wanted) in answers {
        assert_eq!(poly(arguments).answer(), format!("{wanted}\n"), "{arguments}");
    }
}

#[test]
fn json_has_arrays_of_strings() {
    assert_eq!(poly("mul 2x 3x --mod 6 --json").json(0), json!({ "result": [] }));
    let factors = json!({ "unit": "3", "factors": [[["1", "1"], 2]] });
    assert_eq!(poly("factor 3(x+1)^2 --json").json(0), factors);
    let cost = poly("cost 16 --algorithm karatsuba --clock --json").json(0);
    assert_eq!((&cost["multiplications"], &cost["crossover_by_count"]), (&json!(81), &json!(8)));
    assert!(cost.get("crossover_by_clock").is_some());
    assert_eq!(poly("cost 16 --json").json(0)["counts"]["schoolbook"]["additions"], 225);
}

#[test]
fn results_are_read_back_from_pipes_and_files() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), "poly factor 4y^6-4 -o f", "").answer(), "");
    assert_eq!(run_in(folder.path(), "poly add @f -", "[4]").answer(), "4*y^6\n");
    let values = poly("dft x^2+5 --length 4 --mod 17").answer();
    assert_eq!(run("poly dft - --inverse --mod 17", &values).answer(), "x^2 + 5\n# root: 13\n");
}

#[test]
fn refusals_name_their_cause() {
    let refusals = [
        ("divrem x^2+1 2x --mod 6", "share the factor 2"),
        ("divrem x^2+1 2x", "work over Q"),
        ("divrem x 0 --mod 7", "zero"),
        ("divrem x 1/2 --pseudo", "over Z"),
        ("factor x^2+1 --mod 4", "prime"),
        ("mul x^99999999999999 x", "limit"),
        ("mul x y", "<G>: line 1, column 1: `y` is a second variable"),
        ("mul - -", "standard input"),
        ("mul x x --mod 0", "positive"),
        ("mul x x/2 --ring Z", "fractions"),
        ("mul x x --ring gaussian", "Z[i]"),
        ("pow x -1", "--modulo"),
        ("inverse x --order 3", "constant term"),
        ("inverse 1+x --order 2^40", "limit"),
        ("interpolate --at [1,8] --values [2,3] --mod 7", "point 1"),
        ("dft x --length 4", "--mod"),
        ("dft x --length 3 --mod 17", "no root of unity"),
        ("roots 0", "every number"),
        ("roots x^2 --mod 2^100", "limit"),
        ("cost 0", "positive"),
    ];
    for (arguments, cause) in refusals {
        poly(arguments).is_refused_for(cause);
    }
}

#[test]
fn the_time_limit_ends_long_work() {
    let run = poly("factor x^100000+x+3 --mod 2^61-1 --time-limit 0.05");
    assert_eq!((run.code, run.out.as_str()), (3, ""), "{}", run.err);
}

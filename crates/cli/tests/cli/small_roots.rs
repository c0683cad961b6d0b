//! `small-roots`. The worked examples of its page are run with the other docs.

use serde_json::json;

use crate::run;

const HARD: &str = "--mod (2^521-1)*(2^607-1)";

#[test]
fn bounds_and_equations_in_every_spelling() {
    for arguments in [
        "x^2+14x+19 --bound 20",
        "[19,14,1] --bound -20..20",
        "key^2=16-49key --bound key=20",
        "t^2+14t=16 t^3+14t^2=16t --bound t=-20..20",
    ] {
        let found = run(&format!("small-roots {arguments} --mod 35 --json"), "").json(0);
        assert_eq!(
            (&found["roots"], &found["complete"]),
            (&json!(["-17", "3", "18"]), &json!(true)),
            "{arguments}"
        );
    }
    let found = run("small-roots x+y-10^9 x-3y+8 --mod 2^127-1 --bound 2^40 --json", "").json(0);
    assert_eq!(
        (&found["roots"], &found["heuristic"]),
        (&json!([{"x": "749999998", "y": "250000002"}]), &json!(true))
    );
}

#[test]
fn a_plan_is_given_for_what_a_search_refuses() {
    let refused = run(&format!("small-roots x^2+3^999x+5^999 {HARD} --bound 2^700"), "");
    assert!(refused.code == 3 && refused.err.contains("A minute reaches 2^56"), "{}", refused.err);
    let plan = run(&format!("small-roots x^2+3^999x+5^999 {HARD} --bound 2^700 --plan --json"), "")
        .json(0);
    assert!(plan["seconds"].as_f64() > Some(1e30) && plan["method"] == "lattice");
}

#[test]
fn refusals_name_their_cause() {
    for (arguments, cause) in [
        ("35x --mod 35", "zero"),
        ("x --mod 1", "modulus"),
        ("x*y+1 --mod 35 --bound x=3", "y has no bound"),
        ("x+1 --mod 35 --bound x=3,y=4", "y is in no equation"),
        ("x+1 --mod 35 --bound -3", "negative"),
        ("x+1 --mod 35 --beta 2", "beta"),
        ("x+1 --mod 35 --depth 999", "limit"),
        ("x --mod 2 --bound 2^99", "limit"),
        ("xy+1 --mod 35 --bound 3", "write it with *"),
    ] {
        run(&format!("small-roots {arguments}"), "").is_refused_for(cause);
    }
}

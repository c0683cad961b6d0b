use serde_json::json;

use super::{Run, run, run_in};

const TEXTBOOK: &str = "[[-10 14][-8 10]]";

/// Runs with `a` on standard input, and `b` in the file of that name.
fn run_with(arguments: &str, a: &str, b: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("b"), b).unwrap();
    run_in(folder.path(), arguments, a)
}

#[test]
fn normal_forms_over_every_ring() {
    for (arguments, input, wanted) in [
        ("hnf", TEXTBOOK, "[[2 2]\n[0 6]\n]\n"),
        ("hnf --columns", "[[2 1][4 10]]", "[[1 0]\n[10 16]\n]\n"),
        ("hnf", "[[1/2 1][1/3 0]]", "[[1/6 1]\n[0 2]\n]\n"),
        ("hnf --ring Q", "[[2 1][4 2]]", "[[1 1/2]\n[0 0]\n]\n"),
        ("hnf --mod 4", "[[2 1]]", "[[2 1]\n[0 2]\n]\n"),
        ("snf --mod 12", "[[8 0][0 10]]", "[[2 0]\n[0 4]\n]\n# invariants: 2 4\n"),
        ("snf --ring gaussian", "[[2 0][0 1-i]]", "[[1+i 0]\n[0 2]\n]\n# invariants: 1+i 2\n"),
    ] {
        assert_eq!(run(arguments, input).answer(), wanted, "{arguments}");
    }
}

#[test]
fn steps_are_told_and_can_be_piped() {
    let told = run("hnf --steps --transform", TEXTBOOK).answer();
    assert!(told.contains("# step 1: swap row 1 and row 2\n"), "{told}");
    assert_eq!(run("matrix det", &told).answer(), "12\n");
    let found = run("snf --steps --columns --json", "[[2 4]]").json(0);
    let step = json!({"operation": "add", "side": "column", "target": 1, "source": 0, "factor": "-2", "matrix": [["2", "0"]]});
    assert_eq!(found["steps"], json!([step]));
    let sides = run("snf --transform --columns --json", "[[2 4]]").json(0);
    assert_eq!((&sides["left"], &sides["right"][0][0]), (&json!([["1"]]), &json!("1")));
}

#[test]
fn formulas_hold_for_the_matrices_as_written() {
    for flag in ["", "--columns"] {
        let answer = |call, a, b| run_with(&format!("matrix {call} {flag}"), a, b).answer();
        assert_eq!(answer("mul - b", "[[1 2]]", "[[3][4]]"), "[[11]\n]\n");
        assert_eq!(answer("solve - b", TEXTBOOK, "[[10][2]]"), "[[6]\n[5]\n]\n");
        assert_eq!(answer("solve - b --left", TEXTBOOK, "[[-18 24]]"), "[[1 1]\n]\n");
        assert_eq!(answer("inverse --mod 7", "[[1 1/2][0 1]]", ""), "[[1 3]\n[0 1]\n]\n");
        assert_eq!(answer("charpoly", "[[1 1][1 0]]", ""), "x^2 - x - 1\n");
    }
    assert_eq!(run("matrix kernel --ring Q", "[[1 2]]").answer(), "[[-2 1]\n]\n");
    assert_eq!(run("matrix kernel --ring Q --columns", "[[1 2]]").answer(), "[[-2]\n[1]\n]\n");
}

#[test]
fn a_system_without_a_solution_says_why() {
    let solve = |flags, a, b| run_with(&format!("matrix solve - b --json {flags}"), a, b).json(0);
    assert_eq!(solve("", TEXTBOOK, "[[1][2]]")["reason"], "not_integral");
    assert_eq!(solve("", "[[1][1]]", "[[1][2]]")["reason"], "inconsistent");
    assert_eq!(solve("--moduli 3,5", "[[1][1]]", "[[2][4]]")["solution"], json!([["-1"]]));
}

#[test]
fn lattices_as_objects() {
    let (a, b) = ("[[2 0][0 3]]", "[[4 0][2 6]]");
    for (call, wanted) in [
        ("info", "rank: 2\ndimension: 2\nvolume: 6\n"),
        ("dual", "[[1/2 0]\n[0 1/3]\n]\n"),
        ("index - b", "4\n"),
        ("equal - b", "false\n"),
        ("intersect - b", "[[2 6]\n[0 12]\n]\n"),
        ("contains - b", "true\n# coordinates\n# [[2 0]\n# [1 2]\n# ]\n"),
        ("from-relations --mod 4,9", "[[2 0]\n[0 3]\n]\n"),
    ] {
        assert_eq!(run_with(&format!("lattice {call}"), a, b).answer(), wanted, "{call}");
    }
    let relations = run("lattice to-relations", a).answer();
    assert!(relations.ends_with("# moduli: 6\n"), "{relations}");
    assert_eq!(
        run("lattice from-relations --mod 6 --reduced", &relations).answer(),
        "[[2 0]\n[0 3]\n]\n"
    );
}

#[test]
fn bad_input_is_named() {
    for (call, a, cause) in [
        ("matrix mul - b", "[[1 2 3]]", "shapes do not match"),
        ("matrix solve - b", "[[1 2 3]]", "shapes do not match"),
        ("matrix mul - -", "[[1]]", "only one"),
        ("matrix det", "[[1 2 3]]", "square"),
        ("matrix inverse", "[[1 2][2 4]]", "singular"),
        ("matrix inverse --ring Z", "[[2]]", "fractions"),
        ("matrix rank --mod 0", "", "positive"),
        ("lattice sum - b", "[[1 2 3]]", "dimensions do not match"),
        ("lattice index - b", "[[2 0][0 2]]", "sublattice"),
        ("lattice from-relations --mod 2,3", "[[1 2 3]]", "2 moduli for 3"),
        ("hnf --steps", "[[1 2 3 4 5 6 7 8 9 10 11 12 13]]", "limit"),
    ] {
        run_with(call, a, "[[1 0][0 1]]").is_refused_for(cause);
    }
    assert_eq!(run("hnf --time-limit 0", TEXTBOOK).code, 3);
}

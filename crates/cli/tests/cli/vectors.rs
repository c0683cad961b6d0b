//! `svp`, `cvp`, `enum`, `bkz`, `hkz`, `relation` and `algdep`.

use serde_json::json;

use crate::{BASIS, run, run_in};

const GRID: &str = "[[2 0][0 3]]";

#[test]
fn a_shortest_vector_says_how_sure_it_is() {
    let wanted = "[1 32]\n# squared norm 1025; proven shortest\n# coordinates [41 -5]\n";
    assert_eq!(run("svp --coordinates", BASIS).answer(), wanted);
    let (fast, rough) =
        (run("svp --fast --json", BASIS).json(0), run("svp --approx --json", BASIS).json(0));
    assert_eq!((&fast["proven"], &fast["probability"]), (&json!(false), &json!(1.0)));
    assert!(rough["proven"] == false && rough["factor"].as_f64() >= Some(1.0));
    assert_eq!(run("svp --gram --json", "[[5 8][8 13]]").json(0)["norm_squared"], "1");
    run("svp", "[[0 0]]").is_refused_for("lattice is zero");
}

#[test]
fn targets_come_from_an_option_the_input_or_a_file() {
    let found = run("cvp --target -1/2,5/2 --json", GRID).json(0);
    assert_eq!((&found["vector"], &found["distance_squared"]), (&json!(["0", "3"]), &json!("1/2")));
    assert!(
        run("cvp", "[[2 0]\r\n[0 3]\r\n] # basis\r\n[4 4]\r\n").answer().starts_with("[4 3]\n")
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("points"), "4,4\n-3.9,0.1\n").unwrap();
    assert!(
        run_in(folder.path(), "cvp --targets points --to csv", GRID)
            .answer()
            .starts_with("4,3\n-4,0\n#")
    );
    assert_eq!(
        run_in(folder.path(), "cvp --targets points --json", GRID).json(0)["results"][1]["coordinates"],
        json!(["-2", "0"])
    );
    run("cvp", GRID).is_refused_for("no target");
    run("cvp --target [1,2,3]", GRID).is_refused_for("target has 3 entries");
}

#[test]
fn a_streamed_list_reads_back_in_every_format() {
    for format in ["fplll", "pari", "sage", "latex", "csv", "flint", "magma"] {
        for (limit, wanted) in [(1, 1), (2, 2), (99, 8)] {
            let list =
                run(&format!("enum --radius-squared 13 --limit {limit} --to {format}"), GRID)
                    .answer();
            let read = run(&format!("convert --from {format} --json"), &list).json(0);
            assert_eq!(read["matrix"].as_array().unwrap().len(), wanted, "{list}");
        }
    }
    let empty = run("enum --radius-squared 1 --json", GRID).json(0);
    assert_eq!((&empty["vectors"], &empty["count"]), (&json!([]), &json!("0")));
    run("enum --radius-squared 4 --target [1] --json", GRID).is_refused_for("target");
    run("enum --radius-squared 10^90 --json", GRID).is_refused_for("limit");
}

#[test]
fn counts_and_minima() {
    assert_eq!(run("enum --radius-squared 10^6 --count", "[[1 0][0 1]]").answer(), "3141548\n");
    assert_eq!(
        run("enum --gram --kissing", "[[2 1][1 2]]").answer(),
        "minimum 2\nkissing number 6\n"
    );
    assert_eq!(run("enum --minima --json", GRID).json(0)["norms_squared"], json!(["4", "9"]));
    assert_eq!(run("enum --target [1,3/2] --count", GRID).answer(), "4\n");
}

#[test]
fn block_reductions_pass_the_check() {
    let basis = run("gen qary 30 12", "").answer();
    for command in ["bkz --block 10 --tours 2 --slope -0.01", "bkz -b 99 --no-auto-abort", "hkz"] {
        run("check", &run(command, &basis).answer()).answer();
    }
    run("bkz --block 1", &basis).is_refused_for("at least 2");
    run("bkz --block -3", &basis).is_refused_for("at least 2");
}

#[test]
fn a_hard_search_ends_with_its_best() {
    let stopped = run("svp --time-limit 0.3 --json", &run("gen qary 90 12", "").answer());
    assert_eq!(stopped.json(3)["status"], "unfinished");
    assert!(stopped.err.contains("time limit"), "{}", stopped.err);
}

#[test]
fn relations_need_enough_digits() {
    assert_eq!(
        run("relation 0.693147180560 -1.098612288668 2.484906649788", "").answer(),
        "[2 -1 -1]\n"
    );
    assert_eq!(run("algdep --degree 4", "1.6180339887498948482\n").answer(), "[-1 -1 1]\n");
    let doubtful = run("algdep 3.14159265 --degree 3 --json", "").json(0);
    assert!(doubtful["polynomial"].is_null() && doubtful["candidate"].is_array());
    run("relation 1.5", "").is_refused_for("two numbers");
}

//! `subgroups` and `cayley`.

use serde_json::json;

use crate::{run, run_in};

#[test]
fn counts_lists_and_spans() {
    let types = run("subgroups count 2 4 --by type --order 4 --json", "").json(0);
    assert_eq!(
        types["by_type"],
        json!([{"invariants": ["4"], "count": "2"}, {"invariants": ["2", "2"], "count": "1"}])
    );
    assert_eq!(run("subgroups list 6 6 --type 2,3", "").answer().lines().count(), 12);
    let stopped = run("subgroups list 2^80 2^80 --time-limit 0.05 --json", "").json(3);
    assert_eq!(stopped["status"], "unfinished");
    let span = run("subgroups span 12 12 --generators [2,0] --intersect [[3,0],[0,1]] --contains -6,0 --within [4,0] --json", "").json(0);
    assert_eq!(
        [&span["generators"], &span["contains"], &span["within"]],
        [&json!([["6", "0"]]), &json!(true), &json!(false)]
    );
    run("subgroups span 4 4 --generators [1,2,3]", "").is_refused_for("3 entries");
    run("subgroups count 4 -4", "").is_refused_for("positive");
}

#[test]
fn every_picture_has_every_edge() {
    for (language, edge) in [("svg", "<line"), ("tikz", "\\draw"), ("dot", " -- ")] {
        assert_eq!(
            run(&format!("subgroups lattice 6 6 --draw {language}"), "")
                .answer()
                .matches(edge)
                .count(),
            76
        );
    }
    run("subgroups lattice 360 360 --draw svg", "").is_refused_for("6808 subgroups");
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "subgroups lattice 4 4 -o picture.svg", "").answer();
    assert_eq!(
        std::fs::read_to_string(folder.path().join("picture.svg")).unwrap(),
        include_str!("../../../../docs/subgroups-4-4.svg")
    );
}

#[test]
fn symbols_stay_text() {
    let table = "* <& \"\\\n<& <& \"\\\n\"\\ \"\\ <&\n";
    let found = run("cayley --solve x*<&=\"\\ --json", table).json(0);
    assert_eq!(
        (&found["inverses"], &found["solutions"]),
        (&json!({"<&": "<&", "\"\\": "\"\\"}), &json!(["\"\\"]))
    );
    assert!(
        run("cayley", "* a\na \u{1b}c\n")
            .answer()
            .starts_with("closed: no, a * a = \\u{1b}c is no element\n")
    );
    run("cayley", "* a b\na a b\nb b\n").is_refused_for("line 3, column 4: a cell is missing");
}

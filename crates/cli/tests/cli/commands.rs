//! What each command answers, and its exit status.

use reseau::{Matrix, Rational, read_matrix};
use serde_json::{Value, json};

use crate::{BASIS, run};

fn matrix(value: &Value) -> Matrix<Rational> {
    read_matrix(value.to_string(), None).unwrap()
}

fn product(a: &Matrix<Rational>, b: &Matrix<Rational>) -> Matrix<Rational> {
    Matrix::from_fn(a.row_count(), b.column_count(), |i, j| {
        (0..b.row_count()).fold(Rational::ZERO, |sum, k| sum + &a[(i, k)] * &b[(k, j)])
    })
}

#[test]
fn the_shipped_example_reduces_to_the_same_lattice() {
    const EXAMPLE: &str = "../../examples/knapsack.txt";
    let reduced = run(&format!("lll {EXAMPLE} --threads 1"), "").answer();
    assert_eq!(reduced, run(&format!("lll {EXAMPLE} --threads 3"), "").answer());
    let verdict = run(&format!("check --against {EXAMPLE}"), &reduced).answer();
    assert_eq!(verdict, "reduced: yes\nsame lattice: yes\n");
    let unreduced = run(&format!("check {EXAMPLE} --columns --against -"), &reduced);
    assert_eq!(unreduced.code, 1);
    assert!(unreduced.out.starts_with("reduced: no, column"), "{}", unreduced.out);
}

#[test]
fn the_transform_acts_on_the_side_of_the_vectors() {
    let text = "[[201 37 1/2][1648 297 5]]";
    let input: Matrix<Rational> = read_matrix(text, None).unwrap();
    let rows = run("lll --transform --json", text).json(0);
    assert_eq!(product(&matrix(&rows["transform"]), &input), matrix(&rows["basis"]));
    assert_eq!((&rows["rank"], &rows["status"]), (&json!(2), &json!("certified")));
    let columns = run("lll --transform --json --columns", text).json(0);
    assert_eq!(product(&input, &matrix(&columns["transform"])), matrix(&columns["basis"]));

    let gram = product(&input, &input.transpose());
    let result = run("lll --gram --transform --json --columns", &gram.to_string()).json(0);
    let u = matrix(&result["transform"]);
    assert_eq!(product(&product(&u.transpose(), &gram), &u), matrix(&result["gram"]));
    assert_eq!(run("check --gram", &result.to_string()).answer(), "reduced: yes\n");
}

#[test]
fn every_output_can_be_read_by_the_next_command() {
    for (command, extras) in [("lll", "--transform"), ("lll --steps", "--transform"), ("gso", "")] {
        let json = run(&format!("{command} --json"), BASIS).json(0);
        let wanted = matrix(json.get("basis").unwrap_or(&json["vectors"]));
        for (_, format) in reseau_text::FORMATS {
            if (command, format) != ("gso", "json") {
                let text = run(&format!("{command} {extras} --to {format}"), BASIS).answer();
                assert_eq!(run("convert", &text).answer(), format!("{wanted}\n"), "{text}");
            }
        }
    }
}

#[test]
fn steps_are_told_with_their_reasons() {
    let text = run("lll --steps", "[[3 0][7 1]]").answer();
    assert!(text.contains("# Step 1: size-reduce b2 by b1\n#   mu(2,1) = 7/3"), "{text}");
    assert!(text.contains("b2 becomes b2 - 2 b1.") && text.contains("Step 2: swap b1 and b2"));
    let steps = &run("lll --steps --json", "[[3 0][7 1]]").json(0)["steps"];
    let first = json!({
        "operation": "size_reduce", "row": 1, "by": 0, "multiple": "2", "mu": "7/3",
        "basis": [["3", "0"], ["1", "1"]],
    });
    assert_eq!(steps[0], first);
    assert_eq!((&steps[1]["left"], &steps[1]["right"]), (&json!("891/100"), &json!("2")));
}

#[test]
fn deep_takes_a_number_but_not_a_file_name() {
    let example = "../../examples/knapsack.txt";
    let by_default = run(&format!("lll --deep {example}"), "").answer();
    assert_eq!(run(&format!("lll --deep 4 {example}"), "").answer(), by_default);
    assert_eq!(run(&format!("lll {example} --deep=2^2"), "").answer(), by_default);
    run("lll --deep -- 4", "").is_refused_for("cannot read 4");
}

#[test]
fn gso_is_exact_and_its_profile_marks_dependent_rows() {
    let exact = run("gso --json", "[[1 1][1 0]]").json(0);
    let wanted = json!({
        "vectors": [["1", "1"], ["1/2", "-1/2"]],
        "mu": [["1", "0"], ["1/2", "1"]],
        "norms_squared": ["2", "1/2"],
    });
    assert_eq!(exact, wanted);
    let profile = run("gso --profile --json", "[[8 0][5 2][1 1]]").json(0);
    let is_near = |value: &Value, wanted: f64| (value.as_f64().unwrap() - wanted).abs() < 1e-6;
    assert!(is_near(&profile["log2_norms"][0], 3.0) && profile["log2_norms"][2].is_null());
    assert!(
        is_near(&profile["slope"], -2.0) && is_near(&profile["root_hermite_factor"], 2f64.sqrt())
    );
}

#[test]
fn check_reads_its_bounds_exactly() {
    let wanted = json!({
        "reduced": false,
        "violation": {"condition": "size", "row": 1, "by": 0},
        "same_lattice": null,
    });
    assert_eq!(run("check --json", "[[100 0][52 100]]").json(1), wanted);
    assert_eq!(run("check --eta 0.52", "[[100 0][52 100]]").code, 0);
    assert_eq!(run("check --eta 0.52-10^-30", "[[100 0][52 100]]").code, 1);
}

#[test]
fn gen_takes_both_spellings_and_a_seed() {
    let basis = run("gen knapsack 4 20", "").answer();
    assert_eq!(run("gen knapsack-4-20 --seed 0", "").answer(), basis);
    assert_ne!(run("gen knapsack 4 20 --seed 2^64-1", "").answer(), basis);
    let columns = run("gen knapsack 2^2 0x14 --columns", "").answer();
    assert_eq!(run("convert --transpose", &columns).answer(), basis);
}

#[test]
fn the_time_limit_keeps_the_lattice_and_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let basis = run("gen qary 12 30", "").answer();
    std::fs::write(folder.path().join("basis"), &basis).unwrap();
    let stopped = run("lll --time-limit 0 --json -q", &basis);
    let result = stopped.json(3);
    assert_eq!(
        (&result["status"], &result["reason"]),
        (&json!("unfinished"), &json!("time_limit"))
    );
    assert!(stopped.err.contains("unfinished"));
    let verdict = crate::run_in(folder.path(), "check --against basis --json", &stopped.out);
    assert_eq!(verdict.json(1)["same_lattice"], true);

    let no_answer = run("gso --time-limit 0", &basis);
    assert_eq!((no_answer.code, no_answer.out.as_str()), (3, ""));
    assert_eq!(run("lll --time-limit 1e300", &basis).code, 0);
}

#[test]
fn bad_input_and_usage_are_named() {
    for (arguments, input, cause) in [
        ("lll", "[[1 2]\n[3]]", "standard input: line 2, column 1: row 2"),
        ("lll", "", "empty"),
        ("lll absent.txt", "", "absent.txt"),
        ("lll src", "", "cannot read src"),
        ("lll --delta -1", "", "delta is -1"),
        ("lll --eta @absent", "", "cannot read absent"),
        ("lll --gram", "[[2 1][3 5]]", "symmetric"),
        ("lll --steps --gram", BASIS, "--gram"),
        ("lll --time-limit -1", BASIS, "seconds"),
        ("lll --time-limit nan", BASIS, "seconds"),
        ("lll --threads 0", BASIS, "--threads"),
        ("lll --transform-to -", BASIS, "its own file"),
        ("check --against -", BASIS, "only one"),
        ("convert --to yaml", BASIS, "fplll"),
        ("convert", "2 2 1 0 0 1", "--from flint"),
        ("gen qary 10", "", "qary-RANK-BITS"),
        ("gen qary 10^30 5", "", "limit"),
    ] {
        run(arguments, input).is_refused_for(cause);
    }
    assert_eq!(run("convert --from flint --to csv", "2 2 1 0 0 1").answer(), "1,0\n0,1\n");
}

#[test]
fn notes_go_to_standard_error_unless_quiet() {
    let noted = run("convert --to pari", "a,b\n1,2\n");
    assert_eq!(noted.out, "Mat([1, 2])\n");
    assert!(noted.err.contains("line 1 is taken for a header"));
    assert_eq!(run("convert --to pari -q", "a,b\n1,2\n").answer(), noted.out);
    assert!(run("-v lll", BASIS).err.contains("read 2 x 2 integers"));
}

#[test]
fn completions_know_the_options() {
    assert!(run("completions bash", "").answer().contains("--transform-to"));
}

#[test]
fn denominators_that_would_fill_the_memory_are_refused() {
    let reciprocals: String = (0..200_000).map(|k| format!("1/{} ", 1_000_000 + k)).collect();
    for text in [format!("[{reciprocals}]"), format!("[1e-100000 {}]", "1 ".repeat(100_000))] {
        for command in ["lll", "gso", "check"] {
            run(command, &text).is_refused_for("limit");
        }
    }
}

#[test]
fn every_instruction_set_gives_a_reduced_basis() {
    for family in ["qary-80-20", "scrambled-20-900"] {
        let input = run(&format!("gen {family}"), "").answer();
        for tier in ["portable", "avx2", "avx512"] {
            let mut command = assert_cmd::Command::new(crate::BINARY);
            let done = command.env("RESEAU_SIMD", tier).arg("lll").write_stdin(&*input).unwrap();
            let reduced = String::from_utf8(done.stdout).unwrap();
            assert_eq!(run("check --json", &reduced).json(0)["reduced"], true);
        }
    }
}

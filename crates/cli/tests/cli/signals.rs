//! Ctrl-C and closed pipes. Each test waits for a sign from the process, never for a set time.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use reseau::{Integer, Matrix, read_matrix};

use crate::BINARY;

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// A reduction that would take minutes, once it has reported its first stage.
fn long_reduction() -> Child {
    let basis = crate::run("gen knapsack 300 20000", "").answer();
    let mut child = start(&["lll", "-v", "--json"]);
    child.stdin.take().unwrap().write_all(basis.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains(" s: ")));
    child
}

#[test]
fn ctrl_c_keeps_the_best_basis() {
    let child = long_reduction();
    press_ctrl_c(&child);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("unfinished"));
    assert!(output.stdout.ends_with(b"\"status\":\"unfinished\",\"reason\":\"interrupted\"}\n"));
    let basis: Matrix<Integer> = read_matrix(&output.stdout, None).unwrap();
    assert_eq!((basis.row_count(), basis.column_count()), (300, 301));
}

#[test]
fn a_second_ctrl_c_does_not_wait_for_a_full_pipe() {
    let mut child = long_reduction();
    press_ctrl_c(&child);
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn ctrl_c_ends_the_wait_for_input_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = start(&["lll", "-o", folder.path().join("result").to_str().unwrap()]);
    // More than a pipe holds, so the process is reading by the time this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b' '; 1 << 21]).unwrap();
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = start(&["gen", "uniform", "400", "60"]);
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

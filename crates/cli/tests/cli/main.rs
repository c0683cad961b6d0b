//! The `reseau` binary, run as a user runs it.

mod commands;
#[cfg(unix)]
mod docs;
mod drop_in;
mod files;
mod groups;
mod matrices;
mod numbers;
mod poly;
mod polymat;
#[cfg(unix)]
mod signals;
mod small_roots;
mod vectors;

use assert_cmd::Command;
use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_reseau");
const BASIS: &str = "[[201 37][1648 297]]";

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs the command with these arguments, which spaces separate, and this standard input.
fn run_in(folder: &std::path::Path, arguments: &str, input: &str) -> Run {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).args(arguments.split_whitespace()).write_stdin(input);
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(arguments: &str, input: &str) -> Run {
    run_in(env!("CARGO_MANIFEST_DIR").as_ref(), arguments, input)
}

impl Run {
    /// The output of a run that must have gone well, and in silence.
    #[track_caller]
    fn answer(self) -> String {
        assert_eq!((self.code, self.err.as_str()), (0, ""));
        self.out
    }

    #[track_caller]
    fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, code, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    fn is_refused_for(&self, cause: &str) {
        assert_eq!((self.code, self.out.as_str()), (2, ""), "{}", self.err);
        assert!(self.err.contains(cause), "{}", self.err);
    }
}

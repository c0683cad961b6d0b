//! Runs the examples of the manual in a shell.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::BINARY;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each page, with the lines of its blocks in `language`.
fn blocks(language: &str) -> Vec<(PathBuf, Vec<String>)> {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|end| end == "md"));
    let lines = |page: PathBuf| {
        let (text, opening) = (fs::read_to_string(&page).unwrap(), format!("```{language}\n"));
        let blocks = text.split(&opening).skip(1);
        let lines = blocks.flat_map(|block| block.lines().take_while(|line| *line != "```"));
        (page, lines.map(String::from).collect::<Vec<_>>())
    };
    let found: Vec<_> = pages.chain([root().join("README.md")]).map(lines).collect();
    assert!(found.iter().any(|(_, lines)| !lines.is_empty()));
    found
}

/// What `script` prints, in a new home folder that has the examples.
fn run(page: &Path, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let run = Command::new("bash")
        .args(["-o", "pipefail", "-ec", script])
        .current_dir(&folder)
        .env("HOME", folder.path())
        .env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()))
        .output()
        .unwrap();
    assert!(run.status.success(), "{}: {}", page.display(), String::from_utf8_lossy(&run.stderr));
    String::from_utf8_lossy(&run.stdout).into_owned()
}

#[test]
fn the_examples_in_the_manual_print_what_they_show() {
    // The blocks of a page share their variables and their files.
    for (page, lines) in blocks("console") {
        let (mut script, mut shown) = (String::new(), String::new());
        for line in lines {
            match line.strip_prefix("$ ") {
                Some(command) => script += &format!("{command}\n"),
                None => shown += &format!("{line}\n"),
            }
        }
        assert_eq!(run(&page, &script), shown, "{}", page.display());
    }
}

#[test]
fn the_examples_that_show_no_output_succeed() {
    for (page, lines) in blocks("sh") {
        let commands = lines.iter().map(|line| line.replace("cargo run --release -- ", "reseau "));
        // These build, install or race.
        let is_tooling =
            |line: &str| ["cargo ", "pip ", "python3 "].iter().any(|tool| line.starts_with(tool));
        run(&page, &commands.filter(|line| !is_tooling(line)).collect::<Vec<_>>().join("\n"));
    }
}

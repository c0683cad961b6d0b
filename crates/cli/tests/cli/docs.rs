//! Runs every `console` block of the manual in a shell, and compares what it prints.

use std::path::Path;
use std::process::Command;

use crate::BINARY;

#[test]
fn the_examples_in_the_manual_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let search = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut blocks = 0;
    for page in pages
        .chain([root.join("README.md")])
        .filter(|page| page.extension().is_some_and(|end| end == "md"))
    {
        // The blocks of a page share their variables and their files.
        let (text, mut script, mut shown) =
            (std::fs::read_to_string(&page).unwrap(), String::new(), String::new());
        for block in text.split("```console\n").skip(1) {
            blocks += 1;
            for line in block.lines().take_while(|line| *line != "```") {
                match line.strip_prefix("$ ") {
                    Some(command) => script += &format!("{command}\n"),
                    None => shown += &format!("{line}\n"),
                }
            }
        }
        let folder = tempfile::tempdir().unwrap();
        let run = Command::new("sh")
            .args(["-ec", &script])
            .current_dir(&folder)
            .env("PATH", &search)
            .output()
            .unwrap();
        assert!(
            run.status.success(),
            "{}: {}",
            page.display(),
            String::from_utf8_lossy(&run.stderr)
        );
        assert_eq!(String::from_utf8_lossy(&run.stdout), shown, "{}", page.display());
    }
    assert!(blocks > 0);
}

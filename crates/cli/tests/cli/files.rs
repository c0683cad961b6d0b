//! `-o`, `--transform-to` and `@FILE`.

use std::fs;

use tempfile::{TempDir, tempdir};

use crate::{BASIS, run, run_in};

fn folder_with_old_file() -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("old"), BASIS).unwrap();
    folder
}

fn content(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_file_can_be_reduced_in_place_with_its_transform_beside_it() {
    let folder = folder_with_old_file();
    fs::write(folder.path().join("delta"), "3/4\n").unwrap();
    let arguments = "lll old -o old --transform-to u --to json --delta @delta";
    assert_eq!(run_in(folder.path(), arguments, "").answer(), "");
    let wanted = run("lll --transform --json --delta 0.75", BASIS).json(0);
    assert_eq!(content(&folder, "old"), format!("{}\n", wanted["basis"]));
    assert_eq!(content(&folder, "u"), format!("{}\n", wanted["transform"]));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_failure_changes_no_file() {
    let folder = folder_with_old_file();
    run_in(folder.path(), "lll -o old --transform-to new", "[[1 2").is_refused_for("cut off");
    run_in(folder.path(), "lll -o old --transform-to ./old", BASIS).is_refused_for("its own file");
    assert_eq!(run_in(folder.path(), "gso -o old --time-limit 0", BASIS).code, 3);
    assert_eq!(content(&folder, "old"), BASIS);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_unwritable_target_is_refused_before_the_input_is_read() {
    let folder = folder_with_old_file();
    for target in ["absent/new", "old/new", "new/", "."] {
        run_in(folder.path(), &format!("lll -o {target}"), "junk").is_refused_for("cannot write");
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder_with_old_file();
    let path = |name| folder.path().join(name);
    fs::set_permissions(path("old"), fs::Permissions::from_mode(0o640)).unwrap();
    for (link, file) in [("link", "old"), ("dangling", "new")] {
        symlink(file, path(link)).unwrap();
        run_in(folder.path(), &format!("convert --to csv -o {link}"), "[5 6]").answer();
        assert!(path(link).is_symlink());
        assert_eq!(content(&folder, file), "5,6\n");
    }
    assert_eq!(fs::metadata(path("old")).unwrap().permissions().mode() & 0o777, 0o640);
    symlink("loop", path("loop")).unwrap();
    run_in(folder.path(), "convert -o loop", BASIS).is_refused_for("loop");
}

#[cfg(unix)]
#[test]
fn descriptors_are_written_to_and_not_replaced() {
    for descriptor in ["-", "/dev/stdout", "/dev/fd/1"] {
        assert_eq!(run(&format!("convert --to csv -o {descriptor}"), "[5 6]").answer(), "5,6\n");
        let folder = folder_with_old_file();
        let old = folder.path().join("old");
        let log = fs::OpenOptions::new().append(true).open(&old).unwrap();
        let mut command = std::process::Command::new(crate::BINARY);
        command.args(["convert", "--to", "csv", "-o", descriptor]).arg(&old).stdout(log);
        assert!(command.status().unwrap().success());
        assert_eq!(content(&folder, "old"), format!("{BASIS}201,37\n1648,297\n"));
    }
}

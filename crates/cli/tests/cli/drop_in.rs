//! The stand-ins, with layouts as fplll 5.4 and flatter print them; `--plot`; and `man`.

use crate::{BASIS, run, run_in};

#[test]
fn fplll_keeps_its_layouts() {
    for (arguments, wanted) in [
        ("-f mpfr -p 200 -d 0.75", "[[1 32 ]\n[40 1 ]\n]\n"),
        ("-a bkz -b 2 -bkzmaxloops 3 -of ukt", "[[41, -5],\n[-8, 1]]\n0\n"),
        ("-a hkz -of v", "[[1 5 ]\n[8 41 ]\n]\n"),
        ("-a svp -of sc", "[1 32]\n[41 -5]\n"),
    ] {
        assert_eq!(run(&format!("fplll {arguments}"), BASIS).answer(), wanted);
    }
    assert_eq!(run("fplll -a cvp", "[[2 0][0 3]][4 4]").answer(), "[4 3]\n");
    for (arguments, named) in
        [("-bkzdumpgso f", "-bkzdumpgso"), ("-a sld", "-a sld"), ("-a bkz", "-b"), ("-d", "-d")]
    {
        let refused = run(&format!("fplll {arguments}"), BASIS);
        assert!(
            refused.code == 1 && refused.out.is_empty() && refused.err.contains(named),
            "{}",
            refused.err
        );
    }
}

#[test]
fn flatter_meets_the_quality_that_is_asked_for() {
    assert_eq!(
        run("flatter -logcond 9", "[[0xc9 0x25]\n[1648 297]\n]").answer(),
        "[[1 32]\n[40 1]\n]\n"
    );
    let quiet = run("flatter -q -p", BASIS);
    assert!(
        quiet.out.is_empty() && quiet.err.starts_with("Output profile:\n5.0007"),
        "{}",
        quiet.err
    );
    let reduced = run("flatter -alpha 0.045", &run("gen qary 70 16", "").answer()).answer();
    assert!(run("gso --profile --json", &reduced).json(0)["slope"].as_f64() >= Some(-0.045));
}

#[cfg(unix)]
#[test]
fn a_link_takes_the_name_of_its_program() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(crate::BINARY, folder.path().join("flatter")).unwrap();
    std::fs::write(folder.path().join("in"), BASIS).unwrap();
    assert_cmd::Command::new(folder.path().join("flatter"))
        .current_dir(&folder)
        .args(["in", "out"])
        .assert()
        .success();
    assert_eq!(std::fs::read_to_string(folder.path().join("out")).unwrap(), "[[1 32]\n[40 1]\n]\n");
}

#[test]
fn plots_hold_only_numbers_whatever_the_lattice() {
    let folder = tempfile::tempdir().unwrap();
    for (basis, has_plane) in [
        (BASIS, true),
        ("[[1 2^9999 0][0 1 0][1 1 0]]", true),
        ("[[1/2 0][0 10^50]]", true),
        ("[[0 0]]", false),
        ("[[7]]", false),
    ] {
        run_in(folder.path(), "lll --plot picture.svg", basis).answer();
        let picture = std::fs::read_to_string(folder.path().join("picture.svg")).unwrap();
        assert!(
            !picture.contains("NaN") && !picture.contains("inf") && picture.len() < 200_000,
            "{basis}"
        );
        assert_eq!(picture.matches("<svg").count(), 1 + usize::from(has_plane));
    }
    run_in(folder.path(), "lll --plot same -o same", BASIS).is_refused_for("its own file");
}

#[test]
fn each_command_has_a_man_page() {
    assert!(run("man", "").answer().contains(".SH SUBCOMMANDS"));
    assert!(run("man poly factor", "").answer().contains("\\-\\-mod"));
    run("man nothing", "").is_refused_for("no command");
}

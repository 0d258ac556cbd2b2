//! `urxvt --headless` and `urxvt --test`, as commands.

use crate::rig::*;

fn headless(args: &[&str]) -> Output {
    Rig::headless().run("urxvt", &[&["--headless"], args].concat())
}

#[test]
fn the_screen_is_printed_when_the_child_ends() {
    let output = headless(&["-pe", "matcher", "-e", "printf", r"one\rt\033[3;3Hé"]);
    assert_eq!(output.success(), "tne\n\n  é\n");
}

#[test]
fn only_the_last_screenful_of_a_flood_is_printed() {
    let output = headless(&["-g", "10x3", "-e", "seq", "100000"]);
    assert_eq!(output.success(), "99999\n100000\n");
}

#[test]
fn the_status_is_the_childs() {
    let status = |script| headless(&["-hold", "-e", "sh", "-c", script]).status;
    assert_eq!(status("exit 7"), 7);
    assert_eq!(status("kill -TERM $$"), 143);
}

#[test]
fn a_child_that_closes_its_line_is_still_waited_for() {
    let script = "exec <&- >&- 2>&-; sleep 0.5; exit 3";
    assert_eq!(headless(&["-e", "sh", "-c", script]).status, 3);
}

#[test]
fn the_child_is_told_of_no_window() {
    let rig = Rig::headless();
    rig.set_env("WINDOWID", "12");
    let script = r#"echo "${WINDOWID-none}"; stty size"#;
    let output = rig.run(
        "urxvt",
        &["--headless", "-g", "30x7", "-e", "sh", "-c", script],
    );
    assert_eq!(output.success(), "none\n7 30\n");
}

#[test]
fn extensions_change_what_is_printed() {
    let rig = Rig::headless();
    let code = "sub on_add_lines { $_[0]->scr_add_lines (uc $_[1]); 1 }";
    rig.write(".urxvt/ext/shout", code);
    let output = rig.run(
        "urxvt",
        &["--headless", "-pe", "shout", "-e", "echo", "hello"],
    );
    assert_eq!(output.success(), "HELLO\n");
}

#[test]
fn the_daemon_refuses_a_headless_terminal() {
    let rig = Rig::headless();
    rig.daemon(&["-q"]);
    let output = rig.run("urxvtc", &["--headless"]);
    assert_ne!(output.status, 0);
    assert!(output.stderr.contains("run urxvt itself"), "{output:?}");
}

#[test]
fn a_test_script_ends_as_it_would_under_perl() {
    let rig = Rig::headless();
    let run = |code: &str| rig.run("urxvt", &["--test", &rig.write("script.t", code)]);
    let failing = run("use Test::More; ok 1; ok 0; ok 0; done_testing");
    assert_eq!((failing.status, failing.stdout.lines().count()), (2, 4));
    let dying = run("END { print 'ended' } die qq{no good\\n}");
    assert_eq!(
        (dying.status, &*dying.stdout, &*dying.stderr),
        (255, "ended", "no good\n")
    );
    let missing = rig.run("urxvt", &["--test", "missing.t"]);
    assert!(missing.stderr.contains("cannot read the test missing.t"));
}

#[test]
fn plain_prove_finds_its_way_into_urxvt() {
    let rig = Rig::headless();
    rig.set_env("URXVT", binary("urxvt"));
    let code = "use Test::More; use urxvt::test; is(urxvt::test->new->print('a')->text, 'a'); done_testing";
    let script = rig.write("script.t", code);
    rig.run("prove", &["-I", &format!("{PROJECT}/perl"), &script])
        .success();
}

/// Runs every script in `tests/perl`.
#[test]
fn the_perl_tests_pass() {
    let rig = Rig::headless();
    let runner = format!("{} --test", binary("urxvt").display());
    for entry in std::fs::read_dir(format!("{PROJECT}/tests/perl")).unwrap() {
        let script = entry.unwrap().path().display().to_string();
        if script.ends_with(".t") {
            rig.run("prove", &["--exec", &runner, &script]).success();
        }
    }
}

#[test]
fn the_tutorial_passes_its_own_test() {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/tutorial.md")).unwrap();
    let blocks = page.split("```perl\n").skip(1);
    let code: Vec<_> = blocks.filter_map(|rest| rest.split("```").next()).collect();
    let rig = Rig::headless();
    rig.write("hashes", code[0]);
    rig.write("t/hashes.t", code[1]);
    let runner = format!("{} --test", binary("urxvt").display());
    let report = rig.run("prove", &["--exec", &runner, "t/"]).success();
    assert!(report.contains("Tests=5"), "{report}");
}

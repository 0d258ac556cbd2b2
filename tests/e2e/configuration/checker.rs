//! `--check-config`.

use crate::rig::*;

/// The status, and the findings with the home directory left out.
fn check(rig: &Rig, args: &[&str]) -> (i32, Vec<String>) {
    let output = rig.run("urxvt", &[&["--check-config"], args].concat());
    (
        output.status,
        output
            .stdout
            .lines()
            .map(|line| line.replace(&rig.path(""), ""))
            .collect(),
    )
}

fn check_text(rig: &Rig, text: &str) -> (i32, Vec<String>) {
    check(rig, &[&rig.write("file", text)])
}

#[test]
fn a_sound_file_passes_without_a_display() {
    let rig = Rig::headless();
    rig.unset_env("DISPLAY");
    let text = "URxvt.font: xft:DejaVu Sans Mono:size=11,xft:monospace,9x15\nURxvt.keysym.C-S-Up: font-size:increase\n";
    assert_eq!(
        check_text(&rig, text),
        (0, vec!["No problems found.".into()])
    );
}

#[test]
fn findings_point_into_included_files() {
    let rig = Rig::headless();
    rig.write("keys", "! keys\nURxvt.keysym.Ctrl-Up: \\033[1;5A\n");
    let expected = [
        "file:2: there is no setting called saveline; fix: write saveLines",
        "keys:2: keysym.Ctrl-Up: there is no modifier called 'Ctrl'; fix: write Control",
    ];
    assert_eq!(
        check_text(&rig, "#include \"keys\"\nURxvt.saveline: 9\n"),
        (1, expected.map(String::from).into())
    );
}

#[test]
fn missing_fonts_are_named() {
    let (status, findings) = check_text(
        &Rig::new(),
        "URxvt.font: fixed,xft:Nonesuch Mono\nURxvt.boldFont: 99x99\n",
    );
    assert_eq!((status, findings.len()), (1, 2), "{findings:?}");
    assert!(
        findings[0].starts_with("file:1: the font xft:Nonesuch Mono is not installed"),
        "{findings:?}"
    );
    assert!(findings[0].contains("is used instead"), "{findings:?}");
    assert!(
        findings[1].starts_with("file:2: the font 99x99 is not installed"),
        "{findings:?}"
    );
}

#[test]
fn an_unreadable_file_gives_status_2() {
    let rig = Rig::headless();
    for path in [
        rig.path("missing"),
        rig.path(""),
        "/dev/zero".into(),
        "/bin/sh".into(),
    ] {
        let output = rig.run("urxvt", &["--check-config", &path]);
        assert_eq!((output.status, output.stdout.as_str()), (2, ""));
        assert!(
            output
                .stderr
                .starts_with(&format!("urxvt: cannot read {path}: ")),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn without_a_file_the_servers_resources_are_checked_where_they_were_written() {
    let rig = Rig::new();
    rig.resources("URxvt.scrollBar: flase");
    rig.write(
        ".Xresources",
        "! mine\n#define OFF flase\nURxvt.scrollBar: OFF\n",
    );
    let expected =
        ".Xresources:3: scrollBar: \"flase\" is not a valid boolean; fix: write true or false";
    assert_eq!(check(&rig, &[]), (1, vec![expected.into()]));
}

#[test]
fn an_edit_that_xrdb_has_not_seen_is_found() {
    let rig = Rig::new();
    rig.resources("URxvt.saveLines: 1\n");
    rig.write(".Xresources", "URxvt.saveLines: 2\n");
    let (status, findings) = check(&rig, &[]);
    assert!(
        status == 1 && findings[0].ends_with("fix: run xrdb -merge .Xresources"),
        "{findings:?}"
    );
}

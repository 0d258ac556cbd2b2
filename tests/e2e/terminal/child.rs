use crate::rig::*;

fn sh(rig: &Rig, options: &[&str], script: &str) -> Output {
    rig.run("urxvt", &[options, &["-e", "sh", "-c", script]].concat())
}

#[test]
fn the_child_learns_of_the_terminal_from_its_environment() {
    let rig = Rig::new();
    rig.set_env("LINES", "7");
    rig.write("sub/file", "");
    let report =
        r#"echo "$TERM $COLORTERM $COLORFGBG ${LINES-none} ${PWD##*/} $(stty size)" > "$HOME/out""#;
    sh(
        &rig,
        &[
            "-tn",
            "vt100",
            "-fg",
            "7",
            "-bg",
            "black",
            "-g",
            "30x5",
            "-cd",
            &rig.path("sub"),
        ],
        report,
    )
    .success();
    assert_eq!(
        rig.read("out"),
        "vt100 truecolor 7;default;0 none sub 5 30\n"
    );
}

#[test]
fn what_cannot_be_done_is_named() {
    let rig = Rig::new();
    for (arguments, culprit) in [
        (&["-display", "/nonexistent:0"][..], "/nonexistent:0"),
        (&["-nonsense"], "nonsense"),
        (&["-fn", "nosuchfont"], "nosuchfont"),
        (&["-e", "nosuchcommand"], "nosuchcommand"),
        (&["-cd", "/no/such/folder"], "/no/such/folder"),
        (&["-pty-fd", "99"], "99"),
    ] {
        let output = rig.run("urxvt", arguments);
        assert_eq!(output.status, 1, "{arguments:?}");
        assert!(
            output.stderr.contains(culprit) && !output.stderr.contains("panicked"),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn the_last_output_of_a_child_is_not_lost() {
    let rig = Rig::new();
    sh(
        &rig,
        &["-g", "20x3", "--print-pipe", "cat > $HOME/out"],
        r"seq 20000; printf 'end\033[i'",
    )
    .success();
    rig.wait_for_file("out", "19999\n20000\nend\n");
}

#[test]
fn print_jobs_run_in_order() {
    let rig = Rig::headless();
    let term = rig.urxvt(&["--print-pipe", "cat >> $HOME/out"]).start();
    term.print(
        (0..10)
            .map(|job| format!("\x1b[5i{job}\x1b[4i"))
            .collect::<String>(),
    );
    rig.wait_for_file("out", "0123456789");
}

#[test]
fn enquiry_is_answered_from_the_settings() {
    assert_eq!(
        Term::headless(&["--answerbackString", "hello"]).ask("\x05"),
        "hello"
    );
}

#[test]
fn the_locale_decides_the_encoding_and_can_be_changed() {
    let term = Rig::headless()
        .urxvt(&["-g", "20x2"])
        .env("LANG", "ru_RU.KOI8-R")
        .probe()
        .start();
    term.print(b"\xd0\xd2\xc9\x1b]701;en_US.UTF-8\x07\xd0\xb2");
    assert_eq!(
        term.perl("map ord, split //, substr $term->ROW_t (0), 0, 4"),
        "1087,1088,1080,1074"
    );
}

#[test]
fn the_working_directory_is_kept_for_extensions() {
    let term = Term::headless_with_probe(&[]);
    term.print("\x1b]7;file://host/some%20where\x1b\\");
    assert_eq!(term.perl("$term->working_directory"), "/some where");
}

#[test]
fn an_extension_that_handles_osc_52_silently_is_left_to_it() {
    let rig = Rig::new();
    let term = rig.urxvt(&[]).probe().start();
    term.perl(
        "$self->enable (osc_seq => sub { $_[0]->selection ('mine'); $_[0]->selection_grab (0); () }); 1",
    );
    term.print("\x1b]52;c;aGk=\x07");
    rig.wait_for_selection("PRIMARY", "mine");
    assert_eq!(rig.selection_owner("CLIPBOARD"), None);
}

//! Desktop notifications.

use super::*;

fn start(args: &[&str]) -> Using {
    let rig = Rig::new();
    rig.script(
        "notify-send",
        r#"printf '%s\n' "$(printf '[%s]' "$@")" >>~/ran"#,
    );
    Using::within(&rig, "notifications", args)
}

/// Prints `sequences`, and waits for the one notification that they make.
#[track_caller]
fn assert_shown(term: &Term, sequences: &str, arguments: &str) {
    term.rig.write("ran", "");
    term.print(sequences);
    term.rig.wait_for_file("ran", &format!("{arguments}\n"));
}

#[test]
fn each_kind_of_sequence_is_shown_and_its_text_stays_text() {
    let term = start(&["-pe", "notifications"]);
    for (sequences, texts) in [
        ("\x1b]9;4;1;50\x07\x1b]9;-u $(id) é\x07", "[-u $(id) é][]"),
        ("\x1b]777;notify;a;b; c && d\x07", "[a][b; c && d]"),
        ("\x1b]777;notify;a;<b>\\n\x07", r"[a][&lt;b&gt;\\n]"),
        (
            "\x1b]99;i=x:d=0;ti\x07\x1b]99;i=x:d=0;tle\x07\x1b]99;i=x:p=body:e=1;w6k=\x07",
            "[title][é]",
        ),
        ("\x1b]99;o=unfocused;no\x07\x1b]99;;yes\x07", "[yes][]"),
    ] {
        assert_shown(&term, sequences, &format!("[--app-name=urxvt][--]{texts}"));
    }
}

#[test]
fn the_users_command_is_never_given_an_option() {
    let term = start(&["-notifications-command", "notify-send -t 5"]);
    assert_shown(&term, "\x1b]777;notify;-x;<b>\x07", "[-t][5][ -x][<b>]");
}

#[test]
fn a_flood_shows_only_a_few() {
    let term = start(&["-pe", "notifications"]);
    // With the clock stopped, no credit comes back however slow the machine is.
    let sent = term.perl(
        r#"no warnings;
        my $count = 0;
        local *urxvt::NOW = sub () { 1e9 };
        local *urxvt::term::exec_async = sub { $count++; 0 };
        $term->cmd_parse("\e]9;again\a" x 500);
        $count"#,
    );
    assert_eq!(sent, "5");
}

#[test]
fn a_question_is_answered_without_the_askers_text() {
    let term = start(&["-pe", "notifications"]);
    let features = "p=?;o=always,unfocused,invisible:p=title,body\x1b\\";
    for (asked, answered) in [("12", "12"), ("reboot", "0")] {
        let answer = term.ask(format!("\x1b]99;i={asked}:p=?;\x1b\\"));
        assert_eq!(answer, format!("\x1b]99;i={answered}:{features}"));
    }
}

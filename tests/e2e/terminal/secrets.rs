//! Output must not be able to type: one test for each kind of flaw that rxvt and urxvt have had.

use crate::rig::*;

const PLANTED: &str = "\x1b]0;evil\x16\n\x07\x1b]3;SECRET=evil\x16\n\x07\x1b]710;fixed,evil\x07";
const QUESTIONS: &str =
    "\x1b[20t\x1b[21t\x1b]3;?SECRET\x07\x1b]50;?\x07\x1b]711;?\x07\x1b]701;?\x07";

fn answers(args: &[&str], questions: &str) -> String {
    let term = Term::start(args);
    term.print(PLANTED);
    term.write(questions);
    String::from_utf8_lossy(&term.received_bytes()).into()
}

/// As in CVE-2014-3121, where a window property was read back.
#[test]
fn no_answer_echoes_text_that_output_chose() {
    let empty = "\x1b]L\u{fffd}\x1b]l\u{fffd}\x1b]3;\x07\x1b]50;\x07\x1b]711;\x07\x1b]701;\x07";
    assert_eq!(answers(&[], QUESTIONS), empty);
}

#[test]
fn insecure_mode_echoes_text_but_no_line_break() {
    let answers = answers(&["-insecure"], QUESTIONS);
    assert_eq!(answers.matches("evil").count(), 5, "{answers:?}");
    assert!(!answers.contains(['\r', '\n']), "{answers:?}");
}

/// As in CVE-2021-33477, where the answer to `ESC G Q` ended in a newline.
#[test]
fn no_answer_holds_a_newline() {
    let escapes = ('0'..='~')
        .filter(|last| !"[]P@".contains(*last))
        .map(|last| format!("\x1b{last}Q"));
    let reports = (0..24)
        .filter(|&kind| kind > 8)
        .map(|kind| format!("\x1b[{kind}t"));
    let statuses = (6..10).map(|kind| format!("\x1b[{kind}n\x1b[?{kind}n"));
    let commands = (0..800).map(|number| format!("\x1b]{number};?\x07"));
    let answers = answers(
        &["-name", "a\nb"],
        &escapes
            .chain(reports)
            .chain(statuses)
            .chain(commands)
            .collect::<String>(),
    );
    assert!(
        answers.contains("rxvt-unicode") && !answers.contains(['\r', '\n']),
        "{answers:?}"
    );
}

/// As in CVE-2017-7483, where a count of -2^31 led outside the screen.
#[test]
fn no_count_overflows() {
    let term = Term::start(&["-g", "20x4"]);
    for count in [
        "2147483648",
        "4294967295",
        "-2147483648",
        "99999999999999999999",
    ] {
        term.print(
            "@ABCDEFGHIJKLMPSTXZ`abdefjkr"
                .chars()
                .map(|last| format!("x\x1b[{count};{count}{last}"))
                .collect::<String>(),
        );
    }
    term.print("\x1b[H\x1b[2Jalive");
    assert_eq!(term.lines()[0], "alive");
}

/// As in CVE-2008-1142, where a terminal without DISPLAY opened on :0, which may be someone else's.
#[test]
fn no_display_is_guessed() {
    let rig = Rig::new();
    rig.unset_env("DISPLAY");
    let output = rig.run("urxvt", &["-e", "true"]);
    assert_eq!(output.status, 1);
    assert!(
        output.stderr.contains("DISPLAY is not set"),
        "{}",
        output.stderr
    );
}

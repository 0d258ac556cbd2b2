use super::background_of;
use crate::rig::*;

#[test]
fn queries_are_answered_with_their_own_terminator() {
    let term = Term::start(&["-fg", "rgb:10/20/30", "-bg", "rgb:40/50/60", "-cr", "red"]);
    assert_eq!(term.ask("\x1b]10;?\x07"), "\x1b]10;rgb:1010/2020/3030\x07");
    assert_eq!(
        term.ask("\x1b]11;?\x1b\\"),
        "\x1b]11;rgb:4040/5050/6060\x1b\\"
    );
    assert_eq!(
        term.ask("\x1b]12;?\x1b\\"),
        "\x1b]12;rgb:ffff/0000/0000\x1b\\"
    );
    assert_eq!(
        term.ask("\x1b]4;1;?;2;?\x1b\\"),
        "\x1b]4;1;rgb:cdcd/0000/0000\x1b\\\x1b]4;2;rgb:0000/cdcd/0000\x1b\\"
    );
}

#[test]
fn resets_go_back_to_the_settings() {
    let term = Term::start(&["-bg", "#000080", "--color1", "#110000"]);
    let shown = || ["49", "41", "42", "7"].map(|sgr| background_of(&term, sgr));
    term.print("\x1b]11;#00ff00\x07\x1b]10;#ff00ff\x07\x1b]4;1;#123456;2;white\x07\x1b]4;1;#654321\x07\x1b]12;blue\x07");
    assert_eq!(shown(), [0x00ff00, 0x654321, 0xffffff, 0xff00ff]);
    term.print("\x1b]111\x07\x1b]104;1\x07");
    assert_eq!(shown(), [0x000080, 0x110000, 0xffffff, 0xff00ff]);
    term.print("\x1b]110\x1b\\\x1b]104\x07\x1b]112\x07");
    assert_eq!(shown(), [0x000080, 0x110000, 0x00cd00, 0x000000]);
    assert_eq!(term.ask("\x1b]12;?\x07"), "\x1b]12;rgb:0000/0000/0000\x07");
}

#[test]
fn a_colour_that_does_not_parse_changes_nothing() {
    let term = Term::start(&["-bg", "#000080"]);
    term.print("\x1b]11;nonsense\x07");
    assert_eq!(background_of(&term, "49"), 0x000080);
}

#[test]
fn reverse_video_ends_with_a_reset() {
    let term = Term::start(&[]);
    term.print("\x1b[?5h");
    assert_eq!(background_of(&term, "49"), 0x000000);
    term.print("\x1bc");
    assert_eq!(background_of(&term, "49"), 0xffffff);
}

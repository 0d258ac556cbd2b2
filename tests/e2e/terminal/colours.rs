use super::background_of;
use crate::rig::*;

#[test]
fn queries_are_answered_with_their_own_terminator() {
    let term = Term::headless(&["-fg", "rgb:10/20/30", "-bg", "rgb:40/50/60", "-cr", "red"]);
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

#[test]
fn one_command_goes_on_to_the_following_colours() {
    let term = Term::headless(&[]);
    assert_eq!(
        term.ask("\x1b]10;red;blue\x07\x1b]10;?;?\x07"),
        "\x1b]10;rgb:ffff/0000/0000\x07\x1b]11;rgb:0000/0000/ffff\x07"
    );
    assert_eq!(
        term.ask("\x1b]17;red;red;blue;red\x07\x1b]18;?;?;?\x07"),
        "\x1b]19;rgb:0000/0000/ffff\x07"
    );
}

#[test]
fn every_colour_can_be_set_asked_for_and_reset() {
    let term = Term::headless(&[]);
    let numbers = [10, 11, 12, 13, 14, 17, 19, 39, 49, 704, 706, 707, 708];
    let single = numbers.map(|number| (number, ""));
    let indexed = [(4, ";255"), (4, ";256"), (5, ";1"), (5, ";3"), (5, ";4")];
    for (number, index) in single.into_iter().chain(indexed) {
        let question = format!("\x1b]{number}{index};?\x07");
        let before = term.ask(&question);
        let setting = format!("\x1b]{number}{index};rgb:1212/3434/5656\x07");
        term.print(&setting);
        assert_eq!(term.ask(&question), setting);
        term.print(format!("\x1b]{}{index}\x07", number + 100));
        assert_eq!(term.ask(&question), before);
    }
}

#[test]
fn the_padding_follows_the_background_unless_it_has_a_colour() {
    for (options, expected) in [(&[][..], 0x00ff00), (&["-bd", "red"], 0xff0000)] {
        let term = Term::start(&[&["+sb", "-b", "8"], options].concat());
        term.print("\x1b]11;#00ff00\x07");
        let padding = || term.rig.x.picture(term.window).pixel(3, 3);
        wait_eq("the padding", expected, padding);
    }
}

#[test]
fn extensions_find_the_background_in_a_border_without_a_colour() {
    let term = Term::headless_with_probe(&["-bg", "navy"]);
    let border = term.perl("$term->resource ('color+' . urxvt::Color_border)");
    assert_eq!(border, "navy");
}

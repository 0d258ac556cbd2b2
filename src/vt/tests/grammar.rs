//! Where sequences and strings begin and end, and that unknown ones do nothing.

use super::Bench;
use crate::vt::{Event, Osc, Parser, Terminator};

/// Checks that `output` changes nothing and raises nothing, whole or a byte at a time.
#[track_caller]
fn does_nothing(output: &str) {
    let mut plain = Bench::after("\r\nab\n\n\nc");
    let output = format!("\r\na{output}b\n\n\nc{}", "\r".repeat(60));
    plain.print("\r");
    for take in [Parser::advance, Parser::take_one] {
        let mut bench = Bench::after("");
        bench.feed(output.as_bytes(), take);
        assert_eq!(bench.text(), plain.text(), "{output:?}");
        assert!(
            bench.vt.screen.contents() == plain.vt.screen.contents(),
            "{output:?}"
        );
        assert_eq!(bench.vt.modes, plain.vt.modes, "{output:?}");
        assert_eq!(bench.events, [], "{output:?}");
    }
}

#[test]
fn unknown_strings_are_discarded() {
    for introducer in [
        "\x1bP",
        "\x1bP1;2$z",
        "\x1bP1?2z",
        "\x1b_",
        "\x1b^",
        "\x1bX",
    ] {
        for text in ["", "z", "zone\r\ntwo\x16", "é日"] {
            for ending in ["\x1b\\", "\x07", "\u{9c}", "\x18", "\x1a"] {
                does_nothing(&format!("{introducer}{text}{ending}"));
            }
        }
    }
}

#[test]
fn an_osc_without_a_number_or_a_text_is_discarded() {
    for output in ["\x1b]ltitle\x1b\\", "\x1b]2\x1b\\", "\x1b]2x;t\x07"] {
        does_nothing(output);
    }
}

#[test]
fn the_linux_palette_commands_need_no_terminator() {
    does_nothing("\x1b]P1ff0000\x1b]R");
}

#[test]
fn a_marker_or_an_intermediate_makes_another_function() {
    for output in [
        "\x1b[2;3#r",
        "\x1b[2%H",
        "\x1b[1 m",
        "\x1b[=1m",
        "\x1b[<2J",
        "\x1b[?25!l",
        "\x1b[!!p",
        "\x1b[?7$$p",
        "\x1b[5%i",
        "\x1b#c",
        "\x1b%G",
        "\x1b$(0",
    ] {
        does_nothing(output);
    }
}

#[test]
fn a_malformed_sequence_does_nothing() {
    for output in ["\x1b[1?2H", "\x1b[ 2q", "\x1b[2:2H", "\x1b[2é", "\x1b\x18"] {
        does_nothing(output);
    }
}

#[test]
fn an_escape_abandons_what_it_interrupts() {
    for start in [
        "\x1b", "\x1b(", "\x1b[1", "\x1bP", "\x1bPz", "\x1b]2;t", "\x1b_",
    ] {
        let mut bench = Bench::after(&format!("{start}\x1b[Cx"));
        assert_eq!(bench.text(), " x||||", "{start:?}");
        assert_eq!(bench.events, [], "{start:?}");
    }
}

#[test]
fn an_explicit_zero_is_not_an_empty_parameter() {
    assert_eq!(Bench::after("\x1b[0B").cursor(), (0, 0));
    assert_eq!(Bench::after("\x1b[;5B").cursor(), (1, 0));
}

#[test]
fn too_many_parameters_cost_only_the_last() {
    let bench = Bench::after(&format!("\x1b[2;3{}H", ";1".repeat(40)));
    assert_eq!(bench.cursor(), (1, 2));
}

#[test]
fn base64_for_the_clipboard_may_break_its_lines() {
    let expected = Event::Osc(Osc {
        number: 52,
        text: "c;YWJjZGVm".into(),
        terminator: Terminator::Bell,
    });
    assert_eq!(
        Bench::after("\x1b]52;c;YWJj\r\nZGVm\x07").events,
        [expected]
    );
}

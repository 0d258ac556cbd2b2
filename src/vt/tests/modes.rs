//! What each mode reports, and what resets and the other screen do to it.

use super::{Bench, check, check_reply};
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;
use crate::vt::Event;

/// Those that DECSTR puts back. xterm leaves the second row alone, but urxvt's terminfo entry needs them.
#[rustfmt::skip]
const SOFT: &[&str] = &[
    "?1", "?6", "?7", "?12", "?25", "?45", "?66", "?69", "4", "?2026",
    "?4", "?5", "?9", "?47", "?1000", "?1002", "?1003", "?1005", "?1006", "?1015", "?1047", "?1049",
];
/// Those that only RIS puts back.
const FULL: &[&str] = &["?41", "?67", "?1004", "?2004", "20"];
/// Those that are the user's to set, and so outlast both.
const KEPT: &[&str] = &["?30", "?35", "?40", "?1007", "?1010", "?1011", "?1021"];

/// Whether a mode that was switched from its default still reports so after `output`.
fn outlasts(mode: &str, output: &str) -> bool {
    let question = format!("\x1b[{mode}$p");
    let mut bench = Bench::after(&question);
    let default = bench.replies();
    let switch = if default.ends_with(";1$y") { 'l' } else { 'h' };
    let switched = bench
        .print(format!("\x1b[{mode}{switch}{question}"))
        .replies();
    assert_ne!(default, switched, "{mode}");
    bench.print(format!("{output}{question}")).replies() == switched
}

#[test]
fn each_reset_reaches_its_modes() {
    for (modes, expected) in [
        (SOFT, [false, false]),
        (FULL, [true, false]),
        (KEPT, [true, true]),
    ] {
        for mode in modes {
            let found = ["\x1b[!p", "\x1bc"].map(|reset| outlasts(mode, reset));
            assert_eq!(found, expected, "{mode}");
        }
    }
}

#[test]
fn the_screens_share_their_modes() {
    let is_a_screen = |mode: &&&str| matches!(**mode, "?47" | "?1047" | "?1049");
    for mode in [SOFT, FULL, KEPT]
        .concat()
        .iter()
        .filter(|mode| !is_a_screen(mode))
    {
        assert!(outlasts(mode, "\x1b[?1049h"), "{mode}");
        assert!(outlasts(mode, "\x1b[?1049h\x1b[?1049l"), "{mode}");
    }
    check("\x1b[?7l\x1b[?1049h0123456789x", "012345678x||||");
    check("\x1b[4h\x1b[?47hab\rx", "xab||||");
    assert!(
        !Bench::after("\x1b[?25l\x1b[?1049h")
            .vt
            .screen
            .cursor()
            .visible
    );
}

#[test]
fn restoring_the_cursor_restores_origin_mode() {
    assert!(!outlasts("?6", "\x1b8"));
    check("\x1b[2;3r\x1b[?6h\x1b7\x1b[?6l\x1b8\x1b[Hx", "|x|||");
}

#[test]
fn a_reset_returns_to_the_users_modes() {
    let mut bench = Bench::after("");
    bench.vt.preferences.modes |= Modes::SMOOTH_SCROLL;
    bench.print("\x1b[?4l\x1bc");
    assert!(bench.vt.modes.contains(Modes::SMOOTH_SCROLL));
    assert!(
        bench
            .events
            .contains(&Event::Mode(Modes::SMOOTH_SCROLL, true))
    );
}

#[test]
fn the_default_cursor_is_the_users() {
    let users = Event::CursorStyle {
        shape: CursorShape::Underline,
        blinks: false,
    };
    for back in ["\x1b[0 q", "\x1b[ q", "\x1b[!p", "\x1bc"] {
        let mut bench = Bench::after("\x1b[5 q");
        bench.vt.preferences.cursor_style.shape = CursorShape::Underline;
        assert!(bench.print(back).events.contains(&users), "{back:?}");
        assert_eq!(
            bench.print("\x1bP$q q\x1b\\").replies(),
            "\x1bP1$r4 q\x1b\\"
        );
    }
}

#[test]
fn modes_that_cannot_be_switched_say_so() {
    check_reply("\x1b[2h\x1b[2$p\x1b[12$p", "\x1b[2;4$y\x1b[12;3$y");
    check_reply(
        "\x1b[?8$p\x1b[?77$p\x1b[77$p",
        "\x1b[?8;3$y\x1b[?77;0$y\x1b[77;0$y",
    );
}

#[test]
fn modes_are_saved_toggled_and_exclusive() {
    let modes = |output: &str| Bench::after(output).vt.modes - Modes::default();
    assert_eq!(
        modes("\x1b[?1h\x1b[?1s\x1b[?1l\x1b[?1r"),
        Modes::APPLICATION_CURSOR
    );
    assert_eq!(
        modes("\x1b[?2004t\x1b=\x1b[4;20h"),
        Modes::BRACKETED_PASTE | Modes::APPLICATION_KEYPAD | Modes::NEWLINE
    );
    assert_eq!(modes("\x1b[?1000;1003h"), Modes::MOUSE_MOTION);
}

#[test]
fn setting_ansi_mode_does_not_enter_vt52() {
    check_reply("\x1b[?2h\x1b[?2s\x1b[?2r\x1b[?2$p", "\x1b[?2;1$y");
}

#[test]
fn a_change_of_width_needs_leave_and_keeps_the_text() {
    check_reply("\x1b[?3h\x1b[?3$p", "\x1b[?3;2$y");
    let mut bench = Bench::after("a\x1b[?40;3h");
    assert_eq!(bench.events, [Event::Mode(Modes::COLUMNS_132, true)]);
    assert_eq!(bench.text(), "a||||");
}

#[test]
fn the_modes_for_line_ends() {
    check("\x1b[20ha\nb\x0bc", "a|b|c||");
    check("\x1b[?45la\r\n\x08x", "a|x|||");
    check("\x1b[?41h0123456789\tx", "0123456789|\tx|||");
}

#[test]
fn a_lower_conformance_level_lacks_the_later_functions() {
    check("\x1b[63\"p\x1b[?69h\x1b[1;2sabc", "abc||||");
    check_reply("\x1b[62\"p\x1b[4$p\x1bc\x1b[4$p", "\x1b[4;2$y");
}

#[test]
fn a_soft_reset_keeps_the_text_and_the_cursor() {
    let mut bench =
        Bench::after("\x1b[2;3r\x1b[?6;1;1002h\x1b[?25;7l\x1b[4h\x1b[1mab\x1b(0\x1b[!pq");
    assert_eq!((bench.text().as_str(), bench.cursor()), ("|abq|||", (1, 3)));
    assert_eq!((bench.vt.modes, bench.vt.screen.pen), Default::default());
    check("main\x1b[?1049hALT\x1b[!p!", "main!||||");
}

#[test]
fn a_full_reset_clears_history_too() {
    let mut bench = Bench::after("1\n2\n3\n4\n5\x1b#8\x1b[?5h\x1b(0\x1bcq");
    assert_eq!(bench.text(), "q||||");
    assert_eq!(bench.vt.modes, Modes::default());
    assert_eq!(bench.events.last(), Some(&Event::Reset));
}

use super::{Bench, FILLED, check, check_edit};
use crate::screen::RowNumber;
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;
use crate::vt::Event;

#[test]
fn text_wraps_only_when_more_follows() {
    check("0123456789", "0123456789||||");
    check("0123456789\r\nx", "0123456789|x|||");
    check("0123456789x", "0123456789+x|||");
    check("\x1b[?7l0123456789xyz", "012345678z||||");
}

#[test]
fn backspace_cancels_a_pending_wrap_and_crosses_rows() {
    check("0123456789\x08x", "012345678x||||");
    check("a\r\n\x08x", "a        x||||");
}

#[test]
fn tabs_are_stored_over_blanks_and_skip_over_text() {
    check("a\tb", "a\tb||||");
    check("0123\r\tb", "0123    b||||");
    assert_eq!(
        Bench::after("\x1b[3g\x1b[4G\x1bH\x1b[7G\x1b[W\r\x1b[2I").cursor(),
        (0, 6)
    );
    assert_eq!(Bench::after("\x1b[10G\x1b[Z").cursor(), (0, 8));
    assert_eq!(Bench::after("\x1b[9G\x1b[g\r\x1b[I").cursor(), (0, 9));
}

#[test]
fn the_cursor_moves_and_stops_at_edges() {
    for (moves, expected) in [
        ("\x1b[3;5H", (2, 4)),
        ("\x1b[3;5H\x1b[A\x1b[2D", (1, 2)),
        ("\x1b[2B\x1b[0C", (2, 1)),
        ("\x1b[99;99f", (3, 9)),
        ("\x1b[3;5H\x1b[F", (1, 0)),
        ("\x1b[5G\x1b[2E", (2, 0)),
        ("\x1b[7`\x1b[3d", (2, 6)),
        ("\x1b[99999999999999999999C", (0, 9)),
        ("\x1b[2;3r\x1b[2H\x1b[9B", (2, 0)),
        ("\x1b[2;3r\x1b[?6h\x1b[9;2H", (2, 1)),
        ("\x1b[2;2H\x1b7\x1b[H\x1b8", (1, 1)),
        ("\x1b[2;2H\x1b[s\x1b[H\x1b[u", (1, 1)),
    ] {
        assert_eq!(Bench::after(moves).cursor(), expected, "after {moves:?}");
    }
}

#[test]
fn only_a_region_at_the_top_feeds_history() {
    check_edit(
        "\x1b[1;2r\x1b[S",
        "0123456789|abcdefghij||ABCDEFGHIJ|klmnopqrst|",
    );
    check_edit("\x1b[2;3r\x1b[3H\n", "0123456789|ABCDEFGHIJ||klmnopqrst|");
    check_edit(
        "\x1b[2;3r\x1b[2H\x1bM",
        "0123456789||abcdefghij|klmnopqrst|",
    );
}

#[test]
fn scrolling_down_by_more_than_the_region_clears_just_the_region() {
    check_edit("\x1b[2;3r\x1b[7T", "0123456789|||klmnopqrst|");
}

#[test]
fn extensions_that_watch_text_hear_of_each_scroll() {
    let mut bench = Bench::after(FILLED);
    bench.vt.lines_per_batch = Some(3);
    assert_eq!(
        crate::vt::Parser::default().advance(&mut bench.vt, b"\x1b[2S\x1bD"),
        4
    );
    assert_eq!(bench.vt.screen.take_scrolled_off(), 2);
}

#[test]
fn scrolling_by_more_than_the_screen_adds_blank_rows_to_history() {
    let mut bench = Bench::new(5, 2, 2000);
    assert_eq!(
        bench.print("a\x1b[44m\x1b[300S\x1b[Hb").text(),
        format!("a{}b||", "|".repeat(300))
    );
    assert_eq!(
        bench.vt.screen.row_contents(RowNumber(-1)),
        bench.vt.screen.row_contents(RowNumber(1))
    );
    assert_eq!(
        bench.print("\x1b[9999S").vt.screen.top_row(),
        RowNumber(-1302)
    );
}

#[test]
fn history_keeps_the_latest_rows() {
    assert_eq!(
        Bench::new(5, 2, 2).print("1\r\n2\r\n3\r\n4\r\n5").text(),
        "2|3|4|5|"
    );
    assert_eq!(Bench::new(5, 2, 0).print("1\r\n2\r\n3").text(), "2|3|");
}

#[test]
fn wide_characters_are_never_left_in_halves() {
    check("012345678日x", "012345678+日x|||");
    check("日本語\x1b[2Gx", " x本語||||");
    check("日本語\x1b[3Gx", "日x 語||||");
    check("日本語\x1b[2G\x1b[2P", "  語||||");
}

#[test]
fn marks_join_the_character_before_them() {
    check(
        "e\u{301}x\u{301}\u{323}日\u{301}",
        "éx\u{301}\u{323}日\u{301}||||",
    );
    check("x\u{301}\u{301}\u{feff}", "x\u{301}\u{301}||||");
    let marks: String = ('\u{300}'..'\u{330}').collect();
    assert_eq!(
        Bench::after(&format!("x{marks}")).text().chars().count(),
        32 + 4
    );
}

#[test]
fn private_use_characters_are_not_mistaken_for_clusters() {
    check(
        "x\u{301}\u{100000}\u{ffff}",
        "x\u{301}\u{100000}\u{fffd}||||",
    );
}

#[test]
fn character_sets_draw_lines() {
    check(
        "\x1b(0lqk\x1b(Bq\x1b)0\x0ex\x0fx\x1b*0\x1bnn",
        "┌─┐q│x┼||||",
    );
}

#[test]
fn rep_repeats_the_last_character() {
    check("ab\x1b[3b\r\n日\x1b[b\x1b(0q\x1b[2b", "abbbb|日日───|||");
    check("\x1b[5b", "||||");
}

#[test]
fn controls_act_inside_a_sequence() {
    check("abc\x1b[\x082Dx", "xbc||||");
    check("a\x1b[12\x1b[Cb", "a b||||");
}

#[test]
fn vt52_has_its_own_escapes() {
    let mut bench = Bench::after("\x1b[?2l\x1bY\"%A\x1bAB\x1bHC\x1bZ\x1b<\x1b[CD");
    assert_eq!(
        (bench.text().as_str(), bench.replies().as_str()),
        ("C D|      B|     A||", "\x1b/Z")
    );
}

#[test]
fn what_needs_the_window_is_raised_in_order() {
    let expected = [
        Event::Bell,
        Event::Mode(Modes::REVERSE_VIDEO, true),
        Event::Window([8, 4, 5]),
        Event::CursorStyle {
            shape: CursorShape::Bar,
            blinks: true,
        },
        Event::Enquiry,
    ];
    assert_eq!(
        Bench::after("\x07\x1b[?5;3h\x1b[8;;5t\x1b[5 q\x05").events,
        expected
    );
}

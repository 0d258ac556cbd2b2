//! Erasing, inserting and deleting, and the two screens.

use super::{Bench, FILLED, check, check_edit};
use crate::screen::selection::{Gesture, Unit};
use crate::screen::{Column, Point, RowNumber};

#[test]
fn erasing() {
    check_edit("\x1b[K", "0123456789|abc|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[1K", "0123456789|    efghij|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[2K", "0123456789||ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[2X", "0123456789|abc  fghij|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[J", "0123456789|abc|||");
    check_edit("\x1b[1J", "|    efghij|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[2J", "||||");
    check("0123456789\x1b[3K", "0123456789||||");
    check("1\r\n2\r\n3\r\n4\r\n5\x1b[3J", "2|3|4|5|");
}

#[test]
fn inserting_and_deleting() {
    check_edit("\x1b[2@", "0123456789|abc  defgh|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[2P", "0123456789|abcfghij|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[4hXY", "0123456789|abcXYdefgh|ABCDEFGHIJ|klmnopqrst|");
    check_edit("\x1b[L", "0123456789||abcdefghij|ABCDEFGHIJ|");
    check_edit("\x1b[2M", "0123456789|klmnopqrst|||");
    check_edit("\x1b[4M", "0123456789|abcdefghij|ABCDEFGHIJ|klmnopqrst|");
}

#[test]
fn an_edit_ends_the_line_and_sets_the_length_that_is_copied() {
    for (edit, len) in [
        ("\x1b[K", 3),
        ("\x1b[1K", 10),
        ("\x1b[2K", 0),
        ("\x1b[9X", 10),
        ("\x1b[2P", 8),
        ("\x1b[K\x1b[2@", 5),
    ] {
        let bench = Bench::after(&format!("0123456789x\x1b[1;4H{edit}"));
        let shape = bench.vt.screen.row_shape(RowNumber::TOP);
        assert_eq!(shape, Some((len, false)), "{edit:?}");
    }
}

#[test]
fn an_edit_of_characters_carries_out_a_pending_wrap_first() {
    check("\nabc\x1b[H0123456789\x1b[P", "0123456789|bc|||");
    check("\nabc\x1b[H0123456789\x1b[X", "0123456789| bc|||");
}

#[test]
fn a_selection_lasts_until_its_text_is_changed() {
    for (edit, selected) in [
        ("\x1b[2;7H\x1b[K", "def"),
        ("\x1b[2;3H\x1b[1J", "def"),
        ("\x1b[3;1H\x1b[J", "def"),
        ("\x1b[2;1H\x1b[2@", "def"),
        ("\x1b[2;1H\x1b[P", "def"),
        ("\x1b[1;1;1;9$z", "def"),
        ("\x1b[2;6H\x1b[K", ""),
        ("\x1b[2;1H\x1b[4X", ""),
        ("\x1b[2;5H\x1b[P", ""),
        ("\x1b[2J", ""),
        ("\x1b[35;1;5;4;5$x", ""),
    ] {
        let mut bench = Bench::after(FILLED);
        let at = |col| Point::new(RowNumber(1), Column(col));
        bench.vt.screen.select_from(at(3), Unit::Character);
        bench.vt.screen.select_to(at(6), Gesture::Drag);
        let screen = &mut bench.print(edit).vt.screen;
        assert_eq!(screen.selected_text(), selected, "{edit:?}");
    }
}

#[test]
fn selective_erasing_spares_protected_text_through_any_style() {
    let text = "ab\x1b[1\"qc\x1b[md\x1b[0\"qef\r\nghi\x1b[1;2H";
    check(&format!("{text}\x1b[?K"), "a cd|ghi|||");
    check(&format!("{text}\x1b[?2J"), "  cd||||");
    check(&format!("{text}\x1b[1;1;1;5${{"), "  cd f|ghi|||");
    check(&format!("{text}\x1b[2J"), "||||");
}

#[test]
fn guarded_text_is_safe_from_ordinary_erasing_until_a_reset() {
    for erase in ["\x1b[K", "\x1b[2J", "\x1b[9X"] {
        check(&format!("a\x1bVb\x1bWc\r{erase}"), " b||||");
        check(&format!("a\x1bVb\x1bWc\r\x1b[!p{erase}"), "||||");
    }
}

#[test]
fn the_alignment_pattern_removes_the_margins() {
    let mut bench = Bench::after("\x1b[2;3r\x1b[3;3H\x1b#8x\x1b[9By");
    assert_eq!(bench.text(), "xEEEEEEEEE|EEEEEEEEEE|EEEEEEEEEE|EyEEEEEEEE|");
}

#[test]
fn the_alternate_screen_comes_and_goes() {
    check("main\x1b[?1049hALT", "ALT||||");
    check("main\x1b[?1049hALT\x1b[?1049l!", "main!||||");
    check("main\x1b[?47hALT\x1b[?47l\x1b[?47h!", "ALT!||||");
    check("main\x1b[?1047hALT\x1b[?1047l\x1b[?1047h", "||||");
    check("main\x1b[?1047l", "main||||");
}

#[test]
fn without_a_second_page_the_text_scrolls_away_or_stays() {
    for (keeps_history, expected) in [(true, "a||||b||"), (false, "a|b||")] {
        let mut bench = Bench::new(5, 3, 100);
        bench.vt.screen.options.alternate_screen = false;
        bench.vt.screen.options.alternate_history = keeps_history;
        let text = bench.print("a\r\n\x1b[?1049hb").text();
        assert_eq!(text, expected);
    }
}

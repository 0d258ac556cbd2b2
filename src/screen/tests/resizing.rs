//! What a change of size rewraps, hides and brings back.

use crate::screen::style::Color;
use crate::screen::{Column, Point, Rewrap, RowNumber};
use crate::vt::tests::Bench;

/// Enough to scroll one row into history.
const SCROLLED: &str = "1\r\n2\r\n0123456789abc\r\n$ ";

pub(super) fn resize(bench: &mut Bench, cols: usize, rows: usize) -> (String, (usize, usize)) {
    bench.vt.screen.resize(cols, rows);
    bench.vt.screen.check_invariants();
    (bench.text(), bench.cursor())
}

fn resized(output: &str, rewrap: Rewrap, cols: usize, rows: usize) -> (String, (usize, usize)) {
    let mut bench = Bench::after(output);
    bench.vt.screen.options.rewrap = rewrap;
    resize(&mut bench, cols, rows)
}

#[test]
fn lines_are_rewrapped_once_there_is_history() {
    let wider = resized(SCROLLED, Rewrap::Auto, 20, 4);
    assert_eq!(wider, ("1|2|0123456789abc|$|".into(), (3, 2)));
    let smaller = resized(SCROLLED, Rewrap::Auto, 6, 2);
    assert_eq!(smaller, ("1|2|012345+6789ab+c|$|".into(), (1, 2)));
    let cut = resized(SCROLLED, Rewrap::Never, 6, 4);
    assert_eq!(cut, ("1|2|012345+abc|$|".into(), (3, 2)));
}

#[test]
fn text_that_has_scrolled_keeps_to_the_bottom() {
    let taller = resized(SCROLLED, Rewrap::Auto, 10, 7);
    assert_eq!(taller, ("||1|2|0123456789+abc|$|".into(), (6, 2)));
}

#[test]
fn a_resize_drops_the_colour_beyond_the_text() {
    for (cols, rows) in [(10, 5), (12, 4)] {
        let mut screen = Bench::after("\x1b[44m\x1b[2J\n\n\n\nx").vt.screen;
        screen.resize(cols, rows);
        for row in screen.contents().0 {
            assert_eq!(row.cells[9].2.bg, Color::BACKGROUND);
        }
    }
}

#[test]
fn a_first_prompt_stays_at_the_top() {
    for rewrap in [Rewrap::Auto, Rewrap::Always, Rewrap::Never] {
        assert_eq!(resized("$ ", rewrap, 20, 6), ("$||||||".into(), (0, 2)));
        assert_eq!(resized("$ ", rewrap, 5, 2), ("$||".into(), (0, 2)));
    }
    let rewrapped = resized("01234567\r\n$ ", Rewrap::Always, 5, 4);
    assert_eq!(rewrapped, ("01234+567|$||".into(), (2, 2)));
}

#[test]
fn narrowing_without_history_hides_what_widening_brings_back() {
    let mut bench = Bench::after("0123\x1b[38;2;1;2;3m45q\u{301}7\x1b[m\r\n$ ");
    let before = bench.vt.screen.contents();
    assert_eq!(resize(&mut bench, 5, 4), ("01234|$|||".into(), (1, 2)));
    assert_eq!(resize(&mut bench, 3, 4).0, "012|$|||");
    assert_eq!(resize(&mut bench, 6, 4).0, "012345|$|||");
    // Enough new styles and clusters that unused ones are reclaimed.
    for n in 0..40_000 {
        let base = char::from_u32(0x4e00 + n / 2).unwrap();
        let [.., green, blue] = n.to_be_bytes();
        bench.print(format!("\x1b[4H\x1b[38;2;9;{green};{blue}m{base}\u{301}"));
    }
    bench.print("\x1b[m\r\x1b[K\x1b[2;3H");
    resize(&mut bench, 10, 4);
    assert_eq!(bench.vt.screen.contents(), before);
}

#[test]
fn what_was_hidden_goes_when_its_row_is_rewritten_or_erased() {
    for (change, expected) in [
        ("\x1b[Hx", "x1234|$|||"),
        ("\x1b[H\x1b[K01234", "01234|$|||"),
    ] {
        let mut bench = Bench::after("01234567\r\n$ ");
        resize(&mut bench, 5, 4);
        assert_eq!(resize(bench.print(change), 10, 4).0, expected);
    }
}

#[test]
fn what_was_hidden_survives_history_and_highlighting() {
    let mut bench = Bench::after("01234567\r\n");
    resize(&mut bench, 5, 4);
    let screen = &mut bench.print("\n\n\n").vt.screen;
    screen.set_renditions(Point::new(RowNumber(-1), Column(0)), &[0; 5]);
    assert_eq!(resize(&mut bench, 10, 4).0, "01234567|||||");
}

#[test]
fn shrinking_and_growing_again_leaves_the_text_at_the_top() {
    let mut bench = Bench::after("1\r\n01234567\r\n$ ");
    assert_eq!(resize(&mut bench, 10, 1), ("1|01234567|$|".into(), (0, 2)));
    assert_eq!(resize(&mut bench, 5, 2), ("1|01234|$|".into(), (1, 2)));
    assert_eq!(
        resize(&mut bench, 10, 5),
        ("1|01234567|$|||".into(), (2, 2))
    );
    resize(&mut bench, 10, 2);
    bench.print("\r\n$ ");
    resize(&mut bench, 10, 3);
    assert_eq!(
        resize(&mut bench, 10, 6),
        ("1|01234567|$|$|||".into(), (3, 2))
    );
}

#[test]
fn rows_below_the_cursor_are_hidden_until_there_is_room_again() {
    let mut bench = Bench::after("$\r\none\r\ntwo\x1b[H");
    assert_eq!(resize(&mut bench, 10, 1), ("$|".into(), (0, 0)));
    assert_eq!(resize(&mut bench, 2, 2).0, "$|on|");
    assert_eq!(resize(&mut bench, 10, 4).0, "$|one|two||");
    resize(&mut bench, 10, 1);
    assert_eq!(resize(bench.print("\x1b[J"), 10, 3).0, "|||");
}

#[test]
fn rewrapping_keeps_wide_characters_whole_and_leaves_no_gaps_behind() {
    let mut bench = Bench::after("a日本語日本語b");
    bench.vt.screen.options.rewrap = Rewrap::Always;
    assert_eq!(resize(&mut bench, 4, 4).0, "a日+本語+日本+語b|");
    assert_eq!(resize(&mut bench, 2, 8).0, "a+日+本+語+日+本+語+b|");
    assert_eq!(resize(&mut bench, 20, 1).0, "a日本語日本語b|");
    assert_eq!(bench.vt.screen.row(RowNumber(0)).0.len, 14);
}

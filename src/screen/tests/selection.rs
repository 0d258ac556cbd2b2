//! What gestures select, and what output does to a selection.

use super::{at, frame};
use crate::screen::selection::{Gesture, Unit};
use crate::screen::style::Style;
use crate::screen::{Point, RowNumber, Screen};
use crate::vt::tests::Bench;

fn screen_after(output: &str) -> Screen {
    let mut screen = Bench::after(output).vt.screen;
    screen.selection.rules.delimiters = "()".into();
    screen
}

const TEXT: &str = "one (two)\r\nwrapped words here\r\n日本\tx";

fn dragged(unit: Unit, from: Point, to: Point) -> String {
    let mut screen = screen_after(TEXT);
    screen.select_from(from, unit);
    screen.select_to(to, Gesture::Drag);
    screen.selected_text()
}

#[test]
fn dragging_selects_characters_and_line_breaks() {
    assert_eq!(dragged(Unit::Character, at(0, 5), at(1, 4)), "two)\nwrap");
    assert_eq!(dragged(Unit::Character, at(2, 2), at(1, 8)), "word");
    assert_eq!(dragged(Unit::Character, at(2, 4), at(2, 9)), "here\n");
    assert_eq!(dragged(Unit::Character, at(3, 1), at(3, 9)), "日本\tx");
    assert_eq!(dragged(Unit::Character, at(0, 1), at(0, 1)), "");
}

#[test]
fn words_end_at_spaces_and_delimiters_but_not_at_wraps() {
    assert_eq!(dragged(Unit::Word, at(0, 6), at(0, 6)), "two");
    assert_eq!(dragged(Unit::Word, at(2, 1), at(2, 1)), "words");
    assert_eq!(dragged(Unit::Word, at(0, 6), at(0, 1)), "one (two");
}

#[test]
fn a_line_is_selected_whole_or_from_the_word() {
    assert_eq!(
        dragged(Unit::Line, at(2, 1), at(2, 1)),
        "wrapped words here\n"
    );
    let mut screen = screen_after(TEXT);
    screen.selection.rules.line_from_word = true;
    screen.select_from(at(1, 9), Unit::Line);
    assert_eq!(screen.selected_text(), "words here");
}

#[test]
fn a_rectangle_is_trimmed_row_by_row() {
    let mut screen = screen_after(TEXT);
    screen.selection.rectangular = true;
    screen.select_from(at(0, 4), Unit::Character);
    screen.select_to(at(1, 1), Gesture::Drag);
    assert_eq!(screen.selected_text(), "ne\nrap\n");
}

#[test]
fn the_third_button_moves_the_nearer_end() {
    let mut screen = screen_after(TEXT);
    screen.select_from(at(0, 2), Unit::Character);
    screen.select_to(at(0, 8), Gesture::Drag);
    screen.select_to(at(0, 4), Gesture::Grab);
    assert_eq!(screen.selected_text(), "(two");
    screen.select_to(at(1, 1), Gesture::Grab);
    assert_eq!(screen.selected_text(), "(two)\nw");
}

#[test]
fn a_selection_follows_its_text_until_that_is_overwritten() {
    let mut bench = Bench::after("a\r\nword");
    bench.vt.screen.select_from(at(1, 1), Unit::Word);
    assert_eq!(bench.print("\n\n\n").vt.screen.selected_text(), "word");
    assert!(frame(&mut bench.vt.screen).styles[3].has(Style::SELECTED));
    assert_eq!(bench.print("\x1b[1;2Hx").vt.screen.selected_text(), "");
}

/// The selected text after each of some gestures.
fn texts_after<const N: usize>(screen: &mut Screen, steps: [(Gesture, Point); N]) -> [String; N] {
    steps.map(|(gesture, point)| {
        screen.select_to(point, gesture);
        screen.selected_text()
    })
}

#[test]
fn the_word_that_was_clicked_stays_selected_on_either_side_of_the_pointer() {
    let mut screen = screen_after("aa bb cc");
    screen.select_from(at(0, 4), Unit::Word);
    let steps = [0, 3, 5, 6, 7].map(|col| (Gesture::Drag, at(0, col)));
    assert_eq!(
        texts_after(&mut screen, steps),
        ["aa bb", "bb", "bb", "bb ", "bb cc"]
    );
}

#[test]
fn spaces_and_delimiters_are_words_of_their_own() {
    for (col, word) in [(1, "  "), (3, "()"), (6, "日b")] {
        let mut screen = screen_after("a  ()日b c");
        screen.select_from(at(0, col), Unit::Word);
        assert_eq!(screen.selected_text(), word);
    }
}

#[test]
fn the_third_button_holds_the_far_end_while_it_drags() {
    let mut screen = screen_after("aa bb cc d");
    screen.select_from(at(0, 4), Unit::Word);
    let steps = [
        (Gesture::Grab, at(0, 0)),
        (Gesture::Adjust, at(0, 7)),
        (Gesture::Adjust, at(0, 1)),
    ];
    assert_eq!(texts_after(&mut screen, steps), ["aa bb", "bb cc", "aa bb"]);
}

#[test]
fn clicking_the_third_button_again_goes_through_the_units() {
    let mut screen = screen_after("aa bb cc");
    screen.select_from(at(0, 4), Unit::Character);
    let steps = [
        (Gesture::Drag, at(0, 5)),
        (Gesture::Grab, at(0, 1)),
        (Gesture::Cycle, at(0, 1)),
        (Gesture::Cycle, at(0, 1)),
        (Gesture::Cycle, at(0, 1)),
    ];
    let expected = ["b", "a bb", "aa bb", "aa bb cc\n", "a b"];
    assert_eq!(texts_after(&mut screen, steps), expected);
}

#[test]
fn only_a_gesture_that_moves_has_something_to_copy() {
    let mut screen = screen_after(TEXT);
    assert!(!screen.selection.finish());
    screen.select_from(at(0, 1), Unit::Character);
    assert!(!screen.selection.finish());
    screen.select_to(at(0, 3), Gesture::Grab);
    assert!(screen.selection.finish());
    assert_eq!(screen.selected_text(), "ne");
    screen.select_from(at(0, 1), Unit::Character);
    texts_after(&mut screen, [3, 1].map(|col| (Gesture::Drag, at(0, col))));
    assert!(!screen.selection.finish());
}

#[test]
fn a_selection_follows_sideways_edits_and_scrolling_regions() {
    for (edit, kept) in [
        ("\x1b[2H\x1b[2@", "bb"),
        ("\x1b[2H\x1b[P", "bb"),
        ("\x1b[2H\x1b[4P", ""),
        ("\x1b[H\x1b[L", "bb"),
        ("\x1b[H\x1b[3L", ""),
        ("\x1b[2H\x1b[K", ""),
    ] {
        let mut bench = Bench::after("\r\naa bb");
        bench.vt.screen.select_from(at(1, 3), Unit::Word);
        assert_eq!(
            bench.print(edit).vt.screen.selected_text(),
            kept,
            "{edit:?}"
        );
    }
}

#[test]
fn a_selection_takes_a_flag_or_a_joined_emoji_whole() {
    let mut screen = screen_after("🇩🇪🇫🇷👨\u{200d}👧x");
    screen.select_from(at(0, 3), Unit::Character);
    let steps = [5, 8, 1].map(|col| (Gesture::Drag, at(0, col)));
    assert_eq!(
        texts_after(&mut screen, steps),
        ["🇫🇷👨\u{200d}👧", "🇫🇷👨\u{200d}👧", ""]
    );
}

#[test]
fn extensions_can_be_shown_the_highlight_in_the_cells() {
    for rectangular in [false, true] {
        let mut screen = screen_after("a\r\nbb\r\ncccc\r\nd\r\ne\r\nf");
        screen.scroll_view_to(RowNumber(-1));
        screen.selection.rectangular = rectangular;
        screen.select_from(at(-2, 1), Unit::Character);
        screen.select_to(at(3, 6), Gesture::Drag);
        let plain = screen.contents();
        let highlighted = frame(&mut screen).styles;
        screen.stamp_highlight();
        assert!(Style(screen.renditions(RowNumber(-1))[1]).has(Style::SELECTED));
        assert_eq!(frame(&mut screen).styles, highlighted);
        screen.selection.collapse();
        screen.lift_highlight();
        assert_eq!(screen.contents(), plain);
    }
}

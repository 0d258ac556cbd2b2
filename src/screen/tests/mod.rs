//! The view, overlays and renditions. The parser's tests cover what output does.

mod graphemes;
mod prompts;
mod resizing;
mod selection;

use crate::screen::frame::Frame;
use crate::screen::overlay::Overlay;
use crate::screen::style::{Color, Style};
use crate::screen::{Column, Point, RowNumber, Screen};
use crate::vt::tests::Bench;

fn at(row: i32, col: usize) -> Point {
    Point::new(RowNumber(row), Column(col))
}

fn screen_after(output: &str) -> Screen {
    Bench::after(output).vt.screen
}

fn frame(screen: &mut Screen) -> Frame {
    let mut frame = Frame::default();
    screen.snapshot(&mut frame);
    frame
}

#[test]
fn the_view_can_stay_with_its_text() {
    let mut bench = Bench::after(&"x\n".repeat(8));
    bench.vt.screen.options.follow_output = false;
    bench.vt.screen.options.view_follows_text = true;
    assert!(bench.vt.screen.scroll_view_to(RowNumber(-2)));
    assert_eq!(bench.print("\n").vt.screen.view_start(), RowNumber(-3));
    bench.vt.screen.options.follow_output = true;
    assert_eq!(bench.print("x").vt.screen.view_start(), RowNumber(0));
}

#[test]
fn a_cleared_screen_can_be_kept_in_history() {
    let mut bench = Bench::after("1\r\n2\x1b[2J");
    assert_eq!(bench.text(), "||||");
    bench.vt.screen.options.save_on_clear = true;
    assert_eq!(bench.print("\x1b[H1\r\n2\x1b[2J\x1b[2J").text(), "1|2|||||");
    assert_eq!(bench.cursor(), (1, 1));
    let in_program = "\x1b[?1049hx\x1b[2J\x1b[?1049l";
    assert_eq!(bench.print(in_program).text(), "1|2|||||");
    assert_eq!(bench.print("3\x1b[H\x1b[J").text(), "1|2|||||");
}

#[test]
fn a_changed_line_is_shown_to_extensions_once() {
    let mut bench = Bench::after("0123456789abc");
    let rows = bench.vt.screen.line_rows(RowNumber(1));
    assert_eq!(rows, RowNumber(0).through(RowNumber(1)));
    assert_eq!(
        [(); 2].map(|()| bench.vt.screen.mark_seen(rows)),
        [true, false]
    );
    assert!(bench.print("d").vt.screen.mark_seen(rows));
    bench.vt.screen.resize(10, 5);
    assert!(bench.vt.screen.mark_seen(rows));
}

#[test]
fn overlays_cover_the_frame_and_not_the_screen() {
    let mut screen = screen_after("\x1b[4;10H");
    let mut overlay = Overlay::new(-1, -1, 2, 1, Style::OVERLAY.0, true);
    overlay.set(0, 0, &['a', 'b', 'c'].map(u32::from), &[]);
    let id = screen.overlays.add(overlay);
    let covered = frame(&mut screen);
    assert_eq!(
        (&covered.text[26..30], covered.cursor),
        (&['║', 'a', 'b', '║'].map(u32::from)[..], None)
    );
    screen.overlays.show(id, false);
    assert_eq!(frame(&mut screen).cursor, Some((3, 9)));
}

const RICH: &str = "\x1b[38;2;1;2;3ma\x1b[38;2;1;2;4;4:3;58;5;1mb\x1b[mc";

#[test]
fn rich_styles_survive_being_read_edited_and_written_back() {
    let mut screen = screen_after(RICH);
    let before = screen.row_contents(RowNumber(0)).cells;
    let edited: Vec<u32> = screen
        .renditions(RowNumber(0))
        .iter()
        .map(|rendition| rendition & !0x1ff | 5 | Style::BOLD)
        .collect();
    screen.set_renditions(at(0, 0), &edited);
    for ((_, attributes, paint), (_, old_attributes, old)) in screen
        .row_contents(RowNumber(0))
        .cells
        .into_iter()
        .zip(before)
    {
        assert_eq!(
            (attributes, paint),
            (
                old_attributes | Style::BOLD,
                crate::screen::style::Paint {
                    bg: Color::slot(5),
                    ..old
                }
            )
        );
    }
}

#[test]
fn rich_styles_survive_being_overwritten_and_restored_or_copied() {
    let mut screen = screen_after(RICH);
    let before = screen.row_contents(RowNumber(0)).cells;
    let saved = screen.renditions(RowNumber(0));
    let codes = screen.row(RowNumber(0)).0.text().to_vec();
    screen.set_renditions(at(0, 0), &[Style::OVERLAY.0; 10]);
    assert_eq!(screen.renditions(RowNumber(0)), [Style::OVERLAY.0; 10]);
    for row in [0, 2] {
        screen.set_renditions(at(row, 0), &saved);
        screen.set_codes(at(row, 0), &codes);
        assert_eq!(screen.row_contents(RowNumber(row)).cells, before);
    }
}

#[test]
fn an_extension_can_hold_the_cursor_in_history_until_output_comes() {
    let mut bench = Bench::after(&"\n".repeat(8));
    bench.vt.screen.scroll_view_to(RowNumber(-4));
    bench.vt.screen.lend_cursor(at(-3, 2));
    assert_eq!(
        (
            bench.vt.screen.shown_cursor(),
            frame(&mut bench.vt.screen).cursor
        ),
        (at(-3, 2), Some((1, 2)))
    );
    assert_eq!(bench.print("x").vt.screen.shown_cursor(), at(0, 3));
}

#[test]
fn history_keeps_its_order_through_edits_and_the_reuse_of_blocks() {
    let mut bench = Bench::new(10, 2, 600);
    bench.print(
        (0..2000)
            .map(|line| format!("{line}\r\n"))
            .collect::<String>(),
    );
    bench.vt.screen.set_codes(at(-300, 4), &['日' as u32]);
    bench.vt.screen.resize(12, 300);
    let expected =
        (1399..2000).map(|line| format!("{line}{}|", if line == 1699 { "日" } else { "" }));
    assert_eq!(bench.text(), expected.collect::<String>() + "|");
}

#[test]
fn history_rows_can_be_edited() {
    let mut screen = screen_after("old\n\n\n\n");
    screen.set_codes(at(-1, 8), &['a', 'b', 'c'].map(u32::from));
    screen.scroll_view_to(RowNumber(-1));
    screen.flip_span(at(-1, 9), at(0, 1), Style::REVERSE);
    let row = screen.row_contents(RowNumber(-1));
    assert_eq!(
        (row.cells[9].0.as_str(), row.cells[9].1, row.cells[8].1),
        ("b", Style::REVERSE, 0)
    );
}

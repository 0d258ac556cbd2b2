//! Pictures belong to the text.

use super::*;
use crate::screen::RowNumber;
use crate::screen::overlay::Overlay;
use crate::screen::style::Style;

/// What shows of a sixel picture, and of a kitty one, after some more output.
fn after(output: &str) -> [String; 2] {
    [sixel("rgb|bgr"), floating("", "rgb|bgr")]
        .map(|picture| Gallery::after(&format!("\x1b[2H{picture}\x1b[2H{output}")).shown())
}

#[test]
fn text_and_erasing_take_cells_from_sixel_pictures_alone() {
    for (output, left) in [
        ("\x1b[Cx", "|r.b|bgr"),
        ("é", "|.gb|bgr"),
        ("\x1b[C\x1b[K", "|r|bgr"),
        ("\x1b[C\x1b[1K", "|..b|bgr"),
        ("\x1b[2X", "|..b|bgr"),
        ("\x1b[C\x1b[J", "|r"),
        ("\x1b[3H\x1b[1J", "||.gr"),
        ("\x1b[C\x1b[2@", "|r..gb|bgr"),
        ("\x1b[?69h\x1b[2;6s\x1b[S", ".gb|rgr|b"),
        ("\x1b[P", "|gb|bgr"),
    ] {
        assert_eq!(after(output), [left, "|rgb|bgr"], "{output:?}");
    }
}

#[test]
fn a_long_run_of_text_erases_too() {
    let mut gallery = Gallery::new();
    gallery.vt.screen.resize(80, 4);
    gallery.print(&format!("\x1b[3G{}\r{}", sixel("rgb"), "x".repeat(40)));
    assert_eq!(gallery.shown(), "");
}

#[test]
fn every_picture_moves_and_ends_with_its_rows() {
    for (output, left) in [
        ("\x1b[4H\n", "rgb|bgr"),
        ("\x1b[T", "||rgb|bgr"),
        ("\x1b[L", "||rgb|bgr"),
        ("\x1b[2;4r\x1b[S", "|bgr"),
        ("\x1b[2;3r\x1b[T", "||rgb"),
        ("\x1b[?69h\x1b[1;4s\x1b[2S", "bgr"),
        ("\x1b[?69h\x1b[4;6s\x1b[S", "|rgb|bgr"),
        ("\x1b[2J", ""),
        ("\x1bc", ""),
        ("\x1b[?1049h", ""),
        ("\x1b[?1049h\x1b[?1049l", "|rgb|bgr"),
    ] {
        assert_eq!(after(output), [left, left], "{output:?}");
    }
}

#[test]
fn pictures_come_back_from_history_and_are_freed_with_it() {
    for picture in [sixel("rg"), floating("", "rg")] {
        let mut gallery = Gallery::after(&format!("{picture}{}", "\n".repeat(9)));
        assert_eq!(gallery.shown(), "");
        gallery.vt.screen.scroll_view_to(RowNumber(-99));
        assert_eq!(gallery.shown(), "rg");
        gallery.print("\x1b[3J");
        gallery.vt.screen.resize(7, 4);
        assert_eq!(gallery.shown(), "");
        assert_eq!(gallery.used_memory(), 0);
    }
}

#[test]
fn a_narrow_window_hides_a_picture_and_does_not_wrap_it() {
    for picture in [sixel("rgbrg|bbbbb"), floating("", "rgbrg|bbbbb")] {
        let mut gallery = Gallery::after(&format!("{}\x1b[2H{picture}\x1b[4H", "\n".repeat(9)));
        gallery.vt.screen.resize(2, 4);
        assert_eq!(gallery.shown(), "|rg|bb");
        gallery.vt.screen.resize(2, 1);
        gallery.vt.screen.resize(6, 4);
        assert_eq!(gallery.shown(), "|rgbrg|bbbbb");
    }
}

#[test]
fn a_picture_keeps_its_cells_in_another_font() {
    let mut gallery = Gallery::after(&sixel("rg|br"));
    gallery.cell = Size::new(11, 23);
    assert_eq!(gallery.shown(), "rg|br");
}

#[test]
fn overlays_cover_pictures() {
    let mut gallery = Gallery::after(&sixel("rgb|bgr"));
    let overlay = Overlay::new(1, 0, 1, 1, Style::OVERLAY.0, false);
    gallery.vt.screen.overlays.add(overlay);
    assert_eq!(gallery.shown(), "r.b|bgr");
}

#[test]
fn what_hangs_below_the_screen_scrolls_into_view() {
    let mut gallery = Gallery::after(&format!("\x1b[4H{}", floating("", "r|g|b")));
    assert_eq!(gallery.shown(), "|||r");
    gallery.print("\n\n");
    assert_eq!(gallery.shown(), "|r|g|b");
}

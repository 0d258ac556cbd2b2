//! The scrollbar's looks, and the mouse on it.

use super::bounds;
use crate::rig::*;

const SLIDER: u32 = 0x808000;
const TROUGH: u32 = 0x0000ff;

/// Ten rows of 15 pixels, showing the last of the lines 0 to 99.
fn scrolled(style: &str, more: &[&str]) -> Term {
    let look = [
        "-sb",
        "-si",
        "--scrollstyle",
        style,
        "--scrollColor",
        "#808000",
        "--troughColor",
        "blue",
    ];
    let term = Term::start(&[&["-fn", "9x15", "-g", "10x10", "-b", "0"], &look[..], more].concat());
    term.print(
        (0..100)
            .map(|line| line.to_string())
            .collect::<Vec<_>>()
            .join("\r\n"),
    );
    term.drawn();
    term
}

fn picture(term: &Term) -> Picture {
    term.rig.x.picture(term.window)
}

/// The first and the last row in which a column has the slider's colour.
fn slider_span(term: &Term, column: usize) -> (usize, usize) {
    let picture = picture(term);
    let rows: Vec<_> = (0..150)
        .filter(|&row| picture.pixel(column, row) == SLIDER)
        .collect();
    (
        rows.first().copied().unwrap_or(0),
        rows.last().copied().unwrap_or(0),
    )
}

fn top_line(term: &Term) -> usize {
    term.sync();
    term.lines()[0].parse().unwrap()
}

fn click(term: &Term, button: u8, y: i16) -> usize {
    term.rig.x.move_pointer(4, y);
    term.rig.x.click(button, 1);
    top_line(term)
}

#[test]
fn each_style_has_its_width_and_its_colours() {
    let (white, black) = (0xffffff, 0);
    for (style, more, width, colours) in [
        ("plain", &[][..], 7, &[SLIDER, white][..]),
        ("xterm", &["-sbt", "20"], 20, &[SLIDER, white]),
        ("next", &[], 19, &[black, 0x4d4d4d, SLIDER, white]),
        ("rxvt", &[], 12, &[TROUGH, 0x404000, SLIDER, 0xb3b300]),
        ("rxvt", &["-st"], 10, &[0x404000, SLIDER, 0xb3b300, white]),
    ] {
        let term = scrolled(style, more);
        assert_eq!(usize::from(bounds(&term).2), 90 + width, "{style}");
        assert_eq!(
            Vec::from_iter(picture(&term).crop(0, 0, width, 150).colours()),
            colours,
            "{style}"
        );
    }
}

#[test]
fn the_slider_shows_the_view_and_leaves_no_trail() {
    let term = scrolled("plain", &["-sr"]);
    assert_eq!(slider_span(&term, 92), (127, 149));
    term.print("\x1b]720;45\x07");
    wait_eq("the slider", (63, 85), || slider_span(&term, 92));
    term.resize(11, 10);
    wait_eq("the slider at the new edge", (127, 149), || {
        slider_span(&term, 101)
    });
    assert_eq!(picture(&term).crop(0, 0, 99, 150).count(SLIDER), 0);
}

#[test]
fn moving_the_slider_away_and_back_restores_the_picture() {
    for style in ["rxvt", "plain", "next", "xterm"] {
        let term = scrolled(style, &[]);
        let bar = || picture(&term).crop(0, 0, 7, 150);
        let at_rest = bar();
        term.print("\x1b]720;70\x07");
        wait_until("the slider to move", || bar() != at_rest);
        term.print("\x1b]721;70\x07");
        wait_eq(style, at_rest, bar);
    }
}

#[test]
fn with_fading_the_slider_ignores_the_focus() {
    for (style, colour) in [("plain", SLIDER), ("rxvt", 0x404000)] {
        let term = scrolled(style, &["-fade", "50"]);
        for focused in [false, true] {
            term.focus(focused);
            term.drawn();
            assert_eq!(picture(&term).pixel(4, 132), colour, "{style}");
        }
    }
}

#[test]
fn arrows_step_and_the_trough_pages() {
    let term = scrolled("rxvt", &[]);
    assert_eq!([30, 30, 137].map(|y| click(&term, 1, y)), [81, 72, 81]);
    // A slow click repeats.
    assert!((60..81).contains(&click(&term, 1, 4)));
}

#[test]
fn a_held_arrow_repeats() {
    let term = scrolled("next", &[]);
    term.rig.x.move_pointer(8, 122);
    term.rig.x.press(1);
    wait_until("the view to move on", || top_line(&term) < 85);
}

#[test]
fn the_slider_can_be_dragged_and_the_middle_button_jumps() {
    let term = scrolled("plain", &[]);
    term.rig.x.move_pointer(4, 137);
    term.rig.x.press(1);
    term.sync();
    term.rig.x.move_pointer(60, 60);
    wait_eq("the dragged view", 33, || top_line(&term));
    term.rig.x.release(1);
    assert_eq!(click(&term, 2, 5), 0);
}

#[test]
fn a_program_that_takes_the_mouse_gets_keys_from_the_scrollbar() {
    let term = scrolled("rxvt", &[]);
    term.print("\x1b[?1000h");
    for (button, y) in [(1, 4), (1, 145), (1, 50), (3, 50)] {
        assert_eq!(click(&term, button, y), 90);
    }
    assert_eq!(term.received(), "\x1b[A\x1b[B\x1b[6~\x1b[5~");
}

#[test]
fn a_program_hides_the_scrollbar_and_brings_it_back() {
    let term = scrolled("rxvt", &[]);
    let before = picture(&term);
    term.print("\x1b[?30l");
    wait_eq("the width", 90, || bounds(&term).2);
    wait_eq("the trough to go", 0, || picture(&term).count(TROUGH));
    term.print("\x1b[?30h");
    wait_eq("the scrollbar", before, || picture(&term));
}

#[test]
fn scrollbar_align_says_which_part_of_the_slider_jumps_to_the_pointer() {
    let jump = |align| {
        let resource = format!("URxvt.scrollBar_align: {align}");
        click(&scrolled("rxvt", &["-xrm", &resource]), 2, 75)
    };
    assert_eq!(["top", "centre", "bottom"].map(jump), [49, 41, 33]);
}

//! The scrollbar's pixels and its answers to the mouse.

use super::figures::Fill;
use super::*;
use crate::config::color::slot;

const VIEW: ScrollPosition = ScrollPosition {
    rows: 11,
    history: 90,
    offset: 40,
};

fn bar(style: &str) -> Scrollbar {
    Scrollbar::new(
        ScrollbarConfig {
            style: ScrollbarStyle::from_name(style),
            ..ScrollbarConfig::default()
        },
        224,
    )
}

#[test]
fn widths_follow_style_and_thickness() {
    let width = |style, thickness| {
        ScrollbarConfig {
            thickness,
            ..bar(style).config()
        }
        .gutter()
        .width
    };
    assert_eq!(
        ["other", "Plain", "NeXTstep", "xterm"].map(|style| width(style, None)),
        [12, 7, 19, 15]
    );
    assert_eq!(
        [4, 5, 500].map(|pixels| width("plain", Some(pixels))),
        [7, 5, 100]
    );
    assert_eq!(width("next", Some(30)), 19);
}

#[test]
fn arrows_step_and_the_trough_pages() {
    let mut bar = bar("rxvt");
    assert_eq!(
        [20, 200, 220, 3].map(|y| bar.press(1, y, VIEW)),
        [50, 30, 39, 41]
    );
    assert_eq!(bar.held_arrow(), Some(Arrow::Up));
    bar.release();
    assert_eq!(bar.held_arrow(), None);
}

#[test]
fn the_slider_follows_a_drag_to_both_ends() {
    let mut bar = bar("rxvt");
    assert_eq!(bar.press(1, 120, VIEW), 40);
    assert_eq!([-500, 145, 5000].map(|y| bar.drag(y, VIEW)), [90, 30, 0]);
    bar.release();
    assert_eq!(bar.drag(0, VIEW), 40);
}

#[test]
fn the_xterm_style_scrolls_further_the_lower_it_is_clicked() {
    let mut bar = bar("xterm");
    assert_eq!([bar.press(1, 112, VIEW), bar.press(3, 223, VIEW)], [35, 50]);
}

#[test]
fn any_height_and_any_history_are_safe() {
    let view = ScrollPosition {
        rows: 1,
        history: 100_000_000,
        offset: 7,
    };
    for style in ["rxvt", "plain", "next", "xterm"] {
        for height in [1, 24, 36, i16::MAX as u16] {
            let mut bar = bar(style);
            bar.set_height(height);
            for (button, y) in [(1, 12), (2, 0), (2, i16::MAX), (3, i16::MIN)] {
                assert!(bar.press(button, y, view).max(bar.drag(y, view)) <= view.history);
            }
        }
    }
}

/// Some rows of a scrollbar, with a character for each fill.
fn picture(bar: &Scrollbar, view: ScrollPosition, rows: std::ops::Range<i32>) -> Vec<String> {
    let figure = bar.figure(view);
    let character = |fill| match fill {
        Fill::Background => ' ',
        Fill::Checkered(..) => '%',
        Fill::Solid(slot::SCROLLBAR) => '.',
        Fill::Solid(slot::TOP_SHADOW | figures::WHITE) => 'o',
        Fill::Solid(slot::BOTTOM_SHADOW | figures::GRAY) => '+',
        Fill::Solid(_) => '#',
    };
    let row = |y| figure.row(y).into_iter().map(character).collect();
    rows.map(row).collect()
}

#[test]
fn the_rxvt_style_has_a_rim_and_arrows_that_are_lit_from_the_top_left() {
    let mut bar = bar("rxvt");
    let arrow = [
        "oooooooooooo",
        "o    o+    +",
        "o    o+    +",
        "o   o..+   +",
        "o   o..+   +",
        "o  o....+  +",
        "o  o....+  +",
        "o o......+ +",
        "o o......+ +",
        "oo........++",
        "oo++++++++++",
        "o          +",
    ];
    assert_eq!(picture(&bar, VIEW, 0..12), arrow);
    assert_eq!(picture(&bar, VIEW, 223..224), ["o+++++++++++"]);
    bar.press(1, 3, VIEW);
    assert_eq!(picture(&bar, VIEW, 9..11), ["o+........o+", "o+ooooooooo+"]);
}

#[test]
fn each_style_has_its_slider_and_its_trough() {
    for (style, trough, top, middle) in [
        ("rxvt", "o          +", "ooooooooooo+", "oo........++"),
        ("plain", "       ", " ......", " ......"),
        (
            "xterm",
            "              #",
            " %%%%%%%%%%%% #",
            " %%%%%%%%%%%% #",
        ),
        (
            "next",
            "#.%%%%%%%%%%%%%%%%.",
            "#.%%%%%%%%%%%%%%%%.",
            "#.ooooooooooooooo#.",
        ),
    ] {
        let bar = bar(style);
        let y = bar.track.slider(VIEW).top;
        assert_eq!(picture(&bar, VIEW, y - 1..y + 2), [trough, top, middle]);
    }
}

#[test]
fn the_next_style_has_buttons_only_while_there_is_history() {
    let bar = bar("next");
    let tip = [
        "#.o......+......+#.",
        "#.o......#......+#.",
        "#.o.....+#+.....+#.",
        "#.o.....###.....+#.",
    ];
    assert_eq!(picture(&bar, VIEW, 193..197), tip);
    let empty = ScrollPosition {
        history: 0,
        offset: 0,
        ..VIEW
    };
    let rows = picture(&bar, empty, 1..223);
    assert!(rows.iter().all(|row| row == "#.%%%%%%%%%%%%%%%%."));
}

#[test]
fn moving_the_slider_repaints_every_row_that_changes_and_not_the_arrows() {
    for style in ["rxvt", "plain", "next", "xterm"] {
        let bar = bar(style);
        let before = bar.figure(VIEW);
        let after = bar.figure(ScrollPosition { offset: 33, ..VIEW });
        let repainted = after.rows_changed_since(Some(&before));
        assert!(repainted.len() < 60, "{style}");
        for y in (0..224).filter(|y| !repainted.contains(y)) {
            assert_eq!(before.row(y), after.row(y), "{style}, row {y}");
        }
        assert!(after.rows_changed_since(Some(&after)).is_empty());
    }
}

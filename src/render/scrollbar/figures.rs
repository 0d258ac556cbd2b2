//! What each style looks like, as a list of figures to paint in order.

use super::track::{NEXT_BUTTON_PITCH, Slider};
use super::{Appearance, Arrow, Style};
use crate::config::color::slot::{self, BOTTOM_SHADOW, SCROLLBAR, TOP_SHADOW};

const BLACK: u16 = slot::PALETTE;
const DARK: u16 = slot::PALETTE + 8;
const WHITE: u16 = slot::PALETTE + 15;

/// The left edge and the width of the NeXT style's trough, slider and buttons.
const NEXT_LANE: (i32, i32) = (2, 16);
const NEXT_TROUGH: Ink = Ink::Checkered(DARK, SCROLLBAR);

/// Left, top, width and height.
pub type Area = [i32; 4];
pub type Point = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The window's background.
    Clear,
    Solid(u16),
    /// Two colours in a chequerboard, with the first at the window's corner.
    Checkered(u16, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Box(Ink, Area),
    Line(u16, Point, Point),
    Triangle(u16, [Point; 3]),
}

fn solid(color: u16, area: Area) -> Figure {
    Figure::Box(Ink::Solid(color), area)
}

pub fn whole(bar: &Appearance) -> Vec<Figure> {
    let (look, height) = (bar.track.look, bar.track.height);
    let width = i32::from(look.gutter().width);
    let mut figures = match look.style {
        Style::Next => next_frame(bar),
        _ => vec![Figure::Box(Ink::Clear, [0, 0, width, height])],
    };
    figures.extend(slider(bar));
    match look.style {
        Style::Rxvt => {
            if look.rim() > 0 {
                figures.extend(raised([0, 0, width, height]));
            }
            figures.extend(
                [Arrow::Up, Arrow::Down]
                    .into_iter()
                    .flat_map(|arrow| rxvt_arrow(bar, arrow)),
            );
        }
        Style::Xterm => figures.push(solid(
            slot::BORDER,
            [if look.on_right { 0 } else { width - 1 }, 0, 1, height],
        )),
        Style::Plain | Style::Next => {}
    }
    figures
}

/// Moves the slider without touching the rest, which would flicker.
pub fn slide(old: Slider, bar: &Appearance) -> Vec<Figure> {
    let ink = if bar.track.look.style == Style::Next {
        NEXT_TROUGH
    } else {
        Ink::Clear
    };
    let above = Slider {
        bottom: old.bottom.min(bar.slider.top),
        ..old
    };
    let below = Slider {
        top: old.top.max(bar.slider.bottom),
        ..old
    };
    [above, below]
        .map(|part| Figure::Box(ink, lane(bar, part)))
        .into_iter()
        .chain(slider(bar))
        .collect()
}

/// The area that a slider covers.
fn lane(bar: &Appearance, slider: Slider) -> Area {
    let look = bar.track.look;
    let (left, width) = match look.style {
        Style::Rxvt => (look.rim(), look.width()),
        Style::Plain => (i32::from(!look.on_right), look.width() - 1),
        Style::Xterm => (1 + i32::from(look.on_right), look.width() - 3),
        Style::Next => NEXT_LANE,
    };
    [
        left,
        slider.top + i32::from(look.style == Style::Next),
        width,
        slider.length(),
    ]
}

fn slider(bar: &Appearance) -> Vec<Figure> {
    let area @ [_, top, _, height] = lane(bar, bar.slider);
    match bar.track.look.style {
        _ if height == 0 => Vec::new(),
        Style::Plain => vec![solid(SCROLLBAR, area)],
        Style::Xterm => vec![Figure::Box(
            Ink::Checkered(slot::BACKGROUND, SCROLLBAR),
            area,
        )],
        Style::Rxvt => [solid(SCROLLBAR, area)]
            .into_iter()
            .chain(raised(area))
            .collect(),
        Style::Next if bar.has_history => {
            let face = [solid(SCROLLBAR, area)]
                .into_iter()
                .chain(next_dimple(6, top + (height - 6) / 2));
            face.chain(next_bevel(area)).collect()
        }
        Style::Next => Vec::new(),
    }
}

/// An outline lit from the top left.
fn raised([left, top, width, height]: Area) -> [Figure; 4] {
    [
        solid(TOP_SHADOW, [left, top, width, 1]),
        solid(TOP_SHADOW, [left, top, 1, height]),
        solid(BOTTOM_SHADOW, [left + width - 1, top + 1, 1, height - 1]),
        solid(BOTTOM_SHADOW, [left + 1, top + height - 1, width - 1, 1]),
    ]
}

fn rxvt_arrow(bar: &Appearance, arrow: Arrow) -> [Figure; 4] {
    let (size, left) = (bar.track.look.width(), bar.track.look.rim());
    let (lit, shaded) = if bar.pressed == Some(arrow) {
        (BOTTOM_SHADOW, TOP_SHADOW)
    } else {
        (TOP_SHADOW, BOTTOM_SHADOW)
    };
    let (tip_y, base_y, base_color) = match arrow {
        Arrow::Up => (left, left + size - 1, shaded),
        Arrow::Down => (bar.track.end() + size, bar.track.end() + 1, lit),
    };
    let (base_left, base_right, tip) = (
        [left, base_y],
        [left + size - 1, base_y],
        [left + size / 2, tip_y],
    );
    [
        Figure::Triangle(SCROLLBAR, [base_left, base_right, tip]),
        Figure::Line(base_color, base_left, base_right),
        Figure::Line(lit, base_left, [tip[0] - 1, tip_y]),
        Figure::Line(shaded, tip, base_right),
    ]
}

/// The trough, and the buttons, which appear only once there is something to scroll.
fn next_frame(bar: &Appearance) -> Vec<Figure> {
    let ((left, width), height) = (NEXT_LANE, bar.track.height);
    let mut figures = vec![
        solid(SCROLLBAR, [0, 0, bar.track.look.width(), height]),
        solid(BLACK, [0, 0, 1, height]),
        Figure::Box(
            NEXT_TROUGH,
            [
                left,
                1,
                width,
                if bar.has_history {
                    bar.track.end()
                } else {
                    height - 2
                },
            ],
        ),
    ];
    if bar.has_history {
        for (arrow, top) in [
            (Arrow::Up, height - 2 * NEXT_BUTTON_PITCH),
            (Arrow::Down, height - NEXT_BUTTON_PITCH),
        ] {
            let is_pressed = bar.pressed == Some(arrow);
            figures.push(solid(
                if is_pressed { WHITE } else { SCROLLBAR },
                [left, top, width, width],
            ));
            figures.extend(next_bevel([left, top, width, width]));
            figures.extend(next_arrow(arrow, [left + 7, top + 7], is_pressed));
        }
    }
    figures
}

fn next_bevel([left, top, width, height]: Area) -> [Figure; 6] {
    let (right, bottom) = (left + width - 1, top + height - 1);
    [
        solid(WHITE, [left, top, width, 1]),
        solid(WHITE, [left, top, 1, height]),
        solid(BLACK, [left, bottom, width, 1]),
        solid(BLACK, [right, top, 1, height]),
        solid(DARK, [left + 1, bottom - 1, width - 2, 1]),
        solid(DARK, [right - 1, top + 1, 1, height - 2]),
    ]
}

/// A triangle that widens on every second of its nine rows. Unless pressed, a black one lies on top,
/// a row further from the tip, which leaves the dark one showing as a soft edge.
fn next_arrow(arrow: Arrow, [x, y]: Point, is_pressed: bool) -> impl Iterator<Item = Figure> {
    let triangle = move |color: u16, first_row: i32| {
        (first_row..9).map(move |row| {
            let reach = (row - first_row) / 2;
            let y = if arrow == Arrow::Up {
                y - 4 + row
            } else {
                y + 4 - row
            };
            solid(color, [x - reach, y, 2 * reach + 1, 1])
        })
    };
    triangle(DARK, 0).chain(triangle(BLACK, 1).filter(move |_| !is_pressed))
}

/// A round hollow six pixels across: a black arc with a dark lining, facing a white highlight.
fn next_dimple(left: i32, top: i32) -> [Figure; 8] {
    let stroke = |color, x, y, width, height| solid(color, [left + x, top + y, width, height]);
    [
        stroke(DARK, 0, 1, 6, 1),
        stroke(DARK, 1, 0, 1, 6),
        stroke(DARK, 2, 2, 1, 1),
        stroke(BLACK, 2, 0, 3, 1),
        stroke(BLACK, 1, 1, 1, 1),
        stroke(BLACK, 0, 2, 1, 3),
        stroke(WHITE, 4, 3, 2, 2),
        stroke(WHITE, 3, 4, 2, 2),
    ]
}

//! What each style looks like: a function from a pixel's place to its colour.
//!
//! Each part answers for the pixels that it covers, and leaves the rest to the parts behind it.
//! No pixel is painted twice, so nothing flickers.

use std::ops::Range;

use super::config::ScrollbarStyle;
use super::track::{Arrow, NEXT_BUTTON_PITCH, Slider, Track};
use crate::config::color::slot;

pub const BLACK: u16 = slot::PALETTE;
pub const GRAY: u16 = slot::PALETTE + 8;
pub const WHITE: u16 = slot::PALETTE + 15;

const FACE: Fill = Fill::Solid(slot::SCROLLBAR);
const LIT: Fill = Fill::Solid(slot::TOP_SHADOW);
const SHADED: Fill = Fill::Solid(slot::BOTTOM_SHADOW);

/// The columns of the NeXT style's trough, slider and buttons.
const NEXT_LANE: Range<i32> = 2..18;
const NEXT_BUTTON_SIZE: i32 = NEXT_LANE.end - NEXT_LANE.start;
/// The rows of a button that its arrow takes, and the column that the arrow points along.
const NEXT_ARROW_ROWS: Range<i32> = 3..12;
const NEXT_ARROW_AXIS: i32 = 7;
/// The hollow in the middle of the slider, in black, gray and white.
const NEXT_DIMPLE: [&str; 6] = [
    "     +###", //
    "    +#++++",
    "    #++",
    "    #+  oo",
    "    #+ ooo",
    "     + oo",
];

/// What a pixel is painted with. The numbers are colour slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// The window's own background, which may be a picture.
    Background,
    Solid(u16),
    /// Two colours in a chequerboard, with the first at the window's corner.
    Checkered(u16, u16),
}

/// Everything that the picture depends on, but for the palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figure {
    pub track: Track,
    pub slider: Slider,
    pub has_history: bool,
    pub pressed: Option<Arrow>,
}

/// A pixel of a rectangular part, by its distance from each of the part's edges.
#[derive(Clone, Copy)]
struct Inset {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Inset {
    /// `None` for a pixel outside the part.
    fn of(x: i32, y: i32, columns: Range<i32>, rows: Range<i32>) -> Option<Self> {
        (columns.contains(&x) && rows.contains(&y)).then(|| Self {
            left: x - columns.start,
            top: y - rows.start,
            right: columns.end - 1 - x,
            bottom: rows.end - 1 - y,
        })
    }

    /// The rxvt style's outline, lit from the top left.
    fn raised_edge(self) -> Option<Fill> {
        if self.left == 0 || self.top == 0 {
            Some(LIT)
        } else {
            (self.right == 0 || self.bottom == 0).then_some(SHADED)
        }
    }

    /// The NeXT style's outline, whose shadow is two pixels deep.
    fn bevel(self) -> Option<Fill> {
        match self.right.min(self.bottom) {
            0 => Some(Fill::Solid(BLACK)),
            _ if self.left == 0 || self.top == 0 => Some(Fill::Solid(WHITE)),
            1 => Some(Fill::Solid(GRAY)),
            _ => None,
        }
    }
}

impl Figure {
    /// The pixel rows that may differ from those of the figure on screen, if there is one.
    pub fn rows_changed_since(&self, shown: Option<&Self>) -> Range<i32> {
        let slider = self.slider;
        match shown {
            Some(shown) if shown == self => 0..0,
            Some(shown) if Self { slider, ..*shown } == *self => {
                let old = shown.slider_rows();
                let new = self.slider_rows();
                old.start.min(new.start)..old.end.max(new.end)
            }
            _ => 0..self.track.height,
        }
    }

    /// One row of pixels, from left to right.
    pub fn row(&self, y: i32) -> Vec<Fill> {
        let pixel = match self.track.config.style {
            ScrollbarStyle::Plain => Self::plain,
            ScrollbarStyle::Xterm => Self::xterm,
            ScrollbarStyle::Rxvt => Self::rxvt,
            ScrollbarStyle::Next => Self::next,
        };
        (0..self.width())
            .map(|x| pixel(self, x, y).unwrap_or(Fill::Background))
            .collect()
    }

    fn width(&self) -> i32 {
        self.track.config.gutter().width.into()
    }

    fn slider_rows(&self) -> Range<i32> {
        let margin = i32::from(self.track.config.style == ScrollbarStyle::Next);
        self.slider.top + margin..self.slider.bottom + margin
    }

    /// A bare slider, which keeps a pixel clear of the window's edge.
    fn plain(&self, x: i32, y: i32) -> Option<Fill> {
        let outermost = if self.track.config.on_right {
            self.width() - 1
        } else {
            0
        };
        (x != outermost && self.slider_rows().contains(&y)).then_some(FACE)
    }

    /// A chequered slider with a pixel of space on each side, and a line towards the text.
    fn xterm(&self, x: i32, y: i32) -> Option<Fill> {
        let from_text = if self.track.config.on_right {
            x
        } else {
            self.width() - 1 - x
        };
        if from_text == 0 {
            return Some(Fill::Solid(slot::BORDER));
        }
        Inset::of(from_text, y, 2..self.width() - 1, self.slider_rows())
            .map(|_| Fill::Checkered(slot::BACKGROUND, slot::SCROLLBAR))
    }

    /// A raised slider between two arrows, inside a raised rim unless the bar floats.
    fn rxvt(&self, x: i32, y: i32) -> Option<Fill> {
        let rim = self.track.config.rim();
        let lane = rim..self.width() - rim;
        let size = self.track.config.width();
        let arrow = |arrow, top: i32| {
            let inset = Inset::of(x, y, lane.clone(), top..top + size)?;
            rxvt_arrow(inset, arrow, self.pressed == Some(arrow))
        };
        let edge = || Inset::of(x, y, 0..self.width(), 0..self.track.height)?.raised_edge();
        let slider = || {
            let inset = Inset::of(x, y, lane.clone(), self.slider_rows())?;
            inset.raised_edge().or(Some(FACE))
        };
        arrow(Arrow::Down, self.track.end() + 1)
            .or_else(|| arrow(Arrow::Up, rim))
            .or_else(|| edge().filter(|_| rim > 0))
            .or_else(slider)
    }

    /// A chequered trough in a frame. The slider and two buttons appear once there is history.
    fn next(&self, x: i32, y: i32) -> Option<Fill> {
        let height = self.track.height;
        let frame = if x == 0 { Fill::Solid(BLACK) } else { FACE };
        let part = |rows| Inset::of(x, y, NEXT_LANE, rows);
        let trough = |end| part(1..end).map(|_| Fill::Checkered(GRAY, slot::SCROLLBAR));
        if !self.has_history {
            return trough(height - 1).or(Some(frame));
        }
        let button = |arrow, top: i32| {
            let inset = part(top..top + NEXT_BUTTON_SIZE)?;
            Some(next_button(inset, arrow, self.pressed == Some(arrow)))
        };
        part(self.slider_rows())
            .map(next_slider)
            .or_else(|| button(Arrow::Up, height - 2 * NEXT_BUTTON_PITCH))
            .or_else(|| button(Arrow::Down, height - NEXT_BUTTON_PITCH))
            .or_else(|| trough(self.track.end() + 1))
            .or(Some(frame))
    }
}

/// A triangle in a square. Its edges that face up or left catch the light, until it is pressed in.
fn rxvt_arrow(inset: Inset, arrow: Arrow, is_pressed: bool) -> Option<Fill> {
    let edge = |faces_light: bool| {
        Some(if faces_light != is_pressed {
            LIT
        } else {
            SHADED
        })
    };
    let last = inset.left + inset.right;
    let apex = (last + 1) / 2;
    let from_base = match arrow {
        Arrow::Up => inset.bottom,
        Arrow::Down => inset.top,
    };
    // Where a side that slants inwards by `slant` crosses this row, to the nearest pixel.
    // A tie goes to the right, as in the lines that an X server draws.
    let crossing = |slant: i32, tie_goes_inwards: bool| {
        let half = last - i32::from(!tie_goes_inwards);
        (2 * slant * from_base + half) / (2 * last)
    };
    let right_side = crossing(last - apex, false);
    if inset.right == right_side {
        edge(false)
    } else if inset.left == crossing(apex - 1, true) {
        edge(true)
    } else if from_base == 0 {
        edge(arrow == Arrow::Down)
    } else {
        let is_inside = inset.left * last >= apex * from_base && inset.right > right_side;
        is_inside.then_some(FACE)
    }
}

fn next_slider(inset: Inset) -> Fill {
    let height = inset.top + inset.bottom + 1;
    let dimple_top = (height - NEXT_DIMPLE.len() as i32) / 2;
    let dimple = || {
        let row = NEXT_DIMPLE.get(usize::try_from(inset.top - dimple_top).ok()?)?;
        match row.as_bytes().get(inset.left as usize)? {
            b'#' => Some(Fill::Solid(BLACK)),
            b'+' => Some(Fill::Solid(GRAY)),
            b'o' => Some(Fill::Solid(WHITE)),
            _ => None,
        }
    };
    inset.bevel().or_else(dimple).unwrap_or(FACE)
}

/// The arrow widens by half a pixel a row, and gray stands for the half. Pressed, it is all gray.
fn next_button(inset: Inset, arrow: Arrow, is_pressed: bool) -> Fill {
    let from_tip = match arrow {
        Arrow::Up => inset.top - NEXT_ARROW_ROWS.start,
        Arrow::Down => NEXT_ARROW_ROWS.end - 1 - inset.top,
    };
    let halves_inside = from_tip - 2 * (inset.left - NEXT_ARROW_AXIS).abs();
    if NEXT_ARROW_ROWS.contains(&inset.top) && halves_inside >= 0 {
        let is_soft = is_pressed || halves_inside == 0;
        return Fill::Solid(if is_soft { GRAY } else { BLACK });
    }
    let face = if is_pressed { Fill::Solid(WHITE) } else { FACE };
    inset.bevel().unwrap_or(face)
}

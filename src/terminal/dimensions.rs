//! The measures of a terminal in pixels, as its front end has laid it out.

pub use crate::input::mouse::Pixel;
use crate::pty::PtySize;

/// A size in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub width: u16,
    pub height: u16,
}

/// A grid of at least one cell, each of at least one pixel, and what is around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimensions {
    pub columns: u16,
    pub rows: u16,
    pub cell: Size,
    /// From the top of a cell to the line that letters stand on.
    pub baseline: u16,
    /// The padding on each side of the text.
    pub border: u16,
    /// The window less its padding and scrollbar, which may be more than whole cells.
    pub inner: Size,
    pub window: Size,
}

impl Dimensions {
    /// The size of all cells together.
    pub fn text(&self) -> Size {
        Size {
            width: self.columns * self.cell.width,
            height: self.rows * self.cell.height,
        }
    }

    pub fn nearest_in_text(&self, pixel: Pixel) -> Pixel {
        let text = self.text();
        let last = |length: u16| i16::try_from(length.saturating_sub(1)).unwrap_or(i16::MAX);
        Pixel {
            x: pixel.x.clamp(0, last(text.width)),
            y: pixel.y.clamp(0, last(text.height)),
        }
    }

    pub fn is_in_text(&self, pixel: Pixel) -> bool {
        let text = self.text();
        let is_within = |offset: i16, length: u16| u16::try_from(offset).is_ok_and(|n| n < length);
        is_within(pixel.x, text.width) && is_within(pixel.y, text.height)
    }

    pub(super) fn for_pty(&self) -> PtySize {
        PtySize {
            columns: self.columns,
            rows: self.rows,
            pixel_width: self.text().width,
            pixel_height: self.text().height,
        }
    }
}

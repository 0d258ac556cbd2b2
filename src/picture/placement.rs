//! One showing of a picture: which part of it, how large, and where.

use super::geometry::{CellCount, Rect, Size, scale};
use crate::screen::slices::{Anchor, PlacementKey};

/// The most rows or columns that a placement spans. Each row costs a little time and memory.
pub const MAX_SPAN: u32 = 10_000;

/// How a picture came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sixel,
    Kitty,
    Iterm2,
    Perl,
}

impl Protocol {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sixel => "sixel",
            Self::Kitty => "kitty",
            Self::Iterm2 => "iterm2",
            Self::Perl => "perl",
        }
    }
}

/// What gives a placement its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The rows that hold its slices.
    Rows,
    /// The placeholder characters that name it. kitty calls this a virtual placement.
    Placeholders,
    /// Another placement, from whose first cell it is so many cells right and down.
    Relative {
        parent: PlacementKey,
        right: i32,
        down: i32,
    },
}

/// The geometry of a placement.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// The part of the picture that shows.
    pub source: Rect,
    /// Where that goes, from the corner of the first cell.
    pub area: Rect,
    /// The size of a cell when `area` was measured.
    pub cell: Size,
}

impl Fit {
    /// A whole picture, pixel for pixel.
    pub fn natural(size: Size, cell: Size) -> Self {
        Self {
            source: Rect::whole(size),
            area: Rect::whole(size),
            cell,
        }
    }

    pub fn cells(&self) -> CellCount {
        let CellCount { cols, rows } = CellCount::covering(self.area, self.cell);
        CellCount {
            cols: cols.min(MAX_SPAN),
            rows: rows.min(MAX_SPAN),
        }
    }

    /// The area for another font. A picture grows and shrinks with its cells.
    pub fn area_for(&self, cell: Size) -> Rect {
        let across = |length| scale(length, cell.width, self.cell.width);
        let down = |length| scale(length, cell.height, self.cell.height);
        let Rect { x, y, size } = self.area;
        let size = Size::new(across(size.width).max(1), down(size.height).max(1));
        Rect::new(across(x), down(y), size)
    }
}

pub struct Placement {
    pub anchor: Anchor,
    /// The number that a kitty client gave it, or 0.
    pub id: u32,
    pub fit: Fit,
    /// Placements are stacked in this order. Those below 0 lie under the text.
    pub z: i32,
    pub site: Site,
}

impl Drop for Placement {
    fn drop(&mut self) {
        self.anchor.release();
    }
}

//! Sizes and styles of cells and fonts. All lengths are in pixels.

use crate::screen::style::Style;

/// The most pixels that a cell, or a glyph, may measure either way.
pub const LARGEST_CELL: i32 = 1024;

/// The size of a cell, and the distance from its top to the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellMetrics {
    pub width: u16,
    pub height: u16,
    pub baseline: u16,
}

/// The measurements of an open font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FontMetrics {
    /// What its widest sample needs for each cell.
    pub width: i32,
    pub height: i32,
    pub ascent: i32,
    pub descent: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FontStyle {
    pub bold: bool,
    pub italic: bool,
}

impl FontStyle {
    pub const REGULAR: Self = Self::from_index(0);
    pub const COUNT: usize = 4;

    /// Regular, bold, italic and both, in the order of their resources.
    pub const fn from_index(index: usize) -> Self {
        Self {
            bold: index & 1 != 0,
            italic: index & 2 != 0,
        }
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.bold) | usize::from(self.italic) << 1
    }

    /// Whatever either style has.
    pub fn union(self, other: Self) -> Self {
        Self::from_index(self.index() | other.index())
    }
}

impl From<Style> for FontStyle {
    #[inline]
    fn from(style: Style) -> Self {
        Self {
            bold: style.has(Style::BOLD),
            italic: style.has(Style::ITALIC),
        }
    }
}

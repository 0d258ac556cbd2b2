//! Sizes and rectangles, in pixels and in cells.

use super::refusal::{Fault, Result};

/// The longest side of a picture, which is as far as X can count.
pub const MAX_SIDE: u32 = i16::MAX as u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// Checks a size that came from outside.
    pub fn checked(self) -> Result<Self> {
        if self.is_empty() {
            return Err(Fault::Invalid.because(format_args!("a picture of {self} is empty")));
        }
        if self.width.max(self.height) > MAX_SIDE {
            return Err(Fault::TooLarge.because(format_args!("a picture of {self} is too large")));
        }
        Ok(self)
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    pub fn pixels(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    /// The size of this shape at another width.
    pub fn with_width(self, width: u32) -> Self {
        Self::new(width, scale(self.height, width, self.width).max(1))
    }

    /// The size of this shape at another height.
    pub fn with_height(self, height: u32) -> Self {
        Self::new(scale(self.width, height, self.height).max(1), height)
    }

    /// The largest size of this shape that `room` holds.
    pub fn fitted_in(self, room: Self) -> Self {
        let as_wide = self.with_width(room.width);
        if as_wide.height <= room.height {
            return as_wide;
        }
        self.with_height(room.height)
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}x{} pixels", self.width, self.height)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub x: u32,
    pub y: u32,
    pub size: Size,
}

impl Rect {
    pub const fn new(x: u32, y: u32, size: Size) -> Self {
        Self { x, y, size }
    }

    pub const fn whole(size: Size) -> Self {
        Self::new(0, 0, size)
    }

    pub fn right(self) -> u32 {
        self.x.saturating_add(self.size.width)
    }

    pub fn bottom(self) -> u32 {
        self.y.saturating_add(self.size.height)
    }

    /// The pixels that are in both, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let x = self.x.max(other.x);
        let y = self.y.max(other.y);
        let width = self.right().min(other.right()).checked_sub(x)?;
        let height = self.bottom().min(other.bottom()).checked_sub(y)?;
        let size = Size::new(width, height);
        (!size.is_empty()).then_some(Self::new(x, y, size))
    }

    pub fn contains(self, other: Self) -> bool {
        self.intersection(other) == Some(other)
    }
}

/// A size in cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CellCount {
    pub cols: u32,
    pub rows: u32,
}

impl CellCount {
    /// The cells that `area` reaches into, counted from the one at its origin.
    pub fn covering(area: Rect, cell: Size) -> Self {
        Self {
            cols: area.right().div_ceil(cell.width),
            rows: area.bottom().div_ceil(cell.height),
        }
    }

    pub fn in_pixels(self, cell: Size) -> Size {
        let width = self.cols.saturating_mul(cell.width);
        let height = self.rows.saturating_mul(cell.height);
        Size::new(width, height)
    }
}

/// `length * numerator / denominator`, to the nearest pixel.
pub fn scale(length: u32, numerator: u32, denominator: u32) -> u32 {
    let denominator = u64::from(denominator.max(1));
    let scaled = (u64::from(length) * u64::from(numerator) + denominator / 2) / denominator;
    u32::try_from(scaled).unwrap_or(u32::MAX)
}

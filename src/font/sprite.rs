//! The tiles that show one character.

use super::bitmap::Bitmap;
use super::metrics::FontStyle;
use super::tiles::{TileId, Tiles};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sprite {
    /// What overhangs into the cell before.
    pub before: TileId,
    /// What falls in its own one or two cells.
    pub own: [TileId; 2],
    /// What overhangs into the cell after.
    pub after: TileId,
    /// The part of an accent that rises into the cell above.
    pub above: TileId,
    /// Glyphs overhang only those of the same style and font number. With 0, they overhang none.
    pub font: u16,
    /// The pixel row of a plain underline, or 0 if the font has no room for one.
    pub underline: u16,
    /// It had to shrink, and would be better off spreading into the next cell.
    pub is_cramped: bool,
}

impl Sprite {
    /// Whether it neither has nor wants any part of a neighbouring cell.
    #[inline]
    pub fn stays_inside(&self) -> bool {
        let outside = [self.before, self.after, self.above];
        outside == [TileId::NONE; 3] && !self.is_cramped
    }

    /// Cuts up a picture that is one or two `cells` wide, and whose origin is their top left corner.
    pub(super) fn cut(picture: &Bitmap, cells: u8, tiles: &mut Tiles) -> Self {
        let second = if cells > 1 {
            tiles.cut(picture, 1)
        } else {
            TileId::NONE
        };
        Self {
            before: tiles.cut(picture, -1),
            own: [tiles.cut(picture, 0), second],
            after: tiles.cut(picture, cells.into()),
            ..Self::default()
        }
    }
}

/// How much room a glyph has beyond its own cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leeway {
    /// It may overhang a little to the sides, and an accent may rise into the row above.
    Usual,
    /// The row above is of no use to it.
    NoneAbove,
    /// If it is too wide, it takes the next cell too instead of shrinking.
    NextCell,
}

/// Everything but the text that a sprite depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpriteKey {
    pub style: FontStyle,
    /// One or two.
    pub cells: u8,
    pub leeway: Leeway,
}

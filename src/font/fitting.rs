//! The rules that fit fonts to cells.
//!
//! They decide how large a window is and which font a character comes from, so their outcome has to
//! be urxvt's: `tests/e2e/drawing/sizes.rs` holds them to it.

use super::bitmap::Bitmap;
use super::metrics::{FontMetrics, FontStyle};

/// Few fonts state their size truthfully, so the ink of these characters is measured. A character
/// more or less would give some fonts another cell size than they have in urxvt.
const SAMPLES: [&str; 4] = [
    // Narrow and wide, for the width.
    "018'WX_amx",
    // Ascenders and descenders, for the height.
    "dgy",
    // Accents, which many fonts leave out of their stated height.
    "ÍÕĔŷ",
    // Two cells wide, for fonts that have no Latin letters.
    "がこ本",
];

/// How far a glyph may reach beyond its cells and still be used, as a share of their width.
const UPRIGHT_OVERHANG: f32 = 0.25;
/// Slanted glyphs lean out further, but over a neighbour that leans away.
const ITALIC_OVERHANG: f32 = 0.375;
/// An icon is cut off where the font changes, so it may only lose its soft edge, of this many pixels.
const ICON_OVERHANG: i32 = 2;
/// The size of a typical monospaced font, as a share of its line height.
const SIZE_PER_LINE: f32 = 0.8;

pub fn samples() -> impl Iterator<Item = char> {
    SAMPLES.into_iter().flat_map(str::chars)
}

/// What the other fonts should be like, to go with the first one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    /// The first font's, with the width of a cell.
    pub metrics: FontMetrics,
    pub style: FontStyle,
    /// The style applies even to a font whose name gives its own.
    pub forces_style: bool,
}

impl Target {
    /// The widest glyph that passes for one of so many cells.
    pub fn widest_glyph(&self, cells: i32) -> i32 {
        let overhang = if self.style.italic {
            ITALIC_OVERHANG
        } else {
            UPRIGHT_OVERHANG
        };
        let room = (self.metrics.width * cells) as f32;
        (room * (1.0 + overhang)).ceil() as i32
    }

    pub fn widest_icon(&self, cells: i32) -> i32 {
        self.metrics.width * cells + ICON_OVERHANG
    }

    /// Whether a glyph of an `xft:` font is narrow enough. One that is drawn left of its cells to be
    /// centred there is that much wider on the right as well.
    pub fn takes(&self, glyph: &Bitmap, cells: i32) -> bool {
        let reach = glyph.right() - centring(glyph.advance, self.metrics.width * cells);
        reach.max(glyph.advance) <= self.widest_glyph(cells)
    }

    /// A size in pixels at which another font's letters look about as large as the first font's.
    pub fn matching_size(&self) -> i32 {
        ((self.metrics.height as f32 * SIZE_PER_LINE).round() as i32).max(1)
    }
}

/// How far right of its cells' edge the pen goes, to centre a glyph in them. A mark, which has no
/// advance, expects the pen to be past its base.
pub fn centring(advance: i32, room: i32) -> i32 {
    match advance {
        0 => room,
        _ => (room - advance).div_euclid(2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target(italic: bool) -> Target {
        Target {
            metrics: FontMetrics {
                width: 9,
                height: 18,
                ascent: 14,
                descent: 4,
            },
            style: FontStyle {
                bold: false,
                italic,
            },
            forces_style: false,
        }
    }

    #[test]
    fn italics_may_overhang_more_than_upright_glyphs() {
        assert_eq!(
            [1, 2].map(|cells| target(false).widest_glyph(cells)),
            [12, 23]
        );
        assert_eq!(
            [1, 2].map(|cells| target(true).widest_glyph(cells)),
            [13, 25]
        );
    }

    #[test]
    fn a_glyph_is_too_wide_by_its_ink_or_by_its_advance() {
        let is_taken = |(width, advance)| {
            let glyph = Bitmap {
                advance,
                ..Bitmap::stencil(width, 1, |_, _| true)
            };
            target(false).takes(&glyph, 1)
        };
        assert_eq!(
            [(12, 9), (13, 9), (2, 12), (2, 13)].map(is_taken),
            [true, false, true, false]
        );
    }

    #[test]
    fn an_odd_spare_pixel_goes_to_the_right() {
        assert_eq!(
            [6, 9, 10, 0].map(|advance| centring(advance, 9)),
            [1, 0, -1, 9]
        );
    }
}

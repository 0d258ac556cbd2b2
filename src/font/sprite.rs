//! Lays one cell's text out: picks its glyphs, stacks marks, and makes room for what is too big.

use super::bitmap::{Bitmap, Blend};
use super::set::{Context, FontSet};
use super::tiles::{TileId, Tiles};
use super::{Face, Metrics, builtin};

const BUILTIN_FONT_NAME: &str = "built-in support font";
const EMOJI_SELECTOR: char = '\u{fe0f}';
/// urxvt draws runs of text with this many fonts of a set. With later ones it draws each cell
/// alone, and underlines it as the first font would.
const JOINING_FONTS: usize = 6;

/// The tiles that show one cell's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sprite {
    /// What overhangs into the cell before.
    pub before: TileId,
    /// What falls in its own one or two cells.
    pub own: [TileId; 2],
    /// What overhangs into the cell after.
    pub after: TileId,
    /// Glyphs overhang only those of the same face and font number. With 0, they overhang none.
    pub font: u16,
    /// The pixel row of a plain underline, or 0 if the font has no room for one.
    pub underline: u16,
    /// It had to shrink, and would be better off spreading into the next cell.
    pub is_cramped: bool,
}

/// Everything but the text that a sprite depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SpriteKey {
    pub face: Face,
    pub cells: u8,
    pub may_spread: bool,
}

pub(super) struct Typesetter {
    pub context: Context,
    pub metrics: Metrics,
    pub builtin_glyphs: bool,
    pub regular: FontSet,
    /// Bold, italic and both. A style without a set looks regular.
    pub styled: [Option<FontSet>; 3],
}

impl Typesetter {
    pub fn sprite(&mut self, text: &str, key: SpriteKey, tiles: &mut Tiles) -> Sprite {
        let (bitmap, sprite) = self.compose(text, key);
        let cells = i32::from(key.cells);
        let second = if cells > 1 {
            tiles.cut(&bitmap, 1)
        } else {
            TileId::NONE
        };
        let own = [tiles.cut(&bitmap, 0), second];
        Sprite {
            before: tiles.cut(&bitmap, -1),
            own,
            after: tiles.cut(&bitmap, cells),
            ..sprite
        }
    }

    pub fn font_name(&mut self, ch: char, face: Face) -> String {
        let is_builtin = self.builtin(ch, self.metrics.width.into()).is_some();
        let (set, context) = self.set(face);
        let found = if is_builtin {
            None
        } else {
            set.find(ch, false, context)
        };
        found
            .and_then(|found| set.font(found.font))
            .map_or(BUILTIN_FONT_NAME, |font| font.name())
            .to_owned()
    }

    /// The whole picture, with its origin at the cell's top left, and a sprite that lacks only tiles.
    fn compose(&mut self, text: &str, key: SpriteKey) -> (Bitmap, Sprite) {
        let metrics = self.metrics;
        let room = i32::from(metrics.width) * i32::from(key.cells);
        let mut chars = text.chars();
        let base = chars.next().unwrap_or(' ');
        if let Some(bitmap) = self.builtin(base, room) {
            return (bitmap, Sprite::default());
        }
        let (set, context) = self.set(key.face);
        let Some(found) = set.find(
            base,
            text.contains(EMOJI_SELECTOR) && !base.is_ascii(),
            context,
        ) else {
            // A glyph in the wrong style says more than a box.
            return match key.face {
                Face(0) => (
                    builtin::missing(room, metrics.height.into()),
                    Sprite::default(),
                ),
                _ => {
                    let (bitmap, sprite) = self.compose(
                        text,
                        SpriteKey {
                            face: Face(0),
                            ..key
                        },
                    );
                    (bitmap, Sprite { font: 0, ..sprite })
                }
            };
        };

        let (font, is_colored) = (found.font, found.bitmap.blend == Blend::Color);
        let is_oversized = is_colored || !found.fits;
        let mut bitmap = set.place(found, room);
        for mark in chars.filter(|&mark| !is_invisible(mark)) {
            if let Some(found) = set.find_mark(mark, font, context) {
                bitmap = bitmap.with_mark(&set.place(found, room));
            }
        }

        let joins = font < JOINING_FONTS;
        let descent = set
            .font(font)
            .filter(|_| joins)
            .map_or(set.target.shape.descent, |font| font.shape().descent);
        let baseline = if joins {
            set.baseline(font)
        } else {
            set.target.shape.ascent
        };
        let underline = if descent > 1 { baseline as u16 + 1 } else { 0 };
        let mut is_cramped = false;
        if is_oversized {
            let ink = bitmap.trimmed();
            // Two cells suit an emoji, and the two letters of a flag should be the same size.
            let is_flag_letter = ('🇦'..='🇿').contains(&base);
            is_cramped = ink.width > room && !(is_colored && key.cells > 1) && !is_flag_letter;
            let spread = if key.may_spread {
                metrics.width.into()
            } else {
                0
            };
            bitmap = squeeze(ink, room + spread, metrics.height.into());
        }
        (
            bitmap,
            Sprite {
                font: if joins { font as u16 + 1 } else { 0 },
                underline,
                is_cramped,
                ..Sprite::default()
            },
        )
    }

    fn builtin(&self, ch: char, width: i32) -> Option<Bitmap> {
        let height = self.metrics.height.into();
        match ch {
            _ if ch == '\t' || is_invisible(ch) => Some(Bitmap::default()),
            '\0'..' ' | '\u{80}'..'\u{a0}' => Some(builtin::missing(width, height)),
            _ if self.builtin_glyphs => builtin::draw(ch, width, height),
            _ => None,
        }
    }

    fn set(&mut self, face: Face) -> (&mut FontSet, &Context) {
        let styled = face
            .0
            .checked_sub(1)
            .and_then(|index| self.styled[usize::from(index)].as_mut());
        (styled.unwrap_or(&mut self.regular), &self.context)
    }
}

/// Shrinks a glyph into a box whose top left is the origin, and centres it there.
fn squeeze(ink: Bitmap, width: i32, height: i32) -> Bitmap {
    let glyph = ink.shrunk_to(width, height);
    let spare = height - glyph.height;
    let y = if glyph.blend == Blend::Color {
        spare / 2
    } else {
        glyph.y.min(spare).max(0)
    };
    Bitmap {
        x: (width - glyph.width) / 2,
        y,
        ..glyph
    }
}

/// Joiners, direction marks, variation selectors and tags, which have nothing to show.
fn is_invisible(ch: char) -> bool {
    matches!(ch,
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffff}' | '\u{e0000}'..='\u{e0fff}')
}

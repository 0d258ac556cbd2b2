//! Lays one cell's text out: picks its glyphs, places marks, and makes room for what is too big.

use super::bitmap::{Bitmap, Blend};
use super::builtin;
use super::characters::{self, Presentation};
use super::metrics::{CellMetrics, FontStyle};
use super::set::{FontSet, Found, Wanted};
use super::sprite::{Leeway, Sprite, SpriteKey};
use super::tiles::Tiles;
use super::xft::TextInCells;

const BUILTIN_FONT_NAME: &str = "built-in support font";

pub struct Typesetter {
    pub metrics: CellMetrics,
    pub builtin_glyphs: bool,
    pub regular: FontSet,
    /// Bold, italic and both. A style without a set looks regular.
    pub styled: [Option<FontSet>; FontStyle::COUNT - 1],
}

impl Typesetter {
    pub fn sprite(&mut self, text: &str, key: SpriteKey, tiles: &mut Tiles) -> Sprite {
        let metrics = self.metrics;
        let height = i32::from(metrics.height);
        let room = i32::from(metrics.width) * i32::from(key.cells);
        let base = text.chars().next().unwrap_or(' ');
        if let Some(picture) = self.builtin(base, room) {
            return Sprite::cut(&picture, key.cells, tiles);
        }
        let set = self.set(key.style);
        let Some(found) = compose(set, text, key.cells, room) else {
            if key.style == FontStyle::REGULAR {
                return Sprite::cut(&builtin::missing(room, height), key.cells, tiles);
            }
            // A glyph in the wrong style says more than a box.
            let regular = SpriteKey {
                style: FontStyle::REGULAR,
                ..key
            };
            return Sprite {
                font: 0,
                ..self.sprite(text, regular, tiles)
            };
        };

        let seating = set.seating(found.font);
        let is_colored = found.bitmap.blend == Blend::Color;
        let is_accented = key.cells == 1 && !text.is_ascii() && base.is_alphabetic();
        let sprite = if is_colored || !found.fits {
            let ink = found.bitmap.trimmed();
            // Two cells suit an emoji, and a sequence stays in the cells that it takes.
            let stays = is_colored && (key.cells > 1 || text.contains(characters::KEYCAP));
            let is_cramped = ink.width > room && !stays;
            let spread = match key.leeway {
                Leeway::NextCell => metrics.width.into(),
                _ => 0,
            };
            let picture = ink.squeezed_into(room + spread, height);
            Sprite {
                is_cramped,
                ..Sprite::cut(&picture, key.cells, tiles)
            }
        } else if is_accented {
            cut_accented(found.bitmap.trimmed(), key.leeway, metrics, tiles)
        } else {
            Sprite::cut(&found.bitmap, key.cells, tiles)
        };
        Sprite {
            font: seating.font,
            underline: seating.underline,
            ..sprite
        }
    }

    pub fn font_name(&mut self, ch: char, cells: u8, style: FontStyle) -> String {
        if self.builtin(ch, self.metrics.width.into()).is_some() {
            return BUILTIN_FONT_NAME.to_owned();
        }
        let set = self.set(style);
        // Hebrew is the one such script whose bare letters are not shaped.
        let is_shaped = characters::is_complex(ch)
            && characters::script(ch) != Some(characters::Script::HEBREW);
        let word = TextInCells::one_cell(ch.encode_utf8(&mut [0; 4]));
        let shaped = is_shaped.then(|| set.shape_word(&word)).flatten();
        let index = match shaped {
            Some(shaped) => Some(shaped.index),
            None => set.font_of(Wanted {
                cells,
                ..Wanted::narrow(ch)
            }),
        };
        let font = index.and_then(|index| set.font(index));
        font.map_or(BUILTIN_FONT_NAME, |font| font.name())
            .to_owned()
    }

    pub fn set(&mut self, style: FontStyle) -> &mut FontSet {
        let index = style.index().checked_sub(1);
        let styled = index.and_then(|index| self.styled[index].as_mut());
        styled.unwrap_or(&mut self.regular)
    }

    fn builtin(&self, ch: char, width: i32) -> Option<Bitmap> {
        let height = self.metrics.height.into();
        match ch {
            _ if ch == '\t' || characters::is_invisible(ch) => Some(Bitmap::default()),
            '\0'..' ' | '\u{80}'..'\u{a0}' => Some(builtin::missing(width, height)),
            _ if self.builtin_glyphs => builtin::draw(ch, width, height),
            _ => None,
        }
    }
}

/// The picture of a cell's whole text, with its origin at the top left of cells that are `room` wide.
fn compose(set: &mut FontSet, text: &str, cells: u8, room: i32) -> Option<Found> {
    let mut chars = text.chars();
    let ch = chars.next()?;
    let marks = chars.as_str();
    let presentation = Presentation::of(text);
    if presentation == Presentation::Emoji
        && let Some(shaped) = set.shape_emoji(&TextInCells::one_cell(text))
        && let Some(bitmap) = shaped.font.draw_together(&shaped.glyphs)
    {
        return Some(Found {
            font: shaped.index,
            bitmap,
            fits: true,
        });
    }

    let wanted = Wanted {
        ch,
        cells,
        presentation,
    };
    // An emoji in colour is better than none.
    let base = set.find(wanted).or_else(|| {
        set.find(Wanted {
            cells,
            ..Wanted::narrow(ch)
        })
    })?;
    if !marks.is_empty()
        && let Some(shaped) = set.shape_in(base.font, &TextInCells::one_cell(text))
        // A mark that the font has no place for comes out as a letter of its own.
        && shaped.glyphs.iter().filter(|glyph| glyph.advance.0 != 0).count() == 1
        && let Some(bitmap) = shaped.font.draw_together(&shaped.glyphs)
    {
        let bitmap = set.place(base.font, bitmap, room);
        return Some(Found { bitmap, ..base });
    }

    let mut bitmap = set.place(base.font, base.bitmap, room);
    let is_drawn_on_top =
        |&mark: &char| !characters::is_invisible(mark) && !characters::may_be_emoji(mark);
    for mark in marks.chars().filter(is_drawn_on_top) {
        if let Some(found) = set.find_mark(mark, base.font)
            && found.bitmap.blend != Blend::Color
            && bitmap.blend != Blend::Color
        {
            let mark = set.place(found.font, found.bitmap, room);
            bitmap = bitmap.with_layer(&over_the_cell(mark, room));
        }
    }
    Some(Found { bitmap, ..base })
}

/// Centres a mark that has missed its cell. Fonts for right-to-left scripts draw marks ahead of
/// the pen, and some fonts leave all placing to their shaping tables.
fn over_the_cell(mark: Bitmap, room: i32) -> Bitmap {
    let middle = mark.x + mark.width / 2;
    if (0..room).contains(&middle) {
        mark
    } else {
        mark.moved(room / 2 - middle, 0)
    }
}

/// Keeps all of an accent that is taller than the font's ascent allows for. It rises a little way
/// into the row above if it may, and otherwise the letter moves down as far as it can.
fn cut_accented(letter: Bitmap, leeway: Leeway, metrics: CellMetrics, tiles: &mut Tiles) -> Sprite {
    let height = i32::from(metrics.height);
    let excess = -letter.y;
    if excess <= 0 {
        return Sprite::cut(&letter, 1, tiles);
    }
    // Any higher, it would run into the letters above, and not merely their descenders.
    if leeway == Leeway::Usual && excess <= height / 4 {
        let sprite = Sprite::cut(&letter, 1, tiles);
        return Sprite {
            above: tiles.cut(&letter.moved(0, height), 0),
            ..sprite
        };
    }
    let drop = excess.min(height - letter.bottom()).max(0);
    let lowered = letter.moved(0, drop);
    Sprite::cut(&lowered.flattened_above(height / 2), 1, tiles)
}

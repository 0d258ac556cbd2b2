//! Works out what each cell of a row looks like, including what its neighbours hang into it.

use std::ops::Range;

use super::cursor;
use super::ink::{Ink, Inkwell};
use super::palette::Argb;
use crate::font::{Fonts, Rule, Sprite, TileId};
use crate::screen::cluster::{BLANK, Clusters, SPACER};
use crate::screen::frame::Frame;
use crate::screen::style::Effects;

/// All that decides a cell's pixels. A colour that nothing uses is 0, so equal looks compare equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub bg: Argb,
    pub fg: Argb,
    pub glyph: TileId,
    /// What the glyphs to the left and right hang into this cell. It adds to `glyph`'s coverage.
    pub overhangs: [TileId; 2],
    /// Strike-through and overline, in `fg`.
    pub marks: TileId,
    pub underline: TileId,
    pub underline_color: Argb,
}

impl Cell {
    /// Equal to no cell that can be drawn.
    pub const UNKNOWN: Self = Self {
        bg: 0,
        fg: 0,
        glyph: TileId(u32::MAX),
        overhangs: [TileId::NONE; 2],
        marks: TileId::NONE,
        underline: TileId::NONE,
        underline_color: 0,
    };

    #[inline]
    pub fn has_ink(&self) -> bool {
        self.glyph.is_some() || self.has_overhang() || self.has_lines()
    }

    #[inline]
    pub fn has_overhang(&self) -> bool {
        self.overhangs != [TileId::NONE; 2]
    }

    #[inline]
    pub fn has_lines(&self) -> bool {
        self.marks.is_some() || self.underline.is_some()
    }

    #[inline]
    pub fn text_color_differs(&self, other: &Self) -> bool {
        self.fg != other.fg && other.glyph.is_some() && self.glyph.is_some()
    }

    fn receive(&mut self, side: usize, overhang: TileId, color: Argb) {
        if overhang.is_some() {
            (self.overhangs[side], self.fg) = (overhang, color);
        }
    }
}

pub struct RowLayout<'a> {
    fonts: &'a mut Fonts,
    clusters: &'a Clusters,
    inkwell: Inkwell<'a>,
    frame: &'a Frame,
    cursor: Option<(usize, Range<usize>)>,
    cells: Vec<Cell>,
    pub has_blinking_text: bool,
}

impl<'a> RowLayout<'a> {
    pub fn new(
        fonts: &'a mut Fonts,
        clusters: &'a Clusters,
        inkwell: Inkwell<'a>,
        frame: &'a Frame,
        columns: usize,
    ) -> Self {
        let cells = vec![Cell::default(); columns];
        Self {
            fonts,
            clusters,
            inkwell,
            frame,
            cursor: cursor::position(frame),
            cells,
            has_blinking_text: false,
        }
    }

    /// `meanwhile` runs after each new glyph.
    pub fn row(&mut self, row: usize, meanwhile: &dyn Fn()) -> &[Cell] {
        let range = row * self.frame.cols..row * self.frame.cols + self.cells.len();
        let (text, styles) = (&self.frame.text[range.clone()], &self.frame.styles[range]);
        let cursor = self
            .cursor
            .as_ref()
            .filter(|(on, _)| *on == row)
            .map(|(_, columns)| columns.start);

        // The style that `ink` came from, unless the cursor changed it.
        let (mut inked, mut ink) = (None, self.inkwell.ink(styles[0]));
        let mut previous = Sprite::default();
        let mut column = 0;
        while column < text.len() {
            let (style, is_cursor) = (styles[column], cursor == Some(column));
            if inked != Some(style) || is_cursor {
                let before = ink;
                ink = if is_cursor {
                    self.inkwell.cursor_ink(style)
                } else {
                    self.inkwell.ink(style)
                };
                inked = (!is_cursor).then_some(style);
                self.has_blinking_text |= ink.blinks;
                if ink != before {
                    previous = Sprite::default();
                }
            }
            let spacers = text[column + 1..]
                .iter()
                .take_while(|&&code| code == SPACER)
                .count();
            let (end, cells) = (column + 1 + spacers, 1 + u8::from(spacers > 0));
            let known_sprites = self.fonts.known_sprites();
            let mut sprite = match ink.effects.contains(Effects::CONCEALED) {
                true => Sprite::default(),
                false => self
                    .fonts
                    .sprite(text[column], ink.face, cells, false, self.clusters),
            };
            let spreads = sprite.is_cramped
                && text.get(end) == Some(&BLANK)
                && self.inkwell.ink(styles[end]).bg == ink.bg;
            if spreads {
                sprite = self
                    .fonts
                    .sprite(text[column], ink.face, cells, true, self.clusters);
            }

            if self.fonts.known_sprites() > known_sprites {
                meanwhile();
            }

            self.place(column..end, &sprite, &ink);
            // As in urxvt, a glyph is cut off where the style or the font changes.
            if sprite.font == previous.font && sprite.font != 0 {
                self.cells[column].receive(0, previous.after, ink.fg);
                self.cells[column - 1].receive(1, sprite.before, ink.fg);
            }
            (previous, column) = (sprite, end);
            if spreads {
                let is_cursor = cursor == Some(end);
                let own = if is_cursor {
                    self.inkwell.cursor_ink(styles[end])
                } else {
                    self.inkwell.ink(styles[end])
                };
                let rest = Sprite {
                    own: [sprite.after, TileId::NONE],
                    ..sprite
                };
                self.place(
                    end..end + 1,
                    &rest,
                    &Ink {
                        fg: if is_cursor { own.fg } else { ink.fg },
                        ..own
                    },
                );
                (previous, column) = (Sprite::default(), end + 1);
            }
        }
        &self.cells
    }

    #[inline]
    fn place(&mut self, columns: Range<usize>, sprite: &Sprite, ink: &Ink) {
        let mut blank = Cell {
            bg: ink.bg,
            ..Cell::default()
        };
        if ink.underline.is_some() || !ink.effects.is_empty() {
            self.add_lines(&mut blank, sprite, ink);
        }
        let with = |glyph: TileId| {
            if glyph.is_some() {
                Cell {
                    fg: ink.fg,
                    glyph,
                    ..blank
                }
            } else {
                blank
            }
        };
        self.cells[columns.start] = with(sprite.own[0]);
        if let [_, second, rest @ ..] = &mut self.cells[columns] {
            *second = with(sprite.own[1]);
            rest.fill(blank);
        }
    }

    fn add_lines(&mut self, cell: &mut Cell, sprite: &Sprite, ink: &Ink) {
        if ink.effects.contains(Effects::CONCEALED) {
            return;
        }
        let (struck, overlined) = (
            ink.effects.contains(Effects::STRUCK),
            ink.effects.contains(Effects::OVERLINED),
        );
        if struck || overlined {
            (cell.marks, cell.fg) = (self.fonts.rule(Rule::Marks { struck, overlined }), ink.fg);
        }
        let shape = match ink.effects & Effects::UNDERLINE_SHAPES {
            Effects::DOUBLE_UNDERLINE => Some(Rule::Double),
            Effects::CURLY_UNDERLINE => Some(Rule::Curly),
            Effects::DOTTED_UNDERLINE => Some(Rule::Dotted),
            Effects::DASHED_UNDERLINE => Some(Rule::Dashed),
            _ => (sprite.underline > 0).then_some(Rule::Single(sprite.underline)),
        };
        if let Some((color, shape)) = ink.underline.zip(shape) {
            (cell.underline, cell.underline_color) = (self.fonts.rule(shape), color);
        }
    }
}

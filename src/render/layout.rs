//! Works out what each cell of a row looks like, including what its neighbours hang into it.

use std::ops::Range;

use super::colors::{ResolvedStyle, StyleResolver};
use super::cursor;
use super::scene::PaintedCell;
use crate::font::{Fonts, Rule, Sprite, TileId};
use crate::screen::cluster::{BLANK, Clusters, SPACER};
use crate::screen::frame::Frame;
use crate::screen::style::Effects;

pub struct RowLayout<'a> {
    fonts: &'a mut Fonts,
    clusters: &'a Clusters,
    resolver: StyleResolver<'a>,
    frame: &'a Frame,
    cursor: Option<(usize, Range<usize>)>,
    cells: Vec<PaintedCell>,
    pub has_blinking_text: bool,
}

impl<'a> RowLayout<'a> {
    pub fn new(
        fonts: &'a mut Fonts,
        clusters: &'a Clusters,
        resolver: StyleResolver<'a>,
        frame: &'a Frame,
        columns: usize,
    ) -> Self {
        let cells = vec![PaintedCell::BLANK; columns];
        Self {
            fonts,
            clusters,
            resolver,
            frame,
            cursor: cursor::position(frame),
            cells,
            has_blinking_text: false,
        }
    }

    /// `meanwhile` runs after each new glyph.
    pub fn row(&mut self, row: usize, meanwhile: &dyn Fn()) -> &[PaintedCell] {
        let range = row * self.frame.cols..row * self.frame.cols + self.cells.len();
        let (text, styles) = (&self.frame.text[range.clone()], &self.frame.styles[range]);
        let cursor = self
            .cursor
            .as_ref()
            .filter(|(on, _)| *on == row)
            .map(|(_, columns)| columns.start);

        // The style that `ink` came from, unless the cursor changed it.
        let (mut inked, mut ink) = (None, self.resolver.resolve(styles[0]));
        let mut previous = Sprite::default();
        let mut column = 0;
        while column < text.len() {
            let (style, is_cursor) = (styles[column], cursor == Some(column));
            if inked != Some(style) || is_cursor {
                let before = ink;
                ink = if is_cursor {
                    self.resolver.resolve_under_cursor(style)
                } else {
                    self.resolver.resolve(style)
                };
                inked = (!is_cursor).then_some(style);
                self.has_blinking_text |= ink.blinks;
                if ink
                    != (ResolvedStyle {
                        source: ink.source,
                        ..before
                    })
                {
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
                && self.resolver.resolve(styles[end]).bg == ink.bg;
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
                for (at, side, tile) in
                    [(column, 0, previous.after), (column - 1, 1, sprite.before)]
                {
                    if tile.is_some() {
                        self.cells[at].overhangs[side] = tile;
                        self.cells[at].fg = ink.fg;
                    }
                }
            }
            (previous, column) = (sprite, end);
            if spreads {
                let is_cursor = cursor == Some(end);
                let own = if is_cursor {
                    self.resolver.resolve_under_cursor(styles[end])
                } else {
                    self.resolver.resolve(styles[end])
                };
                let rest = Sprite {
                    own: [sprite.after, TileId::NONE],
                    ..sprite
                };
                self.place(
                    end..end + 1,
                    &rest,
                    &ResolvedStyle {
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
    fn place(&mut self, columns: Range<usize>, sprite: &Sprite, ink: &ResolvedStyle) {
        let mut blank = PaintedCell {
            bg: ink.bg,
            style: ink.source,
            ..PaintedCell::BLANK
        };
        if ink.underline.is_some() || !ink.effects.is_empty() {
            self.add_lines(&mut blank, sprite, ink);
        }
        let with = |glyph: TileId| {
            if glyph.is_some() {
                PaintedCell {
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

    fn add_lines(&mut self, cell: &mut PaintedCell, sprite: &Sprite, ink: &ResolvedStyle) {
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

//! Works out what each cell of a row looks like, including what its neighbours hang into it.

use std::ops::Range;

use super::colors::{ResolvedStyle, StyleResolver};
use super::cursor;
use super::runs::RunFinder;
use super::scene::PaintedCell;
use crate::font::{Fonts, Leeway, Rule, Sprite, SpriteKey, TileId};
use crate::screen::cluster::{BLANK, Clusters, SPACER};
use crate::screen::frame::Frame;
use crate::screen::style::{Effects, Style};

/// The places of [`PaintedCell::overhangs`].
const FROM_LEFT: usize = 0;
const FROM_RIGHT: usize = 1;

/// The part of a frame's row that can be drawn.
#[derive(Clone, Copy)]
struct SourceRow<'a> {
    text: &'a [u32],
    styles: &'a [Style],
    /// Empty for the first row.
    styles_above: &'a [Style],
    /// The first column of the character under the cursor.
    cursor: Option<usize>,
}

/// Where characters that look alike begin, and how they look.
#[derive(Clone, Copy)]
struct Stretch {
    start: usize,
    style: ResolvedStyle,
}

/// Lays out the rows of one frame, which must be asked for in order.
pub struct RowLayout<'a> {
    fonts: &'a mut Fonts,
    clusters: &'a Clusters,
    resolver: StyleResolver<'a>,
    frame: &'a Frame,
    cursor: Option<(usize, Range<usize>)>,
    /// The row that is being laid out. It is one ahead, since its accents may rise into `finished`.
    cells: Vec<PaintedCell>,
    finished: Vec<PaintedCell>,
    /// What shaping has made of this row's cells. It ends with the last one that it changed.
    shaped: Vec<Option<Sprite>>,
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
        Self {
            fonts,
            clusters,
            resolver,
            frame,
            cursor: cursor::position(frame),
            cells: vec![PaintedCell::BLANK; columns],
            shaped: Vec::new(),
            finished: vec![PaintedCell::BLANK; columns],
            has_blinking_text: false,
        }
    }

    /// `meanwhile` runs after each new glyph.
    pub fn row(&mut self, number: usize, meanwhile: &dyn Fn()) -> &[PaintedCell] {
        if number == 0 {
            self.lay_out(0, meanwhile);
        }
        std::mem::swap(&mut self.cells, &mut self.finished);
        if number + 1 < self.frame.rows {
            self.lay_out(number + 1, meanwhile);
        }
        &self.finished
    }

    fn lay_out(&mut self, number: usize, meanwhile: &dyn Fn()) {
        let row = self.source_row(number);
        self.shape(row, meanwhile);
        let mut next = self.stretch_at(row, 0);
        while let Some(stretch) = next {
            next = self.lay_out_stretch(row, stretch, meanwhile);
        }
    }

    fn source_row(&self, number: usize) -> SourceRow<'a> {
        let frame = self.frame;
        let cells = |row: usize| row * frame.cols..row * frame.cols + self.cells.len();
        let cursor = self.cursor.as_ref().filter(|(row, _)| *row == number);
        SourceRow {
            text: &frame.text[cells(number)],
            styles: &frame.styles[cells(number)],
            styles_above: number
                .checked_sub(1)
                .map_or(&[], |above| &frame.styles[cells(above)]),
            cursor: cursor.map(|(_, columns)| columns.start),
        }
    }

    fn shape(&mut self, row: SourceRow, meanwhile: &dyn Fn()) {
        self.shaped.clear();
        let finder = RunFinder {
            text: row.text,
            styles: row.styles,
            cursor: row.cursor,
            clusters: self.clusters,
            ligatures: self.fonts.wants_ligatures(),
        };
        if !finder.may_find_any() {
            return;
        }
        for (columns, kind) in finder.runs() {
            let known_pictures = self.fonts.known_pictures();
            let style = row.styles[columns.start].into();
            let sprites = self
                .fonts
                .run(&row.text[columns.clone()], kind, style, self.clusters);
            if !sprites.is_empty() {
                self.shaped.resize(columns.start, None);
                self.shaped.extend_from_slice(&sprites);
            }
            if self.fonts.known_pictures() > known_pictures {
                meanwhile();
            }
        }
    }

    /// `None` after the last column.
    #[inline(always)]
    fn stretch_at(&self, row: SourceRow, start: usize) -> Option<Stretch> {
        if start >= row.styles.len() {
            return None;
        }
        let style = self.resolve(row, start);
        Some(Stretch { start, style })
    }

    /// Lays out characters for as long as they look alike, and returns the stretch after them.
    /// As in urxvt, a glyph overhangs only within such a stretch, and only those of its own font.
    #[inline(always)]
    fn lay_out_stretch(
        &mut self,
        row: SourceRow,
        Stretch { start, style }: Stretch,
        meanwhile: &dyn Fn(),
    ) -> Option<Stretch> {
        self.has_blinking_text |= style.blinks;
        let mut previous = Sprite::default();
        let mut column = start;
        loop {
            let spacers = row.text[column + 1..]
                .iter()
                .take_while(|&&code| code == SPACER);
            let columns = column..column + 1 + spacers.count();
            let known_pictures = self.fonts.known_pictures();
            let (sprite, spreads) = self.sprite(row, columns.clone(), &style);
            if self.fonts.known_pictures() > known_pictures {
                meanwhile();
            }
            self.place(columns.clone(), &sprite, &style, row.styles[column]);
            if spreads {
                self.spread(row, columns.end, sprite, &style);
                return self.stretch_at(row, columns.end + 1);
            }
            if sprite.font == previous.font && sprite.font != 0 {
                self.overhang(column, FROM_LEFT, previous.after, &style);
                self.overhang(column - 1, FROM_RIGHT, sprite.before, &style);
            }
            previous = sprite;

            let mut next = columns.end;
            if column > start && row.text[column - 1..next] == [BLANK; 2] {
                next = self.repeat_blank(row, column);
                column = next - 1;
            }
            let &next_style = row.styles.get(next)?;
            let meets_cursor = row
                .cursor
                .is_some_and(|cursor| cursor == column || cursor == next);
            if meets_cursor || next_style != row.styles[column] {
                let following = self.stretch_at(row, next)?;
                if following.style != style {
                    return Some(following);
                }
            }
            column = next;
        }
    }

    /// Copies a blank to the like ones after it, which are most of a screen. Returns the column after them.
    #[inline]
    fn repeat_blank(&mut self, row: SourceRow, column: usize) -> usize {
        let cursor = row.cursor.filter(|&cursor| cursor >= column);
        let limit = cursor.unwrap_or(row.text.len());
        let is_alike = |&other: &usize| {
            row.text[other] == BLANK
                && row.styles[other] == row.styles[column]
                && row.text.get(other + 1) != Some(&SPACER)
        };
        let end = column + 1 + (column + 1..limit).take_while(is_alike).count();
        let blank = self.cells[column];
        self.cells[column..end].fill(blank);
        end
    }

    #[inline(always)]
    fn resolve(&self, row: SourceRow, column: usize) -> ResolvedStyle {
        if row.cursor == Some(column) {
            self.resolver.resolve_under_cursor(row.styles[column])
        } else {
            self.resolver.resolve(row.styles[column])
        }
    }

    /// The picture of one character, and whether it spreads into the blank after it.
    #[inline(always)]
    fn sprite(
        &mut self,
        row: SourceRow,
        columns: Range<usize>,
        style: &ResolvedStyle,
    ) -> (Sprite, bool) {
        if style.effects.contains(Effects::CONCEALED) {
            return (Sprite::default(), false);
        }
        if let Some(&Some(shaped)) = self.shaped.get(columns.start) {
            return (shaped, false);
        }
        let code = row.text[columns.start];
        let key = SpriteKey {
            style: style.font_style,
            cells: columns.len().min(2) as u8,
            leeway: Leeway::Usual,
        };
        let sprite = self.fonts.sprite(code, key, self.clusters);
        let leeway = if sprite.is_cramped && self.is_free(row, columns.end, style) {
            Leeway::NextCell
        } else if sprite.above.is_some() && !self.raise_accent(row, columns.start, sprite.above) {
            Leeway::NoneAbove
        } else {
            return (sprite, false);
        };
        let sprite = self
            .fonts
            .sprite(code, SpriteKey { leeway, ..key }, self.clusters);
        (sprite, leeway == Leeway::NextCell)
    }

    /// Whether a glyph in `style` may spread into a cell.
    #[cold]
    fn is_free(&self, row: SourceRow, column: usize, style: &ResolvedStyle) -> bool {
        row.text.get(column) == Some(&BLANK)
            && self.resolver.resolve(row.styles[column]).bg == style.bg
    }

    /// Hands the top of an accent to the row above, unless there is none or its background differs.
    /// The cursor has no say, or the letter would jump as it passed.
    #[cold]
    fn raise_accent(&mut self, row: SourceRow, column: usize, tile: TileId) -> bool {
        let own = self.resolver.resolve(row.styles[column]);
        let above = row.styles_above.get(column);
        let may_rise = above.is_some_and(|&above| self.resolver.resolve(above).bg == own.bg);
        if may_rise {
            self.finished[column].accent = tile;
            self.finished[column].accent_color = own.fg;
        }
        may_rise
    }

    /// Draws the rest of a wide glyph in the blank after it.
    #[cold]
    fn spread(
        &mut self,
        row: SourceRow,
        column: usize,
        sprite: Sprite,
        glyph_style: &ResolvedStyle,
    ) {
        let mut style = self.resolve(row, column);
        if row.cursor != Some(column) {
            style.fg = glyph_style.fg;
        }
        let rest = Sprite {
            own: [sprite.after, TileId::NONE],
            ..sprite
        };
        self.place(column..column + 1, &rest, &style, row.styles[column]);
    }

    #[inline]
    fn overhang(&mut self, column: usize, side: usize, tile: TileId, style: &ResolvedStyle) {
        if tile.is_some() {
            self.cells[column].overhangs[side] = tile;
            self.cells[column].fg = style.fg;
        }
    }

    /// A colour that nothing uses stays 0, so that a change of the palette repaints no more than it must.
    #[inline(always)]
    fn place(
        &mut self,
        columns: Range<usize>,
        sprite: &Sprite,
        style: &ResolvedStyle,
        source: Style,
    ) {
        let mut blank = PaintedCell {
            bg: style.bg,
            style: source.without_index(),
            ..PaintedCell::BLANK
        };
        if style.underline.is_some() || !style.effects.is_empty() {
            self.add_lines(&mut blank, sprite, style);
        }
        let with = |glyph: TileId| {
            let fg = if glyph.is_some() { style.fg } else { blank.fg };
            PaintedCell { fg, glyph, ..blank }
        };
        self.cells[columns.start] = with(sprite.own[0]);
        if let [_, second, rest @ ..] = &mut self.cells[columns] {
            *second = with(sprite.own[1]);
            rest.fill(blank);
        }
    }

    fn add_lines(&mut self, cell: &mut PaintedCell, sprite: &Sprite, style: &ResolvedStyle) {
        if style.effects.contains(Effects::CONCEALED) {
            return;
        }
        let struck = style.effects.contains(Effects::STRUCK);
        let overlined = style.effects.contains(Effects::OVERLINED);
        if struck || overlined {
            cell.marks = self.fonts.rule(Rule::Marks { struck, overlined });
            cell.fg = style.fg;
        }
        let rule = match style.effects & Effects::UNDERLINE_SHAPES {
            Effects::DOUBLE_UNDERLINE => Some(Rule::Double),
            Effects::CURLY_UNDERLINE => Some(Rule::Curly),
            Effects::DOTTED_UNDERLINE => Some(Rule::Dotted),
            Effects::DASHED_UNDERLINE => Some(Rule::Dashed),
            _ => (sprite.underline > 0).then_some(Rule::Single(sprite.underline)),
        };
        if let Some((color, rule)) = style.underline.zip(rule) {
            cell.underline = self.fonts.rule(rule);
            cell.underline_color = color;
        }
    }
}

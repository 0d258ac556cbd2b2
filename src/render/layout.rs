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

impl SourceRow<'_> {
    /// Where the blanks begin that end the row, all in one style and clear of the cursor.
    fn blank_tail(&self) -> usize {
        let last_style = self.styles.last();
        let mut cells = self.text.iter().zip(self.styles);
        let last_other =
            cells.rposition(|(&code, style)| code != BLANK || Some(style) != last_style);
        last_other.max(self.cursor).map_or(0, |column| column + 1)
    }
}

/// What laying out a character leaves for the next one.
#[derive(Clone, Copy, Default)]
struct Placed {
    start: usize,
    end: usize,
    /// As in [`Sprite`]. With 0, nothing overhangs either way.
    font: u16,
    after: TileId,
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
        // The first blank may get a part of the glyph before it, but the rest are all like the second.
        let end = self.cells.len().min(row.blank_tail() + 2);
        let mut last = Placed::default();
        while last.end < end {
            last = self.lay_out_character(row, last, meanwhile);
            if !last.after.is_some() {
                last = self.lay_out_plain_text(row, last, end);
            }
        }
        if let ([.., blank], rest) = self.cells.split_at_mut(last.end) {
            rest.fill(*blank);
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

    /// Lays out the character after `previous`, whatever it is.
    #[inline(always)]
    fn lay_out_character(
        &mut self,
        row: SourceRow,
        previous: Placed,
        meanwhile: &dyn Fn(),
    ) -> Placed {
        let start = previous.end;
        let spacers = row.text[start + 1..]
            .iter()
            .take_while(|&&code| code == SPACER);
        let end = start + 1 + spacers.count();
        let style = self.resolve(row, start);
        self.has_blinking_text |= style.blinks;

        let known_pictures = self.fonts.known_pictures();
        let (sprite, spreads) = self.sprite(row, start..end, &style);
        if self.fonts.known_pictures() > known_pictures {
            meanwhile();
        }
        self.place(start..end, &sprite, &style, row.styles[start]);
        if spreads {
            self.spread(row, end, sprite, &style);
            return Placed {
                start,
                end: end + 1,
                ..Placed::default()
            };
        }

        // As in urxvt, a glyph overhangs only a neighbour of its own font that looks alike.
        let overhangs = previous.after.is_some() || sprite.before.is_some();
        let shares_font = sprite.font == previous.font && sprite.font != 0;
        if overhangs && shares_font && self.resolve(row, previous.start) == style {
            self.overhang(start, FROM_LEFT, previous.after, &style);
            self.overhang(start - 1, FROM_RIGHT, sprite.before, &style);
        }
        Placed {
            start,
            end,
            font: sprite.font,
            after: sprite.after,
        }
    }

    /// A shortcut for most of any screen: known ASCII that stays inside its cell, and has no lines or
    /// effects. Goes on after `last` until `end` or any other character, and returns the last that it took.
    #[inline(never)]
    fn lay_out_plain_text(&mut self, row: SourceRow, mut last: Placed, end: usize) -> Placed {
        let cursor = row.cursor.filter(|&cursor| cursor >= last.end);
        let columns = last.end.min(end)..cursor.unwrap_or(end).min(end);
        let sources = row.text[columns.clone()]
            .iter()
            .zip(&row.styles[columns.clone()]);
        let cells = self.cells[columns.clone()].iter_mut().zip(columns);
        let mut resolved: Option<(Style, ResolvedStyle)> = None;
        for ((cell, column), (&code, &source)) in cells.zip(sources) {
            let is_wide = row.text.get(column + 1) == Some(&SPACER);
            let is_shaped = matches!(self.shaped.get(column), Some(Some(_)));
            if code >= 0x80 || is_wide || is_shaped {
                break;
            }
            let style = match &resolved {
                Some((known, style)) if *known == source => style,
                _ => match self.resolver.resolve(source) {
                    style if style.has_lines_or_effects() || style.blinks => break,
                    style => &resolved.insert((source, style)).1,
                },
            };
            let known = self.fonts.known_ascii(code, style.font_style);
            let Some(sprite) = known.filter(|sprite| sprite.stays_inside()) else {
                break;
            };
            *cell = with_glyph(blank_cell(style, source), sprite.own[0], style);
            last = Placed {
                start: column,
                end: column + 1,
                font: sprite.font,
                after: TileId::NONE,
            };
        }
        last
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

    #[inline(always)]
    fn place(
        &mut self,
        columns: Range<usize>,
        sprite: &Sprite,
        style: &ResolvedStyle,
        source: Style,
    ) {
        let mut blank = blank_cell(style, source);
        if style.has_lines_or_effects() {
            self.add_lines(&mut blank, sprite, style);
        }
        self.cells[columns.start] = with_glyph(blank, sprite.own[0], style);
        if let [_, second, rest @ ..] = &mut self.cells[columns] {
            *second = with_glyph(blank, sprite.own[1], style);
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

#[inline(always)]
fn blank_cell(style: &ResolvedStyle, source: Style) -> PaintedCell {
    PaintedCell {
        bg: style.bg,
        style: source.without_index(),
        ..PaintedCell::BLANK
    }
}

/// A colour that nothing uses stays 0, so that a change of the palette repaints no more than it must.
#[inline(always)]
fn with_glyph(blank: PaintedCell, glyph: TileId, style: &ResolvedStyle) -> PaintedCell {
    let fg = std::hint::select_unpredictable(glyph.is_some(), style.fg, blank.fg);
    PaintedCell { fg, glyph, ..blank }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::render::test_content::{COLUMNS, Content, ROWS};
    use crate::x11::test_server::Server;

    /// Puts words in the default style between the scribbles, and empties the end of a row.
    fn type_and_erase(content: &mut Content, random: &mut Rng) {
        let frame = &mut content.frame;
        let start = random.usize(..COLUMNS * ROWS);
        for index in (start..COLUMNS * ROWS).take(random.usize(..12)) {
            frame.text[index] = random.choice("  aW_/fjm=>".bytes()).unwrap().into();
            frame.styles[index] = Style::DEFAULT;
        }
        let end = COLUMNS * random.usize(1..=ROWS);
        let erased = end - random.usize(1..=COLUMNS)..end;
        let style = frame.styles[erased.start];
        frame.text[erased.clone()].fill(BLANK);
        frame.styles[erased].fill(style);
    }

    /// Every row as `lay_out` leaves it and as it leaves the one above, and whether anything blinks.
    fn cells(
        content: &Content,
        fonts: &mut Fonts,
        lay_out: impl Fn(&mut RowLayout, usize),
    ) -> (Vec<PaintedCell>, bool) {
        let Content {
            frame,
            tables,
            palette,
            settings,
        } = content;
        let resolver = StyleResolver::new(palette, &tables.styles, settings);
        let mut layout = RowLayout::new(fonts, &tables.clusters, resolver, frame, COLUMNS);
        let mut cells = Vec::new();
        for number in 0..ROWS {
            lay_out(&mut layout, number);
            cells.extend(layout.finished.iter().chain(&layout.cells));
        }
        (cells, layout.has_blinking_text)
    }

    fn without_shortcuts(layout: &mut RowLayout, number: usize) {
        let row = layout.source_row(number);
        layout.shape(row, &|| {});
        let mut last = Placed::default();
        while last.end < COLUMNS {
            last = layout.lay_out_character(row, last, &|| {});
        }
    }

    #[test]
    fn the_shortcuts_change_no_cell() {
        let server = Server::start("-screen 0 400x300x24");
        for (font, letter_space) in [
            ("fixed", 0),
            ("xft:Fira Code:pixelsize=15", 0),
            ("xft:DejaVu Sans Mono:pixelsize=15", -2),
        ] {
            let mut fonts = server.fonts(font, letter_space);
            let mut content = Content::new();
            let mut random = Rng::with_seed(11);
            for step in 0..1000 {
                (0..3).for_each(|_| content.scribble(&mut random));
                type_and_erase(&mut content, &mut random);
                let quick = cells(&content, &mut fonts, |layout, row| {
                    layout.lay_out(row, &|| {})
                });
                let thorough = cells(&content, &mut fonts, without_shortcuts);
                assert!(quick == thorough, "{font}: step {step}");
            }
        }
    }
}

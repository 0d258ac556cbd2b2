//! One row of cells.

mod copy;
mod rare;

use std::ops::Range;

use super::annotations::Annotations;
use super::cluster::{BLANK, SPACER};
use super::position::Column;
use super::simd::{self, BLOCK};
use super::style::{Style, Styles};

/// What most rows lack, and so only pay a pointer for.
#[derive(Clone, Debug, Default)]
struct Rare {
    annotations: Annotations,
    /// The row as it was before a narrower window cut it. Writing does not look here, so this only
    /// counts while the part that shows still has the same text.
    uncut: Option<Row>,
    /// The rows that a lower window had no room for, if this was its last row.
    below: Vec<Row>,
}

/// What the cells of a run are given as: bytes of ASCII, or any codes.
pub trait Code: Copy + Into<u32> {
    const IS_ASCII: bool;
}

impl Code for u8 {
    const IS_ASCII: bool = true;
}

impl Code for u32 {
    const IS_ASCII: bool = false;
}

/// Codes and styles are kept apart, so that whole runs of either are written and compared at once.
#[derive(Clone, Debug)]
pub struct Row {
    text: Box<[u32]>,
    styles: Box<[Style]>,
    /// Every cell from here on is a blank in the style `fill`, which spares clearing and packing them.
    used: usize,
    fill: Style,
    /// Known to hold nothing but ASCII, and so no spacers.
    is_ascii: bool,
    /// Known to be all in the default style.
    is_unstyled: bool,
    /// How far the row counts as written, for selection and rewrapping: Perl's `ROW_l`.
    pub len: usize,
    /// The line goes on in the next row.
    pub wrapped: bool,
    /// The last cell was left free because a wide character did not fit there.
    pub(super) ends_in_gap: bool,
    /// Extensions have been shown the row since it last changed.
    pub seen: bool,
    rare: Option<Box<Rare>>,
}

impl Row {
    pub fn new(cols: usize) -> Self {
        Self {
            text: vec![BLANK; cols].into(),
            styles: vec![Style::DEFAULT; cols].into(),
            used: 0,
            fill: Style::DEFAULT,
            is_ascii: true,
            is_unstyled: true,
            len: 0,
            wrapped: false,
            ends_in_gap: false,
            seen: false,
            rare: None,
        }
    }

    #[inline]
    pub fn cols(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn text(&self) -> &[u32] {
        &self.text
    }

    #[inline]
    pub fn styles(&self) -> &[Style] {
        &self.styles
    }

    /// How many cells may differ from a blank, and the style of the blanks after them.
    #[inline]
    pub(super) fn used(&self) -> (usize, Style) {
        (self.used, self.fill)
    }

    /// The end of what was written or is visible, whichever is further.
    pub(super) fn extent(&self) -> usize {
        self.text[..self.used]
            .iter()
            .rposition(|&code| code != BLANK)
            .map_or(0, |last| last + 1)
            .max(self.len)
    }

    #[inline]
    pub fn cells_mut(&mut self, cols: Range<usize>) -> (&mut [u32], &mut [Style]) {
        self.used = self.used.max(cols.end);
        self.is_ascii = false;
        self.is_unstyled = false;
        (&mut self.text[cols.clone()], &mut self.styles[cols])
    }

    /// Adds the printable ASCII at the start of `bytes` at `col`, which must not be in use. Returns how
    /// much; it stops a block short of the end of either.
    ///
    /// The rest of a block is written as the blanks that it already holds, so no branch depends on a word's length.
    #[inline(always)]
    pub(super) fn append(&mut self, col: usize, bytes: &[u8], style: Style) -> usize {
        let cells = self.text[col..]
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(self.styles[col..].as_chunks_mut().0);
        let mut written = 0;
        for ((text, styles), block) in cells.zip(bytes.as_chunks().0) {
            let count = simd::printable(block);
            let (new_text, new_styles) = simd::widen(block, count, style, self.fill);
            *text = new_text;
            if style != self.fill {
                *styles = new_styles;
            }
            written += count;
            if count < BLOCK {
                break;
            }
        }
        self.used = col + written;
        self.len = self.len.max(self.used);
        self.seen = false;
        self.is_unstyled &= style == Style::DEFAULT;
        written
    }

    /// Stores `codes` from `col` on, and blanks the rest of any character that they cover part of.
    #[inline(always)]
    pub(super) fn write<C: Code>(
        &mut self,
        col: usize,
        codes: &[C],
        style: Style,
        table: &mut Styles,
    ) {
        let end = col + codes.len();
        if !self.is_ascii {
            if self.rare.is_some() {
                self.erase_pictures(col..end);
            }
            self.ends_in_gap &= end < self.cols();
            self.split_at(col, table);
            for orphan in end..self.skip_spacers(end) {
                self.text[orphan] = BLANK;
                self.styles[orphan] = style;
            }
        }
        self.is_ascii &= C::IS_ASCII;
        self.is_unstyled &= style == Style::DEFAULT;
        if let [code] = *codes {
            self.text[col] = code.into();
            self.styles[col] = style;
        } else {
            self.text[col..end]
                .iter_mut()
                .zip(codes)
                .for_each(|(cell, &code)| *cell = code.into());
            if !self.is_unstyled {
                self.styles[col..end].fill(style);
            }
        }
        self.used = self.used.max(end);
        self.len = self.len.max(end);
        self.seen = false;
    }

    #[inline]
    pub(super) fn is_ascii(&self) -> bool {
        self.is_ascii
    }

    #[inline]
    pub(super) fn is_unstyled(&self) -> bool {
        self.is_unstyled
    }

    #[inline]
    pub(super) fn blank(&mut self, cols: Range<usize>, style: Style) {
        if self.rare.is_some() {
            self.erase_pictures(cols.clone());
        }
        let mut dirty = cols.clone();
        if cols.end == self.text.len() {
            if style == self.fill {
                dirty.end = self.used.max(cols.start);
                self.used = self.used.min(cols.start);
            } else {
                self.used = cols.start;
                self.fill = style;
            }
            if self.rare.is_some() {
                self.forget_hidden();
            }
        } else {
            self.used = self.used.max(cols.end);
        }
        self.text[dirty.clone()].fill(BLANK);
        self.styles[dirty].fill(style);
        self.is_unstyled &= style == Style::DEFAULT;
        self.seen = false;
    }

    #[inline]
    pub(super) fn clear(&mut self, style: Style) {
        // Whole blocks are quicker to fill than a few odd cells are to skip.
        let blocks = self.used.div_ceil(BLOCK);
        match self
            .text
            .as_chunks_mut()
            .0
            .get_mut(..blocks)
            .filter(|_| style == self.fill)
        {
            Some(text) => {
                text.iter_mut().for_each(|block| *block = [BLANK; BLOCK]);
                if !self.is_unstyled {
                    self.styles.as_chunks_mut().0[..blocks]
                        .iter_mut()
                        .for_each(|block| *block = [style; BLOCK]);
                }
            }
            None => self.blank(0..self.text.len(), style),
        }
        self.used = 0;
        self.is_ascii = true;
        self.is_unstyled = style == Style::DEFAULT;
        self.len = 0;
        self.wrapped = false;
        self.ends_in_gap = false;
        self.seen = false;
        if self.rare.is_some() {
            self.forget_rare();
        }
    }

    /// Clears the row of all but the pictures that float over its text.
    pub(super) fn clear_text(&mut self, style: Style) {
        let old = self.take_annotations();
        self.clear(style);
        if let Some(mut old) = old {
            old.pictures.erase_all();
            self.annotations_mut().pictures = old.pictures;
        }
    }

    /// The line ends with this row after all.
    #[inline]
    pub(super) fn end_line(&mut self) {
        self.wrapped = false;
        self.ends_in_gap = false;
        self.seen = false;
    }

    /// The columns of the character, or tab, that covers `col`.
    pub fn character_at(&self, col: usize) -> Range<usize> {
        let start = self.text[..=col]
            .iter()
            .rposition(|&code| code != SPACER)
            .unwrap_or(0);
        start..self.skip_spacers(col + 1)
    }

    /// The first column from `col` on that no earlier character covers.
    #[inline]
    pub fn skip_spacers(&self, col: usize) -> usize {
        col + self
            .text
            .iter()
            .skip(col)
            .take_while(|&&code| code == SPACER)
            .count()
    }

    /// Blanks the character that starts left of `col` and covers it, so that an edit leaves no half.
    #[inline]
    pub(super) fn split_at(&mut self, col: usize, styles: &mut Styles) {
        if self.text.get(col) == Some(&SPACER) {
            self.blank_character(col, styles);
        }
    }

    #[cold]
    fn blank_character(&mut self, col: usize, styles: &mut Styles) {
        let cols = self.character_at(col);
        let style = self.styles[cols.start];
        self.blank(cols, styles.blank(style.0, &styles.paint(style)));
    }

    /// Moves the cells of `from` so that they start at `to`.
    pub(super) fn shift(&mut self, from: Range<usize>, to: usize) {
        if let Some(rare) = &mut self.rare {
            let columns = Column(from.start)..Column(from.end);
            rare.annotations.pictures.shift(columns, Column(to));
        }
        self.used = self.used.max(to + from.len());
        self.text.copy_within(from.clone(), to);
        self.styles.copy_within(from, to);
    }

    pub(super) fn move_styles(&mut self, from: &Styles, to: &mut Styles) {
        to.adopt(from, &mut self.styles);
        to.adopt(from, std::slice::from_mut(&mut self.fill));
        if let Some(rare) = &mut self.rare {
            for row in rare.uncut.iter_mut().chain(&mut rare.below) {
                row.move_styles(from, to);
            }
        }
    }

    /// Hands over every code that the row holds, hidden or not.
    pub(super) fn visit_codes(&self, visit: &mut impl FnMut(&[u32])) {
        visit(&self.text[..self.used]);
        if let Some(rare) = &self.rare {
            for row in rare.uncut.iter().chain(&rare.below) {
                row.visit_codes(visit);
            }
        }
    }
}

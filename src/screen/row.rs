//! One row of cells.

use std::ops::Range;

use super::cluster::{BLANK, SPACER};
use super::style::{Style, Styles};

/// How many cells are handled at once where the compiler is meant to use SIMD.
pub const BLOCK: usize = 16;

/// Codes and styles are kept apart, so that whole runs of either are written and compared at once.
#[derive(Clone, Debug)]
pub struct Row {
    text: Box<[u32]>,
    styles: Box<[Style]>,
    /// Every cell from here on is a blank in the style `fill`, which spares clearing and packing them.
    used: usize,
    fill: Style,
    /// How far the row counts as written, for selection and rewrapping: Perl's `ROW_l`.
    pub len: usize,
    /// The line goes on in the next row.
    pub wrapped: bool,
    /// Extensions have been shown the row since it last changed.
    pub seen: bool,
}

impl Row {
    pub fn new(cols: usize) -> Self {
        let (text, styles) = (vec![BLANK; cols].into(), vec![Style::DEFAULT; cols].into());
        Self { text, styles, used: 0, fill: Style::DEFAULT, len: 0, wrapped: false, seen: false }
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
        (&mut self.text[cols.clone()], &mut self.styles[cols])
    }

    /// Writes the first `count` bytes of a block at `col`, if the block fits and only blanks are there.
    ///
    /// The rest of the block is written as the blanks that it already holds, so no branch depends on `count`.
    #[inline]
    pub(super) fn append(&mut self, col: usize, block: &[u8; BLOCK], count: usize, style: Style) -> bool {
        const ONES_THEN_ZEROES: [[u32; BLOCK]; 2] = [[u32::MAX; BLOCK], [0; BLOCK]];
        let (Some(text), Some(styles), Some(mask)) = (
            self.text[col..].first_chunk_mut::<BLOCK>().filter(|_| col >= self.used),
            self.styles[col..].first_chunk_mut::<BLOCK>(),
            ONES_THEN_ZEROES.as_flattened()[BLOCK - count..].first_chunk::<BLOCK>(),
        ) else {
            return false;
        };
        let (block, fill) = (*block, self.fill.0);
        *text = std::array::from_fn(|index| (u32::from(block[index]) ^ BLANK) & mask[index] ^ BLANK);
        *styles = std::array::from_fn(|index| Style((style.0 ^ fill) & mask[index] ^ fill));
        (self.used, self.len, self.seen) = (col + count, self.len.max(col + count), false);
        true
    }

    #[inline]
    pub(super) fn blank(&mut self, cols: Range<usize>, style: Style) {
        let mut dirty = cols.clone();
        if cols.end == self.text.len() {
            if style == self.fill {
                // Whole blocks are quicker to fill than a few odd cells are to skip.
                dirty.end =
                    (cols.start + self.used.saturating_sub(cols.start).next_multiple_of(BLOCK)).min(cols.end);
                self.used = self.used.min(cols.start);
            } else {
                (self.used, self.fill) = (cols.start, style);
            }
        } else {
            self.used = self.used.max(cols.end);
        }
        self.text[dirty.clone()].fill(BLANK);
        self.styles[dirty].fill(style);
        self.seen = false;
    }

    #[inline]
    pub(super) fn clear(&mut self, style: Style) {
        self.blank(0..self.text.len(), style);
        (self.len, self.wrapped) = (0, false);
    }

    /// The line ends with this row after all.
    #[inline]
    pub(super) fn end_line(&mut self) {
        (self.wrapped, self.seen) = (false, false);
    }

    /// The columns of the character, or tab, that covers `col`.
    pub fn character_at(&self, col: usize) -> Range<usize> {
        let start = self.text[..=col].iter().rposition(|&code| code != SPACER).unwrap_or(0);
        start..self.skip_spacers(col + 1)
    }

    /// The first column from `col` on that no earlier character covers.
    #[inline]
    pub fn skip_spacers(&self, col: usize) -> usize {
        col + self.text.iter().skip(col).take_while(|&&code| code == SPACER).count()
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
        self.used = self.used.max(to + from.len());
        self.text.copy_within(from.clone(), to);
        self.styles.copy_within(from, to);
    }

    /// A copy cut or padded to `cols`, without the colours beyond its text.
    pub(super) fn with_width(&self, cols: usize) -> Self {
        let mut row = Self::new(cols);
        let kept = self.extent().min(cols);
        let (text, styles) = row.cells_mut(0..kept);
        text.copy_from_slice(&self.text[..kept]);
        styles.copy_from_slice(&self.styles[..kept]);
        (row.len, row.wrapped) = (self.len.min(cols), self.wrapped);
        row
    }

    pub(super) fn move_styles(&mut self, from: &Styles, to: &mut Styles) {
        to.adopt(from, &mut self.styles);
        to.adopt(from, std::slice::from_mut(&mut self.fill));
    }
}

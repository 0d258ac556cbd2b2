//! Text of several cells that is shaped as a whole: ligatures, words of complex scripts, and emoji.
//!
//! The shaper's glyphs are gathered into *pieces*, each of which is one picture over whole cells.
//! So text stays on the grid, and words share the tiles of the pieces that they have in common.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bitmap::Bitmap;
use super::characters;
use super::fitting;
use super::metrics::{CellMetrics, FontStyle};
use super::set::{FontIndex, FontSet, Shaped, Wanted};
use super::sprite::Sprite;
use super::tiles::{TileId, Tiles};
use super::xft::{ShapedGlyph, TextInCells};
use crate::screen::cluster::SPACER;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RunKind {
    /// A word of ASCII, in which the font may find ligatures.
    Ligatures,
    /// A word of a script whose letters depend on their neighbours.
    Word,
    /// One grapheme cluster that libc spreads over several characters' cells.
    Emoji,
}

impl RunKind {
    pub const COUNT: usize = 3;
}

/// Everything that the picture of a piece depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Piece {
    style: FontStyle,
    font: FontIndex,
    kind: RunKind,
    cells: usize,
    /// Their cells count from the piece's first.
    glyphs: Vec<ShapedGlyph>,
    joins_left: bool,
    joins_right: bool,
}

/// The pieces that have been drawn, each as the tiles from the cell before it to the cell after.
#[derive(Default)]
pub struct Pieces(FxHashMap<Piece, Box<[TileId]>>);

/// A run that is about to be drawn.
pub struct Run<'a> {
    pub kind: RunKind,
    pub style: FontStyle,
    /// What its cells hold.
    pub codes: &'a [u32],
    pub text: TextInCells,
}

impl Pieces {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// A sprite for each cell that starts a character, or `None` where shaping changes nothing.
    /// The list may end early.
    pub fn sprites(
        &mut self,
        run: &Run,
        set: &mut FontSet,
        metrics: CellMetrics,
        tiles: &mut Tiles,
    ) -> Vec<Option<Sprite>> {
        let Some(shaped) = run.shape(set) else {
            return Vec::new();
        };
        let seating = set.seating(shaped.index);
        let mut sprites = Vec::new();
        for (start, piece) in run.pieces(&shaped) {
            let cells = piece.cells;
            if !self.0.contains_key(&piece) {
                let Some(picture) = piece.draw(&shaped, seating.baseline, metrics) else {
                    continue;
                };
                let strip = (-1..=cells as i32).map(|column| tiles.cut(&picture, column));
                self.0.insert(piece.clone(), strip.collect());
            }
            let strip = &self.0[&piece];
            sprites.resize(start, None);
            for cell in 0..cells {
                let is_wide = cell + 1 < cells && run.codes[start + cell + 1] == SPACER;
                let is_last = cell + 1 + usize::from(is_wide) == cells;
                let tile_if =
                    |is_used, index: usize| if is_used { strip[index] } else { TileId::NONE };
                sprites.push(Some(Sprite {
                    before: tile_if(cell == 0, 0),
                    own: [strip[cell + 1], tile_if(is_wide, cell + 2)],
                    after: tile_if(is_last, cells + 1),
                    font: seating.font,
                    underline: seating.underline,
                    ..Sprite::default()
                }));
            }
        }
        sprites
    }
}

impl Run<'_> {
    fn shape(&self, set: &mut FontSet) -> Option<Shaped> {
        match self.kind {
            RunKind::Ligatures => {
                let first = Wanted::narrow(char::from_u32(self.codes[0])?);
                let font = set.font_of(first)?;
                set.shape_in(font, &self.text)
            }
            RunKind::Word => set.shape_word(&self.text),
            RunKind::Emoji => set.shape_emoji(&self.text),
        }
    }

    /// The pieces to draw, each with its first cell.
    fn pieces(&self, shaped: &Shaped) -> Vec<(usize, Piece)> {
        let mut clusters = shaped.glyphs.chunk_by(|a, b| a.cell == b.cell).peekable();
        let mut pieces: Vec<(usize, Piece)> = Vec::new();
        while let Some(glyphs) = clusters.next() {
            let next = clusters.peek().map(|next| next[0]);
            let start = glyphs[0].cell;
            let end = next.map_or(self.codes.len(), |next| next.cell);
            let is_ligatures = self.kind == RunKind::Ligatures;
            if end <= start || (is_ligatures && self.is_better_plain(start..end, glyphs, shaped)) {
                continue;
            }
            // Programming fonts draw a ligature as blanks and one glyph that reaches over them.
            let goes_on = pieces
                .last()
                .is_some_and(|(first, piece)| first + piece.cells == start);
            if !(is_ligatures && goes_on) {
                let piece = Piece {
                    style: self.style,
                    font: shaped.index,
                    kind: self.kind,
                    cells: 0,
                    glyphs: Vec::new(),
                    joins_left: start > 0 && self.joins_previous(&glyphs[0]),
                    joins_right: next.is_some_and(|next| self.joins_previous(&next)),
                };
                pieces.push((start, piece));
            }
            if let Some((first, piece)) = pieces.last_mut() {
                piece.cells = end - *first;
                let within_piece = |glyph: &ShapedGlyph| ShapedGlyph {
                    cell: glyph.cell - *first,
                    ..*glyph
                };
                piece.glyphs.extend(glyphs.iter().map(within_piece));
            }
        }
        pieces
    }

    /// Whether some cells are unchanged, or became a ligature such as `ﬁ` that is too narrow for them.
    fn is_better_plain(
        &self,
        cells: Range<usize>,
        glyphs: &[ShapedGlyph],
        shaped: &Shaped,
    ) -> bool {
        let Some(ch) = char::from_u32(self.codes[cells.start]) else {
            return true;
        };
        if cells.len() == 1 {
            return matches!(glyphs, [only] if Some(only.id) == shaped.font.glyph_id(ch));
        }
        let advance: i32 = glyphs.iter().map(|glyph| glyph.advance.round()).sum();
        let letter = shaped.font.glyph(ch).map_or(0, |letter| letter.advance);
        advance < letter * cells.len() as i32 - letter / 2
    }

    fn joins_previous(&self, glyph: &ShapedGlyph) -> bool {
        self.kind == RunKind::Word
            && (glyph.depends_on_previous || characters::has_headline(self.text.script()))
    }
}

impl Piece {
    /// The picture, with its origin at the top left of its cells.
    fn draw(&self, shaped: &Shaped, baseline: i32, metrics: CellMetrics) -> Option<Bitmap> {
        let cell_width = i32::from(metrics.width);
        let height = i32::from(metrics.height);
        let room = cell_width * self.cells as i32;
        let picture = shaped.font.draw_together(&self.glyphs)?;
        let centred = |picture: Bitmap| {
            let indent = fitting::centring(picture.advance, room);
            picture.moved(indent, baseline)
        };
        Some(match self.kind {
            RunKind::Emoji => picture
                .trimmed()
                .squeezed_into(room.min(2 * cell_width), height),
            RunKind::Ligatures if self.cells == 1 => centred(picture),
            // Cells that are wider than the font's own must not open gaps in an arrow.
            RunKind::Ligatures => centred(picture.stretched_to(room)),
            RunKind::Word => {
                let advance = picture.advance.min(room);
                let spare = room - advance;
                let left = if self.joins_left { spare / 2 } else { 0 };
                let right = if self.joins_right {
                    spare - spare / 2
                } else {
                    0
                };
                let joined = picture
                    .stretched_to(advance)
                    .with_strokes_extended(left, right);
                // Only the marks are flattened, so that the letters of a word stay in line.
                centred(joined)
                    .flattened_above(height / 4)
                    .flattened_below(baseline, height)
            }
        })
    }
}

//! Styles as Perl sees them: urxvt's 32-bit renditions.
//!
//! A rendition cannot hold an exact colour, a curly underline or a link. A rich style is exported
//! with the nearest colour slots and a tag in the bits where urxvt keeps its font number, which
//! extensions carry along unread. When a tagged rendition comes back, its paint is found again: in
//! the cell itself, or among the rows that were lent out most recently.

use std::collections::VecDeque;

use super::cluster::visible_len;
use super::position::{Point, RowNumber};
use super::style::{Color, Paint, Style};

/// urxvt keeps its font number in the four bits from here on.
const TAG_SHIFT: u32 = 18;
pub(super) const TAG: u32 = 0xf << TAG_SHIFT;
/// How many tags there are for rich styles, since 0 means a plain one.
const TAGS: usize = 15;
/// A rendition that was moved to another column is looked for in this many of the rows read last.
const ROWS_SEARCHED: usize = 8;
/// How many cells' paints are remembered after Perl has read them.
const LENT_CELLS: usize = 32_768;

/// The style of a rendition, ignoring whatever its tag refers to.
pub fn plain(rendition: u32) -> Style {
    Style(rendition & !TAG)
}

/// The low bits of the rendition for a paint.
pub(super) fn export(paint: &Paint) -> u32 {
    let tag = if paint.is_plain() {
        0
    } else {
        paint.hash_below(TAGS) as u32 + 1
    };
    Style::plain(paint.fg.nearest_slot(), paint.bg.nearest_slot()).0 | tag << TAG_SHIFT
}

/// The paint of a rendition that was exported for `original`, keeping whichever colours were not changed.
fn import(rendition: u32, original: &Paint) -> Paint {
    let (fg, bg) = Style(rendition).slots();
    let keep = |old: Color, slot: u16| {
        if old.nearest_slot() == slot {
            old
        } else {
            Color::slot(slot)
        }
    };
    Paint {
        fg: keep(original.fg, fg),
        bg: keep(original.bg, bg),
        ..*original
    }
}

/// The paints of the rows that Perl read last, newest first. Only rows with rich styles are kept.
#[derive(Default)]
pub(super) struct Lent {
    rows: VecDeque<(RowNumber, Vec<Paint>)>,
    pub pen: Option<Paint>,
}

impl Lent {
    pub fn remember(&mut self, row: RowNumber, paints: Vec<Paint>) {
        self.rows.truncate(LENT_CELLS / paints.len());
        self.rows.push_front((row, paints));
    }

    /// The paint that `rendition` was most likely exported for, given where it is being written.
    pub fn find(&self, rendition: u32, at: Point, present: Paint) -> Paint {
        if rendition & TAG == 0 {
            return import(rendition, &Paint::DEFAULT);
        }
        let same_cell = self
            .rows
            .iter()
            .filter(|(row, _)| *row == at.row)
            .filter_map(|(_, paints)| paints.get(at.col.0));
        let same_column = self
            .rows
            .iter()
            .filter_map(|(_, paints)| paints.get(at.col.0));
        let anywhere = self.pen.iter().chain(
            self.rows
                .iter()
                .take(ROWS_SEARCHED)
                .flat_map(|(_, paints)| paints),
        );
        let here = std::iter::once(&present).chain(same_cell);
        let unchanged = |paint: &&Paint| export(paint) == rendition & !Style::ATTRIBUTES;
        let recoloured = |paint: &&Paint| export(paint) & TAG == rendition & TAG;
        let found = (here.clone().find(unchanged))
            .or_else(|| {
                here.clone()
                    .find(recoloured)
                    .filter(|paint| shares_a_color(paint, rendition))
            })
            .or_else(|| same_column.chain(anywhere).find(unchanged))
            .or_else(|| here.clone().find(recoloured));
        import(rendition, found.unwrap_or(&Paint::DEFAULT))
    }
}

fn shares_a_color(paint: &Paint, rendition: u32) -> bool {
    let (fg, bg) = Style(rendition).slots();
    paint.fg.exact().is_some() && paint.fg.nearest_slot() == fg
        || paint.bg.exact().is_some() && paint.bg.nearest_slot() == bg
}

/// Flips the bits of `mask`. A rich style has no colour bits to flip.
pub(super) fn flip(styles: &mut [Style], mask: u32) {
    for style in styles {
        style.0 ^= if style.has(Style::RICH) {
            mask & Style::ATTRIBUTES
        } else {
            mask & !TAG
        };
    }
}

/// Flips one row of a rectangle: all of it by `inner`, and its trailing blanks by `blanks` as well.
pub(super) fn flip_block(text: &[u32], styles: &mut [Style], inner: u32, blanks: u32) {
    let text_end = visible_len(text);
    flip(styles, inner);
    // The first blank stays as the text is, to show where the line break will be.
    flip(styles.get_mut(text_end + 1..).unwrap_or_default(), blanks);
}

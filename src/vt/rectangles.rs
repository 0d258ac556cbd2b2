//! The VT420's rectangle functions. They ignore the margins, except in origin mode.

use super::sequence::Sequence;
use super::state::Vt;
use crate::screen::style::{Effects, Style};
use crate::screen::{Area, Point};

/// Top, left, bottom and right.
const RECTANGLE_PARAMETERS: usize = 4;

/// The bits that an attribute of DECCARA stands for, and whether it turns them on.
fn attribute(code: u16) -> Option<(u32, bool)> {
    Some(match code {
        0 => (Style::EMPHASIS & !Style::ITALIC, false),
        1 | 22 => (Style::BOLD, code == 1),
        4 | 24 => (Style::UNDERLINE, code == 4),
        5 | 25 => (Style::BLINK, code == 5),
        7 | 27 => (Style::REVERSE, code == 7),
        _ => return None,
    })
}

/// The attributes that follow a rectangle. None at all counts as 0.
fn attribute_codes(sequence: &Sequence) -> &[u16] {
    match sequence.values().get(RECTANGLE_PARAMETERS..) {
        None | Some([]) => &[0],
        Some(codes) => codes,
    }
}

impl Vt {
    /// The rectangle that four parameters from `first` on give, cut to what can be addressed.
    /// It is empty if its sides are the wrong way round.
    fn rectangle(&self, sequence: &Sequence, first: usize) -> Area {
        let bounds = self.screen.addressable_area();
        let corner = bounds.top_left();
        let top = corner.row + sequence.row(first).0;
        let left = corner.col + sequence.column(first + 1).0;
        let bottom = corner.row + sequence.end_row(first + 2).0;
        let right = corner.col + sequence.end_column(first + 3).0;
        Area::new(top.until(bottom), left..right).intersection(&bounds)
    }

    /// DECCRA. Its fifth and eighth parameters name pages, of which there is one.
    pub(super) fn copy_rectangle(&mut self, sequence: &Sequence) {
        let source = self.rectangle(sequence, 0);
        let position = Point::new(sequence.row(5), sequence.column(6));
        let to = self.screen.addressed_cell(position);
        let bounds = self.screen.addressable_area();
        self.screen.copy_area(&source, to, &bounds);
    }

    /// DECFRA, which takes the printable characters of Latin-1.
    pub(super) fn fill_rectangle(&mut self, sequence: &Sequence) {
        let area = self.rectangle(sequence, 1);
        if let Ok(code @ (0x20..0x7f | 0xa0..)) = u8::try_from(sequence.value(0))
            && !area.is_empty()
        {
            self.screen.fill_area(&area, char::from(code));
        }
    }

    /// DECERA, and DECSERA.
    pub(super) fn erase_rectangle(&mut self, sequence: &Sequence, spared: Effects) {
        let area = self.rectangle(sequence, 0);
        if !area.is_empty() {
            self.screen.erase_area(&area, spared);
        }
    }

    /// DECCARA.
    pub(super) fn set_attributes_in_rectangle(&mut self, sequence: &Sequence) {
        let mut cleared = 0;
        let mut set = 0;
        for (bits, on) in attribute_codes(sequence)
            .iter()
            .copied()
            .filter_map(attribute)
        {
            cleared |= bits;
            set = if on { set | bits } else { set & !bits };
        }
        self.change_attributes(sequence, |old| old & !cleared | set);
    }

    /// DECRARA.
    pub(super) fn reverse_attributes_in_rectangle(&mut self, sequence: &Sequence) {
        let mut reversed = 0;
        for &code in attribute_codes(sequence) {
            if let Some((bits, on)) = attribute(code)
                && (on || code == 0)
            {
                reversed ^= bits;
            }
        }
        self.change_attributes(sequence, |old| old ^ reversed);
    }

    /// Unless DECSACE says otherwise, the two corners are the ends of a stretch of running text.
    fn change_attributes(&mut self, sequence: &Sequence, change: impl Fn(u32) -> u32) {
        let area = self.rectangle(sequence, 0);
        let whole_row = self.screen.addressable_area().cols;
        for row in area.rows.iter() {
            let mut cols = area.cols.clone();
            if !self.attributes_fill_rectangle && row > area.rows.start {
                cols.start = whole_row.start;
            }
            if !self.attributes_fill_rectangle && row < area.rows.last() {
                cols.end = whole_row.end;
            }
            if !cols.is_empty() {
                self.screen.restyle_area(&Area::in_row(row, cols), &change);
            }
        }
    }
}

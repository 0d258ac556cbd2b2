//! kitty's Unicode placeholders: characters that each stand for one cell of a picture.
//!
//! They are text to any program in between, which is how pictures pass through tmux. The colours
//! name the picture and the placement, and combining marks give the row and the column.

use crate::config::color::slot;
use crate::screen::Tables;
use crate::screen::cluster::is_cluster;
use crate::screen::style::{Color, Style};

const PLACEHOLDER: char = '\u{10eeee}';

/// The marks that stand for 0, 1, 2 and so on, as runs: the first code, and how many. They are the
/// marks of class 230 in Unicode 6.0 that neither decompose nor, by the protocol's list, compose.
#[rustfmt::skip]
const MARKS: [(u32, u32); 86] = [
    (0x0305, 1), (0x030d, 2), (0x0310, 1), (0x0312, 1), (0x033d, 3), (0x0346, 1), (0x034a, 3),
    (0x0350, 3), (0x0357, 1), (0x035b, 1), (0x0363, 13), (0x0483, 5), (0x0592, 4), (0x0597, 3),
    (0x059c, 6), (0x05a8, 2), (0x05ab, 2), (0x05af, 1), (0x05c4, 1), (0x0610, 8), (0x0657, 5),
    (0x065d, 2), (0x06d6, 7), (0x06df, 4), (0x06e4, 1), (0x06e7, 2), (0x06eb, 2), (0x0730, 1),
    (0x0732, 2), (0x0735, 2), (0x073a, 1), (0x073d, 1), (0x073f, 3), (0x0743, 1), (0x0745, 1),
    (0x0747, 1), (0x0749, 2), (0x07eb, 7), (0x07f3, 1), (0x0816, 4), (0x081b, 9), (0x0825, 3),
    (0x0829, 5), (0x0951, 1), (0x0953, 2), (0x0f82, 2), (0x0f86, 2), (0x135d, 3), (0x17dd, 1),
    (0x193a, 1), (0x1a17, 1), (0x1a75, 8), (0x1b6b, 1), (0x1b6d, 7), (0x1cd0, 3), (0x1cda, 2),
    (0x1ce0, 1), (0x1dc0, 2), (0x1dc3, 7), (0x1dcb, 2), (0x1dd1, 22), (0x1dfe, 1), (0x20d0, 2),
    (0x20d4, 4), (0x20db, 2), (0x20e1, 1), (0x20e7, 1), (0x20e9, 1), (0x20f0, 1), (0x2cef, 3),
    (0x2de0, 32), (0xa66f, 1), (0xa67c, 2), (0xa6f0, 2), (0xa8e0, 18), (0xaab0, 1), (0xaab2, 2),
    (0xaab7, 2), (0xaabe, 2), (0xaac1, 1), (0xfe20, 7), (0x10a0f, 1), (0x10a38, 1),
    (0x1d185, 5), (0x1d1aa, 4), (0x1d242, 3),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placeholder {
    /// The lower three bytes of the picture's id.
    low_id: u32,
    high_id: u32,
    pub placement_id: u32,
    pub row: u32,
    pub col: u32,
}

impl Placeholder {
    /// Reads a cell. Marks that it leaves out follow from the placeholder on its `left`.
    pub fn read(code: u32, style: Style, tables: &Tables, left: Option<Self>) -> Option<Self> {
        if !is_cluster(code) {
            return None;
        }
        let marks = tables.clusters.get(code)?.strip_prefix(PLACEHOLDER)?;
        let mut numbers = marks.chars().map(number_of_mark);
        let [row, col, high_id] = std::array::from_fn(|_| numbers.next().flatten());
        let paint = tables.styles.paint(style);
        let low_id = number_of_color(paint.fg);
        let placement_id = number_of_color(paint.underline);
        let continued = left.filter(|left| {
            (left.low_id, left.placement_id) == (low_id, placement_id)
                && row.is_none_or(|row| row == left.row)
                && col.is_none_or(|col| col == left.col + 1)
        });
        Some(Self {
            low_id,
            high_id: high_id.or(continued.map(|left| left.high_id)).unwrap_or(0),
            placement_id,
            row: row.or(continued.map(|left| left.row)).unwrap_or(0),
            col: col.or(continued.map(|left| left.col + 1)).unwrap_or(0),
        })
    }

    pub fn picture_id(&self) -> u32 {
        self.high_id << 24 | self.low_id
    }
}

fn number_of_mark(mark: char) -> Option<u32> {
    let mut before = 0;
    for (first, count) in MARKS {
        let offset = u32::from(mark).checked_sub(first)?;
        if offset < count {
            return Some(before + offset);
        }
        before += count;
    }
    None
}

/// The 24 bits of an exact colour, the number of one from the palette, or 0 for the default.
fn number_of_color(color: Color) -> u32 {
    match color.exact() {
        Some([red, green, blue]) => u32::from_be_bytes([0, red, green, blue]),
        None => color.nearest_slot().saturating_sub(slot::PALETTE).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_numbered_in_the_order_of_their_codes() {
        let numbers = ['\u{305}', '\u{30d}', '\u{30e}', '\u{1d244}', '\u{301}'].map(number_of_mark);
        assert_eq!(numbers, [Some(0), Some(1), Some(2), Some(296), None]);
    }
}

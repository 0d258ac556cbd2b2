//! The rectangular glyphs of the legacy computing blocks: sextants, octants, eighths and shades.
//!
//! Each divides the cell into a grid whose lines fall on whole pixels, so that every pixel belongs
//! to exactly one part and a glyph and its opposite make a full block.

use crate::font::bitmap::Bitmap;

/// The patterns that are left out of each series, since other characters have them.
const SEXTANTS_ELSEWHERE: [u8; 4] = [0, 0b01_01_01, 0b10_10_10, 0b11_11_11];
/// For octants, every pattern of quadrants is left out as well.
const OCTANTS_ELSEWHERE: [u8; 10] = [0x01, 0x02, 0x03, 0x14, 0x28, 0x3f, 0x40, 0x80, 0xc0, 0xfc];
/// Sixteenths along the edges, clockwise from the bottom right. Each hexadecimal digit is a row,
/// the last at the top, and its lowest bit is on the left.
const EDGE_SIXTEENTHS: [u64; 16] = [
    0xc000, 0xe000, 0x7000, 0x3000, 0x1100, 0x1110, 0x0111, 0x0011, //
    0x0003, 0x0007, 0x000e, 0x000c, 0x0088, 0x0888, 0x8880, 0x8800,
];
/// The blocks at the top and on the right that U+2580 to U+259F lack, in eighths.
const MISSING_EIGHTHS: [u32; 5] = [2, 3, 5, 6, 7];
/// The lit segments of each digit: the top, clockwise round the edge, then the middle.
const DIGIT_SEGMENTS: [u8; 10] = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];

#[derive(Clone, Copy)]
struct Grid {
    width: i32,
    height: i32,
}

impl Grid {
    /// Inks the parts whose bits are set, counted from the top left as text is read.
    fn parts(self, columns: i32, rows: i32, bits: impl Into<u64>) -> Bitmap {
        let bits = bits.into();
        self.stencil(|x, y| bits >> self.part_at(x, y, columns, rows) & 1 != 0)
    }

    /// The same in two columns, with a gap around each part.
    fn separated(self, rows: i32, bits: u32) -> Bitmap {
        let gap = (self.width / 8).max(1);
        self.stencil(|x, y| {
            let part = self.part_at(x, y, 2, rows);
            let is_gap = part != self.part_at(x + gap, y + gap, 2, rows) || x + gap >= self.width;
            bits >> part & 1 != 0 && !is_gap
        })
    }

    /// Inks whole columns and rows of an eight by eight grid. Each has a pixel at least.
    fn eighths(self, columns: u8, rows: u8) -> Bitmap {
        let is_set = |bits: u8, position: i32, size: i32| {
            let first = position * 8 / size;
            let last = ((position + 1) * 8 / size - 1).max(first);
            (first..=last).any(|eighth| bits >> eighth & 1 != 0)
        };
        self.stencil(|x, y| is_set(columns, x, self.width) || is_set(rows, y, self.height))
    }

    /// Shades some quadrants and fills others. The inverse shade has the pixels that `▒` lacks.
    fn shaded(self, shaded: u8, is_inverse: bool, filled: u8) -> Bitmap {
        self.stencil(|x, y| {
            let has = |quadrants: u8| quadrants >> self.part_at(x, y, 2, 2) & 1 != 0;
            has(filled) || (has(shaded) && is_in_shade(x, y) != is_inverse)
        })
    }

    /// A digit of a seven-segment display, with a margin so that digits do not touch.
    fn digit(self, segments: u8) -> Bitmap {
        let stroke = (self.width / 6).max(1);
        let starts_at = |position: i32, start: i32| (start..start + stroke).contains(&position);
        let left = stroke;
        let right = self.width - 2 * stroke;
        let top = 2 * stroke;
        let bottom = self.height - 3 * stroke;
        let middle = (top + bottom) / 2;
        self.stencil(|x, y| {
            let level = |row| starts_at(y, row) && (left + stroke..right).contains(&x);
            let upright =
                |column, from, to| starts_at(x, column) && (from + stroke..to).contains(&y);
            let covering = [
                level(top),
                upright(right, top, middle),
                upright(right, middle, bottom),
                level(bottom),
                upright(left, middle, bottom),
                upright(left, top, middle),
                level(middle),
            ];
            (0..)
                .zip(covering)
                .any(|(bit, covers)| covers && segments >> bit & 1 != 0)
        })
    }

    fn part_at(self, x: i32, y: i32, columns: i32, rows: i32) -> i32 {
        y * rows / self.height * columns + x * columns / self.width
    }

    fn stencil(self, covers: impl Fn(i32, i32) -> bool) -> Bitmap {
        Bitmap::stencil(self.width, self.height, covers)
    }
}

/// Whether `▒` has a pixel.
pub fn is_in_shade(x: i32, y: i32) -> bool {
    (x ^ y) & 1 == 0
}

pub fn draw(ch: char, width: i32, height: i32) -> Option<Bitmap> {
    let grid = Grid { width, height };
    let code = u32::from(ch);
    let after = |first: u32| (code - first) as usize;
    let halves = [0b01_01, 0b10_10, 0b00_11, 0b11_00];
    let [left, right, upper, lower] = halves;
    Some(match code {
        0x1fb00..=0x1fb3b => grid.parts(2, 3, sextants().nth(after(0x1fb00))?),
        0x1cd00..=0x1cde5 => grid.parts(2, 4, octants().nth(after(0x1cd00))?),
        0x1fbe4..=0x1fbe7 => grid.parts(4, 4, [0x0066_u64, 0x6600, 0x0330, 0x0cc0][after(0x1fbe4)]),
        0x1ce90..=0x1ce9f => grid.parts(4, 4, 1_u64 << after(0x1ce90)),
        0x1cea0..=0x1ceaf => grid.parts(4, 4, EDGE_SIXTEENTHS[after(0x1cea0)]),
        0x1fbce => grid.parts(3, 1, 0b011_u8),
        0x1fbcf => grid.parts(3, 1, 0b001_u8),
        0x1cc21..=0x1cc2f => grid.separated(2, code - 0x1cc20),
        0x1ce51..=0x1ce8f => grid.separated(3, code - 0x1ce50),

        0x1fb70..=0x1fb75 => grid.eighths(2 << after(0x1fb70), 0),
        0x1fb76..=0x1fb7b => grid.eighths(0, 2 << after(0x1fb76)),
        0x1fb7c => grid.eighths(0x01, 0x80),
        0x1fb7d => grid.eighths(0x01, 0x01),
        0x1fb7e => grid.eighths(0x80, 0x01),
        0x1fb7f => grid.eighths(0x80, 0x80),
        0x1fb80 => grid.eighths(0, 0x81),
        0x1fb81 => grid.eighths(0, 0b1001_0101),
        0x1fb82..=0x1fb86 => grid.eighths(0, !(u8::MAX << MISSING_EIGHTHS[after(0x1fb82)])),
        0x1fb87..=0x1fb8b => grid.eighths(!(u8::MAX >> MISSING_EIGHTHS[after(0x1fb87)]), 0),

        0x1fb8c..=0x1fb8f => grid.shaded(halves[after(0x1fb8c)], false, 0),
        0x1fb90 => grid.shaded(left | right, true, 0),
        0x1fb91 => grid.shaded(lower, true, upper),
        0x1fb92 => grid.shaded(upper, true, lower),
        0x1fb94 => grid.shaded(left, true, right),
        0x1fb95 => grid.parts(4, 4, 0xa5a5_u16),
        0x1fb96 => grid.parts(4, 4, 0x5a5a_u16),
        0x1fb97 => grid.parts(1, 4, 0b1010_u8),
        0x1fbf0..=0x1fbf9 => grid.digit(DIGIT_SEGMENTS[after(0x1fbf0)]),
        _ => return None,
    })
}

/// The patterns of the sextant characters, in their order.
fn sextants() -> impl Iterator<Item = u8> {
    (0..64).filter(|bits| !SEXTANTS_ELSEWHERE.contains(bits))
}

fn octants() -> impl Iterator<Item = u8> {
    // The first row is like the second, and the third like the fourth.
    let is_quadrants = |bits: u8| (bits ^ bits >> 2) & 0b00_11_00_11 == 0;
    (0..=u8::MAX).filter(move |&bits| !is_quadrants(bits) && !OCTANTS_ELSEWHERE.contains(&bits))
}

//! What each operation means, in code for any processor. The tests hold the others to it.

// Processors with code of their own use this only in tests.
#![allow(dead_code)]

use std::array::from_fn;

use crate::screen::cluster::BLANK;
use crate::screen::style::Style;

/// The bytes in a vector.
pub const BLOCK: usize = 16;

/// How many bytes at the start are printable ASCII. As in urxvt, that includes DEL.
pub fn printable(bytes: &[u8; BLOCK]) -> usize {
    const EACH: u128 = u128::MAX / 0xff;
    let bytes = u128::from_le_bytes(*bytes);
    // The top bit marks bytes below 0x20 or above 0x7f. Borrows only disturb bytes after the first.
    ((bytes.wrapping_sub(0x20 * EACH) | bytes) & (0x80 * EACH)).trailing_zeros() as usize / 8
}

/// A bit for each byte that, as a signed number, is less than `limit`.
pub fn below(bytes: &[u8; BLOCK], limit: i8) -> u16 {
    bytes
        .iter()
        .rev()
        .fold(0, |mask, &byte| mask << 1 | u16::from((byte as i8) < limit))
}

/// Cells for the first `count` bytes in `style`, followed by blanks in `fill`.
pub fn widen(
    bytes: &[u8; BLOCK],
    count: usize,
    style: Style,
    fill: Style,
) -> ([u32; BLOCK], [Style; BLOCK]) {
    (
        from_fn(|at| if at < count { bytes[at].into() } else { BLANK }),
        from_fn(|at| if at < count { style } else { fill }),
    )
}

/// Codes below 0x100, as bytes.
pub fn narrow(codes: &[u32; BLOCK]) -> [u8; BLOCK] {
    codes.map(|code| code as u8)
}

/// Codes below 0x10000, as pairs of bytes.
pub fn halve(codes: &[u32; BLOCK]) -> [[u8; 2]; BLOCK] {
    codes.map(|code| (code as u16).to_ne_bytes())
}

/// A bit for each place where the styles differ.
pub fn differences(these: &[Style; BLOCK], those: &[Style; BLOCK]) -> u16 {
    these
        .iter()
        .zip(those)
        .rev()
        .fold(0, |mask, (this, that)| mask << 1 | u16::from(this != that))
}

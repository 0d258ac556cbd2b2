//! A sequence that has been read, and the fast path that reads the usual ones.

use crate::screen::simd::{self, BLOCK};
use crate::screen::{Column, RowNumber};

/// As many as `vte` keeps. Further parameters are dropped.
pub const MAX_PARAMETERS: usize = 32;
/// The most bytes of parameters that are read at once, which cannot hold too many of them.
const PLAIN_BYTES: usize = 3 * BLOCK;
/// The longest number that the fast path reads, as one 32-bit word.
const PLAIN_DIGITS: usize = 4;

/// An escape sequence, a control sequence, or the header of a DCS string.
#[derive(Default)]
pub struct Sequence {
    values: [u16; MAX_PARAMETERS],
    len: usize,
    /// One bit for each parameter that a colon joins to the next.
    joined: u32,
    /// One bit for each parameter that has digits, which tells a 0 from one that was left out.
    pub with_digits: u32,
    /// One word, since a processor stalls when it loads together bytes that it has just stored apart.
    name: u32,
}

impl Sequence {
    /// What function this is: the marker (one of `< = > ?` before the parameters), the intermediate byte
    /// after them, and the final byte. One that is missing is 0.
    #[inline]
    pub fn name(&self) -> (u8, u8, u8) {
        let [marker, intermediate, final_byte, _] = self.name.to_le_bytes();
        (marker, intermediate, final_byte)
    }

    #[inline]
    pub fn set_name(&mut self, marker: u8, intermediate: u8, final_byte: u8) {
        self.name = u32::from_le_bytes([marker, intermediate, final_byte, 0]);
    }

    /// The parameters, with 0 for those that were left empty.
    #[inline]
    pub fn values(&self) -> &[u16] {
        &self.values[..self.len]
    }

    /// A parameter that defaults to 0.
    #[inline]
    pub fn value(&self, index: usize) -> u16 {
        self.values().get(index).copied().unwrap_or(0)
    }

    /// A parameter, unless it was left out.
    #[inline]
    pub fn given(&self, index: usize) -> Option<u16> {
        let value = self.values().get(index).copied();
        value.filter(|_| self.with_digits >> index & 1 == 1)
    }

    /// The first parameter, as a count that defaults to 1. As in urxvt, an explicit 0 stays 0.
    #[inline]
    pub fn count(&self) -> usize {
        self.given(0).map_or(1, usize::from)
    }

    /// The row that a parameter names, counting from 1. The default is the first.
    #[inline]
    pub fn row(&self, index: usize) -> RowNumber {
        RowNumber(self.value(index).saturating_sub(1).into())
    }

    #[inline]
    pub fn column(&self, index: usize) -> Column {
        Column(self.value(index).saturating_sub(1).into())
    }

    /// The row after the one that a parameter names. The default is beyond any screen.
    #[inline]
    pub fn end_row(&self, index: usize) -> RowNumber {
        RowNumber(self.value_or_most(index).into())
    }

    pub fn end_column(&self, index: usize) -> Column {
        Column(self.value_or_most(index).into())
    }

    #[inline]
    fn value_or_most(&self, index: usize) -> u16 {
        match self.value(index) {
            0 => u16::MAX,
            value => value,
        }
    }

    #[inline]
    pub fn has_sub_parameters(&self) -> bool {
        self.joined != 0
    }

    /// How many sub-parameters colons attach to the parameter at `index`.
    #[inline]
    pub fn attached_to(&self, index: usize) -> usize {
        (self.joined >> index).trailing_ones() as usize
    }

    /// Takes the parameters from groups: each a parameter with its sub-parameters.
    #[inline]
    pub fn set_parameters<'a>(&mut self, groups: impl IntoIterator<Item = &'a [u16]>) {
        self.len = 0;
        self.joined = 0;
        for group in groups {
            for (place, &value) in group.iter().enumerate() {
                let is_joined = place + 1 < group.len();
                self.values[self.len] = value;
                self.joined |= u32::from(is_joined) << self.len;
                self.len += 1;
            }
        }
    }

    /// Becomes a control sequence that is only a final byte.
    #[inline(always)]
    pub fn set_bare(&mut self, final_byte: u8) {
        self.set_parameters([&[0][..]]);
        self.with_digits = 0;
        self.set_name(0, 0, final_byte);
    }

    /// Reads a usual control sequence from the bytes after `ESC [`, and returns how many it took.
    ///
    /// That is short numbers between semicolons, perhaps after a `?`.
    #[inline(always)]
    pub fn read_plain(&mut self, bytes: &[u8]) -> Option<usize> {
        let is_private = bytes.first() == Some(&b'?');
        let start = usize::from(is_private);
        let final_at = start + self.read_numbers(&bytes[start..])?;
        let marker = if is_private { b'?' } else { 0 };
        self.set_name(marker, 0, bytes[final_at]);
        Some(final_at + 1)
    }

    /// Returns the place of the final byte.
    #[inline(always)]
    fn read_numbers(&mut self, bytes: &[u8]) -> Option<usize> {
        let window: &[u8; PLAIN_BYTES + PLAIN_DIGITS] = bytes.first_chunk()?;
        if !window[0].is_ascii_digit() {
            return None;
        }
        let (mut ends, final_at) = number_ends(window)?;
        let mut start = 0;
        let mut len = 0;
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            let digits = *window[start..].first_chunk()?;
            // The remainder changes nothing, but spares a bounds check.
            self.values[len % MAX_PARAMETERS] = number(digits, end - start);
            len += 1;
            start = end + 1;
            ends &= ends - 1;
        }
        self.len = len;
        self.joined = 0;
        self.with_digits = u32::MAX;
        Some(final_at)
    }
}

fn is_final(byte: u8) -> bool {
    matches!(byte, b'@'..=b'~')
}

/// A bit for the byte after each number of a plain sequence, and the place of its final byte.
#[inline(always)]
fn number_ends(window: &[u8]) -> Option<(u64, usize)> {
    // Bit n of each mask stands for byte n.
    let mut digits = 0;
    let mut semicolons = 0;
    let (blocks, _) = window.as_chunks();
    for (block, at) in blocks.iter().zip((0..PLAIN_BYTES).step_by(BLOCK)) {
        let among = |first: u8, last: u8| {
            simd::below(block, last as i8 + 1) & !simd::below(block, first as i8)
        };
        digits |= u64::from(among(b'0', b'9')) << at;
        semicolons |= u64::from(among(b';', b';')) << at;
        let len = (digits | semicolons).trailing_ones() as usize;
        if len < at + BLOCK {
            let inside = (1 << len) - 1;
            let ends = semicolons & inside | 1 << len;
            let has_empty_parameter = ends & !(digits << 1) != 0;
            let fifth_digits = digits & digits << 1 & digits << 2 & digits << 3 & digits << 4;
            let is_plain =
                !has_empty_parameter && fifth_digits & inside == 0 && is_final(window[len]);
            return is_plain.then_some((ends, len));
        }
    }
    None
}

/// The value of the first `len` of four bytes, which are digits.
#[inline(always)]
pub(super) fn number(bytes: [u8; PLAIN_DIGITS], len: usize) -> u16 {
    // Shifting pads the number with leading zeros, and the mask turns each character into its value.
    let padded = u64::from(u32::from_le_bytes(bytes)) << (32 - 8 * len);
    let digits = padded as u32 & 0x0f0f_0f0f;
    // Each multiplication joins neighbours: digits into pairs, then the two pairs.
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff;
    (pairs.wrapping_mul(100 << 16 | 1) >> 16) as u16
}

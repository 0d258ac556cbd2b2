//! Collecting the parameters of a control sequence.

use crate::screen::simd::{self, BLOCK};

/// Further parameters are dropped.
const MAX_PARAMETERS: usize = 32;
/// Larger values count as this.
const MAX_VALUE: u32 = u16::MAX as u32;
/// The most bytes of parameters that are read at once, which cannot hold too many of them.
const PLAIN_BYTES: usize = 3 * BLOCK;

/// A control sequence as far as it has arrived.
#[derive(Default)]
pub struct Sequence {
    values: [u16; MAX_PARAMETERS],
    /// How many parameters have ended.
    count: usize,
    /// One bit for each parameter that has digits.
    given: u32,
    /// One bit for each parameter that a colon joins to the next.
    joined: u32,
    value: u32,
    has_digits: bool,
    is_started: bool,
    /// One of `< = > ? !` at the start, or 0.
    pub marker: u8,
    /// The last intermediate byte, or 0.
    pub intermediate: u8,
}

impl Sequence {
    #[inline]
    pub fn clear(&mut self) {
        *self = Self {
            values: self.values,
            ..Self::default()
        };
    }

    /// Starts a sequence with the bytes after its introducer. Returns how many were collected, and the
    /// final byte if that comes next.
    #[inline(always)]
    pub fn begin(&mut self, bytes: &[u8]) -> (usize, Option<u8>) {
        if let Some((len, last)) = self.collect_plain(bytes) {
            return (len, Some(last));
        }
        self.clear();
        if let Some(&last) = bytes.first().filter(|byte| is_final(byte)) {
            (self.values[0], self.count) = (0, 1);
            return (0, Some(last));
        }
        let len = self.collect(bytes);
        (
            len,
            bytes
                .get(len)
                .copied()
                .filter(is_final)
                .inspect(|_| self.finish()),
        )
    }

    /// Takes the usual sequence at once: numbers of up to four digits between semicolons, and a final byte.
    #[inline(always)]
    fn collect_plain(&mut self, bytes: &[u8]) -> Option<(usize, u8)> {
        let window: &[u8; PLAIN_BYTES + 4] = bytes
            .first_chunk()
            .filter(|window| window[0].is_ascii_digit())?;
        let (mut ends, len) = number_ends(window)?;
        let (mut start, mut count) = (0, 0);
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            self.values[count % MAX_PARAMETERS] =
                number(*window[start..].first_chunk()?, end - start);
            (start, count, ends) = (end + 1, count + 1, ends & (ends - 1));
        }
        (self.count, self.given) = (count, u32::MAX >> (MAX_PARAMETERS - count));
        (self.joined, self.marker, self.intermediate) = (0, 0, 0);
        Some((len, window[len]))
    }

    /// Takes bytes up to the first that is neither parameter nor intermediate. Returns how many.
    #[inline]
    pub fn collect(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        if let Some(&first) = bytes.first().filter(|_| !self.is_started) {
            self.is_started = true;
            if matches!(first, b'<'..=b'?' | b'!') {
                (self.marker, taken) = (first, 1);
            }
        }
        // Locals, so that the digits of a number go from register to register.
        let (mut value, mut has_digits) = (self.value, self.has_digits);
        while let Some(&byte) = bytes.get(taken) {
            let digit = byte.wrapping_sub(b'0');
            if digit < 10 {
                (value, has_digits) = ((value * 10 + u32::from(digit)).min(MAX_VALUE), true);
            } else if byte | 1 == b';' {
                self.push(value, has_digits, byte == b':');
                (value, has_digits) = (0, false);
            } else if byte.wrapping_sub(0x20) < 0x20 {
                self.intermediate = byte;
            } else {
                break;
            }
            taken += 1;
        }
        (self.value, self.has_digits) = (value, has_digits);
        taken
    }

    /// Ends the last parameter. A sequence always has at least one.
    #[inline]
    pub fn finish(&mut self) {
        self.push(self.value, self.has_digits, false);
    }

    #[inline]
    fn push(&mut self, value: u32, has_digits: bool, is_joined: bool) {
        if let Some(slot) = self.values.get_mut(self.count) {
            *slot = value as u16;
            self.given |= u32::from(has_digits) << self.count;
            self.joined |= u32::from(is_joined) << self.count;
            self.count += 1;
        }
    }

    /// The parameters, with 0 for those that were left empty.
    #[inline]
    pub fn values(&self) -> &[u16] {
        &self.values[..self.count]
    }

    /// A parameter that defaults to 0.
    #[inline]
    pub fn value(&self, index: usize) -> u16 {
        self.values().get(index).copied().unwrap_or(0)
    }

    /// A parameter that defaults to 1. An explicit 0 stays 0.
    #[inline]
    pub fn count(&self, index: usize) -> u16 {
        if self.given >> index & 1 == 1 {
            self.values[index]
        } else {
            1
        }
    }

    /// How many sub-parameters colons attach to the parameter at `index`.
    #[inline]
    pub fn attached_to(&self, index: usize) -> usize {
        if self.joined == 0 {
            return 0;
        }
        ((self.joined >> index).trailing_ones() as usize).min(self.count - index - 1)
    }
}

fn is_final(byte: &u8) -> bool {
    (0x40..0x80).contains(byte)
}

/// A bit for the byte after each number of a plain sequence, and the place of its final byte.
#[inline(always)]
fn number_ends(window: &[u8]) -> Option<(u64, usize)> {
    let (mut digits, mut semicolons) = (0, 0);
    for (block, at) in window
        .as_chunks()
        .0
        .iter()
        .zip((0..PLAIN_BYTES).step_by(BLOCK))
    {
        let among = |first: u8, last: u8| {
            simd::below(block, last as i8 + 1) & !simd::below(block, first as i8)
        };
        digits |= u64::from(among(b'0', b'9')) << at;
        semicolons |= u64::from(among(b';', b';')) << at;
        let len = (digits | semicolons).trailing_ones() as usize;
        if len < at + BLOCK {
            let inside = (1 << len) - 1;
            let ends = semicolons & inside | 1 << len;
            let has_gap = ends & !(digits << 1) != 0;
            let has_long_number =
                digits & digits << 1 & digits << 2 & digits << 3 & digits << 4 & inside != 0;
            return (!has_gap && !has_long_number && is_final(&window[len])).then_some((ends, len));
        }
    }
    None
}

/// The value of the first `len` of four bytes, which are digits.
#[inline(always)]
fn number(bytes: [u8; 4], len: usize) -> u16 {
    let digits = (u64::from(u32::from_le_bytes(bytes)) << (32 - 8 * len)) as u32 & 0x0f0f_0f0f;
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff;
    (pairs.wrapping_mul(100 << 16 | 1) >> 16) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_sequences_read_as_they_do_byte_by_byte() {
        let (mut rng, mut plain) = (fastrand::Rng::with_seed(0), 0);
        let (mut quick, mut slow) = (Sequence::default(), Sequence::default());
        for _ in 0..20_000 {
            let mut parameter = || match rng.u8(..40) {
                0 => String::new(),
                1 => char::from(rng.u8(..)).into(),
                2 => rng.u32(..100_000).to_string(),
                size => {
                    format!(
                        "{:01$}",
                        rng.u32(..10_u32.pow(u32::from(size % 4) + 1)),
                        usize::from(size % 3)
                    )
                }
            };
            let parameters: Vec<_> = std::iter::repeat_with(&mut parameter).take(20).collect();
            let text = format!("{}m{:60}", parameters[..rng.usize(..20)].join(";"), ";1");
            let Some((len, last)) = quick.collect_plain(text.as_bytes()) else {
                continue;
            };
            slow.clear();
            assert_eq!(
                (slow.collect(text.as_bytes()), text.as_bytes()[len]),
                (len, last),
                "{text}"
            );
            slow.finish();
            let read = |s: &Sequence| {
                (
                    s.values().to_vec(),
                    s.given,
                    s.joined,
                    s.marker,
                    s.intermediate,
                )
            };
            assert_eq!(read(&quick), read(&slow), "{text}");
            plain += 1;
        }
        assert!(plain > 5000, "only {plain} were plain");
    }
}

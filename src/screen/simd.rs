//! Moving text between bytes and cells, sixteen at a time.
//!
//! Every x86-64 processor has SSE2, so nothing is chosen at run time. Others take the portable code.

#![allow(unsafe_code)]

#[cfg(not(target_arch = "x86_64"))]
pub use portable::{narrow, printable, widen};
#[cfg(target_arch = "x86_64")]
pub use sse2::{narrow, printable, widen};

use super::cluster::BLANK;
use super::style::Style;

pub const BLOCK: usize = 16;

/// How many bytes at the start are printable ASCII.
#[inline]
pub fn printable_run(bytes: &[u8]) -> usize {
    let (blocks, tail) = bytes.as_chunks();
    match blocks.iter().map(printable).enumerate().find(|&(_, count)| count < BLOCK) {
        Some((index, count)) => index * BLOCK + count,
        None => blocks.len() * BLOCK + tail.iter().take_while(|byte| matches!(byte, 0x20..=0x7f)).count(),
    }
}

#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable {
    use std::array::from_fn;

    use super::{BLANK, BLOCK, Style};

    /// How many bytes at the start are printable ASCII. As in urxvt, that includes DEL.
    pub fn printable(bytes: &[u8; BLOCK]) -> usize {
        const EACH: u128 = u128::MAX / 0xff;
        let bytes = u128::from_le_bytes(*bytes);
        // The top bit marks bytes below 0x20 or above 0x7f. Borrows only disturb bytes after the first.
        ((bytes.wrapping_sub(0x20 * EACH) | bytes) & (0x80 * EACH)).trailing_zeros() as usize / 8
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
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{BLANK, BLOCK, Style};

    #[inline(always)]
    pub fn printable(bytes: &[u8; BLOCK]) -> usize {
        // SAFETY: SSE2 is always there, and any sixteen bytes are a vector.
        let stops = unsafe {
            // As signed numbers, the bytes above 0x7f are below 0x20 too.
            _mm_movemask_epi8(_mm_cmplt_epi8(transmute::<[u8; BLOCK], __m128i>(*bytes), _mm_set1_epi8(0x20)))
        };
        (stops | 1 << BLOCK).trailing_zeros() as usize
    }

    #[inline(always)]
    pub fn widen(
        bytes: &[u8; BLOCK],
        count: usize,
        style: Style,
        fill: Style,
    ) -> ([u32; BLOCK], [Style; BLOCK]) {
        // SAFETY: SSE2 is always there, and the conversions are between plain integers of one size.
        unsafe {
            let places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let taken = _mm_cmplt_epi8(places, _mm_set1_epi8(count as i8));
            let choose = |mask, yes, no| _mm_xor_si128(_mm_and_si128(mask, _mm_xor_si128(yes, no)), no);
            let text = choose(taken, transmute::<[u8; BLOCK], __m128i>(*bytes), _mm_set1_epi8(BLANK as i8));
            let zero = _mm_setzero_si128();
            let (low, high) = (_mm_unpacklo_epi8(text, zero), _mm_unpackhi_epi8(text, zero));
            let codes = [
                _mm_unpacklo_epi16(low, zero),
                _mm_unpackhi_epi16(low, zero),
                _mm_unpacklo_epi16(high, zero),
                _mm_unpackhi_epi16(high, zero),
            ];
            let (low, high) = (_mm_unpacklo_epi8(taken, taken), _mm_unpackhi_epi8(taken, taken));
            let (style, fill) = (_mm_set1_epi32(style.0 as i32), _mm_set1_epi32(fill.0 as i32));
            let styles = [
                choose(_mm_unpacklo_epi16(low, low), style, fill),
                choose(_mm_unpackhi_epi16(low, low), style, fill),
                choose(_mm_unpacklo_epi16(high, high), style, fill),
                choose(_mm_unpackhi_epi16(high, high), style, fill),
            ];
            (
                transmute::<[__m128i; 4], [u32; BLOCK]>(codes),
                transmute::<[__m128i; 4], [Style; BLOCK]>(styles),
            )
        }
    }

    #[inline(always)]
    pub fn narrow(codes: &[u32; BLOCK]) -> [u8; BLOCK] {
        // SAFETY: SSE2 is always there, and the conversions are between plain integers of one size.
        unsafe {
            let [a, b, c, d] = transmute::<[u32; BLOCK], [__m128i; 4]>(*codes);
            transmute::<__m128i, [u8; BLOCK]>(_mm_packus_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn this_processors_code_equals_the_portable_code() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..2000 {
            let bytes = [(); BLOCK].map(|()| if rng.u8(..12) == 0 { rng.u8(..) } else { rng.u8(0x20..0x80) });
            let (count, style, fill) = (printable(&bytes), Style(rng.u32(..)), Style(rng.u32(..)));
            assert_eq!(count, portable::printable(&bytes));
            assert_eq!(widen(&bytes, count, style, fill), portable::widen(&bytes, count, style, fill));
            assert_eq!([narrow, portable::narrow].map(|narrow| narrow(&bytes.map(u32::from))), [bytes; 2]);
        }
    }
}

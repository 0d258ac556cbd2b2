//! Moving text between bytes and cells, sixteen at a time.
//!
//! Every x86-64 processor has SSE2, and others take the portable code. AVX2 is chosen at run time.

#![allow(unsafe_code)]

#[cfg(not(target_arch = "x86_64"))]
pub use portable::{below, differences, halve, narrow, printable, widen};
#[cfg(target_arch = "x86_64")]
pub use sse2::{below, differences, halve, narrow, printable, widen};

use super::cluster::BLANK;
use super::style::Style;

pub const BLOCK: usize = 16;

/// Runs `work`, compiled for the widest vectors that this processor has. It has to be inlined for that.
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") {
        #[target_feature(enable = "avx2,bmi1")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has both features.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// How many bytes at the start are printable ASCII.
#[inline]
pub fn printable_run(bytes: &[u8]) -> usize {
    let (blocks, tail) = bytes.as_chunks();
    match blocks
        .iter()
        .map(printable)
        .enumerate()
        .find(|&(_, count)| count < BLOCK)
    {
        Some((index, count)) => index * BLOCK + count,
        None => {
            blocks.len() * BLOCK
                + tail
                    .iter()
                    .take_while(|byte| matches!(byte, 0x20..=0x7f))
                    .count()
        }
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
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{BLANK, BLOCK, Style};

    #[inline(always)]
    pub fn printable(bytes: &[u8; BLOCK]) -> usize {
        // As signed numbers, the bytes above 0x7f are below 0x20 too.
        below(bytes, 0x20).trailing_zeros() as usize
    }

    #[inline(always)]
    pub fn below(bytes: &[u8; BLOCK], limit: i8) -> u16 {
        // SAFETY: SSE2 is always there, and any sixteen bytes are a vector.
        unsafe {
            let bytes = transmute::<[u8; BLOCK], __m128i>(*bytes);
            _mm_movemask_epi8(_mm_cmplt_epi8(bytes, _mm_set1_epi8(limit))) as u16
        }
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
            let choose =
                |mask, yes, no| _mm_xor_si128(_mm_and_si128(mask, _mm_xor_si128(yes, no)), no);
            let text = choose(
                taken,
                transmute::<[u8; BLOCK], __m128i>(*bytes),
                _mm_set1_epi8(BLANK as i8),
            );
            let zero = _mm_setzero_si128();
            let (low, high) = (_mm_unpacklo_epi8(text, zero), _mm_unpackhi_epi8(text, zero));
            let codes = [
                _mm_unpacklo_epi16(low, zero),
                _mm_unpackhi_epi16(low, zero),
                _mm_unpacklo_epi16(high, zero),
                _mm_unpackhi_epi16(high, zero),
            ];
            let (low, high) = (
                _mm_unpacklo_epi8(taken, taken),
                _mm_unpackhi_epi8(taken, taken),
            );
            let (style, fill) = (
                _mm_set1_epi32(style.0 as i32),
                _mm_set1_epi32(fill.0 as i32),
            );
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
            transmute::<__m128i, [u8; BLOCK]>(_mm_packus_epi16(
                _mm_packs_epi32(a, b),
                _mm_packs_epi32(c, d),
            ))
        }
    }

    #[inline(always)]
    pub fn halve(codes: &[u32; BLOCK]) -> [[u8; 2]; BLOCK] {
        // SAFETY: SSE2 is always there, and the conversions are between plain integers of one size.
        unsafe {
            // Packing saturates as if the numbers were signed, so they are made so first.
            let signed = |codes| _mm_srai_epi32(_mm_slli_epi32(codes, 16), 16);
            let [a, b, c, d] = transmute::<[u32; BLOCK], [__m128i; 4]>(*codes).map(signed);
            transmute::<[__m128i; 2], [[u8; 2]; BLOCK]>([
                _mm_packs_epi32(a, b),
                _mm_packs_epi32(c, d),
            ])
        }
    }

    #[inline(always)]
    pub fn differences(these: &[Style; BLOCK], those: &[Style; BLOCK]) -> u16 {
        // SAFETY: SSE2 is always there, and the conversions are between plain integers of one size.
        unsafe {
            let [these, those] =
                transmute::<[[Style; BLOCK]; 2], [[__m128i; 4]; 2]>([*these, *those]);
            let [a, b, c, d] = std::array::from_fn(|at| _mm_cmpeq_epi32(these[at], those[at]));
            !_mm_movemask_epi8(_mm_packs_epi16(
                _mm_packs_epi32(a, b),
                _mm_packs_epi32(c, d),
            )) as u16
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
            let bytes = [(); BLOCK].map(|()| {
                if rng.u8(..12) == 0 {
                    rng.u8(..)
                } else {
                    rng.u8(0x20..0x80)
                }
            });
            let (count, style, fill) = (printable(&bytes), Style(rng.u32(..)), Style(rng.u32(..)));
            assert_eq!(
                below(&bytes, style.0 as i8),
                portable::below(&bytes, style.0 as i8)
            );
            assert_eq!(count, portable::printable(&bytes));
            assert_eq!(
                widen(&bytes, count, style, fill),
                portable::widen(&bytes, count, style, fill)
            );
            assert_eq!(
                [narrow, portable::narrow].map(|narrow| narrow(&bytes.map(u32::from))),
                [bytes; 2]
            );
            let codes = [(); BLOCK].map(|()| u32::from(rng.u16(..)));
            assert_eq!(halve(&codes), portable::halve(&codes));
            let [these, those] =
                [(); 2].map(|()| [(); BLOCK].map(|()| [style, fill][rng.usize(..2)]));
            assert_eq!(
                differences(&these, &those),
                portable::differences(&these, &those)
            );
        }
    }
}

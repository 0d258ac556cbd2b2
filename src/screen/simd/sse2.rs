//! The operations of `portable` for x86-64, which always has SSE2.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::portable::BLOCK;
use crate::screen::cluster::BLANK;
use crate::screen::style::Style;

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
        let choose = |mask, yes, no| _mm_xor_si128(_mm_and_si128(mask, _mm_xor_si128(yes, no)), no);
        let text = choose(
            taken,
            transmute::<[u8; BLOCK], __m128i>(*bytes),
            _mm_set1_epi8(BLANK as i8),
        );
        let zero = _mm_setzero_si128();
        let low = _mm_unpacklo_epi8(text, zero);
        let high = _mm_unpackhi_epi8(text, zero);
        let codes = [
            _mm_unpacklo_epi16(low, zero),
            _mm_unpackhi_epi16(low, zero),
            _mm_unpacklo_epi16(high, zero),
            _mm_unpackhi_epi16(high, zero),
        ];
        let low = _mm_unpacklo_epi8(taken, taken);
        let high = _mm_unpackhi_epi8(taken, taken);
        let style = _mm_set1_epi32(style.0 as i32);
        let fill = _mm_set1_epi32(fill.0 as i32);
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
        transmute::<[__m128i; 2], [[u8; 2]; BLOCK]>([_mm_packs_epi32(a, b), _mm_packs_epi32(c, d)])
    }
}

#[inline(always)]
pub fn differences(these: &[Style; BLOCK], those: &[Style; BLOCK]) -> u16 {
    // SAFETY: SSE2 is always there, and the conversions are between plain integers of one size.
    unsafe {
        let [these, those] = transmute::<[[Style; BLOCK]; 2], [[__m128i; 4]; 2]>([*these, *those]);
        let [a, b, c, d] = std::array::from_fn(|at| _mm_cmpeq_epi32(these[at], those[at]));
        !_mm_movemask_epi8(_mm_packs_epi16(
            _mm_packs_epi32(a, b),
            _mm_packs_epi32(c, d),
        )) as u16
    }
}

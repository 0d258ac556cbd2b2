//! The operations of `portable` for 64-bit ARM, which always has NEON.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::portable::BLOCK;
use crate::screen::cluster::BLANK;
use crate::screen::style::Style;

const PLACES: [u8; BLOCK] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// The bit of each lane within its half of a mask.
const BITS: [u8; BLOCK] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

#[inline(always)]
pub fn printable(bytes: &[u8; BLOCK]) -> usize {
    // SAFETY: NEON is always there, and the load is of sixteen live bytes.
    unsafe {
        // As signed numbers, the bytes above 0x7f are below 0x20 too.
        let unprintable = vcltq_s8(vld1q_s8(bytes.as_ptr().cast()), vdupq_n_s8(0x20));
        // NEON cannot gather a bit from each lane in one step, but it can gather four.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(unprintable));
        let nibbles = vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles));
        nibbles.trailing_zeros() as usize / 4
    }
}

#[inline(always)]
pub fn below(bytes: &[u8; BLOCK], limit: i8) -> u16 {
    // SAFETY: NEON is always there, and the load is of sixteen live bytes.
    mask_of(unsafe { vcltq_s8(vld1q_s8(bytes.as_ptr().cast()), vdupq_n_s8(limit)) })
}

#[inline(always)]
pub fn widen(
    bytes: &[u8; BLOCK],
    count: usize,
    style: Style,
    fill: Style,
) -> ([u32; BLOCK], [Style; BLOCK]) {
    // SAFETY: NEON is always there, the loads are of sixteen live bytes, and the conversions are between
    // plain integers of one size.
    unsafe {
        let places = vld1q_u8(PLACES.as_ptr());
        let taken = vcltq_u8(places, vdupq_n_u8(count as u8));
        let text = vbslq_u8(taken, vld1q_u8(bytes.as_ptr()), vdupq_n_u8(BLANK as u8));
        let style = vdupq_n_u32(style.0);
        let fill = vdupq_n_u32(fill.0);
        let styles = to_words(taken).map(|taken| vbslq_u32(vtstq_u32(taken, taken), style, fill));
        (
            transmute::<[uint32x4_t; 4], [u32; BLOCK]>(to_words(text)),
            transmute::<[uint32x4_t; 4], [Style; BLOCK]>(styles),
        )
    }
}

#[inline(always)]
pub fn narrow(codes: &[u32; BLOCK]) -> [u8; BLOCK] {
    // SAFETY: the conversions are between plain integers of one size.
    unsafe {
        let words = transmute::<[u32; BLOCK], [uint32x4_t; 4]>(*codes);
        transmute::<uint8x16_t, [u8; BLOCK]>(low_bytes(words))
    }
}

#[inline(always)]
pub fn halve(codes: &[u32; BLOCK]) -> [[u8; 2]; BLOCK] {
    // SAFETY: the conversions are between plain integers of one size.
    unsafe {
        let words = transmute::<[u32; BLOCK], [uint32x4_t; 4]>(*codes);
        transmute::<[uint16x8_t; 2], [[u8; 2]; BLOCK]>(low_halves(words))
    }
}

#[inline(always)]
pub fn differences(these: &[Style; BLOCK], those: &[Style; BLOCK]) -> u16 {
    // SAFETY: NEON is always there, and the conversions are between plain integers of one size.
    let equal = unsafe {
        let these = transmute::<[Style; BLOCK], [uint32x4_t; 4]>(*these);
        let those = transmute::<[Style; BLOCK], [uint32x4_t; 4]>(*those);
        std::array::from_fn(|at| vceqq_u32(these[at], those[at]))
    };
    !mask_of(low_bytes(equal))
}

/// A bit for each lane of a comparison's result.
#[inline(always)]
fn mask_of(lanes: uint8x16_t) -> u16 {
    // SAFETY: NEON is always there, and the load is of sixteen live bytes.
    unsafe {
        let bits = vandq_u8(lanes, vld1q_u8(BITS.as_ptr()));
        // With the halves interleaved, one sum of pairs gives both bytes of the mask.
        let interleaved = vzip1q_u8(bits, vextq_u8::<8>(bits, bits));
        vaddvq_u16(vreinterpretq_u16_u8(interleaved))
    }
}

#[inline(always)]
fn to_words(bytes: uint8x16_t) -> [uint32x4_t; 4] {
    // SAFETY: NEON is always there.
    unsafe {
        let low = vmovl_u8(vget_low_u8(bytes));
        let high = vmovl_high_u8(bytes);
        [
            vmovl_u16(vget_low_u16(low)),
            vmovl_high_u16(low),
            vmovl_u16(vget_low_u16(high)),
            vmovl_high_u16(high),
        ]
    }
}

#[inline(always)]
fn low_halves(words: [uint32x4_t; 4]) -> [uint16x8_t; 2] {
    // SAFETY: NEON is always there.
    unsafe {
        let [a, b, c, d] = words.map(|words| vreinterpretq_u16_u32(words));
        [vuzp1q_u16(a, b), vuzp1q_u16(c, d)]
    }
}

#[inline(always)]
fn low_bytes(words: [uint32x4_t; 4]) -> uint8x16_t {
    let [first, second] = low_halves(words);
    // SAFETY: NEON is always there.
    unsafe { vuzp1q_u8(vreinterpretq_u8_u16(first), vreinterpretq_u8_u16(second)) }
}

//! Moving text between bytes and cells, sixteen at a time.
//!
//! x86-64 has SSE2 and 64-bit ARM has NEON, and others take the portable code. AVX2 is chosen at run time.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse2;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use self::neon as native;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little")
)))]
use self::portable as native;
#[cfg(target_arch = "x86_64")]
use self::sse2 as native;

pub use self::native::{below, differences, halve, narrow, printable, widen};
pub use self::portable::BLOCK;

/// Runs `work`, compiled for the widest vectors that this processor has. It has to be inlined for that.
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
    {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has these features.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::screen::style::Style;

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
            let count = printable(&bytes);
            let style = Style(rng.u32(..));
            let fill = Style(rng.u32(..));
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

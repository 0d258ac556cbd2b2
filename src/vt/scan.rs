//! Decoding a run of UTF-8 straight into cell codes.
//!
//! Where a script changes is as good as random, so nothing here branches on a character's length.
//! A window of bytes is decoded as if a character started at each, which the compiler does with
//! vectors, and then the true starts are picked from a mask.

use crate::locale::{KnownWidths, Locale};
use crate::screen::cluster::SPACER;
use crate::screen::simd::{self, BLOCK};

const WINDOW: usize = u64::BITS as usize;
/// A window, and the rest of a character that starts at its end.
type Reach = [u8; WINDOW + 2];
/// Room for a code and a spacer at any place that a byte can count, which spares checking each.
pub type Codes = [u32; 257];
/// A run ends once it has so many codes. No character takes more cells than bytes, so a last window fits.
pub const FULL: usize = 256 - WINDOW;

/// Decodes UTF-8 into cell codes for as long as each character simply takes one or two cells.
///
/// Returns the bytes read and the codes written. Controls, marks, characters that are beyond the basic
/// plane or new to the locale, and whatever is malformed or cut short are left to the parser.
#[inline]
pub fn utf8_run(bytes: &[u8], locale: &Locale, codes: &mut Codes) -> (usize, usize) {
    let widths = locale.known_widths();
    simd::with_widest_vectors(
        #[inline(always)]
        || decode(bytes, &widths, codes),
    )
}

#[inline(always)]
fn decode(bytes: &[u8], widths: &KnownWidths, codes: &mut Codes) -> (usize, usize) {
    let mut read = 0;
    let mut written = 0_u8;
    let mut padded: Reach;
    while usize::from(written) < FULL {
        let rest = &bytes[read..];
        let window = match rest.first_chunk() {
            Some(window) => window,
            None => {
                padded = [0; size_of::<Reach>()];
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            }
        };
        let candidates = decode_everywhere(window);
        let mut starts = sound_starts(window);
        // The last character may be unfinished, so the next window starts with it.
        let last @ 1.. = (starts | 1).ilog2() else {
            break;
        };
        starts ^= 1 << last;
        while starts != 0 {
            let offset = starts.trailing_zeros() as usize;
            let code = candidates[offset];
            let width @ 1.. = widths[usize::from(code)] else {
                return (read + offset, written.into());
            };
            codes[written.into()..][..2].copy_from_slice(&[code.into(), SPACER]);
            written += width as u8;
            // This clears the lowest bit.
            starts &= starts - 1;
        }
        read += last as usize;
    }
    (read, written.into())
}

/// A bit for each byte that starts a character, up to where a continuation is missing or one too many.
#[inline(always)]
fn sound_starts(window: &Reach) -> u64 {
    let high_below = |limit: u8| {
        let blocks = window.as_chunks::<BLOCK>().0.iter().rev();
        blocks.fold(0, |mask, block| {
            mask << BLOCK | u64::from(simd::below(block, limit as i8))
        })
    };
    // Bytes from 0x80 continue a character, those from 0xc0 start one of two bytes, and those from 0xe0 a longer one.
    let high = high_below(0);
    let continuing = high_below(0xc0);
    let expected = (high ^ continuing) << 1 | (high ^ high_below(0xe0)) << 2;
    let faults = expected ^ continuing;
    !continuing & !faults & faults.wrapping_sub(1)
}

/// For each byte, the character that it would start if the right bytes followed, or 0 for none.
#[inline(always)]
fn decode_everywhere(window: &Reach) -> [u16; WINDOW] {
    let mask = |holds: bool| u16::from(holds).wrapping_neg();
    let mut codes = [0; WINDOW];
    for (at, code) in codes.iter_mut().enumerate() {
        let [first, second, third] = [0, 1, 2].map(|offset| u16::from(window[at + offset]));
        let two = (first & 0x3f) << 6 | second & 0x3f;
        // Masks, as an `if` would keep the compiler from using vectors.
        let within = |start: u16, end: u16| mask(two.wrapping_sub(start) < end - start);
        // The ranges leave out overlong forms, and characters of four bytes.
        let three = two << 6 | third & 0x3f;
        let longer = within(0x80, 0x800) & two | within(0x820, 0xc00) & three;
        // `first` if it is ASCII, or else `longer`.
        *code = first ^ mask(first >= 0x80) & (first ^ longer);
    }
    codes
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cells of the text that the standard library reads, up to the first character that needs care.
    fn expected(bytes: &[u8], locale: &Locale) -> Vec<(usize, Vec<u32>)> {
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let is_simple =
            |ch: &char| !ch.is_control() && (*ch as u32) < SPACER && locale.width(*ch as u32) > 0;
        let cells = |ch: char| {
            (
                ch.len_utf8(),
                [ch as u32, SPACER][..locale.width(ch as u32)].to_vec(),
            )
        };
        text.chars().take_while(is_simple).map(cells).collect()
    }

    #[test]
    fn runs_agree_with_the_standard_library_on_every_processor() {
        let mut rng = fastrand::Rng::with_seed(0);
        let locale = Locale::open("C.UTF-8").unwrap();
        let odd: [&[u8]; 9] = [
            b"\r",
            b"\x80",
            b"\xc1\xa1",
            b"\xe0\x90\xb6",
            b"\xed\xa0\x80",
            b"\xef\xbf\xbf",
            b"\xc2\x85",
            b"\xe6\x97",
            b"\xf0\x9f\x98\x80",
        ];
        // Having been measured does not make these simple.
        assert_eq!(
            [0x85, 0xd800, SPACER, 0xf600].map(|code| locale.width(code)),
            [1; 4]
        );
        for _ in 0..5000 {
            let mut bytes = Vec::new();
            for _ in 0..rng.usize(..95) {
                let ch = [
                    rng.char(' '..='~'),
                    rng.char('\u{a0}'..'\u{300}'),
                    rng.char('\u{4e00}'..'\u{ffff}'),
                ];
                match rng.u8(..200) {
                    0 => bytes.extend(odd[rng.usize(..odd.len())]),
                    1 => bytes.push(rng.u8(..)),
                    kind => bytes.extend(ch[usize::from(kind % 3)].to_string().bytes()),
                }
            }
            let wanted = expected(&bytes, &locale);
            let mut codes = [0; 257];
            let mut portable_codes = [0; 257];
            let (read, written) = utf8_run(&bytes, &locale, &mut codes);
            assert_eq!(
                decode(&bytes, &locale.known_widths(), &mut portable_codes),
                (read, written)
            );
            assert_eq!(codes, portable_codes);
            // The character before a fault may be left to the parser too.
            let all_but = |left: usize| {
                let taken = &wanted[..wanted.len().saturating_sub(left)];
                (
                    taken.iter().map(|(len, _)| len).sum(),
                    taken.iter().flat_map(|(_, cells)| cells.clone()).collect(),
                )
            };
            assert!(
                [all_but(0), all_but(1)].contains(&(read, codes[..written].to_vec())),
                "{bytes:x?}"
            );
        }
    }
}

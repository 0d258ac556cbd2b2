//! A fast path for SGR sequences that only choose colours, such as `38;2;R;G;B;48;5;N`.
//!
//! Programs that draw with coloured cells send a new one for each, so remembering them is of no use.

use super::sequence::number;
use super::sgr;
use crate::screen::simd::{self, BLOCK};
use crate::screen::style::{Color, Paint};

/// The bytes before a colour's numbers, such as `38;2;`.
const HEAD: usize = 5;
const MOST_DIGITS: usize = 3;
/// One for the text and one for its background.
const MOST_COLORS: usize = 2;

/// Applies such a sequence from the bytes after `ESC [`, and returns how many it took.
/// Any other sequence, or one near the end of `bytes`, changes nothing.
#[inline(always)]
pub fn apply(paint: &mut Paint, bytes: &[u8]) -> Option<usize> {
    let Paint { mut fg, mut bg, .. } = *paint;
    let mut rest = bytes;
    for _ in 0..MOST_COLORS {
        let (head, after) = rest.split_first_chunk::<HEAD>()?;
        let [ground, form @ ..] = head;
        let (color, len) = match form {
            _ if !matches!(ground, b'3' | b'4') => return None,
            b"8;2;" => exact(after.first_chunk()?)?,
            b"8;5;" => numbered(after.first_chunk()?)?,
            _ => return None,
        };
        match ground {
            b'3' => fg = color,
            _ => bg = color,
        }
        rest = &after[len + 1..];
        match after[len] {
            b';' => {}
            b'm' => {
                paint.fg = fg;
                paint.bg = bg;
                return Some(bytes.len() - rest.len());
            }
            _ => return None,
        }
    }
    None
}

/// Reads `R;G;B`, and returns the colour and its length.
#[inline(always)]
fn exact(block: &[u8; BLOCK]) -> Option<(Color, usize)> {
    let mut numbers = Numbers::new(block);
    let red = numbers.take_before_semicolon()?;
    let green = numbers.take_before_semicolon()?;
    let (blue, len) = numbers.take()?;
    Some((sgr::exact(red, green, blue), len))
}

#[inline(always)]
fn numbered(block: &[u8; BLOCK]) -> Option<(Color, usize)> {
    let (index, len) = Numbers::new(block).take()?;
    Some((sgr::numbered(index)?, len))
}

/// The short numbers at the start of a block.
struct Numbers<'a> {
    block: &'a [u8; BLOCK],
    /// A bit for each byte from `start` on that is no digit.
    ends: u16,
    start: usize,
}

impl<'a> Numbers<'a> {
    #[inline(always)]
    fn new(block: &'a [u8; BLOCK]) -> Self {
        let ends = simd::below(block, b'0' as i8) | !simd::below(block, b'9' as i8 + 1);
        Self {
            block,
            ends,
            start: 0,
        }
    }

    /// The next number, and the place of the byte after it.
    #[inline(always)]
    fn take(&mut self) -> Option<(u16, usize)> {
        let end = self.ends.trailing_zeros() as usize;
        let len @ 1..=MOST_DIGITS = end.wrapping_sub(self.start) else {
            return None;
        };
        let value = number(*self.block.get(self.start..)?.first_chunk()?, len);
        // This clears the lowest bit.
        self.ends &= self.ends.wrapping_sub(1);
        self.start = end + 1;
        Some((value, end))
    }

    #[inline(always)]
    fn take_before_semicolon(&mut self) -> Option<u16> {
        let (value, end) = self.take()?;
        (self.block.get(end) == Some(&b';')).then_some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::Locale;
    use crate::screen::Screen;
    use crate::vt::{Parser, Vt};

    const PADDING: &str = "\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r";

    #[test]
    fn both_forms_of_both_colours_are_taken() {
        let sequence = "38;2;1;22;255;48;5;200m";
        let mut paint = Paint::DEFAULT;
        let taken = apply(&mut paint, format!("{sequence}{PADDING}").as_bytes());
        assert_eq!(taken, Some(sequence.len()));
        let wanted = Paint::colors(Color::rgb([1, 22, 255]), sgr::numbered(200).unwrap());
        assert_eq!(paint, wanted);
    }

    #[test]
    fn anything_like_a_colour_does_what_it_does_when_read_by_the_byte() {
        let mut rng = fastrand::Rng::with_seed(0);
        let [mut quick, mut slow] = [(); 2].map(|()| {
            let vt = Vt::new(Screen::new(10, 2, 0, Locale::open("C.UTF-8").unwrap()));
            (Parser::default(), vt)
        });
        for _ in 0..20_000 {
            let count = if rng.u8(..50) == 0 {
                12
            } else {
                rng.usize(1..4)
            };
            let colors = (0..count).map(|_| {
                let ground = rng.choice([38, 48, 38, 48, 58]).unwrap();
                match rng.bool() {
                    true => format!("{ground};5;{}", rng.u16(..280)),
                    false => format!(
                        "{ground};2;{};{};{}",
                        rng.u16(..1100),
                        rng.u8(..),
                        rng.u8(..12)
                    ),
                }
            });
            let mut text = format!("\x1b[{}m", colors.collect::<Vec<_>>().join(";")).into_bytes();
            if rng.u8(..3) == 0 {
                let place = rng.usize(2..text.len() - 1);
                text[place] = rng.choice(*b"0259;:/ m").unwrap();
            }
            text.extend(PADDING.bytes());
            assert_eq!(quick.0.advance(&mut quick.1, &text), text.len());
            for &byte in &text {
                assert_eq!(slow.0.take_one(&mut slow.1, &[byte]), 1);
            }
            assert_eq!(
                quick.1.screen.pen,
                slow.1.screen.pen,
                "{}",
                text.escape_ascii()
            );
        }
    }
}

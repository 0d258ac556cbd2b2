//! Decoding a run of UTF-8 straight into cell codes.

use crate::locale::Locale;
use crate::screen::cluster::SPACER;

/// Decodes UTF-8 into cell codes for as long as each character simply takes one or two cells.
///
/// Returns the bytes read and the codes written. Controls, marks, characters beyond the basic
/// plane, and whatever is malformed or cut short are left to the parser.
#[inline]
pub fn utf8_run(bytes: &[u8], locale: &Locale, codes: &mut [u32]) -> (usize, usize) {
    let continues = |byte: u8| byte & 0xc0 == 0x80;
    let low = |byte: u8| u32::from(byte & 0x3f);
    let (mut rest, mut written) = (bytes, 0);
    while let Some([cell, next]) = codes.get_mut(written..written + 2) {
        let (code, after) = match *rest {
            [first @ 0x20..=0x7f, ref after @ ..] => {
                (*cell, rest, written) = (first.into(), after, written + 1);
                continue;
            }
            [first @ 0xc2..=0xdf, second, ref after @ ..] if continues(second) => {
                (low(first) << 6 | low(second), after)
            }
            [first @ 0xe0..=0xef, second, third, ref after @ ..] if continues(second) && continues(third) => {
                match u32::from(first & 0xf) << 12 | low(second) << 6 | low(third) {
                    ..0x800 | 0xd800..0xe000 | SPACER => break,
                    code => (code, after),
                }
            }
            _ => break,
        };
        let width = locale.width(code);
        if code < 0xa0 || width == 0 {
            break;
        }
        (*cell, *next, rest, written) = (code, SPACER, after, written + width);
    }
    (bytes.len() - rest.len(), written)
}

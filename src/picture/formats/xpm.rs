//! XPM, the format of older icons: a C array of strings.

use std::collections::HashMap;

use image::RgbaImage;

use crate::config::color;
use crate::picture::geometry::Size;
use crate::report::Result;

/// The keys of a colour's definition, for ever poorer displays. The last only names it.
const KEYS: [&str; 5] = ["c", "g", "g4", "m", "s"];

/// The most memory that decoding takes for a byte of text, be it of the palette or of the pixels.
pub const SCRATCH_PER_BYTE: usize = 16;

pub fn has_signature(start: &[u8]) -> bool {
    start
        .trim_ascii_start()
        .strip_prefix(b"/*")
        .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"XPM"))
}

pub fn decode(mut text: &[u8]) -> Result<RgbaImage> {
    let damaged = || error!("the XPM data is damaged");
    let mut next = || take_string(&mut text).ok_or_else(damaged);
    let header = String::from_utf8_lossy(next()?);
    let numbers: Vec<u32> = header
        .split_whitespace()
        .map_while(|word| word.parse().ok())
        .collect();
    let [width, height, colors, code_length, ..] = numbers[..] else {
        return Err(damaged());
    };
    Size::new(width, height).checked()?;
    let code_length = code_length.max(1) as usize;

    let mut palette = HashMap::new();
    for _ in 0..colors {
        let (code, definition) = next()?.split_at_checked(code_length).ok_or_else(damaged)?;
        palette.insert(code, best_color(&String::from_utf8_lossy(definition)));
    }
    let mut pixels = Vec::new();
    for _ in 0..height {
        let row = next()?
            .get(..code_length.saturating_mul(width as usize))
            .ok_or_else(damaged)?;
        for code in row.chunks(code_length) {
            pixels.extend(palette.get(code).ok_or_else(damaged)?);
        }
    }
    RgbaImage::from_raw(width, height, pixels).ok_or_else(damaged)
}

/// The next string literal outside comments.
fn take_string<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    loop {
        let rest = &text[memchr::memchr2(b'"', b'/', text)?..];
        *text = match rest {
            [b'"', string @ ..] => {
                let end = memchr::memchr(b'"', string)?;
                *text = &string[end + 1..];
                return Some(&string[..end]);
            }
            [b'/', b'*', comment @ ..] => &comment[memchr::memmem::find(comment, b"*/")? + 2..],
            _ => &rest[1..],
        };
    }
}

/// `None`, like any other name that is not a colour, is transparent.
fn best_color(definition: &str) -> [u8; 4] {
    let value = |key: &&str| {
        let words = definition
            .split_whitespace()
            .skip_while(|word| word != key)
            .skip(1);
        Some(
            words
                .take_while(|word| !KEYS.contains(word))
                .collect::<Vec<_>>()
                .join(" "),
        )
        .filter(|name| !name.is_empty())
    };
    let found = KEYS[..4]
        .iter()
        .find_map(value)
        .and_then(|name| color::parse(&name));
    found.map_or([0; 4], |color| {
        [color.r, color.g, color.b, color.a].map(|channel| (channel >> 8) as u8)
    })
}

/// Checks that no text decodes to more pixels than it has bytes.
#[cfg(feature = "internals")]
pub fn fuzz(bytes: &[u8]) {
    assert!(
        decode(bytes)
            .ok()
            .is_none_or(|picture| picture.pixels().len() <= bytes.len())
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    const ICON: &[u8] = br#"/* XPM */
        static char *icon[] = { /* "size" */ "2 2 3 2 0 0",
        "   s back c None", "/* m black c navy blue", "cc m white",
        "  /*", "cc  " };"#;

    #[test]
    fn codes_comments_and_colour_names_are_told_apart() {
        assert!(has_signature(ICON));
        assert_eq!(
            decode(ICON).unwrap().into_raw(),
            [[0; 4], [0, 0, 128, 255], [255; 4], [0; 4]].concat()
        );
    }

    #[test]
    fn a_file_cut_anywhere_is_an_error() {
        assert!((0..ICON.len() - 3).all(|end| decode(&ICON[..end]).is_err()));
    }
}

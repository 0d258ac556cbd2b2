//! Compound text: X's profile of ISO 2022, with the UTF-8 segments that Xlib adds.

use rustc_hash::FxHashMap;

use super::charset::{self, Charset};

const ESC: u8 = 0x1b;
const CSI: u8 = 0x9b;
const UTF8_BEGIN: &[u8] = b"\x1b%G";
const UTF8_END: &[u8] = b"\x1b%@";

/// The sets that bytes below and above 0x80 stand for.
struct Halves {
    left: Charset,
    right: Charset,
}

const INITIAL: Halves = Halves {
    left: charset::ASCII,
    right: charset::LATIN_1,
};

impl Halves {
    /// Writes a character of `set`, after designating the set if need be.
    fn write(&mut self, set: Charset, code: &[u8], out: &mut Vec<u8>) {
        let (half, high_bit, introducer, name): (_, _, &[u8], _) = match set {
            Charset::Small(name) if set == charset::KATAKANA => {
                (&mut self.right, 0x80, b"\x1b)", name)
            }
            Charset::Small(name) => (&mut self.left, 0, b"\x1b(", name),
            Charset::Upper(name) => (&mut self.right, 0x80, b"\x1b-", name),
            Charset::Double(name) => (&mut self.left, 0, b"\x1b$(", name),
        };
        if std::mem::replace(half, set) != set {
            out.extend_from_slice(introducer);
            out.push(name);
        }
        out.extend(code.iter().map(|byte| byte & 0x7f | high_bit));
    }
}

/// Encodes `text`. Control characters other than tab and newline have no place in it and are left out.
pub fn encode(text: &str) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len());
    let mut halves = INITIAL;
    let mut codes = FxHashMap::default();
    for ch in text
        .chars()
        .filter(|ch| !ch.is_control() || matches!(ch, '\t' | '\n'))
    {
        if ch.is_ascii() {
            halves.write(charset::ASCII, &[ch as u8], &mut out);
            continue;
        }
        let search = || {
            charset::PREFERRED
                .into_iter()
                .find_map(|set| Some((set, set.encode(ch)?)))
        };
        if let Some((set, code)) = codes.entry(ch).or_insert_with(search) {
            halves.write(*set, code, &mut out);
            continue;
        }
        if out.ends_with(UTF8_END) {
            out.truncate(out.len() - UTF8_END.len());
        } else {
            out.extend_from_slice(UTF8_BEGIN);
        }
        out.extend_from_slice(ch.encode_utf8(&mut [0; 4]).as_bytes());
        out.extend_from_slice(UTF8_END);
    }
    out
}

/// Decodes `bytes`, with U+FFFD for characters of unknown sets.
pub fn decode(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut halves = INITIAL;
    while let Some((&first, rest)) = bytes.split_first() {
        bytes = match first {
            ESC => escape(rest, &mut halves, &mut text),
            // Only the writing direction is set this way.
            CSI => rest
                .iter()
                .position(|&byte| byte >= 0x40)
                .map_or(&[], |last| &rest[last + 1..]),
            ..=b' ' | 0x7f..=0x9f => {
                text.push(first.into());
                rest
            }
            _ => {
                let set = if first.is_ascii() {
                    halves.left
                } else {
                    halves.right
                };
                let (code, rest) = bytes.split_at(set.bytes_per_char().min(bytes.len()));
                text.push(set.decode(code).unwrap_or(char::REPLACEMENT_CHARACTER));
                rest
            }
        };
    }
    text
}

/// Acts on the escape sequence at the start of `bytes`, and returns what follows it.
fn escape<'a>(bytes: &'a [u8], halves: &mut Halves, text: &mut String) -> &'a [u8] {
    let Some(last) = bytes.iter().position(|byte| !(0x20..0x30).contains(byte)) else {
        return &[];
    };
    let name = bytes[last];
    let rest = &bytes[last + 1..];
    match &bytes[..last] {
        b"(" => halves.left = Charset::Small(name),
        b")" => halves.right = Charset::Small(name),
        b"-" => halves.right = Charset::Upper(name),
        b"$(" => halves.left = Charset::Double(name),
        b"$)" => halves.right = Charset::Double(name),
        b"%" if name == b'G' => {
            let (segment, rest) =
                rest.split_at(memchr::memmem::find(rest, UTF8_END).unwrap_or(rest.len()));
            text.push_str(&String::from_utf8_lossy(segment));
            return rest;
        }
        b"%/" => return extended_segment(rest, text),
        _ => {}
    }
    rest
}

/// Reads a length, the name of an encoding, STX, and text in that encoding.
fn extended_segment<'a>(bytes: &'a [u8], text: &mut String) -> &'a [u8] {
    let [high, low, rest @ ..] = bytes else {
        return &[];
    };
    let len = usize::from(high & 0x7f) * 128 + usize::from(low & 0x7f);
    let (segment, rest) = rest.split_at(len.min(rest.len()));
    let mut parts = segment.splitn(2, |&byte| byte == 0x02);
    match (parts.next().and_then(charset::named), parts.next()) {
        (Some(codec), Some(body)) => text.push_str(&codec.decode_without_bom_handling(body).0),
        _ => text.push(char::REPLACEMENT_CHARACTER),
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_written_as_xlib_writes_it() {
        let samples: [(&str, &[u8]); 7] = [
            ("café\n\tx", b"caf\xe9\n\tx"),
            ("日本語 café", b"\x1b$(BF|K\\8l\x1b(B caf\xe9"),
            ("привет é", b"\x1b-L\xdf\xe0\xd8\xd2\xd5\xe2 \x1b-A\xe9"),
            ("€uro", b"\x1b-b\xa4uro"),
            ("😀😀 a", b"\x1b%G\xf0\x9f\x98\x80\xf0\x9f\x98\x80\x1b%@ a"),
            ("한글", b"\x1b$(CGQ1["),
            ("们ｱ", b"\x1b$(ACG\x1b)I\xb1"),
        ];
        for (text, bytes) in samples {
            assert_eq!(encode(text), bytes, "{text}");
            assert_eq!(decode(bytes), text);
        }
    }

    #[test]
    fn every_printable_character_survives() {
        let text: String = ('\u{a0}'..'\u{3400}')
            .chain(('\u{3400}'..'\u{20000}').step_by(97))
            .collect();
        assert!(decode(&encode(&text)) == text);
    }

    #[test]
    fn right_half_kanji_and_extended_segments_are_read() {
        assert_eq!(decode(b"\x1b$)B\xc6\xfc\xa1\xc1a"), "日〜a");
        assert_eq!(
            decode(b"\x1b%/1\x80\x8dkoi8-r\x02\xd0\xd2\xc9\xd7\xc5\xd4!"),
            "привет!"
        );
    }

    #[test]
    fn damaged_text_is_read_as_far_as_it_goes() {
        assert_eq!(decode(b"a\x1b$"), "a");
        assert_eq!(decode(b"a\x1b$(BF"), "a\u{fffd}");
        assert_eq!(decode(b"\x1b-~\xe9\x1b%/1\xff\xffx"), "\u{fffd}\u{fffd}");
    }
}

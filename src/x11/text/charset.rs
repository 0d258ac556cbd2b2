//! The character sets that compound text can switch between.

use encoding_rs::{self as codecs, EncoderResult};

/// A character set, named by the final byte of the escape sequence that designates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    /// 94 characters: ASCII and the halves of JIS X 0201.
    Small(u8),
    /// 96 characters: the upper half of a part of ISO 8859.
    Upper(u8),
    /// 94 by 94 characters, of two bytes each.
    Double(u8),
}

use Charset::{Double, Small, Upper};

pub const ASCII: Charset = Small(b'B');
pub const LATIN_1: Charset = Upper(b'A');
pub const KATAKANA: Charset = Small(b'I');
const GREEK: Charset = Upper(b'F');
const JAPANESE_ROMAN: Charset = Small(b'J');
const CHINESE: Charset = Double(b'A');
const JAPANESE: Charset = Double(b'B');
const KOREAN: Charset = Double(b'C');
const JAPANESE_SUPPLEMENT: Charset = Double(b'D');

/// The sets that we write, in Xlib's order of preference.
pub const PREFERRED: [Charset; 14] = [
    LATIN_1,
    Upper(b'B'),
    Upper(b'C'),
    Upper(b'D'),
    Upper(b'L'),
    GREEK,
    Upper(b'M'),
    Upper(b'Y'),
    Upper(b'_'),
    Upper(b'b'),
    JAPANESE,
    KOREAN,
    CHINESE,
    KATAKANA,
];

/// Characters of JIS X 0208 as the web's EUC-JP reads them, and as X does.
const JAPANESE_VARIANTS: [(char, char); 6] = [
    ('～', '〜'),
    ('∥', '‖'),
    ('－', '−'),
    ('￠', '¢'),
    ('￡', '£'),
    ('￢', '¬'),
];

impl Charset {
    pub fn bytes_per_char(self) -> usize {
        if matches!(self, Double(_)) { 2 } else { 1 }
    }

    /// An encoding that holds this set with the high bits set, and the bytes it puts before a character.
    fn codec(self) -> Option<(&'static codecs::Encoding, &'static [u8])> {
        let codec = match self {
            KATAKANA => return Some((codecs::EUC_JP, b"\x8e")),
            JAPANESE_SUPPLEMENT => return Some((codecs::EUC_JP, b"\x8f")),
            JAPANESE => codecs::EUC_JP,
            KOREAN => codecs::EUC_KR,
            CHINESE => codecs::GBK,
            LATIN_1 => codecs::WINDOWS_1252,
            Upper(b'B') => codecs::ISO_8859_2,
            Upper(b'C') => codecs::ISO_8859_3,
            Upper(b'D') => codecs::ISO_8859_4,
            GREEK => codecs::ISO_8859_7,
            Upper(b'G') => codecs::ISO_8859_6,
            Upper(b'H') => codecs::ISO_8859_8,
            Upper(b'L') => codecs::ISO_8859_5,
            Upper(b'M') => codecs::WINDOWS_1254,
            Upper(b'T') => codecs::WINDOWS_874,
            Upper(b'V') => codecs::ISO_8859_10,
            Upper(b'Y') => codecs::ISO_8859_13,
            Upper(b'_') => codecs::ISO_8859_14,
            Upper(b'b') => codecs::ISO_8859_15,
            Upper(b'f') => codecs::ISO_8859_16,
            _ => return None,
        };
        Some((codec, b""))
    }

    /// The character with this code, from whichever half of the byte range.
    pub fn decode(self, code: &[u8]) -> Option<char> {
        match (self, code.first()? & 0x7f) {
            (JAPANESE_ROMAN, b'\\') => return Some('¥'),
            (JAPANESE_ROMAN, b'~') => return Some('‾'),
            (ASCII | JAPANESE_ROMAN, byte) => return Some(byte.into()),
            _ => {}
        }
        let (codec, prefix) = self.codec()?;
        let bytes: Vec<u8> = prefix.iter().chain(code).map(|byte| byte | 0x80).collect();
        let ch = codec
            .decode_without_bom_handling_and_without_replacement(&bytes)?
            .chars()
            .next()?;
        let variant = JAPANESE_VARIANTS
            .iter()
            .find(|(web, _)| self == JAPANESE && *web == ch);
        Some(variant.map_or(ch, |(_, standard)| *standard))
    }

    /// The code of `ch`, with the high bits set, if this set has it.
    pub fn encode(self, ch: char) -> Option<Vec<u8>> {
        let (codec, prefix) = self.codec()?;
        let mut buffer = [0; 8];
        let (result, _, len) = codec.new_encoder().encode_from_utf8_without_replacement(
            ch.encode_utf8(&mut [0; 4]),
            &mut buffer,
            true,
        );
        let code = buffer[..len]
            .strip_prefix(prefix)
            .filter(|_| result == EncoderResult::InputEmpty)?;
        // The codecs have later and vendors' additions, which X does not know.
        let standard = match (self, code) {
            (GREEK, [0xa4 | 0xa5 | 0xaa]) => false,
            (Upper(_) | Small(_), [0xa0..=0xff]) => true,
            (JAPANESE, [0xa1..=0xa8 | 0xb0..=0xf4, 0xa1..=0xfe]) => true,
            (KOREAN, [0xa1..=0xfd, 0xa1..=0xfe]) => true,
            (CHINESE, [0xb0..=0xf7, 0xa1..=0xfe]) => true,
            _ => false,
        };
        (standard && self.decode(code) == Some(ch)).then(|| code.to_vec())
    }
}

/// The encoding of an extended segment, such as `koi8-r`, `big5-0` or `microsoft-cp1251`.
pub fn named(name: &[u8]) -> Option<&'static codecs::Encoding> {
    let name = name.to_ascii_lowercase();
    let name = name.strip_prefix(b"microsoft-").unwrap_or(&name);
    codecs::Encoding::for_label(name.strip_suffix(b"-0").unwrap_or(name))
}

//! The character sets that core fonts are encoded in, and that `[codeset=...]` names.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ffi::CString;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Charset {
    /// The Unicode characters up to this one.
    Unicode(char),
    /// Part of ISO 8859, by number.
    Latin(u8),
    /// The one-byte codes of an encoding.
    Bytes(&'static str),
    /// The two-byte codes of an encoding.
    Pairs(&'static str),
    /// The 94x94 set that an EUC encoding selects with a prefix.
    Euc(&'static str, &'static [u8]),
    /// A plane of CNS 11643 after the first.
    Cns(u8),
}

impl Charset {
    pub const ALL: Self = Self::Unicode(char::MAX);

    /// Understands an XLFD's last two fields, with any case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut name = name.to_ascii_lowercase();
        name.retain(|ch| ch.is_ascii_alphanumeric());
        let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        if let Some(part) = name
            .strip_prefix("iso8859")
            .or(name.strip_prefix("fcd8859"))
        {
            return match part {
                "1" | "primary" => Some(Self::Unicode('\u{ff}')),
                _ => part
                    .parse()
                    .ok()
                    .filter(|part| matches!(part, 2..=11 | 13..=16))
                    .map(Self::Latin),
            };
        }
        if let Some(plane) = name.strip_prefix("cns116431992") {
            return match u8::from_str_radix(plane, 16).ok()? {
                1 => Some(Self::Euc("EUC-TW", &[])),
                plane @ (2..=7 | 15) => Some(Self::Cns(plane)),
                _ => None,
            };
        }
        Some(match () {
            () if is(&[
                "iso10646", "unicode", "utf8", "jisx0221", "ksc5700", "gb13000",
            ]) =>
            {
                Self::ALL
            }
            () if is(&["ascii", "usascii", "ansix34", "iso646"]) => Self::Unicode('\x7f'),
            () if is(&["tis620"]) => Self::Latin(11),
            () if is(&["koi8u"]) => Self::Bytes("KOI8-U"),
            () if is(&["koi8r", "gost19768"]) => Self::Bytes("KOI8-R"),
            () if is(&["viscii"]) => Self::Bytes("VISCII"),
            () if is(&["jisx0201"]) => Self::Bytes("SHIFT_JIS"),
            () if is(&["jisx0208", "jisc6226"]) => Self::Euc("EUC-JP", &[]),
            () if is(&["jisx0212"]) => Self::Euc("EUC-JP", &[0x8f]),
            () if is(&["jisx021320001"]) => Self::Euc("EUC-JISX0213", &[]),
            () if is(&["jisx021320002"]) => Self::Euc("EUC-JISX0213", &[0x8f]),
            () if is(&["ksc5601", "ksx1001"]) => Self::Euc("EUC-KR", &[]),
            () if is(&["gb2312", "gb6345", "gb8565"]) => Self::Euc("EUC-CN", &[]),
            () if is(&["gbk"]) => Self::Pairs("GBK"),
            () if is(&["big5hkscs"]) => Self::Pairs("BIG5-HKSCS"),
            () if is(&["big5"]) => Self::Pairs("BIG5"),
            () => return None,
        })
    }

    pub fn has(self, ch: char) -> bool {
        match self {
            Self::Unicode(last) => ch <= last,
            _ => self.encode(ch).is_some(),
        }
    }

    /// The index of a character in a core font of this character set.
    pub fn encode(self, ch: char) -> Option<u16> {
        let single = |bytes: Vec<u8>| <[u8; 1]>::try_from(bytes).ok().map(|[byte]| byte.into());
        let pair = |bytes: &[u8]| bytes.try_into().ok().map(u16::from_be_bytes);
        let euc = |encoding, prefix: &[u8]| {
            let code = pair(convert(ch, encoding)?.strip_prefix(prefix)?)?;
            (code >= 0xa1a1).then_some(code & 0x7f7f)
        };
        match self {
            Self::Unicode(last) => u16::try_from(ch).ok().filter(|_| ch <= last),
            // No alphabet's set has anything this far up, and each conversion would load a module of libc.
            Self::Latin(_) | Self::Bytes("KOI8-R" | "KOI8-U") if ch > '\u{2fff}' => None,
            Self::Latin(part) => single(convert(ch, &format!("ISO-8859-{part}"))?),
            Self::Bytes(encoding) => single(convert(ch, encoding)?),
            Self::Pairs(encoding) => pair(&convert(ch, encoding)?),
            Self::Euc(encoding, prefix) => euc(encoding, prefix),
            Self::Cns(plane) => euc("EUC-TW", &[0x8e, 0xa0 + plane]),
        }
    }
}

/// The bytes of `ch` in an encoding, if libc knows the encoding and it has the character.
fn convert(ch: char, encoding: &str) -> Option<Vec<u8>> {
    thread_local! {
        static OPEN: RefCell<FxHashMap<String, Option<Converter>>> = RefCell::default();
    }
    OPEN.with_borrow_mut(|open| {
        if !open.contains_key(encoding) {
            open.insert(encoding.to_owned(), Converter::open(encoding));
        }
        open[encoding].as_ref()?.convert(ch)
    })
}

struct Converter(libc::iconv_t);

impl Converter {
    fn open(encoding: &str) -> Option<Self> {
        let encoding = CString::new(encoding).ok()?;
        // SAFETY: both names are C strings.
        let handle = unsafe { libc::iconv_open(encoding.as_ptr(), c"UTF-8".as_ptr()) };
        (handle as isize != -1).then(|| Self(handle))
    }

    fn convert(&self, ch: char) -> Option<Vec<u8>> {
        let mut input = [0; 4];
        let mut output = [0_u8; 8];
        let mut unread = ch.encode_utf8(&mut input).len();
        let mut room = output.len();
        let mut from = input.as_mut_ptr().cast();
        let mut to = output.as_mut_ptr().cast();
        // SAFETY: each pointer comes with the length of its buffer. The call without input
        // flushes a character that was held back in case a combining mark followed.
        let inexact = unsafe {
            libc::iconv(self.0, &mut from, &mut unread, &mut to, &mut room)
                | libc::iconv(
                    self.0,
                    std::ptr::null_mut(),
                    std::ptr::null_mut(),
                    &mut to,
                    &mut room,
                )
        };
        (inexact == 0).then(|| output[..output.len() - room].to_vec())
    }
}

impl Drop for Converter {
    fn drop(&mut self) {
        // SAFETY: the handle came from `iconv_open`.
        unsafe { libc::iconv_close(self.0) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encode(name: &str, ch: char) -> Option<u16> {
        Charset::from_name(name).unwrap().encode(ch)
    }

    #[test]
    fn characters_get_their_index_in_each_set() {
        assert_eq!(encode("ISO8859-1", 'é'), Some(0xe9));
        assert_eq!(encode("iso8859-15", '€'), Some(0xa4));
        assert_eq!(encode("KOI8-R", 'ж'), Some(0xd6));
        assert_eq!(encode("ISO10646-1", '日'), Some(0x65e5));
        assert_eq!(encode("JISX0201.1976-0", 'ｱ'), Some(0xb1));
        assert_eq!(encode("jisx0208.1983-0", '日'), Some(0x467c));
        assert_eq!(encode("jisx0212.1990-0", '丂'), Some(0x3021));
        assert_eq!(encode("jisx0213.2000-1", 'か'), Some(0x242b));
        assert_eq!(encode("ksc5601.1987-0", '가'), Some(0x3021));
        assert_eq!(encode("gb2312.1980-0", '啊'), Some(0x3021));
        assert_eq!(encode("big5.eten-0", '一'), Some(0xa440));
        assert_eq!(encode("cns11643.1992-2", '乂'), Some(0x2121));
    }

    #[test]
    fn characters_outside_a_set_have_none() {
        for (name, ch) in [
            ("iso8859-1", '€'),
            ("jisx0208", 'a'),
            ("jisx0208", 'ｱ'),
            ("iso10646-1", '😀'),
        ] {
            assert_eq!(encode(name, ch), None, "{ch} in {name}");
        }
        assert!(Charset::ALL.has('😀'));
    }

    #[test]
    fn unknown_sets_are_refused() {
        assert_eq!(
            ["adobe-fontspecific", "iso8859-12", ""].map(Charset::from_name),
            [None; 3]
        );
    }
}

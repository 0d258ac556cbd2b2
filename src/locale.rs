//! A terminal's character encoding and character widths, as libc tells the programs inside it.

#![allow(unsafe_code)]

use std::cell::{Ref, RefCell};
use std::collections::BTreeSet;
use std::ffi::{CStr, CString};
use std::ops::Range;
use std::rc::{Rc, Weak};

unsafe extern "C" {
    fn wcwidth(ch: libc::wchar_t) -> libc::c_int;
    fn mbrtowc(
        ch: *mut libc::wchar_t,
        bytes: *const u8,
        len: usize,
        state: *mut ShiftState,
    ) -> isize;
    fn wcrtomb(bytes: *mut u8, ch: libc::wchar_t, state: *mut ShiftState) -> isize;
}

/// Room for any libc's `mbstate_t`. All zeroes is the initial state.
#[repr(C)]
#[derive(Default)]
struct ShiftState([u64; 16]);

/// glibc's `MB_LEN_MAX`.
const LONGEST_CHARACTER: usize = 16;
/// What `mbrtowc` returns when the bytes end inside a character.
const INCOMPLETE: isize = -2;
/// The first is built into glibc since 2.35, and most distributions had it long before.
const COMMON_UTF8_LOCALES: [&str; 2] = ["C.UTF-8", "en_US.UTF-8"];
const PRINTABLE_ASCII: Range<usize> = 0x20..0x7f;
/// Widths are remembered for the planes that hold assigned characters in bulk.
const REMEMBERED: usize = 0x20000;

/// By code, the widths of the characters that have been asked about, with -1 for those that take no cell.
/// Controls, and what is no character, stay 0.
pub type KnownWidths = [i8; REMEMBERED];

/// The first character of some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// The character, and how many bytes it took.
    Char(char, usize),
    /// The bytes end inside a character.
    Incomplete,
}

/// An `LC_CTYPE` locale. The process's own locale is never changed, since each terminal has one.
pub struct Locale {
    handle: libc::locale_t,
    name: String,
    is_utf8: bool,
    /// Only the parts that are used take memory.
    widths: RefCell<Box<KnownWidths>>,
}

thread_local! {
    static OPEN: RefCell<Vec<Weak<Locale>>> = const { RefCell::new(Vec::new()) };
    /// The names that have been reported as not installed.
    static REPORTED: RefCell<BTreeSet<String>> = const { RefCell::new(BTreeSet::new()) };
}

impl Locale {
    /// The locale of that name, if it is installed.
    pub fn open(name: &str) -> Option<Rc<Self>> {
        OPEN.with_borrow_mut(|open| {
            open.retain(|locale| locale.strong_count() > 0);
            if let Some(shared) = open
                .iter()
                .filter_map(Weak::upgrade)
                .find(|locale| locale.name == name)
            {
                return Some(shared);
            }
            let locale = Rc::new(Self::load(name)?);
            open.push(Rc::downgrade(&locale));
            Some(locale)
        })
    }

    /// The locale that an environment asks for. One that is not installed is reported, once, and replaced.
    pub fn open_or_substitute(name: &str) -> Rc<Self> {
        if let Some(locale) = Self::open(name) {
            return locale;
        }
        let substitute = if names_utf8(name) {
            Self::any_utf8()
        } else {
            Self::posix()
        };
        if REPORTED.with_borrow_mut(|reported| reported.insert(name.to_owned())) {
            let encoding = if substitute.is_utf8() {
                "UTF-8"
            } else {
                "ASCII"
            };
            warn!("the locale {name} is not installed, so text is taken as {encoding}");
        }
        substitute
    }

    fn any_utf8() -> Rc<Self> {
        let installed = COMMON_UTF8_LOCALES.into_iter().find_map(Self::open);
        installed.unwrap_or_else(|| {
            // We decode UTF-8 ourselves, so all that is missing then is the widths.
            let mut locale = Self::load("C").expect("libc always has the C locale");
            locale.is_utf8 = true;
            Rc::new(locale)
        })
    }

    /// The locale that every system has.
    pub fn posix() -> Rc<Self> {
        Self::open("C").expect("libc always has the C locale")
    }

    fn load(name: &str) -> Option<Self> {
        // A name with a slash would have libc read locale data from any folder.
        let c_name = CString::new(name)
            .ok()
            .filter(|_| !name.is_empty() && !name.contains('/'))?;
        // SAFETY: the name is a C string, and a null base asks for a new object.
        let handle =
            unsafe { libc::newlocale(libc::LC_CTYPE_MASK, c_name.as_ptr(), std::ptr::null_mut()) };
        if handle.is_null() {
            return None;
        }
        let widths = RefCell::new(vec![0; REMEMBERED].into_boxed_slice().try_into().ok()?);
        let mut locale = Self {
            handle,
            name: name.to_owned(),
            is_utf8: false,
            widths,
        };
        locale.is_utf8 = locale.codeset() == "UTF-8";
        // Runs of ASCII are written without asking.
        locale.widths.borrow_mut()[PRINTABLE_ASCII].fill(1);
        Some(locale)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The encoding's name, such as `UTF-8` or `KOI8-R`.
    pub fn codeset(&self) -> String {
        if self.is_utf8 {
            return "UTF-8".into();
        }
        self.active(|| {
            // SAFETY: `nl_langinfo` returns a C string that lives as long as the locale.
            unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }
                .to_string_lossy()
                .into()
        })
    }

    #[inline]
    pub fn is_utf8(&self) -> bool {
        self.is_utf8
    }

    /// The cells a character takes: 0, 1 or 2. One that libc cannot print takes 1.
    #[inline]
    pub fn width(&self, ch: u32) -> usize {
        let known = self
            .widths
            .borrow()
            .get(ch as usize)
            .copied()
            .filter(|&width| width != 0);
        known.unwrap_or_else(|| self.measure(ch)).max(0) as usize
    }

    #[inline]
    pub fn known_widths(&self) -> Ref<'_, KnownWidths> {
        Ref::map(self.widths.borrow(), Box::as_ref)
    }

    #[cold]
    fn measure(&self, ch: u32) -> i8 {
        // SAFETY: `wcwidth` takes any value.
        let width = match self.active(|| unsafe { wcwidth(ch as libc::wchar_t) }) {
            0 => -1,
            2.. => 2,
            _ => 1,
        };
        let is_text = char::from_u32(ch).is_some_and(|ch| !ch.is_control() && ch != '\u{ffff}');
        if let Some(known) = self
            .widths
            .borrow_mut()
            .get_mut(ch as usize)
            .filter(|_| is_text)
        {
            *known = width;
        }
        width
    }

    /// Decodes one character. A byte that starts none is read as Latin-1.
    #[inline]
    pub fn decode_first(&self, bytes: &[u8]) -> Decoded {
        let Some(&first) = bytes.first() else {
            return Decoded::Incomplete;
        };
        let stray = Decoded::Char(char::from(first), 1);
        if first.is_ascii() {
            return stray;
        }
        if self.is_utf8() {
            // Two bytes, as in most alphabets and their marks, need none of the other checks.
            if let [0xc2..0xe0, second @ 0x80..0xc0, ..] = *bytes {
                let code = u32::from(first & 0x1f) << 6 | u32::from(second & 0x3f);
                return char::from_u32(code).map_or(stray, |ch| Decoded::Char(ch, 2));
            }
            // The first byte's leading ones count the character's bytes.
            let announced = first.leading_ones() as usize;
            let head = &bytes[..bytes.len().min(announced)];
            return match std::str::from_utf8(head) {
                Ok(text) => text
                    .chars()
                    .next()
                    .map_or(stray, |ch| Decoded::Char(ch, head.len())),
                Err(error) if error.error_len().is_none() => Decoded::Incomplete,
                Err(_) => stray,
            };
        }
        let mut ch: libc::wchar_t = 0;
        let mut state = ShiftState::default();
        // SAFETY: the pointers are to live values, and the length is that of `bytes`.
        match self.active(|| unsafe { mbrtowc(&mut ch, bytes.as_ptr(), bytes.len(), &mut state) }) {
            INCOMPLETE => Decoded::Incomplete,
            len @ 1.. => {
                char::from_u32(ch as u32).map_or(stray, |ch| Decoded::Char(ch, len as usize))
            }
            _ => stray,
        }
    }

    pub fn decode(&self, mut bytes: &[u8]) -> String {
        if let Some(text) = std::str::from_utf8(bytes)
            .ok()
            .filter(|text| self.is_utf8() || text.is_ascii())
        {
            return text.into();
        }
        let mut text = String::with_capacity(bytes.len());
        while let Some(&first) = bytes.first() {
            let (ch, len) = match self.decode_first(bytes) {
                Decoded::Char(ch, len) => (ch, len),
                Decoded::Incomplete => (char::from(first), 1),
            };
            text.push(ch);
            bytes = &bytes[len..];
        }
        text
    }

    /// Appends `ch` to `bytes`, unless the encoding lacks it.
    pub fn encode_char(&self, ch: char, bytes: &mut Vec<u8>) -> bool {
        let mut buffer = [0; LONGEST_CHARACTER];
        let len = if ch.is_ascii() || self.is_utf8() {
            ch.encode_utf8(&mut buffer).len() as isize
        } else {
            // SAFETY: the buffer holds the longest character of any encoding.
            self.active(|| unsafe {
                wcrtomb(buffer.as_mut_ptr(), ch as _, &mut ShiftState::default())
            })
        };
        usize::try_from(len)
            .map(|len| bytes.extend_from_slice(&buffer[..len]))
            .is_ok()
    }

    /// Encodes `text`, with `?` for what the encoding lacks.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.is_utf8() {
            return text.into();
        }
        let mut bytes = Vec::with_capacity(text.len());
        for ch in text.chars() {
            if !self.encode_char(ch, &mut bytes) {
                bytes.push(b'?');
            }
        }
        bytes
    }

    fn active<T>(&self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the handle is live until `self` is dropped.
        let previous = unsafe { libc::uselocale(self.handle) };
        let result = work();
        // SAFETY: this is the locale that was active a moment ago.
        unsafe { libc::uselocale(previous) };
        result
    }
}

/// Whether a name such as `de_DE.utf8@euro` asks for UTF-8. An ssh from macOS brings the bare `UTF-8`.
fn names_utf8(name: &str) -> bool {
    let without_modifier = name.split('@').next().unwrap_or(name);
    let codeset = without_modifier.rsplit('.').next().unwrap_or(name);
    codeset.replace('-', "").eq_ignore_ascii_case("utf8")
}

impl Drop for Locale {
    fn drop(&mut self) {
        // SAFETY: the handle came from `newlocale`, and `active` never leaves it in use.
        unsafe { libc::freelocale(self.handle) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_follow_libc() {
        let locale = Locale::open("C.UTF-8").unwrap();
        let widths = ['a', '日', '\u{301}', '😀', '\u{20000}'].map(|ch| locale.width(ch as u32));
        assert_eq!(widths, [1, 2, 0, 2, 2]);
    }

    #[test]
    fn bytes_that_are_not_utf8_read_as_latin1() {
        let locale = Locale::open("C.UTF-8").unwrap();
        assert_eq!(locale.decode(b"\xc3\xa9 \xe9! \xe6\x97"), "é é! æ\u{97}");
        assert_eq!(locale.decode_first(b"\xe6\x97"), Decoded::Incomplete);
    }

    #[test]
    fn what_an_encoding_lacks_becomes_a_question_mark() {
        assert_eq!(Locale::posix().encode("a日"), b"a?");
    }

    #[test]
    fn a_missing_locale_keeps_its_encoding_if_that_is_utf8() {
        let open = |name| crate::report::capture(|| Locale::open_or_substitute(name)).0;
        for name in ["xx_XX.UTF-8", "xx_XX.utf8@euro", "UTF-8"] {
            let locale = open(name);
            assert_eq!(locale.decode("é日".as_bytes()), "é日");
            assert_eq!(locale.width('日'.into()), 2);
        }
        for name in ["xx_XX", "xx_XX.ISO-8859-1", "xx_XX@utf8"] {
            assert!(!open(name).is_utf8());
        }
    }

    #[test]
    fn a_missing_locale_is_reported_once() {
        let open = || crate::report::capture(|| Locale::open_or_substitute("xx_XX.UTF-8")).1;
        assert_eq!(
            String::from_utf8(open()).unwrap(),
            "urxvt: the locale xx_XX.UTF-8 is not installed, so text is taken as UTF-8\n"
        );
        assert_eq!(open(), b"");
    }

    #[test]
    fn unknown_names_and_paths_are_refused() {
        assert!(Locale::open("xx_XX.nonesuch").is_none());
        assert!(Locale::open("/usr/lib/locale/C.utf8").is_none());
    }
}

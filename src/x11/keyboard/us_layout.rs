//! What the keys of a PC keyboard are in the US layout, whichever layout is in use.

/// A row of keys that type characters.
struct Row {
    /// XKB names a key by its row and its place in it, from 1: `AD01` is Q.
    name: &'static str,
    /// The first key's code on Linux, for servers that tell no names.
    first_code: u8,
    plain: &'static str,
    shifted: &'static str,
}

const fn row(name: &'static str, first_code: u8, faces: [&'static str; 2]) -> Row {
    let [plain, shifted] = faces;
    Row {
        name,
        first_code,
        plain,
        shifted,
    }
}

const ROWS: [Row; 6] = [
    row("AE", 10, ["1234567890-=", "!@#$%^&*()_+"]),
    row("AD", 24, ["qwertyuiop[]", "QWERTYUIOP{}"]),
    row("AC", 38, ["asdfghjkl;'", "ASDFGHJKL:\""]),
    row("AB", 52, ["zxcvbnm,./", "ZXCVBNM<>?"]),
    row("TLDE", 49, ["`", "~"]),
    row("BKSL", 51, ["\\", "|"]),
];

/// The two characters on a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UsKey {
    pub plain: char,
    pub shifted: char,
}

impl Row {
    fn key(&self, index: usize) -> Option<UsKey> {
        Some(UsKey {
            plain: self.plain.chars().nth(index)?,
            shifted: self.shifted.chars().nth(index)?,
        })
    }
}

impl UsKey {
    /// The key that XKB gives this name.
    pub fn named(name: &str) -> Option<Self> {
        ROWS.iter()
            .find_map(|row| match name.strip_prefix(row.name)? {
                "" => row.key(0),
                place => row.key(place.parse::<usize>().ok()?.checked_sub(1)?),
            })
    }

    pub fn with_code(code: u8) -> Option<Self> {
        ROWS.iter()
            .find_map(|row| row.key(code.checked_sub(row.first_code)?.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_codes_lead_to_the_same_keys() {
        for (name, code, plain) in [("AB03", 54, 'c'), ("AE12", 21, '='), ("BKSL", 51, '\\')] {
            assert_eq!(UsKey::named(name).unwrap().plain, plain);
            assert_eq!(UsKey::with_code(code), UsKey::named(name));
        }
        assert_eq!(["AE13", "AE00", "SPCE"].map(UsKey::named), [None; 3]);
        assert_eq!([9, 22, 50, 65].map(UsKey::with_code), [None; 4]);
    }
}

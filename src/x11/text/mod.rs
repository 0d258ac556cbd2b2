//! Text in window properties and selections: `STRING`, `COMPOUND_TEXT` and `UTF8_STRING`.

mod charset;
pub mod compound;

use x11rb::protocol::xproto::{Atom, AtomEnum};

use super::Atoms;

/// How text is laid out in a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Latin1,
    Compound,
    Utf8,
}

impl Encoding {
    /// The ICCCM's choice for `WM_NAME` and the `TEXT` target: `STRING` where that loses nothing.
    pub fn legacy_for(text: &str) -> Self {
        if text.chars().all(|ch| u8::try_from(ch).is_ok()) {
            Self::Latin1
        } else {
            Self::Compound
        }
    }

    /// The encoding that a property's type stands for.
    pub fn of_type(atoms: &Atoms, kind: Atom) -> Option<Self> {
        [Self::Latin1, Self::Compound, Self::Utf8]
            .into_iter()
            .find(|encoding| encoding.atom(atoms) == kind)
    }

    /// The type of a property in this encoding.
    pub fn atom(self, atoms: &Atoms) -> Atom {
        match self {
            Self::Latin1 => AtomEnum::STRING.into(),
            Self::Compound => atoms.COMPOUND_TEXT,
            Self::Utf8 => atoms.UTF8_STRING,
        }
    }

    /// Encodes `text`, with `?` for what Latin-1 lacks.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Latin1 => text
                .chars()
                .map(|ch| u8::try_from(ch).unwrap_or(b'?'))
                .collect(),
            Self::Compound => compound::encode(text),
            Self::Utf8 => text.into(),
        }
    }

    /// Decodes `bytes`, with U+FFFD for what is malformed.
    pub fn decode(self, bytes: Vec<u8>) -> String {
        match self {
            Self::Latin1 => bytes.into_iter().map(char::from).collect(),
            Self::Compound => compound::decode(&bytes),
            Self::Utf8 => String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
        }
    }
}

/// Reads any bytes as compound text, and checks that the result survives being written and read again.
#[cfg(feature = "internals")]
pub fn fuzz(bytes: &[u8]) {
    let text = compound::decode(bytes).replace(char::is_control, "");
    assert_eq!(compound::decode(&compound::encode(&text)), text);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legacy_text_is_latin1_where_it_fits() {
        assert_eq!(Encoding::legacy_for("café"), Encoding::Latin1);
        assert_eq!(Encoding::legacy_for("€"), Encoding::Compound);
    }

    #[test]
    fn what_cannot_be_converted_is_marked() {
        assert_eq!(Encoding::Latin1.encode("é日"), b"\xe9?");
        assert_eq!(Encoding::Latin1.decode(b"\xe9".to_vec()), "é");
        assert_eq!(Encoding::Utf8.decode(b"a\xffb".to_vec()), "a\u{fffd}b");
    }
}

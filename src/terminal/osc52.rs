//! The text of OSC 52, with which a program sets and reads the selections.

use std::rc::Rc;

use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD, Engine};

use super::frontend::Which;

/// Repairing what is not UTF-8 can triple its size, so more than this is refused.
const MAX_MALFORMED: usize = 1 << 20;

pub enum Wish {
    /// The answer repeats `letters`, so they are only those that we know.
    Read { which: Which, letters: String },
    Write {
        selections: Vec<Which>,
        text: Rc<str>,
    },
    /// The data is empty, or is not base64.
    Clear(Vec<Which>),
}

impl Wish {
    pub fn parse(text: &str) -> Option<Self> {
        let (letters, data) = text.split_once(';')?;
        let selections = named(letters);
        if data == "?" {
            let known = "cpqs".chars().filter(|&letter| letters.contains(letter));
            return Some(Self::Read {
                which: *selections.first()?,
                letters: known.collect(),
            });
        }
        let Some(bytes) = decode(data).filter(|bytes| !bytes.is_empty()) else {
            return Some(Self::Clear(selections));
        };
        let text = as_text(bytes)?.into();
        Some(Self::Write { selections, text })
    }
}

pub fn answer(letters: &str, text: &str) -> String {
    format!("{letters};{}", BASE64_STANDARD.encode(text))
}

/// The selections that xterm's letters name, each once.
fn named(letters: &str) -> Vec<Which> {
    let letters = if letters.is_empty() { "cp" } else { letters };
    let mut selections = Vec::new();
    for letter in letters.chars() {
        let which = match letter {
            'c' => Which::Clipboard,
            'p' | 's' => Which::Primary,
            'q' => Which::Secondary,
            _ => continue,
        };
        if !selections.contains(&which) {
            selections.push(which);
        }
    }
    selections
}

/// Reads base64 with or without padding and line breaks.
fn decode(data: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = data
        .bytes()
        .filter(|byte| *byte != b'=' && !byte.is_ascii_whitespace())
        .collect();
    BASE64_STANDARD_NO_PAD.decode(digits).ok()
}

fn as_text(bytes: Vec<u8>) -> Option<String> {
    match String::from_utf8(bytes) {
        Ok(text) => Some(text),
        Err(error) => (error.as_bytes().len() <= MAX_MALFORMED)
            .then(|| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_name_each_selection_once() {
        assert_eq!(
            named("s0pcq"),
            [Which::Primary, Which::Clipboard, Which::Secondary]
        );
        assert_eq!(named(""), [Which::Clipboard, Which::Primary]);
    }

    #[test]
    fn base64_may_be_untidy_but_not_wrong() {
        assert_eq!(
            ["w6k=", "w6\nk", ""].map(decode),
            ["é", "é", ""].map(|text| Some(text.into()))
        );
        assert_eq!(decode("!"), None);
    }

    #[test]
    fn what_is_not_base64_clears_and_too_much_to_repair_does_nothing() {
        assert!(matches!(Wish::parse("c;!"), Some(Wish::Clear(_))));
        assert!(Wish::parse(&format!("c;{}", "////".repeat(MAX_MALFORMED))).is_none());
    }
}

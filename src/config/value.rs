//! The kinds of value that settings take, and how each is read.

use super::color;
use super::geometry::Geometry;

const TRUE: [&str; 4] = ["true", "yes", "on", "1"];
const FALSE: [&str; 4] = ["false", "no", "off", "0"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Boolean,
    Integer,
    Decimal,
    /// An X id, in decimal, or in hexadecimal after `0x`.
    Id,
    Color,
    Fonts,
    Geometry,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Any of these words, with commas between.
    Choices(&'static [&'static str]),
    File,
    Directory,
    Extensions,
    /// A name or a list of names, to which spaces at the end add nothing.
    Name,
    /// A string in which every byte counts.
    Text,
}

impl Kind {
    /// What stands for the value in help texts.
    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Integer | Self::Decimal => "number",
            Self::Id => "id",
            Self::Color => "colour",
            Self::Fonts => "fonts",
            Self::Geometry => "geometry",
            Self::Choice(_) | Self::Choices(_) => "mode",
            Self::File => "file",
            Self::Directory => "directory",
            Self::Extensions => "extensions",
            Self::Name => "name",
            Self::Text => "string",
        }
    }

    /// The words to choose from, if it is a choice.
    pub fn words(self) -> &'static [&'static str] {
        match self {
            Self::Choice(words) | Self::Choices(words) => words,
            _ => &[],
        }
    }

    /// A resource's value without the invisible spaces that editors leave.
    pub fn tidy(self, value: &[u8]) -> &[u8] {
        if self == Self::Text {
            value
        } else {
            value.trim_ascii()
        }
    }

    /// Whether the whole of `value` means something.
    pub fn accepts(self, value: &str) -> bool {
        let is_word = |word: &str| is_one_of(word.as_bytes(), self.words());
        match self {
            Self::Boolean => is_true(value.as_bytes()) || is_one_of(value.as_bytes(), &FALSE),
            Self::Integer => value.parse::<i64>().is_ok(),
            Self::Decimal => value.parse().is_ok_and(f64::is_finite),
            Self::Id => id(value.as_bytes()).is_some(),
            Self::Color => color::parse(value).is_some() || value.parse::<u8>().is_ok(),
            Self::Geometry => Geometry::parse(value)
                .is_some_and(|size| ![size.width, size.height].contains(&Some(0))),
            Self::Choice(_) => is_word(value),
            Self::Choices(_) => value.split(',').all(is_word),
            Self::Fonts
            | Self::File
            | Self::Directory
            | Self::Extensions
            | Self::Name
            | Self::Text => true,
        }
    }
}

fn is_one_of(value: &[u8], words: &[&str]) -> bool {
    words
        .iter()
        .any(|word| value.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
}

/// Anything but a word for true is false.
pub fn is_true(value: &[u8]) -> bool {
    is_one_of(value, &TRUE)
}

/// The whole number that `value` starts with.
pub fn integer(value: &[u8]) -> Option<i64> {
    match value.trim_ascii_start() {
        [b'-', digits @ ..] => leading_digits(digits, 10).map(|number| -number),
        [b'+', digits @ ..] | digits => leading_digits(digits, 10),
    }
}

/// The number that `value` starts with, written as in C.
pub fn id(value: &[u8]) -> Option<i64> {
    match value.trim_ascii_start() {
        [b'0', b'x' | b'X', digits @ ..] => leading_digits(digits, 16),
        digits @ [b'0', ..] => leading_digits(digits, 8),
        decimal => integer(decimal),
    }
}

fn leading_digits(text: &[u8], radix: u32) -> Option<i64> {
    let digits = text
        .iter()
        .map_while(|&digit| char::from(digit).to_digit(radix))
        .map(i64::from);
    digits.reduce(|number, digit| number.saturating_mul(radix.into()).saturating_add(digit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_at_its_last_digit() {
        let values = [" 12 lines", "-3", "+4", "many", "99999999999999999999"];
        assert_eq!(
            values.map(|text| integer(text.as_bytes())),
            [Some(12), Some(-3), Some(4), None, Some(i64::MAX)]
        );
    }

    #[test]
    fn ids_are_written_as_in_c() {
        assert_eq!(
            ["0x1F", "017", "17", "0"].map(|text| id(text.as_bytes()).unwrap()),
            [31, 15, 17, 0]
        );
    }

    #[test]
    fn booleans_ignore_case_and_spaces() {
        assert!(
            ["True ", "YES", "on\r", "1"]
                .iter()
                .all(|text| is_true(text.as_bytes()))
        );
        assert!(
            !is_true(b"enabled")
                && !Kind::Boolean.accepts("enabled")
                && Kind::Boolean.accepts("Off")
        );
    }
}

//! The Rust types that Perl's arguments arrive as, and that results leave as.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::argument::Argument;
use crate::report::Result;

/// A value on its way to Perl.
pub enum Value {
    /// No result at all. Anywhere else, `undef`.
    Nothing,
    Undef,
    Boolean(bool),
    Integer(i64),
    Number(f64),
    Bytes(Vec<u8>),
    Text(String),
    /// A reference to an array.
    Renditions(Vec<u32>),
    /// A function's several results. Anywhere else, a reference to an array.
    List(Vec<Value>),
    /// A reference to a hash.
    Hash(Vec<(&'static str, Value)>),
    /// The id of a [`Handle`](super::Handle).
    Object(u64),
}

/// An argument of a hook that output raises, of which Perl makes the only copy.
#[derive(Clone, Copy)]
pub enum Lent<'a> {
    Integer(i64),
    Text(&'a str),
}

/// A string of octets. A Rust `String` is a string of characters.
pub struct Bytes(pub Vec<u8>);

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

/// A reference to an array of renditions.
pub struct Renditions(pub Vec<u32>);

/// Any number of results.
pub struct List<T>(pub Vec<T>);

impl<T> List<T> {
    pub fn of(items: impl IntoIterator<Item = T>) -> Self {
        Self(items.into_iter().collect())
    }
}

/// An argument that may be `undef`. An `Option` is one that may be left out.
pub struct Nullable<T>(pub Option<T>);

/// A reference to an array of numbers, or else a string: the two ways to give a colour.
pub enum NumbersOrName {
    Numbers(Vec<f64>),
    Name(String),
}

/// As the last parameter, lets further arguments pass unread.
pub struct Rest;

/// A type that an argument can be read as.
pub trait Parameter: Sized {
    /// The conversion that `xs/embed.c` applies first.
    const LETTER: u8;
    const OPTIONAL: bool = false;

    fn read(argument: &Argument) -> Result<Self>;

    fn missing() -> Result<Self> {
        Err(error!("an argument is missing"))
    }
}

macro_rules! parameters {
    ($($type:ty, $letter:literal, |$argument:ident| $read:expr;)*) => {$(
        impl Parameter for $type {
            const LETTER: u8 = $letter;

            fn read($argument: &Argument) -> Result<Self> {
                Ok($read)
            }
        }
    )*};
}

parameters! {
    bool, b'b', |argument| argument.integer != 0;
    // Counts and positions saturate, so that a huge one stays out of range. Masks and ids wrap.
    i32, b'i', |argument| argument.integer.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    u32, b'i', |argument| argument.integer as u32;
    f64, b'n', |argument| argument.number;
    Bytes, b'o', |argument| Bytes(argument.bytes().to_vec());
    String, b't', |argument| characters(argument.bytes()).into_owned();
    // Holds a word without allocating.
    SmolStr, b't', |argument| SmolStr::new(characters(argument.bytes()));
    Renditions, b'I', |argument| Renditions(argument.integers().ok_or_else(array_expected)?.to_vec());
    Vec<f64>, b'N', |argument| argument.numbers().ok_or_else(array_expected)?.to_vec();
    NumbersOrName, b'N', |argument| match argument.numbers() {
        Some(numbers) => NumbersOrName::Numbers(numbers.to_vec()),
        None => NumbersOrName::Name(String::from_utf8_lossy(argument.bytes()).into()),
    };
}

fn array_expected() -> crate::report::Error {
    error!("array reference expected")
}

/// Perl's UTF-8 also encodes surrogates and values beyond Unicode. Each becomes one U+FFFD.
#[inline]
fn characters(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if chunk.invalid().first().is_some_and(|&byte| byte >= 0xc0) {
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    text.into()
}

impl<T: Parameter> Parameter for Option<T> {
    const LETTER: u8 = T::LETTER;
    const OPTIONAL: bool = true;

    fn read(argument: &Argument) -> Result<Self> {
        T::read(argument).map(Some)
    }

    fn missing() -> Result<Self> {
        Ok(None)
    }
}

impl<T: Parameter> Parameter for Nullable<T> {
    const LETTER: u8 = T::LETTER;

    fn read(argument: &Argument) -> Result<Self> {
        argument
            .defined
            .then(|| T::read(argument))
            .transpose()
            .map(Self)
    }
}

impl Parameter for Rest {
    const LETTER: u8 = b'*';
    const OPTIONAL: bool = true;

    fn read(_: &Argument) -> Result<Self> {
        Ok(Self)
    }

    fn missing() -> Result<Self> {
        Ok(Self)
    }
}

/// What a function may return. An `Err` croaks, `None` is `undef`, and `()` is the empty list.
pub trait Outcome {
    fn into_value(self) -> Result<Value>;
}

macro_rules! outcomes {
    ($($($type:ty),+ => |$value:pat_param| $convert:expr;)*) => {$($(
        impl Outcome for $type {
            fn into_value(self) -> Result<Value> {
                let $value = self;
                Ok($convert)
            }
        }
    )+)*};
}

outcomes! {
    Value => |value| value;
    () => |()| Value::Nothing;
    bool => |value| Value::Boolean(value);
    u8, i16, u16, i32, u32 => |value| Value::Integer(value.into());
    i64 => |value| Value::Integer(value);
    usize => |value| Value::Integer(value as i64);
    f64 => |value| Value::Number(value);
    String => |text| Value::Text(text);
    &str => |text| Value::Text(text.into());
    Bytes => |Bytes(bytes)| Value::Bytes(bytes);
    Renditions => |Renditions(renditions)| Value::Renditions(renditions);
}

impl<T: Outcome> Outcome for Result<T> {
    fn into_value(self) -> Result<Value> {
        self?.into_value()
    }
}

impl<T: Outcome> Outcome for Option<T> {
    fn into_value(self) -> Result<Value> {
        self.map_or(Ok(Value::Undef), T::into_value)
    }
}

impl<T: Outcome> Outcome for List<T> {
    fn into_value(self) -> Result<Value> {
        self.0
            .into_iter()
            .map(T::into_value)
            .collect::<Result<_>>()
            .map(Value::List)
    }
}

impl<T: Outcome, const N: usize> Outcome for [T; N] {
    fn into_value(self) -> Result<Value> {
        List(self.into()).into_value()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_outside_unicode_still_counts_as_one() {
        assert_eq!(
            characters(b"a\xed\xa0\x80b\xf4\x90\x80\x80\xef\xbf\xbf"),
            "a\u{fffd}b\u{fffd}\u{ffff}"
        );
    }
}

//! The expressions after `#if`.

use super::macros::{Macros, split_word, take_token};
use crate::config::value;

/// Numbers that `xrdb` defines, such as `WIDTH`. Only conditions see them, so values keep such words.
pub type Symbols = Vec<(String, i64)>;

/// How deeply an expression may nest: beyond any real file, and well within the stack.
const DEEPEST: usize = 64;

type Operation = fn(i64, i64) -> Option<i64>;

/// Spelling, precedence and meaning. Longer spellings come first.
const OPERATORS: [(&str, u8, Operation); 13] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("==", 3, |a, b| Some((a == b).into())),
    ("!=", 3, |a, b| Some((a != b).into())),
    ("<=", 4, |a, b| Some((a <= b).into())),
    (">=", 4, |a, b| Some((a >= b).into())),
    ("<", 4, |a, b| Some((a < b).into())),
    (">", 4, |a, b| Some((a > b).into())),
    ("+", 5, i64::checked_add),
    ("-", 5, i64::checked_sub),
    ("*", 6, i64::checked_mul),
    ("/", 6, i64::checked_div),
    ("%", 6, i64::checked_rem),
];

pub fn is_defined(name: &[u8], macros: &Macros, symbols: &Symbols) -> bool {
    macros.is_defined(name) || symbol(name, symbols).is_some()
}

/// Whether the condition holds, or `None` if it cannot be read.
pub fn evaluate(condition: &[u8], macros: &mut Macros, symbols: &Symbols) -> Option<bool> {
    let condition = answer_defined(condition, macros, symbols)?;
    let mut parser = Parser {
        rest: &macros.expand(&condition).ok()?,
        symbols,
    };
    let result = parser.expression(0, 0)?;
    parser.rest.trim_ascii().is_empty().then_some(result != 0)
}

fn symbol(name: &[u8], symbols: &Symbols) -> Option<i64> {
    symbols
        .iter()
        .find(|(known, _)| known.as_bytes() == name)
        .map(|(_, number)| *number)
}

/// Replaces each `defined(NAME)` by 0 or 1, before the names themselves are replaced.
fn answer_defined(condition: &[u8], macros: &Macros, symbols: &Symbols) -> Option<Vec<u8>> {
    let mut parser = Parser {
        rest: condition,
        symbols,
    };
    let mut answered = Vec::new();
    while !parser.rest.is_empty() {
        match take_token(&mut parser.rest) {
            b"defined" => {
                let is_bracketed = parser.take("(");
                let is_known = is_defined(parser.word()?, macros, symbols);
                answered.push(if is_known { b'1' } else { b'0' });
                if is_bracketed && !parser.take(")") {
                    return None;
                }
            }
            token => answered.extend_from_slice(token),
        }
    }
    Some(answered)
}

struct Parser<'a> {
    rest: &'a [u8],
    symbols: &'a Symbols,
}

impl<'a> Parser<'a> {
    /// Reads operands and the operators that bind more tightly than `floor`.
    fn expression(&mut self, floor: u8, depth: usize) -> Option<i64> {
        let mut left = self.operand(depth)?;
        while let Some((_, precedence, operation)) = OPERATORS
            .into_iter()
            .find(|(spelling, precedence, _)| *precedence > floor && self.take(spelling))
        {
            left = operation(left, self.expression(precedence, depth + 1)?)?;
        }
        Some(left)
    }

    fn operand(&mut self, depth: usize) -> Option<i64> {
        if depth > DEEPEST {
            None
        } else if self.take("!") {
            Some((self.operand(depth + 1)? == 0).into())
        } else if self.take("-") {
            self.operand(depth + 1)?.checked_neg()
        } else if self.take("(") {
            self.expression(0, depth + 1).filter(|_| self.take(")"))
        } else {
            let word = self.word()?;
            // As in C, an unknown name counts as 0.
            let number = value::id(word).or_else(|| symbol(word, self.symbols));
            Some(number.unwrap_or(0))
        }
    }

    fn take(&mut self, spelling: &str) -> bool {
        let text = self.rest.trim_ascii_start();
        let Some(rest) = text.strip_prefix(spelling.as_bytes()) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn word(&mut self) -> Option<&'a [u8]> {
        let (word, rest) = split_word(self.rest.trim_ascii_start());
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(condition: &str) -> Option<bool> {
        let mut macros = Macros::new(1000);
        macros.define(b"SIZE 12");
        evaluate(
            condition.as_bytes(),
            &mut macros,
            &vec![("WIDTH".into(), 1920)],
        )
    }

    #[test]
    fn conditions_read_as_in_c() {
        for condition in [
            "1 + 2 * 3 == 7",
            "defined(SIZE) && !defined DARK",
            "WIDTH >= 1920",
            "(SIZE - 2 - 1) % 0x9 == 0",
        ] {
            assert_eq!(holds(condition), Some(true), "{condition}");
        }
        assert_eq!(holds("UNKNOWN || SIZE < -1"), Some(false));
    }

    #[test]
    fn nonsense_is_refused() {
        for condition in [
            "",
            "1 +",
            "(1",
            "1 / 0",
            "1 1",
            "defined",
            &"(".repeat(100_000),
        ] {
            assert_eq!(holds(condition), None);
        }
    }
}

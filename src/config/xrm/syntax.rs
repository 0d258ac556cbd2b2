//! Lines, comments and escapes.

use std::borrow::Cow;

use memchr::memmem;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line with its continuations joined.
pub struct Line<'a> {
    pub number: usize,
    pub text: Cow<'a, [u8]>,
    /// The left side of the first continuation that looks like a resource of its own.
    pub swallowed: Option<&'a [u8]>,
}

/// The lines of a text that say something.
pub struct Lines<'a> {
    rest: &'a [u8],
    number: usize,
    is_from_windows: bool,
    /// Remembered so that many unclosed comments do not each search to the end.
    has_comment_end: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let is_from_windows = memmem::find_iter(text, b"\r\n").count() * 2 > count_lines(text);
        Self {
            rest: text,
            number: 0,
            is_from_windows,
            has_comment_end: true,
        }
    }

    fn physical_line(&mut self) -> &'a [u8] {
        let end = memchr::memchr(b'\n', self.rest).unwrap_or(self.rest.len());
        let line = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        self.number += 1;
        // In a Unix file, a carriage return that ends a key binding was typed on purpose.
        let keep = || !self.is_from_windows && memmem::find(line, b"keysym").is_some();
        line.strip_suffix(b"\r").filter(|_| !keep()).unwrap_or(line)
    }

    /// Skips blank space, byte-order marks and `/* */` comments, up to something else.
    fn skip_blanks(&mut self) {
        loop {
            let comment = self.comment_length();
            let length = match self.rest {
                [first, ..] if first.is_ascii_whitespace() => 1,
                rest if rest.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len(),
                _ if comment > 0 => comment,
                _ => return,
            };
            self.number += count_lines(&self.rest[..length]);
            self.rest = &self.rest[length..];
        }
    }

    fn comment_length(&mut self) -> usize {
        let Some(body) = self
            .rest
            .strip_prefix(b"/*")
            .filter(|_| self.has_comment_end)
        else {
            return 0;
        };
        let end = memmem::find(body, b"*/");
        self.has_comment_end = end.is_some();
        end.map_or(0, |end| end + "/**/".len())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_blanks();
        while self.rest.starts_with(b"!") || self.rest.starts_with(b"//") {
            self.physical_line();
            self.skip_blanks();
        }
        if self.rest.is_empty() {
            return None;
        }
        let mut piece = self.physical_line();
        let number = self.number;
        let mut joined = Vec::new();
        let mut swallowed = None;
        while let Some(head) = continued(piece) {
            joined.extend_from_slice(head);
            piece = self.physical_line();
            swallowed = swallowed.or_else(|| specifier_at_start(piece));
        }
        let text = if joined.is_empty() {
            piece.into()
        } else {
            [&joined, piece].concat().into()
        };
        Some(Line {
            number,
            text,
            swallowed,
        })
    }
}

/// What comes before the colon, if it is `program.name` or `*name`, unlike `xft` in a list of fonts.
fn specifier_at_start(line: &[u8]) -> Option<&[u8]> {
    let left = line[..memchr::memchr(b':', line)?].trim_ascii();
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"*._-".contains(byte);
    let has_components = left.contains(&b'.') || left.contains(&b'*');
    let is_font_name = left.starts_with(b"-");
    (left.iter().all(is_name) && has_components && !is_font_name).then_some(left)
}

fn count_lines(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// The line without its final backslash, if that joins it to the next.
fn continued(line: &[u8]) -> Option<&[u8]> {
    let head = line.trim_ascii_end().strip_suffix(b"\\")?;
    let is_escaped = head.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    // A backslash before a space escapes it, but after a comma it surely continues a list.
    let is_last = line.len() == head.len() + 1 || head.trim_ascii_end().ends_with(b",");
    (is_last && !is_escaped).then_some(head)
}

/// The line without a `/* */` comment at its end. Elsewhere `/*` may be part of a pattern or a command.
pub fn without_comment(line: &[u8]) -> &[u8] {
    let start = line
        .trim_ascii_end()
        .strip_suffix(b"*/")
        .and_then(|rest| memmem::rfind(rest, b"/*"));
    let before = start
        .map(|start| &line[..start])
        .filter(|before| before.last().is_some_and(u8::is_ascii_whitespace));
    before.map_or(line, <[u8]>::trim_ascii_end)
}

/// The specifier and the value of a line.
pub fn split(line: &[u8]) -> Option<(&[u8], Vec<u8>)> {
    let line = line.split(|&byte| byte == b'\n').next()?;
    let (specifier, rest) = line.split_at(memchr::memchr(b':', line)?);
    let indent = rest[1..]
        .iter()
        .take_while(|byte| b" \t".contains(byte))
        .count();
    Some((specifier, unescape(&rest[1 + indent..])))
}

/// Resolves backslashes. Values are C strings, so a NUL ends them.
fn unescape(mut text: &[u8]) -> Vec<u8> {
    let mut value = Vec::with_capacity(text.len());
    while let Some((byte, rest)) = first_byte(text)
        && byte != 0
    {
        value.push(byte);
        text = rest;
    }
    value
}

/// The byte that the start of `text` stands for, and what follows it.
fn first_byte(text: &[u8]) -> Option<(u8, &[u8])> {
    match text {
        [] | [b'\\'] => None,
        [b'\\', b'n', rest @ ..] => Some((b'\n', rest)),
        [b'\\', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', rest @ ..] => {
            // As in Xlib, what is too large for a byte loses its top bit.
            let digits = text[1..4].iter().map(|digit| digit - b'0');
            Some((digits.fold(0, |byte, digit| byte << 3 | digit), rest))
        }
        [b'\\', literal, rest @ ..] | [literal, rest @ ..] => Some((*literal, rest)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str) -> Vec<String> {
        let numbered = Lines::new(text.as_bytes());
        numbered
            .map(|line| format!("{}:{}", line.number, String::from_utf8_lossy(&line.text)))
            .collect()
    }

    #[test]
    fn comments_and_blank_lines_are_skipped_but_counted() {
        assert_eq!(
            lines("! a\\\n\n  a: 1\n/* b: 2\n*/ c: 3\n// d: 4\n/* e"),
            ["3:a: 1", "5:c: 3", "7:/* e"]
        );
    }

    #[test]
    fn a_final_backslash_joins_lines() {
        assert_eq!(
            lines("a: 1,\\\n 2, \\ \n3\nb: \\\\\nc: x\\ \nd: \\"),
            ["1:a: 1, 2, 3", "4:b: \\\\", "5:c: x\\ ", "6:d: "]
        );
    }

    #[test]
    fn carriage_returns_end_lines_unless_a_binding_means_them() {
        assert_eq!(
            lines("a: 1,\\\r\n2\r\n*keysym.F1: ls\r\n"),
            ["1:a: 1,2", "3:*keysym.F1: ls"]
        );
        assert_eq!(
            lines("a: 1\r\n\n\n*keysym.F1: ls\r\n"),
            ["1:a: 1", "4:*keysym.F1: ls\r"]
        );
    }

    #[test]
    fn only_a_comment_that_ends_the_line_is_cut() {
        assert_eq!(without_comment(b"a: 1 /* left */ "), b"a: 1");
        for line in ["a: ls /*", "a: ls /usr/*/*/", "a: /*/"] {
            assert_eq!(without_comment(line.as_bytes()), line.as_bytes());
        }
    }

    #[test]
    fn escapes_are_resolved() {
        let value = |line: &str| split(line.as_bytes()).unwrap().1;
        assert_eq!(value(r"a :  \ \033[\\n\n\e\12: "), b" \x1b[\\n\ne12: ");
        assert_eq!(value(r"a:x\000y"), b"x");
    }
}

//! One line of a Compose file, as Compose(5) describes it.

use xkeysym::Keysym;

use crate::input::Modifiers;
use crate::input::bindings::keysym_named;
use crate::report::Result;

/// The modifiers that `!` and `None` speak of. Num Lock and AltGr never matter.
const NAMEABLE: Modifiers = Modifiers::SHIFT
    .union(Modifiers::LOCK)
    .union(Modifiers::CONTROL)
    .union(Modifiers::MOD1);

/// One key of a sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stroke {
    pub keysym: Keysym,
    /// The modifiers that matter, and those of them that must be held.
    pub checked: Modifiers,
    pub required: Modifiers,
}

impl Stroke {
    pub fn matches(self, keysym: Keysym, held: Modifiers) -> bool {
        self.keysym == keysym && held & self.checked == self.required
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub strokes: Vec<Stroke>,
    /// In whichever encoding the file has.
    pub text: Option<Vec<u8>>,
    pub keysym: Keysym,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Statement {
    Nothing,
    /// A path, in which `%` is still to be expanded.
    Include(Vec<u8>),
    Rule(Rule),
}

pub fn parse(line: &[u8]) -> Result<Statement> {
    let mut line = Scanner(line);
    if line.is_at_end() {
        return Ok(Statement::Nothing);
    }
    let statement = if line.accept(b"include") {
        let path = line.string()?;
        Statement::Include(path.ok_or_else(|| error!("include needs a path in quotes"))?)
    } else {
        Statement::Rule(line.rule()?)
    };
    if !line.is_at_end() {
        return Err(error!("there is more on the line than a comment"));
    }
    Ok(statement)
}

/// What is left of a line.
struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn rule(&mut self) -> Result<Rule> {
        let mut rule = Rule::default();
        rule.strokes.push(self.stroke()?);
        while !self.accept(b":") {
            rule.strokes.push(self.stroke()?);
        }
        rule.text = self.string()?;
        match self.word() {
            "" if rule.text.is_none() => return Err(error!("nothing follows the colon")),
            "" => {}
            // The text is what counts, and a name that is newer than xkbcommon should not cost it.
            name if rule.text.is_some() => rule.keysym = keysym_named(name).unwrap_or_default(),
            name => rule.keysym = known_keysym(name)?,
        }
        Ok(rule)
    }

    fn stroke(&mut self) -> Result<Stroke> {
        let mut stroke = Stroke::default();
        if self.accept(b"!") || self.accept(b"None") {
            stroke.checked = NAMEABLE;
        }
        while !self.accept(b"<") {
            let is_forbidden = self.accept(b"~");
            let modifier = match self.word() {
                "Shift" => Modifiers::SHIFT,
                "Lock" | "Caps" => Modifiers::LOCK,
                "Ctrl" => Modifiers::CONTROL,
                "Alt" | "Meta" => Modifiers::MOD1,
                "" => return Err(error!("a key in <> or a colon is missing")),
                name => return Err(error!("there is no modifier called '{name}'")),
            };
            stroke.checked.insert(modifier);
            stroke.required.set(modifier, !is_forbidden);
        }
        stroke.keysym = known_keysym(self.word())?;
        if !self.accept(b">") {
            return Err(error!("a > is missing"));
        }
        Ok(stroke)
    }

    /// The text in quotes that comes next, if any does.
    fn string(&mut self) -> Result<Option<Vec<u8>>> {
        if !self.accept(b"\"") {
            return Ok(None);
        }
        let mut text = Vec::new();
        loop {
            match self.byte_of_string()? {
                b'"' => return Ok(Some(text)),
                b'\\' => text.push(self.escape()?),
                byte => text.push(byte),
            }
        }
    }

    /// The byte that the text behind a backslash stands for.
    fn escape(&mut self) -> Result<u8> {
        if let Some(octal) = self.number(8, 3) {
            return Ok(octal);
        }
        Ok(match self.byte_of_string()? {
            b'x' | b'X' => self.number(16, 2).ok_or(error!("\\x needs digits"))?,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            byte => byte,
        })
    }

    fn number(&mut self, radix: u32, most_digits: usize) -> Option<u8> {
        let digits = self.take_while(most_digits, |byte| char::from(byte).is_digit(radix));
        Some(u32::from_str_radix(digits, radix).ok()? as u8)
    }

    fn byte_of_string(&mut self) -> Result<u8> {
        let byte = self.0.split_off_first().copied();
        byte.ok_or_else(|| error!("the closing quote is missing"))
    }

    fn word(&mut self) -> &'a str {
        self.0 = self.0.trim_ascii_start();
        self.take_while(usize::MAX, |byte| {
            byte.is_ascii_alphanumeric() || byte == b'_'
        })
    }

    /// `is_wanted` must accept only ASCII.
    fn take_while(&mut self, most: usize, is_wanted: impl Fn(u8) -> bool) -> &'a str {
        let candidates = self.0.iter().take(most);
        let count = candidates.take_while(|&&byte| is_wanted(byte)).count();
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        str::from_utf8(taken).unwrap_or_default()
    }

    /// Steps over `token` if it comes next.
    fn accept(&mut self, token: &[u8]) -> bool {
        let Some(rest) = self.0.trim_ascii_start().strip_prefix(token) else {
            return false;
        };
        self.0 = rest;
        true
    }

    fn is_at_end(&self) -> bool {
        matches!(self.0.trim_ascii_start(), [] | [b'#', ..])
    }
}

fn known_keysym(name: &str) -> Result<Keysym> {
    keysym_named(name).ok_or_else(|| error!("there is no key called '{name}'"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(line: &str) -> Rule {
        match parse(line.as_bytes()) {
            Ok(Statement::Rule(rule)) => rule,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_result_is_text_or_a_keysym_or_both() {
        assert_eq!(rule("<a><b>:eacute# note").keysym, Keysym::eacute);
        assert_eq!(rule("<a> : \"#\" numbersign\r").text.unwrap(), b"#");
        assert_eq!(rule("<a> : \"x\" nonesuch").keysym, Keysym::NoSymbol);
    }

    #[test]
    fn strings_have_escapes() {
        let text = rule(r#"<a> : "\"\\\n\1011\x41f\303\251""#).text.unwrap();
        assert_eq!(text, "\"\\\nA1Afé".as_bytes());
    }

    #[test]
    fn modifiers_are_required_forbidden_or_ignored() {
        let states = [
            Modifiers::MOD2,
            Modifiers::CONTROL,
            Modifiers::CONTROL | Modifiers::SHIFT,
            Modifiers::CONTROL | Modifiers::MOD1,
        ];
        let matches = |modifiers: &str| {
            let stroke = rule(&format!("{modifiers} <a> : b")).strokes[0];
            states.map(|held| u8::from(stroke.matches(Keysym::a, held)))
        };
        assert_eq!(matches(""), [1, 1, 1, 1]);
        assert_eq!(matches("None"), [1, 0, 0, 0]);
        assert_eq!(matches("Ctrl"), [0, 1, 1, 1]);
        assert_eq!(matches("! Ctrl"), [0, 1, 0, 0]);
        assert_eq!(matches("Ctrl ~Alt"), [0, 1, 1, 0]);
    }

    #[test]
    fn errors_name_the_wrong_part() {
        for (line, part) in [
            ("<nonesuch> : a", "'nonesuch'"),
            ("Hyper <a> : a", "'Hyper'"),
            ("<a> \"a\"", "colon"),
            ("<a> :", "colon"),
            ("<a : a", ">"),
            ("<a> : \"a", "quote"),
            ("<a> : a b", "more"),
            ("include file", "quotes"),
        ] {
            let error = parse(line.as_bytes()).unwrap_err();
            assert!(error.0.contains(part), "{line}: {error}");
        }
    }
}

//! `#define`, and replacing what it defines.

use rustc_hash::FxHashMap;

/// How deeply macros may use macros: beyond any real file, and well within the stack.
const DEEPEST: usize = 32;

/// Expanding took more nesting or more text than any real file needs.
#[derive(Debug, PartialEq, Eq)]
pub struct Runaway;

struct Macro {
    parameters: Option<Vec<Vec<u8>>>,
    body: Vec<u8>,
}

pub struct Macros {
    defined: FxHashMap<Vec<u8>, Macro>,
    /// Bytes that replacements may still produce.
    allowance: usize,
}

impl Macros {
    pub fn new(allowance: usize) -> Self {
        Self {
            defined: FxHashMap::default(),
            allowance,
        }
    }

    /// Takes what follows `#define`.
    pub fn define(&mut self, definition: &[u8]) {
        let (name, mut body) = split_word(definition);
        let parameters =
            take_arguments(&mut body).map(|names| names.into_iter().map(Vec::from).collect());
        if !name.is_empty() {
            self.defined.insert(
                name.into(),
                Macro {
                    parameters,
                    body: body.trim_ascii().into(),
                },
            );
        }
    }

    pub fn undefine(&mut self, name: &[u8]) {
        self.defined.remove(name);
    }

    pub fn is_defined(&self, name: &[u8]) -> bool {
        self.defined.contains_key(name)
    }

    pub fn expand(&mut self, text: &[u8]) -> Result<Vec<u8>, Runaway> {
        if self.defined.is_empty() {
            return Ok(text.into());
        }
        Expansion {
            defined: &self.defined,
            allowance: &mut self.allowance,
            active: Vec::new(),
        }
        .run(text, 0)
    }
}

struct Expansion<'a> {
    defined: &'a FxHashMap<Vec<u8>, Macro>,
    allowance: &'a mut usize,
    /// A macro's name inside its own replacement is left alone.
    active: Vec<&'a [u8]>,
}

impl Expansion<'_> {
    fn run(&mut self, mut text: &[u8], depth: usize) -> Result<Vec<u8>, Runaway> {
        if depth > DEEPEST {
            return Err(Runaway);
        }
        let mut output = Vec::new();
        while !text.is_empty() {
            let token = take_token(&mut text);
            let found = self
                .defined
                .get_key_value(token)
                .filter(|_| !self.active.contains(&token));
            match found {
                Some((name, found)) if found.parameters.is_none() || text.starts_with(b"(") => {
                    let body = self.body_of(found, &mut text, depth)?;
                    self.active.push(name);
                    output.extend(self.run(&body, depth + 1)?);
                    self.active.pop();
                }
                _ => output.extend_from_slice(token),
            }
        }
        Ok(output)
    }

    /// A macro's body, with the arguments that start `text` put in.
    fn body_of(
        &mut self,
        called: &Macro,
        text: &mut &[u8],
        depth: usize,
    ) -> Result<Vec<u8>, Runaway> {
        self.spend(called.body.len() + 1)?;
        let Some(parameters) = &called.parameters else {
            return Ok(called.body.clone());
        };
        let mut arguments = FxHashMap::default();
        self.spend(text.len() + parameters.len())?;
        for (parameter, argument) in parameters
            .iter()
            .zip(take_arguments(text).unwrap_or_default())
        {
            arguments.insert(&parameter[..], self.run(argument, depth + 1)?);
        }
        let mut rest = &called.body[..];
        let mut body = Vec::new();
        while !rest.is_empty() {
            // `##` joins the words on either side of it.
            if let Some(after) = rest.strip_prefix(b"##") {
                body.truncate(body.trim_ascii_end().len());
                rest = after.trim_ascii_start();
                continue;
            }
            let token = take_token(&mut rest);
            let replacement = arguments.get(token).map_or(token, Vec::as_slice);
            self.spend(replacement.len())?;
            body.extend_from_slice(replacement);
        }
        Ok(body)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Runaway> {
        *self.allowance = self.allowance.checked_sub(bytes).ok_or(Runaway)?;
        Ok(())
    }
}

/// Splits after the leading letters, digits and underscores.
pub fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    text.split_at(text.iter().take_while(is_in_word).count())
}

/// Takes a word, a quoted string or a single byte.
pub fn take_token<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let length = match text {
        [] => 0,
        [b'"', rest @ ..] => match memchr::memchr(b'"', rest) {
            Some(inside) => 1 + inside + 1,
            None => 1,
        },
        _ => split_word(text).0.len().max(1),
    };
    let token = &text[..length];
    *text = &text[length..];
    token
}

/// Takes `(a, b)` from the start of `text`.
fn take_arguments<'a>(text: &mut &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let inside = text.strip_prefix(b"(")?;
    let mut arguments = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, &byte) in inside.iter().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            b',' | b')' if depth == 0 => {
                arguments.push(inside[start..index].trim_ascii());
                start = index + 1;
                if byte == b')' {
                    *text = &inside[start..];
                    return Some(arguments);
                }
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(definitions: &[&str], text: &str) -> Result<String, Runaway> {
        let mut macros = Macros::new(1 << 16);
        definitions
            .iter()
            .for_each(|definition| macros.define(definition.as_bytes()));
        macros
            .expand(text.as_bytes())
            .map(|text| String::from_utf8(text).unwrap())
    }

    #[test]
    fn whole_words_outside_quotes_are_replaced() {
        let definitions = ["base0 #839496", "fg base0"];
        assert_eq!(
            expand(&definitions, r#"[90]fg base00 "fg""#).unwrap(),
            r#"[90]#839496 base00 "fg""#
        );
    }

    #[test]
    fn arguments_are_put_in_and_pasted() {
        let definitions = [
            "FONT(name, n) xft:name:size=n",
            "SLOT(n) color ## n",
            "BIG 14",
        ];
        assert_eq!(
            expand(&definitions, "SLOT(1): FONT(Fira Code, BIG) FONT").unwrap(),
            "color1: xft:Fira Code:size=14 FONT"
        );
    }

    #[test]
    fn a_macro_may_mention_itself() {
        assert_eq!(expand(&["a b a", "b a"], "a").unwrap(), "a a");
    }

    #[test]
    fn exponential_growth_is_stopped() {
        let definitions: Vec<String> = (0..30).map(|n| format!("m{n} m{0} m{0}", n + 1)).collect();
        assert_eq!(
            expand(
                &definitions.iter().map(String::as_str).collect::<Vec<_>>(),
                "m0"
            ),
            Err(Runaway)
        );
    }
}

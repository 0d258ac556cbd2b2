//! Lists of fonts, as the `font` resources give them.

use super::charset::Charset;

/// Each font of a list may be tried for each new character, so a list's length is a cost.
const LONGEST_LIST: usize = 64;
/// The longest name that urxvt takes.
const LONGEST_NAME: usize = 510;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The X server.
    Core,
    /// Font files on this machine.
    Xft,
}

/// Why a font is in a set, which decides how it is sized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The user named it.
    Listed,
    /// We chose it for single characters. It shrinks until its line is no taller than a cell.
    Fallback,
    /// We chose it for emoji or for shaping words. Such fonts state a line so tall that shrinking
    /// to it would make them hard to read, so each picture is fitted to its cells instead.
    Unshrunk,
}

/// One font of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontSpec {
    pub source: Source,
    pub name: String,
    /// The font is not opened until a character of this set needs it.
    pub charset: Charset,
    pub role: Role,
}

impl FontSpec {
    pub fn new(name: &str, charset: Charset) -> Self {
        let (source, name) = match name.strip_prefix("xft:") {
            Some(name) => (Source::Xft, name),
            None => (Source::Core, name.strip_prefix("x:").unwrap_or(name)),
        };
        Self {
            source,
            name: name.to_owned(),
            charset,
            role: Role::Listed,
        }
    }

    /// Reads a comma-separated list. What cannot be used is left out, with a warning.
    pub fn parse_list(list: &str) -> Vec<Self> {
        let mut items = list
            .split(',')
            .map(str::trim_start)
            .filter(|item| !item.is_empty());
        let specs = items
            .by_ref()
            .take(LONGEST_LIST)
            .filter_map(Self::parse)
            .collect();
        if items.next().is_some() {
            warn!("only the first {LONGEST_LIST} fonts of a list are used");
        }
        specs
    }

    fn parse(item: &str) -> Option<Self> {
        if item.len() > LONGEST_NAME {
            warn!("skipping a font name of more than {LONGEST_NAME} bytes");
            return None;
        }
        let Some(bracketed) = item.strip_prefix('[') else {
            return Some(Self::new(item, Charset::ALL));
        };
        let Some((parameter, name)) = bracketed.split_once(']') else {
            warn!("skipping the font {item:?}: its '[' is never closed");
            return None;
        };
        let charset = parameter
            .strip_prefix("codeset=")
            .and_then(Charset::from_name)
            .unwrap_or_else(|| {
                warn!(
                    "ignoring [{}] before a font name: not a known codeset",
                    parameter.escape_debug()
                );
                Charset::ALL
            });
        Some(Self::new(name.trim_start(), charset)).filter(|_| !name.trim_start().is_empty())
    }
}

impl std::fmt::Display for FontSpec {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.source {
            Source::Core => write!(formatter, "{}", self.name),
            Source::Xft => write!(formatter, "xft:{}", self.name),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::capture;

    fn parse(list: &str) -> (Vec<String>, String) {
        let (specs, warnings) = capture(|| FontSpec::parse_list(list));
        (
            specs.iter().map(FontSpec::to_string).collect(),
            String::from_utf8(warnings).unwrap(),
        )
    }

    #[test]
    fn a_list_mixes_sources_and_codesets() {
        let list = "9x15, x:-misc-*,\t[codeset=JISX0208] xft:Kochi Gothic:antialias=false";
        assert_eq!(
            parse(list).0,
            ["9x15", "-misc-*", "xft:Kochi Gothic:antialias=false"]
        );
        assert_eq!(
            FontSpec::parse_list(list)[2].charset,
            Charset::Euc("EUC-JP", &[])
        );
    }

    #[test]
    fn empty_names_are_skipped_quietly() {
        assert_eq!(
            parse(" ,fixed,,[codeset=utf8], "),
            (vec!["fixed".into()], String::new())
        );
    }

    #[test]
    fn mistakes_are_named_and_the_rest_is_kept() {
        let (names, warnings) = parse("[size=3]a,[codeset=klingon]b,[oops c,d");
        assert_eq!(names, ["a", "b", "d"]);
        assert!(
            ["size=3", "klingon", "[oops c"]
                .iter()
                .all(|word| warnings.contains(word)),
            "{warnings}"
        );
    }

    #[test]
    fn lists_and_names_have_limits() {
        assert_eq!(parse(&"a,".repeat(1000)).0.len(), LONGEST_LIST);
        assert_eq!(parse(&format!("{},b", "a".repeat(1000))).0, ["b"]);
    }

    #[test]
    fn any_text_parses_without_a_panic() {
        let pieces = [
            "[",
            "]",
            ",",
            " ",
            "codeset=",
            "xft:",
            "x:",
            "é",
            "iso8859",
            "-",
            "\0",
            "cns116431992",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let list: String = (0..random.usize(..12))
                .filter_map(|_| random.choice(pieces))
                .collect();
            assert!(parse(&list).0.len() <= list.split(',').count());
        }
    }
}

//! The lists in `perl-ext-common` and `perl-ext`.

use std::collections::{BTreeMap, BTreeSet};

/// What the word `default` stands for.
pub const DEFAULT: [&str; 6] = [
    "confirm-paste",
    "option-popup",
    "readline",
    "searchable-scrollback",
    "selection",
    "selection-popup",
];

/// One item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request<'a> {
    Default,
    /// `name` or `name<argument>`.
    Add(&'a str, Option<&'a str>),
    /// `-name`.
    Remove(&'a str),
    /// `/name`.
    Prohibit(&'a str),
}

impl<'a> Request<'a> {
    pub fn parse_list(list: &'a str) -> impl Iterator<Item = Self> {
        list.split(',')
            .map(str::trim_ascii)
            .filter(|item| !item.is_empty())
            .map(Self::parse)
    }

    fn parse(item: &'a str) -> Self {
        if item == "default" {
            Self::Default
        } else if let Some(name) = item.strip_prefix('-') {
            Self::Remove(name)
        } else if let Some(name) = item.strip_prefix('/') {
            Self::Prohibit(name)
        } else if let Some((name, argument)) =
            item.strip_suffix('>').and_then(|item| item.split_once('<'))
        {
            Self::Add(name, Some(argument))
        } else {
            Self::Add(item, None)
        }
    }
}

/// Extensions by name, each with its arguments.
pub type Wanted = BTreeMap<String, Vec<String>>;

/// What a terminal's lists come to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    /// The extensions to load, in this order, each with its arguments. Some may not be installed.
    pub load: Wanted,
    /// The extensions that escape sequences must not load either.
    pub prohibited: BTreeSet<String>,
}

impl Selection {
    /// Follows the requests in order. `bound` are the extensions that key bindings name.
    pub fn resolve<'a>(requests: impl IntoIterator<Item = Request<'a>>, bound: &[&str]) -> Self {
        let mut selection = Self::default();
        for request in requests {
            match request {
                Request::Default => {
                    selection.load.extend(
                        DEFAULT
                            .iter()
                            .chain(bound)
                            .map(|&name| (name.into(), Vec::new())),
                    );
                }
                Request::Add(name, argument) => {
                    selection.prohibited.remove(name);
                    selection
                        .load
                        .entry(name.into())
                        .or_default()
                        .extend(argument.map(String::from));
                }
                Request::Remove(name) => drop(selection.load.remove(name)),
                Request::Prohibit(name) => drop(selection.prohibited.insert(name.into())),
            }
        }
        selection
            .load
            .retain(|name, _| !selection.prohibited.contains(name));
        selection
    }
}

/// The prefixes of the actions that the terminal carries out itself.
pub const OWN_ACTIONS: [&str; 6] = [
    "string",
    "command",
    "builtin",
    "builtin-string",
    "builtin-reload",
    "perl",
];

/// The extension that a key binding's action is addressed to, as in `font-size:increase`.
pub fn extension_of_action(action: &[u8]) -> Option<&str> {
    // As in urxvt, no binding loads an extension with such a name.
    foreign_prefix(action).filter(|name| !name.starts_with("builtin-"))
}

/// The name before an action's colon, unless it is one of [`OWN_ACTIONS`].
pub fn foreign_prefix(action: &[u8]) -> Option<&str> {
    let name = str::from_utf8(&action[..memchr::memchr(b':', action)?]).ok()?;
    let is_name = !name.is_empty()
        && name
            .chars()
            .all(|ch| ch.is_ascii_alphanumeric() || "-_".contains(ch));
    (is_name && !OWN_ACTIONS.contains(&name)).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resolve(list: &str) -> Selection {
        Selection::resolve(Request::parse_list(list), &["bound"])
    }

    fn loaded(list: &str) -> Vec<String> {
        resolve(list)
            .load
            .iter()
            .map(|(name, arguments)| format!("{name}({})", arguments.join(" ")))
            .collect()
    }

    #[test]
    fn default_brings_in_bound_extensions() {
        let list = "default,-readline,-selection,-option-popup,-selection-popup,-confirm-paste";
        assert_eq!(loaded(list), ["bound()", "searchable-scrollback()"]);
    }

    #[test]
    fn arguments_add_up() {
        assert_eq!(loaded("b<1>, a ,,b<x<y>>,b"), ["a()", "b(1 x<y>)"]);
    }

    #[test]
    fn a_prohibition_lasts_until_the_name_is_listed_again() {
        assert_eq!(loaded("a,/a,/b,b"), ["b()"]);
        assert_eq!(
            resolve("a,/a,/b,b").prohibited,
            BTreeSet::from(["a".into()])
        );
    }

    #[test]
    fn only_some_actions_name_an_extension() {
        let actions = [
            "font-size:increase",
            "perl:x:y",
            "builtin-other:",
            "string:a:b",
            "\x1b[1:",
            "plain",
        ];
        let names = actions.map(|action| extension_of_action(action.as_bytes()));
        assert_eq!(names, [Some("font-size"), None, None, None, None, None]);
    }
}

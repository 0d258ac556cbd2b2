//! The left side of a resource line, such as `URxvt*matcher.button`.

use std::fmt;

/// Longer names match nothing, which bounds the search through a specifier's stars.
const MOST_COMPONENTS: usize = 16;
const BINDINGS: [char; 2] = ['.', '*'];

// What a level of a name adds to a rank. A level that a star skips adds nothing.
const SCORE_OF_NAME: u64 = 4;
const SCORE_OF_WILDCARD: u64 = 2;
const BONUS_IF_TIGHT: u64 = 1;
const BITS_PER_SCORE: usize = 3;

/// Components, each after exactly one binding: `.` for tight or `*` for loose.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Specifier(Box<str>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component<'a> {
    /// Any number of levels may come before this one.
    pub is_loose: bool,
    pub name: &'a str,
}

impl Specifier {
    pub fn parse(text: &str) -> Option<Self> {
        let mut normal = String::with_capacity(text.len() + 1);
        let mut binding = '.';
        for piece in text.trim_ascii().split_inclusive(BINDINGS) {
            let name = piece.trim_end_matches(BINDINGS);
            if !name.is_empty() {
                normal.push(std::mem::replace(&mut binding, '.'));
                normal.push_str(name);
            }
            if piece.ends_with('*') {
                binding = '*';
            }
        }
        (!normal.is_empty()).then(|| Self(normal.into()))
    }

    pub fn components(&self) -> impl Iterator<Item = Component<'_>> + Clone {
        let bindings = self.0.matches(BINDINGS);
        let names = self.0.split(BINDINGS).skip(1);
        bindings.zip(names).map(|(binding, name)| Component {
            is_loose: binding == "*",
            name,
        })
    }

    pub fn last(&self) -> &str {
        self.0.rsplit(BINDINGS).next().unwrap_or_default()
    }

    /// The program that the specifier starts with, unless it starts with a star.
    pub fn program(&self) -> Option<&str> {
        self.components()
            .next()
            .filter(|first| !first.is_loose)
            .map(|first| first.name)
    }

    /// What follows [`program`](Self::program), with dots between the components.
    pub fn resource_name(&self) -> String {
        let rest = self
            .components()
            .skip(usize::from(self.program().is_some()));
        rest.map(|component| component.name)
            .collect::<Vec<_>>()
            .join(".")
    }

    /// How well it matches a full name, if at all. Higher is better.
    pub fn rank(&self, path: &[&str]) -> Option<u64> {
        (path.len() <= MOST_COMPONENTS).then(|| rank(self.components(), path))?
    }
}

/// Scores each level, the first most heavily: a name beats `?`, which beats being skipped by a star;
/// between equals, a tight binding beats a loose one.
fn rank<'a>(
    mut components: impl Iterator<Item = Component<'a>> + Clone,
    path: &[&str],
) -> Option<u64> {
    let Some(Component { is_loose, name }) = components.next() else {
        return path.is_empty().then_some(0);
    };
    let is_wildcard = name == "?";
    let mut score = if is_wildcard {
        SCORE_OF_WILDCARD
    } else {
        SCORE_OF_NAME
    };
    if !is_loose {
        score += BONUS_IF_TIGHT;
    }
    let reach = if is_loose {
        path.len()
    } else {
        path.len().min(1)
    };
    (0..reach)
        .filter(|&level| is_wildcard || name == path[level])
        .find_map(|level| {
            let rest = &path[level + 1..];
            Some(score << (BITS_PER_SCORE * rest.len()) | rank(components.clone(), rest)?)
        })
}

impl fmt::Display for Specifier {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.strip_prefix('.').unwrap_or(&self.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_bindings_is_one_binding() {
        let normal = |text| Specifier::parse(text).map(|specifier| specifier.to_string());
        assert_eq!(normal(" urxvt*.a..b.*c ").as_deref(), Some("urxvt*a.b*c"));
        assert_eq!(normal("*.font").as_deref(), Some("*font"));
        assert_eq!(normal("*."), None);
    }

    #[test]
    fn the_program_is_the_tightly_bound_start() {
        let [named, any] =
            ["URxvt*matcher.button", "*matcher*button"].map(|text| Specifier::parse(text).unwrap());
        assert_eq!(
            (named.program(), named.resource_name().as_str()),
            (Some("URxvt"), "matcher.button")
        );
        assert_eq!(
            (any.program(), any.resource_name().as_str()),
            (None, "matcher.button")
        );
    }
}

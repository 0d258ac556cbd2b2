//! The lines that have been read, and which of them answers a question.

use std::fmt;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::specifier::Specifier;
use super::syntax;

/// Where resources come from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    File(Rc<Path>),
    /// A property of the root window, which `xrdb` sets.
    Property(&'static str),
    CommandLine,
}

/// A line of a source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub source: Source,
    pub line: usize,
}

impl Origin {
    pub const COMMAND_LINE: Self = Self {
        source: Source::CommandLine,
        line: 1,
    };
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::File(path) => write!(formatter, "{}:{}", path.display(), self.line),
            Source::Property(name) => write!(formatter, "{name}:{}", self.line),
            Source::CommandLine => formatter.write_str("command line"),
        }
    }
}

/// One `specifier: value` line.
#[derive(Clone, Debug)]
pub struct Entry {
    pub specifier: Specifier,
    pub value: Vec<u8>,
    pub origin: Origin,
}

impl Entry {
    /// Reads a line as a file would hold it.
    pub fn parse(line: &[u8], origin: Origin) -> Option<Self> {
        let (specifier, value) = syntax::split(line)?;
        Some(Self {
            specifier: Specifier::parse(&String::from_utf8_lossy(specifier))?,
            value,
            origin,
        })
    }
}

/// Entries in the order that they were read. Replaced ones stay, for the checker to point at.
#[derive(Clone, Debug, Default)]
pub struct Database {
    entries: Vec<Entry>,
    /// Only an entry that ends like a question can answer it.
    by_last_component: FxHashMap<String, Vec<usize>>,
}

impl Database {
    pub fn insert(&mut self, entry: Entry) {
        let last = entry.specifier.last().to_owned();
        self.by_last_component
            .entry(last)
            .or_default()
            .push(self.entries.len());
        self.entries.push(entry);
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries that no later one with the same specifier has replaced, in order.
    pub fn current(&self) -> Vec<&Entry> {
        let mut seen = FxHashSet::default();
        let mut current: Vec<_> = self
            .entries
            .iter()
            .rev()
            .filter(|entry| seen.insert(&entry.specifier))
            .collect();
        current.reverse();
        current
    }

    /// The entry that gives the resource `name` of `program`. Both may have several components.
    pub fn lookup(&self, program: &str, name: &str) -> Option<&Entry> {
        let candidates = self.by_last_component.get(name.rsplit('.').next()?)?;
        let path: Vec<&str> = program.split('.').chain(name.split('.')).collect();
        let entries = candidates.iter().map(|&index| &self.entries[index]);
        let ranked = entries.filter_map(|entry| Some((entry.specifier.rank(&path)?, entry)));
        ranked.max_by_key(|(rank, _)| *rank).map(|(_, entry)| entry)
    }
}

impl Extend<Entry> for Database {
    fn extend<T: IntoIterator<Item = Entry>>(&mut self, entries: T) {
        entries.into_iter().for_each(|entry| self.insert(entry));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(lines: &[&str], name: &str) -> Option<String> {
        let mut database = Database::default();
        database.extend(
            lines
                .iter()
                .filter_map(|line| Entry::parse(line.as_bytes(), Origin::COMMAND_LINE)),
        );
        database
            .lookup("URxvt", name)
            .map(|entry| String::from_utf8_lossy(&entry.value).into())
    }

    #[test]
    fn the_more_specific_line_wins_wherever_it_stands() {
        let best_first = [
            "URxvt.font",
            "URxvt*font",
            "*URxvt.font",
            "?.font",
            "?*font",
            "*font",
        ];
        for (index, best) in best_first.iter().enumerate() {
            let lines: Vec<String> = best_first[index..]
                .iter()
                .map(|name| format!("{name}: {name}"))
                .collect();
            let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
            assert_eq!(answer(&lines, "font").as_deref(), Some(*best));
        }
    }

    #[test]
    fn the_later_of_two_equal_lines_wins() {
        assert_eq!(
            answer(&["*font: a", "*.font: b"], "font").as_deref(),
            Some("b")
        );
    }

    #[test]
    fn a_star_spans_components_and_a_dot_does_not() {
        assert_eq!(
            answer(&["URxvt*button: 1"], "matcher.button").as_deref(),
            Some("1")
        );
        assert_eq!(
            answer(
                &["URxvt.button: 1", ".button: 2", "urxvt*button: 3"],
                "matcher.button"
            ),
            None
        );
    }
}

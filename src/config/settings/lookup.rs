//! Which of a database's lines count for one terminal.

use crate::config::identity::{CLASS, FALLBACK_CLASS};
use crate::config::xrm::{Database, Entry, Source, Specifier};

/// The program name that matches any other.
const ANY_PROGRAM: &str = "?";

/// A database as the terminal with one instance name sees it.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    pub database: &'a Database,
    pub instance: &'a str,
}

/// A `keysym.KEY` line.
pub struct KeyLine<'a> {
    pub chord: String,
    pub entry: &'a Entry,
}

/// How strongly a binding counts. The fields are compared in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strength {
    is_option: bool,
    program_rank: usize,
    is_loose: bool,
}

impl<'a> Lookup<'a> {
    /// The program names that the terminal answers to, strongest first.
    pub fn program_names(self) -> [&'a str; 3] {
        [self.instance, CLASS, FALLBACK_CLASS]
    }

    pub fn is_addressed_by(self, specifier: &Specifier) -> bool {
        match specifier.program() {
            None | Some(ANY_PROGRAM) => true,
            Some(program) => self.program_names().contains(&program),
        }
    }

    /// The resource names that lines for this terminal, or for all programs, spell out.
    pub fn resource_names(self) -> impl Iterator<Item = String> {
        let specifiers = self.database.entries().iter().map(|entry| &entry.specifier);
        specifiers
            .filter(move |specifier| self.is_addressed_by(specifier))
            .map(Specifier::resource_name)
    }

    /// The line that gives a resource. One for all programs counts only if none for ours differs.
    pub fn entry(self, name: &str) -> Option<&'a Entry> {
        let general = self.database.lookup("", name);
        let differs = |entry: &&Entry| general.is_none_or(|general| general.value != entry.value);
        self.program_names()
            .into_iter()
            .filter_map(|program| self.database.lookup(program, name))
            .find(differs)
            .or(general)
    }

    /// The key bindings, weakest first.
    pub fn key_lines(self) -> Vec<KeyLine<'a>> {
        let mut lines = Vec::new();
        for entry in self.database.current() {
            if let Some(strength) = self.strength(entry)
                && let Some(chord) = entry.specifier.resource_name().strip_prefix("keysym.")
            {
                let chord = chord.to_owned();
                lines.push((strength, KeyLine { chord, entry }));
            }
        }
        lines.sort_by_key(|(strength, _)| *strength);
        lines.into_iter().map(|(_, line)| line).collect()
    }

    /// `None` for another program's line.
    fn strength(self, entry: &Entry) -> Option<Strength> {
        // Unlike other resources, a binding for all programs outranks one for the class.
        let weakest_first = [
            Some(FALLBACK_CLASS),
            Some(CLASS),
            None,
            Some(self.instance),
            Some(ANY_PROGRAM),
        ];
        let program = entry.specifier.program();
        let mut components = entry.specifier.components();
        Some(Strength {
            is_option: entry.origin.source == Source::CommandLine,
            program_rank: weakest_first.iter().rposition(|known| *known == program)?,
            is_loose: components.any(|part| part.name == "keysym" && part.is_loose),
        })
    }
}

//! `--check-config`: finds the lines that a terminal would silently ignore or misread.

mod foreign;
mod names;
mod startup;
mod values;

use std::collections::BTreeSet;
use std::fmt;
use std::fs::File;
use std::path::Path;

use rustc_hash::FxHashMap;

pub use startup::startup;

use self::names::{Meaning, Vocabulary};
use super::xrm::{Entry, Origin, Reader, Source};
use super::{CLASS, NAME, ServerResources, Settings, sources};
use crate::report::Result;

/// More findings than anyone reads, and few enough to come quickly.
const MOST_FINDINGS: usize = 1000;

/// What the checker needs from the parts of the program that `config` does not depend on.
pub trait Inspector {
    /// A number that is the same for every spelling of a key with its modifiers.
    fn key(&self, chord: &str) -> std::result::Result<u64, Fault>;
    /// What is wrong with the fonts of a list.
    fn fonts(&self, list: &str) -> Vec<Fault>;
}

/// A problem and its remedy.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    what: String,
    fix: String,
}

impl Fault {
    pub fn new(what: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            what: what.into(),
            fix: fix.into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    origin: Origin,
    fault: Fault,
}

impl fmt::Display for Finding {
    /// Control characters from the file are shown, not sent to the user's terminal.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = format!(
            "{}: {}; fix: {}",
            self.origin, self.fault.what, self.fault.fix
        );
        line.chars().try_for_each(|ch| {
            if ch.is_control() {
                write!(formatter, "{}", ch.escape_default())
            } else {
                write!(formatter, "{ch}")
            }
        })
    }
}

/// Findings in order of file and line.
pub type Findings = BTreeSet<Finding>;

/// Checks one file with what it includes. `settings` holds only the command line.
pub fn file(path: &Path, settings: &Settings, inspector: &dyn Inspector) -> Result<Findings> {
    Ok(examine(
        read(path, &ServerResources::default())?,
        settings,
        inspector,
    ))
}

fn read(path: &Path, server: &ServerResources) -> Result<Reader> {
    let mut reader = sources::reader(server);
    let outcome = File::open(path).and_then(|file| reader.read(file, Source::File(path.into())));
    outcome
        .map(|()| reader)
        .map_err(|reason| error!("cannot read {}: {reason}", path.display()))
}

pub(super) fn examine(reader: Reader, settings: &Settings, inspector: &dyn Inspector) -> Findings {
    let mut settings = settings.clone();
    settings.use_database(reader.database);
    let vocabulary = Vocabulary::new(&settings);
    let mut checker = Checker::new(&settings, &vocabulary, inspector);
    let problems = reader
        .problems
        .into_iter()
        .map(|problem| (problem.origin, Fault::new(problem.what, problem.fix)));
    let faults = settings.database().entries().iter().flat_map(|entry| {
        checker
            .faults(entry)
            .into_iter()
            .map(|fault| (entry.origin.clone(), fault))
    });
    problems
        .chain(faults)
        .take(MOST_FINDINGS)
        .map(|(origin, fault)| Finding { origin, fault })
        .collect()
}

struct Checker<'a> {
    settings: &'a Settings,
    vocabulary: &'a Vocabulary<'a>,
    inspector: &'a dyn Inspector,
    /// The line in effect for each resource seen so far.
    resources: FxHashMap<String, Option<&'a Entry>>,
    /// The line in effect for each key.
    keys: FxHashMap<u64, &'a Entry>,
}

impl<'a> Checker<'a> {
    fn new(
        settings: &'a Settings,
        vocabulary: &'a Vocabulary,
        inspector: &'a dyn Inspector,
    ) -> Self {
        let bindings = settings
            .bindings()
            .into_iter()
            .filter(|(_, entry)| !entry.value.is_empty());
        let keys = bindings
            .filter_map(|(key, entry)| Some((inspector.key(&key).ok()?, entry)))
            .collect();
        Self {
            settings,
            vocabulary,
            inspector,
            resources: FxHashMap::default(),
            keys,
        }
    }

    fn faults(&mut self, entry: &'a Entry) -> Vec<Fault> {
        let (name, meaning) = match self.vocabulary.meaning(&entry.specifier) {
            Ok(Some(understood)) => understood,
            Ok(None) => return Vec::new(),
            Err(fault) => return vec![fault],
        };
        let winner = match &meaning {
            Meaning::Binding(key) => match self.inspector.key(key) {
                Ok(key) => self.keys.get(&key).copied(),
                Err(fault) => return vec![fault],
            },
            _ => *self
                .resources
                .entry(name.clone())
                .or_insert_with(|| self.settings.entry(&name)),
        };
        match winner.filter(|winner| winner.value.trim_ascii() != entry.value.trim_ascii()) {
            Some(winner) => overridden(entry, winner).into_iter().collect(),
            None => values::faults(
                &name,
                &meaning,
                &entry.value,
                self.vocabulary,
                self.inspector,
            ),
        }
    }
}

/// Reports a line that loses to another, unless it is there to be overridden.
fn overridden(loser: &Entry, winner: &Entry) -> Option<Fault> {
    let serves_others = loser.specifier.program().is_none() && loser.specifier != winner.specifier;
    let is_system_default = matches!(&loser.origin.source, Source::File(path) if path.starts_with(sources::SYSTEM_DEFAULTS));
    let is_for_one_terminal = winner.origin.source == Source::CommandLine
        || winner
            .specifier
            .program()
            .is_some_and(|program| program != NAME && program != CLASS)
            && winner.specifier.program() != loser.specifier.program();
    if serves_others || is_system_default || is_for_one_terminal {
        return None;
    }
    let fix = match winner.origin.source {
        Source::Property(_) => "load this file again with xrdb, or remove one of the two",
        _ => "remove one of the two",
    };
    Some(Fault::new(
        format!(
            "{} is overridden by {} at {}",
            loser.specifier, winner.specifier, winner.origin
        ),
        fix,
    ))
}

#[cfg(test)]
mod tests;

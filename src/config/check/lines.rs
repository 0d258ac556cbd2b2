//! Going through the lines that have been read, one by one.

use rustc_hash::FxHashMap;

use super::finding::{Fault, Finding, Findings, MOST_FINDINGS, Report};
use super::inspector::Inspector;
use super::names::{Meaning, Vocabulary};
use super::{extensions, installed, preset, values};
use crate::config::identity::{CLASS, NAME};
use crate::config::settings::Settings;
use crate::config::sources::SYSTEM_DEFAULTS;
use crate::config::value::Kind;
use crate::config::xrm::{Entry, Problem, Reader, Source};

/// What is wrong with the lines that `reader` holds. `command_line` has no resources yet.
pub fn examine(reader: Reader, command_line: &Settings, inspector: &dyn Inspector) -> Report {
    let mut settings = command_line.clone();
    settings.use_database(reader.database);
    Report {
        preset: preset::describe(&settings),
        findings: findings(reader.problems, &settings, inspector),
    }
}

fn findings(problems: Vec<Problem>, settings: &Settings, inspector: &dyn Inspector) -> Findings {
    let mut findings = Findings::new();
    let mut garbled_lines = Vec::new();
    for problem in problems {
        garbled_lines.push(problem.origin.clone());
        findings.insert(Finding {
            origin: problem.origin,
            fault: Fault::new(problem.what, problem.fix),
        });
    }

    let mut checker = Checker::new(settings, inspector);
    for entry in settings.lookup().database.entries() {
        if garbled_lines.contains(&entry.origin) {
            continue;
        }
        for fault in checker.faults(entry) {
            if findings.len() >= MOST_FINDINGS {
                return findings;
            }
            let origin = entry.origin.clone();
            findings.insert(Finding { origin, fault });
        }
    }
    findings
}

struct Checker<'a> {
    settings: &'a Settings,
    vocabulary: Vocabulary<'a>,
    inspector: &'a dyn Inspector,
    /// The line in effect for each resource seen so far.
    line_for_resource: FxHashMap<String, Option<&'a Entry>>,
    /// The line in effect for each key.
    line_for_key: FxHashMap<u64, &'a Entry>,
}

impl<'a> Checker<'a> {
    fn new(settings: &'a Settings, inspector: &'a dyn Inspector) -> Self {
        let mut line_for_key = FxHashMap::default();
        for line in settings.lookup().key_lines() {
            if let Ok(key) = inspector.key(&line.chord)
                && !line.entry.value.is_empty()
            {
                line_for_key.insert(key, line.entry);
            }
        }
        Self {
            settings,
            vocabulary: Vocabulary::new(settings),
            inspector,
            line_for_resource: FxHashMap::default(),
            line_for_key,
        }
    }

    fn faults(&mut self, entry: &Entry) -> Vec<Fault> {
        let (name, meaning) = match self.vocabulary.meaning(&entry.specifier) {
            Ok(Some(understood)) => understood,
            Ok(None) => return Vec::new(),
            Err(fault) => return vec![fault],
        };
        match self.line_in_effect(&name, &meaning) {
            Err(fault) => vec![fault],
            Ok(Some(winner)) if winner.value.trim_ascii() != entry.value.trim_ascii() => {
                Vec::from_iter(overridden(entry, winner))
            }
            Ok(_) => self.faults_of_value(&name, &meaning, &entry.value),
        }
    }

    fn line_in_effect(
        &mut self,
        name: &str,
        meaning: &Meaning,
    ) -> Result<Option<&'a Entry>, Fault> {
        if let Meaning::Binding(chord) = meaning {
            let key = self.inspector.key(chord)?;
            return Ok(self.line_for_key.get(&key).copied());
        }
        let remembered = self.line_for_resource.entry(name.into());
        Ok(*remembered.or_insert_with(|| self.settings.lookup().entry(name)))
    }

    fn faults_of_value(&self, name: &str, meaning: &Meaning, value: &[u8]) -> Vec<Fault> {
        let text = String::from_utf8_lossy(value);
        let is_free_text = matches!(meaning, Meaning::Value(Kind::Text) | Meaning::Binding(_));
        if let Some(fault) = values::trailing_comment(name, &text, is_free_text) {
            return vec![fault];
        }
        let text = text.trim_ascii();
        match *meaning {
            Meaning::Binding(_) => Vec::from_iter(extensions::of_action(value, &self.vocabulary)),
            Meaning::Value(Kind::Fonts) => self.inspector.fonts(text),
            Meaning::Value(Kind::Extensions) => extensions::of_list(text, self.settings.catalog()),
            Meaning::Value(kind) if !kind.accepts(text) => vec![values::invalid(name, kind, text)],
            Meaning::Value(_) => installed::faults(name, text, self.settings.env(), self.inspector),
        }
    }
}

/// Reports a line that loses to another, unless it is there to be overridden.
fn overridden(loser: &Entry, winner: &Entry) -> Option<Fault> {
    let serves_others = loser.specifier.program().is_none() && loser.specifier != winner.specifier;
    let is_system_default =
        matches!(&loser.origin.source, Source::File(path) if path.starts_with(SYSTEM_DEFAULTS));
    if serves_others || is_system_default || is_for_some_terminals(winner, loser) {
        return None;
    }
    let what = format!(
        "{} is overridden by {} at {}",
        loser.specifier, winner.specifier, winner.origin
    );
    let fix = match winner.origin.source {
        Source::Property(_) => "load this file again with xrdb, or remove one of the two",
        _ => "remove one of the two",
    };
    Some(Fault::new(what, fix))
}

/// Whether the losing line still counts in terminals with another command line.
fn is_for_some_terminals(winner: &Entry, loser: &Entry) -> bool {
    let program = winner.specifier.program();
    let names_an_instance = program.is_some_and(|program| program != NAME && program != CLASS);
    winner.origin.source == Source::CommandLine
        || (names_an_instance && program != loser.specifier.program())
}

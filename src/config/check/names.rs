//! What the left side of a line means.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rustc_hash::FxHashSet;

use super::finding::Fault;
use super::slips;
use crate::config::extensions::{Catalog, Extension, Location, MetaResource, Selection};
use crate::config::identity::NAME;
use crate::config::ids::Resource;
use crate::config::settings::Settings;
use crate::config::table;
use crate::config::value::Kind;
use crate::config::xrm::Specifier;

/// How much of an extension's source is searched for the resources that it reads.
const LONGEST_SOURCE: u64 = 1 << 20;

pub enum Meaning {
    /// A setting of the terminal, or one of an extension.
    Value(Kind),
    /// `keysym.KEY`.
    Binding(String),
}

/// The names that mean something on this machine.
pub struct Vocabulary<'a> {
    settings: &'a Settings,
    wanted: Selection,
    quoted_words: OnceCell<FxHashSet<String>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            wanted: settings.extensions(&[]),
            quoted_words: OnceCell::new(),
        }
    }

    pub fn catalog(&self) -> &Catalog {
        self.settings.catalog()
    }

    /// The resource that a specifier sets, or `None` if it is no business of ours.
    pub fn meaning(&self, specifier: &Specifier) -> Result<Option<(String, Meaning)>, Fault> {
        let parts: Vec<&str> = specifier.components().map(|part| part.name).collect();
        let is_ours =
            parts[0] == NAME || self.settings.lookup().program_names().contains(&parts[0]);
        if is_ours && parts.len() > 1 {
            let name = parts[1..].join(".");
            return match self.known(&name) {
                Some(meaning) => Ok(Some((name, meaning))),
                None if self.is_plausible(specifier, &parts[1..]) => Ok(None),
                None => Err(slips::unknown_resource(&name, self.catalog())),
            };
        }
        let slip = match specifier.program() {
            // A line for all programs may well be meant for another, whatever it is called.
            None | Some("?") => {
                let name = specifier.resource_name();
                return Ok(self.known(&name).map(|meaning| (name, meaning)));
            }
            Some(word) if parts.len() == 1 => slips::lone_name(word),
            Some(program) => slips::wrong_prefix(program),
        };
        slip.map_or(Ok(None), Err)
    }

    /// Whether some code on this machine may answer to `perl:NAME:...`.
    pub fn may_take_command(&self, name: &str) -> bool {
        self.settings.get(Resource::PerlEval).is_some() || self.is_quoted_by_an_extension(name)
    }

    fn known(&self, name: &str) -> Option<Meaning> {
        if let Some(chord) = name.strip_prefix("keysym.") {
            return Some(Meaning::Binding(chord.into()));
        }
        if let Some(setting) = table::named(name) {
            return Some(Meaning::Value(setting.kind));
        }
        let mut declarations = self.catalog().resources();
        if let Some((owner, declared)) = declarations.find(|(_, declared)| declared.covers(name)) {
            return Some(Meaning::Value(kind_of(declared, owner)));
        }
        let is_old_name = table::RENAMED.iter().any(|(old, _)| *old == name);
        is_old_name.then_some(Meaning::Value(Kind::Text))
    }

    /// Whether an extension may read a resource that none declares, as most third parties' do.
    fn is_plausible(&self, specifier: &Specifier, parts: &[&str]) -> bool {
        (parts.len() > 1 && self.may_have_members(parts[0]))
            || parts.contains(&"?")
            || self.reaches_a_declared_resource(specifier)
            || self.is_quoted_by_an_extension(&parts.join("."))
    }

    /// A wanted extension that is missing is reported once, where it is listed.
    fn may_have_members(&self, group: &str) -> bool {
        group == "popup"
            || self.catalog().get(group).is_some()
            || self.wanted.load.contains_key(group)
    }

    /// As `URxvt*button` reaches `matcher.button`.
    fn reaches_a_declared_resource(&self, specifier: &Specifier) -> bool {
        let program = specifier.components().next().map(|first| first.name);
        self.catalog().resources().any(|(_, declared)| {
            let mut path = Vec::from_iter(program);
            path.extend(declared.name.split('.'));
            specifier.rank(&path).is_some()
        })
    }

    fn is_quoted_by_an_extension(&self, word: &str) -> bool {
        let words = self.quoted_words.get_or_init(|| {
            let mut words = FxHashSet::default();
            for extension in self.catalog().iter() {
                if let Location::File(path) = &extension.location
                    && let Ok(source) = read_source(path)
                {
                    words.extend(quoted_words(&source).map(String::from));
                }
            }
            words
        });
        words.contains(word)
    }
}

/// Only `boolean` has a fixed meaning as a type. The other words are trusted in our own files.
fn kind_of(declared: &MetaResource, owner: &Extension) -> Kind {
    let is_ours = matches!(owner.location, Location::Bundled(_));
    match declared.kind.as_str() {
        "boolean" => Kind::Boolean,
        "number" | "seconds" if is_ours => Kind::Decimal,
        "color" if is_ours => Kind::Color,
        _ => Kind::Text,
    }
}

fn read_source(path: &Path) -> io::Result<String> {
    let mut source = Vec::new();
    let file = File::open(path)?;
    file.take(LONGEST_SOURCE).read_to_end(&mut source)?;
    Ok(String::from_utf8_lossy(&source).into_owned())
}

/// The names that start a string or a pattern in Perl code.
fn quoted_words(source: &str) -> impl Iterator<Item = &str> {
    let ends_name = |ch: char| !ch.is_ascii_alphanumeric() && !"-_.".contains(ch);
    let after_quotes = source.split(['"', '\'', '^']).skip(1);
    after_quotes.filter_map(move |rest| rest.split(ends_name).next())
}

//! What the left side of a line means, or why it means nothing.

use std::cell::OnceCell;
use std::fs::File;
use std::io::Read;

use rustc_hash::FxHashSet;

use super::{Fault, foreign};
use crate::config::extensions::{Catalog, Location, MetaResource, Selection};
use crate::config::spelling::nearest;
use crate::config::value::Kind;
use crate::config::xrm::Specifier;
use crate::config::{CLASS, NAME, Resource, Settings, table};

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
        let parts: Vec<&str> = specifier
            .components()
            .map(|component| component.name)
            .collect();
        let is_ours = parts[0] == NAME || self.settings.program_names().contains(&parts[0]);
        if is_ours && parts.len() > 1 {
            let name = parts[1..].join(".");
            return match self.known(&name) {
                Some(meaning) => Ok(Some((name, meaning))),
                None if self.is_plausible(specifier, &parts[1..]) => Ok(None),
                None => Err(self.unknown(&name)),
            };
        }
        match specifier.program() {
            // A line for all programs may well be meant for another, whatever it is called.
            None | Some("?") => {
                let name = specifier.resource_name();
                Ok(self.known(&name).map(|meaning| (name, meaning)))
            }
            Some(program) => stray(program, parts.len() == 1).map_or(Ok(None), Err),
        }
    }

    /// Whether some code on this machine may answer to `perl:NAME:...`.
    pub fn may_take_command(&self, name: &str) -> bool {
        self.settings.get(Resource::PerlEval).is_some() || self.is_quoted_by_an_extension(name)
    }

    fn known(&self, name: &str) -> Option<Meaning> {
        if let Some(key) = name.strip_prefix("keysym.") {
            return Some(Meaning::Binding(key.into()));
        }
        let declares = |meta: &&MetaResource| {
            meta.name == name || meta.is_prefix() && name.starts_with(&meta.name)
        };
        let declared = || {
            self.catalog()
                .resources()
                .map(|(_, meta)| meta)
                .find(declares)
        };
        let own = table::named(name).map(|setting| setting.kind);
        let kind = own.or_else(|| {
            declared().map(|meta| {
                if meta.is_boolean() {
                    Kind::Boolean
                } else {
                    Kind::Text
                }
            })
        });
        kind.or(table::RENAMED
            .iter()
            .any(|(old, _)| *old == name)
            .then_some(Kind::Text))
            .map(Meaning::Value)
    }

    /// Whether an extension may read a resource that none declares, as most third parties' do.
    fn is_plausible(&self, specifier: &Specifier, parts: &[&str]) -> bool {
        let owner = parts[0];
        // A wanted extension that is missing is reported once, where it is listed.
        let is_below_extension = parts.len() > 1
            && (owner == "popup"
                || self.catalog().get(owner).is_some()
                || self.wanted.load.contains_key(owner));
        let reaches_by_star = |meta: &MetaResource| {
            let program = specifier.components().take(1).map(|first| first.name);
            specifier
                .rank(&program.chain(meta.name.split('.')).collect::<Vec<_>>())
                .is_some()
        };
        is_below_extension
            || parts.contains(&"?")
            || self
                .catalog()
                .resources()
                .any(|(_, meta)| reaches_by_star(meta))
            || self.is_quoted_by_an_extension(&parts.join("."))
    }

    fn is_quoted_by_an_extension(&self, word: &str) -> bool {
        let sources = || {
            self.catalog().iter().filter_map(|extension| {
                let Location::File(path) = &extension.location else {
                    return None;
                };
                let mut source = Vec::new();
                File::open(path)
                    .ok()?
                    .take(LONGEST_SOURCE)
                    .read_to_end(&mut source)
                    .ok()?;
                Some(String::from_utf8_lossy(&source).into_owned())
            })
        };
        self.quoted_words
            .get_or_init(|| sources().flat_map(|source| quoted_words(&source)).collect())
            .contains(word)
    }

    fn unknown(&self, name: &str) -> Fault {
        let ignored = |fix: String| Fault::new(format!("there is no setting called {name}"), fix);
        let own = || table::all().filter_map(|setting| setting.name);
        let (head, tail) = name.split_once('.').unwrap_or((name, ""));
        if let Some(cased) = own().find(|known| known.eq_ignore_ascii_case(name)) {
            return ignored(format!("write {cased}, as case matters"));
        }
        if let Some(fault) = foreign::explain(name) {
            return fault;
        }
        if name
            .strip_prefix("color")
            .is_some_and(|index| index.parse::<u32>().is_ok_and(|index| index > 15))
        {
            return ignored("set colours above 15 with the OSC 4 sequence".into());
        }
        if let Some(setting) =
            table::all().find(|setting| setting.options().any(|option| option == name))
        {
            return ignored(
                setting
                    .name
                    .map_or(format!("give -{name} on the command line"), |long| {
                        format!("write {long}")
                    }),
            );
        }
        let declared = self
            .catalog()
            .resources()
            .filter(|(_, meta)| !meta.is_prefix())
            .map(|(_, meta)| &*meta.name);
        if let Some(near) = nearest(name, own().map(|name| -> &str { name }).chain(declared)) {
            return ignored(format!("write {near}"));
        }
        let groups = self
            .catalog()
            .iter()
            .map(|extension| &*extension.name)
            .chain(["keysym"]);
        ignored(match nearest(head, groups).filter(|_| !tail.is_empty()) {
            Some(near) => format!("write {near}.{tail}"),
            None if ["Xft", "Xcursor"].contains(&head) => {
                format!("write {name} with nothing before it")
            }
            None if head.eq_ignore_ascii_case("vt100") => {
                format!("leave out {head}, which is part of xterm")
            }
            None if tail.is_empty() => {
                "remove the line, or install the extension that reads it".into()
            }
            None => format!("remove the line, or install an extension called {head}"),
        })
    }
}

/// Reports a first component that was surely meant for this program. `is_alone` if no other follows it.
fn stray(first: &str, is_alone: bool) -> Option<Fault> {
    let letters: String = first
        .chars()
        .filter(char::is_ascii_alphanumeric)
        .collect::<String>()
        .to_ascii_lowercase();
    if is_alone && ["xft", "x"].contains(&first) {
        return Some(Fault::new(
            "this font stands on a line of its own",
            "end the line before it with \", \\\"",
        ));
    }
    if is_alone {
        let rest = letters
            .strip_prefix(NAME)
            .and_then(|rest| nearest(rest, table::all().filter_map(|setting| setting.name)));
        let name = rest.or(table::named(first).and_then(|setting| setting.name))?;
        return Some(Fault::new(
            format!("{first} names no program, so it matches nothing"),
            format!("write {CLASS}.{name}"),
        ));
    }
    let is_slip =
        letters.len() <= NAME.len() && letters != "mrxvt" && nearest(NAME, [&letters]).is_some();
    let is_other_name = ["rxvtunicode", "urxvtc", "urxvtd", "urxvtcd"].contains(&&*letters);
    let fault = || {
        Fault::new(
            format!("the prefix {first} matches nothing"),
            format!("write {CLASS}"),
        )
    };
    (is_slip || is_other_name).then(fault)
}

/// The names that start a string or a pattern in Perl code.
fn quoted_words(source: &str) -> Vec<String> {
    let is_in_name = |ch: char| ch.is_ascii_alphanumeric() || "-_.".contains(ch);
    let starts = source.split(['"', '\'', '^']).skip(1);
    starts
        .filter_map(|start| start.split(|ch| !is_in_name(ch)).next())
        .map(String::from)
        .collect()
}

//! One terminal's settings: the command line over the resources over the defaults.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::arguments::{self, Arguments, Invocation};
use super::color::{self, slot};
use super::extensions::{Catalog, Request, Selection, extension_of_action};
use super::value::{self, Kind};
use super::xrm::{Database, Entry, Origin, Source, Specifier};
use super::{CLASS, Env, FALLBACK_CLASS, Flag, NAME, Resource, ServerResources, sources, table};
use crate::report::Result;

const DEFAULT_SAVE_LINES: usize = 1000;
const MOST_SAVE_LINES: usize = 10_000_000;
const DEFAULT_CUT_CHARS: &str = "\"&'()*,;<=>?@[\\]^`{|}";

#[derive(Clone, Debug)]
pub struct Settings {
    arguments: Rc<Arguments>,
    env: Env,
    values: FxHashMap<Resource, Vec<u8>>,
    flags: u64,
    has_defaults: bool,
    database: Database,
    catalog: OnceCell<Rc<Catalog>>,
}

impl Settings {
    /// Reads a command line, whose first word is the program's name.
    pub fn from_arguments(argv: Vec<Vec<u8>>, env: Env) -> Result<Invocation> {
        arguments::parse(argv, env)
    }

    pub(super) fn new(arguments: Rc<Arguments>, env: Env) -> Self {
        let name = arguments
            .argv
            .first()
            .map_or(NAME.as_bytes(), |program| base_name(program))
            .to_vec();
        let display = env
            .get("DISPLAY")
            .map(|display| (Resource::DisplayName, display.to_vec()));
        let given = arguments
            .values
            .iter()
            .filter_map(|(resource, value)| Some((*resource, value.clone()?)));
        let values = [(Resource::Name, name)]
            .into_iter()
            .chain(display)
            .chain(given)
            .collect();
        let (database, catalog) = Default::default();
        let mut settings = Self {
            arguments: Rc::clone(&arguments),
            env,
            values,
            flags: 0,
            has_defaults: false,
            database,
            catalog,
        };
        let defaults =
            table::all().filter_map(|setting| Some((setting.flag?, setting.is_on_by_default)));
        defaults
            .chain(arguments.flags.iter().copied())
            .for_each(|(flag, is_on)| settings.set_flag(flag, is_on));
        settings
    }

    /// Reads the files and the server's resources, for whatever the command line left open.
    pub fn load_resources(&mut self, server: &ServerResources) {
        let (reader, failures) = sources::read_all(&self.env, server);
        failures.iter().for_each(|failure| warn!("{failure}"));
        for problem in reader.problems.iter().filter(|problem| problem.is_limit) {
            warn!("{}: {}", problem.origin, problem.what);
        }
        self.use_database(reader.database);
    }

    pub(super) fn use_database(&mut self, database: Database) {
        self.database = database;
        self.database.extend(self.arguments.entries.iter().cloned());
        for setting in table::all() {
            let (Some(resource), Some(name)) = (setting.resource, setting.name) else {
                continue;
            };
            if !self.arguments.values.contains_key(&resource)
                && let Some(value) = self
                    .entry(name)
                    .map(|entry| setting.kind.tidy(&entry.value).to_vec())
            {
                if let Some(flag) = setting.flag {
                    self.set_flag(flag, value::is_true(&value));
                }
                self.set(resource, Some(value));
            }
        }
        self.set_default(Resource::PerlExtCommon, "default");
    }

    /// Fills in what is still unset once extensions have had their say. Only the first call does anything.
    pub fn apply_defaults(&mut self) {
        if std::mem::replace(&mut self.has_defaults, true) {
            return;
        }
        self.warn_of_bad_numbers();
        let program = self
            .command()
            .map(|command| base_name(&command[0]).to_vec());
        let name = self.get(Resource::Name).unwrap_or(NAME.as_bytes()).to_vec();
        self.set_default(Resource::Title, program.as_ref().unwrap_or(&name).clone());
        let icon_name = program
            .and(self.get(Resource::Title))
            .map_or(name, Vec::from);
        self.set_default(Resource::IconName, icon_name);
        self.set_default(Resource::CutChars, DEFAULT_CUT_CHARS);
        self.set_default(Resource::BackspaceKey, "DEC");
        self.set_default(Resource::DeleteKey, "\x1b[3~");
        if self.save_lines() == 0 {
            self.set_flag(Flag::ScrollBar, false);
        }
        self.complete_colors();
    }

    /// The same command line over freshly read resources, with defaults applied.
    /// A new value that makes no sense is reported, and the one in use is kept.
    pub fn reloaded(&self, server: &ServerResources) -> Self {
        let mut fresh = Self::new(Rc::clone(&self.arguments), self.env.clone());
        fresh.load_resources(server);
        let mut kept = Vec::new();
        for setting in table::all() {
            let (Some(resource), Some(name)) = (setting.resource, setting.name) else {
                continue;
            };
            let is_new =
                fresh.x_resource(name) != self.x_resource(name) || setting.kind == Kind::Color;
            if let Some(value) = fresh
                .text(resource)
                .filter(|value| is_new && !setting.kind.accepts(value))
            {
                warn!(
                    "{name}: {value:?} is not a valid {}, keeping the old one",
                    setting.kind.placeholder()
                );
                kept.push((setting, resource));
            }
        }
        // The old colours have been through reverseVideo already, and the new ones are about to.
        for (setting, resource) in kept {
            fresh.set(
                resource,
                self.get(self.after_reversal(resource)).map(Vec::from),
            );
            setting
                .flag
                .into_iter()
                .for_each(|flag| fresh.set_flag(flag, self.flag(flag)));
        }
        fresh.apply_defaults();
        fresh
    }

    /// Has `x_resource`, `xft` and `keysyms` answer as they do for `other`.
    pub fn take_database_of(&mut self, other: &Self) {
        self.database = other.database.clone();
    }

    /// Whether the command line gives a value.
    pub fn has_option(&self, resource: Resource) -> bool {
        self.arguments
            .values
            .contains_key(&self.after_reversal(resource))
    }

    pub fn get(&self, resource: Resource) -> Option<&[u8]> {
        self.values.get(&resource).map(Vec::as_slice)
    }

    pub fn text(&self, resource: Resource) -> Option<Cow<'_, str>> {
        self.get(resource).map(String::from_utf8_lossy)
    }

    /// The number that a value starts with, or 0 if it starts with none.
    pub fn number(&self, resource: Resource) -> Option<i64> {
        self.get(resource)
            .map(|text| value::integer(text).unwrap_or(0))
    }

    /// Like [`number`](Self::number), but also in hexadecimal after `0x`.
    pub fn id(&self, resource: Resource) -> Option<i64> {
        self.get(resource).map(|text| value::id(text).unwrap_or(0))
    }

    /// How many lines of history to keep.
    pub fn save_lines(&self) -> usize {
        let wanted = self
            .number(Resource::SaveLines)
            .and_then(|lines| usize::try_from(lines).ok());
        wanted.unwrap_or(DEFAULT_SAVE_LINES).min(MOST_SAVE_LINES)
    }

    pub fn set(&mut self, resource: Resource, value: Option<Vec<u8>>) {
        if resource == Resource::PerlLib {
            self.catalog.take();
        }
        match value {
            Some(value) => self.values.insert(resource, value),
            None => self.values.remove(&resource),
        };
    }

    pub fn flag(&self, flag: Flag) -> bool {
        self.flags >> flag.index() & 1 == 1
    }

    pub fn set_flag(&mut self, flag: Flag, is_on: bool) {
        self.flags = self.flags & !(1 << flag.index()) | u64::from(is_on) << flag.index();
    }

    /// The words after `-e`. There is at least one.
    pub fn command(&self) -> Option<&[Vec<u8>]> {
        self.arguments
            .command_start
            .map(|start| &self.arguments.argv[start..])
    }

    pub fn argv(&self) -> &[Vec<u8>] {
        &self.arguments.argv
    }

    pub fn env(&self) -> &Env {
        &self.env
    }

    /// Any resource of this terminal, named without the program, as in `matcher.button`.
    pub fn x_resource(&self, name: &str) -> Option<&[u8]> {
        if let Some(value) = self.arguments.extension_values.get(name) {
            return Some(value);
        }
        let old_name = || {
            table::RENAMED
                .iter()
                .find(|(_, new)| *new == name)
                .and_then(|(old, _)| self.entry(old))
        };
        self.entry(name)
            .or_else(old_name)
            .map(|entry| &entry.value[..])
    }

    /// A resource of a library, such as `Xcursor.theme`.
    pub fn library_resource(&self, library: &str, name: &str) -> Option<&str> {
        str::from_utf8(self.database.lookup(library, name)?.value.trim_ascii()).ok()
    }

    /// A font setting, such as `dpi` for `Xft.dpi`.
    pub fn xft(&self, name: &str) -> Option<&str> {
        self.library_resource("Xft", name)
    }

    /// Adds a resource, with no escapes in its value.
    pub fn put_option_db(&mut self, specifier: &str, value: &[u8]) {
        let entry = |specifier| Entry {
            specifier,
            value: value.into(),
            origin: Origin::COMMAND_LINE,
        };
        self.database.extend(Specifier::parse(specifier).map(entry));
    }

    /// Each bound key with its action. Where two mean the same key, the later wins.
    pub fn keysyms(&self) -> Vec<(String, Vec<u8>)> {
        self.bindings()
            .into_iter()
            .map(|(key, entry)| (key, entry.value.clone()))
            .collect()
    }

    /// The installed extensions, searched for on first use.
    pub fn catalog(&self) -> &Rc<Catalog> {
        self.catalog
            .get_or_init(|| Catalog::scan(self.get(Resource::PerlLib), &self.env).into())
    }

    /// Whether there is anything for Perl to do. If not, it stays off whatever else is set.
    pub fn wants_perl(&self) -> bool {
        let sources = [
            Resource::PerlExtCommon,
            Resource::PerlExt,
            Resource::PerlEval,
        ];
        sources
            .into_iter()
            .any(|resource| self.get(resource).is_some_and(|value| !value.is_empty()))
    }

    /// The extensions to load: those that options and resources belong to, and `also`, as amended by the
    /// two lists.
    pub fn extensions(&self, also: &[&str]) -> Selection {
        let bindings = self.bindings();
        let bound: Vec<&str> = bindings
            .iter()
            .filter_map(|(_, entry)| extension_of_action(&entry.value))
            .collect();
        let lists = [Resource::PerlExtCommon, Resource::PerlExt]
            .map(|list| self.text(list).unwrap_or_default());
        let named = self.extensions_named_by_settings();
        let implied = named
            .iter()
            .chain(also)
            .map(|name| Request::Add(name, None));
        let listed = lists.iter().flat_map(|list| Request::parse_list(list));
        Selection::resolve(implied.chain(listed), &bound)
    }

    fn extensions_named_by_settings(&self) -> Vec<&str> {
        let declarations: Vec<_> = self.catalog().resources().collect();
        let ours = self
            .database
            .entries()
            .iter()
            .filter(|entry| self.is_addressed_by(&entry.specifier));
        let by_resource = ours.filter_map(|entry| {
            let name = entry.specifier.resource_name();
            let (owner, _) = declarations
                .iter()
                .rfind(|(_, declared)| declared.loads_for(&name))?;
            Some(owner.name.as_str())
        });
        self.arguments
            .extensions
            .iter()
            .map(String::as_str)
            .chain(by_resource)
            .collect()
    }

    pub(super) fn database(&self) -> &Database {
        &self.database
    }

    /// The program names that this terminal answers to, strongest first.
    pub(super) fn program_names(&self) -> [&str; 3] {
        let name = self
            .get(Resource::Name)
            .and_then(|name| str::from_utf8(name).ok());
        [name.unwrap_or(NAME), CLASS, FALLBACK_CLASS]
    }

    pub(super) fn is_addressed_by(&self, specifier: &Specifier) -> bool {
        specifier
            .program()
            .is_none_or(|program| program == "?" || self.program_names().contains(&program))
    }

    /// The line that gives a resource. A line for all programs counts only if none for this one differs.
    pub(super) fn entry(&self, name: &str) -> Option<&Entry> {
        let general = self.database.lookup("", name);
        let mut own = self
            .program_names()
            .into_iter()
            .filter_map(|program| self.database.lookup(program, name));
        own.find(|entry| general.is_none_or(|general| general.value != entry.value))
            .or(general)
    }

    /// The `keysym` lines with their keys, weakest first.
    pub(super) fn bindings(&self) -> Vec<(String, &Entry)> {
        let [name, class, fallback] = self.program_names().map(Some);
        // Unlike other resources, a binding for all programs outranks one for the class.
        let ranking = [fallback, class, None, name, Some("?")];
        let mut bindings = Vec::new();
        for entry in self.database.current() {
            if let Some(rank) = ranking
                .iter()
                .rposition(|program| *program == entry.specifier.program())
                && let Some(key) = entry.specifier.resource_name().strip_prefix("keysym.")
            {
                let is_loose = entry
                    .specifier
                    .components()
                    .any(|part| part.name == "keysym" && part.is_loose);
                bindings.push((
                    (entry.origin.source == Source::CommandLine, rank, is_loose),
                    key.to_owned(),
                    entry,
                ));
            }
        }
        bindings.sort_by_key(|(rank, ..)| *rank);
        bindings
            .into_iter()
            .map(|(_, key, entry)| (key, entry))
            .collect()
    }

    fn set_default(&mut self, resource: Resource, value: impl Into<Vec<u8>>) {
        self.values.entry(resource).or_insert_with(|| value.into());
    }

    fn warn_of_bad_numbers(&self) {
        for setting in
            table::all().filter(|setting| matches!(setting.kind, Kind::Integer | Kind::Id))
        {
            if let Some(text) = setting.resource.and_then(|resource| self.text(resource))
                && value::integer(text.as_bytes()).is_none()
            {
                let name = setting
                    .name
                    .or(setting.options().next())
                    .unwrap_or_default();
                warn!("{name}: {text:?} is not a number, using 0");
            }
        }
    }

    fn complete_colors(&mut self) {
        for slot in 0..slot::COUNT {
            if let Some(name) = color::default_name(slot) {
                self.set_default(Resource::color(slot), name);
            }
        }
        let [foreground, background] = [slot::FOREGROUND, slot::BACKGROUND].map(Resource::color);
        let exchanged = [foreground, background]
            .map(|side| (self.after_reversal(side), self.values.remove(&side)));
        exchanged
            .into_iter()
            .for_each(|(side, value)| self.set(side, value));
        for resource in (0..slot::COUNT).map(Resource::color) {
            if let Some(source) = self.text(resource).and_then(|name| color::alias(&name)) {
                self.set(resource, self.get(Resource::color(source)).map(Vec::from));
            }
        }
        self.set_default(
            Resource::color(slot::BORDER),
            self.get(background).unwrap_or_default().to_vec(),
        );
    }

    /// Where `reverseVideo` puts a resource's value.
    fn after_reversal(&self, resource: Resource) -> Resource {
        match resource {
            Resource::Color(slot::FOREGROUND) if self.flag(Flag::ReverseVideo) => {
                Resource::color(slot::BACKGROUND)
            }
            Resource::Color(slot::BACKGROUND) if self.flag(Flag::ReverseVideo) => {
                Resource::color(slot::FOREGROUND)
            }
            other => other,
        }
    }
}

fn base_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

#[cfg(test)]
mod tests;

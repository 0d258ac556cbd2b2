//! One terminal's settings: the command line over the resources over the preset over the defaults.

mod lookup;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::lookup::Lookup;
use super::arguments::Arguments;
use super::color::{self, slot};
use super::env::Env;
use super::extensions::{Catalog, Request, Selection, extension_of_action};
use super::identity::NAME;
use super::ids::{Flag, Resource};
use super::preset::Preset;
use super::setting::Setting;
use super::sources::ServerResources;
use super::value::{self, Kind};
use super::xrm::{Database, Entry, Origin, Specifier};
use super::{sources, table};

// These three are urxvt's.
const DEFAULT_SAVE_LINES: usize = 1000;
const MOST_SAVE_LINES: usize = 10_000_000;
const DEFAULT_CUT_CHARS: &str = "\"&'()*,;<=>?@[\\]^`{|}";

#[derive(Clone, Debug)]
pub struct Settings {
    arguments: Rc<Arguments>,
    env: Env,
    values: FxHashMap<Resource, Vec<u8>>,
    /// A bit for each [`Flag`], by its index.
    flags: u64,
    has_defaults: bool,
    database: Database,
    catalog: OnceCell<Rc<Catalog>>,
}

impl Settings {
    pub(super) fn new(arguments: Rc<Arguments>, env: Env) -> Self {
        let mut settings = Self {
            arguments: Rc::clone(&arguments),
            env,
            values: FxHashMap::default(),
            flags: 0,
            has_defaults: false,
            database: Database::default(),
            catalog: OnceCell::new(),
        };
        for setting in table::all() {
            if let Some(flag) = setting.flag {
                settings.set_flag(flag, setting.is_on_by_default);
            }
        }
        for &(flag, is_on) in &arguments.flags {
            settings.set_flag(flag, is_on);
        }
        for (&resource, value) in &arguments.values {
            settings.set(resource, value.clone());
        }

        let program = arguments.argv.first().map(|path| base_name(path));
        settings.set_default(Resource::Name, program.unwrap_or(NAME.as_bytes()));
        if let Some(display) = settings.env.get("DISPLAY").map(Vec::from) {
            settings.set_default(Resource::DisplayName, display);
        }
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
        // The preset comes first, as the other settings fall back on it.
        for setting in table::named("preset").into_iter().chain(table::all()) {
            self.take_from_resources(setting);
        }
        self.set_default(Resource::PerlExtCommon, "default");
    }

    fn take_from_resources(&mut self, setting: &Setting) {
        let (Some(resource), Some(name)) = (setting.resource, setting.name) else {
            return;
        };
        if self.arguments.values.contains_key(&resource) {
            return;
        }
        let Some(value) = self.x_resource(name) else {
            return;
        };
        let value = setting.kind.tidy(value).to_vec();
        if let Some(flag) = setting.flag {
            self.set_flag(flag, value::is_true(&value));
        }
        self.set(resource, Some(value));
    }

    /// Fills in what is still unset once extensions have had their say. Only the first call does anything.
    pub fn apply_defaults(&mut self) {
        if std::mem::replace(&mut self.has_defaults, true) {
            return;
        }
        self.warn_of_bad_numbers();
        self.complete_names();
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
        let unusable: Vec<_> = table::all()
            .filter(|setting| self.rejects_new_value(setting, &fresh))
            .collect();
        for setting in unusable {
            fresh.keep_value_of(self, setting);
        }
        fresh.apply_defaults();
        fresh
    }

    /// Warns if `fresh` has a value for the setting that is new and makes no sense.
    fn rejects_new_value(&self, setting: &Setting, fresh: &Self) -> bool {
        let (Some(resource), Some(name)) = (setting.resource, setting.name) else {
            return false;
        };
        let Some(value) = fresh.text(resource) else {
            return false;
        };
        // A bad colour would show as pink, so it is held off at every reload.
        let is_new = fresh.x_resource(name) != self.x_resource(name) || setting.kind == Kind::Color;
        let is_rejected = is_new && !setting.kind.accepts(&value);
        if is_rejected {
            let kind = setting.kind.placeholder();
            warn!("{name}: {value:?} is not a valid {kind}, keeping the old one");
        }
        is_rejected
    }

    fn keep_value_of(&mut self, old: &Self, setting: &Setting) {
        if let Some(resource) = setting.resource {
            // The old colours have been through reverseVideo already, and ours are about to.
            let value = old.get(old.after_reversal(resource));
            self.set(resource, value.map(Vec::from));
        }
        if let Some(flag) = setting.flag {
            self.set_flag(flag, old.flag(flag));
        }
    }

    /// Has `x_resource`, `xft` and `keysyms` answer as they do for `other`, and extensions be
    /// searched for afresh.
    pub fn take_database_of(&mut self, other: &Self) {
        self.database = other.database.clone();
        self.catalog.take();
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

    /// In bytes.
    pub fn picture_memory(&self) -> usize {
        /// Three quarters of this hold a photograph of 36 million pixels, and keep the process under 250 MB.
        const DEFAULT_MEGABYTES: usize = 192;
        let wanted = self.number(Resource::PictureMemory);
        let megabytes = wanted.and_then(|megabytes| usize::try_from(megabytes).ok());
        megabytes
            .unwrap_or(DEFAULT_MEGABYTES)
            .saturating_mul(1 << 20)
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
        self.flags & (1 << flag.index()) != 0
    }

    pub fn set_flag(&mut self, flag: Flag, is_on: bool) {
        let bit = 1 << flag.index();
        if is_on {
            self.flags |= bit;
        } else {
            self.flags &= !bit;
        }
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
        let lookup = self.lookup();
        let under_old_name = || lookup.entry(table::old_name(name)?);
        match lookup.entry(name).or_else(under_old_name) {
            Some(entry) => Some(&entry.value),
            None => self.preset().value(name),
        }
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
        let key_lines = self.lookup().key_lines();
        let mut keysyms = Vec::new();
        if !self.preset().keys.is_empty() && self.wants_perl() {
            let loaded = self.extensions(&[]).load;
            for shortcut in self.preset().keys {
                let extension = extension_of_action(shortcut.action.as_bytes());
                let is_served = extension.is_some_and(|name| loaded.contains_key(name));
                let is_free = !key_lines
                    .iter()
                    .any(|line| shortcut.is_taken_by(&line.chord));
                if is_served && is_free {
                    keysyms.push((shortcut.chord(), shortcut.action.into()));
                }
            }
        }
        for line in key_lines {
            keysyms.push((line.chord, line.entry.value.clone()));
        }
        keysyms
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
        let lists = [Resource::PerlExtCommon, Resource::PerlExt]
            .map(|list| self.text(list).unwrap_or_default());
        let mut implied = self.extensions_named_by_settings();
        implied.extend(also);
        let implied = implied.into_iter().map(|name| Request::Add(name, None));
        let listed = lists.iter().flat_map(|list| Request::parse_list(list));
        Selection::resolve(implied.chain(listed), &self.further_default_extensions())
    }

    fn extensions_named_by_settings(&self) -> Vec<&str> {
        let declarations: Vec<_> = self.catalog().resources().collect();
        let mut names: Vec<&str> = Vec::new();
        names.extend(self.arguments.extensions.iter().map(String::as_str));
        for resource in self.lookup().resource_names() {
            let declaration = declarations
                .iter()
                .rfind(|(_, declared)| declared.loads_for(&resource));
            if let Some((owner, _)) = declaration {
                names.push(&owner.name);
            }
        }
        names
    }

    /// What the word `default` brings in for the sake of key bindings and of the preset.
    fn further_default_extensions(&self) -> Vec<&str> {
        let preset = self.preset();
        let key_lines = self.lookup().key_lines();
        let users_actions = key_lines.iter().map(|line| line.entry.value.as_slice());
        let presets_actions = preset.keys.iter().map(|key| key.action.as_bytes());
        users_actions
            .chain(presets_actions)
            .filter_map(extension_of_action)
            .chain(preset.extensions.iter().copied())
            .collect()
    }

    pub(super) fn has_extension_option(&self, resource: &str) -> bool {
        self.arguments.extension_values.contains_key(resource)
    }

    pub(super) fn preset(&self) -> &'static Preset {
        Preset::named(&self.text(Resource::Preset).unwrap_or_default())
    }

    pub(super) fn lookup(&self) -> Lookup<'_> {
        let name = self.get(Resource::Name).map(str::from_utf8);
        Lookup {
            database: &self.database,
            instance: name.and_then(|name| name.ok()).unwrap_or(NAME),
        }
    }

    fn set_default(&mut self, resource: Resource, value: impl Into<Vec<u8>>) {
        self.values.entry(resource).or_insert_with(|| value.into());
    }

    fn warn_of_bad_numbers(&self) {
        for setting in table::all() {
            if matches!(setting.kind, Kind::Integer | Kind::Id)
                && let Some(text) = setting.resource.and_then(|resource| self.text(resource))
                && value::integer(text.as_bytes()).is_none()
            {
                let name = setting.name.or(setting.options().next());
                let name = name.unwrap_or_default();
                warn!("{name}: {text:?} is not a number, using 0");
            }
        }
    }

    /// With `-e`, the title is the command's name, and the icon takes the title.
    fn complete_names(&mut self) {
        let instance = self.get(Resource::Name).unwrap_or(NAME.as_bytes()).to_vec();
        let Some(command) = self.command() else {
            self.set_default(Resource::Title, instance.clone());
            self.set_default(Resource::IconName, instance);
            return;
        };
        let program = base_name(&command[0]).to_vec();
        self.set_default(Resource::Title, program);
        let title = self.get(Resource::Title).unwrap_or_default().to_vec();
        self.set_default(Resource::IconName, title);
    }

    fn complete_colors(&mut self) {
        for slot in 0..slot::COUNT {
            if let Some(name) = color::default_name(slot) {
                self.set_default(Resource::color(slot), name);
            }
        }
        let foreground = Resource::color(slot::FOREGROUND);
        let background = Resource::color(slot::BACKGROUND);
        let given_foreground = self.values.remove(&foreground);
        let given_background = self.values.remove(&background);
        self.set(self.after_reversal(foreground), given_foreground);
        self.set(self.after_reversal(background), given_background);
        for resource in (0..slot::COUNT).map(Resource::color) {
            if let Some(source) = self.text(resource).and_then(|name| color::alias(&name)) {
                self.set(resource, self.get(Resource::color(source)).map(Vec::from));
            }
        }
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

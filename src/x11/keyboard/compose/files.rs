//! Finding Compose files and reading them. A line that is wrong costs only itself.

use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::syntax::{self, Rule, Statement};
use super::table::Table;
use crate::config::Env;
use crate::locale::Locale;
use crate::report::{Error, Result};
use crate::x11::keyboard::keymap::character_of;

/// Where systems keep Xlib's tables, unless `XLOCALEDIR` says otherwise.
const SYSTEM_FOLDERS: [&str; 3] = [
    "/usr/share/X11/locale",
    "/usr/local/share/X11/locale",
    "/usr/local/lib/X11/locale",
];
/// The table that nearly all UTF-8 locales share. It has the sequences of the other encodings too.
const COMMON_TABLE: &str = "en_US.UTF-8/Compose";
/// For all files together. The common table has half a megabyte, and many files include it again.
const MOST_BYTES: u64 = 16 << 20;
const DEEPEST_INCLUDE: usize = 16;
/// A file for another purpose would otherwise be complained about line by line.
const MOST_COMPLAINTS: usize = 5;

/// The user's own file, which stands in place of the system's.
pub fn user_file(env: &Env) -> Option<PathBuf> {
    let in_home = || Some(env.path("HOME")?.join(".XCompose")).filter(|path| path.is_file());
    env.path("XCOMPOSEFILE").or_else(in_home)
}

pub fn load(locale: &Locale, env: &Env) -> Table {
    let mut loader = Loader {
        locale,
        env,
        table: Table::new(),
        open_files: Vec::new(),
        bytes_left: MOST_BYTES,
        complaints: 0,
    };
    if let Some(path) = user_file(env) {
        match loader.read(&path) {
            Ok(()) => return loader.table,
            Err(error) => warn!("Compose: {error}; using the system's table"),
        }
    }
    let outcome = loader.read(&system_table(locale, env));
    if let Err(error) = outcome
        && loader.table.is_empty()
    {
        warn!("Compose: {error}; dead keys will do nothing");
    }
    loader.table
}

fn system_folder(env: &Env) -> PathBuf {
    let own = env.get("XLOCALEDIR").unwrap_or_default();
    let own = own
        .split(|&byte| byte == b':')
        .filter(|path| !path.is_empty());
    own.map(|path| env.resolve(path))
        .chain(SYSTEM_FOLDERS.map(PathBuf::from))
        .find(|folder| folder.join("compose.dir").is_file())
        .unwrap_or_else(|| SYSTEM_FOLDERS[0].into())
}

/// The table for the locale's language and territory in UTF-8, whatever the locale's own encoding.
fn system_table(locale: &Locale, env: &Env) -> PathBuf {
    let folder = system_folder(env);
    let territory = locale.name().split(['.', '@']).next().unwrap_or_default();
    let wanted = format!("{territory}.UTF-8");
    let index = std::fs::read_to_string(folder.join("compose.dir")).unwrap_or_default();
    let listed = index.lines().find_map(|line| {
        let (file, name) = line.split_once(char::is_whitespace)?;
        (name.trim() == wanted).then(|| file.trim_end_matches(':'))
    });
    folder.join(listed.unwrap_or(COMMON_TABLE))
}

struct Loader<'a> {
    locale: &'a Locale,
    env: &'a Env,
    table: Table,
    /// The file that is being read, after those that include it.
    open_files: Vec<PathBuf>,
    bytes_left: u64,
    complaints: usize,
}

impl Loader<'_> {
    fn read(&mut self, path: &Path) -> Result<()> {
        let source = self.contents(path);
        let source = source.map_err(|reason| error!("cannot read {}: {reason}", path.display()))?;
        self.open_files.push(path.into());
        for (index, line) in source.split(|&byte| byte == b'\n').enumerate() {
            if let Err(error) = self.obey(line) {
                self.complain(path, index + 1, error);
            }
        }
        self.open_files.pop();
        Ok(())
    }

    fn contents(&mut self, path: &Path) -> Result<Vec<u8>> {
        if self.open_files.iter().any(|open| open == path) {
            return Err(error!("it includes itself"));
        }
        if self.open_files.len() > DEEPEST_INCLUDE {
            return Err(error!("includes are nested over {DEEPEST_INCLUDE} deep"));
        }
        let metadata = path.metadata()?;
        // Opening a pipe could wait for ever. /dev/null is a way to ask for no sequences at all.
        if !metadata.is_file() && path != Path::new("/dev/null") {
            return Err(error!("it is not a regular file"));
        }
        let left = self.bytes_left.checked_sub(metadata.len());
        self.bytes_left = left.ok_or(error!("the files have over {} MiB", MOST_BYTES >> 20))?;
        let mut source = Vec::new();
        let mut file = File::open(path)?.take(metadata.len());
        file.read_to_end(&mut source)?;
        Ok(source)
    }

    fn obey(&mut self, line: &[u8]) -> Result<()> {
        match syntax::parse(line)? {
            Statement::Nothing => {}
            Statement::Include(path) => self.read(&self.expand(&path)?)?,
            Statement::Rule(rule) => self.add(rule),
        }
        Ok(())
    }

    fn add(&mut self, rule: Rule) {
        let text = match rule.text.map(String::from_utf8) {
            Some(Ok(text)) => text,
            Some(Err(other)) => self.locale.decode(other.as_bytes()),
            None => character_of(rule.keysym).into_iter().collect(),
        };
        self.table.insert(&rule.strokes, rule.keysym, &text);
    }

    /// Replaces `%H`, `%L` and `%S` with the home folder, the locale's table and the system's folder.
    fn expand(&self, pattern: &[u8]) -> Result<PathBuf> {
        let mut path = Vec::new();
        let mut bytes = pattern.iter();
        while let Some(&byte) = bytes.next() {
            if byte != b'%' {
                path.push(byte);
                continue;
            }
            let part = match bytes.next() {
                Some(b'%') => "%".into(),
                Some(b'H') => self.env.path("HOME").ok_or(error!("HOME is not set"))?,
                Some(b'L') => system_table(self.locale, self.env),
                Some(b'S') => system_folder(self.env),
                _ => return Err(error!("only H, L, S or % can follow a % in a path")),
            };
            path.extend(part.as_os_str().as_bytes());
        }
        Ok(self.env.resolve(&path))
    }

    fn complain(&mut self, path: &Path, line: usize, error: Error) {
        // The system's tables may name keys that xkbcommon does not know, which the user cannot mend.
        if self.complaints < MOST_COMPLAINTS && !path.starts_with(system_folder(self.env)) {
            self.complaints += 1;
            warn!("{}:{line}: {error}; skipping the line", path.display());
        }
    }
}

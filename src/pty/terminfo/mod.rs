//! What programs learn of the terminal through terminfo.
//!
//! TERM keeps urxvt's name, which other machines know. So that local programs still learn of our
//! additions, the installed entry of that name is extended, and put where `TERMINFO_DIRS` points.

mod additions;
mod entry;
mod questions;
#[cfg(test)]
mod tests;

use std::fs::{self, DirBuilder};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Once;

use self::entry::Entry;
use super::process::variable;
use crate::config::Env;

const NAME: &str = "rxvt-unicode-256color";
/// Where the extended entry goes, below a folder for files that can be made again.
const OWN_FOLDER: &str = "urxvt-rs/terminfo";
/// No compiled entry is larger.
const MAX_ENTRY_BYTES: u64 = 32 << 10;

/// Our own entry, and then the ones that describe us ever less exactly.
const NAMES: [&str; 6] = [
    NAME,
    "rxvt-unicode",
    "rxvt-256color",
    "rxvt",
    "xterm-256color",
    "xterm",
];

const SYSTEM_FOLDERS: [&str; 5] = [
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/local/share/terminfo",
];

/// The best terminal name that has a terminfo entry. The first fallback in a process is reported.
pub fn terminal_name(env: &Env) -> &'static str {
    static REPORTED: Once = Once::new();
    let name = best_name(&folders(env));
    if name != NAME {
        REPORTED.call_once(|| warn!("there is no terminfo entry for {NAME}; using TERM={name}"));
    }
    name
}

/// Has programs that start in `env` find the extended entry, unless the user has one of their own.
///
/// Where that cannot be done, they find the installed entry, which is true as far as it goes.
pub fn offer_extended_entry(env: &mut Env) {
    if env.text("TERM") != Some(NAME) {
        return;
    }
    let written = extended_entry(env).and_then(|entry| write_somewhere(env, &entry.compile()));
    let Some(own) = written else { return };
    let mut others = listed_folders(env);
    // ncurses goes on to its usual folders, but other libraries look only at the list.
    if others.is_empty() {
        others = system_folders().filter(|folder| folder.exists()).collect();
    }
    if let Ok(list) = std::env::join_paths([own].into_iter().chain(others)) {
        env.set("TERMINFO_DIRS", list.as_bytes());
    }
}

/// The answer to XTGETTCAP.
pub fn answer_capabilities(env: &Env, question: &str) -> String {
    let entry = extended_entry(env).unwrap_or_else(|| Entry {
        names: NAME.into(),
        numbers: [("colors".into(), 256)].into(),
        ..additions::additions()
    });
    questions::answer(&entry, question)
}

fn extended_entry(env: &Env) -> Option<Entry> {
    let read = |folder: PathBuf| {
        let file = entry_file(&folder, NAME);
        let status = fs::metadata(&file).ok()?;
        if !status.is_file() || status.len() > MAX_ENTRY_BYTES {
            return None;
        }
        Entry::read(&fs::read(file).ok()?)
    };
    let mut shared = listed_folders(env).into_iter().chain(system_folders());
    let mut entry = shared.find_map(read)?;
    entry.extend(additions::additions());
    Some(entry)
}

/// Stores the compiled entry in a folder of this user's, and returns the folder.
fn write_somewhere(env: &Env, compiled: &[u8]) -> Option<PathBuf> {
    let cache = env.path("XDG_CACHE_HOME");
    let cache = cache.or_else(|| Some(env.path("HOME")?.join(".cache")));
    [env.path("XDG_RUNTIME_DIR"), cache]
        .into_iter()
        .flatten()
        .filter(|base| base.is_absolute() && is_ours(base))
        .map(|base| base.join(OWN_FOLDER))
        .find(|folder| write_entry(folder, compiled).is_ok())
}

/// Whether a folder, or else the one that it would be made in, is this user's. After `su`, it may not be.
fn is_ours(folder: &Path) -> bool {
    let mut nearest = folder.ancestors().take(2);
    let status = nearest.find_map(|path| path.metadata().ok());
    status.is_some_and(|status| status.uid() == nix::unistd::geteuid().as_raw())
}

fn write_entry(folder: &Path, compiled: &[u8]) -> std::io::Result<()> {
    let file = entry_file(folder, NAME);
    if fs::read(&file).is_ok_and(|old| old == compiled) {
        return Ok(());
    }
    let parent = file.parent().unwrap_or(folder);
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(parent)?;
    // Programs in other terminals may be reading it, and must never see half.
    let draft = file.with_extension(std::process::id().to_string());
    let result = fs::write(&draft, compiled).and_then(|()| fs::rename(&draft, &file));
    result.inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Where ncurses looks, in its order.
fn folders(env: &Env) -> Vec<PathBuf> {
    let own = env.path("TERMINFO");
    let home = env.path("HOME").map(|home| home.join(".terminfo"));
    own.into_iter()
        .chain(home)
        .chain(listed_folders(env))
        .chain(system_folders())
        .collect()
}

/// Those in `TERMINFO_DIRS`, but for one that an outer terminal of ours has put there.
fn listed_folders(env: &Env) -> Vec<PathBuf> {
    variable(env, "TERMINFO_DIRS")
        .into_iter()
        .flat_map(std::env::split_paths)
        .filter(|folder| !folder.ends_with(OWN_FOLDER))
        .collect()
}

fn system_folders() -> impl Iterator<Item = PathBuf> {
    SYSTEM_FOLDERS.into_iter().map(PathBuf::from)
}

/// Where no entry is found at all, the database is somewhere we do not know, and may well have ours.
fn best_name(folders: &[PathBuf]) -> &'static str {
    let installed = NAMES.into_iter().find(|name| is_in(folders, name));
    installed.unwrap_or(NAME)
}

/// Whether programs would find a terminfo entry of that name.
pub fn has_terminfo(env: &Env, name: &str) -> bool {
    is_in(&folders(env), name)
}

fn is_in(folders: &[PathBuf], name: &str) -> bool {
    folders
        .iter()
        .any(|folder| entry_file(folder, name).exists())
}

fn entry_file(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.get(..1).unwrap_or_default()).join(name)
}

/// Any file may be read as an entry, and no answer to any question has a line break.
#[cfg(feature = "internals")]
pub fn fuzz(input: &[u8]) {
    let entry = Entry::read(input).unwrap_or_else(additions::additions);
    entry.compile();
    let answer = questions::answer(&entry, &String::from_utf8_lossy(input));
    assert!(!answer.contains(['\r', '\n']));
}

//! A terminal's own environment. In the daemon it is the client's, not the process's.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Variables in their original order, and a working directory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Env {
    entries: Vec<Vec<u8>>,
    directory: Option<PathBuf>,
}

impl Env {
    pub fn from_process() -> Self {
        let variables = std::env::vars_os();
        Self::from_entries(
            variables.map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat()),
        )
    }

    /// From `NAME=value` strings.
    pub fn from_entries(entries: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        Self {
            entries: entries.into_iter().map(Into::into).collect(),
            directory: None,
        }
    }

    /// Sets the working directory, where it is not the process's.
    pub fn with_directory(self, directory: impl Into<PathBuf>) -> Self {
        Self {
            directory: Some(directory.into()),
            ..self
        }
    }

    pub fn directory(&self) -> Option<&Path> {
        self.directory.as_deref()
    }

    /// A path as seen from the working directory.
    pub fn resolve(&self, path: &[u8]) -> PathBuf {
        self.directory()
            .unwrap_or(Path::new(""))
            .join(OsStr::from_bytes(path))
    }

    /// The path in a variable, unless it is unset or empty.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.get(name)
            .filter(|path| !path.is_empty())
            .map(|path| self.resolve(path))
    }

    pub fn get(&self, name: &str) -> Option<&[u8]> {
        self.entries.iter().find_map(|entry| value_of(entry, name))
    }

    /// A variable's value, if it is UTF-8.
    pub fn text(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.get(name)?).ok()
    }

    pub fn set(&mut self, name: &str, value: impl AsRef<[u8]>) {
        self.remove(name);
        self.entries
            .push([name.as_bytes(), b"=", value.as_ref()].concat());
    }

    pub fn remove(&mut self, name: &str) {
        self.entries.retain(|entry| value_of(entry, name).is_none());
    }

    /// The `NAME=value` strings.
    pub fn entries(&self) -> &[Vec<u8>] {
        &self.entries
    }

    /// The `LC_CTYPE` locale that the variables ask for.
    pub fn locale_name(&self) -> &str {
        let mut names = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .filter_map(|name| self.text(name));
        names.find(|name| !name.is_empty()).unwrap_or("C")
    }
}

fn value_of<'a>(entry: &'a [u8], name: &str) -> Option<&'a [u8]> {
    entry.strip_prefix(name.as_bytes())?.strip_prefix(b"=")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_found_by_their_whole_name() {
        let mut env = Env::from_entries(["TERMINFO=/x", "TERM=vt100", "TERM=again"]);
        assert_eq!(env.text("TERM"), Some("vt100"));
        env.set("TERM", "a=b");
        assert_eq!(env.entries(), [&b"TERMINFO=/x"[..], b"TERM=a=b"]);
    }

    #[test]
    fn the_locale_is_the_first_one_named() {
        assert_eq!(
            Env::from_entries(["LANG=de_DE", "LC_CTYPE=ja_JP", "LC_ALL="]).locale_name(),
            "ja_JP"
        );
        assert_eq!(Env::default().locale_name(), "C");
    }

    #[test]
    fn relative_paths_start_from_the_terminals_directory() {
        let env = Env::from_entries(["A=lib", "B=/lib", "C="]).with_directory("/client");
        assert_eq!(
            ["A", "B", "C"].map(|name| env.path(name)),
            [Some("/client/lib".into()), Some("/lib".into()), None]
        );
    }
}

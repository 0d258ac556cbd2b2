//! Which Perl extensions exist and which are wanted, found out without starting Perl.

mod meta;
mod selection;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

pub use meta::{Meta, MetaResource};
pub use selection::{
    DEFAULT, OWN_ACTIONS, Request, Selection, Wanted, extension_of_action, foreign_prefix,
};

use super::env::Env;

/// The name and source of each extension that is compiled in.
const BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled_extensions.rs"));
/// How far into a file its `#:META:` comments are looked for.
const LONGEST_HEADER: u64 = 256 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    File(PathBuf),
    /// Compiled in, with this source.
    Bundled(&'static str),
}

#[derive(Clone, Debug)]
pub struct Extension {
    pub name: String,
    pub location: Location,
    pub meta: Meta,
}

/// The extensions on the search path. Of two with one name, the first hides the second.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    extensions: BTreeMap<String, Extension>,
    folders: Vec<Option<PathBuf>>,
}

impl Catalog {
    /// Searches `perl-lib`, `URXVT_PERL_LIB`, `~/.urxvt/ext`, the bundled ones, and the system's folders.
    pub fn scan(perl_lib: Option<&[u8]>, env: &Env) -> Self {
        let mut catalog = Self::default();
        let lists = perl_lib.into_iter().chain(env.get("URXVT_PERL_LIB"));
        let folders = lists
            .flat_map(|list| list.split(|&byte| byte == b':'))
            .filter(|folder| !folder.is_empty());
        let personal = env.path("HOME").map(|home| home.join(".urxvt/ext"));
        folders
            .map(|folder| env.resolve(folder))
            .chain(personal)
            .for_each(|folder| catalog.add_folder(&folder));
        catalog.add_bundled();
        system_folders().for_each(|folder| catalog.add_folder(&folder));
        catalog
    }

    /// Only the extensions that are compiled in.
    pub fn bundled() -> Self {
        let mut catalog = Self::default();
        catalog.add_bundled();
        catalog
    }

    /// The search path, in order. `None` stands for the bundled extensions.
    pub fn folders(&self) -> &[Option<PathBuf>] {
        &self.folders
    }

    pub fn get(&self, name: &str) -> Option<&Extension> {
        self.extensions.get(name)
    }

    /// Every extension, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = &Extension> {
        self.extensions.values()
    }

    /// Every declared resource, with its extension.
    pub fn resources(&self) -> impl Iterator<Item = (&Extension, &MetaResource)> {
        self.iter().flat_map(|extension| {
            extension
                .meta
                .resources
                .iter()
                .map(move |resource| (extension, resource))
        })
    }

    /// The resource that an option sets, with its declaration. The longest declared name wins.
    pub fn option(&self, option: &str) -> Option<(String, &MetaResource, &Extension)> {
        let matches = self
            .resources()
            .filter_map(|(owner, meta)| Some((meta.name_for_option(option)?, meta, owner)));
        matches.max_by_key(|(_, meta, _)| meta.name.len())
    }

    fn add_bundled(&mut self) {
        self.folders.push(None);
        for &(name, source) in BUNDLED {
            self.add(name, || {
                Some((
                    Location::Bundled(source),
                    Meta::read(name, source.as_bytes()),
                ))
            });
        }
    }

    fn add_folder(&mut self, folder: &Path) {
        self.folders.push(Some(folder.into()));
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let Some(name) = entry
                .file_name()
                .into_string()
                .ok()
                .filter(|name| !name.starts_with('.'))
            else {
                continue;
            };
            self.add(&name, || {
                let path = Some(entry.path()).filter(|path| path.is_file())?;
                let meta = Meta::read(
                    &name,
                    BufReader::new(File::open(&path).ok()?.take(LONGEST_HEADER)),
                );
                Some((Location::File(path), meta))
            });
        }
    }

    /// Calls `read` only if the name is still free.
    fn add(&mut self, name: &str, read: impl FnOnce() -> Option<(Location, Meta)>) {
        if !self.extensions.contains_key(name)
            && let Some((location, meta)) = read()
        {
            self.extensions.insert(
                name.into(),
                Extension {
                    name: name.into(),
                    location,
                    meta,
                },
            );
        }
    }
}

/// The source of a compiled-in extension, even one that a file hides.
pub fn bundled_source(name: &str) -> Option<&'static str> {
    BUNDLED
        .iter()
        .find(|(bundled, _)| *bundled == name)
        .map(|(_, source)| *source)
}

/// Where distributions install urxvt's extensions, third parties' among them.
pub fn system_folders() -> impl Iterator<Item = PathBuf> {
    let multiarch = match std::env::consts::ARCH {
        "x86" => "lib/i386-linux-gnu".into(),
        "arm" => "lib/arm-linux-gnueabihf".into(),
        architecture => format!("lib/{architecture}-linux-gnu"),
    };
    let libraries = ["local/lib".into(), multiarch, "lib64".into(), "lib".into()];
    libraries
        .into_iter()
        .map(|library: String| format!("/usr/{library}/urxvt/perl").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_file_of_a_name_is_the_one_that_counts() {
        let home = tempfile::tempdir().unwrap();
        for folder in ["lib", "env", ".urxvt/ext"] {
            let folder = home.path().join(folder);
            fs::create_dir_all(folder.join("not-a-file")).unwrap();
            let own = folder.file_name().unwrap().to_str().unwrap();
            for name in [own, "matcher"] {
                fs::write(
                    folder.join(name),
                    format!("#:META:RESOURCE:%.{own}:string:x\n"),
                )
                .unwrap();
            }
        }
        let env = Env::from_entries(["HOME=.", "URXVT_PERL_LIB=:env"]).with_directory(home.path());
        let catalog = Catalog::scan(Some(b"missing:lib"), &env);
        assert_eq!(
            catalog.get("matcher").unwrap().location,
            Location::File(home.path().join("lib/matcher"))
        );
        assert_eq!(catalog.option("matcher-lib").unwrap().0, "matcher.lib");
        assert!(catalog.option("matcher-env").is_none());
        assert!(
            catalog.get("env").is_some()
                && catalog.get("ext").is_some()
                && catalog.get("not-a-file").is_none()
        );
    }
}

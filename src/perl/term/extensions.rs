//! Where extensions are, which ones a terminal wants, and which hooks they listen to.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::object::{TERM, Term};
use crate::config::extensions::{Extension, Location, bundled_source, system_folders};
use crate::perl::bridge::{Bytes, List, Package, Value, constant};
use crate::report::Result;
use crate::terminal::Hook;

/// The folder that compiled-in extensions appear to be in.
const BUNDLED: &str = "<bundled>";

pub fn define() {
    for &(hook, name) in Hook::ALL {
        constant(&format!("HOOK_{name}"), hook as u8);
    }
    let urxvt = Package("urxvt");
    urxvt.define("_hook_names", || {
        List::of(Hook::ALL.iter().map(|&(_, name)| name))
    });
    urxvt.define("_library_folder", || path_value(&library_folder()));
    urxvt.define("_extension_source", source);

    TERM.define("set_should_invoke", count_subscribers);
    TERM.define("perl_libdirs", |term: Term| {
        let catalog = term.visible_settings().catalog().clone();
        List::of(
            catalog
                .folders()
                .iter()
                .map(|folder| path_value(folder.as_deref().unwrap_or(BUNDLED.as_ref()))),
        )
    });
    TERM.define("extension_path", find);
    TERM.define("_catalog", |term: Term| {
        List::of(term.visible_settings().catalog().iter().map(describe))
    });
    TERM.define("_extension_list", wanted);
}

fn count_subscribers(term: Term, number: i32, change: i32) -> Result<()> {
    let &(hook, _) = Hook::ALL
        .get(number as usize)
        .ok_or_else(|| error!("no such hook: {number}"))?;
    let count = term.0.subscribers.borrow()[hook as usize].saturating_add_signed(change);
    term.0.subscribers.borrow_mut()[hook as usize] = count;
    term.subscribe(hook, count > 0)
}

fn bytes(text: &str) -> Value {
    Value::Bytes(text.into())
}

fn path_value(path: &Path) -> Value {
    Value::Bytes(path.as_os_str().as_bytes().into())
}

fn path_of(extension: &Extension) -> PathBuf {
    match &extension.location {
        Location::File(path) => path.clone(),
        Location::Bundled(_) => Path::new(BUNDLED).join(&extension.name),
    }
}

/// The folder whose `perl` subfolder holds the system's extensions.
fn library_folder() -> PathBuf {
    let installed = system_folders().find(|folder| folder.is_dir());
    installed
        .as_deref()
        .and_then(Path::parent)
        .unwrap_or("/usr/lib/urxvt".as_ref())
        .into()
}

/// What the catalog lacks is looked for afresh, since a name may have slashes and a file may be new.
fn find(term: Term, Bytes(name): Bytes) -> Option<Value> {
    let catalog = term.visible_settings().catalog().clone();
    let name = OsStr::from_bytes(&name);
    let listed = name
        .to_str()
        .and_then(|name| catalog.get(name))
        .map(path_of);
    let mut candidates = catalog
        .folders()
        .iter()
        .flatten()
        .map(|folder| folder.join(name));
    listed
        .or_else(|| candidates.find(|path| path.is_file()))
        .as_deref()
        .map(path_value)
}

fn source(Bytes(path): Bytes) -> Result<Bytes> {
    let path = Path::new(OsStr::from_bytes(&path));
    let name = path.strip_prefix(BUNDLED).ok().and_then(Path::to_str);
    match name.and_then(bundled_source) {
        Some(source) => Ok(Bytes(source.into())),
        None => std::fs::read(path)
            .map(Bytes)
            .map_err(|reason| error!("{}: {reason}\n", path.display())),
    }
}

fn describe(extension: &Extension) -> Value {
    let meta = &extension.meta;
    let resources = meta.resources.iter().map(|resource| {
        Value::List(
            [&resource.name, &resource.kind, &resource.description]
                .map(|text| bytes(text))
                .into(),
        )
    });
    let bindings = meta
        .bindings
        .iter()
        .map(|(key, action)| Value::List(vec![bytes(key), bytes(action)]));
    Value::Hash(vec![
        ("name", bytes(&extension.name)),
        (
            "dir",
            path_of(extension).parent().map_or(Value::Undef, path_value),
        ),
        ("resources", Value::List(resources.collect())),
        ("bindings", Value::List(bindings.collect())),
        (
            "autoload_osc",
            Value::List(
                meta.osc
                    .iter()
                    .map(|&number| Value::Integer(number.into()))
                    .collect(),
            ),
        ),
        (
            "autoload_osc_perl",
            Value::List(meta.osc_perl.iter().map(|prefix| bytes(prefix)).collect()),
        ),
    ])
}

/// The extensions to load, each a name and its arguments, and those that must never load.
fn wanted(term: Term, also: String) -> [Value; 2] {
    let selection = term
        .visible_settings()
        .extensions(&also.split_terminator(',').collect::<Vec<_>>());
    let prohibited = selection.prohibited.iter().map(|name| bytes(name));
    [
        Value::List(selection.load.iter().map(extension_entry).collect()),
        Value::List(prohibited.collect()),
    ]
}

/// A list of an extension's name and its arguments.
pub fn extension_entry((name, arguments): (&String, &Vec<String>)) -> Value {
    let words = std::iter::once(name).chain(arguments);
    Value::List(words.map(|word| bytes(word)).collect())
}

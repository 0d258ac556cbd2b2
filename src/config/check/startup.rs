//! Checking what a start-up would read, which is partly on the X server.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Fault, Finding, Findings, Inspector, examine};
use crate::config::xrm::{Database, Entry, Origin, Reader, Source, Specifier};
use crate::config::{ServerResources, Settings, sources, table};
use crate::report::{Error, Result};

/// Checks every source, and `~/.Xresources`, where the server's resources usually come from.
/// `server` is `None` without a display.
pub fn startup(
    server: Option<&ServerResources>,
    settings: &Settings,
    inspector: &dyn Inspector,
) -> Result<Findings> {
    let resources = server.cloned().unwrap_or_default();
    let (mut reader, failures) = sources::read_all(settings.env(), &resources);
    if !failures.is_empty() {
        return Err(Error(failures.join("; ")));
    }
    let path = settings
        .env()
        .path("HOME")
        .map(|home| home.join(".Xresources"))
        .filter(|path| path.is_file());
    let personal: Reader = path
        .as_ref()
        .map(|path| super::read(path, &resources))
        .transpose()?
        .unwrap_or_default();
    let unloaded = server
        .and(path)
        .and_then(|path| first_unloaded(&path, &personal.database, &reader.database, settings));
    reader.database = traced_to_files(&reader.database, &personal.database);
    let mut findings = examine(reader, settings, inspector);
    findings.extend(
        examine(personal, settings, inspector)
            .into_iter()
            .chain(unloaded),
    );
    Ok(findings)
}

/// A line as it survives `xrdb`, which changes the spaces in it.
fn essence(entry: &Entry) -> (&Specifier, Vec<u8>) {
    (
        &entry.specifier,
        entry
            .value
            .iter()
            .copied()
            .filter(|byte| !byte.is_ascii_whitespace())
            .collect(),
    )
}

fn origins<'a>(
    entries: impl IntoIterator<Item = &'a Entry>,
) -> FxHashMap<(&'a Specifier, Vec<u8>), &'a Origin> {
    entries
        .into_iter()
        .map(|entry| (essence(entry), &entry.origin))
        .collect()
}

/// Replaces each of the server's lines by the line of a file that it came from, where there is one.
fn traced_to_files(loaded: &Database, personal: &Database) -> Database {
    let is_in_file = |entry: &&Entry| matches!(entry.origin.source, Source::File(_));
    let in_files = origins(
        loaded
            .entries()
            .iter()
            .filter(is_in_file)
            .chain(personal.entries()),
    );
    let mut traced = Database::default();
    traced.extend(loaded.entries().iter().map(|entry| {
        let origin = in_files
            .get(&essence(entry))
            .filter(|_| !is_in_file(&entry))
            .map_or(&entry.origin, |origin| origin);
        Entry {
            origin: origin.clone(),
            ..entry.clone()
        }
    }));
    traced
}

/// The first of our settings in `~/.Xresources` that no terminal would see.
fn first_unloaded(
    path: &Path,
    personal: &Database,
    loaded: &Database,
    settings: &Settings,
) -> Option<Finding> {
    let loaded = origins(loaded.entries());
    let is_ours = |specifier: &Specifier| match specifier.program() {
        Some(_) => settings.is_addressed_by(specifier),
        None => table::named(&specifier.resource_name()).is_some(),
    };
    let mut entries = personal.current().into_iter();
    let entry =
        entries.find(|entry| is_ours(&entry.specifier) && !loaded.contains_key(&essence(entry)))?;
    let what = format!(
        "the X server does not have this line for {}, so it has no effect yet",
        entry.specifier
    );
    Some(Finding {
        origin: entry.origin.clone(),
        fault: Fault::new(what, format!("run xrdb -merge {}", path.display())),
    })
}

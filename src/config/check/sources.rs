//! What gets checked: one file, or all that a start-up would read, which is partly on the X server.

use std::fs::File;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::finding::{Fault, Finding, Findings, Report};
use super::inspector::Inspector;
use super::lines::examine;
use crate::config::settings::Settings;
use crate::config::sources::ServerResources;
use crate::config::xrm::{Database, Entry, Origin, Reader, Source, Specifier};
use crate::config::{sources, table};
use crate::report::{Error, Result};

/// Checks one file with what it includes. `settings` holds only the command line.
pub fn file(path: &Path, settings: &Settings, inspector: &dyn Inspector) -> Result<Report> {
    let reader = read(path, &ServerResources::default())?;
    Ok(examine(reader, settings, inspector))
}

/// Checks every source, and `~/.Xresources`, where the server's resources usually come from.
/// `server` is `None` without a display.
pub fn startup(
    server: Option<&ServerResources>,
    settings: &Settings,
    inspector: &dyn Inspector,
) -> Result<Report> {
    let on_server = server.cloned().unwrap_or_default();
    let (mut loaded, failures) = sources::read_all(settings.env(), &on_server);
    if !failures.is_empty() {
        return Err(Error(failures.join("; ")));
    }

    let mut findings = Findings::new();
    let mut personal = Reader::default();
    if let Some(home) = settings.env().path("HOME")
        && let path = home.join(".Xresources")
        && path.is_file()
    {
        personal = read(&path, &on_server)?;
        if server.is_some() {
            let unloaded = first_unloaded(&personal.database, &loaded.database, settings);
            findings.extend(unloaded.map(|entry| not_loaded(entry, &path)));
        }
    }

    loaded.database = traced_to_files(&loaded.database, &personal.database);
    // The server's copy of a garbled line would only show the consequences.
    loaded.problems.extend(personal.problems.iter().cloned());
    let mut report = examine(loaded, settings, inspector);
    let of_personal = examine(personal, settings, inspector);
    report.findings.extend(findings);
    report.findings.extend(of_personal.findings);
    if server.is_none() && !of_personal.preset.is_empty() {
        report.preset = of_personal.preset;
    }
    Ok(report)
}

fn read(path: &Path, server: &ServerResources) -> Result<Reader> {
    let mut reader = sources::reader(server);
    File::open(path)
        .and_then(|file| reader.read(file, Source::File(path.into())))
        .map_err(|reason| error!("cannot read {}: {reason}", path.display()))?;
    Ok(reader)
}

/// A line as it survives `xrdb`, which changes the spaces in it.
type Essence<'a> = (&'a Specifier, Vec<u8>);

fn essence(entry: &Entry) -> Essence<'_> {
    let mut value = entry.value.clone();
    value.retain(|byte| !byte.is_ascii_whitespace());
    (&entry.specifier, value)
}

fn origins<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> FxHashMap<Essence<'a>, &'a Origin> {
    entries
        .into_iter()
        .map(|entry| (essence(entry), &entry.origin))
        .collect()
}

fn is_in_file(entry: &Entry) -> bool {
    matches!(entry.origin.source, Source::File(_))
}

/// Replaces each of the server's lines by the line of a file that it came from, where there is one.
fn traced_to_files(loaded: &Database, personal: &Database) -> Database {
    let loaded_from_files = loaded.entries().iter().filter(|entry| is_in_file(entry));
    let in_files = origins(loaded_from_files.chain(personal.entries()));
    let mut traced = Database::default();
    for entry in loaded.entries() {
        let mut copy = entry.clone();
        if !is_in_file(entry)
            && let Some(&origin) = in_files.get(&essence(entry))
        {
            copy.origin = origin.clone();
        }
        traced.insert(copy);
    }
    traced
}

/// The first of our settings in `~/.Xresources` that no terminal would see.
fn first_unloaded<'a>(
    personal: &'a Database,
    loaded: &Database,
    settings: &Settings,
) -> Option<&'a Entry> {
    let loaded = origins(loaded.entries());
    let is_ours = |specifier: &Specifier| match specifier.program() {
        Some(_) => settings.lookup().is_addressed_by(specifier),
        None => table::named(&specifier.resource_name()).is_some(),
    };
    personal
        .current()
        .into_iter()
        .find(|entry| is_ours(&entry.specifier) && !loaded.contains_key(&essence(entry)))
}

fn not_loaded(entry: &Entry, file: &Path) -> Finding {
    let what = format!(
        "the X server does not have this line for {}, so it has no effect yet",
        entry.specifier
    );
    Finding {
        origin: entry.origin.clone(),
        fault: Fault::new(what, format!("run xrdb -merge {}", file.display())),
    }
}

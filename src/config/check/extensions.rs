//! Extensions that are listed or bound, and not installed.

use super::finding::{Fault, MOST_FINDINGS};
use super::names::Vocabulary;
use crate::config::extensions::{
    Catalog, OWN_ACTIONS, Request, extension_of_action, foreign_prefix,
};
use crate::config::spelling::nearest;

/// The faults of `perl-ext` or `perl-ext-common`.
pub fn of_list(list: &str, catalog: &Catalog) -> Vec<Fault> {
    Request::parse_list(list)
        .filter_map(|request| of_request(request, catalog))
        .take(MOST_FINDINGS)
        .collect()
}

fn of_request(request: Request, catalog: &Catalog) -> Option<Fault> {
    match request {
        Request::Default => None,
        Request::Add(name, _) => missing(name, catalog),
        // Leaving out what is not there does no harm, unless something else was meant.
        Request::Remove(name) | Request::Prohibit(name) => {
            meant_by(name, catalog)?;
            missing(name, catalog)
        }
    }
}

/// The fault of a key binding's action.
pub fn of_action(action: &[u8], vocabulary: &Vocabulary) -> Option<Fault> {
    let name = match action.strip_prefix(b"perl:") {
        Some(command) => {
            extension_of_action(command).filter(|name| !vocabulary.may_take_command(name))?
        }
        None => foreign_prefix(action)?,
    };
    let fault = missing(name, vocabulary.catalog())?;
    match nearest(name, OWN_ACTIONS) {
        Some(prefix) => Some(Fault::new(
            format!("there is no action called {name}"),
            format!("write {prefix}:"),
        )),
        None => Some(fault),
    }
}

fn missing(name: &str, catalog: &Catalog) -> Option<Fault> {
    if catalog.get(name).is_some() {
        return None;
    }
    let what = format!("the extension {name} is not installed");
    if let Some(meant) = meant_by(name, catalog) {
        return Some(Fault::new(what, format!("write {meant}")));
    }
    if name.contains(['"', '\'']) {
        return Some(Fault::new(what, "remove the quotes"));
    }
    if name.contains([' ', ':', ';']) {
        return Some(Fault::new(what, "put commas between the names"));
    }
    let folders = catalog.folders().iter().flatten();
    let folders: Vec<_> = folders.map(|folder| folder.to_string_lossy()).collect();
    Some(Fault::new(
        format!("{what}: it is not bundled, nor in {}", folders.join(", ")),
        "put its file in ~/.urxvt/ext, or remove it here",
    ))
}

/// The installed extension that `name` is a slip for.
fn meant_by<'a>(name: &str, catalog: &'a Catalog) -> Option<&'a str> {
    let installed = catalog.iter().map(|extension| extension.name.as_str());
    let near = nearest(name, installed.chain(["default"]))?;
    // A fork adds to its original's name, as tabbedex does to tabbed. A slip adds one letter.
    let letters = |name: &str| name.chars().filter(|ch| ch.is_alphanumeric()).count();
    let is_fork = name.contains(near) && letters(name) > letters(near) + 1;
    (!is_fork).then_some(near)
}

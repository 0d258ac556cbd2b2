//! Guessing what a name that means nothing was meant to be.

use super::finding::Fault;
use super::foreign;
use crate::config::extensions::Catalog;
use crate::config::identity::{CLASS, NAME};
use crate::config::spelling::nearest;
use crate::config::table;

/// Resources set the palette up to here.
const LAST_COLOR: u32 = 15;
/// Prefixes that people take for ours, in lower case and without punctuation.
const OTHER_NAMES: [&str; 4] = ["rxvtunicode", "urxvtc", "urxvtd", "urxvtcd"];
/// A terminal of its own, and no slip for ours.
const LOOKALIKE: &str = "mrxvt";

/// The fault of a line for this program whose resource nothing reads.
pub fn unknown_resource(name: &str, catalog: &Catalog) -> Fault {
    let what = format!("there is no setting called {name}");
    if let Some(cased) = table::names().find(|known| known.eq_ignore_ascii_case(name)) {
        return Fault::new(what, format!("write {cased}, as case matters"));
    }
    foreign::explain(name).unwrap_or_else(|| Fault::new(what, remedy(name, catalog)))
}

fn remedy(name: &str, catalog: &Catalog) -> String {
    if let Some(index) = name.strip_prefix("color")
        && index.parse().is_ok_and(|index: u32| index > LAST_COLOR)
    {
        return format!("set colours above {LAST_COLOR} with the OSC 4 sequence");
    }
    if let Some(setting) = table::all().find(|setting| setting.has_option(name)) {
        return match setting.name {
            Some(long) => format!("write {long}"),
            None => format!("give -{name} on the command line"),
        };
    }

    let mut known: Vec<&str> = table::names().collect();
    for (_, declared) in catalog.resources() {
        if !declared.is_prefix() {
            known.push(&declared.name);
        }
    }
    if let Some(near) = nearest(name, known) {
        return format!("write {near}");
    }

    match name.split_once('.') {
        Some((group, member)) => remedy_for_group(group, member, catalog),
        None => "remove the line, or install the extension that reads it".into(),
    }
}

/// For a name of the form `group.member`.
fn remedy_for_group(group: &str, member: &str, catalog: &Catalog) -> String {
    let extensions = catalog.iter().map(|extension| extension.name.as_str());
    if let Some(near) = nearest(group, extensions.chain(["keysym"])) {
        format!("write {near}.{member}")
    } else if ["Xft", "Xcursor"].contains(&group) {
        format!("write {group}.{member} with nothing before it")
    } else if group.eq_ignore_ascii_case("vt100") {
        format!("leave out {group}, which is part of xterm")
    } else {
        format!("remove the line, or install an extension called {group}")
    }
}

/// Reports a left side of one component, which no program ever asks for, if it was meant for us.
pub fn lone_name(word: &str) -> Option<Fault> {
    if ["xft", "x"].contains(&word) {
        return Some(Fault::new(
            "this font stands on a line of its own",
            "end the line before it with \", \\\"",
        ));
    }
    let meant = match letters(word).strip_prefix(NAME) {
        Some(run_together) => nearest(run_together, table::names())?,
        None => table::named(word)?.name?,
    };
    Some(Fault::new(
        format!("{word} names no program, so it matches nothing"),
        format!("write {CLASS}.{meant}"),
    ))
}

/// Reports the name of a program that is not ours, but was surely meant to be.
pub fn wrong_prefix(prefix: &str) -> Option<Fault> {
    let letters = letters(prefix);
    let is_slip =
        letters.len() <= NAME.len() && letters != LOOKALIKE && nearest(NAME, [&letters]).is_some();
    if !is_slip && !OTHER_NAMES.contains(&letters.as_str()) {
        return None;
    }
    Some(Fault::new(
        format!("the prefix {prefix} matches nothing"),
        format!("write {CLASS}"),
    ))
}

fn letters(word: &str) -> String {
    word.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|ch| ch.to_ascii_lowercase())
        .collect()
}

//! Showing what a preset changes.

use crate::config::extensions::extension_of_action;
use crate::config::preset::Shortcut;
use crate::config::settings::Settings;
use crate::config::table;

/// A line for each of the preset's defaults, under a heading. Without any, there are no lines.
pub fn describe(settings: &Settings) -> Vec<String> {
    let preset = settings.preset();
    let mut lines = Vec::new();
    for (name, value) in preset.resources {
        let obstacle = replacement_of_resource(name, settings);
        lines.push(line(&format!("{name}: {value}"), obstacle));
    }
    for name in preset.extensions {
        lines.push(line(
            &format!("the extension {name}"),
            absence(name, settings),
        ));
    }
    for shortcut in preset.keys {
        let binding = format!("keysym.{}: {}", shortcut.chord(), shortcut.action);
        lines.push(line(&binding, obstacle_to(shortcut, settings)));
    }
    if !lines.is_empty() {
        lines.insert(0, format!("The preset {} gives:", preset.name));
    }
    lines
}

fn line(default: &str, obstacle: Option<String>) -> String {
    match obstacle {
        Some(obstacle) => format!("  {default} (unused: {obstacle})"),
        None => format!("  {default}"),
    }
}

fn replacement_of_resource(name: &str, settings: &Settings) -> Option<String> {
    let is_option = match table::named(name).and_then(|setting| setting.resource) {
        Some(resource) => settings.has_option(resource),
        None => settings.has_extension_option(name),
    };
    if is_option {
        return Some("an option sets it".into());
    }
    let entry = settings.lookup().entry(name)?;
    Some(format!("{} sets it", entry.origin))
}

fn obstacle_to(shortcut: &Shortcut, settings: &Settings) -> Option<String> {
    let key_lines = settings.lookup().key_lines();
    match key_lines
        .iter()
        .rfind(|line| shortcut.is_taken_by(&line.chord))
    {
        Some(line) => Some(format!("{} binds those keys", line.entry.origin)),
        None => absence(extension_of_action(shortcut.action.as_bytes())?, settings),
    }
}

fn absence(extension: &str, settings: &Settings) -> Option<String> {
    let is_loaded = settings.wants_perl() && settings.extensions(&[]).load.contains_key(extension);
    (!is_loaded).then(|| format!("your list of extensions leaves out {extension}"))
}

//! The files that `--generate` makes from the table of settings.

mod completions;
mod manual;

use crate::report::Result;

type Generator = fn() -> String;

const GENERATORS: [(&str, Generator); 5] = [
    ("man", manual::roff),
    ("markdown", manual::markdown),
    ("bash", completions::bash),
    ("zsh", completions::zsh),
    ("fish", completions::fish),
];

pub fn named(what: &str) -> Result<String> {
    let Some((_, generate)) = GENERATORS.iter().find(|(name, _)| *name == what) else {
        let known = names().join(", ");
        return Err(error!("cannot generate {what:?}; choose from {known}"));
    };
    Ok(generate())
}

fn names() -> [&'static str; 5] {
    GENERATORS.map(|(name, _)| name)
}

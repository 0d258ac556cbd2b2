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
    let generator = GENERATORS
        .iter()
        .find(|(name, _)| *name == what)
        .map(|(_, generator)| generator);
    generator.map(|generate| generate()).ok_or_else(|| {
        error!(
            "cannot generate {what:?}; choose from {}",
            names().join(", ")
        )
    })
}

fn names() -> [&'static str; 5] {
    GENERATORS.map(|(name, _)| name)
}

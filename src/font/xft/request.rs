//! What a font is asked for by.

use crate::font::fitting::Target;
use crate::font::xft_defaults::XftDefaults;

/// Everything that decides which font a name gives.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Request {
    /// In fontconfig's syntax.
    pub pattern: String,
    pub target: Option<Target>,
    pub defaults: XftDefaults,
}

/// A family or file name without the case, spaces and punctuation that do not tell fonts apart.
pub fn simplified(name: &str) -> String {
    name.chars()
        .filter(|ch| ch.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether a family stands for whichever font of its kind is installed.
pub fn is_generic(family: &str) -> bool {
    let kinds = [
        "mono",
        "monospace",
        "sans",
        "sansserif",
        "serif",
        "cursive",
        "fantasy",
        "systemui",
        "emoji",
        "math",
    ];
    kinds.contains(&simplified(family).as_str())
}

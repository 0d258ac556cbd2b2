//! Sets of defaults that the resource `preset` chooses between.

pub struct Preset {
    pub name: &'static str,
    /// Resources of the terminal and of extensions, with their values.
    pub resources: &'static [(&'static str, &'static str)],
    /// What the word `default` stands for besides the usual extensions and those of `keys`.
    pub extensions: &'static [&'static str],
    pub keys: &'static [Shortcut],
}

/// Control and Shift with a letter, bound to an extension's action.
pub struct Shortcut {
    capital: char,
    pub action: &'static str,
}

/// The values of the resource.
pub const NAMES: &[&str] = &[CLASSIC.name, MODERN.name];

const CLASSIC: Preset = Preset {
    name: "classic",
    resources: &[],
    extensions: &[],
    keys: &[],
};

const MODERN: Preset = Preset {
    name: "modern",
    resources: &[
        ("xtermKeys", "true"),
        ("alternateScroll", "true"),
        ("rewrapMode", "always"),
        ("saveOnClear", "true"),
        ("secondaryScroll", "false"),
        ("ligatures", "true"),
        // Otherwise a box flashes up on the way to each shortcut.
        ("iso14755", "false"),
        ("iso14755_52", "false"),
        ("matcher.button", "C1,2"),
        ("confirm-paste.trustBrackets", "true"),
    ],
    extensions: &["font-size", "matcher"],
    // The letters are those of foot and kitty.
    keys: &[
        Shortcut::new('C', "eval:selection_to_clipboard"),
        Shortcut::new('V', "eval:paste_clipboard"),
        Shortcut::new('Z', "prompts:previous"),
        Shortcut::new('X', "prompts:next"),
        Shortcut::new('G', "prompts:select-output"),
        Shortcut::new('N', "prompts:new-window"),
    ],
};

impl Preset {
    /// The preset that a value of the resource names. Any other value changes nothing.
    pub fn named(name: &str) -> &'static Self {
        if name.trim_ascii().eq_ignore_ascii_case(MODERN.name) {
            &MODERN
        } else {
            &CLASSIC
        }
    }

    pub fn value(&self, resource: &str) -> Option<&'static [u8]> {
        let (_, value) = self.resources.iter().find(|(name, _)| *name == resource)?;
        Some(value.as_bytes())
    }
}

impl Shortcut {
    const fn new(capital: char, action: &'static str) -> Self {
        Self { capital, action }
    }

    pub fn chord(&self) -> String {
        format!("C-S-{}", self.capital)
    }

    /// Whether a binding of `chord` would answer these keys. One with fewer modifiers does, as in
    /// `C-V`, and would lose to the shortcut if both were bound.
    pub fn is_taken_by(&self, chord: &str) -> bool {
        let (modifiers, key) = chord.rsplit_once('-').unwrap_or(("", chord));
        let number = key
            .strip_prefix("0x")
            .map(|hex| u32::from_str_radix(hex, 16));
        let is_same_key =
            key.parse() == Ok(self.capital) || number == Some(Ok(self.capital.into()));
        let abbreviated = modifiers.replace("Control", "C").replace("Shift", "S");
        is_same_key && abbreviated.chars().all(|letter| "CS-".contains(letter))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::extensions::Catalog;
    use crate::config::table;

    #[test]
    fn a_preset_sets_only_what_something_reads() {
        let catalog = Catalog::bundled();
        for (name, value) in MODERN.resources {
            let is_valid = table::named(name).is_some_and(|setting| setting.kind.accepts(value));
            let is_declared = catalog
                .resources()
                .any(|(_, declared)| declared.covers(name));
            assert!(is_valid || is_declared, "{name}");
        }
    }

    #[test]
    fn a_shortcut_is_taken_by_any_spelling_of_its_keys() {
        let paste = Shortcut::new('V', "");
        for chord in ["C-S-V", "Shift-Control-V", "C-V", "CS-0x56", "V"] {
            assert!(paste.is_taken_by(chord), "{chord}");
        }
        for chord in ["C-v", "C-M-V", "C-S-C", "Mod4-V"] {
            assert!(!paste.is_taken_by(chord), "{chord}");
        }
    }
}

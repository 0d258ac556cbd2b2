//! The `keysym` resources: their grammar, their actions, and which one a key press picks.

use std::rc::Rc;

use xkbcommon::xkb;
use xkeysym::Keysym;

use super::Modifiers;
use crate::screen::modes::Modes;

/// The names of modifiers. Hyphens between them are optional, so long names must be tried first.
pub const MODIFIER_NAMES: [(&str, Modifiers); 25] = [
    ("AppKeypad", Modifiers::APP_KEYPAD),
    ("Control", Modifiers::CONTROL),
    ("ISOLevel3", Modifiers::LEVEL3),
    ("Lock", Modifiers::LOCK),
    ("Meta", Modifiers::META),
    ("Mod1", Modifiers::MOD1),
    ("Mod2", Modifiers::MOD2),
    ("Mod3", Modifiers::MOD3),
    ("Mod4", Modifiers::MOD4),
    ("Mod5", Modifiers::MOD5),
    ("NumLock", Modifiers::NUM_LOCK),
    ("Shift", Modifiers::SHIFT),
    ("1", Modifiers::MOD1),
    ("2", Modifiers::MOD2),
    ("3", Modifiers::MOD3),
    ("4", Modifiers::MOD4),
    ("5", Modifiers::MOD5),
    ("A", Modifiers::META),
    ("C", Modifiers::CONTROL),
    ("I", Modifiers::LEVEL3),
    ("K", Modifiers::APP_KEYPAD),
    ("L", Modifiers::LOCK),
    ("M", Modifiers::META),
    ("N", Modifiers::NUM_LOCK),
    ("S", Modifiers::SHIFT),
];

/// A key with modifiers, as in `C-M-Left`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    pub keysym: Keysym,
    pub modifiers: Modifiers,
}

/// Why a chord does not parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ChordError {
    MissingKey,
    UnknownKey(String),
    UnknownModifier(String),
}

impl std::fmt::Display for ChordError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::MissingKey => write!(formatter, "no key is named (the - key is called 'minus')"),
            Self::UnknownKey(name) => write!(formatter, "there is no key called '{name}'"),
            Self::UnknownModifier(name) => {
                write!(formatter, "there is no modifier called '{name}'")
            }
        }
    }
}

impl std::error::Error for ChordError {}

impl std::str::FromStr for Chord {
    type Err = ChordError;

    fn from_str(text: &str) -> Result<Self, ChordError> {
        let mut words = text.split('-');
        let key = words
            .next_back()
            .filter(|key| !key.is_empty())
            .ok_or(ChordError::MissingKey)?;
        let modifiers = words
            .map(|word| {
                parse_modifiers(word).ok_or_else(|| ChordError::UnknownModifier(word.into()))
            })
            .collect::<Result<_, _>>()?;
        let keysym =
            keysym_named(key).or_else(|| u32::from_str_radix(key, 16).ok().map(Keysym::new));
        Ok(Self {
            keysym: keysym.ok_or_else(|| ChordError::UnknownKey(key.into()))?,
            modifiers,
        })
    }
}

/// Parses one or more modifier names with nothing between them.
fn parse_modifiers(mut word: &str) -> Option<Modifiers> {
    let mut modifiers = Modifiers::empty();
    loop {
        let (name, modifier) = MODIFIER_NAMES
            .iter()
            .find(|(name, _)| word.starts_with(name))?;
        modifiers |= *modifier;
        word = &word[name.len()..];
        if word.is_empty() {
            return Some(modifiers);
        }
    }
}

/// The keysym with a name such as `Left`, `U20AC` or `0xff51`.
pub fn keysym_named(name: &str) -> Option<Keysym> {
    let keysym =
        (!name.contains('\0')).then(|| xkb::keysym_from_name(name, xkb::KEYSYM_NO_FLAGS))?;
    (keysym != Keysym::NoSymbol).then_some(keysym)
}

/// The name of a keysym, if it has one.
pub fn keysym_name(keysym: Keysym) -> Option<String> {
    Some(xkb::keysym_get_name(keysym))
        .filter(|name| !name.starts_with("0x") && keysym_named(name) == Some(keysym))
}

/// What a binding does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action<'a> {
    /// `string:`, or no prefix: send this to the program.
    Send(&'a str),
    /// `command:`: act as if the program had printed this.
    Print(&'a str),
    /// `builtin:`: do what the key does when it is not bound.
    Builtin,
    /// `builtin-string:`: send the key to the program, even if the terminal has a use for it.
    BuiltinString,
    /// `builtin-reload:`: read the resources again.
    Reload,
    /// `perl:`: raise `on_user_command`.
    UserCommand(&'a str),
    /// Raise `on_action` in one extension.
    Extension { name: &'a str, action: &'a str },
}

impl<'a> Action<'a> {
    pub fn parse(text: &'a str) -> Self {
        match text.split_once(':') {
            None => Self::Send(text),
            Some(("string", text)) => Self::Send(text),
            Some(("command", text)) => Self::Print(text),
            Some(("builtin", _)) => Self::Builtin,
            Some(("builtin-string", _)) => Self::BuiltinString,
            Some(("builtin-reload", _)) => Self::Reload,
            Some(("perl", command)) => Self::UserCommand(command),
            Some((name, action)) => Self::Extension { name, action },
        }
    }
}

/// A terminal's bindings, oldest first.
#[derive(Clone, Default)]
pub struct Bindings(Vec<(Chord, Rc<str>)>);

impl Bindings {
    /// Binds `chord`, in place of any earlier binding of it.
    pub fn bind(&mut self, chord: Chord, action: &str) {
        self.unbind(chord);
        self.0.push((chord, action.into()));
    }

    pub fn unbind(&mut self, chord: Chord) {
        self.0.retain(|(bound, _)| *bound != chord);
    }

    /// The action for a key press: of the bindings whose modifiers are all held, the one with the most.
    pub fn lookup(&self, keysym: Keysym, mut held: Modifiers, modes: Modes) -> Option<Rc<str>> {
        held.set(
            Modifiers::APP_KEYPAD,
            modes.contains(Modes::APPLICATION_KEYPAD) != held.shift(),
        );
        let matches = self
            .0
            .iter()
            .filter(|(chord, _)| chord.keysym == keysym && held.contains(chord.modifiers));
        let best = matches.min_by_key(|(chord, _)| chord.modifiers.bits().count_zeros());
        best.map(|(_, action)| action.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chord(text: &str) -> Chord {
        text.parse().unwrap()
    }

    #[test]
    fn modifiers_may_be_long_short_or_run_together() {
        let expected = Chord {
            keysym: Keysym::Left,
            modifiers: Modifiers::CONTROL | Modifiers::META,
        };
        for text in [
            "Control-Meta-Left",
            "C-A-Left",
            "MC-Left",
            "ControlM-0xff51",
            "C-M-ff51",
        ] {
            assert_eq!(chord(text), expected, "{text}");
        }
        assert_eq!(
            chord("4-4"),
            Chord {
                keysym: Keysym::_4,
                modifiers: Modifiers::MOD4
            }
        );
    }

    #[test]
    fn errors_name_the_wrong_part() {
        let error = |text: &str| text.parse::<Chord>().unwrap_err();
        assert_eq!(error("Ctrl-a"), ChordError::UnknownModifier("Ctrl".into()));
        assert_eq!(error("C-PgUp"), ChordError::UnknownKey("PgUp".into()));
        assert_eq!(error("a\0"), ChordError::UnknownKey("a\0".into()));
        assert_eq!(error("C--"), ChordError::MissingKey);
    }

    #[test]
    fn the_binding_with_the_most_modifiers_wins_and_then_the_oldest() {
        let mut bindings = Bindings::default();
        for text in ["a", "C-a", "M-a", "C-S-a"] {
            bindings.bind(chord(text), text);
        }
        let found = |text| {
            bindings
                .lookup(Keysym::a, chord(text).modifiers, Modes::default())
                .unwrap()
        };
        assert_eq!(
            ["4-a", "C-M-a", "C-S-M-a"].map(found),
            ["a", "C-a", "C-S-a"].map(Rc::from)
        );
    }

    #[test]
    fn shift_inverts_the_keypad_mode() {
        let mut bindings = Bindings::default();
        bindings.bind(chord("K-KP_Add"), "x");
        let is_bound = |held, modes| bindings.lookup(Keysym::KP_Add, held, modes).is_some();
        assert!(is_bound(Modifiers::empty(), Modes::APPLICATION_KEYPAD));
        assert!(is_bound(Modifiers::SHIFT, Modes::empty()));
        assert!(!is_bound(Modifiers::SHIFT, Modes::APPLICATION_KEYPAD));
    }

    #[test]
    fn the_first_colon_ends_the_prefix() {
        assert_eq!(Action::parse("ls\n"), Action::Send("ls\n"));
        assert_eq!(Action::parse("string:a:b"), Action::Send("a:b"));
        assert_eq!(
            Action::parse("matcher:last:1"),
            Action::Extension {
                name: "matcher",
                action: "last:1"
            }
        );
    }

    #[test]
    fn only_real_keysyms_have_names() {
        assert_eq!(keysym_name(Keysym::Prior).as_deref(), Some("Prior"));
        assert_eq!(
            [0, 0xfffe, u32::MAX].map(|raw| keysym_name(Keysym::new(raw))),
            [None, None, None]
        );
    }
}

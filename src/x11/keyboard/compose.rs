//! Dead keys and Compose sequences.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use xkbcommon::xkb::compose::{self, FeedResult, Status};
use xkeysym::Keysym;

use super::Typed;
use crate::locale::Locale;

/// xkbcommon reads only tables in UTF-8, so other locales use this one's.
const FALLBACK_LOCALE: &str = "en_US.UTF-8";
const SYSTEM_TABLE: &[u8] = b"include \"%L\"\n";

/// What became of a key press.
#[derive(Debug, PartialEq, Eq)]
pub enum Composition {
    /// It is no part of a sequence.
    Unrelated,
    /// It began, continued or spoilt a sequence.
    Swallowed,
    Finished(Typed),
}

/// A terminal's Compose table, which is large and therefore read only when a key may need it.
pub struct Composer {
    locale: String,
    home: PathBuf,
    user_file: Option<PathBuf>,
    state: std::cell::OnceCell<Option<compose::State>>,
}

impl Composer {
    /// `home` and `file` are the terminal's `HOME` and `XCOMPOSEFILE`.
    pub fn new(locale: &Locale, home: Option<PathBuf>, file: Option<PathBuf>) -> Self {
        let user_file =
            file.or_else(|| Some(home.as_ref()?.join(".XCompose")).filter(|path| path.is_file()));
        let locale = if locale.is_utf8() {
            locale.name()
        } else {
            FALLBACK_LOCALE
        };
        Self {
            locale: locale.into(),
            home: home.unwrap_or_default(),
            user_file,
            state: Default::default(),
        }
    }

    pub fn feed(&mut self, keysym: Keysym) -> Composition {
        // The user's own sequences may begin with any key.
        if self.user_file.is_some() || begins_system_sequence(keysym) {
            self.state.get_or_init(|| self.load());
        }
        let Some(Some(state)) = self.state.get_mut() else {
            return Composition::Unrelated;
        };
        match (state.feed(keysym), state.status()) {
            (FeedResult::Ignored, _) | (_, Status::Nothing) => Composition::Unrelated,
            (_, Status::Composing | Status::Cancelled) => Composition::Swallowed,
            (_, Status::Composed) => Composition::Finished(Typed {
                keysym: state.keysym().unwrap_or_default(),
                text: state.utf8().unwrap_or_default(),
            }),
        }
    }

    fn load(&self) -> Option<compose::State> {
        let table = self
            .user_file
            .as_ref()
            .and_then(|path| self.read(path))
            .or_else(|| self.compile(SYSTEM_TABLE));
        if table.is_none() {
            warn!(
                "no Compose table was found for locale {}, so dead keys do nothing",
                self.locale
            );
        }
        Some(compose::State::new(&table?, compose::STATE_NO_FLAGS))
    }

    fn read(&self, path: &Path) -> Option<compose::Table> {
        let table = std::fs::read(path)
            .map_err(|error| error.to_string())
            .and_then(|source| {
                self.compile(&self.with_home(&source))
                    .ok_or_else(|| "it, or a file it includes, has errors".into())
            });
        table
            .inspect_err(|reason| warn!("cannot use the Compose file {}: {reason}", path.display()))
            .ok()
    }

    /// Expands `%H` in includes, for which xkbcommon would take the daemon's home and not the terminal's.
    fn with_home(&self, source: &[u8]) -> Vec<u8> {
        let expand = |line: &[u8]| match memchr::memmem::find(line, b"%H") {
            Some(at) if line.trim_ascii_start().starts_with(b"include") => [
                &line[..at],
                self.home.as_os_str().as_bytes(),
                &line[at + 2..],
            ]
            .concat(),
            _ => line.to_vec(),
        };
        source
            .split_inclusive(|&byte| byte == b'\n')
            .flat_map(expand)
            .collect()
    }

    fn compile(&self, source: &[u8]) -> Option<compose::Table> {
        let context = super::quiet_context();
        [&self.locale, FALLBACK_LOCALE]
            .into_iter()
            .find_map(|locale| {
                let (format, flags) = (compose::FORMAT_TEXT_V1, compose::COMPILE_NO_FLAGS);
                compose::Table::new_from_buffer(&context, source, locale, format, flags).ok()
            })
    }
}

/// Besides dead keys, the system's tables expand the ligature keys of Arabic, Khmer and Amharic layouts.
fn begins_system_sequence(keysym: Keysym) -> bool {
    matches!(keysym, Keysym::Multi_key | Keysym::Greek_accentdieresis)
        || (Keysym::dead_grave.raw()..=0xfe93).contains(&keysym.raw())
        || matches!(
            keysym.key_char(),
            Some('\u{17fb}'..='\u{17ff}' | '\u{fe00}'..='\u{feff}')
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn type_all(composer: &mut Composer, keysyms: &[Keysym]) -> String {
        let show = |&keysym| match composer.feed(keysym) {
            Composition::Unrelated => "-".into(),
            Composition::Swallowed => ".".into(),
            Composition::Finished(typed) => typed.text,
        };
        keysyms.iter().map(show).collect()
    }

    #[test]
    fn the_table_waits_for_a_dead_key() {
        let mut composer = Composer::new(&Locale::posix(), None, None);
        assert_eq!(type_all(&mut composer, &[Keysym::a]), "-");
        assert!(composer.state.get().is_none());
        assert_eq!(
            type_all(
                &mut composer,
                &[Keysym::dead_acute, Keysym::Shift_L, Keysym::E]
            ),
            ".-É"
        );
        assert_eq!(
            type_all(&mut composer, &[Keysym::dead_acute, Keysym::F1, Keysym::e]),
            "..-"
        );
    }

    #[test]
    fn the_users_file_includes_from_the_terminals_home() {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join(".XCompose"), "include \"%H/more\"\n").unwrap();
        std::fs::write(home.path().join("more"), "<F1> <a> : \"100%H\"\n").unwrap();
        let mut composer = Composer::new(&Locale::posix(), Some(home.path().into()), None);
        assert_eq!(type_all(&mut composer, &[Keysym::F1, Keysym::a]), ".100%H");
    }

    #[test]
    fn a_missing_file_is_named_and_the_systems_table_used() {
        let mut composer = Composer::new(&Locale::posix(), None, Some("/nonesuch".into()));
        let (typed, messages) =
            crate::report::capture(|| type_all(&mut composer, &[Keysym::dead_grave, Keysym::a]));
        assert_eq!(typed, ".à");
        assert!(String::from_utf8(messages).unwrap().contains("/nonesuch"));
    }
}

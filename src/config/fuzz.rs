//! Feeds arbitrary bytes to everything here that parses.

use super::check::{self, Fault, Inspector};
use super::color;
use super::command_line::{Invocation, parse_command_line};
use super::env::Env;
use super::geometry::Geometry;
use super::identity::NAME;
use super::ids::Resource;
use super::settings::Settings;
use super::xrm::{Reader, Source, Specifier};
use crate::report;

/// A machine that has every font and every key.
struct Generous;

impl Inspector for Generous {
    fn key(&self, chord: &str) -> Result<u64, Fault> {
        Ok(chord.len() as u64)
    }

    fn fonts(&self, _: &str) -> Vec<Fault> {
        Vec::new()
    }

    fn has_terminfo(&self, _: &str) -> bool {
        true
    }
}

thread_local! {
    static PLAIN: Settings = {
        let Ok(Invocation::Run(settings)) = parse_command_line(vec![NAME.into()], Env::default()) else {
            unreachable!("an empty command line runs a terminal")
        };
        settings.catalog();
        *settings
    };
}

/// Reads `bytes` as a resource file that can include nothing, as values, and as a command line.
pub fn fuzz(bytes: &[u8]) {
    report::capture(|| {
        as_resources(bytes);
        String::from_utf8_lossy(bytes).lines().for_each(as_value);
        drop(parse_command_line(
            bytes
                .split(u8::is_ascii_whitespace)
                .map(Vec::from)
                .collect(),
            Env::default(),
        ));
    });
}

fn as_resources(bytes: &[u8]) {
    let mut reader = Reader::default();
    if reader.read(bytes, Source::Property("fuzz")).is_err() {
        return;
    }
    for entry in reader.database.entries() {
        assert!(!entry.value.contains(&0) && entry.origin.line <= bytes.len());
        let written = entry.specifier.to_string();
        assert!(
            written != written.trim_ascii()
                || Specifier::parse(&written).as_ref() == Some(&entry.specifier)
        );
    }
    let mut settings = PLAIN.with(Settings::clone);
    settings.use_database(reader.database.clone());
    settings.apply_defaults();
    assert!(settings.get(Resource::Title).is_some());
    for finding in PLAIN.with(|plain| check::examine(reader, plain, &Generous).findings) {
        assert!(!finding.to_string().contains(char::is_control));
    }
}

fn as_value(text: &str) {
    if let Some(color) = color::parse(text) {
        assert!(
            [color.r, color.g, color.b]
                .iter()
                .all(|&channel| channel <= color.a)
        );
    }
    assert!(Geometry::parse(text).is_none() || text.is_ascii());
}

#[cfg(test)]
mod tests {
    const PIECES: &str = "URxvt Rxvt urxvt . . * ? : : \n \n \n \r\n \\ \\\n \\033 ! /* */ // # \" ( ) , ## \
        \n#define \n#undef \n#if \n#ifdef \n#elif \n#else \n#endif \n#include defined && == < > - + / 0 1 \
        \nURxvt.background: \nURxvt.geometry: \n*saveLines: \nURxvt.keysym. \nURxvt.perl-ext: \nURxvt.font: \
        99999999999999999999 [ ] A B rgb: rgba: rgbi: CIELab: TekHVC: ff x default perl: é \u{feff} \0 \t -xrm -fn +sb -e";

    #[test]
    fn jumbled_syntax_breaks_nothing() {
        let pieces: Vec<&str> = PIECES.split(' ').chain([" "; 12]).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut text: Vec<u8> = (0..random.usize(..120))
                .flat_map(|_| random.choice(&pieces).unwrap().bytes())
                .collect();
            text.insert(random.usize(..=text.len()), random.u8(..));
            super::fuzz(&text);
        }
    }
}

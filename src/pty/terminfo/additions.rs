//! The capabilities that we add to rxvt-unicode's, read from the source that `tic` is also given.

use super::entry::Entry;

const SOURCE: &str = include_str!("../../../contrib/rxvt-unicode-rs.terminfo");

/// The first entry of the source. It keeps to flags and strings, and to the escapes of `unescape`.
pub fn additions() -> Entry {
    let mut lines = SOURCE.lines().filter(|line| !line.starts_with('#'));
    let _names = lines.find(|line| !line.is_empty());
    let indented = lines.take_while(|line| line.starts_with('\t'));
    let fields: String = indented.map(str::trim).collect();
    let mut entry = Entry::default();
    for field in fields.split_terminator(',').map(str::trim) {
        match field.split_once('=') {
            Some((name, text)) => _ = entry.strings.insert(name.into(), unescape(text)),
            None => _ = entry.flags.insert(field.into()),
        }
    }
    entry
}

fn unescape(text: &str) -> Vec<u8> {
    let text = text.replace(r"\E", "\x1b").replace(r"\007", "\x07");
    text.replace(r"\\", r"\").into_bytes()
}

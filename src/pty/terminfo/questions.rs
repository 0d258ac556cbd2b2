//! XTGETTCAP, by which a program on any machine reads our entry through the terminal itself.

use super::entry::Entry;

const UNKNOWN: &str = "\x1bP0+r\x1b\\";

/// One answer for each of the names in `question`, which are in hexadecimal between semicolons.
///
/// Unlike xterm's, the answer for an unknown name does not repeat it.
pub fn answer(entry: &Entry, question: &str) -> String {
    let answer_one = |encoded_name: &str| {
        let value = value(entry, &from_hex(encoded_name)?)?;
        let equals = if value.is_empty() { "" } else { "=" };
        let value: String = value.iter().map(|byte| format!("{byte:02X}")).collect();
        Some(format!("\x1bP1+r{encoded_name}{equals}{value}\x1b\\"))
    };
    let answers = question.split(';').map(answer_one);
    answers
        .map(|known| known.unwrap_or(UNKNOWN.into()))
        .collect()
}

/// Empty for a flag.
fn value(entry: &Entry, name: &str) -> Option<Vec<u8>> {
    match name {
        // These are xterm's own: the terminal's name, its colours, and the bits of each channel.
        "TN" | "name" => entry
            .names
            .split(|&byte| byte == b'|')
            .next()
            .map(Vec::from),
        "Co" => value(entry, "colors"),
        "RGB" => Some("8".into()),
        _ if entry.flags.contains(name) => Some(Vec::new()),
        _ => match entry.numbers.get(name) {
            Some(number) => Some(number.to_string().into()),
            None => entry.strings.get(name).cloned(),
        },
    }
}

fn from_hex(digits: &str) -> Option<String> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let (pairs, []) = digits.as_bytes().as_chunks() else {
        return None;
    };
    let character = |&[high, low]: &[u8; 2]| char::from_u32(digit(high)? << 4 | digit(low)?);
    pairs.iter().map(character).collect()
}

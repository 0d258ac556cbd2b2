//! Turns any bytes into well-formed sequences, which a fuzzer would seldom spell by itself.

use super::mode_table::PRIVATE_MODES;

const MARKERS: [&str; 8] = ["", "", "", "", "?", ">", "<", "="];
const INTERMEDIATES: [&str; 8] = ["", "", "$", "$", "'", "\"", " ", "*"];
const TEXTS: [&str; 8] = ["a", "word ", "日本", "e\u{301}", "\t", "\r\n", "\x08", "😀"];
const STRINGS: [&str; 4] = ["\x1bP$q", "\x1bP+q", "\x1b]133;", "\x1b^"];

/// Output in which each few bytes of `input` have become some text, a mode change or a sequence.
pub fn spell(input: &[u8]) -> String {
    let mut bytes = input.iter().copied().map(usize::from);
    let mut output = String::new();
    while let Some(kind) = bytes.next() {
        let mut next = || bytes.next().unwrap_or(0);
        // What is left of the first byte chooses within the kind.
        let choice = kind / 8;
        output += &match kind % 8 {
            0 | 1 => TEXTS[choice % TEXTS.len()].into(),
            2 => {
                let number = PRIVATE_MODES[next() % PRIVATE_MODES.len()].number;
                format!("\x1b[?{number}{}\x1b<", ['h', 'l'][choice % 2])
            }
            3 if choice < STRINGS.len() => {
                let text = [next(), next()].map(|byte| char::from(byte as u8));
                format!("{}{}\x1b\\", STRINGS[choice], String::from_iter(text))
            }
            3 => format!("\x1b{}", char::from(b'0' + (next() % 43) as u8)),
            _ => {
                let name = next();
                let marker = MARKERS[name % 8];
                let intermediate = INTERMEDIATES[name / 8 % 8];
                let final_byte = char::from(b'@' + (next() % 63) as u8);
                let parameters: Vec<_> = (0..choice % 9).map(|_| parameter(next())).collect();
                format!(
                    "\x1b[{marker}{}{intermediate}{final_byte}",
                    parameters.join(";")
                )
            }
        };
    }
    output
}

/// Mostly small, so that positions fall on a small screen.
fn parameter(byte: usize) -> String {
    match byte {
        0..160 => (byte % 12).to_string(),
        160..240 => (byte - 140).to_string(),
        240..250 => String::new(),
        _ => u16::MAX.to_string(),
    }
}

//! OSC 52, with which a program sets the selections, and reads them if the user allows it.

use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD, Engine};
use x11rb::CURRENT_TIME;

use super::selection::Purpose;
use crate::config::Flag;
use crate::report::Result;
use crate::terminal::Terminal;
use crate::vt::Osc;
use crate::x11::selection::Which;

/// Repairing what is not UTF-8 can triple its size, so more than this is refused.
const MAX_MALFORMED: usize = 1 << 20;

/// The selections that xterm's letters name, each once.
fn named(letters: &str) -> Vec<Which> {
    let letters = if letters.is_empty() { "cp" } else { letters };
    let mut selections = Vec::new();
    for letter in letters.chars() {
        let which = match letter {
            'c' => Which::Clipboard,
            'p' | 's' => Which::Primary,
            'q' => Which::Secondary,
            _ => continue,
        };
        if !selections.contains(&which) {
            selections.push(which);
        }
    }
    selections
}

/// Reads base64 with or without padding and line breaks.
fn decode(data: &str) -> Option<String> {
    let digits: Vec<u8> = data
        .bytes()
        .filter(|byte| *byte != b'=' && !byte.is_ascii_whitespace())
        .collect();
    match String::from_utf8(BASE64_STANDARD_NO_PAD.decode(digits).ok()?) {
        Ok(text) => Some(text),
        Err(error) => (error.as_bytes().len() <= MAX_MALFORMED)
            .then(|| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    }
}

impl Terminal {
    pub(in crate::terminal) fn clipboard_osc(&self, osc: &Osc) -> Result<()> {
        let Some((letters, data)) = osc.text.split_once(';') else {
            return Ok(());
        };
        let selections = named(letters);
        if data == "?" {
            if let Some(&which) = selections
                .first()
                .filter(|_| self.flag(Flag::ClipboardRead))
            {
                // The answer repeats these, so only letters that we know are kept.
                let known = "cpqs"
                    .chars()
                    .filter(|&letter| letters.contains(letter))
                    .collect();
                self.fetch_selection(
                    which,
                    CURRENT_TIME,
                    Purpose::Answer(Osc {
                        text: known,
                        ..*osc
                    }),
                );
            }
        } else if let Some(text) = decode(data).map(std::rc::Rc::<str>::from) {
            for which in selections {
                self.clear_selection(which);
                self.set_selection_text(which, text.clone());
                self.grab_selection(which, CURRENT_TIME);
            }
        }
        Ok(())
    }

    pub(super) fn answer_with_selection(&self, question: &Osc, text: &str) {
        self.answer_osc(
            question,
            format!("{};{}", question.text, BASE64_STANDARD.encode(text)).as_bytes(),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_name_each_selection_once() {
        assert_eq!(
            named("s0pcq"),
            [Which::Primary, Which::Clipboard, Which::Secondary]
        );
        assert_eq!(named(""), [Which::Clipboard, Which::Primary]);
    }

    #[test]
    fn base64_may_be_untidy_but_not_wrong() {
        assert_eq!(
            ["w6k=", "w6\nk", ""].map(decode),
            ["é", "é", ""].map(|text| Some(text.into()))
        );
        assert_eq!(
            [decode("!"), decode(&"////".repeat(MAX_MALFORMED))],
            [None, None]
        );
    }
}

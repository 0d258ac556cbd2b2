//! What drawing needs to know about characters.

pub use harfrust::Script;

const TEXT_SELECTOR: char = '\u{fe0e}';
const EMOJI_SELECTOR: char = '\u{fe0f}';
pub const KEYCAP: char = '\u{20e3}';

/// No character before the Hebrew block is drawn together with those of other cells.
pub const FIRST_SHAPED: char = '\u{590}';

/// Whether a symbol is wanted in colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Presentation {
    /// As the user's fonts have it.
    Default,
    Text,
    Emoji,
}

impl Presentation {
    /// What the text of one cell asks for.
    pub fn of(text: &str) -> Self {
        let mut chars = text.chars();
        let base = chars.next().unwrap_or(' ');
        let rest = chars.as_str();
        let is_sequence = may_be_emoji(base) && !rest.is_empty();
        if rest.starts_with(TEXT_SELECTOR) {
            Self::Text
        } else if rest.contains(KEYCAP) || (rest.contains(EMOJI_SELECTOR) && !base.is_ascii()) {
            Self::Emoji
        } else if is_sequence && rest.chars().any(|ch| ch > '\u{ffff}') {
            // A flag, a skin tone, tags, or more emoji behind a joiner.
            Self::Emoji
        } else {
            Self::Default
        }
    }
}

/// Whether a character is in one of the blocks that emoji are in.
#[inline]
pub fn may_be_emoji(ch: char) -> bool {
    matches!(ch, '\u{231a}'..='\u{2b55}' | '\u{1f000}'..='\u{1faff}')
}

pub fn is_private_use(ch: char) -> bool {
    matches!(ch, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

/// Joiners, direction marks, variation selectors and tags, which have nothing to show.
pub fn is_invisible(ch: char) -> bool {
    matches!(ch,
        '\u{34f}' | '\u{61c}' | '\u{180b}'..='\u{180f}'
        | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffff}' | '\u{e0000}'..='\u{e0fff}')
}

/// Whether an empty glyph is right: for spaces, the soft hyphen, fillers and braille with no dots.
pub fn may_be_blank(ch: char) -> bool {
    let is_filler = matches!(ch, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    ch.is_ascii() || ch.is_whitespace() || is_filler || matches!(ch, '\u{ad}' | '\u{2800}')
}

/// The script that a character belongs to, unless several share it.
pub fn script(ch: char) -> Option<Script> {
    let script = harfrust::unicode::script(ch.into());
    (![Script::COMMON, Script::INHERITED, Script::UNKNOWN].contains(&script)).then_some(script)
}

/// Whether a character is in the blocks of the scripts whose letters join, reorder or carry stacks
/// of marks: from Hebrew to Myanmar, from Tagalog to Lepcha, and their later additions.
///
/// The Arabic presentation forms are not, since whoever prints them has shaped the text already.
#[inline]
pub fn is_complex(ch: char) -> bool {
    matches!(ch,
        FIRST_SHAPED..='\u{109f}' | '\u{1700}'..='\u{1c4f}' | '\u{a800}'..='\u{aaff}'
        | '\u{abc0}'..='\u{abff}' | '\u{10a00}'..='\u{11fff}' | '\u{1e900}'..='\u{1e95f}')
}

/// Whether a script's letters hang from a line that runs through the whole word.
pub fn has_headline(script: Script) -> bool {
    [Script::DEVANAGARI, Script::BENGALI, Script::GURMUKHI].contains(&script)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selectors_and_sequences_choose_the_presentation() {
        for text in [
            "❤\u{fe0f}",
            "1\u{fe0f}\u{20e3}",
            "#\u{20e3}",
            "☝🏽",
            "🇩🇪",
            "👨\u{200d}👩",
        ] {
            assert_eq!(Presentation::of(text), Presentation::Emoji, "{text}");
        }
        for text in ["❤", "1\u{fe0f}", "q\u{301}", "日\u{e0100}", ""] {
            assert_eq!(Presentation::of(text), Presentation::Default, "{text}");
        }
        assert_eq!(Presentation::of("⌚\u{fe0e}"), Presentation::Text);
    }
}

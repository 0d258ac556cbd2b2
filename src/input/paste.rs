//! Pasted text, made safe to send.

pub const BRACKET_OPEN: &[u8] = b"\x1b[200~";
pub const BRACKET_CLOSE: &[u8] = b"\x1b[201~";

/// Turns line feeds into what the Return key sends.
pub fn as_typed(text: &mut [u8]) {
    for byte in text {
        *byte = if *byte == b'\n' { b'\r' } else { *byte };
    }
}

/// Removes every closing bracket, and those that a removal would form, in one pass.
pub fn remove_closing_brackets(text: &mut Vec<u8>, is_utf8: bool) {
    let eight_bit: &[u8] = if is_utf8 {
        "\u{9b}201~".as_bytes()
    } else {
        b"\x9b201~"
    };
    let mut read = 0;
    let mut kept = 0;
    while read < text.len() {
        let end = memchr::memchr(b'~', &text[read..]).map_or(text.len(), |at| read + at + 1);
        text.copy_within(read..end, kept);
        kept += end - read;
        read = end;
        let bracket = [BRACKET_CLOSE, eight_bit]
            .into_iter()
            .find(|bracket| text[..kept].ends_with(bracket));
        kept -= bracket.map_or(0, <[u8]>::len);
    }
    text.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cleaned(text: &str) -> String {
        let mut bytes = text.as_bytes().to_vec();
        remove_closing_brackets(&mut bytes, true);
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn line_feeds_become_returns() {
        let mut text = *b"a\nb\r\n";
        as_typed(&mut text);
        assert_eq!(&text, b"a\rb\r\r");
    }

    #[test]
    fn only_closing_brackets_are_removed() {
        assert_eq!(cleaned("a\x1b[201~b\u{9b}201~c"), "abc");
        let harmless = "~/x \x1b[200~ \x1b[1m Û201~ \x1b[201";
        assert_eq!(cleaned(harmless), harmless);
    }

    #[test]
    fn nesting_does_not_help() {
        let nested = "\x1b[20".repeat(100_000) + &"1~".repeat(100_000);
        assert_eq!(cleaned(&format!("a{nested}b")), "ab");
    }

    #[test]
    fn no_mixture_of_fragments_leaves_a_bracket() {
        let mut random = fastrand::Rng::with_seed(1);
        let fragments = [
            "\x1b", "\x1b[", "\x1b[2", "\x1b[201", "\u{9b}", "[201~", "201~", "01~", "~",
        ];
        for _ in 0..5000 {
            let text: String = (0..12).map(|_| random.choice(fragments).unwrap()).collect();
            let left = cleaned(&text);
            assert!(
                !left.contains("\x1b[201~") && !left.contains("\u{9b}201~"),
                "{text:?}"
            );
        }
    }
}

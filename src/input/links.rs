//! What may be done with the target of a link, which any program can choose.

const SCHEMES: [&str; 5] = ["file", "ftp", "http", "https", "mailto"];
/// What stands for the target in a launcher, as in the matcher extension.
const PLACEHOLDERS: [&str; 3] = ["$0", "${0}", "$&"];

/// Whether the target has one of the usual schemes, or one in the list `further`.
pub fn may_open(target: &str, further: &str) -> bool {
    let mut allowed = SCHEMES.into_iter().chain(further.split([',', ' ', '\t']));
    // A leading letter also keeps the launcher from taking the target for an option.
    target.starts_with(|ch: char| ch.is_ascii_alphabetic())
        && !target.contains(char::is_control)
        && target
            .split_once(':')
            .is_some_and(|(scheme, _)| allowed.any(|name| name.eq_ignore_ascii_case(scheme)))
}

/// The launcher's words with the target as one more, or in place of a word that stands for it.
pub fn command<'a>(launcher: &'a str, target: &'a str) -> Vec<&'a str> {
    let words: Vec<&str> = launcher.split_whitespace().collect();
    if words.iter().skip(1).any(|word| PLACEHOLDERS.contains(word)) {
        words
            .into_iter()
            .map(|word| {
                if PLACEHOLDERS.contains(&word) {
                    target
                } else {
                    word
                }
            })
            .collect()
    } else {
        [&words[..], &[target]].concat()
    }
}

/// The target with all but printable ASCII spelt out, so that it cannot pass for another.
pub fn label(target: &str) -> String {
    let spell = |byte: u8| {
        if matches!(byte, b' '..=b'~') {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    target.bytes().map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_listed_schemes_open() {
        assert!(may_open("HTTPS://example.org", "") && may_open("ssh://host", "gemini, ssh"));
        for target in ["ssh://host", "example.org", ":x", "-x:y", "http://a\nb"] {
            assert!(!may_open(target, "-x,"), "{target}");
        }
    }

    #[test]
    fn the_target_is_one_argument() {
        assert_eq!(command("open --new", "a b"), ["open", "--new", "a b"]);
        assert_eq!(command("open $0 --new", "a b"), ["open", "a b", "--new"]);
    }

    #[test]
    fn labels_hide_nothing() {
        assert_eq!(
            label("http://\u{430}.org/\u{202e}"),
            "http://%D0%B0.org/%E2%80%AE"
        );
    }
}

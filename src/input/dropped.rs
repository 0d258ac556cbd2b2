//! Dropped files, as the words that a shell takes for their paths.

/// Besides letters and digits, these mean nothing to sh, bash, zsh or fish.
const HARMLESS: &str = "/._-+,:@";

/// Turns a `text/uri-list` into words with spaces between them.
///
/// A file on `host` becomes its path, and anything else stays a URI. Unless `is_utf8`, the words are ASCII.
pub fn shell_words(uri_list: &str, host: &str, is_utf8: bool) -> String {
    let uris = uri_list
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let word = |uri: &str| {
        let bytes = local_path(uri, host).unwrap_or_else(|| uri.into());
        quoted(&bytes, is_utf8)
    };
    uris.map(word).collect::<Vec<String>>().join(" ")
}

/// The path in `file:///path`, `file://host/path` or `file:/path`.
fn local_path(uri: &str, own_host: &str) -> Option<Vec<u8>> {
    let (scheme, rest) = uri.split_once(':')?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let is_local = ["", "localhost", own_host]
        .iter()
        .any(|local| host.eq_ignore_ascii_case(local));
    let is_file = scheme.eq_ignore_ascii_case("file") && path.starts_with('/');
    (is_file && is_local).then(|| percent_decoded(path.as_bytes()))
}

fn percent_decoded(mut text: &[u8]) -> Vec<u8> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::new();
    while let Some(&byte) = text.split_off_first() {
        if byte == b'%'
            && let [high, low, rest @ ..] = text
            && let (Some(high), Some(low)) = (digit(high), digit(low))
        {
            bytes.push((high * 16 + low) as u8);
            text = rest;
        } else {
            bytes.push(byte);
        }
    }
    bytes
}

/// Which quotes are open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    None,
    /// `'...'`
    Literal,
    /// `$'...'`, for bytes that the tty or the line editor would act on.
    Escapes,
}

fn quoted(bytes: &[u8], is_utf8: bool) -> String {
    let is_shown = |character: char| !character.is_control() && (is_utf8 || character.is_ascii());
    let is_harmless = |ch: char| is_shown(ch) && (ch.is_alphanumeric() || HARMLESS.contains(ch));
    if let Ok(text) = str::from_utf8(bytes)
        && text.chars().all(is_harmless)
    {
        return text.into();
    }
    let mut word = Word {
        text: String::new(),
        quoting: Quoting::None,
    };
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                // fish reads a backslash as an escape even between single quotes.
                '\'' | '\\' => word.within(Quoting::None).extend(['\\', character]),
                _ if is_shown(character) => word.within(Quoting::Literal).push(character),
                _ => word.escape(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        word.escape(chunk.invalid());
    }
    word.within(Quoting::None);
    word.text
}

struct Word {
    text: String,
    quoting: Quoting,
}

impl Word {
    /// Closes and opens quotes as needed, and returns the text to add to.
    fn within(&mut self, quoting: Quoting) -> &mut String {
        if quoting != self.quoting {
            if self.quoting != Quoting::None {
                self.text.push('\'');
            }
            self.text.push_str(match quoting {
                Quoting::None => "",
                Quoting::Literal => "'",
                Quoting::Escapes => "$'",
            });
            self.quoting = quoting;
        }
        &mut self.text
    }

    fn escape(&mut self, bytes: &[u8]) {
        for byte in bytes {
            let octal = format!("\\{byte:03o}");
            self.within(Quoting::Escapes).push_str(&octal);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(list: &str) -> String {
        shell_words(list, "here", true)
    }

    #[test]
    fn local_files_become_paths() {
        let list =
            "# comment\r\nfile:///a.txt\r\nfile://localhost/b\r\nFILE://Here/c\nfile:/d%c3%a9";
        assert_eq!(words(list), "/a.txt /b /c /dé");
    }

    #[test]
    fn anything_else_stays_a_uri() {
        assert_eq!(words("file://there/a"), "file://there/a");
        assert_eq!(words("http://there/a%20b?c&d"), "'http://there/a%20b?c&d'");
    }

    #[test]
    fn nothing_in_a_name_is_left_for_the_shell_or_the_tty_to_act_on() {
        assert_eq!(words("file:///a%20b$(c)%"), "'/a b$(c)%'");
        assert_eq!(words("file:///it's%5C"), r"'/it'\''s'\\");
        assert_eq!(words("file:///a%0A%03b%ff"), r"'/a'$'\012\003''b'$'\377'");
        assert_eq!(shell_words("file:///é", "", false), r"'/'$'\303\251'");
    }

    #[test]
    fn bash_reads_back_every_byte() {
        let name: Vec<u8> = (1..=255).chain("é\u{9b}".bytes()).collect();
        let command = format!("printf %s {}", quoted(&name, true));
        assert!(!command.contains(char::is_control));
        let mut bash = std::process::Command::new("bash");
        assert_eq!(bash.args(["-c", &command]).output().unwrap().stdout, name);
    }
}

//! What the Control key does to text.

/// The character that Control makes of another, as on a VT220.
pub fn with_control(character: char) -> char {
    match character {
        '@'..='~' => char::from(character as u8 & 0x1f),
        ' ' | '2' => '\0',
        '3'..='7' => char::from(character as u8 - b'3' + 0x1b),
        '8' => '\x7f',
        '/' => '\x1f',
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_reaches_every_control_character() {
        let typed: String = "aZ[ 2378/1é".chars().map(with_control).collect();
        assert_eq!(typed, "\x01\x1a\x1b\0\0\x1b\x1f\x7f\x1f1é");
    }
}

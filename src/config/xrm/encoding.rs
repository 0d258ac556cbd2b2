//! Files as other systems' editors save them.

/// How many NULs even a short text may hold. Random bytes have one in 256.
const STRAY_NULS: usize = 8;
/// A longer text may hold one more NUL in so many bytes.
const BYTES_PER_STRAY_NUL: usize = 1000;

/// The text with wide encodings turned into UTF-8 and with line feeds between lines.
/// Other bytes stay as they are, since values are in the user's locale. A binary file gives `None`.
pub fn normalize(bytes: Vec<u8>) -> Option<Vec<u8>> {
    // A byte-order mark tells the encoding, or else the zero half of a first character in ASCII.
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => from_utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => from_utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => from_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => from_utf16(&bytes, u16::from_be_bytes),
        _ => bytes,
    };
    if memchr::memchr_iter(0, &text).count() > STRAY_NULS + text.len() / BYTES_PER_STRAY_NUL {
        return None;
    }
    text.retain(|&byte| byte != 0);
    // Classic Mac OS ended lines with a carriage return alone.
    if !text.contains(&b'\n') {
        text.iter_mut()
            .filter(|byte| **byte == b'\r')
            .for_each(|byte| *byte = b'\n');
    }
    Some(text)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units).into()
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Vec<u8> {
    let characters = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&chunk| char::from_u32(unit(chunk)));
    characters
        .map(|ch| ch.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect::<String>()
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_encodings_become_utf8_with_or_without_a_mark() {
        for text in ["\u{feff}a: é😀\n", "a: é😀\n"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    normalize(text.encode_utf16().flat_map(order).collect()).unwrap(),
                    text.as_bytes()
                );
            }
        }
        let text = "\u{feff}a: é\n";
        assert_eq!(
            normalize(
                text.chars()
                    .flat_map(|ch| u32::from(ch).to_le_bytes())
                    .collect()
            )
            .unwrap(),
            text.as_bytes()
        );
    }

    #[test]
    fn other_bytes_are_kept_and_old_mac_lines_are_split() {
        assert_eq!(
            normalize(b"! caf\xe9\ra: 1\r".into()).unwrap(),
            b"! caf\xe9\na: 1\n"
        );
    }

    #[test]
    fn a_stray_nul_is_dropped_but_a_binary_file_is_refused() {
        assert_eq!(normalize(b"a: 1\0\nb: 2".into()).unwrap(), b"a: 1\nb: 2");
        assert!(normalize((0..=255).cycle().skip(7).take(8192).collect()).is_none());
    }
}

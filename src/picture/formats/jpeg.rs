//! How much memory a JPEG takes to decode, which the decoder does not tell.

/// A 16-bit coefficient for each of at most four components.
const COEFFICIENT_BYTES: usize = 8;
const BASELINE_FRAME: u8 = 0xc0;
const PROGRESSIVE_FRAME: u8 = 0xc2;
const START_OF_SCAN: u8 = 0xda;

/// A picture that comes in one scan is decoded line by line. Any other is held whole first.
pub fn scratch_per_pixel(file: &[u8]) -> usize {
    match has_one_scan(file) {
        Some(true) => 0,
        _ => COEFFICIENT_BYTES,
    }
}

/// Walks the segments up to the first scan. `None` if they are not laid out in the plainest way.
fn has_one_scan(file: &[u8]) -> Option<bool> {
    let mut rest = file.strip_prefix(b"\xff\xd8")?;
    let mut components = None;
    while let &[0xff, marker @ 0xc0..=0xfe, high, low, ..] = rest {
        let length = usize::from(u16::from_be_bytes([high, low]));
        let content = rest.get(4..2 + length)?;
        match marker {
            // The count follows the precision, the height and the width.
            BASELINE_FRAME => components = content.get(5),
            PROGRESSIVE_FRAME => return Some(false),
            START_OF_SCAN => return Some(content.first()? == components?),
            _ => {}
        }
        rest = &rest[2 + length..];
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_baseline_picture_in_one_scan_needs_no_scratch() {
        let scratch = |frame, components_in_scan| {
            let frame = [0xff, frame, 0, 8, 8, 0, 1, 0, 1, 3];
            let scan = [0xff, START_OF_SCAN, 0, 3, components_in_scan];
            scratch_per_pixel(&[&[0xff, 0xd8][..], &frame, &scan].concat())
        };
        assert_eq!(scratch(BASELINE_FRAME, 3), 0);
        assert_eq!(scratch(BASELINE_FRAME, 1), COEFFICIENT_BYTES);
        assert_eq!(scratch(PROGRESSIVE_FRAME, 3), COEFFICIENT_BYTES);
    }
}

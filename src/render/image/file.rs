//! Picture files.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, RgbaImage};

use super::{checked_size, pixbuf, xpm};
use crate::report::Result;

const MAX_XPM_BYTES: u64 = 64 << 20;

/// Reads a picture, whose format is told from its content. The size is checked before it is decoded.
pub fn load(path: &Path) -> Result<RgbaImage> {
    decode(path).map_err(|reason| error!("cannot load the picture {}: {reason}", path.display()))
}

fn decode(path: &Path) -> Result<RgbaImage> {
    // Opening a named pipe, or reading a device, might never end.
    if !path.metadata()?.is_file() {
        return Err(error!("it is not a regular file"));
    }
    let mut file = BufReader::new(std::fs::File::open(path)?);
    if xpm::has_signature(file.fill_buf()?) {
        let mut text = Vec::new();
        file.take(MAX_XPM_BYTES).read_to_end(&mut text)?;
        return xpm::decode(&text);
    }
    match ImageReader::new(file).with_guessed_format()?.into_decoder() {
        Ok(decoder) => {
            let (width, height) = decoder.dimensions();
            checked_size(width, height)?;
            Ok(DynamicImage::from_decoder(decoder)?.into_rgba8())
        }
        Err(ImageError::Unsupported(_)) => pixbuf::decode(path),
        Err(error) => Err(error.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load_bytes(content: &[u8]) -> Result<RgbaImage> {
        let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
        std::fs::write(&file, content).unwrap();
        load(file.path())
    }

    #[test]
    fn the_content_decides_the_format() {
        assert_eq!(
            load_bytes(b"P6 1 1 255 abc").unwrap().into_raw(),
            b"abc\xff"
        );
        assert_eq!(
            load_bytes(br##"/* XPM */ "1 1 1 1", "x c #616263", "x""##)
                .unwrap()
                .into_raw(),
            b"abc\xff"
        );
    }

    #[test]
    fn what_cannot_be_shown_is_refused_with_the_reason() {
        let reason = |result: Result<RgbaImage>| result.unwrap_err().0;
        assert!(
            reason(load_bytes(b"P6 30000 30000 255 ")).ends_with("30000x30000 pixels is too large")
        );
        assert!(reason(load_bytes(b"words")).contains("format"));
        assert!(reason(load_bytes(b"P6 9 9 255 cut")).starts_with("cannot load the picture /"));
        assert!(reason(load("/dev/zero".as_ref())).ends_with("not a regular file"));
        assert!(reason(load("/nonesuch.png".as_ref())).contains("No such file"));
    }
}

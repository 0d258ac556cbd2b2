//! Picture files. Their format is told from their content, and their size is checked and paid for
//! before they are decoded.

mod jpeg;
mod pixbuf;
pub mod xpm;

use std::fs::{File, OpenOptions};
use std::io::{self, Cursor, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::bitmap::Bitmap;
use super::budget::{Buffer, Memory};
use super::geometry::Size;
use super::refusal::{Fault, Refusal, Result};
use super::samples::Samples;

/// What a decoder may allocate before the size is known: colour profiles, comments and the like.
const MAX_HEADER_BYTES: u64 = 8 << 20;

/// Opens a file for reading, unless it is a device, a pipe or a socket.
pub fn open_regular(path: &Path) -> io::Result<File> {
    // Merely opening a device can have effects. The flags cover a swap after this look.
    if !path.metadata()?.is_file() {
        return Err(not_regular());
    }
    let flags = libc::O_NONBLOCK | libc::O_NOCTTY;
    regular(
        OpenOptions::new()
            .read(true)
            .custom_flags(flags)
            .open(path)?,
    )
}

pub fn regular(file: File) -> io::Result<File> {
    if !file.metadata()?.is_file() {
        return Err(not_regular());
    }
    Ok(file)
}

fn not_regular() -> io::Error {
    io::Error::other("it is not a regular file")
}

pub fn load(path: &Path, memory: &mut dyn Memory) -> crate::report::Result<Samples> {
    read(path, memory)
        .map_err(|reason| error!("cannot load the picture {}: {reason}", path.display()))
}

pub fn load_bitmap(path: &Path, memory: &mut dyn Memory) -> crate::report::Result<Bitmap> {
    Ok(Bitmap::from_samples(load(path, memory)?, memory)?)
}

fn read(path: &Path, memory: &mut dyn Memory) -> crate::report::Result<Samples> {
    let mut file = open_regular(path)?;
    let mut bytes = Buffer::zeroed(file.metadata()?.len().try_into()?, memory)?;
    file.read_exact(&mut bytes)?;
    match decode(&bytes, memory) {
        Err(refusal) if refusal.fault == Fault::Unsupported => {
            drop(bytes);
            let image = pixbuf::decode(path, memory)?;
            Ok(Samples::from_rgba(&image, memory)?)
        }
        outcome => Ok(outcome?),
    }
}

/// Decodes any format that needs no outside library.
pub fn decode(bytes: &[u8], memory: &mut dyn Memory) -> Result<Samples> {
    if xpm::has_signature(bytes) {
        let _scratch = memory.charge(bytes.len().saturating_mul(xpm::SCRATCH_PER_BYTE))?;
        let image = xpm::decode(bytes).map_err(|error| Fault::Damaged.because(error))?;
        return Samples::from_rgba(&image, memory);
    }
    let format = image::guess_format(bytes)?;
    // The decoder for icons would unpack a PNG in one without any limit.
    if format == ImageFormat::Ico
        && let Some(png) = widest_png_in(bytes)
    {
        return decode_as(ImageFormat::Png, png, memory);
    }
    decode_as(format, bytes, memory)
}

fn widest_png_in(icon: &[u8]) -> Option<&[u8]> {
    /// Where a PNG has its width, with the highest byte first.
    const WIDTH: std::ops::Range<usize> = 16..20;
    let starts = memchr::memmem::find_iter(icon, b"\x89PNG\r\n\x1a\n");
    let pngs = starts.map(|start| &icon[start..]);
    pngs.max_by_key(|png| png.get(WIDTH))
}

pub fn decode_as(format: ImageFormat, bytes: &[u8], memory: &mut dyn Memory) -> Result<Samples> {
    // Some decoders copy their input.
    let _copy = memory.charge(bytes.len())?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(allowing(MAX_HEADER_BYTES));
    let mut decoder = reader.into_decoder()?;
    let size = size_of_picture(&decoder)?;
    let layout = decoder.color_type();
    let sample_bytes = usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX);
    let final_bytes = sample_bytes.max(Bitmap::bytes_for(size));
    let scratch_bytes = match format {
        // These are decoded line by line.
        ImageFormat::Png | ImageFormat::Bmp | ImageFormat::Pnm => 0,
        ImageFormat::Jpeg => size.pixels().saturating_mul(jpeg::scratch_per_pixel(bytes)),
        _ => final_bytes.saturating_mul(2),
    };
    memory.check(final_bytes.saturating_add(scratch_bytes))?;
    let _scratch = memory.charge(scratch_bytes)?;
    let mut buffer = Buffer::zeroed(final_bytes, memory)?;
    decoder.set_limits(allowing(MAX_HEADER_BYTES + scratch_bytes as u64))?;
    decoder.read_image(&mut buffer[..sample_bytes])?;
    Ok(Samples {
        buffer,
        size,
        layout,
    })
}

/// Hands the frames of a GIF to `take`, with their delays, until they end, fail or are not wanted.
pub fn decode_gif_frames(
    bytes: &[u8],
    memory: &mut dyn Memory,
    mut take: impl FnMut(Samples, Duration, &mut dyn Memory) -> Result<()>,
) -> Result<()> {
    /// The decoder holds the canvas, the part that a frame changes, its indexes, and the result.
    const COPIES: usize = 4;
    let mut decoder = GifDecoder::new(Cursor::new(bytes))?;
    let scratch_bytes = Bitmap::bytes_for(size_of_picture(&decoder)?).saturating_mul(COPIES);
    let _scratch = memory.charge(scratch_bytes)?;
    decoder.set_limits(allowing(scratch_bytes as u64))?;
    for frame in decoder.into_frames() {
        let frame = frame?;
        let samples = Samples::from_rgba(frame.buffer(), memory)?;
        take(samples, frame.delay().into(), memory)?;
    }
    Ok(())
}

fn size_of_picture(decoder: &impl ImageDecoder) -> Result<Size> {
    let (width, height) = decoder.dimensions();
    Size::new(width, height).checked()
}

fn allowing(bytes: u64) -> Limits {
    let mut limits = Limits::default();
    limits.max_alloc = Some(bytes);
    limits
}

impl From<ImageError> for Refusal {
    fn from(error: ImageError) -> Self {
        let fault = match error {
            ImageError::Unsupported(_) => Fault::Unsupported,
            ImageError::Limits(_) => Fault::TooLarge,
            _ => Fault::Damaged,
        };
        fault.because(error)
    }
}

#[cfg(test)]
mod tests {
    use image::{DynamicImage, RgbImage};

    use super::super::budget::Budget;
    use super::*;

    fn load_rgba(path: &Path) -> crate::report::Result<Vec<u8>> {
        let mut budget = Budget::new(1 << 20);
        Ok(load(path, &mut budget)?.into_rgba(&mut budget)?.into_raw())
    }

    fn load_bytes(content: &[u8]) -> crate::report::Result<Vec<u8>> {
        let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
        std::fs::write(&file, content).unwrap();
        load_rgba(file.path())
    }

    #[test]
    fn the_content_decides_the_format() {
        assert_eq!(load_bytes(b"P6 1 1 255 abc").unwrap(), b"abc\xff");
        let xpm = br##"/* XPM */ "1 1 1 1", "x c #616263", "x""##;
        assert_eq!(load_bytes(xpm).unwrap(), b"abc\xff");
    }

    #[test]
    fn every_format_is_decoded_within_a_budget_or_refused() {
        use ImageFormat::{Bmp, Gif, Ico, Jpeg, Png, Pnm, Tiff, WebP};
        let grey = DynamicImage::from(RgbImage::from_pixel(90, 70, [128; 3].into()));
        for format in [Bmp, Gif, Ico, Jpeg, Png, Pnm, Tiff, WebP] {
            let mut file = Cursor::new(Vec::new());
            grey.write_to(&mut file, format).unwrap();
            let pixels = load_bytes(file.get_ref()).unwrap();
            assert_eq!(pixels, [128, 128, 128, 255].repeat(90 * 70), "{format:?}");
            let refusal = decode(file.get_ref(), &mut Budget::new(20_000)).err();
            assert_eq!(refusal.unwrap().fault, Fault::TooLarge, "{format:?}");
        }
    }

    #[test]
    fn what_cannot_be_shown_is_refused_with_the_reason() {
        let reason = |result: crate::report::Result<Vec<u8>>| result.unwrap_err().0;
        assert!(reason(load_bytes(b"P6 40000 9 255 ")).ends_with("40000x9 pixels is too large"));
        assert!(reason(load_bytes(b"P6 30000 30000 255 ")).ends_with("for pictureMemory"));
        assert!(reason(load_bytes(b"words")).contains("format"));
        assert!(reason(load_bytes(b"P6 9 9 255 cut")).starts_with("cannot load the picture /"));
        assert!(reason(load_rgba("/dev/zero".as_ref())).ends_with("not a regular file"));
        assert!(reason(load_rgba("/nonesuch.png".as_ref())).contains("No such file"));
    }
}

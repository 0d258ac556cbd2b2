//! Pixels as a decoder or a program gives them.

use image::{ColorType, RgbaImage};

use super::budget::{Buffer, Memory};
use super::geometry::Size;
use super::refusal::{Fault, Result};

const RGBA_BYTES: usize = 4;

pub struct Samples {
    /// Holds at least as many samples as `size` and `layout` call for.
    pub buffer: Buffer,
    pub size: Size,
    pub layout: ColorType,
}

impl Samples {
    pub fn from_rgba(image: &RgbaImage, memory: &mut dyn Memory) -> Result<Self> {
        let size = Size::new(image.width(), image.height()).checked()?;
        let mut buffer = Buffer::default();
        buffer.extend(image, memory)?;
        Ok(Self {
            buffer,
            size,
            layout: ColorType::Rgba8,
        })
    }

    pub fn into_rgba(self, memory: &mut dyn Memory) -> Result<RgbaImage> {
        let Size { width, height } = self.size;
        let bytes = self.widen(|rgba| rgba, memory)?.into_vec();
        Ok(RgbaImage::from_raw(width, height, bytes).expect("there are four bytes a pixel"))
    }

    /// Replaces each pixel by what `finish` makes of its red, green, blue and alpha.
    ///
    /// This is done in place, so that a large picture is never held twice.
    pub fn widen(
        mut self,
        finish: impl Fn([u8; 4]) -> [u8; 4],
        memory: &mut dyn Memory,
    ) -> Result<Buffer> {
        const OPAQUE: u8 = u8::MAX;
        self.narrow();
        let count = self.size.pixels();
        self.buffer.resize(count * RGBA_BYTES, memory)?;
        let bytes = &mut self.buffer[..];
        match self.layout {
            ColorType::L8 => spread(bytes, |[l]| finish([l, l, l, OPAQUE])),
            ColorType::La8 => spread(bytes, |[l, a]| finish([l, l, l, a])),
            ColorType::Rgb8 => spread(bytes, |[r, g, b]| finish([r, g, b, OPAQUE])),
            ColorType::Rgba8 => spread(bytes, finish),
            _ => return Err(Fault::Invalid.because("its samples are not integers")),
        }
        Ok(self.buffer)
    }

    /// Rounds samples of 16 bits to 8.
    fn narrow(&mut self) {
        self.layout = match self.layout {
            ColorType::L16 => ColorType::L8,
            ColorType::La16 => ColorType::La8,
            ColorType::Rgb16 => ColorType::Rgb8,
            ColorType::Rgba16 => ColorType::Rgba8,
            _ => return,
        };
        let bytes = &mut self.buffer[..];
        for index in 0..self.size.pixels() * usize::from(self.layout.channel_count()) {
            let sample = u16::from_ne_bytes([bytes[2 * index], bytes[2 * index + 1]]);
            bytes[index] = (sample.saturating_add(128) / 257) as u8;
        }
    }
}

/// Turns the groups of `N` samples at the start of `bytes` into the pixels that fill it. Going
/// backwards, no group is overwritten before it is read.
fn spread<const N: usize>(bytes: &mut [u8], convert: impl Fn([u8; N]) -> [u8; 4]) {
    /// Copying a block aside lets the compiler convert it with vectors.
    const BLOCK: usize = 256;
    let count = bytes.len() / RGBA_BYTES;
    let mut block = [[0; N]; BLOCK];
    for start in (0..count).step_by(BLOCK).rev() {
        let groups = &mut block[..BLOCK.min(count - start)];
        groups.copy_from_slice(&bytes.as_chunks().0[start..][..groups.len()]);
        for (pixel, &group) in bytes.as_chunks_mut().0[start..].iter_mut().zip(&*groups) {
            *pixel = convert(group);
        }
    }
}

//! Pixels in memory.

use std::cell::OnceCell;

use fast_image_resize::images::{TypedCroppedImage, TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8x4;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};

use super::budget::{Buffer, Memory};
use super::geometry::{Rect, Size};
use super::refusal::{Fault, Result};
use super::samples::Samples;

/// Blue, green, red and alpha, with the colours multiplied by alpha. X composites in that form.
pub type Pixel = [u8; 4];

pub const PIXEL_BYTES: usize = size_of::<Pixel>();
pub const TRANSPARENT: Pixel = [0; 4];
const ALPHA: usize = 3;

/// The pixel for a colour whose channels are independent of its alpha.
#[inline]
pub fn pixel([red, green, blue, alpha]: [u8; 4]) -> Pixel {
    if alpha == u8::MAX {
        return [blue, green, red, alpha];
    }
    let weakened = |channel| multiply(channel, alpha);
    [weakened(blue), weakened(green), weakened(red), alpha]
}

#[inline]
fn multiply(channel: u8, alpha: u8) -> u8 {
    ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8
}

#[inline]
fn over(top: Pixel, bottom: Pixel) -> Pixel {
    if top[ALPHA] == u8::MAX {
        return top;
    }
    std::array::from_fn(|index| top[index].saturating_add(multiply(bottom[index], !top[ALPHA])))
}

/// How pixels are combined with those that they land on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mix {
    Replace,
    Over,
    Under,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// Looks at every pixel of the source.
    Smooth,
    /// Looks at one pixel of the source for each of the result.
    Quick,
}

pub struct Bitmap {
    size: Size,
    buffer: Buffer,
    is_opaque: OnceCell<bool>,
}

impl Bitmap {
    fn new(size: Size, buffer: Buffer) -> Self {
        Self {
            size,
            buffer,
            is_opaque: OnceCell::new(),
        }
    }

    pub fn transparent(size: Size, memory: &mut dyn Memory) -> Result<Self> {
        let buffer = Buffer::zeroed(Self::bytes_for(size), memory)?;
        Ok(Self::new(size, buffer))
    }

    pub fn bytes_for(size: Size) -> usize {
        size.pixels().saturating_mul(PIXEL_BYTES)
    }

    pub fn from_samples(samples: Samples, memory: &mut dyn Memory) -> Result<Self> {
        let size = samples.size;
        let buffer = samples.widen(pixel, memory)?;
        Ok(Self::new(size, buffer))
    }

    pub fn duplicate(&self, memory: &mut dyn Memory) -> Result<Self> {
        let mut copy = Self::transparent(self.size, memory)?;
        copy.buffer.copy_from_slice(&self.buffer);
        Ok(copy)
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn pixels(&self) -> &[Pixel] {
        self.buffer.as_chunks().0
    }

    pub fn pixels_mut(&mut self) -> &mut [Pixel] {
        self.is_opaque.take();
        self.buffer.as_chunks_mut().0
    }

    pub fn is_opaque(&self) -> bool {
        let least_alpha = |all: u8, pixel: &Pixel| all & pixel[ALPHA];
        let look = || self.pixels().iter().fold(u8::MAX, least_alpha) == u8::MAX;
        *self.is_opaque.get_or_init(look)
    }

    /// For pixels that are about to be moved to where they are paid for anew.
    pub fn stop_paying(&mut self) {
        self.buffer.stop_paying();
    }

    /// The rows of pixels in `area`, which must lie in the bitmap.
    pub fn lines(&self, area: Rect) -> impl Iterator<Item = &[Pixel]> {
        let lines = self.pixels().chunks_exact(self.size.width as usize);
        let lines = lines.take(area.bottom() as usize).skip(area.y as usize);
        lines.map(move |line| &line[area.x as usize..area.right() as usize])
    }

    /// Replaces the pixels in `area`, which must lie in the bitmap.
    pub fn fill(&mut self, area: Rect, color: Pixel) {
        let width = self.size.width as usize;
        let lines = self.pixels_mut().chunks_exact_mut(width);
        for line in lines.take(area.bottom() as usize).skip(area.y as usize) {
            line[area.x as usize..area.right() as usize].fill(color);
        }
    }

    /// Draws a part of `source` with its corner at `x` and `y`. What lies outside either is left out.
    pub fn draw(&mut self, source: &Self, part: Rect, x: u32, y: u32, mix: Mix) {
        let Some(part) = part.intersection(Rect::whole(source.size)) else {
            return;
        };
        let width = self.size.width as usize;
        let targets = self.pixels_mut().chunks_exact_mut(width).skip(y as usize);
        for (target, line) in targets.zip(source.lines(part)) {
            let pairs = target.iter_mut().skip(x as usize).zip(line);
            match mix {
                Mix::Replace => pairs.for_each(|(old, &new)| *old = new),
                Mix::Over => pairs.for_each(|(old, &new)| *old = over(new, *old)),
                Mix::Under => pairs.for_each(|(old, &new)| *old = over(*old, new)),
            }
        }
    }

    /// Adds transparent pixels on the right and at the bottom. `size` must be no smaller either way.
    pub fn pad_to(&mut self, size: Size, memory: &mut dyn Memory) -> Result<()> {
        self.buffer.resize(Self::bytes_for(size), memory)?;
        let old = std::mem::replace(&mut self.size, size);
        let old_width = old.width as usize;
        let width = size.width as usize;
        let pixels = self.pixels_mut();
        for y in (0..old.height as usize).rev().filter(|_| width > old_width) {
            pixels.copy_within(y * old_width..(y + 1) * old_width, y * width);
            pixels[y * width + old_width..(y + 1) * width].fill(TRANSPARENT);
        }
        Ok(())
    }

    /// Fills `output` with one `part` of what `source` looks like when it is scaled to `size`.
    ///
    /// Parts join without a seam. `source` must lie in the bitmap, and `part` within `size`.
    pub fn scale_part(
        &self,
        source: Rect,
        size: Size,
        part: Rect,
        quality: Quality,
        output: &mut [Pixel],
    ) -> Result<()> {
        let (left, width) = unscaled(part.x, part.right(), size.width, source.size.width);
        let (top, height) = unscaled(part.y, part.bottom(), size.height, source.size.height);
        let algorithm = match quality {
            Quality::Smooth => ResizeAlg::Convolution(FilterType::Bilinear),
            Quality::Quick => ResizeAlg::Nearest,
        };
        // The colours are multiplied by alpha already.
        let options = ResizeOptions::new()
            .resize_alg(algorithm)
            .use_alpha(false)
            .crop(left, top, width, height);
        let failed = |error: &dyn std::error::Error| Fault::Invalid.because(error);
        let whole =
            TypedImageRef::<U8x4>::from_buffer(self.size.width, self.size.height, &self.buffer)
                .map_err(|error| failed(&error))?;
        let Rect { x, y, size: shown } = source;
        let cropped = TypedCroppedImage::from_ref(&whole, x, y, shown.width, shown.height)
            .map_err(|error| failed(&error))?;
        let bytes = output.as_flattened_mut();
        let mut target = TypedImage::<U8x4>::from_buffer(part.size.width, part.size.height, bytes)
            .map_err(|error| failed(&error))?;
        Resizer::new()
            .resize_typed(&cropped, &mut target, &options)
            .map_err(|error| failed(&error))
    }

    pub fn scaled(self, size: Size, memory: &mut dyn Memory) -> Result<Self> {
        /// Scaling needs scratch memory of the source's width for each line that is made at once.
        const LINES_AT_ONCE: u32 = 64;
        if size == self.size {
            return Ok(self);
        }
        let mut scaled = Self::transparent(size, memory)?;
        let band_pixels = Size::new(size.width, LINES_AT_ONCE).pixels();
        let mut top = 0;
        for band in scaled.pixels_mut().chunks_mut(band_pixels) {
            let height = LINES_AT_ONCE.min(size.height - top);
            let part = Rect::new(0, top, Size::new(size.width, height));
            self.scale_part(Rect::whole(self.size), size, part, Quality::Smooth, band)?;
            top += height;
        }
        Ok(scaled)
    }
}

/// Where a span of a scaled side starts in the source, and how long it is there.
fn unscaled(start: u32, end: u32, scaled_side: u32, source_side: u32) -> (f64, f64) {
    // Binary fractions add up exactly, so that the last span cannot end outside the source.
    const STEPS: u128 = 1 << 32;
    let position = |scaled: u32| {
        let steps = u128::from(scaled) * u128::from(source_side) * STEPS / u128::from(scaled_side);
        steps as f64 / STEPS as f64
    };
    (position(start), position(end) - position(start))
}

#[cfg(test)]
mod tests {
    use image::ColorType;

    use super::super::budget::Budget;
    use super::*;

    fn bitmap(size: Size, layout: ColorType, samples: &[u8]) -> Bitmap {
        let mut budget = Budget::new(usize::MAX);
        let mut buffer = Buffer::default();
        buffer.extend(samples, &mut budget).unwrap();
        Bitmap::from_samples(
            Samples {
                buffer,
                size,
                layout,
            },
            &mut budget,
        )
        .unwrap()
    }

    #[test]
    fn samples_of_any_layout_become_pixels() {
        let size = Size::new(2, 1);
        let rgb = bitmap(size, ColorType::Rgb8, &[1, 2, 3, 4, 5, 6]);
        assert_eq!(rgb.pixels(), [[3, 2, 1, 255], [6, 5, 4, 255]]);
        let grey = bitmap(size, ColorType::La8, &[200, 51, 9, 255]);
        assert_eq!(grey.pixels(), [[40, 40, 40, 51], [9, 9, 9, 255]]);
        let deep = [0x101_u16, 0x1ff, 0x300, 0x400, 0x500, 0x600].map(u16::to_ne_bytes);
        let deep = bitmap(size, ColorType::Rgb16, deep.as_flattened());
        assert_eq!(deep.pixels(), rgb.pixels());
    }

    #[test]
    fn padding_keeps_the_picture_in_the_corner() {
        let mut budget = Budget::new(99);
        let mut grey = Bitmap::transparent(Size::new(2, 2), &mut budget).unwrap();
        grey.pixels_mut()
            .copy_from_slice(&[1, 2, 3, 4].map(|level| pixel([level, level, level, 255])));
        assert!(grey.is_opaque());
        grey.pad_to(Size::new(3, 3), &mut budget).unwrap();
        let blues: Vec<u8> = grey.pixels().iter().map(|pixel| pixel[0]).collect();
        assert_eq!(blues, [1, 2, 0, 3, 4, 0, 0, 0, 0]);
        assert!(!grey.is_opaque());
    }

    #[test]
    fn scaled_parts_join_without_a_seam() {
        let samples: Vec<u8> = (0..37 * 29).map(|index| (index * 7) as u8).collect();
        let picture = bitmap(Size::new(37, 29), ColorType::L8, &samples);
        let source = Rect::new(3, 2, Size::new(31, 23));
        for size in [Size::new(13, 11), Size::new(97, 61)] {
            let part = |top, height| {
                let area = Rect::new(0, top, Size::new(size.width, height));
                let mut output = vec![TRANSPARENT; area.size.pixels()];
                let done = picture.scale_part(source, size, area, Quality::Smooth, &mut output);
                done.map(|()| output).unwrap()
            };
            let joined = [part(0, 5), part(5, size.height - 5)].concat();
            for (in_parts, at_once) in joined.iter().zip(part(0, size.height)) {
                assert!(in_parts[0].abs_diff(at_once[0]) <= 1);
            }
        }
    }
}

//! The picture of one glyph, from whichever kind of font.

/// Blue, green, red and alpha: coverage for each channel, or a premultiplied colour.
pub type Pixel = [u8; 4];

pub const CLEAR: Pixel = [0; 4];
pub const COVERED: Pixel = [u8::MAX; 4];

/// How a bitmap's pixels meet what is under them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Blend {
    /// Covered pixels take the text colour, alpha included, as in core X drawing.
    #[default]
    Replace,
    /// One coverage value a pixel.
    Gray,
    /// A coverage value for each channel.
    Subpixel,
    /// The pixels bring their own colours.
    Color,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bitmap {
    /// Where the top left pixel is, rightwards and downwards from the origin.
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
    /// How far the font would move its pen.
    pub advance: i32,
    pub blend: Blend,
    pub pixels: Vec<Pixel>,
}

impl Bitmap {
    pub fn from_fn(
        width: i32,
        height: i32,
        blend: Blend,
        pixel: impl Fn(i32, i32) -> Pixel,
    ) -> Self {
        let mut pixels = Vec::with_capacity((width * height).max(0) as usize);
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y)));
        }
        Self {
            width,
            height,
            blend,
            pixels,
            ..Self::default()
        }
    }

    /// A hard-edged shape: the pixels for which `covers` holds.
    pub fn stencil(width: i32, height: i32, covers: impl Fn(i32, i32) -> bool) -> Self {
        Self::from_fn(width, height, Blend::Replace, |x, y| {
            if covers(x, y) { COVERED } else { CLEAR }
        })
    }

    /// A smooth-edged shape: `covers` is asked about sixteen points in each pixel.
    pub fn smooth(width: i32, height: i32, covers: impl Fn(f32, f32) -> bool) -> Self {
        Self::from_fn(width, height, Blend::Gray, |x, y| {
            let offset = |index: u32| (index as f32 + 0.5) / 4.0;
            let hits = (0..16)
                .filter(|n| covers(x as f32 + offset(n % 4), y as f32 + offset(n / 4)))
                .count();
            [(hits * 255 / 16) as u8; 4]
        })
    }

    pub fn right(&self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(&self) -> i32 {
        self.y + self.height
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.pixels.as_slice())
    }

    /// The pixel at a position counted from the origin, which may be outside the bitmap.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> Pixel {
        let inside = (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y);
        if inside {
            self.pixels[((y - self.y) * self.width + x - self.x) as usize]
        } else {
            CLEAR
        }
    }

    pub fn moved(self, right: i32, down: i32) -> Self {
        Self {
            x: self.x + right,
            y: self.y + down,
            ..self
        }
    }

    /// The same picture without its empty margins.
    pub fn trimmed(&self) -> Self {
        let columns = self.x..self.right();
        let rows = self.y..self.bottom();
        let mut inked_columns = columns
            .clone()
            .filter(|&x| rows.clone().any(|y| self.at(x, y) != CLEAR));
        let mut inked_rows = rows
            .clone()
            .filter(|&y| columns.clone().any(|x| self.at(x, y) != CLEAR));
        let (Some(left), Some(top)) = (inked_columns.next(), inked_rows.next()) else {
            return Self {
                advance: self.advance,
                blend: self.blend,
                ..Self::default()
            };
        };
        let width = inked_columns.next_back().unwrap_or(left) - left + 1;
        let height = inked_rows.next_back().unwrap_or(top) - top + 1;
        let ink = Self::from_fn(width, height, self.blend, |x, y| self.at(left + x, top + y));
        Self {
            advance: self.advance,
            ..ink.moved(left, top)
        }
    }

    pub fn has_ink(&self) -> bool {
        self.pixels.iter().any(|&pixel| pixel != CLEAR)
    }

    /// This glyph with another picture drawn over it.
    pub fn with_layer(&self, layer: &Self) -> Self {
        Self {
            advance: self.advance,
            ..Self::layered([self, layer])
        }
    }

    /// Pictures drawn over one another, the first at the bottom.
    pub fn layered<'a>(layers: impl IntoIterator<Item = &'a Self>) -> Self {
        let layers: Vec<_> = layers
            .into_iter()
            .filter(|layer| !layer.pixels.is_empty())
            .collect();
        let least = |of: fn(&Self) -> i32| layers.iter().map(|layer| of(layer)).min().unwrap_or(0);
        let most = |of: fn(&Self) -> i32| layers.iter().map(|layer| of(layer)).max().unwrap_or(0);
        let left = least(|layer| layer.x);
        let top = least(|layer| layer.y);
        let width = most(Self::right) - left;
        let height = most(Self::bottom) - top;
        let blend = layers
            .iter()
            .map(|layer| layer.blend)
            .max()
            .unwrap_or_default();
        let mut all = Self::from_fn(width, height, blend, |_, _| CLEAR).moved(left, top);
        for layer in layers {
            for (y, row) in (layer.y - top..).zip(layer.pixels.chunks(layer.width as usize)) {
                let below = &mut all.pixels[(y * width + layer.x - left) as usize..];
                for (under, over) in below.iter_mut().zip(row) {
                    *under = std::array::from_fn(|channel| {
                        let opacity = over[if blend == Blend::Color { 3 } else { channel }];
                        over[channel].saturating_add(multiply(under[channel], !opacity))
                    });
                }
            }
        }
        all
    }
}

/// Multiplies two fractions of 255, rounding exactly as RENDER does.
#[inline]
pub fn multiply(a: u8, b: u8) -> u8 {
    // Staying within sixteen bits lets the compiler do twice as many at a time.
    let product = u16::from(a) * u16::from(b) + 128;
    ((product + (product >> 8)) >> 8) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_keeps_the_ink_where_it_was() {
        let bitmap = Bitmap::stencil(8, 8, |x, y| (2..5).contains(&x) && y == 6)
            .moved(-1, -7)
            .trimmed();
        assert_eq!(
            (bitmap.x, bitmap.y, bitmap.width, bitmap.height),
            (1, -1, 3, 1)
        );
        assert!(
            Bitmap::stencil(8, 8, |_, _| false)
                .trimmed()
                .pixels
                .is_empty()
        );
    }

    #[test]
    fn a_mark_extends_the_glyph() {
        let dot = Bitmap::stencil(1, 1, |_, _| true);
        let marked = dot.with_layer(&dot.clone().moved(0, -2));
        assert_eq!(
            (marked.y, marked.pixels),
            (-2, vec![COVERED, CLEAR, COVERED])
        );
    }

    #[test]
    fn multiplying_rounds_to_nearest() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            assert_eq!(
                multiply(a, b),
                (f64::from(a) * f64::from(b) / 255.0).round() as u8
            );
        }
    }
}

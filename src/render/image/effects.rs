//! Changes to an image's shape and colours.

use x11rb::protocol::render::{Fixed, PictOp, Repeat};

use super::matrix::{Matrix, fixed};
use super::surface::{Operation, ServerPixels};
use super::{Image, channel, checked_size, rgba};
use crate::config::color::Rgba;
use crate::report::Result;

/// The server, and with it the whole desktop, waits while it blurs.
const MAX_BLUR_RADIUS: i32 = 1024;
const MAX_FILTER_PARAMETERS: usize = 16_384;
/// A larger factor cannot make any eight-bit channel brighter.
const MAX_CONTRAST: f64 = 256.0;
const FULL: u16 = u16::MAX;

impl Image {
    /// The smallest image that holds this one after `matrix` has moved the plane.
    pub fn transform(&self, matrix: Matrix) -> Result<Self> {
        let [x, y, width, height] = [self.x, self.y, self.width(), self.height()].map(f64::from);
        let corners = [
            [x, y],
            [x + width, y],
            [x, y + height],
            [x + width, y + height],
        ]
        .map(|at| matrix.apply(at));
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| corners.iter().map(|at| at[axis]).fold(f64::NAN, pick))
        };
        let ([left, top], [right, bottom]) = (extreme(f64::min), extreme(f64::max));

        let about_corner = Matrix::translation(-x, -y) * matrix * Matrix::translation(x, y);
        let inverse = about_corner
            .inverse()
            .ok_or(error!("the transformation flattens the picture"))?;
        let operation = Operation {
            offset: ((left - x) as f32 as i32, (top - y) as f32 as i32),
            filter: Some((b"good", &[])),
            transform: Some(inverse.into()),
            ..self.copying()
        };
        let size = checked_size((right - left).ceil() as i64, (bottom - top).ceil() as i64)?;
        let image = self.rendered(self.surface.format, size, operation)?;
        Ok(Self {
            x: left.floor() as i32,
            y: top.floor() as i32,
            ..image
        })
    }

    pub fn scale(&self, width: i32, height: i32) -> Result<Self> {
        if checked_size(width, height)? == self.surface.size {
            return Ok(self.clone());
        }
        let ratio = |new: i32, old: i32| f64::from(new) / f64::from(old);
        let matrix = Matrix::scaling(ratio(width, self.width()), ratio(height, self.height()));
        // Padding keeps what lies beyond an edge from bleeding into it.
        let scaled = Self {
            repeat: Repeat::PAD,
            ..self.clone()
        }
        .transform(matrix)?;
        Ok(Self {
            repeat: self.repeat,
            ..scaled
        })
    }

    /// Turns the plane clockwise about a point.
    pub fn rotate(&self, x: i32, y: i32, radians: f64) -> Result<Self> {
        let mut image = self.clone();
        image.shift(x.saturating_neg(), y.saturating_neg());
        image = image.transform(Matrix::rotation(radians))?;
        image.shift(x, y);
        Ok(image)
    }

    pub fn blur(&self, horizontal: i32, vertical: i32) -> Result<Self> {
        if ![horizontal, vertical]
            .iter()
            .all(|radius| (0..=MAX_BLUR_RADIUS).contains(radius))
        {
            return Err(error!(
                "a blur's radius must be between 0 and {MAX_BLUR_RADIUS}"
            ));
        }
        let pass = |image: &Self, [columns, rows]: [i32; 2], radius: i32| {
            let kernel: Vec<Fixed> = [columns << 16, rows << 16]
                .into_iter()
                .chain(bell_curve(radius))
                .collect();
            image.processed(Operation {
                repeat: Repeat::PAD,
                filter: Some((b"convolution", &kernel)),
                ..image.copying()
            })
        };
        pass(
            &pass(self, [2 * horizontal + 1, 1], horizontal)?,
            [1, 2 * vertical + 1],
            vertical,
        )
    }

    /// Applies any filter that the server knows.
    pub fn filter(&self, name: &[u8], parameters: &[f64]) -> Result<Self> {
        if name.len() > 255 || parameters.len() > MAX_FILTER_PARAMETERS {
            return Err(error!(
                "the filter's name or its list of parameters is too long"
            ));
        }
        let parameters: Vec<Fixed> = parameters.iter().copied().map(fixed).collect();
        self.processed(Operation {
            filter: Some((name, &parameters)),
            ..self.copying()
        })
    }

    /// Multiplies every pixel by a colour.
    pub fn tint(&self, color: Rgba) -> Result<Self> {
        let [r, g, b] = [color.r, color.g, color.b]
            .map(|value| (u32::from(value) * u32::from(color.a) / 0xffff) as u16);
        self.processed(Operation {
            mask: Some(rgba([r, g, b, color.a])),
            ..self.copying()
        })
    }

    /// Moves towards black at -1, and towards white at 1.
    pub fn shade(&self, amount: f64) -> Result<Self> {
        let grey = |level: f64| {
            let level = (f64::from(FULL) * level) as u16;
            rgba([level, level, level, FULL])
        };
        let brightness = amount.clamp(-1.0, 1.0) + 1.0;
        let image = self.tint(grey(brightness.min(2.0 - brightness)))?;
        if brightness > 1.0 {
            image
                .surface
                .fill(PictOp::ADD, grey(brightness - 1.0), image.surface.area())?;
        }
        Ok(image)
    }

    /// Adds amounts between -1 and 1 to red, green, blue and alpha.
    pub fn brighten(&mut self, amounts: [f64; 4]) -> Result<()> {
        self.unshare()?;
        let paint = |op, color| self.surface.fill(op, rgba(color), self.surface.area());
        paint(PictOp::ADD, amounts.map(channel))?;
        let losses = amounts.map(|amount| channel(-amount));
        if losses != [0; 4] {
            // RENDER cannot subtract, but it can add to the negative.
            paint(PictOp::DIFFERENCE, [FULL; 4])?;
            paint(PictOp::ADD, losses)?;
            paint(PictOp::DIFFERENCE, [FULL; 4])?;
        }
        Ok(())
    }

    /// Multiplies red, green, blue and alpha by factors that may exceed 1.
    pub fn amplify(&mut self, factors: [f64; 4]) -> Result<()> {
        if factors.iter().any(|&factor| factor < 0.0) {
            return Err(error!("contrast cannot be negative"));
        }
        let [r, g, b, a] = factors.map(|factor| (factor.min(MAX_CONTRAST) * 65535.99) as u64);
        let [r, g, b] =
            [r, g, b].map(|value| ((value * (a >> 8)) >> 8).min(MAX_CONTRAST as u64 * 0xffff));
        // A mask multiplies by 1 at most, so larger factors are sums of several passes.
        let sum = ServerPixels::new(&self.surface.server, self.surface.format, self.surface.size)?;
        for done in (0..r.max(g).max(b).max(a)).step_by(FULL.into()) {
            let mask =
                rgba([r, g, b, a].map(|total| total.saturating_sub(done).min(FULL.into()) as u16));
            sum.composite(
                &self.surface,
                Operation {
                    op: PictOp::ADD,
                    mask: Some(mask),
                    ..self.copying()
                },
            )?;
        }
        *self = self.showing(sum);
        Ok(())
    }

    /// Makes each channel `factor * channel + addend`, with no clipping in between. The result is at the origin.
    pub fn multiply_add(&self, factor: f64, addend: f64) -> Result<Self> {
        let [factor, addend] = [factor, addend].map(|number| i64::from(fixed(number)));
        let table: [u8; 256] = std::array::from_fn(|value| {
            ((value as i64 * factor + 255 * addend + 0x8000) >> 16).clamp(0, 255) as u8
        });
        let convert = |pixel: u32| {
            u32::from_ne_bytes(pixel.to_ne_bytes().map(|value| table[usize::from(value)]))
        };
        Ok(Self {
            x: 0,
            y: 0,
            ..self.through_memory(&self.surface.server, convert)?
        })
    }
}

/// Gaussian weights that add up to 1 and reach two standard deviations either way.
fn bell_curve(radius: i32) -> impl Iterator<Item = Fixed> {
    let weights = (-radius..=radius)
        .map(move |step| (-2.0 * (f64::from(step) / f64::from(radius.max(1))).powi(2)).exp());
    let total: f64 = weights.clone().sum();
    weights.map(move |weight| fixed(weight / total))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blurring_keeps_the_brightness() {
        assert_eq!(bell_curve(0).collect::<Vec<_>>(), [65536]);
        for radius in [1, 8, 128] {
            assert!((65536 - 2 * radius..=65536).contains(&bell_curve(radius).sum()));
        }
    }
}

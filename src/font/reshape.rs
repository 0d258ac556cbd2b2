//! The ways in which a glyph's picture is changed to suit its cells.

use std::ops::Range;

use image::RgbaImage;
use image::imageops::{FilterType, resize};

use super::bitmap::{Bitmap, Blend};

impl Bitmap {
    /// Shrinks, keeping its proportions, into a box whose top left is the origin, and is centred
    /// there. Text keeps its height on the line as far as it can.
    pub fn squeezed_into(self, width: i32, height: i32) -> Self {
        let scale = f32::min(
            width as f32 / self.width as f32,
            height as f32 / self.height as f32,
        )
        .min(1.0);
        let scaled = |size: i32| (size as f32 * scale).round().max(1.0) as i32;
        let glyph = self.resampled(scaled(self.width), scaled(self.height));
        let spare = height - glyph.height;
        let y = match glyph.blend {
            Blend::Color => spare / 2,
            _ => (self.y + (self.height - glyph.height) / 2)
                .min(spare)
                .max(0),
        };
        Self {
            x: (width - glyph.width) / 2,
            y,
            ..glyph
        }
    }

    /// Becomes wider or narrower, so as to have this advance.
    pub fn stretched_to(self, advance: i32) -> Self {
        if self.advance <= 0 || self.advance == advance {
            return self;
        }
        let scale = advance as f32 / self.advance as f32;
        let left = (self.x as f32 * scale).round() as i32;
        let right = (self.right() as f32 * scale).round() as i32;
        Self {
            x: left,
            advance,
            ..self.resampled((right - left).max(1), self.height)
        }
    }

    /// Brings ink from above row 0 into the cell, by flattening only what is above row `kept`.
    pub fn flattened_above(self, kept: i32) -> Self {
        if self.y >= 0 || kept <= 0 {
            return self;
        }
        let top = self.rows(self.y..kept).resampled(self.width, kept);
        self.rows(kept..self.bottom())
            .with_layer(&Self { y: 0, ..top })
    }

    /// Brings ink from below a cell's `height` into it, by flattening only the rows from `first` on.
    pub fn flattened_below(self, first: i32, height: i32) -> Self {
        if self.bottom() <= height || first >= height {
            return self;
        }
        let bottom = self
            .rows(first..self.bottom())
            .resampled(self.width, height - first);
        self.rows(self.y..first).with_layer(&bottom)
    }

    /// Draws the level stroke that reaches each end of its advance out by so many pixels, to meet
    /// that of its neighbour: the joins of Arabic, and the headline of Devanagari.
    pub fn with_strokes_extended(self, left: i32, right: i32) -> Self {
        let to_the_left = self.stroke_end(0, 1, left).moved(-left, 0);
        let to_the_right = self.stroke_end(self.advance - 1, -1, right);
        self.with_layer(&to_the_left).with_layer(&to_the_right)
    }

    /// More of the longest level stroke that ends in the column `edge`. The picture starts in that
    /// column, which the stroke may cover only in part, and is `length` wider.
    fn stroke_end(&self, edge: i32, inwards: i32, length: i32) -> Self {
        let ink = |steps: i32, y: i32| self.at(edge + steps * inwards, y)[3];
        let coverage = |y| {
            let stroke = ink(1, y).min(ink(2, y));
            if ink(0, y) >= stroke / 3 { stroke } else { 0 }
        };
        let weight = |&y: &i32| {
            let stroke = (1..self.width).map(|steps| ink(steps, y).min(coverage(y)));
            stroke
                .take_while(|&ink| ink > 0)
                .map(u32::from)
                .sum::<u32>()
        };
        let Some(middle) = (self.y..self.bottom())
            .max_by_key(weight)
            .filter(|_| length > 0)
        else {
            return Self::default();
        };
        let top = (self.y..middle)
            .rfind(|&y| coverage(y) == 0)
            .map_or(self.y, |gap| gap + 1);
        let rows = (top..self.bottom())
            .take_while(|&y| coverage(y) > 0)
            .count() as i32;
        Self::from_fn(length + 1, rows, self.blend, |_, y| [coverage(top + y); 4]).moved(edge, top)
    }

    /// A level band of the picture.
    fn rows(&self, rows: Range<i32>) -> Self {
        let pixel = |x, y| self.at(self.x + x, rows.start + y);
        let band = Self::from_fn(self.width, rows.len() as i32, self.blend, pixel);
        Self {
            advance: self.advance,
            ..band.moved(self.x, rows.start)
        }
    }

    /// The picture at another size, with its top left corner where it was.
    fn resampled(&self, width: i32, height: i32) -> Self {
        let is_same = (width, height) == (self.width, self.height);
        let source =
            RgbaImage::from_raw(self.width as u32, self.height as u32, self.pixels.concat());
        let Some(source) = source.filter(|_| !is_same && !self.pixels.is_empty()) else {
            return self.clone();
        };
        let scaled = resize(&source, width as u32, height as u32, FilterType::Triangle);
        Self {
            width,
            height,
            blend: self.blend.max(Blend::Gray),
            pixels: scaled.pixels().map(|pixel| pixel.0).collect(),
            ..*self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::bitmap::{CLEAR, COVERED};

    fn block(width: i32, height: i32) -> Bitmap {
        Bitmap {
            advance: width,
            ..Bitmap::stencil(width, height, |_, _| true)
        }
    }

    #[test]
    fn squeezing_keeps_proportions_and_never_enlarges() {
        assert_eq!(
            block(20, 10).squeezed_into(40, 40),
            block(20, 10).moved(10, 0)
        );
        let small = block(20, 10).squeezed_into(8, 16);
        assert_eq!((small.y, small.width, small.height), (3, 8, 4));
        assert!(small.pixels.iter().all(|&pixel| pixel == COVERED));
    }

    #[test]
    fn flattening_leaves_the_middle_of_a_glyph_alone() {
        let striped = Bitmap::stencil(1, 20, |_, y| y % 2 == 0).moved(0, -4);
        let flat = striped.clone().flattened_above(3).flattened_below(9, 12);
        assert_eq!((flat.y, flat.bottom()), (0, 12));
        assert!((3..9).all(|y| flat.at(0, y) == striped.at(0, y)));
    }

    #[test]
    fn only_strokes_that_reach_the_edge_are_extended() {
        // A bar across the top, and a shorter one under it.
        let letter = Bitmap::stencil(6, 2, |x, y| y == 0 || (1..5).contains(&x));
        let joined = Bitmap {
            advance: 6,
            ..letter
        }
        .with_strokes_extended(2, 0);
        assert_eq!((joined.x, joined.right(), joined.advance), (-2, 6, 6));
        assert_eq!([joined.at(-2, 0), joined.at(-2, 1)], [COVERED, CLEAR]);
    }

    #[test]
    fn an_empty_glyph_survives_every_change() {
        let empty = Bitmap {
            advance: 5,
            ..Bitmap::default()
        }
        .moved(0, -9);
        let changed = empty
            .stretched_to(3)
            .with_strokes_extended(1, 1)
            .flattened_above(2);
        assert!(!changed.flattened_below(4, 6).squeezed_into(1, 1).has_ink());
    }
}

//! Lines under, through and over text. Each pattern repeats once a cell, so neighbours join.

use std::f32::consts::TAU;

use crate::font::bitmap::Bitmap;
use crate::font::metrics::CellMetrics;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// A plain underline, on the pixel row that the font chooses.
    Single(u16),
    Double,
    Curly,
    Dotted,
    Dashed,
    /// The lines that always take the colour of the text.
    Marks {
        struck: bool,
        overlined: bool,
    },
}

impl Rule {
    pub(in crate::font) fn draw(self, metrics: CellMetrics) -> Bitmap {
        let [width, height, baseline] =
            [metrics.width, metrics.height, metrics.baseline].map(i32::from);
        let thickness = (height / 20).max(1);
        let is_in_line = |y: i32, top: i32| (top..top + thickness).contains(&y);
        // The top of something this tall: below the baseline, unless the cell ends too soon.
        let top_of = |tallness: i32| (baseline + 1).min(height - tallness);
        let line = |is_inked: &dyn Fn(i32) -> bool| {
            Bitmap::stencil(width, height, |x, y| {
                is_in_line(y, top_of(thickness)) && is_inked(x)
            })
        };
        match self {
            Self::Single(row) => Bitmap::stencil(width, 1, |_, _| true).moved(0, row.into()),
            Self::Double => {
                let top = top_of(3 * thickness);
                Bitmap::stencil(width, height, |_, y| {
                    is_in_line(y, top) || is_in_line(y, top + 2 * thickness)
                })
            }
            Self::Dotted => {
                let dots = (width / (2 * thickness)).max(1);
                line(&|x| (0..dots).any(|dot| (0..thickness).contains(&(x - dot * width / dots))))
            }
            Self::Dashed => line(&|x| (width / 6..width - (width + 3) / 6).contains(&x)),
            Self::Curly => {
                let tallness = (height / 5).max(3);
                wave(width, tallness, thickness as f32).moved(0, top_of(tallness))
            }
            Self::Marks { struck, overlined } => Bitmap::stencil(width, height, |_, y| {
                (overlined && is_in_line(y, 0))
                    || (struck && is_in_line(y, baseline * 2 / 3 - thickness / 2))
            }),
        }
    }
}

fn wave(width: i32, height: i32, thickness: f32) -> Bitmap {
    let amplitude = (height as f32 - thickness) / 2.0;
    let frequency = TAU / width as f32;
    Bitmap::smooth(width, height, |x, y| {
        let (sine, cosine) = (x * frequency).sin_cos();
        let offset = y - height as f32 / 2.0 - amplitude * cosine;
        offset.abs() <= 0.55 * thickness * (amplitude * frequency * sine).hypot(1.0)
    })
}

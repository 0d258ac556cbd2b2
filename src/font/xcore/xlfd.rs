//! Core font names, and the choice among those that match a pattern.

use crate::font::charset::Charset;
use crate::font::fitting::Target;
use crate::font::metrics::FontStyle;

/// A bitmap that the server has scaled is ugly enough to count as this many flaws.
const SCALED_BITMAP_FLAWS: i32 = 3;

// The places of a name's fields.
const WEIGHT: usize = 3;
const SLANT: usize = 4;
const PIXEL_SIZE: usize = 7;
const AVERAGE_WIDTH: usize = 12;
const CHARSET: usize = 13;

/// What a font is chosen by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    pub height: i32,
    pub style: FontStyle,
}

impl Traits {
    pub fn new(height: i32, weight: &str, slant: &str) -> Self {
        Self {
            height,
            style: FontStyle {
                bold: weight.starts_with(['b', 'B']),
                italic: !slant.starts_with(['r', 'R']),
            },
        }
    }
}

/// How the server would make a font.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Making {
    Bitmap,
    Outline,
    ScaledBitmap,
}

/// How badly a font suits the cell. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// One for each pixel that it is too short, for the wrong weight, and for the wrong slant.
    flaws: i32,
    shortfall: i32,
    making: Making,
}

impl Misfit {
    /// `None` for a font that is too tall.
    fn of(font: Traits, making: Making, target: &Target) -> Option<Self> {
        let shortfall = target.metrics.height - font.height;
        let flaws = shortfall
            + i32::from(font.style.bold != target.style.bold)
            + i32::from(font.style.italic != target.style.italic)
            + i32::from(making == Making::ScaledBitmap) * SCALED_BITMAP_FLAWS;
        (shortfall >= 0).then_some(Self {
            flaws,
            shortfall,
            making,
        })
    }
}

/// The fields of a name such as `-misc-fixed-medium-r-normal--13-120-75-75-c-70-iso8859-1`.
pub struct Xlfd<'a>([&'a str; CHARSET + 1]);

impl<'a> Xlfd<'a> {
    pub fn parse(name: &'a str) -> Option<Self> {
        name.splitn(CHARSET + 1, '-')
            .collect::<Vec<_>>()
            .try_into()
            .ok()
            .map(Self)
    }

    pub fn charset(&self) -> Option<Charset> {
        Charset::from_name(self.0[CHARSET])
    }

    pub fn restyled(mut self, target: &Target) -> String {
        self.0[WEIGHT] = if target.style.bold { "bold" } else { "medium" };
        self.0[SLANT] = if target.style.italic { "i" } else { "r" };
        self.0.join("-")
    }

    fn with_pixel_size(&self, pixels: i32) -> String {
        let pixels = pixels.to_string();
        let mut fields = self.0;
        fields[PIXEL_SIZE] = &pixels;
        fields.join("-")
    }

    fn traits(&self) -> Option<Traits> {
        let height = self.0[PIXEL_SIZE]
            .parse::<u16>()
            .ok()
            .filter(|&height| height > 0)?;
        Some(Traits::new(height.into(), self.0[WEIGHT], self.0[SLANT]))
    }
}

/// Orders fonts from the best for `target`, leaving out those that are too tall. `measure` is
/// asked about the names that do not describe their font.
pub fn rank(
    names: impl Iterator<Item = String>,
    target: Option<&Target>,
    measure: impl Fn(&str) -> Option<Traits>,
) -> Vec<String> {
    let height = target.map_or(0, |target| target.metrics.height);
    let judge = |name: String| {
        // The server lists what it can make at any size with a size or a width of 0.
        let (name, making) = match Xlfd::parse(&name) {
            Some(xlfd) if xlfd.0[PIXEL_SIZE].starts_with('0') => {
                (xlfd.with_pixel_size(height), Making::Outline)
            }
            Some(xlfd) if xlfd.0[AVERAGE_WIDTH].starts_with('0') => (name, Making::ScaledBitmap),
            _ => (name, Making::Bitmap),
        };
        let Some(target) = target else {
            return Some((
                Misfit {
                    flaws: 0,
                    shortfall: 0,
                    making,
                },
                name,
            ));
        };
        let traits = Xlfd::parse(&name).and_then(|xlfd| xlfd.traits());
        let traits = traits.or_else(|| measure(&name))?;
        Some((Misfit::of(traits, making, target)?, name))
    };
    let mut judged: Vec<_> = names.filter_map(judge).collect();
    judged.sort_by(|a, b| a.0.cmp(&b.0));
    judged.into_iter().map(|(_, name)| name).collect()
}

#[cfg(feature = "internals")]
pub fn fuzz(name: &str) {
    let target = Target {
        metrics: crate::font::metrics::FontMetrics {
            width: 6,
            height: 13,
            ascent: 11,
            descent: 2,
        },
        style: FontStyle {
            bold: true,
            italic: true,
        },
        forces_style: true,
    };
    assert!(rank([name.to_owned()].into_iter(), Some(&target), |_| None).len() <= 1);
    if let Some(xlfd) = Xlfd::parse(name) {
        let charset = xlfd.charset();
        assert_eq!(
            Xlfd::parse(&xlfd.restyled(&target)).map(|restyled| restyled.charset()),
            Some(charset)
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::metrics::FontMetrics;

    const TARGET: Target = Target {
        metrics: FontMetrics {
            width: 7,
            height: 14,
            ascent: 11,
            descent: 3,
        },
        style: FontStyle {
            bold: true,
            italic: false,
        },
        forces_style: true,
    };

    fn name(weight: &str, pixels: u32, width: u32) -> String {
        format!("-misc-fixed-{weight}-r-normal--{pixels}-120-75-75-c-{width}-iso8859-1")
    }

    #[test]
    fn the_tallest_font_that_fits_comes_first_and_style_breaks_ties() {
        let names = [
            name("bold", 15, 90),
            name("bold", 13, 70),
            name("medium", 14, 70),
            name("bold", 14, 70),
        ];
        let ranked = rank(names.iter().cloned(), Some(&TARGET), |_| None);
        assert_eq!(ranked, [3, 2, 1].map(|index| names[index].clone()));
    }

    #[test]
    fn scalable_fonts_take_the_height_and_scaled_bitmaps_come_late() {
        let names = [
            name("bold", 14, 0),
            name("bold", 13, 70),
            name("bold", 0, 0),
        ];
        let ranked = rank(names.into_iter(), Some(&TARGET), |_| None);
        assert_eq!(
            ranked,
            [
                name("bold", 14, 0),
                name("bold", 13, 70),
                name("bold", 14, 0)
            ]
        );
    }

    #[test]
    fn aliases_are_measured() {
        let measure = |name: &str| Some(Traits::new(name[2..].parse().ok()?, "medium", "r"));
        let names = ["9x15", "6x10", "7x14", "oops"].map(String::from);
        assert_eq!(
            rank(names.into_iter(), Some(&TARGET), measure),
            ["7x14", "6x10"]
        );
    }

    #[test]
    fn restyling_changes_weight_and_slant_only() {
        assert_eq!(
            Xlfd::parse(&name("medium", 13, 70))
                .unwrap()
                .restyled(&TARGET),
            name("bold", 13, 70)
        );
        assert!(Xlfd::parse("-*-fixed-*").is_none());
    }
}

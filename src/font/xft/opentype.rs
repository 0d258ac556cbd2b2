//! A font file's OpenType tables, and shaping with them.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use harfrust::{
    Buffer, BufferFlags, ClusterLevel, Direction, Feature, Font, ShapeOptions, ShapePlan,
    ShaperFont,
};
use rustc_hash::FxHashMap;

use crate::font::characters::{self, Script};

/// A glyph's number in its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlyphId(pub u32);

impl GlyphId {
    /// The glyph that fonts give for a character that they lack.
    pub const MISSING: Self = Self(0);
}

/// A length in 64ths of a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subpixels(pub i32);

impl Subpixels {
    pub const PER_PIXEL: i32 = 64;

    /// The nearest whole number of pixels.
    pub fn round(self) -> i32 {
        self.0
            .saturating_add(Self::PER_PIXEL / 2)
            .div_euclid(Self::PER_PIXEL)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapedGlyph {
    pub id: GlyphId,
    /// The first cell of the cluster that it belongs to.
    pub cell: usize,
    /// How far right of the pen and how far up it is drawn.
    pub x_offset: Subpixels,
    pub y_offset: Subpixels,
    pub advance: Subpixels,
    /// It would look different without the cell to its left, as a letter that joins does.
    pub depends_on_previous: bool,
}

/// Characters, each with the number of the cell that holds it.
#[derive(Default)]
pub struct TextInCells(Vec<(char, usize)>);

impl TextInCells {
    pub fn one_cell(text: &str) -> Self {
        Self(text.chars().map(|ch| (ch, 0)).collect())
    }

    pub fn extend(&mut self, chars: impl IntoIterator<Item = char>, cell: usize) {
        self.0.extend(chars.into_iter().map(|ch| (ch, cell)));
    }

    /// The characters that a font needs glyphs for.
    pub fn visible(&self) -> Vec<char> {
        let chars = self.0.iter().map(|&(ch, _)| ch);
        chars.filter(|&ch| !characters::is_invisible(ch)).collect()
    }

    /// Punctuation alone counts as Latin, which is where programming fonts keep their ligatures.
    pub fn script(&self) -> Script {
        let script = self.0.iter().find_map(|&(ch, _)| characters::script(ch));
        script.unwrap_or(Script::LATIN)
    }
}

/// Which font a name has led to, and the settings that the name gives it.
#[derive(Clone, Default)]
pub struct FontFile {
    pub path: PathBuf,
    /// Its number in a collection.
    pub index: u32,
    /// One of the styles that a variable font names.
    pub instance: Option<u32>,
    /// Lists of settings such as `wght=450`.
    pub variations: Vec<String>,
    /// Lists of features such as `ss01` or `-calt`.
    pub features: Vec<String>,
}

pub struct OpenTypeFont {
    pub font: Font,
    features: Vec<Feature>,
    /// A plan takes far longer to make than a word takes to shape.
    plans: RefCell<FxHashMap<Script, ShapePlan>>,
    buffer: RefCell<Buffer>,
}

impl OpenTypeFont {
    pub fn open(file: &FontFile) -> Option<Self> {
        // SAFETY: fonts are replaced and never rewritten in place, as FreeType's own mapping assumes too.
        let mapped = unsafe { memmap2::Mmap::map(&File::open(&file.path).ok()?) }.ok()?;
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = Arc::new(mapped);
        let builder = Font::new(bytes, file.index)?.instance_builder();
        let settings = file
            .variations
            .iter()
            .flat_map(|list| list.split([',', ' ']));
        let variations = settings.filter_map(|setting| {
            let (axis, value) = setting.split_once('=')?;
            Some((axis, value.parse::<f32>().ok()?))
        });
        let builder = match file.instance {
            Some(instance) => builder.named_instance_with_overrides(instance, variations),
            None => builder.variations(variations),
        };
        Some(Self {
            font: builder.build(),
            features: file
                .features
                .iter()
                .flat_map(|list| parse_features(list))
                .collect(),
            plans: RefCell::default(),
            buffer: RefCell::new(Buffer::new()),
        })
    }

    /// The glyphs from left to right, at a size in pixels. `None` if the font lacks a character.
    ///
    /// Cells are never reordered, so those of a right-to-left script are taken as they stand on the
    /// screen: each letter joins the one that it is next to.
    pub fn shape(&self, text: &TextInCells, size: f64) -> Option<Vec<ShapedGlyph>> {
        let script = text.script();
        let mut buffer = self.buffer.borrow_mut();
        buffer.clear();
        for &(ch, cell) in &text.0 {
            buffer.push(ch.into(), cell as u32);
        }
        buffer.set_direction(Direction::LeftToRight);
        buffer.set_script(Some(script));
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        // Emoji that the font cannot join stay in their own cells, while a syllable is never split.
        buffer.set_cluster_level(match script {
            Script::LATIN => ClusterLevel::MonotoneCharacters,
            _ => ClusterLevel::MonotoneGraphemes,
        });

        let mut plans = self.plans.borrow_mut();
        let plan = plans.entry(script).or_insert_with(|| {
            ShapePlan::new(
                &self.font,
                Direction::LeftToRight,
                Some(script),
                None,
                &self.features,
            )
        });
        let scale = (size * f64::from(Subpixels::PER_PIXEL)) as i32;
        let font = ShaperFont::new(&self.font).with_scale(scale);
        let options = ShapeOptions::new()
            .plan(Some(plan))
            .features(&self.features);
        harfrust::shape(&font, &mut buffer, options).ok()?;

        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        glyphs
            .map(|(info, position)| {
                let glyph = ShapedGlyph {
                    id: GlyphId(info.glyph_id),
                    cell: info.cluster as usize,
                    x_offset: Subpixels(position.x_offset),
                    y_offset: Subpixels(position.y_offset),
                    advance: Subpixels(position.x_advance),
                    depends_on_previous: info.unsafe_to_break(),
                };
                (glyph.id != GlyphId::MISSING).then_some(glyph)
            })
            .collect()
    }
}

/// Reads features in HarfBuzz's syntax, with spaces or commas between them, or as in `calt off`.
pub(super) fn parse_features(list: &str) -> Vec<Feature> {
    let mut features: Vec<Feature> = Vec::new();
    for word in list.split([',', ' ']).filter(|word| !word.is_empty()) {
        let value = match word {
            "on" => Some(1),
            "off" => Some(0),
            _ => word.parse().ok(),
        };
        match (value, features.last_mut(), word.parse()) {
            (Some(value), Some(last), _) => last.value = value,
            (None, _, Ok(feature)) => features.push(feature),
            _ => warn!(
                "ignoring the font feature {word:?}: expected a tag such as ss01, -calt or cv01=2"
            ),
        }
    }
    features
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::capture;

    #[test]
    fn features_come_alone_or_in_lists_and_a_bad_one_is_named() {
        let values =
            |list| Vec::from_iter(parse_features(list).iter().map(|feature| feature.value));
        assert_eq!(values("calt off"), [0]);
        assert_eq!(values("ss01 -calt,cv01=2"), [1, 0, 2]);
        let (kept, warning) = capture(|| values("zero =="));
        assert_eq!(kept, [1]);
        assert!(String::from_utf8_lossy(&warning).contains("\"==\""));
    }
}

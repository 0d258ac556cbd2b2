//! Where a character comes from when the user's fonts lack it.
//!
//! It is a rule over fontconfig's coverage: the installed fonts that have the character, in the
//! order of the user's fontconfig. A few *familiar* fonts go first, so that common scripts and
//! symbols keep the look that they have in urxvt.

use super::charset::Charset;
use super::fitting::Target;
use super::spec::{FontSpec, Role};
use super::xft;

/// Some scripts, with the two places that their familiar look comes from.
struct Region {
    /// The server's bitmap fonts in these encodings. A star stands for a standard's year.
    bitmap_encodings: &'static [&'static str],
    /// fontconfig's answers to these names, each for the characters of an encoding.
    outlines: &'static [(&'static str, &'static str)],
    prefers_bitmaps: bool,
    /// Its outlines are drawn without antialiasing, to go with the bitmap fonts that lack them.
    is_sharp: bool,
}

#[rustfmt::skip]
const REGIONS: [Region; 5] = [
    Region {
        bitmap_encodings: &[
            "iso8859-1", "iso8859-15", "koi8-r", "koi8-u", "iso8859-2", "iso8859-3", "iso8859-4",
            "iso8859-5", "iso8859-6", "iso8859-7", "iso8859-8", "iso8859-9", "iso8859-10",
            "iso8859-11", "iso8859-13", "iso8859-14", "iso8859-16",
        ],
        outlines: &[(":lang=ru", "koi8-u"), (":lang=ru", "iso8859-5"), (":lang=el", "iso8859-7"), (":lang=he", "iso8859-8")],
        prefers_bitmaps: true,
        is_sharp: false,
    },
    // The Japanese encoding has many arrows, shapes and signs, which a Western font draws narrower.
    Region {
        bitmap_encodings: &["jisx0201*-0", "jisx0208*-0", "jisx0212*-0"],
        outlines: &[("serif", "jisx0208"), ("sans\\-serif", "jisx0208"), (":lang=ja", "jisx0208")],
        prefers_bitmaps: false,
        is_sharp: true,
    },
    Region {
        bitmap_encodings: &["gbk*-0", "big5*-0", "gb2312*-0"],
        outlines: &[("sans\\-serif", "gbk"), (":lang=zh", "gbk")],
        prefers_bitmaps: false,
        is_sharp: false,
    },
    Region {
        bitmap_encodings: &["ksc5601*-0"],
        outlines: &[(":lang=ko", "ksc5601")],
        prefers_bitmaps: true,
        is_sharp: true,
    },
    Region {
        bitmap_encodings: &[],
        outlines: &[("DejaVu Sans Mono:autohint=true", "unicode"), ("Courier New:autohint=true", "unicode"), ("sans\\-serif", "unicode")],
        prefers_bitmaps: false,
        is_sharp: true,
    },
];

impl Region {
    fn fonts(&self) -> Vec<FontSpec> {
        let font = |name: String, encoding| Some(fallback(&name, Charset::from_name(encoding)?));
        let bitmaps = self
            .bitmap_encodings
            .iter()
            .filter_map(|encoding| font(format!("-*-*-*-r-*--*-*-*-*-c-*-{encoding}"), encoding));
        let sharpness = if self.is_sharp {
            ":antialias=false"
        } else {
            ""
        };
        let outlines = self
            .outlines
            .iter()
            .filter_map(|(name, encoding)| font(format!("xft:{name}{sharpness}"), encoding));
        if self.prefers_bitmaps {
            bitmaps.chain(outlines).collect()
        } else {
            outlines.chain(bitmaps).collect()
        }
    }
}

/// Like a font with a `codeset`, each is opened for a character of its encoding and then supplies
/// whatever it has. So the ideographs of a text come from one font, whichever encodings have them.
pub fn familiar() -> impl Iterator<Item = FontSpec> {
    REGIONS.iter().flat_map(Region::fonts)
}

/// The installed fonts that have a character, those most like a monospaced font first.
pub fn installed(ch: char) -> impl Iterator<Item = FontSpec> {
    let families = xft::families_with(&[ch], false).into_iter();
    families.map(|family| fallback(&format!("xft:{family}"), Charset::ALL))
}

/// The installed colour fonts that have all of some characters.
pub fn colored(chars: &[char]) -> impl Iterator<Item = FontSpec> + use<> {
    let families = xft::families_with(chars, true).into_iter();
    families.map(|family| unshrunk(&format!("xft:{family}:color=true")))
}

/// The installed fonts that have all of a word's characters, at a size to go with `target`.
pub fn for_word(chars: &[char], target: &Target) -> impl Iterator<Item = FontSpec> + use<> {
    let size = target.matching_size();
    let families = xft::families_with(chars, false).into_iter();
    families.map(move |family| unshrunk(&format!("xft:{family}:pixelsize={size}")))
}

fn unshrunk(name: &str) -> FontSpec {
    FontSpec {
        role: Role::Unshrunk,
        ..FontSpec::new(name, Charset::ALL)
    }
}

fn fallback(name: &str, charset: Charset) -> FontSpec {
    FontSpec {
        role: Role::Fallback,
        ..FontSpec::new(name, charset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_font_to_open_for_a_character_suits_its_script() {
        for (ch, expected) in [
            ('ő', "iso8859-2"),
            ('λ', "iso8859-7"),
            ('说', "xft:sans"),
            ('한', "ksc5601"),
            ('➜', "DejaVu Sans Mono"),
        ] {
            let first = familiar().find(|font| font.charset.has(ch)).unwrap();
            assert!(first.to_string().contains(expected), "{ch}: {first}");
        }
    }

    #[test]
    #[cfg(feature = "freetype")]
    fn only_fonts_that_have_the_characters_are_offered() {
        assert!(installed('𝔄').any(|font| font.name.starts_with("DejaVu")));
        assert!(colored(&['🦀']).any(|font| font.name.contains("Emoji")));
        assert_eq!(installed('\u{d0000}').count(), 0);
        assert_eq!(colored(&['🦀', 'ж']).count(), 0);
    }
}

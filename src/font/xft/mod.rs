//! `xft:` fonts: font files on this machine. fontconfig finds them and FreeType draws them, or in
//! builds without those, `files` and fontdue. Shaping and colour layers are the same in both.

mod color_glyph;
#[cfg(not(feature = "freetype"))]
mod files;
mod font;
#[cfg(feature = "freetype")]
mod fontconfig;
#[cfg(not(feature = "freetype"))]
mod fontdue;
#[cfg(feature = "freetype")]
mod freetype;
mod opentype;
mod request;

#[cfg(not(feature = "freetype"))]
pub use self::files::{check, families_with};
pub use self::font::XftFont;
#[cfg(feature = "freetype")]
pub use self::fontconfig::{check, families_with, while_preparing};
pub use self::opentype::{ShapedGlyph, TextInCells};

/// Without fontconfig there is nothing to prepare.
#[cfg(not(feature = "freetype"))]
pub fn while_preparing<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Reads text as a list of font features, and as a name if it is we who parse names.
#[cfg(feature = "internals")]
pub fn fuzz(text: &str) {
    let (features, _) = crate::report::capture(|| opentype::parse_features(text));
    assert!(features.len() <= text.len());
    #[cfg(not(feature = "freetype"))]
    assert!(
        files::Name::parse(&format!("{text}:bold"))
            .style()
            .is_some_and(|style| style.bold)
    );
}

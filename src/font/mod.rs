//! Fonts: sets, fallback and glyphs.

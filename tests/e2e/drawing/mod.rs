//! Fonts, colours and cursors, checked on pixels.

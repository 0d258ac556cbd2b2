//! What the renderer is told besides the cells.

use crate::screen::frame::CursorShape;

/// How the terminal's state and settings affect drawing.
#[derive(Clone, Copy, Debug, Default)]
pub struct DrawSettings {
    pub focused: bool,
    pub cursor_shape: CursorShape,
    /// Bold brightens the first eight foreground colours, and blink the background ones.
    pub intensity_styles: bool,
    /// Blinking text is in the hidden half of its cycle.
    pub blink_hidden: bool,
    pub has_background_image: bool,
    /// Draw off screen first, so that nothing flickers.
    pub buffered: bool,
    /// Output is pouring in, and any time that the server takes holds the program up.
    pub is_flood: bool,
}

/// Who turns cells into pixels: the `painter` resource.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PainterChoice {
    /// Whichever is cheaper for each frame.
    #[default]
    Auto,
    /// The X server, through RENDER.
    Render,
    /// The terminal, which sends images.
    Images,
}

impl PainterChoice {
    pub fn from_name(name: &str) -> Self {
        match name.trim() {
            "render" => Self::Render,
            "images" => Self::Images,
            _ => Self::Auto,
        }
    }
}

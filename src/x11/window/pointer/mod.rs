//! The mouse pointer's shape and colours.

mod windows;

use x11rb::NONE;
use x11rb::connection::Connection;
use x11rb::cursor::Handle;
use x11rb::protocol::xproto::{ConnectionExt, Cursor, FontWrapper};
use x11rb::resource_manager::Database;

use crate::config::color::Rgba;
use crate::report::Result;
use crate::vt::PointerShape;
use crate::x11::Display;

/// The user's choice of pointers, from XCURSOR_THEME and XCURSOR_SIZE or else the resources of those names.
#[derive(Clone, Debug, Default)]
pub struct PointerTheme {
    /// `Xcursor.theme`.
    pub name: Option<String>,
    /// `Xcursor.size`.
    pub size: Option<String>,
    /// `Xft.dpi`, from which the size follows when none is given.
    pub dpi: Option<String>,
}

/// The cursors that have been made so far. The others are `NONE`.
#[derive(Default)]
pub(super) struct Pointer {
    /// Present once the usual pointers have been loaded.
    theme: Option<Handle>,
    text: Cursor,
    arrow: Cursor,
    blank: Cursor,
    /// The shapes that programs have chosen at some time, of which there are fewer than a hundred.
    shapes: Vec<(PointerShape, Cursor)>,
    chosen: Option<PointerShape>,
    colors: Option<[Rgba; 2]>,
    is_hidden: bool,
}

impl Pointer {
    pub fn free(&mut self, display: &Display) {
        let usual = [&mut self.text, &mut self.arrow, &mut self.blank].map(std::mem::take);
        let shapes = self.shapes.drain(..).map(|(_, cursor)| cursor);
        for cursor in shapes.chain(usual).filter(|&cursor| cursor != NONE) {
            let _ = display.conn.free_cursor(cursor);
        }
    }

    /// The cursor that belongs over the text now, which is made if need be.
    fn current(&mut self, display: &Display) -> Result<Cursor> {
        if self.is_hidden {
            if self.blank == NONE {
                self.blank = blank_cursor(display)?;
            }
            return Ok(self.blank);
        }
        let (Some(shape), Some(theme)) = (self.chosen, &self.theme) else {
            return Ok(self.text);
        };
        if let Some(&(_, cursor)) = self.shapes.iter().find(|(known, _)| *known == shape) {
            return Ok(cursor);
        }
        let themed = shape
            .css_name
            .and_then(|name| load_from(theme, display, name));
        let cursor = match themed {
            Some(cursor) => cursor,
            None => load(theme, display, shape.font_name)?,
        };
        self.shapes.push((shape, cursor));
        self.recolor(display)?;
        Ok(cursor)
    }

    fn recolor(&self, display: &Display) -> Result<()> {
        let Some([fore, back]) = self.colors else {
            return Ok(());
        };
        let shapes = self.shapes.iter().map(|&(_, cursor)| cursor);
        for cursor in shapes.chain([self.text]).filter(|&cursor| cursor != NONE) {
            let conn = &display.conn;
            conn.recolor_cursor(cursor, fore.r, fore.g, fore.b, back.r, back.g, back.b)?;
        }
        Ok(())
    }
}

/// Shapes are named in any case, and cannot name a file outside the theme.
fn standard_name(shape: &str) -> String {
    shape
        .trim()
        .to_ascii_lowercase()
        .replace("x_cursor", "X_cursor")
        .replace('/', "_")
}

fn open_theme(display: &Display, theme: &PointerTheme) -> Result<Handle> {
    let settings = [
        ("Xcursor.theme", &theme.name),
        ("Xcursor.size", &theme.size),
        ("Xft.dpi", &theme.dpi),
    ];
    let lines = settings
        .iter()
        .filter_map(|(name, value)| Some(format!("{name}: {}\n", value.as_ref()?.trim())));
    let database = Database::new_from_data(lines.collect::<String>().as_bytes());
    Ok(Handle::new(&display.conn, display.screen_number, &database)?.reply()?)
}

/// A cursor from the theme, or else from the server's own font, or else `NONE`.
fn load(theme: &Handle, display: &Display, name: &str) -> Result<Cursor> {
    if let Some(cursor) = load_from(theme, display, name) {
        return Ok(cursor);
    }
    // This is x11rb's name for the font.
    let font = PointerTheme {
        name: Some("core".into()),
        ..PointerTheme::default()
    };
    Ok(load_from(&open_theme(display, &font)?, display, name).unwrap_or(NONE))
}

fn load_from(theme: &Handle, display: &Display, name: &str) -> Option<Cursor> {
    let cursor = theme.load_cursor(&display.conn, name).ok()?;
    (cursor != NONE).then_some(cursor)
}

fn blank_cursor(display: &Display) -> Result<Cursor> {
    let conn = &display.conn;
    let font = FontWrapper::open_font(conn, b"fixed")?;
    let id = font.font();
    let space = b' '.into();
    let cursor = conn.generate_id()?;
    conn.create_glyph_cursor(cursor, id, id, space, space, 0, 0, 0, 0, 0, 0)?;
    Ok(cursor)
}

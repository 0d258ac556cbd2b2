//! The mouse pointer's shape and colours.

use x11rb::NONE;
use x11rb::connection::Connection;
use x11rb::cursor::Handle;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, Cursor, FontWrapper};
use x11rb::resource_manager::Database;

use super::Windows;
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

impl Windows {
    /// Gives the windows their pointers. It reads files and waits for the server, so it suits idle time.
    pub fn load_pointers(&mut self, theme: &PointerTheme, shape: Option<&str>) -> Result<()> {
        let display = &self.display;
        let theme = open_theme(display, theme)?;
        let mut text = NONE;
        if let Some(shape) = shape {
            text = load(&theme, display, &standard_name(shape))?;
            if text == NONE {
                warn!("there is no pointer shape '{shape}'; using xterm");
            }
        }
        if text == NONE {
            text = load(&theme, display, "xterm")?;
        }
        let arrow = load(&theme, display, "left_ptr")?;
        self.pointer.free(display);
        self.pointer.theme = Some(theme);
        self.pointer.text = text;
        self.pointer.arrow = arrow;
        self.pointer.recolor(display)?;
        self.change(
            self.scrollbar,
            ChangeWindowAttributesAux::new().cursor(arrow),
        )?;
        self.define_pointer()
    }

    /// The pointer of the scrollbar and of grabs; `NONE` before `load_pointers`.
    pub fn arrow_pointer(&self) -> Cursor {
        self.pointer.arrow
    }

    /// Colours the pointer over the text. A theme's full-colour pictures stay as they are.
    pub fn set_pointer_colors(&mut self, foreground: Rgba, background: Rgba) -> Result<()> {
        let colors = Some([foreground, background]);
        if std::mem::replace(&mut self.pointer.colors, colors) != colors {
            self.pointer.recolor(&self.display)?;
        }
        Ok(())
    }

    pub fn set_pointer_hidden(&mut self, hidden: bool) -> Result<()> {
        if std::mem::replace(&mut self.pointer.is_hidden, hidden) != hidden {
            self.define_pointer()?;
        }
        Ok(())
    }

    /// Shows the shape that a program chose, or else the user's.
    pub fn set_pointer_shape(&mut self, shape: Option<PointerShape>) -> Result<()> {
        if std::mem::replace(&mut self.pointer.chosen, shape) != shape {
            self.define_pointer()?;
        }
        Ok(())
    }

    fn define_pointer(&mut self) -> Result<()> {
        let cursor = self.pointer.current(&self.display)?;
        self.change(self.vt, ChangeWindowAttributesAux::new().cursor(cursor))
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

//! The mouse pointer's shape and colours.

use x11rb::NONE;
use x11rb::connection::Connection;
use x11rb::cursor::Handle;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, Cursor, FontWrapper};
use x11rb::resource_manager::Database;

use super::Windows;
use crate::config::color::Rgba;
use crate::report::Result;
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
    text: Cursor,
    arrow: Cursor,
    blank: Cursor,
    colors: Option<[Rgba; 2]>,
    is_hidden: bool,
}

impl Pointer {
    pub fn free(&self, display: &Display) {
        for cursor in [self.text, self.arrow, self.blank]
            .into_iter()
            .filter(|&cursor| cursor != NONE)
        {
            let _ = display.conn.free_cursor(cursor);
        }
    }
}

impl Windows {
    /// Gives the windows their pointers. It reads files and waits for the server, so it suits idle time.
    pub fn load_pointers(&mut self, theme: &PointerTheme, shape: Option<&str>) -> Result<()> {
        let themed = open_theme(&self.display, theme)?;
        let load = |name: &str| match themed.load_cursor(&self.display.conn, name) {
            Ok(cursor) if cursor != NONE => Ok(cursor),
            _ => load_from_font(&self.display, name),
        };
        let mut text = shape.map_or(Ok(NONE), |shape| load(&standard_name(shape)))?;
        if text == NONE {
            if let Some(shape) = shape {
                warn!("there is no pointer shape '{shape}'; using xterm");
            }
            text = load("xterm")?;
        }
        let arrow = load("left_ptr")?;
        self.pointer.free(&self.display);
        self.pointer = Pointer {
            text,
            arrow,
            blank: NONE,
            ..self.pointer
        };
        self.change(
            self.scrollbar,
            ChangeWindowAttributesAux::new().cursor(arrow),
        )?;
        self.recolor_pointer()?;
        self.define_pointer()
    }

    /// The pointer of the scrollbar and of grabs; `NONE` before `load_pointers`.
    pub fn arrow_pointer(&self) -> Cursor {
        self.pointer.arrow
    }

    /// Colours the pointer over the text. A theme's full-colour pictures stay as they are.
    pub fn set_pointer_colors(&mut self, foreground: Rgba, background: Rgba) -> Result<()> {
        let colors = Some([foreground, background]);
        if std::mem::replace(&mut self.pointer.colors, colors) == colors {
            Ok(())
        } else {
            self.recolor_pointer()
        }
    }

    pub fn set_pointer_hidden(&mut self, hidden: bool) -> Result<()> {
        if std::mem::replace(&mut self.pointer.is_hidden, hidden) == hidden {
            Ok(())
        } else {
            self.define_pointer()
        }
    }

    fn recolor_pointer(&self) -> Result<()> {
        if let (cursor @ 1.., Some([fore, back])) = (self.pointer.text, self.pointer.colors) {
            self.display
                .conn
                .recolor_cursor(cursor, fore.r, fore.g, fore.b, back.r, back.g, back.b)?;
        }
        Ok(())
    }

    fn define_pointer(&mut self) -> Result<()> {
        if self.pointer.is_hidden && self.pointer.blank == NONE {
            self.pointer.blank = blank_cursor(&self.display)?;
        }
        let cursor = if self.pointer.is_hidden {
            self.pointer.blank
        } else {
            self.pointer.text
        };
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

/// A cursor from the server's own font, which x11rb knows as the theme "core".
fn load_from_font(display: &Display, name: &str) -> Result<Cursor> {
    let core = open_theme(
        display,
        &PointerTheme {
            name: Some("core".into()),
            ..PointerTheme::default()
        },
    )?;
    Ok(core.load_cursor(&display.conn, name).unwrap_or(NONE))
}

fn blank_cursor(display: &Display) -> Result<Cursor> {
    let conn = &display.conn;
    let (font, cursor, space) = (
        FontWrapper::open_font(conn, b"fixed")?,
        conn.generate_id()?,
        b' '.into(),
    );
    conn.create_glyph_cursor(
        cursor,
        font.font(),
        font.font(),
        space,
        space,
        0,
        0,
        0,
        0,
        0,
        0,
    )?;
    Ok(cursor)
}

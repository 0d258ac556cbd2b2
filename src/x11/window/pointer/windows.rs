//! Giving a terminal's windows their pointers.

use x11rb::NONE;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, Cursor};

use super::{PointerTheme, load, open_theme, standard_name};
use crate::config::color::Rgba;
use crate::report::Result;
use crate::vt::PointerShape;
use crate::x11::window::Windows;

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

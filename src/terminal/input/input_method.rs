//! Joins an input method to the terminal: where the cursor is, and what comes back.

use std::cell::RefCell;
use std::ffi::c_long;

use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KeyPressEvent};

use crate::config::Resource;
use crate::config::color::slot;
use crate::report::Result;
use crate::terminal::{Arg, Hook, Surface, Terminal};
use crate::x11::ime::{self, InputMethod, Layout, Options, Output, Preedit};

impl Terminal {
    /// Starts the input method if this is the first frame, and tells it where the cursor is.
    pub(super) fn update_input_method(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        self.input.method.get_or_init(|| {
            let opened = self.open_input_method(surface);
            opened
                .inspect_err(|error| warn!("going on without an input method: {error}"))
                .ok()?
                .map(RefCell::new)
        });
        self.with_input_method(|method| method.set_layout(self.input_layout(surface)))
            .map(drop)
    }

    fn open_input_method(&self, surface: &Surface) -> Result<Option<InputMethod>> {
        let (settings, windows) = (self.settings.borrow(), surface.windows.borrow());
        let text = |resource| settings.text(resource).map(String::from);
        let modifiers = settings.env().text("XMODIFIERS").unwrap_or_default();
        let servers =
            ime::server_names(&text(Resource::InputMethod).unwrap_or_default(), modifiers);
        if servers.is_empty() {
            return Ok(None);
        }
        let options = Options {
            servers,
            locale: text(Resource::ImLocale).unwrap_or_else(|| self.locale().name().into()),
            preedit_type: text(Resource::PreeditType).unwrap_or_default(),
            font: text(Resource::ImFont).unwrap_or_default(),
            draws_preedit: self.is_subscribed(Hook::XimPreeditStart),
            text_window: windows.vt,
            top_window: windows.top,
        };
        let mut method =
            InputMethod::new(self.display.clone(), options, self.input_layout(surface))?;
        method.set_focus(self.is_focused());
        Ok(Some(method))
    }

    fn input_layout(&self, surface: &Surface) -> Layout {
        let (area, font) = (
            surface.windows.borrow().layout().text_area(),
            surface.fonts.borrow().metrics(),
        );
        let cursor = *self.screen().cursor();
        let x = i32::from(area.x) + cursor.col.0 as i32 * i32::from(font.width);
        let y =
            i32::from(area.y) + cursor.row.0 * i32::from(font.height) + i32::from(font.baseline);
        let pixel = |slot| surface.visual.pixel(self.effective_color(slot));
        Layout {
            origin: (area.x, area.y),
            size: (area.width, area.height),
            spot: (x as i16, y as i16),
            line_height: font.height,
            foreground: pixel(slot::FOREGROUND),
            background: pixel(slot::BACKGROUND),
        }
    }

    /// Works with the input method if there is one, and then does what it asks for.
    pub(super) fn with_input_method<T>(
        &self,
        work: impl FnOnce(&mut InputMethod) -> T,
    ) -> Result<Option<T>> {
        let Some(Some(method)) = self.input.method.get() else {
            return Ok(None);
        };
        let result = work(&mut method.borrow_mut());
        let outputs = method.borrow_mut().take_output();
        outputs
            .into_iter()
            .try_for_each(|output| self.obey_input_method(output))?;
        Ok(Some(result))
    }

    fn obey_input_method(&self, output: Output) -> Result<()> {
        match output {
            Output::Key(event) => self.compose_key(event)?,
            Output::Commit(typed) => {
                let (root, window) = (
                    self.display.root,
                    self.windows().map_or(0, |windows| windows.top),
                );
                let event = KeyPressEvent {
                    response_type: KEY_PRESS_EVENT,
                    root,
                    event: window,
                    ..Default::default()
                };
                self.type_composed(event, typed)?;
            }
            Output::PreeditStart => _ = self.hook(Hook::XimPreeditStart, &[]),
            Output::PreeditDraw(preedit) => self.offer_preedit(&preedit),
            Output::PreeditDone => _ = self.hook(Hook::XimPreeditDone, &[]),
        }
        Ok(())
    }

    fn offer_preedit(
        &self,
        Preedit {
            caret,
            first,
            replaced,
            text,
            feedback,
        }: &Preedit,
    ) {
        // Extensions unpack this as Xlib's array of longs.
        let feedback: Vec<u8> = feedback
            .iter()
            .flat_map(|&bits| (bits as c_long).to_ne_bytes())
            .collect();
        let mut args = [caret, first, replaced]
            .map(|&number| Arg::Int(number.into()))
            .to_vec();
        if let Some(text) = text {
            args.extend([Arg::Bytes(&feedback), Arg::Text(text)]);
        }
        self.hook(Hook::XimPreeditDraw, &args);
    }
}

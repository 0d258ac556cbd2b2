//! Joins an input method to the terminal: where the cursor is, and what comes back.

use std::cell::OnceCell;
use std::ffi::c_long;
use std::rc::Rc;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KeyPressEvent};

use super::keyboard::KeyTranslator;
use super::state::State;
use super::widgets::Widgets;
use crate::config::Resource;
use crate::config::color::slot;
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::{Arg, Hook};
use crate::x11::ime::{self, ImSettings, InputMethod, Layout, Output, Preedit};
use crate::x11::keyboard::Typed;

pub struct InputMethodLink {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    translator: Rc<KeyTranslator>,
    /// Set up after the first frame, and empty unless the user names a server.
    method: OnceCell<Option<Shared<InputMethod>>>,
}

impl InputMethodLink {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>, translator: &Rc<KeyTranslator>) -> Self {
        Self {
            state: state.clone(),
            widgets: widgets.clone(),
            translator: translator.clone(),
            method: OnceCell::new(),
        }
    }

    /// Starts the input method if this is the first frame, and tells it where the cursor is.
    pub fn update(&self) -> Result<()> {
        self.method.get_or_init(|| match self.open() {
            Ok(method) => method.map(Shared::new),
            Err(error) => {
                warn!("going on without an input method: {error}");
                None
            }
        });
        self.with_method(|method| method.set_layout(self.layout()))?;
        Ok(())
    }

    pub fn follow_focus(&self) -> Result<()> {
        let is_focused = self.state.terminal.is_focused();
        self.with_method(|method| method.set_focus(is_focused))?;
        Ok(())
    }

    /// Sees every event of the connection. Returns whether it was the input method's.
    pub fn filter(&self, event: &Event) -> Result<bool> {
        Ok(self.with_method(|method| method.handle(event))? == Some(true))
    }

    /// Takes a press or a release from the keyboard. Without an input method, it goes straight on.
    pub fn key(&self, event: KeyPressEvent) -> Result<()> {
        let keysym = || self.translator.typed_by(&event).keysym;
        match self.with_method(|method| method.key(event, keysym()))? {
            Some(()) => Ok(()),
            None => self.translator.compose(event),
        }
    }

    fn open(&self) -> Result<Option<InputMethod>> {
        let terminal = &self.state.terminal;
        let settings = terminal.settings.borrow();
        let text = |resource| settings.text(resource).map(String::from);
        let named = text(Resource::InputMethod).unwrap_or_default();
        let modifiers = settings.env().text("XMODIFIERS").unwrap_or_default();
        let servers = ime::server_names(&named, modifiers);
        if servers.is_empty() {
            return Ok(None);
        }
        let windows = self.widgets.windows.borrow();
        let options = ImSettings {
            servers,
            locale: text(Resource::ImLocale).unwrap_or_else(|| terminal.locale().name().into()),
            preedit_type: text(Resource::PreeditType).unwrap_or_default(),
            font: text(Resource::ImFont).unwrap_or_default(),
            draws_preedit: terminal.hooks.is_subscribed(Hook::XimPreeditStart),
            text_window: windows.vt,
            top_window: windows.top,
        };
        let mut method = InputMethod::new(self.state.display.clone(), options, self.layout())?;
        method.set_focus(terminal.is_focused());
        Ok(Some(method))
    }

    fn layout(&self) -> Layout {
        let terminal = &self.state.terminal;
        let area = self.widgets.windows.borrow().layout().text_area();
        let font = self.widgets.fonts.borrow().metrics();
        let cursor = *terminal.screen().cursor();
        let x = i32::from(area.x) + cursor.col.0 as i32 * i32::from(font.width);
        let top = i32::from(area.y) + cursor.row.0 * i32::from(font.height);
        let y = top + i32::from(font.baseline);
        let pixel = |slot| self.widgets.visual.pixel(terminal.colors.effective(slot));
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
    fn with_method<T>(&self, work: impl FnOnce(&mut InputMethod) -> T) -> Result<Option<T>> {
        let Some(Some(method)) = self.method.get() else {
            return Ok(None);
        };
        let result = work(&mut method.borrow_mut());
        let outputs = method.borrow_mut().take_output();
        for output in outputs {
            self.obey(output)?;
        }
        Ok(Some(result))
    }

    fn obey(&self, output: Output) -> Result<()> {
        let terminal = &self.state.terminal;
        match output {
            Output::Key(event) => self.translator.compose(event)?,
            Output::Commit(typed) => self.commit(typed)?,
            Output::PreeditStart => _ = terminal.hook(Hook::XimPreeditStart, &[]),
            Output::PreeditDraw(preedit) => self.offer_preedit(&preedit),
            Output::PreeditDone => _ = terminal.hook(Hook::XimPreeditDone, &[]),
        }
        Ok(())
    }

    fn commit(&self, typed: Typed) -> Result<()> {
        let event = KeyPressEvent {
            response_type: KEY_PRESS_EVENT,
            root: self.state.display.root,
            event: self.widgets.windows.borrow().top,
            ..Default::default()
        };
        self.translator.type_composed(event, typed)
    }

    fn offer_preedit(&self, preedit: &Preedit) {
        // Extensions unpack this as Xlib's array of longs.
        let as_long = |&bits| (bits as c_long).to_ne_bytes();
        let feedback: Vec<u8> = preedit.feedback.iter().flat_map(as_long).collect();
        let mut args = vec![
            Arg::Int(preedit.caret.into()),
            Arg::Int(preedit.first.into()),
            Arg::Int(preedit.replaced.into()),
        ];
        if let Some(text) = &preedit.text {
            args.extend([Arg::Bytes(&feedback), Arg::Text(text)]);
        }
        self.state.terminal.hook(Hook::XimPreeditDraw, &args);
    }
}

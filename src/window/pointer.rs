//! The mouse pointer over the text: its picture, hiding it, and which of its events we hear of.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use x11rb::protocol::xproto::EventMask;

use super::state::State;
use super::widgets::Widgets;
use crate::config::color::slot;
use crate::config::{Flag, Resource};
use crate::reactor::Watch;
use crate::report::Result;
use crate::x11::window::PointerTheme;

const DEFAULT_BLANK_SECONDS: u32 = 2;

pub struct Pointer {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    has_theme: Cell<bool>,
    blank_timer: Cell<Option<Watch>>,
}

impl Pointer {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>) -> Rc<Self> {
        Rc::new(Self {
            state: state.clone(),
            widgets: widgets.clone(),
            has_theme: Cell::new(false),
            blank_timer: Cell::new(None),
        })
    }

    /// Reads the theme, unless that is done. It takes long enough to be left until something is on screen.
    pub fn load_theme(&self) -> Result<()> {
        if self.has_theme.replace(true) {
            return Ok(());
        }
        let settings = self.state.terminal.settings.borrow();
        let setting = |variable: &str, name: &str| {
            let resource = settings.library_resource("Xcursor", name);
            settings.env().text(variable).or(resource).map(String::from)
        };
        let theme = PointerTheme {
            name: setting("XCURSOR_THEME", "theme"),
            size: setting("XCURSOR_SIZE", "size"),
            dpi: settings.xft("dpi").map(String::from),
        };
        let shape = settings.text(Resource::PointerShape);
        let mut windows = self.widgets.windows.borrow_mut();
        windows.load_pointers(&theme, shape.as_deref())?;
        drop(windows);
        self.update_colors()
    }

    pub fn update_colors(&self) -> Result<()> {
        let colors = &self.state.terminal.colors;
        self.widgets.windows.borrow_mut().set_pointer_colors(
            colors.effective(slot::POINTER),
            colors.effective(slot::POINTER_BACKGROUND),
        )
    }

    /// Takes on the shape that the program has chosen for the screen in use.
    pub fn update_shape(&self) -> Result<()> {
        let shape = self.state.terminal.vt.borrow().pointer_shape();
        self.widgets.windows.borrow_mut().set_pointer_shape(shape)
    }

    fn blanks(&self) -> bool {
        self.state.terminal.flag(Flag::PointerBlank)
    }

    /// Shows the pointer, until it has rested for `pointerBlankDelay`.
    pub fn show(self: &Rc<Self>) -> Result<()> {
        let terminal = &self.state.terminal;
        let start_timer = || {
            let seconds = terminal.count(Resource::PointerBlankDelay);
            let delay = Duration::from_secs(seconds.unwrap_or(DEFAULT_BLANK_SECONDS).into());
            terminal.life.after(delay, self, |pointer| pointer.hide())
        };
        self.blank_timer.set(self.blanks().then(start_timer));
        self.widgets.windows.borrow_mut().set_pointer_hidden(false)
    }

    /// Hides the pointer, if the user wants it hidden at all.
    pub fn hide(&self) -> Result<()> {
        self.blank_timer.take();
        let mut windows = self.widgets.windows.borrow_mut();
        windows.set_pointer_hidden(self.blanks())
    }

    /// Asks for motion only while something needs it, so that a passing pointer wakes nobody.
    pub fn select_events(&self) -> Result<()> {
        let mut events = self.state.extension_events.get();
        if self.blanks() || self.state.terminal.mouse.wants_motion() {
            events |= EventMask::POINTER_MOTION | EventMask::LEAVE_WINDOW;
        }
        self.widgets.windows.borrow().select_extra_events(events)
    }
}

//! What the server fills the windows with before we draw: colours, or a picture.

use std::cell::Cell;
use std::rc::Rc;

use super::state::State;
use super::widgets::{self, Widgets};
use crate::report::Result;
use crate::x11::window::Background;

pub struct BackgroundKeeper {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    /// What the server has been told, so that it is not told again.
    told: Cell<Option<Background>>,
}

impl BackgroundKeeper {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>) -> Self {
        Self {
            state: state.clone(),
            widgets: widgets.clone(),
            told: Cell::new(None),
        }
    }

    /// Makes a change of the palette show. As in urxvt, that wipes what others have drawn on the window.
    pub fn update(&self) -> Result<()> {
        let widgets = &self.widgets;
        self.state.terminal.frames.request();
        widgets.scrollbar.borrow_mut().invalidate();
        let bar = widgets.scrollbar.borrow().config();
        let background = widgets::background(&self.state, &widgets.visual, bar);
        if self.told.replace(Some(background)) != Some(background) {
            widgets.windows.borrow().set_background(background)?;
        }
        widgets.renderer.borrow_mut().invalidate();
        Ok(())
    }

    /// Has every pixel of the window drawn anew.
    pub fn repaint(&self) -> Result<()> {
        self.told.set(None);
        self.update()
    }
}

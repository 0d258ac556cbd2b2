//! The user's side of a terminal: keys, the mouse, selections and input methods.

use std::rc::Rc;

use x11rb::protocol::Event;

use super::Terminal;
use crate::report::Result;
use crate::vt::Osc;
use crate::x11::Display;

pub struct Input;

impl Input {
    pub(super) fn new(_display: &Rc<Display>) -> Self {
        Self
    }
}

impl Terminal {
    /// Binds the keys that the settings name, in place of those that they named before.
    pub(super) fn load_bindings(&self) {}

    /// The windows exist now.
    pub(super) fn start_input(&self) -> Result<()> {
        Ok(())
    }

    /// Sees every event of the connection first, those of other terminals too. Returns whether it is dealt with.
    pub(super) fn input_filter(&self, _event: &Event) -> Result<bool> {
        Ok(false)
    }

    /// Takes the events on this terminal's windows that `on_x_event` and `events.rs` have left.
    pub(super) fn handle_input_event(&self, _event: &Event) -> Result<()> {
        Ok(())
    }

    pub(super) fn input_focus_changed(&self, _focused: bool) -> Result<()> {
        Ok(())
    }

    pub(super) fn input_after_frame(&self) -> Result<()> {
        Ok(())
    }

    pub(super) fn clipboard_osc(&self, _osc: &Osc) -> Result<()> {
        Ok(())
    }
}

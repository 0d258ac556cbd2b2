//! Everything that flashes: the cursor, blinking text and the bell. Timers only run while something does.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::ConnectionExt;

use super::{Hook, Terminal};
use crate::config::Flag;
use crate::reactor::Watch;
use crate::report::Result;
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;

const HALF_PERIOD: Duration = Duration::from_millis(500);
const FLASH: Duration = Duration::from_millis(20);
/// Bells closer together than this ring as one, though extensions hear of each.
const BELL_GAP: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(super) struct Blink {
    cursor_shape: Cell<CursorShape>,
    is_cursor_off: Cell<bool>,
    cursor_timer: Cell<Option<Watch>>,
    is_text_off: Cell<bool>,
    text_timer: RefCell<Option<Watch>>,
    flash_timer: RefCell<Option<Watch>>,
    last_bell: Cell<Option<Instant>>,
}

impl Terminal {
    pub(super) fn cursor_shape(&self) -> CursorShape {
        self.blink.cursor_shape.get()
    }

    /// Takes the cursor's shape from the settings.
    pub(super) fn configure_cursor(&self) {
        let is_underline = self.flag(Flag::CursorUnderline);
        self.blink.cursor_shape.set(if is_underline {
            CursorShape::Underline
        } else {
            CursorShape::Block
        });
    }

    pub(super) fn set_cursor_style(&self, shape: CursorShape, blinks: bool) {
        self.blink.cursor_shape.set(shape);
        self.settings
            .borrow_mut()
            .set_flag(Flag::CursorUnderline, shape == CursorShape::Underline);
        self.settings
            .borrow_mut()
            .set_flag(Flag::CursorBlink, blinks);
        self.restart_cursor_blink();
    }

    pub fn is_cursor_blinked_off(&self) -> bool {
        self.blink.is_cursor_off.get()
    }

    /// Shows the cursor for a whole phase, and then lets it blink if it should.
    pub(super) fn restart_cursor_blink(&self) {
        if self.blink.is_cursor_off.take() {
            self.request_frame();
        }
        let blinks = self.is_focused()
            && (self.flag(Flag::CursorBlink) || self.modes().contains(Modes::CURSOR_BLINKS));
        self.blink
            .cursor_timer
            .set(blinks.then(|| self.toggler(|blink| &blink.is_cursor_off)));
    }

    pub(super) fn is_blinking_text_hidden(&self) -> bool {
        self.blink.is_text_off.get()
    }

    pub(super) fn set_text_blinking(&self, on: bool) {
        let mut timer = self.blink.text_timer.borrow_mut();
        if on {
            timer.get_or_insert_with(|| self.toggler(|blink| &blink.is_text_off));
        } else {
            *timer = None;
            self.blink.is_text_off.set(false);
        }
    }

    fn toggler(&self, phase: fn(&Blink) -> &Cell<bool>) -> Watch {
        self.timer(HALF_PERIOD, Some(HALF_PERIOD), move |terminal| {
            phase(&terminal.blink).update(|is_off| !is_off);
            terminal.request_frame();
            Ok(())
        })
    }

    pub fn ring_bell(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        if self.flag(Flag::UrgentOnBell) {
            surface.windows.borrow_mut().set_urgent(true)?;
        }
        if self.flag(Flag::MapAlert) && !self.is_mapped() {
            surface.windows.borrow().deiconify()?;
        }
        if self
            .blink
            .last_bell
            .get()
            .is_none_or(|last| last.elapsed() >= BELL_GAP)
        {
            self.blink.last_bell.set(Some(Instant::now()));
            if self.flag(Flag::VisualBell) {
                self.flash()?
            } else {
                drop(self.display.conn.bell(0)?)
            }
        }
        self.hook(Hook::Bell, &[]);
        Ok(())
    }

    fn flash(&self) -> Result<()> {
        self.blink
            .flash_timer
            .replace(Some(self.timer(FLASH, None, |terminal| {
                terminal.blink.flash_timer.take();
                terminal.update_reverse_video()
            })));
        self.update_reverse_video()?;
        self.draw()
    }

    pub(super) fn update_reverse_video(&self) -> Result<()> {
        let is_flashing = self.blink.flash_timer.borrow().is_some();
        self.palette
            .borrow_mut()
            .set_reversed(self.modes().contains(Modes::REVERSE_VIDEO) != is_flashing);
        self.update_background()
    }
}

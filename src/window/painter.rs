//! Painting a frame, and keeping in step with the X server.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask, ExposeEvent};

use super::state::State;
use super::widgets::Widgets;
use crate::config::Flag;
use crate::reactor::Watch;
use crate::render::DrawSettings;
use crate::report::Result;
use crate::screen::frame::Frame;
use crate::shared::Shared;
use crate::terminal::Readiness;

/// With this many frames not yet taken by the X server, drawing waits.
const MAX_FRAMES_IN_FLIGHT: u8 = 2;
/// Shared memory that no frame has used for this long is given back.
const CALM: Duration = Duration::from_millis(300);
/// How long blinking text stays on, and then off.
const BLINK_PHASE: Duration = Duration::from_millis(500);

pub struct Painter {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    frame: Shared<Frame>,
    in_flight: Cell<u8>,
    /// Other windows cover all of this one.
    is_covered: Cell<bool>,
    used_shared_memory: Cell<bool>,
    release_timer: Cell<Option<Watch>>,
    is_blinked_off: Cell<bool>,
    /// Runs while text that blinks is in view.
    blink_timer: Shared<Option<Watch>>,
    /// Runs while an animated picture is in view.
    animation_timer: Cell<Option<Watch>>,
}

impl Painter {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>) -> Rc<Self> {
        Rc::new(Self {
            state: state.clone(),
            widgets: widgets.clone(),
            frame: Shared::default(),
            in_flight: Cell::new(0),
            is_covered: Cell::new(false),
            used_shared_memory: Cell::new(false),
            release_timer: Cell::new(None),
            is_blinked_off: Cell::new(false),
            blink_timer: Shared::default(),
            animation_timer: Cell::new(None),
        })
    }

    pub fn readiness(&self) -> Readiness {
        // Reusing memory that the server still reads would block the loop.
        let most_in_flight = if self.used_shared_memory.get() {
            1
        } else {
            MAX_FRAMES_IN_FLIGHT
        };
        Readiness {
            is_showing: self.state.is_mapped.get() && !self.is_covered.get(),
            is_busy: self.in_flight.get() >= most_in_flight,
        }
    }

    pub fn set_covered(&self, is_covered: bool) {
        self.is_covered.set(is_covered);
        self.state.terminal.frames.request();
    }

    pub fn exposed(&self, area: &ExposeEvent) {
        let mut renderer = self.widgets.renderer.borrow_mut();
        renderer.expose(area.x, area.y, area.width, area.height);
        self.state.terminal.frames.request();
    }

    pub fn paint(self: &Rc<Self>, is_flood: bool) -> Result<()> {
        let terminal = &self.state.terminal;
        let settings = DrawSettings {
            focused: terminal.is_focused(),
            cursor_shape: terminal.cursor.shape(),
            intensity_styles: terminal.flag(Flag::IntensityStyles),
            blink_hidden: self.is_blinked_off.get(),
            has_background_image: self.state.wallpaper.borrow().is_some(),
            buffered: terminal.flag(Flag::Buffered),
            is_flood,
        };
        let store = terminal.pictures.store();
        let cell = terminal.pictures.cell();
        let mut screen = terminal.screen();
        let mut frame = self.frame.borrow_mut();
        screen.snapshot(&mut frame);
        if terminal.cursor.is_blinked_off() {
            frame.cursor = None;
        }
        let view = store
            .borrow_mut()
            .view(&screen, &mut frame, cell, Instant::now);
        self.animate_at(view.next_change);
        let mut renderer = self.widgets.renderer.borrow_mut();
        renderer.set_pictures(view.rows, &frame, &settings, store.borrow().server_memory());
        let drawn = renderer.draw(
            &mut self.widgets.fonts.borrow_mut(),
            &terminal.colors.palette(),
            &frame,
            &screen.tables,
            &settings,
            &|| terminal.reader.read_ahead(),
        )?;

        self.used_shared_memory.set(drawn.used_shared_memory);
        if drawn.used_shared_memory {
            let timer = terminal.life.after(CALM, self, Self::release_memory);
            self.release_timer.set(Some(timer));
        }
        if drawn.has_blinking_text {
            self.keep_blinking();
        } else {
            self.stop_blinking();
        }
        Ok(())
    }

    fn release_memory(self: &Rc<Self>) -> Result<()> {
        self.widgets.renderer.borrow_mut().release_memory();
        Ok(())
    }

    fn animate_at(self: &Rc<Self>, due: Option<Instant>) {
        let request = |painter: &Rc<Self>| {
            painter.state.terminal.frames.request();
            Ok(())
        };
        let life = &self.state.terminal.life;
        let wait = due.map(|due| due.saturating_duration_since(Instant::now()));
        self.animation_timer
            .set(wait.map(|wait| life.after(wait, self, request)));
    }

    fn keep_blinking(self: &Rc<Self>) {
        let life = &self.state.terminal.life;
        let start = || life.every(BLINK_PHASE, BLINK_PHASE, self, Self::blink);
        self.blink_timer.borrow_mut().get_or_insert_with(start);
    }

    fn blink(self: &Rc<Self>) -> Result<()> {
        self.is_blinked_off.update(|is_off| !is_off);
        self.state.terminal.frames.request();
        Ok(())
    }

    pub fn stop_blinking(&self) {
        self.blink_timer.take();
        self.is_blinked_off.set(false);
    }

    /// Sends ourselves a message through the server, which arrives once it has drawn the frame.
    pub fn ask_for_receipt(&self) -> Result<()> {
        let display = &self.state.display;
        let window = self.widgets.windows.borrow().vt;
        let kind = display.atoms._URXVT_FRAME_DRAWN;
        let receipt = ClientMessageEvent::new(32, window, kind, [0_u32; 5]);
        let conn = &display.conn;
        conn.send_event(false, window, EventMask::NO_EVENT, receipt)?;
        self.in_flight.update(|frames| frames.saturating_add(1));
        Ok(())
    }

    pub fn is_receipt(&self, message: &ClientMessageEvent) -> bool {
        message.type_ == self.state.display.atoms._URXVT_FRAME_DRAWN
    }

    pub fn receipt_arrived(&self) {
        self.in_flight.update(|frames| frames.saturating_sub(1));
    }
}

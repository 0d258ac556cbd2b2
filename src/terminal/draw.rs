//! Producing a frame: hooks, the snapshot, the renderer, and keeping in step with the X server.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask};

use super::pacing::Pacer;
use super::{Arg, Hook, Surface, Terminal};
use crate::config::{Flag, Resource};
use crate::reactor::Watch;
use crate::render::Look;
use crate::render::scrollbar::View;
use crate::report::Result;
use crate::screen::frame::Frame;
use crate::screen::modes::Modes;

/// With this many frames not yet taken by the X server, drawing waits.
const MAX_FRAMES_IN_FLIGHT: u8 = 2;
/// How long a program may hold drawing back with mode 2026.
const SYNCHRONIZED_LIMIT: Duration = Duration::from_secs(1);
/// Shared memory that no frame has used for this long is given back.
const CALM: Duration = Duration::from_millis(300);

#[derive(Default)]
pub(super) struct Drawing {
    pacer: RefCell<Pacer>,
    frame: RefCell<Frame>,
    wake_up: Cell<Option<Watch>>,
    in_flight: Cell<u8>,
    used_shared_memory: Cell<bool>,
    release_timer: Cell<Option<Watch>>,
    /// Running while a program holds drawing back.
    hold: RefCell<Option<Watch>>,
    is_drawing: Cell<bool>,
    is_hidden: Cell<bool>,
    has_drawn: Cell<bool>,
    lines_since_frame: Cell<usize>,
}

impl Terminal {
    /// Notes that the window is out of date.
    pub fn request_frame(&self) {
        self.drawing.pacer.borrow_mut().invalidate(Instant::now);
    }

    /// What the refresh hooks print is part of their frame, and asking for another would never end.
    pub(super) fn request_frame_unless_preparing(&self) {
        if !self.drawing.is_drawing.get() {
            self.request_frame();
        }
    }

    pub(super) fn note_output(&self, bytes: usize, now: Instant) {
        self.drawing.pacer.borrow_mut().note_output(bytes, now);
    }

    pub(super) fn expect_echo(&self) {
        self.drawing.pacer.borrow_mut().expect_echo();
    }

    pub(super) fn configure_pacing(&self) {
        let rate = self
            .settings
            .borrow()
            .text(Resource::RefreshRate)
            .and_then(|rate| rate.trim().parse().ok());
        self.drawing
            .pacer
            .borrow_mut()
            .set_rate(rate.unwrap_or(60.0));
    }

    /// Notes whether other windows cover all of this one.
    pub(super) fn set_hidden(&self, hidden: bool) {
        self.drawing.is_hidden.set(hidden);
    }

    pub(super) fn frame_was_taken(&self) {
        self.drawing
            .in_flight
            .set(self.drawing.in_flight.get().saturating_sub(1));
    }

    /// Holds drawing back while a program repaints, or ends that.
    pub(super) fn synchronize(&self, on: bool) -> Result<()> {
        if !on {
            self.drawing.hold.take();
        } else if self.drawing.hold.borrow().is_none() {
            // A program that repaints without a break is only ever complete at this moment.
            self.draw_if_due()?;
            self.drawing
                .hold
                .replace(Some(self.timer(SYNCHRONIZED_LIMIT, None, |terminal| {
                    terminal.vt.borrow_mut().modes -= Modes::SYNCHRONIZED;
                    terminal.synchronize(false)
                })));
        }
        Ok(())
    }

    fn is_showing(&self) -> bool {
        self.is_mapped() && !self.drawing.is_hidden.get() && !self.is_closing()
    }

    pub(super) fn draw_if_due(&self) -> Result<()> {
        let drawing = &self.drawing;
        // Reusing memory that the server still reads would block the loop.
        let most_in_flight = if drawing.used_shared_memory.get() {
            1
        } else {
            MAX_FRAMES_IN_FLIGHT
        };
        let may_draw = drawing.in_flight.get() < most_in_flight && drawing.hold.borrow().is_none();
        let due = drawing.pacer.borrow().due().filter(|_| may_draw);
        match due.map(|due| due.saturating_duration_since(Instant::now())) {
            None => drawing.wake_up.set(None),
            Some(Duration::ZERO) => {
                // Hooks may ask for the next frame already, so the loop has to come round once more.
                drawing
                    .wake_up
                    .set(Some(self.timer(Duration::ZERO, None, |_| Ok(()))));
                self.draw()?;
            }
            Some(wait) => drawing
                .wake_up
                .set(Some(self.timer(wait, None, |_| Ok(())))),
        }
        Ok(())
    }

    /// How many lines may pass between frames when `skipScroll` is off.
    pub(super) fn lines_per_frame(&self) -> usize {
        if self.flag(Flag::JumpScroll) {
            self.screen().rows().saturating_sub(1).max(1)
        } else {
            1
        }
    }

    /// With `skipScroll` off, no line may scroll by without having been shown.
    pub(super) fn draw_passing_lines(&self, lines: usize) -> Result<()> {
        let passed = &self.drawing.lines_since_frame;
        passed.set(passed.get() + lines);
        if passed.get() >= self.lines_per_frame() && self.drawing.hold.borrow().is_none() {
            self.draw()
        } else {
            Ok(())
        }
    }

    /// Brings the window up to date now.
    pub(super) fn draw(&self) -> Result<()> {
        let Some(surface) = self
            .surface()
            .filter(|_| !self.drawing.is_drawing.replace(true))
        else {
            return Ok(());
        };
        let start = Instant::now();
        let outcome = self.draw_with_hooks(surface);
        self.drawing.pacer.borrow_mut().spent(start, Instant::now());
        self.drawing.is_drawing.set(false);
        outcome
    }

    fn draw_with_hooks(&self, surface: &Surface) -> Result<()> {
        self.offer_changed_lines();
        let is_flood = self.drawing.pacer.borrow().is_flood();
        self.drawing.pacer.borrow_mut().drawn(Instant::now());
        self.drawing.lines_since_frame.set(0);
        if !self.is_showing() {
            self.set_text_blinking(false);
            return Ok(());
        }
        self.hook(Hook::RefreshBegin, &[]);
        let drawn = self.draw_cells(surface, is_flood);
        self.hook(Hook::RefreshEnd, &[]);
        self.set_text_blinking(drawn?);
        self.draw_scrollbar(surface)?;
        self.send_receipt_request(surface)?;
        self.display.conn.flush()?;
        if !self.drawing.has_drawn.replace(true) {
            self.load_pointers()?;
        }
        self.input_after_frame()
    }

    /// Runs `on_line_update` for each visible line that has changed.
    fn offer_changed_lines(&self) {
        let mut row = self.screen().view_start();
        while self.is_subscribed(Hook::LineUpdate) && self.screen().view().contains(row) {
            let line = self.screen().line_rows(row);
            row = line.end;
            if self.screen().mark_seen(line) {
                self.hook(Hook::LineUpdate, &[Arg::Int(line.start.0.into())]);
            }
        }
    }

    /// Returns whether any text blinks.
    fn draw_cells(&self, surface: &Surface, is_flood: bool) -> Result<bool> {
        let look = Look {
            focused: self.is_focused(),
            cursor_shape: self.cursor_shape(),
            intensity_styles: self.flag(Flag::IntensityStyles),
            blink_hidden: self.is_blinking_text_hidden(),
            has_background_image: self.has_wallpaper(),
            buffered: self.flag(Flag::Buffered),
            is_flood,
        };
        let (mut screen, mut frame) = (self.screen(), self.drawing.frame.borrow_mut());
        screen.snapshot(&mut frame);
        frame.cursor.take_if(|_| self.is_cursor_blinked_off());
        let (fonts, palette) = (&mut surface.fonts.borrow_mut(), self.palette.borrow());
        let mut renderer = surface.renderer.borrow_mut();
        let drawn = renderer.draw(fonts, &palette, &frame, &screen.tables, &look, &|| {
            self.read_ahead()
        })?;
        self.drawing
            .used_shared_memory
            .set(drawn.used_shared_memory);
        if drawn.used_shared_memory {
            self.drawing.release_timer.set(Some(self.timer(
                CALM,
                None,
                Self::release_shared_memory,
            )));
        }
        Ok(drawn.has_blinking_text)
    }

    fn release_shared_memory(&self) -> Result<()> {
        if let Some(surface) = self.surface() {
            surface.renderer.borrow_mut().release_memory();
        }
        Ok(())
    }

    pub(super) fn scrollbar_view(&self) -> View {
        let screen = self.screen();
        let (history, offset) = (
            screen.top_row().0.unsigned_abs() as usize,
            screen.view_start().0.unsigned_abs() as usize,
        );
        View {
            rows: screen.rows(),
            history,
            offset,
        }
    }

    fn draw_scrollbar(&self, surface: &Surface) -> Result<()> {
        let (windows, palette) = (surface.windows.borrow(), self.palette.borrow());
        if windows.layout().metrics.scrollbar.is_none() {
            return Ok(());
        }
        let view = self.scrollbar_view();
        surface.scrollbar.borrow_mut().draw(
            &self.display,
            windows.scrollbar,
            view,
            &surface.visual,
            &palette,
        )
    }

    /// Sends ourselves a message through the server, which arrives once it has drawn the frame.
    fn send_receipt_request(&self, surface: &Surface) -> Result<()> {
        let window = surface.windows.borrow().vt;
        let receipt = ClientMessageEvent::new(
            32,
            window,
            self.display.atoms._URXVT_FRAME_DRAWN,
            [0_u32; 5],
        );
        self.display
            .conn
            .send_event(false, window, EventMask::NO_EVENT, receipt)?;
        self.drawing
            .in_flight
            .set(self.drawing.in_flight.get().saturating_add(1));
        Ok(())
    }
}

//! The mouse, by pixel on the server and by cell in a terminal.

use std::time::{Duration, Instant};

use x11rb::NONE;
use x11rb::protocol::xproto::{BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, MOTION_NOTIFY_EVENT};
use x11rb::protocol::xtest::ConnectionExt;

use super::{Server, Term};

/// Clicks closer together than this are one double click to a terminal.
const MULTI_CLICK: Duration = Duration::from_millis(520);
/// Motion this soon after a press is taken for a shaky hand.
const DRAG_THRESHOLD: Duration = Duration::from_millis(60);

impl Server {
    pub fn move_pointer(&self, x: i16, y: i16) {
        let delay = self.delay_after_click(DRAG_THRESHOLD);
        let seat = self.seat();
        seat.conn
            .xtest_fake_input(MOTION_NOTIFY_EVENT, 0, delay, seat.root, x, y, 0)
            .unwrap();
        seat.sync();
    }

    /// Presses a button, never as a continuation of the last click.
    pub fn press(&self, button: u8) {
        self.buttons(button, &[BUTTON_PRESS_EVENT]);
    }

    pub fn release(&self, button: u8) {
        self.buttons(button, &[BUTTON_RELEASE_EVENT]);
    }

    /// Makes a single, double or triple click, or turns the wheel by `count` steps.
    pub fn click(&self, button: u8, count: usize) {
        self.buttons(
            button,
            &[BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT].repeat(count),
        );
    }

    /// Sends the events in one packet, so that no load on the machine can pull a double click apart.
    fn buttons(&self, button: u8, events: &[u8]) {
        let again = self
            .last_click
            .get()
            .is_some_and(|(last, _)| last == button);
        let is_new_click = again && button <= 3 && events[0] == BUTTON_PRESS_EVENT;
        let mut delay = if is_new_click {
            self.delay_after_click(MULTI_CLICK)
        } else {
            0
        };
        for &event in events {
            self.seat()
                .conn
                .xtest_fake_input(event, button, std::mem::take(&mut delay), NONE, 0, 0, 0)
                .unwrap();
        }
        self.seat().sync();
        self.last_click.set(Some((button, Instant::now())));
    }

    /// The milliseconds for which the server must hold an event back, to put `gap` after the last click.
    fn delay_after_click(&self, gap: Duration) -> u32 {
        self.last_click.get().map_or(0, |(_, time)| {
            gap.saturating_sub(time.elapsed()).as_millis() as u32
        })
    }
}

/// Cells are `(row, column)`, from 0. Each action returns once the terminal has seen it.
impl Term {
    /// Moves the pointer to the middle of a cell, which may lie outside the window.
    pub fn point(&self, (row, col): (i16, i16)) {
        let (area, (width, height)) = (self.rig.x.area(self.vt()), self.cell_size());
        let (width, height) = (width as i16, height as i16);
        self.rig.x.move_pointer(
            area.x + col * width + width / 2,
            area.y + row * height + height / 2,
        );
        self.sync();
    }

    pub fn click(&self, button: u8, cell: (i16, i16)) {
        self.clicks(button, 1, cell);
    }

    pub fn clicks(&self, button: u8, count: usize, cell: (i16, i16)) {
        self.point(cell);
        self.rig.x.click(button, count);
        self.sync();
    }

    pub fn drag(&self, button: u8, from: (i16, i16), to: (i16, i16)) {
        self.point(from);
        self.rig.x.press(button);
        self.sync();
        self.point(to);
        self.rig.x.release(button);
        self.sync();
    }
}

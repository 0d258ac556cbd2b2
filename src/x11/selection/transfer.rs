//! Data on its way into other clients' properties: at once, or in pieces by the ICCCM's `INCR` protocol.

use std::rc::Rc;
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{Atom, EventMask, PropMode, Property, PropertyNotifyEvent, Window};
use x11rb::wrapper::ConnectionExt as _;

use crate::report::Result;
use crate::x11::Display;

/// How long another client may stay silent in the middle of a transfer.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);

/// Every server takes a property of this size in one request.
const SMALL: usize = 16_000;
/// Anything longer goes in pieces of this size.
const LARGEST_PIECE: usize = 1 << 20;
/// Transfers in progress; a further one replaces the oldest.
const MOST_TRANSFERS: usize = 16;

/// Where a client wants its answer. The window may be gone at any moment, so errors are ignored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Destination {
    pub window: Window,
    pub property: Atom,
}

impl Destination {
    pub fn put_numbers(self, display: &Display, kind: Atom, numbers: &[u32]) -> Result<()> {
        let conn = &display.conn;
        conn.change_property32(PropMode::REPLACE, self.window, self.property, kind, numbers)?
            .ignore_error();
        Ok(())
    }

    fn put_bytes(self, display: &Display, kind: Atom, bytes: &[u8]) -> Result<()> {
        let conn = &display.conn;
        conn.change_property8(PropMode::REPLACE, self.window, self.property, kind, bytes)?
            .ignore_error();
        Ok(())
    }
}

/// A piece goes out each time that the client deletes the property.
struct Transfer {
    destination: Destination,
    kind: Atom,
    data: Rc<[u8]>,
    sent: usize,
    deadline: Instant,
}

pub struct Transfers {
    display: Rc<Display>,
    running: Vec<Transfer>,
}

impl Transfers {
    pub fn new(display: Rc<Display>) -> Self {
        Self {
            display,
            running: Vec::new(),
        }
    }

    pub fn begin(&mut self, destination: Destination, kind: Atom, data: Rc<[u8]>) -> Result<()> {
        let display = &self.display;
        self.running
            .retain(|other| other.destination != destination);
        if data.len() <= SMALL || data.len() <= piece_size(display) {
            return destination.put_bytes(display, kind, &data);
        }
        display.listen(destination.window, EventMask::PROPERTY_CHANGE)?;
        let size = data.len().try_into().unwrap_or(u32::MAX);
        destination.put_numbers(display, display.atoms.INCR, &[size])?;
        if self.running.len() == MOST_TRANSFERS {
            self.running.remove(0);
        }
        self.running.push(Transfer {
            destination,
            kind,
            data,
            sent: 0,
            deadline: Instant::now() + PATIENCE,
        });
        Ok(())
    }

    pub fn property_changed(&mut self, event: &PropertyNotifyEvent) {
        if event.state != Property::DELETE {
            return;
        }
        let emptied = Destination {
            window: event.window,
            property: event.atom,
        };
        self.running.retain_mut(|transfer| {
            transfer.destination != emptied || transfer.send_piece(&self.display)
        });
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.running.iter().map(|transfer| transfer.deadline).min()
    }

    pub fn expire(&mut self, now: Instant) {
        self.running.retain(|transfer| transfer.deadline > now);
    }
}

impl Transfer {
    /// Returns whether another piece must follow. An empty one ends the transfer.
    fn send_piece(&mut self, display: &Display) -> bool {
        let rest = &self.data[self.sent..];
        let piece = &rest[..rest.len().min(piece_size(display))];
        self.sent += piece.len();
        self.deadline = Instant::now() + PATIENCE;
        let outcome = self.destination.put_bytes(display, self.kind, piece);
        outcome.is_ok() && !piece.is_empty()
    }
}

fn piece_size(display: &Display) -> usize {
    LARGEST_PIECE.min(display.largest_property_piece())
}

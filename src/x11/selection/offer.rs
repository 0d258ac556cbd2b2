//! The text that we own, and its delivery to the clients that ask for it.

use std::rc::Rc;
use std::time::Instant;

use x11rb::NONE;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt as _, EventMask, PropMode, Property, PropertyNotifyEvent,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Timestamp, Window,
};

use super::{PATIENCE, Which};
use crate::report::Result;
use crate::x11::Display;
use crate::x11::text::Encoding;

/// Every server takes a property of this size in one request.
const SMALL: usize = 16_000;
/// Anything longer goes in pieces of this size.
const LARGEST_PIECE: usize = 1 << 20;
/// Transfers in progress; a further one replaces the oldest.
const MOST_TRANSFERS: usize = 16;

#[derive(Default)]
struct Offer {
    text: Option<Rc<str>>,
    /// When we became the owner, if we still are.
    owned_since: Option<Timestamp>,
}

/// Text on its way to a client, a piece each time that the client deletes the property.
struct Transfer {
    window: Window,
    property: Atom,
    kind: Atom,
    data: Rc<[u8]>,
    sent: usize,
    deadline: Instant,
}

pub struct Offers {
    display: Rc<Display>,
    /// The window that owns the selections. It must be set before any is claimed.
    pub window: Window,
    offers: [Offer; 3],
    transfers: Vec<Transfer>,
}

impl Offers {
    pub fn new(display: Rc<Display>) -> Self {
        Self {
            display,
            window: NONE,
            offers: Default::default(),
            transfers: Vec::new(),
        }
    }

    pub fn text(&self, which: Which) -> Option<Rc<str>> {
        self.offers[which as usize].text.clone()
    }

    /// Changes the text without claiming the selection.
    pub fn set_text(&mut self, which: Which, text: Rc<str>) {
        self.offers[which as usize].text = Some(text);
    }

    pub fn clear(&mut self, which: Which) {
        self.offers[which as usize] = Offer::default();
    }

    /// Claims the selection, and returns whether the server agreed.
    pub fn claim(&mut self, which: Which, time: Timestamp) -> bool {
        let _ = self.display.conn.set_selection_owner(
            self.window,
            which.atom(&self.display.atoms),
            time,
        );
        let owned = self.is_owner(which);
        self.offers[which as usize].owned_since = owned.then_some(time);
        owned
    }

    /// The text, if the selection is ours at this moment.
    pub fn owned_text(&self, which: Which) -> Option<Rc<str>> {
        self.text(which)
            .filter(|_| self.offers[which as usize].owned_since.is_some() && self.is_owner(which))
    }

    /// Whether we claimed the selection and another window has it now.
    pub fn has_lost(&self, which: Which) -> bool {
        self.offers[which as usize].owned_since.is_some() && !self.is_owner(which)
    }

    fn is_owner(&self, which: Which) -> bool {
        let cookie = self
            .display
            .conn
            .get_selection_owner(which.atom(&self.display.atoms));
        cookie.is_ok_and(|cookie| cookie.reply().is_ok_and(|reply| reply.owner == self.window))
    }

    /// Answers a client. One that has gone away in the meantime is no error of ours.
    pub fn answer(&mut self, request: &SelectionRequestEvent) {
        let &SelectionRequestEvent {
            time,
            requestor,
            selection,
            target,
            property,
            ..
        } = request;
        // Clients from before the ICCCM name no property.
        let property = if property == NONE { target } else { property };
        let delivered = Which::of_atom(&self.display.atoms, selection).is_some_and(|which| {
            self.deliver(which, target, requestor, property)
                .unwrap_or(false)
        });
        let notice = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property: if delivered { property } else { NONE },
        };
        if let Ok(cookie) =
            self.display
                .conn
                .send_event(false, requestor, EventMask::NO_EVENT, notice)
        {
            cookie.ignore_error();
        }
    }

    /// Returns whether we have that target.
    fn deliver(
        &mut self,
        which: Which,
        target: Atom,
        window: Window,
        property: Atom,
    ) -> Result<bool> {
        let atoms = self.display.atoms;
        let Offer { text, owned_since } = &self.offers[which as usize];
        if target == atoms.TARGETS {
            let string = AtomEnum::STRING.into();
            let all = [
                atoms.TARGETS,
                atoms.TIMESTAMP,
                string,
                atoms.TEXT,
                atoms.COMPOUND_TEXT,
                atoms.UTF8_STRING,
            ];
            self.put_numbers(window, property, AtomEnum::ATOM.into(), &all)?;
            return Ok(true);
        }
        if let Some(time) = owned_since.filter(|_| target == atoms.TIMESTAMP) {
            self.put_numbers(window, property, atoms.TIMESTAMP, &[time])?;
            return Ok(true);
        }
        let text = text.clone().unwrap_or_default();
        let encoding = match Encoding::of_type(&atoms, target) {
            Some(encoding) => encoding,
            None if target == atoms.TEXT => Encoding::legacy_for(&text),
            None => return Ok(false),
        };
        let data = if encoding == Encoding::Utf8 {
            text.into()
        } else {
            encoding.encode(&text).into()
        };
        let (kind, deadline) = (encoding.atom(&atoms), Instant::now() + PATIENCE);
        self.begin(Transfer {
            window,
            property,
            kind,
            data,
            sent: 0,
            deadline,
        })?;
        Ok(true)
    }

    fn begin(&mut self, mut transfer: Transfer) -> Result<()> {
        let (window, property, len) = (transfer.window, transfer.property, transfer.data.len());
        self.transfers
            .retain(|other| (other.window, other.property) != (window, property));
        if len <= SMALL || len <= piece_size(&self.display) {
            return transfer.send_piece(&self.display, len);
        }
        self.display.listen(window, EventMask::PROPERTY_CHANGE)?;
        self.put_numbers(
            window,
            property,
            self.display.atoms.INCR,
            &[len.try_into().unwrap_or(u32::MAX)],
        )?;
        if self.transfers.len() == MOST_TRANSFERS {
            self.transfers.remove(0);
        }
        self.transfers.push(transfer);
        Ok(())
    }

    fn put_numbers(
        &self,
        window: Window,
        property: Atom,
        kind: Atom,
        numbers: &[u32],
    ) -> Result<()> {
        use x11rb::wrapper::ConnectionExt as _;
        self.display
            .conn
            .change_property32(PropMode::REPLACE, window, property, kind, numbers)?
            .ignore_error();
        Ok(())
    }

    /// Sends the next piece if a client has just taken one.
    pub fn property_changed(&mut self, event: &PropertyNotifyEvent) {
        self.transfers.retain_mut(|transfer| {
            if (transfer.window, transfer.property, Property::DELETE)
                != (event.window, event.atom, event.state)
            {
                return true;
            }
            // An empty piece ends the transfer.
            let len = piece_size(&self.display).min(transfer.data.len() - transfer.sent);
            transfer.send_piece(&self.display, len).is_ok() && len > 0
        });
    }

    /// When [`Self::expire`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.transfers
            .iter()
            .map(|transfer| transfer.deadline)
            .min()
    }

    /// Gives up on the clients that have stopped reading.
    pub fn expire(&mut self, now: Instant) {
        self.transfers.retain(|transfer| transfer.deadline > now);
    }
}

impl Transfer {
    fn send_piece(&mut self, display: &Display, len: usize) -> Result<()> {
        use x11rb::wrapper::ConnectionExt as _;
        let piece = &self.data[self.sent..][..len];
        display
            .conn
            .change_property8(
                PropMode::REPLACE,
                self.window,
                self.property,
                self.kind,
                piece,
            )?
            .ignore_error();
        self.sent += len;
        self.deadline = Instant::now() + PATIENCE;
        Ok(())
    }
}

fn piece_size(display: &Display) -> usize {
    LARGEST_PIECE.min(display.largest_property_piece())
}

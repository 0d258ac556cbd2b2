//! The selections that we own, and their delivery to the clients that ask for it.

use std::rc::Rc;
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt as _, EventMask, PropertyNotifyEvent, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, SelectionRequestEvent, Timestamp, Window,
};
use x11rb::{CURRENT_TIME, NONE};

use super::atoms::{atom_of, named_by};
use super::transfer::{Destination, Transfers};
use crate::report::Result;
use crate::terminal::Which;
use crate::x11::Display;
use crate::x11::text::Encoding;

/// The server's clock wraps around, so only times less than half its range apart can be compared.
const COMPARABLE: Duration = Duration::from_millis(i32::MAX as u64);
/// The most targets in one request for `MULTIPLE`. We have fewer than that.
const MOST_TARGETS: u32 = 16;

/// When we became the owner, by the server's clock and by ours.
#[derive(Clone, Copy)]
struct Claim {
    time: Timestamp,
    instant: Instant,
}

impl Claim {
    /// Whether a request with this time was meant for an earlier selection.
    fn came_after(self, request: Timestamp) -> bool {
        let is_earlier = request.wrapping_sub(self.time).cast_signed() < 0;
        request != CURRENT_TIME && is_earlier && self.instant.elapsed() < COMPARABLE
    }
}

pub struct Offers {
    display: Rc<Display>,
    /// The window that owns the selections. It must be set before any is claimed.
    pub window: Window,
    /// Present while we are the owner, as far as we know.
    claims: [Option<Claim>; Which::ALL.len()],
    transfers: Transfers,
}

impl Offers {
    pub fn new(display: Rc<Display>) -> Self {
        Self {
            transfers: Transfers::new(display.clone()),
            display,
            window: NONE,
            claims: Default::default(),
        }
    }

    pub fn clear(&mut self, which: Which) {
        self.claims[which as usize] = None;
    }

    /// Claims the selection, and returns whether the server agreed.
    pub fn claim(&mut self, which: Which, time: Timestamp) -> bool {
        // Clipboard managers tell one selection from the next by its time, so it must be a real one.
        let time = match time {
            CURRENT_TIME => self.display.server_time(self.window).unwrap_or(time),
            _ => time,
        };
        self.set_owner(which, self.window, time);
        let is_owner = self.is_owner(which);
        let instant = Instant::now();
        self.claims[which as usize] = is_owner.then_some(Claim { time, instant });
        is_owner
    }

    /// Leaves the selection without an owner, whoever has it.
    pub fn abolish(&self, which: Which) {
        self.set_owner(which, NONE, CURRENT_TIME);
    }

    fn set_owner(&self, which: Which, owner: Window, time: Timestamp) {
        let selection = atom_of(&self.display.atoms, which);
        // A failure shows as a lost connection.
        let _ = self
            .display
            .conn
            .set_selection_owner(owner, selection, time);
    }

    /// Whether the selection is ours at this moment.
    pub fn owns(&self, which: Which) -> bool {
        self.claims[which as usize].is_some() && self.is_owner(which)
    }

    /// Whether we claimed the selection and another window has it now.
    pub fn has_lost(&self, which: Which) -> bool {
        self.claims[which as usize].is_some() && !self.is_owner(which)
    }

    fn is_owner(&self, which: Which) -> bool {
        let selection = atom_of(&self.display.atoms, which);
        let cookie = self.display.conn.get_selection_owner(selection);
        cookie.is_ok_and(|cookie| cookie.reply().is_ok_and(|reply| reply.owner == self.window))
    }

    /// Answers a client with the text of the selection that it asks for. One that has gone away in the meantime is no error of ours.
    pub fn answer(&mut self, request: &SelectionRequestEvent, text: &Rc<str>) {
        let destination = Destination {
            window: request.requestor,
            // Clients from before the ICCCM name no property.
            property: match request.property {
                NONE => request.target,
                property => property,
            },
        };
        let is_served = self.serve(request, text, destination).unwrap_or(false);
        let notice = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: request.time,
            requestor: request.requestor,
            selection: request.selection,
            target: request.target,
            property: if is_served {
                destination.property
            } else {
                NONE
            },
        };
        let conn = &self.display.conn;
        if let Ok(cookie) = conn.send_event(false, request.requestor, EventMask::NO_EVENT, notice) {
            cookie.ignore_error();
        }
    }

    /// Returns false to refuse the request.
    fn serve(
        &mut self,
        request: &SelectionRequestEvent,
        text: &Rc<str>,
        destination: Destination,
    ) -> Result<bool> {
        let Some(which) = named_by(&self.display.atoms, request.selection) else {
            return Ok(false);
        };
        let claim = self.claims[which as usize];
        if claim.is_some_and(|claim| claim.came_after(request.time)) {
            Ok(false)
        } else if request.target == self.display.atoms.MULTIPLE {
            self.deliver_several(which, text, destination)
        } else {
            self.deliver(which, text, request.target, destination)
        }
    }

    /// The property at `list` holds pairs of a target and a property. Those that we lack are struck out.
    fn deliver_several(&mut self, which: Which, text: &Rc<str>, list: Destination) -> Result<bool> {
        let Destination { window, property } = list;
        let words = 2 * MOST_TARGETS;
        let conn = &self.display.conn;
        let reply = conn
            .get_property(false, window, property, AtomEnum::ANY, 0, words)?
            .reply()?;
        let Some(atoms) = reply.value32().filter(|_| reply.bytes_after == 0) else {
            return Ok(false);
        };
        let mut atoms: Vec<Atom> = atoms.collect();
        for [target, property] in atoms.as_chunks_mut().0 {
            let destination = Destination {
                window,
                property: *property,
            };
            if *property == NONE || !self.deliver(which, text, *target, destination)? {
                *property = NONE;
            }
        }
        list.put_numbers(&self.display, reply.type_, &atoms)?;
        Ok(true)
    }

    /// Returns whether we have that target.
    fn deliver(
        &mut self,
        which: Which,
        text: &Rc<str>,
        target: Atom,
        destination: Destination,
    ) -> Result<bool> {
        let atoms = self.display.atoms;
        let claim = self.claims[which as usize];
        if target == atoms.TARGETS {
            let targets = [
                atoms.TARGETS,
                atoms.TIMESTAMP,
                atoms.MULTIPLE,
                AtomEnum::STRING.into(),
                atoms.TEXT,
                atoms.COMPOUND_TEXT,
                atoms.UTF8_STRING,
            ];
            destination.put_numbers(&self.display, AtomEnum::ATOM.into(), &targets)?;
            return Ok(true);
        }
        if let Some(claim) = claim.filter(|_| target == atoms.TIMESTAMP) {
            destination.put_numbers(&self.display, AtomEnum::INTEGER.into(), &[claim.time])?;
            return Ok(true);
        }
        let encoding = match Encoding::of_type(&atoms, target) {
            Some(encoding) => encoding,
            None if target == atoms.TEXT => Encoding::legacy_for(text),
            None => return Ok(false),
        };
        let data = match encoding {
            Encoding::Utf8 => text.clone().into(),
            _ => encoding.encode(text).into(),
        };
        self.transfers
            .begin(destination, encoding.atom(&atoms), data)?;
        Ok(true)
    }

    /// Sends the next piece of a long text if a client has just taken one.
    pub fn property_changed(&mut self, event: &PropertyNotifyEvent) {
        self.transfers.property_changed(event);
    }

    /// When [`Self::expire`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.transfers.deadline()
    }

    /// Gives up on the clients that have stopped reading.
    pub fn expire(&mut self, now: Instant) {
        self.transfers.expire(now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requests_are_dated_across_the_wrap_of_the_clock() {
        let claim = Claim {
            time: 5,
            instant: Instant::now(),
        };
        let requests = [u32::MAX, 4, 5, 6, CURRENT_TIME];
        let is_stale = requests.map(|time| claim.came_after(time));
        assert_eq!(is_stale, [true, true, false, false, false]);
    }
}

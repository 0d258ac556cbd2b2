//! A terminal's selections on X: owning them, and the transfers to and from other clients.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{SelectionClearEvent, SelectionRequestEvent, Window as WindowId};

use super::state::State;
use crate::reactor::Watch;
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::{Purpose, Timestamp, Which};
use crate::x11::selection::{self, Fetcher, Offers};

pub struct SelectionLink {
    state: Rc<State>,
    offers: Shared<Offers>,
    fetcher: Shared<Fetcher<Purpose>>,
    /// Runs while another client owes us an answer.
    timeout: Cell<Option<Watch>>,
}

impl SelectionLink {
    pub fn new(state: &Rc<State>, window: WindowId) -> Rc<Self> {
        let mut offers = Offers::new(state.display.clone());
        offers.window = window;
        let mut fetcher = Fetcher::new(state.display.clone());
        fetcher.window = window;
        Rc::new(Self {
            state: state.clone(),
            offers: Shared::new(offers),
            fetcher: Shared::new(fetcher),
            timeout: Cell::new(None),
        })
    }

    /// Returns whether the server agreed.
    pub fn claim(&self, which: Which, time: Timestamp) -> bool {
        self.offers.borrow_mut().claim(which, time.0)
    }

    pub fn withdraw(&self, which: Which) {
        self.offers.borrow_mut().clear(which);
    }

    pub fn was_taken(&self, notice: &SelectionClearEvent) {
        if let Some(which) = selection::named_by(&self.state.display.atoms, notice.selection) {
            self.clear_if_lost(which);
        }
    }

    pub fn clear_if_lost(&self, which: Which) {
        let has_lost = self.offers.borrow().has_lost(which);
        if has_lost {
            self.state.terminal.selections.clear(which);
        }
    }

    pub fn answer(self: &Rc<Self>, request: &SelectionRequestEvent) {
        let selections = &self.state.terminal.selections;
        let which = selection::named_by(&self.state.display.atoms, request.selection);
        let text = which.and_then(|which| selections.text(which));
        self.offers
            .borrow_mut()
            .answer(request, &text.unwrap_or_default());
        self.settle();
    }

    pub fn fetch(self: &Rc<Self>, which: Which, time: Timestamp, purpose: Purpose) {
        let selections = &self.state.terminal.selections;
        let own = selections.text(which);
        match own.filter(|_| self.offers.borrow().owns(which)) {
            Some(text) => selections.arrived(purpose, String::from(&*text)),
            None => {
                self.fetcher.borrow_mut().request(which, time.0, purpose);
                self.settle();
            }
        }
    }

    /// Sees every event of the connection, since a transfer runs through another client's window.
    pub fn observe(self: &Rc<Self>, event: &Event) {
        match event {
            Event::PropertyNotify(change) => self.offers.borrow_mut().property_changed(change),
            Event::SelectionNotify(_) => {}
            _ => return,
        }
        self.fetcher.borrow_mut().handle(event);
        self.settle();
    }

    /// Uses whatever has been fetched, and sets the clock for the transfers that go on.
    fn settle(self: &Rc<Self>) {
        let terminal = &self.state.terminal;
        let take = || self.fetcher.borrow_mut().take();
        while let Some((purpose, text)) = take() {
            terminal.selections.arrived(purpose, text);
        }
        let outgoing = self.offers.borrow().deadline();
        let incoming = self.fetcher.borrow().deadline();
        let earliest = outgoing.into_iter().chain(incoming).min();
        self.timeout.set(earliest.map(|deadline| {
            let delay = deadline.saturating_duration_since(Instant::now());
            terminal.life.after(delay, self, Self::expire)
        }));
    }

    fn expire(self: &Rc<Self>) -> Result<()> {
        self.offers.borrow_mut().expire(Instant::now());
        self.fetcher.borrow_mut().expire(Instant::now());
        self.settle();
        Ok(())
    }
}

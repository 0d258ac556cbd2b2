//! A terminal's selections on X: owning them, the transfers to and from other clients, and drops.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt as _, SelectionClearEvent, SelectionRequestEvent,
    Window as WindowId,
};

use super::state::State;
use crate::reactor::Watch;
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::{self, Purpose, Terminal, Timestamp, Which};
use crate::x11::selection::{self, DropTarget, Dropped, Fetcher, Offers};

/// Who is waiting for a text.
enum Errand {
    Terminal(Purpose),
    Drop(Dropped),
}

pub struct SelectionLink {
    state: Rc<State>,
    offers: Shared<Offers>,
    fetcher: Shared<Fetcher<Errand>>,
    drop_target: Shared<DropTarget>,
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
            drop_target: Shared::default(),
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

    pub fn abolish(&self, which: Which) -> Result<()> {
        self.offers.borrow().abolish(which);
        Ok(())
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
                let errand = Errand::Terminal(purpose);
                self.fetcher.borrow_mut().request(which, time.0, errand);
                self.settle();
            }
        }
    }

    /// Takes a client message that may be part of a drag.
    pub fn follow_drag(self: &Rc<Self>, message: &ClientMessageEvent) -> Result<()> {
        let dropped = self
            .drop_target
            .borrow_mut()
            .follow(&self.state.display, message)?;
        if let Some(dropped) = dropped {
            self.fetcher
                .borrow_mut()
                .request_dropped(dropped, Errand::Drop(dropped));
            self.settle();
        }
        Ok(())
    }

    fn paste_dropped(&self, dropped: Dropped, text: String) -> Result<()> {
        dropped.finish(&self.state.display, !text.is_empty())?;
        let tab = self.tab_showing_in(dropped.target)?;
        let terminal = tab.as_ref().unwrap_or(&self.state.terminal);
        if dropped.is_uri_list {
            terminal.selections.offer_files(&text);
        } else {
            terminal.selections.offer_paste(text);
        }
        Ok(())
    }

    /// The source of a drag knows only of top-level windows, and ours may be a frame around tabs.
    fn tab_showing_in(&self, frame: WindowId) -> Result<Option<Rc<Terminal>>> {
        let display = &self.state.display;
        let children = display.conn.query_tree(frame)?.reply()?.children;
        let is_showing_tab = |terminal: &Rc<Terminal>| {
            let frontend = terminal.frontend();
            let is_tab = frontend.identity().is_some_and(|identity| {
                identity.display == display.name && children.contains(&identity.window)
            });
            is_tab && frontend.readiness().is_showing
        };
        Ok(terminal::all().into_iter().find(is_showing_tab))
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
        while let Some((errand, text)) = take() {
            match errand {
                Errand::Terminal(purpose) => terminal.selections.arrived(purpose, text),
                Errand::Drop(dropped) => terminal.life.report(self.paste_dropped(dropped, text)),
            }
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

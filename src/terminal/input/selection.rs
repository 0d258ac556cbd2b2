//! Copying and pasting.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{SelectionClearEvent, SelectionRequestEvent, Timestamp, Window};

use crate::config::Flag;
use crate::input::paste;
use crate::reactor::Watch;
use crate::screen::modes::Modes;
use crate::terminal::{self, Arg, Hook, Terminal};
use crate::vt::Osc;
use crate::x11::Display;
use crate::x11::selection::{Fetcher, Offers, Which};

/// What a selection is being fetched for.
pub(super) enum Purpose {
    Paste,
    /// To answer this question from the program.
    Answer(Osc),
}

pub(super) struct Selections {
    offers: RefCell<Offers>,
    fetcher: RefCell<Fetcher<Purpose>>,
    /// Runs while another client owes us an answer.
    timeout: Cell<Option<Watch>>,
}

impl Selections {
    pub(super) fn new(display: &Rc<Display>) -> Self {
        Self {
            offers: RefCell::new(Offers::new(display.clone())),
            fetcher: RefCell::new(Fetcher::new(display.clone())),
            timeout: Cell::new(None),
        }
    }

    pub(super) fn attach(&self, window: Window) {
        self.offers.borrow_mut().window = window;
        self.fetcher.borrow_mut().window = window;
    }
}

impl Terminal {
    /// The text that we offer, or would offer after [`Self::grab_selection`].
    pub fn selection_text(&self, which: Which) -> Option<Rc<str>> {
        self.input.selections.offers.borrow().text(which)
    }

    pub fn set_selection_text(&self, which: Which, text: impl Into<Rc<str>>) {
        self.input
            .selections
            .offers
            .borrow_mut()
            .set_text(which, text.into());
    }

    /// Ends a gesture, and offers the cells that it chose as PRIMARY.
    pub fn make_selection(&self, time: Timestamp) {
        self.request_frame();
        let has_chosen = self.screen().selection.finish();
        if !has_chosen || self.hook(Hook::SelMake, &[Arg::Int(time.into())]) {
            return;
        }
        let text = self.screen().selected_text();
        if !text.is_empty() {
            self.set_selection_text(Which::Primary, text);
            if !self.hook(Hook::SelGrab, &[Arg::Int(time.into())]) {
                self.grab_selection(Which::Primary, time);
            }
        }
    }

    /// Becomes the owner of a selection. Returns whether the server agreed.
    pub fn grab_selection(&self, which: Which, time: Timestamp) -> bool {
        self.has_responded.set(true);
        if self.surface().is_none() {
            return false;
        }
        if !self.input.selections.offers.borrow_mut().claim(which, time) {
            self.clear_selection(which);
            return false;
        }
        // The server tells a client nothing when a selection moves between its own windows.
        let is_sibling =
            |other: &Rc<Self>| other.id != self.id && Rc::ptr_eq(&other.display, &self.display);
        terminal::all()
            .into_iter()
            .filter(is_sibling)
            .for_each(|sibling| sibling.clear_if_lost(which));
        true
    }

    /// Forgets the text of a selection, and for PRIMARY the highlight too.
    pub fn clear_selection(&self, which: Which) {
        self.input.selections.offers.borrow_mut().clear(which);
        if which == Which::Primary {
            self.screen().selection.collapse();
            self.request_frame();
        }
    }

    pub(super) fn selection_was_taken(&self, notice: &SelectionClearEvent) {
        if let Some(which) = Which::of_atom(&self.display.atoms, notice.selection) {
            self.clear_if_lost(which);
        }
    }

    fn clear_if_lost(&self, which: Which) {
        if self.input.selections.offers.borrow().has_lost(which) {
            self.clear_selection(which);
        }
    }

    pub(super) fn answer_selection_request(&self, request: &SelectionRequestEvent) {
        self.input.selections.offers.borrow_mut().answer(request);
        self.settle_transfers();
    }

    /// Pastes a selection, once its owner has sent it.
    pub fn request_selection(&self, which: Which, time: Timestamp) {
        self.fetch_selection(which, time, Purpose::Paste);
    }

    pub(super) fn fetch_selection(&self, which: Which, time: Timestamp, purpose: Purpose) {
        let own = self.input.selections.offers.borrow().owned_text(which);
        if let Some(text) = own {
            self.selection_arrived(purpose, String::from(&*text));
        } else if self.surface().is_some() {
            self.input
                .selections
                .fetcher
                .borrow_mut()
                .request(which, time, purpose);
            self.settle_transfers();
        }
    }

    pub(super) fn continue_transfers(&self, event: &Event) {
        match event {
            Event::PropertyNotify(change) => self
                .input
                .selections
                .offers
                .borrow_mut()
                .property_changed(change),
            Event::SelectionNotify(_) => {}
            _ => return,
        }
        self.input.selections.fetcher.borrow_mut().handle(event);
        self.settle_transfers();
    }

    /// Uses whatever has been fetched, and sets the clock for the transfers that go on.
    fn settle_transfers(&self) {
        let Selections {
            offers,
            fetcher,
            timeout,
        } = &self.input.selections;
        let take = || fetcher.borrow_mut().take();
        while let Some((purpose, text)) = take() {
            self.selection_arrived(purpose, text);
        }
        let deadline = offers
            .borrow()
            .deadline()
            .into_iter()
            .chain(fetcher.borrow().deadline())
            .min();
        timeout.set(deadline.map(|deadline| {
            self.timer(
                deadline.saturating_duration_since(Instant::now()),
                None,
                |terminal| {
                    terminal
                        .input
                        .selections
                        .offers
                        .borrow_mut()
                        .expire(Instant::now());
                    terminal
                        .input
                        .selections
                        .fetcher
                        .borrow_mut()
                        .expire(Instant::now());
                    terminal.settle_transfers();
                    Ok(())
                },
            )
        }));
    }

    fn selection_arrived(&self, purpose: Purpose, text: String) {
        match purpose {
            Purpose::Answer(question) => self.answer_with_selection(&question, &text),
            Purpose::Paste if text.is_empty() => {}
            Purpose::Paste => {
                let locale = self.locale();
                let bytes = if locale.is_utf8() {
                    text.into_bytes()
                } else {
                    locale.encode(&text)
                };
                if !self.hook(Hook::TtPaste, &[Arg::Bytes(&bytes)]) {
                    self.paste(bytes);
                }
            }
        }
    }

    /// Sends text in the locale's encoding as a paste, without asking `on_tt_paste`.
    pub fn paste(&self, text: impl Into<Vec<u8>>) {
        let mut text = text.into();
        paste::as_typed(&mut text);
        if self.modes().contains(Modes::BRACKETED_PASTE) && !self.flag(Flag::DisablePasteBrackets) {
            paste::remove_closing_brackets(&mut text, self.locale().is_utf8());
            [paste::BRACKET_OPEN, &text, paste::BRACKET_CLOSE]
                .into_iter()
                .for_each(|part| self.write(part));
        } else {
            self.write(&text);
        }
    }
}

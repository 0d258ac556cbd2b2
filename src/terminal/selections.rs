//! Copying and pasting. The texts are kept here, and the front end offers them to other clients.

use std::rc::Rc;

use super::context::Context;
use super::frames::Frames;
use super::frontend::{Change, Operation, Purpose, Timestamp, Which};
use super::hooks::{Arg, Hook};
use super::osc52::{self, Wish};
use super::tty::Tty;
use crate::config::Flag;
use crate::input::{dropped, paste};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::shared::Shared;
use crate::vt::Osc;

pub struct Selections {
    context: Rc<Context>,
    frames: Rc<Frames>,
    tty: Rc<Tty>,
    texts: Shared<[Option<Rc<str>>; Which::ALL.len()]>,
}

impl Selections {
    pub(super) fn new(context: &Rc<Context>, frames: &Rc<Frames>, tty: &Rc<Tty>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            tty: tty.clone(),
            texts: Shared::default(),
        })
    }

    /// The text that we offer, or would offer after [`Self::grab`].
    pub fn text(&self, which: Which) -> Option<Rc<str>> {
        self.texts.borrow()[which as usize].clone()
    }

    pub fn set_text(&self, which: Which, text: impl Into<Rc<str>>) {
        self.texts.borrow_mut()[which as usize] = Some(text.into());
    }

    /// Ends a gesture, and offers the cells that it chose as PRIMARY.
    pub fn make(&self, time: Timestamp) {
        self.frames.request();
        let args = [Arg::Int(time.0.into())];
        let has_chosen = self.context.screen().selection.finish();
        if !has_chosen || self.context.hook(Hook::SelMake, &args) {
            return;
        }
        let text = self.context.screen().selected_text();
        if text.is_empty() {
            return;
        }
        self.set_text(Which::Primary, text);
        if !self.context.hook(Hook::SelGrab, &args) {
            self.grab(Which::Primary, time);
        }
    }

    /// Becomes the owner of a selection. Returns whether that worked.
    pub fn grab(&self, which: Which, time: Timestamp) -> bool {
        self.context.hooks.note_response();
        if !self.context.is_laid_out() {
            return false;
        }
        let is_owner = self.context.frontend().claim_selection(which, time);
        if !is_owner {
            self.clear(which);
        }
        is_owner
    }

    /// Offers what is selected as the clipboard too.
    pub(super) fn copy_to_clipboard(&self) {
        if let Some(text) = self.text(Which::Primary).filter(|text| !text.is_empty()) {
            self.set_text(Which::Clipboard, text);
            self.grab(Which::Clipboard, Timestamp::NOW);
        }
    }

    /// Forgets the text of a selection, and for PRIMARY the highlight too.
    pub fn clear(&self, which: Which) {
        self.texts.borrow_mut()[which as usize] = None;
        let announced = self.context.announce(Change::SelectionCleared(which));
        self.context.life.report(announced);
        if which == Which::Primary {
            self.context.screen().selection.collapse();
            self.frames.request();
        }
    }

    /// Pastes a selection, once its owner has sent it.
    pub fn request(&self, which: Which, time: Timestamp) {
        let frontend = self.context.frontend();
        frontend.fetch_selection(which, time, Purpose::Paste);
    }

    /// Takes the text of a selection that the front end was asked to fetch.
    pub fn arrived(&self, purpose: Purpose, text: String) {
        match purpose {
            Purpose::Answer(question) => {
                let answer = osc52::answer(&question.text, &text);
                self.tty.reply_to_osc(&question, answer.as_bytes());
            }
            Purpose::Paste => self.offer_paste(text),
        }
    }

    /// Pastes text, unless an extension takes it.
    pub fn offer_paste(&self, text: String) {
        if text.is_empty() {
            return;
        }
        let locale = self.context.locale();
        let bytes = if locale.is_utf8() {
            text.into_bytes()
        } else {
            locale.encode(&text)
        };
        if !self.context.hook(Hook::TtPaste, &[Arg::Bytes(&bytes)]) {
            self.paste(bytes);
        }
    }

    /// Pastes the files in a `text/uri-list` as words for a shell.
    pub fn offer_files(&self, uri_list: &str) {
        let host = nix::unistd::gethostname().unwrap_or_default();
        let is_utf8 = self.context.locale().is_utf8();
        self.offer_paste(dropped::shell_words(
            uri_list,
            &host.to_string_lossy(),
            is_utf8,
        ));
    }

    /// Sends text in the locale's encoding as a paste, without asking `on_tt_paste`.
    pub fn paste(&self, mut text: Vec<u8>) {
        paste::as_typed(&mut text);
        let wants_brackets = self.context.modes().contains(Modes::BRACKETED_PASTE);
        if !wants_brackets || self.context.flag(Flag::DisablePasteBrackets) {
            return self.tty.write(&text);
        }
        paste::remove_closing_brackets(&mut text, self.context.locale().is_utf8());
        for part in [paste::BRACKET_OPEN, &text, paste::BRACKET_CLOSE] {
            self.tty.write(part);
        }
    }

    /// OSC 52: a program sets selections, or reads one if the user allows it.
    pub(super) fn obey(&self, osc: &Osc) -> Result<()> {
        match Wish::parse(&osc.text) {
            Some(Wish::Read { which, letters }) if self.context.flag(Flag::ClipboardRead) => {
                let question = Osc {
                    text: letters,
                    ..*osc
                };
                let frontend = self.context.frontend();
                frontend.fetch_selection(which, Timestamp::NOW, Purpose::Answer(question));
            }
            Some(Wish::Write { selections, text }) => {
                for which in selections {
                    self.clear(which);
                    self.set_text(which, text.clone());
                    self.grab(which, Timestamp::NOW);
                }
            }
            Some(Wish::Clear(selections)) => {
                for which in selections {
                    self.clear(which);
                    self.context.perform(Operation::AbolishSelection(which))?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

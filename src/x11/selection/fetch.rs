//! Asking other clients for their selections, one request after another.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

use x11rb::NONE;
use x11rb::connection::Connection as _;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt as _, GetPropertyReply, Property, Timestamp, Window,
};

use super::atoms::atom_of;
use super::drop_target::Dropped;
use super::transfer::PATIENCE;
use crate::report::Result;
use crate::terminal::Which;
use crate::x11::Display;
use crate::x11::text::Encoding;

/// What to ask the owner of a selection for, best first.
const ENCODINGS: [Encoding; 3] = [Encoding::Utf8, Encoding::Compound, Encoding::Latin1];
/// Requests that may wait for a slow owner; further ones get nothing.
const MOST_WAITING: usize = 8;
/// An owner that sends more than this is taken to be sending without end.
const LONGEST_TEXT: usize = 1 << 30;

struct Request<T> {
    selection: Atom,
    /// Best first.
    targets: Vec<Atom>,
    time: Timestamp,
    purpose: T,
}

/// How far the first request has come.
enum Stage {
    /// The owner was asked for the target with this index.
    Asked(usize),
    /// The owner is sending pieces.
    Receiving(Vec<u8>),
}

/// Fetches selections. Each result comes with the `T` that says what it was wanted for.
pub struct Fetcher<T> {
    display: Rc<Display>,
    /// Where owners put their text. It must report changes to its properties, and be set before any request.
    pub window: Window,
    requests: VecDeque<Request<T>>,
    progress: Option<(Stage, Instant)>,
    fetched: VecDeque<(T, String)>,
    has_given_up: bool,
}

impl<T> Fetcher<T> {
    pub fn new(display: Rc<Display>) -> Self {
        Self {
            display,
            window: NONE,
            requests: VecDeque::new(),
            progress: None,
            fetched: VecDeque::new(),
            has_given_up: false,
        }
    }

    pub fn request(&mut self, which: Which, time: Timestamp, purpose: T) {
        let atoms = &self.display.atoms;
        self.enqueue(Request {
            selection: atom_of(atoms, which),
            targets: ENCODINGS.map(|encoding| encoding.atom(atoms)).into(),
            time,
            purpose,
        });
    }

    pub fn request_dropped(&mut self, dropped: Dropped, purpose: T) {
        self.enqueue(Request {
            selection: self.display.atoms.XdndSelection,
            targets: vec![dropped.kind],
            time: dropped.time,
            purpose,
        });
    }

    fn enqueue(&mut self, request: Request<T>) {
        if self.requests.len() == MOST_WAITING {
            self.fetched.push_back((request.purpose, String::new()));
            return;
        }
        self.requests.push_back(request);
        if self.progress.is_none() {
            self.advance(|fetcher| fetcher.ask(0));
        }
    }

    /// The next finished request. Its text is empty if there was none to be had.
    pub fn take(&mut self) -> Option<(T, String)> {
        self.fetched.pop_front()
    }

    pub fn handle(&mut self, event: &Event) {
        let (Some(request), Some((stage, _))) = (self.requests.front(), &self.progress) else {
            return;
        };
        let atoms = &self.display.atoms;
        match (event, stage) {
            (Event::SelectionNotify(notice), &Stage::Asked(target))
                if notice.requestor == self.window && notice.selection == request.selection =>
            {
                match notice.property {
                    NONE => self.advance(|fetcher| fetcher.ask(target + 1)),
                    property => self.advance(|fetcher| fetcher.receive_answer(property)),
                }
            }
            (Event::PropertyNotify(change), Stage::Receiving(_))
                if (change.window, change.atom) == (self.window, atoms.VT_SELECTION)
                    && change.state == Property::NEW_VALUE =>
            {
                self.advance(Self::receive_piece);
            }
            _ => {}
        }
    }

    /// When [`Self::expire`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.progress.as_ref().map(|(_, deadline)| *deadline)
    }

    /// Gives up on a silent owner, and on the requests behind it, which would come too late to be wanted.
    pub fn expire(&mut self, now: Instant) {
        if self
            .progress
            .take_if(|(_, deadline)| *deadline <= now)
            .is_some()
        {
            self.has_given_up = true;
            warn!("nothing was pasted: the owner of the selection was silent for {PATIENCE:?}");
            self.fetched.extend(
                self.requests
                    .drain(..)
                    .map(|request| (request.purpose, String::new())),
            );
        }
    }

    /// Takes a step, which returns the text if it was the last, and then starts on the next request.
    fn advance(&mut self, step: impl FnOnce(&mut Self) -> Result<Option<String>>) {
        let mut outcome = step(self);
        while let Some(result) = outcome.transpose() {
            let text = result
                .inspect_err(|error| warn!("nothing was pasted: {error}"))
                .unwrap_or_default();
            self.progress = None;
            self.fetched.extend(
                self.requests
                    .pop_front()
                    .map(|request| (request.purpose, text)),
            );
            outcome = self.ask(0);
        }
    }

    fn wait_in(&mut self, stage: Stage) -> Result<Option<String>> {
        self.progress = Some((stage, Instant::now() + PATIENCE));
        Ok(None)
    }

    fn ask(&mut self, target: usize) -> Result<Option<String>> {
        let Some(request) = self.requests.front() else {
            return Ok(None);
        };
        let Some(&wanted) = request.targets.get(target) else {
            return Ok(Some(String::new()));
        };
        let Display { conn, atoms, .. } = &*self.display;
        let selection = request.selection;
        if conn.get_selection_owner(selection)?.reply()?.owner == NONE {
            return self.cut_buffer();
        }
        // What a transfer that we gave up on has left there must not pass for the answer.
        if std::mem::take(&mut self.has_given_up) {
            conn.delete_property(self.window, atoms.VT_SELECTION)?;
        }
        conn.convert_selection(
            self.window,
            selection,
            wanted,
            atoms.VT_SELECTION,
            request.time,
        )?;
        self.wait_in(Stage::Asked(target))
    }

    fn receive_answer(&mut self, property: Atom) -> Result<Option<String>> {
        let answer = self.read(self.window, property)?;
        if answer.type_ == self.display.atoms.INCR {
            self.wait_in(Stage::Receiving(Vec::new()))
        } else if answer.type_ != NONE && answer.value.is_empty() {
            self.cut_buffer()
        } else {
            Ok(Some(self.decode(answer.type_, answer.value)))
        }
    }

    fn receive_piece(&mut self) -> Result<Option<String>> {
        let piece = self.read(self.window, self.display.atoms.VT_SELECTION)?;
        let Some((Stage::Receiving(mut data), _)) = self.progress.take() else {
            return Ok(None);
        };
        if piece.type_ != NONE && piece.value.is_empty() {
            return Ok(Some(self.decode(piece.type_, data)));
        }
        if data.len() + piece.value.len() > LONGEST_TEXT {
            return Err(error!(
                "the selection is longer than {} MiB",
                LONGEST_TEXT >> 20
            ));
        }
        data.extend_from_slice(&piece.value);
        self.wait_in(Stage::Receiving(data))
    }

    /// Where clients left text before X had selections. All screens share that of the first.
    fn cut_buffer(&self) -> Result<Option<String>> {
        let request = self.requests.front();
        if request.is_some_and(|request| request.selection == self.display.atoms.XdndSelection) {
            return Ok(Some(String::new()));
        }
        let first_root = self.display.conn.setup().roots[0].root;
        let buffer = self.read(first_root, AtomEnum::CUT_BUFFER0.into())?;
        Ok(Some(self.decode(buffer.type_, buffer.value)))
    }

    /// Reads a property. Those of our own window are deleted, which tells the owner to go on.
    fn read(&self, window: Window, property: Atom) -> Result<GetPropertyReply> {
        let words = (LONGEST_TEXT / 4) as u32;
        let conn = &self.display.conn;
        Ok(conn
            .get_property(
                window == self.window,
                window,
                property,
                AtomEnum::ANY,
                0,
                words,
            )?
            .reply()?)
    }

    /// NULs separate or end the strings of a text property, and are not part of them.
    fn decode(&self, kind: Atom, mut data: Vec<u8>) -> String {
        if memchr::memchr(0, &data).is_some() {
            data.retain(|&byte| byte != 0);
        }
        Encoding::of_type(&self.display.atoms, kind)
            .unwrap_or(Encoding::Utf8)
            .decode(data)
    }
}

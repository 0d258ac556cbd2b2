//! Reading commands as they stream in, and joining their chunks.

use super::command::{Action, Command};
use super::frames;
use super::transfer::Transfer;
use crate::picture::refusal::Result;
use crate::picture::store::Store;

/// Longer keys are garbage: all of them together take half as much.
const MAX_KEYS: usize = 1024;

/// A command, with its pixels as far as they have arrived.
pub struct Incoming {
    pub command: Command,
    /// A failure is kept until the last chunk, which is the one to answer.
    pub transfer: Option<Result<Transfer>>,
}

impl Incoming {
    fn new(command: Command, store: &mut Store) -> Self {
        let transfer = match command.action() {
            Ok(Action::TransmitFrame) => Some(
                frames::expect_frame(&command, store).and_then(|()| Transfer::new(&command, store)),
            ),
            Ok(action) => action
                .carries_pixels()
                .then(|| Transfer::new(&command, store)),
            Err(refusal) => Some(Err(refusal)),
        };
        Self { command, transfer }
    }

    /// Later chunks should have no keys but `m` and `q`, yet some programs repeat the others. One
    /// that contradicts them comes from a new program, after the last was killed halfway.
    fn is_continued_by(&self, chunk: &Command) -> bool {
        let agrees = |&key: &u8| {
            chunk
                .given(key)
                .is_none_or(|new| new == self.command.get(key))
        };
        b"aiIfsvto".iter().all(agrees)
    }

    fn step(&mut self, step: impl FnOnce(&mut Transfer) -> Result<()>) {
        if let Some(Ok(transfer)) = &mut self.transfer
            && let Err(refusal) = step(transfer)
        {
            self.transfer = Some(Err(refusal));
        }
    }
}

/// Reads the text of one string, after its `G`.
#[derive(Default)]
pub struct Reader {
    keys: Vec<u8>,
    /// There once the keys have ended.
    incoming: Option<Box<Incoming>>,
    has_more_chunks: bool,
}

impl Reader {
    /// `unfinished` is the command that earlier chunks belong to.
    pub fn put(
        &mut self,
        mut text: &[u8],
        unfinished: &mut Option<Box<Incoming>>,
        store: &mut Store,
    ) {
        if self.incoming.is_none() {
            let end = memchr::memchr(b';', text);
            let keys = &text[..end.unwrap_or(text.len())];
            self.keys
                .extend(keys.iter().take(MAX_KEYS - self.keys.len()));
            let Some(end) = end.filter(|_| self.keys.len() < MAX_KEYS) else {
                return;
            };
            text = &text[end + 1..];
            self.begin(unfinished.take(), store);
        }
        if let Some(incoming) = &mut self.incoming {
            incoming.step(|transfer| transfer.put(text, store));
        }
    }

    fn begin(&mut self, unfinished: Option<Box<Incoming>>, store: &mut Store) {
        let chunk = Command::parse(&self.keys);
        self.has_more_chunks = chunk.get(b'm') == 1;
        self.incoming = match unfinished.filter(|earlier| earlier.is_continued_by(&chunk)) {
            Some(mut earlier) => {
                if let Some(quiet) = chunk.given(b'q') {
                    earlier.command.set(b'q', quiet);
                }
                Some(earlier)
            }
            None => Some(Box::new(Incoming::new(chunk, store))),
        };
    }

    /// Returns the command if this was its last chunk.
    pub fn end(
        mut self,
        unfinished: &mut Option<Box<Incoming>>,
        store: &mut Store,
    ) -> Option<Box<Incoming>> {
        if self.incoming.is_none() {
            self.put(b";", unfinished, store);
        }
        let mut incoming = self.incoming?;
        incoming.step(|transfer| transfer.end_chunk(store));
        // mpv says that more follows even where it names shared memory.
        let is_direct = matches!(incoming.command.letter(b't'), None | Some(b'd'));
        if self.has_more_chunks && is_direct && incoming.transfer.is_some() {
            *unfinished = Some(incoming);
            return None;
        }
        Some(incoming)
    }
}

//! Control strings: DCS, OSC, APC, PM and SOS.
//!
//! The parser stores none of a string. Its header picks a [`StringHandler`], which is given the
//! text as it arrives. A string that has no handler is discarded as it comes.

use super::event::Terminator;
use super::state::Vt;

/// What one string is streamed into. If the string is cancelled or too long, this is dropped without `end`.
pub trait StringHandler {
    /// The most bytes that the string may have. It is asked before each `put`.
    fn limit(&self) -> usize;

    /// Takes the next part of the text, as whole characters of UTF-8.
    fn put(&mut self, bytes: &[u8]);

    /// Acts on a string that has arrived whole.
    fn end(self: Box<Self>, vt: &mut Vt, terminator: Terminator);
}

/// A handler that keeps up to `limit` bytes, and gives them to `action` at the end.
pub fn collect(
    limit: usize,
    action: impl FnOnce(&mut Vt, Vec<u8>, Terminator) + 'static,
) -> Box<dyn StringHandler> {
    Box::new(Collector {
        limit,
        text: Vec::new(),
        action,
    })
}

struct Collector<Action> {
    limit: usize,
    text: Vec<u8>,
    action: Action,
}

impl<Action: FnOnce(&mut Vt, Vec<u8>, Terminator)> StringHandler for Collector<Action> {
    fn limit(&self) -> usize {
        self.limit
    }

    fn put(&mut self, bytes: &[u8]) {
        self.text.extend_from_slice(bytes);
    }

    fn end(self: Box<Self>, vt: &mut Vt, terminator: Terminator) {
        (self.action)(vt, self.text, terminator);
    }
}

/// What a control character does in a string, if it is not one that ends or cancels any string.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Controls {
    /// It is part of the text.
    #[default]
    Kept,
    /// It abandons the string, unless SYN comes before it. This is urxvt's rule for OSC.
    Abandon,
    /// As `Abandon`, but CR and LF are skipped, since `base64` breaks its lines.
    AbandonButForLineBreaks,
}

/// The string that is arriving.
#[derive(Default)]
pub struct OpenString {
    pub controls: Controls,
    handler: Option<Box<dyn StringHandler>>,
    len: usize,
}

impl OpenString {
    pub fn new(handler: Option<Box<dyn StringHandler>>, controls: Controls) -> Self {
        Self {
            controls,
            handler,
            len: 0,
        }
    }

    pub fn put(&mut self, bytes: &[u8]) {
        self.len = self.len.saturating_add(bytes.len());
        self.handler.take_if(|handler| self.len > handler.limit());
        if let Some(handler) = &mut self.handler {
            handler.put(bytes);
        }
    }

    pub fn end(&mut self, vt: &mut Vt, terminator: Terminator) {
        if let Some(handler) = self.handler.take() {
            handler.end(vt, terminator);
        }
    }

    pub fn abandon(&mut self) {
        self.handler = None;
    }
}

//! One client's connection. Nothing here ever waits for the client.

use std::io::{ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;

use super::request::{NewWindow, Parser, Request};
use super::wire::{self, put_strings};
use super::{sys, windows};
use crate::reactor::Ready;
use crate::report::{self, Error, Result};

/// The most messages that one request sends back, in bytes. rxvt-unicode's client needs them in one read.
const MAX_MESSAGES: usize = 16 << 10;
/// A window keeps two or three, and opens a few more for a moment.
const DESCRIPTORS_PER_WINDOW: usize = 8;
/// Enough for a usual request, with its environment, in one turn of the loop.
const READ_SIZE: usize = 16 << 10;

enum Stage {
    Reading(Parser),
    AwaitingDescriptor(NewWindow),
    /// The connection closes once the reply has gone.
    Closing,
}

pub struct Session {
    stream: UnixStream,
    stage: Stage,
    input: Vec<u8>,
    output: Vec<u8>,
}

impl Session {
    pub fn new(stream: UnixStream) -> std::io::Result<Self> {
        stream.set_nonblocking(true)?;
        let mut session = Self {
            stream,
            stage: Stage::Reading(Parser::default()),
            input: vec![],
            output: vec![],
        };
        if !wire::is_own_user(&session.stream) {
            session.refuse(error!("this daemon serves only the user who started it"));
        }
        Ok(session)
    }

    pub fn fd(&self) -> RawFd {
        self.stream.as_raw_fd()
    }

    /// Does what can be done now, and returns what to wait for; `None` when the session is over.
    pub fn advance(&mut self) -> Option<Ready> {
        let error = self.exchange().err();
        if error.is_some_and(|error| {
            !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
        }) {
            return None;
        }
        match self.stage {
            _ if !self.output.is_empty() => Some(Ready::WRITE),
            Stage::Closing => None,
            _ => Some(Ready::READ),
        }
    }

    /// Reads at most once, so that no client can keep the windows waiting.
    fn exchange(&mut self) -> std::io::Result<()> {
        self.serve_buffered()?;
        match &mut self.stage {
            Stage::Reading(_) => self.read()?,
            Stage::AwaitingDescriptor(window) => match sys::receive_descriptor(&self.stream)? {
                Some(fd) => {
                    let window = std::mem::take(window);
                    self.open(window, Some(fd));
                }
                None => self.refuse(error!("the descriptor of -pty-fd did not arrive")),
            },
            Stage::Closing => {}
        }
        self.serve_buffered()
    }

    /// Serves the requests that have arrived whole, each once the previous reply has gone.
    fn serve_buffered(&mut self) -> std::io::Result<()> {
        loop {
            while !self.output.is_empty() {
                let count = self.stream.write(&self.output)?;
                self.output.drain(..count);
            }
            let Stage::Reading(parser) = &mut self.stage else {
                return Ok(());
            };
            let mut rest = self.input.as_slice();
            let request = parser.next(&mut rest);
            self.input.drain(..self.input.len() - rest.len());
            match request {
                Ok(Some(request)) => self.serve(request),
                Ok(None) => return Ok(()),
                Err(error) => self.refuse(error),
            }
        }
    }

    /// Ends the session with an explanation, if the client is still listening.
    pub fn abort(&mut self, error: Error) {
        if self.output.is_empty() {
            self.refuse(error);
            let _ = self.stream.write(&self.output);
        }
    }

    fn read(&mut self) -> std::io::Result<()> {
        let mut buffer = [0; READ_SIZE];
        match self.stream.read(&mut buffer)? {
            0 => self.stage = Stage::Closing,
            count => self.input.extend(&buffer[..count]),
        }
        Ok(())
    }

    fn serve(&mut self, request: Request) {
        let Request::Open(window) = request else {
            windows::quit(0)
        };
        let Some(fd) = window.pty_fd() else {
            return self.open(window, None);
        };
        put_strings(&mut self.output, &[b"GETFD"]);
        self.output.extend(fd.to_be_bytes());
        self.stage = Stage::AwaitingDescriptor(window);
    }

    fn open(&mut self, window: NewWindow, pty: Option<OwnedFd>) {
        let (succeeded, messages) = report::capture(|| {
            let result = self
                .check_descriptors()
                .and_then(|()| windows::open_window(window, pty));
            result
                .inspect_err(|error| warn!("{error}"))
                .unwrap_or(false)
        });
        self.reply(&messages, succeeded);
        self.stage = Stage::Reading(Parser::default());
    }

    /// Libraries give misleading reasons when they run out of descriptors, so we look first.
    fn check_descriptors(&self) -> Result<()> {
        let copies: std::io::Result<Vec<_>> = (0..DESCRIPTORS_PER_WINDOW)
            .map(|_| self.stream.try_clone())
            .collect();
        copies
            .map(drop)
            .map_err(|reason| error!("the daemon cannot open another window: {reason}"))
    }

    fn refuse(&mut self, error: Error) {
        self.reply(format!("urxvtd: {error}\n").as_bytes(), false);
        self.stage = Stage::Closing;
    }

    fn reply(&mut self, messages: &[u8], succeeded: bool) {
        if !messages.is_empty() {
            // The end is kept, since it has the reason for a failure.
            let start = messages.len().saturating_sub(MAX_MESSAGES);
            put_strings(&mut self.output, &[b"MSG", &messages[start..]]);
        }
        put_strings(&mut self.output, &[b"END"]);
        self.output.extend(u32::from(succeeded).to_be_bytes());
    }
}

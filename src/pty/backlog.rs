//! Output that has been read and not yet acted on.

use std::ops::Range;

use super::{Output, Pty};

/// Linux hands over at most 4 KiB a read from a pty; sockets given to `-pty-fd` hand over more.
const READ_SIZE: usize = 16 << 10;
/// What is read ahead is still shown after a Ctrl-C, so it must be quick to get through.
const MOST_AHEAD: usize = 1 << 20;

#[derive(Default)]
pub struct Backlog {
    buffer: Vec<u8>,
    waiting: Range<usize>,
}

impl Backlog {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The oldest bytes, and no more of them than one read can give.
    pub fn front(&self) -> &[u8] {
        &self.buffer[self.waiting.start..][..self.waiting.len().min(READ_SIZE)]
    }

    pub fn consume(&mut self, count: usize) {
        self.waiting.start += count;
        if self.is_empty() {
            self.waiting = 0..0;
        }
    }

    /// Adds what one read gives.
    pub fn read(&mut self, pty: &Pty) -> Output {
        let room = self.waiting.end..self.waiting.end + READ_SIZE;
        self.buffer.resize(self.buffer.len().max(room.end), 0);
        let output = pty.read(&mut self.buffer[room]);
        if let Output::Bytes(count) = output {
            self.waiting.end += count;
        }
        output
    }

    /// Gives back the memory that reading ahead took, if it is free.
    pub fn shrink(&mut self) {
        if self.is_empty() {
            self.buffer.truncate(READ_SIZE);
            self.buffer.shrink_to_fit();
        }
    }

    /// Empties the kernel's small buffer, so that the program can go on while we are busy.
    pub fn read_ahead(&mut self, pty: &Pty) {
        let enough = MOST_AHEAD.min(self.waiting.end + READ_SIZE);
        while self.waiting.end < enough && matches!(self.read(pty), Output::Bytes(_)) {}
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::unix::net::UnixStream;

    use super::*;
    use crate::pty::PtySize;

    #[test]
    fn reading_ahead_keeps_the_order_and_is_bounded() {
        let (ours, mut theirs) = UnixStream::pair().unwrap();
        let size = PtySize { columns: 80, rows: 24, pixel_width: 0, pixel_height: 0 };
        let (pty, mut backlog) = (Pty::from_fd(ours.into(), true, size).unwrap(), Backlog::default());
        let sent: Vec<u8> = (0..MOST_AHEAD + 3 * READ_SIZE).map(|index| (index % 251) as u8).collect();
        for piece in sent.chunks(5000) {
            theirs.write_all(piece).unwrap();
            backlog.read_ahead(&pty);
        }
        assert!((MOST_AHEAD..MOST_AHEAD + READ_SIZE).contains(&backlog.waiting.len()));

        let mut received = Vec::<u8>::new();
        while !backlog.is_empty() || backlog.read(&pty) != Output::Pending {
            let taken = backlog.front().len().min(7000);
            received.extend(&backlog.front()[..taken]);
            backlog.consume(taken);
        }
        assert!(received == sent);
        backlog.shrink();
        assert_eq!(backlog.buffer.capacity(), READ_SIZE);
    }
}

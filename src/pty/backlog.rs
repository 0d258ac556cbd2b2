//! Output that has been read and not yet acted on.
//!
//! The kernel holds only a few kilobytes of a pty's output, which a program fills in a tenth of a
//! millisecond. So whatever keeps us busy for longer stops to read ahead, and the program need not wait.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::master::{Output, Pty};

/// Linux hands over about 4 KiB a read from a pty, and more if it refills meanwhile.
const READ_SIZE: usize = 8 << 10;
/// About how long a program takes to write one read's worth. Reading ahead more often only slows us.
const READ_GAP: Duration = Duration::from_micros(35);
/// What is read ahead is still shown after a Ctrl-C, so it must be this quick to get through.
const LONGEST_LAG: Duration = Duration::from_millis(20);
/// A cap on memory, for when the parser is so quick that the lag allows more.
const MOST_AHEAD: usize = 4 << 20;
/// Enough for an ordinary frame of a flood.
const KEPT_CAPACITY: usize = 64 << 10;

#[derive(Default)]
pub struct Backlog {
    /// The kernel writes straight into this, which spares a copy.
    buffer: Vec<u8>,
    /// The part of the buffer that has not been acted on.
    waiting: Range<usize>,
    /// How many bytes may wait, going by how quickly the last ones were acted on.
    allowance: usize,
    last_read_ahead: Option<Instant>,
}

impl Backlog {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The oldest bytes, and no more of them than one read can give.
    pub fn front(&self) -> &[u8] {
        let front = &self.buffer[self.waiting.clone()];
        &front[..front.len().min(READ_SIZE)]
    }

    /// Drops the oldest bytes, which took `time` to act on.
    pub fn consume(&mut self, count: usize, time: Duration) {
        self.waiting.start += count;
        let within_lag = count as f64 * LONGEST_LAG.div_duration_f64(time);
        self.allowance = self.allowance.midpoint(MOST_AHEAD.min(within_lag as usize));
    }

    /// Adds what one read gives.
    pub fn read(&mut self, pty: &Pty) -> Output {
        // Bytes move only once more have been consumed than are left, so all moving costs less than one copy.
        if self.waiting.start >= self.waiting.len() {
            self.move_to_start();
        }
        let room = self.waiting.end..self.waiting.end + READ_SIZE;
        if self.buffer.len() < room.end {
            self.buffer.resize(room.end, 0);
        }
        let output = pty.read(&mut self.buffer[room]);
        if let Output::Bytes(count) = output {
            self.waiting.end += count;
        }
        output
    }

    fn move_to_start(&mut self) {
        self.buffer.copy_within(self.waiting.clone(), 0);
        self.waiting = 0..self.waiting.len();
    }

    /// Makes room in the kernel's buffer, unless that has just been done or we lag too far already.
    pub fn read_ahead(&mut self, pty: &Pty, now: impl Fn() -> Instant) {
        let is_due = || {
            self.last_read_ahead
                .is_none_or(|last| now() >= last + READ_GAP)
        };
        if self.waiting.len() < self.allowance && is_due() {
            self.read(pty);
            self.last_read_ahead = Some(now());
        }
    }

    /// Whether reading ahead has taken more memory than is kept for good.
    pub fn has_grown(&self) -> bool {
        self.buffer.capacity() > KEPT_CAPACITY
    }

    /// Gives back the memory that reading ahead took, as far as it is free.
    pub fn shrink(&mut self) {
        self.move_to_start();
        self.buffer.truncate(self.waiting.end.max(KEPT_CAPACITY));
        self.buffer.shrink_to(KEPT_CAPACITY);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::unix::net::UnixStream;

    use super::*;
    use crate::pty::PtySize;

    struct Line {
        pty: Pty,
        program: UnixStream,
        backlog: Backlog,
        clock: Instant,
    }

    impl Line {
        /// A line whose output has lately been acted on at this pace.
        fn taking(time_per_read: Duration) -> Self {
            let (ours, program) = UnixStream::pair().unwrap();
            let size = PtySize {
                columns: 80,
                rows: 24,
                pixel_width: 0,
                pixel_height: 0,
            };
            let pty = Pty::from_fd(ours.into(), true, size).unwrap();
            let mut line = Self {
                pty,
                program,
                backlog: Backlog::default(),
                clock: Instant::now(),
            };
            for _ in 0..30 {
                line.program.write_all(&[0; READ_SIZE]).unwrap();
                assert_eq!(line.backlog.read(&line.pty), Output::Bytes(READ_SIZE));
                line.backlog.consume(READ_SIZE, time_per_read);
            }
            line
        }

        fn write_and_read_ahead(&mut self, bytes: &[u8], after: Duration) {
            self.program.write_all(bytes).unwrap();
            self.clock += after;
            self.backlog.read_ahead(&self.pty, || self.clock);
        }
    }

    #[test]
    fn reading_ahead_keeps_the_order_and_is_bounded() {
        let mut line = Line::taking(Duration::ZERO);
        let sent: Vec<u8> = (0..MOST_AHEAD + 3 * READ_SIZE)
            .map(|index| (index % 251) as u8)
            .collect();
        sent.chunks(5000)
            .for_each(|piece| line.write_and_read_ahead(piece, READ_GAP));
        assert!((MOST_AHEAD - 1..MOST_AHEAD + READ_SIZE).contains(&line.backlog.waiting.len()));

        let Line { pty, backlog, .. } = &mut line;
        let mut received = Vec::<u8>::new();
        while backlog.read(pty) != Output::Pending || !backlog.is_empty() {
            let taken = backlog.front().len().min(7000);
            received.extend(&backlog.front()[..taken]);
            backlog.consume(taken, Duration::ZERO);
        }
        assert!(received == sent);
        assert!(backlog.has_grown());
        backlog.shrink();
        assert!(!backlog.has_grown());
        assert_eq!(backlog.buffer.capacity(), KEPT_CAPACITY);
    }

    #[test]
    fn output_that_is_slow_to_act_on_is_hardly_read_ahead() {
        let mut line = Line::taking(LONGEST_LAG / 2);
        (0..5).for_each(|_| line.write_and_read_ahead(&[0; READ_SIZE], READ_GAP));
        assert_eq!(line.backlog.waiting.len(), 2 * READ_SIZE);
    }

    #[test]
    fn reads_ahead_keep_their_distance() {
        let mut line = Line::taking(Duration::ZERO);
        let waiting = [(); 4].map(|()| {
            line.write_and_read_ahead(b"x", READ_GAP / 2);
            line.backlog.waiting.len()
        });
        assert_eq!(waiting, [1, 1, 3, 3]);
    }
}

//! How quickly output comes, and whether a read is worth waiting for.
//!
//! Linux hands a pty's output over through a worker thread. A reader that keeps up with a flood gets it
//! in scraps and sleeps after each, and the program pays for waking both of them again and again.

use std::time::{Duration, Instant};

/// Output pours in while this much comes within `SPAN`. Nothing slower is held up by the pty.
const PORTION: usize = 64 << 10;
const SPAN: Duration = Duration::from_millis(4);
/// Half of what the kernel holds for one read, which leaves the program room to go on.
const WORTH_READING: usize = 2 << 10;
/// Staying awake costs processor time, and a longer wait costs more than it gains.
const LONGEST_WAIT: Duration = Duration::from_micros(40);
/// With the kernel's slack for timers, this is a sleep of about 60 µs.
const NAP: Duration = Duration::from_micros(10);
/// A program that writes a portion in less than this would fill the kernel's buffer during a nap.
const TOO_QUICK_FOR_NAPS: Duration = Duration::from_millis(1);

#[derive(Clone, Copy, Default)]
enum Pace {
    #[default]
    Trickle,
    Stream,
    Torrent,
}

/// A way to let the next read grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// The kernel's worker is usually waiting for this very processor.
    Yield,
    Nap,
}

impl Wait {
    pub fn carry_out(self) {
        match self {
            Self::Yield => std::thread::yield_now(),
            Self::Nap => std::thread::sleep(NAP),
        }
    }
}

#[derive(Default)]
pub struct FloodGauge {
    counted: usize,
    /// When the portion that is being counted began.
    began: Option<Instant>,
    /// That of the last portion.
    pace: Pace,
}

impl FloodGauge {
    pub fn note(&mut self, bytes: usize, now: Instant) {
        self.counted += bytes;
        if self.counted < PORTION {
            return;
        }
        self.pace = match self.began.map(|began| now - began) {
            Some(time) if time < TOO_QUICK_FOR_NAPS => Pace::Torrent,
            Some(time) if time < SPAN => Pace::Stream,
            _ => Pace::Trickle,
        };
        self.counted = 0;
        self.began = Some(now);
    }

    /// While output pours in, waits for enough of it to be `unread`, but only for a moment.
    pub fn gather(
        &self,
        unread: impl Fn() -> Option<usize>,
        now: impl Fn() -> Instant,
        wait: impl Fn(Wait),
    ) {
        let start = now();
        let is_scrap = || unread().is_some_and(|bytes| bytes < WORTH_READING);
        match self.pace {
            _ if self.began.is_none_or(|began| start >= began + SPAN) => {}
            Pace::Trickle => {}
            Pace::Stream => {
                let steps = [Wait::Yield, Wait::Nap].into_iter();
                steps.take_while(|_| is_scrap()).for_each(wait);
            }
            Pace::Torrent => {
                while is_scrap() && now() < start + LONGEST_WAIT {
                    wait(Wait::Yield);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    const STEP: Duration = Duration::from_micros(5);
    const TORRENT: Duration = Duration::from_micros(500);
    const STREAM: Duration = Duration::from_millis(2);

    /// How gathering waits, a `pause` after three portions that each took `pace`.
    /// Each wait takes a `STEP`, and brings `per_step` more bytes.
    fn waits(pace: Duration, pause: Duration, per_step: Option<usize>) -> Vec<Wait> {
        let mut flow = FloodGauge::default();
        let mut start = Instant::now();
        for _ in 0..3 * 16 {
            start += pace / 16;
            flow.note(PORTION / 16, start);
        }
        let waits = RefCell::new(Vec::new());
        let steps = || waits.borrow().len();
        flow.gather(
            || Some(per_step? * steps()),
            || start + pause + STEP * steps() as u32,
            |wait| waits.borrow_mut().push(wait),
        );
        waits.into_inner()
    }

    #[test]
    fn a_torrent_is_gathered_awake_until_there_is_enough() {
        let waits = waits(TORRENT, Duration::ZERO, Some(WORTH_READING / 4));
        assert_eq!(waits, [Wait::Yield; 4]);
    }

    #[test]
    fn a_slower_flood_is_slept_for_unless_yielding_is_enough() {
        assert_eq!(
            waits(STREAM, Duration::ZERO, Some(0)),
            [Wait::Yield, Wait::Nap]
        );
        assert_eq!(
            waits(STREAM, Duration::ZERO, Some(WORTH_READING)),
            [Wait::Yield]
        );
    }

    #[test]
    fn the_end_of_a_flood_is_not_waited_for_long() {
        let steps = waits(TORRENT, Duration::ZERO, Some(0)).len();
        assert_eq!(STEP * steps as u32, LONGEST_WAIT);
        assert_eq!(waits(TORRENT, SPAN, Some(0)), []);
    }

    #[test]
    fn slower_output_is_never_waited_for() {
        assert_eq!(waits(SPAN * 2, Duration::ZERO, Some(0)), []);
    }

    #[test]
    fn a_descriptor_that_cannot_tell_is_read_at_once() {
        assert_eq!(waits(TORRENT, Duration::ZERO, None), []);
        assert_eq!(waits(STREAM, Duration::ZERO, None), []);
    }
}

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
/// The wait costs processor time, and a longer one costs more than it gains.
const LONGEST_WAIT: Duration = Duration::from_micros(40);

#[derive(Default)]
pub struct FloodGauge {
    counted: usize,
    /// When the portion that is being counted has to be complete.
    due: Option<Instant>,
    was_last_in_time: bool,
}

impl FloodGauge {
    pub fn note(&mut self, bytes: usize, now: Instant) {
        self.counted += bytes;
        if self.counted >= PORTION {
            *self = Self {
                counted: 0,
                due: Some(now + SPAN),
                was_last_in_time: self.is_in_time(now),
            };
        }
    }

    fn is_in_time(&self, now: Instant) -> bool {
        self.due.is_some_and(|due| now < due)
    }

    /// While output pours in, stays awake until enough of it is `unread`, but only for a moment.
    pub fn gather(&self, unread: impl Fn() -> Option<usize>, now: impl Fn() -> Instant) {
        let start = now();
        if !(self.was_last_in_time && self.is_in_time(start)) {
            return;
        }
        while unread().is_some_and(|bytes| bytes < WORTH_READING) && now() < start + LONGEST_WAIT {
            // The kernel's worker is usually waiting for this very processor.
            std::thread::yield_now();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    const STEP: Duration = Duration::from_micros(5);

    /// How long gathering takes, a `pause` after three portions that each took `pace`.
    /// Each look at the pty takes a `STEP`, and finds `per_step` bytes more than the last.
    fn wait(pace: Duration, pause: Duration, per_step: Option<usize>) -> Duration {
        let mut flow = FloodGauge::default();
        let mut start = Instant::now();
        for _ in 0..3 * 16 {
            start += pace / 16;
            flow.note(PORTION / 16, start);
        }
        let steps = Cell::new(0);
        let unread = || {
            steps.update(|steps| steps + 1);
            Some(per_step? * steps.get() as usize)
        };
        flow.gather(unread, || start + pause + STEP * steps.get());
        STEP * steps.get()
    }

    #[test]
    fn a_flood_is_gathered_until_there_is_enough() {
        assert_eq!(
            wait(SPAN / 2, Duration::ZERO, Some(WORTH_READING / 4)),
            4 * STEP
        );
        assert_eq!(wait(SPAN / 2, Duration::ZERO, Some(WORTH_READING)), STEP);
    }

    #[test]
    fn the_end_of_a_flood_is_not_waited_for_long() {
        assert_eq!(wait(SPAN / 2, Duration::ZERO, Some(0)), LONGEST_WAIT);
        assert_eq!(wait(SPAN / 2, SPAN, Some(0)), Duration::ZERO);
    }

    #[test]
    fn slower_output_is_never_waited_for() {
        assert_eq!(wait(SPAN * 2, Duration::ZERO, Some(0)), Duration::ZERO);
    }

    #[test]
    fn a_descriptor_that_cannot_tell_is_read_at_once() {
        assert_eq!(wait(SPAN / 2, Duration::ZERO, None), STEP);
    }
}

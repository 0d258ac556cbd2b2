//! How quickly output comes, and whether a read is worth waiting for.
//!
//! Linux hands a pty's output over through a worker thread. A reader that keeps up with a flood gets it
//! in scraps and sleeps after each, and the program pays for waking both of them again and again.

use std::time::{Duration, Instant};

/// Output pours in while this much comes within `SPAN`. Nothing slower is held up by the pty.
const PORTION: usize = 64 << 10;
const SPAN: Duration = Duration::from_millis(4);
/// Output that brings a portion within this is written in bulk. Slower output comes line by line.
const BULK_SPAN: Duration = Duration::from_millis(1);

/// What a read waits for, and for how long at most. A longer wait costs more processor time than it gains.
#[derive(Clone, Copy)]
struct Patience {
    bytes: usize,
    time: Duration,
}

/// Half of what the kernel holds for one read, which leaves the program room to go on.
const FOR_BULK: Patience = Patience {
    bytes: 2 << 10,
    time: Duration::from_micros(40),
};
const FOR_LINES: Patience = Patience {
    bytes: 1 << 10,
    time: Duration::from_micros(20),
};

#[derive(Default)]
pub struct FloodGauge {
    counted: usize,
    /// When the portion that is being counted began.
    began: Option<Instant>,
    /// Goes by the pace of the last portion.
    patience: Option<Patience>,
}

impl FloodGauge {
    pub fn note(&mut self, bytes: usize, now: Instant) {
        self.counted += bytes;
        if self.counted < PORTION {
            return;
        }
        self.patience = match self.began.map(|began| now - began) {
            Some(time) if time < BULK_SPAN => Some(FOR_BULK),
            Some(time) if time < SPAN => Some(FOR_LINES),
            _ => None,
        };
        self.counted = 0;
        self.began = Some(now);
    }

    /// While output pours in, stays awake until enough of it is `unread`, but only for a moment.
    pub fn gather(&self, unread: impl Fn() -> Option<usize>, now: impl Fn() -> Instant) {
        let start = now();
        let goes_on = self.began.is_some_and(|began| start < began + SPAN);
        let Some(patience) = self.patience.filter(|_| goes_on) else {
            return;
        };
        let is_scrap = || unread().is_some_and(|bytes| bytes < patience.bytes);
        while is_scrap() && now() < start + patience.time {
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
        let quarter = Some(FOR_BULK.bytes / 4);
        assert_eq!(wait(BULK_SPAN / 2, Duration::ZERO, quarter), 4 * STEP);
        assert_eq!(wait(SPAN / 2, Duration::ZERO, quarter), 2 * STEP);
        assert_eq!(wait(SPAN / 2, Duration::ZERO, Some(FOR_LINES.bytes)), STEP);
    }

    #[test]
    fn the_end_of_a_flood_is_not_waited_for_long() {
        assert_eq!(wait(BULK_SPAN / 2, Duration::ZERO, Some(0)), FOR_BULK.time);
        assert_eq!(wait(SPAN / 2, Duration::ZERO, Some(0)), FOR_LINES.time);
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

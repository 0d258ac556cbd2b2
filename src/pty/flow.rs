//! How quickly output comes, and whether a read is worth waiting for.
//!
//! Linux hands a pty's output over through a worker thread. A reader that keeps up with a flood gets it
//! in scraps and sleeps after each, and the program pays for waking both of them again and again.
//! On some machines reads come full by themselves, and waiting for the program then only burns time.

use std::time::{Duration, Instant};

/// Output pours in while this much comes within `SPAN`. Nothing slower is held up by the pty.
const PORTION: usize = 64 << 10;
const SPAN: Duration = Duration::from_millis(4);
/// Output that brings a portion within this is written in bulk. Slower output comes line by line.
const BULK_SPAN: Duration = Duration::from_millis(1);
/// Three quarters of what the kernel holds for one read.
const FULL_READ: usize = 3 << 10;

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
/// Only long enough for the worker to hand over what the program has already written.
const AFTER_FULL_READS: Patience = Patience {
    bytes: 2 << 10,
    time: Duration::from_micros(5),
};

#[derive(Default)]
pub struct FloodGauge {
    counted: usize,
    reads: usize,
    /// When the portion that is being counted began.
    began: Option<Instant>,
    /// Goes by the pace of the last portion, and by the size of its reads.
    patience: Option<Patience>,
}

impl FloodGauge {
    pub fn note(&mut self, bytes: usize, now: Instant) {
        self.counted += bytes;
        self.reads += 1;
        if self.counted < PORTION {
            return;
        }
        let time = self.began.map(|began| now - began);
        let were_full = self.counted / self.reads >= FULL_READ;
        self.patience = time.filter(|&time| time < SPAN).map(|time| match time {
            _ if were_full => AFTER_FULL_READS,
            _ if time < BULK_SPAN => FOR_BULK,
            _ => FOR_LINES,
        });
        self.counted = 0;
        self.reads = 0;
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

    fn wait(pace: Duration, pause: Duration, per_step: Option<usize>) -> Duration {
        wait_after_reads(64, pace, pause, per_step)
    }

    /// How long gathering takes, a `pause` after three portions that each took `reads` and `pace`.
    /// Each look at the pty takes a `STEP`, and finds `per_step` bytes more than the last.
    fn wait_after_reads(
        reads: u32,
        pace: Duration,
        pause: Duration,
        per_step: Option<usize>,
    ) -> Duration {
        let mut flow = FloodGauge::default();
        let mut start = Instant::now();
        for _ in 0..3 * reads {
            start += pace / reads;
            flow.note(PORTION / reads as usize, start);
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
    fn a_flood_whose_reads_come_full_is_hardly_waited_for() {
        let wait = |reads| wait_after_reads(reads, BULK_SPAN / 2, Duration::ZERO, Some(0));
        assert_eq!([wait(16), wait(32)], [AFTER_FULL_READS.time, FOR_BULK.time]);
    }

    #[test]
    fn a_descriptor_that_cannot_tell_is_read_at_once() {
        assert_eq!(wait(SPAN / 2, Duration::ZERO, None), STEP);
    }
}

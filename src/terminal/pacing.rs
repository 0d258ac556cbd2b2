//! When to draw: at once for an echo, after a short pause for a repaint, and at a steady rate in a flood.

use std::time::{Duration, Instant};

use memchr::memmem;

/// Output that has stopped for this long is taken to be complete. Drawing sooner would show half a repaint.
const PAUSE: Duration = Duration::from_millis(1);
/// Output up to this size after a key is an echo.
const ECHO_BYTES: usize = 1024;
/// This much output between two frames is more than a repaint.
const FLOOD_BYTES: usize = 32 << 10;
/// For this long after Control-C, a little output that follows its echo or a gap is the prompt, and not half a repaint.
const REACTION_TIME: Duration = Duration::from_millis(50);
/// Longer than the gaps within a flood, and shorter than a program takes to end.
const GAP: Duration = Duration::from_micros(150);
/// What the kernel prints for Control-C, once it has thrown the pending output away.
const INTERRUPT_ECHO: &[u8] = b"^C";
/// How many frames may come ahead of the steady rate.
const BURST: u32 = 3;

/// A frame that takes longer than this gives output `REST` times the excess to itself.
const SLOW: Duration = Duration::from_millis(25);
const REST: u32 = 5;

/// A Control-C that the user has typed.
struct Interrupt {
    at: Instant,
    is_echoed: bool,
}

impl Interrupt {
    /// Whether some output is the program's reaction. The echo alone is not worth a frame, which would delay that.
    fn is_answered_by(&mut self, mut output: &[u8], follows_gap: bool) -> bool {
        if let Some(start) = memmem::rfind(output, INTERRUPT_ECHO) {
            self.is_echoed = true;
            output = &output[start + INTERRUPT_ECHO.len()..];
        }
        (self.is_echoed || follows_gap) && (1..=ECHO_BYTES).contains(&output.len())
    }
}

pub struct Pacer {
    period: Duration,
    /// When the next frame would be due at the steady rate.
    steady: Instant,
    /// Until then, output that has not paused is not drawn.
    rests_until: Instant,
    /// When the window became out of date.
    stale_since: Option<Instant>,
    last_output: Option<Instant>,
    output_bytes: usize,
    expects_echo: bool,
    interrupt: Option<Interrupt>,
    /// The last output looked like the reaction to Control-C.
    is_reaction: bool,
}

impl Default for Pacer {
    fn default() -> Self {
        let period = Duration::from_secs(1) / 60;
        Self {
            period,
            steady: Instant::now(),
            rests_until: Instant::now(),
            stale_since: None,
            last_output: None,
            output_bytes: 0,
            expects_echo: false,
            interrupt: None,
            is_reaction: false,
        }
    }
}

impl Pacer {
    /// Takes `refreshRate`: frames a second if positive, and otherwise minus the seconds between frames.
    pub fn set_rate(&mut self, rate: f64) {
        let seconds = if rate > 0.0 { rate.recip() } else { -rate };
        self.period = Duration::try_from_secs_f64(seconds.min(60.0)).unwrap_or_default();
    }

    pub fn invalidate(&mut self, now: impl FnOnce() -> Instant) {
        self.stale_since.get_or_insert_with(now);
    }

    pub fn note_output(&mut self, output: &[u8], now: Instant) {
        self.interrupt
            .take_if(|interrupt| now >= interrupt.at + REACTION_TIME);
        let follows_gap = self.last_output.is_none_or(|last| now >= last + GAP);
        let interrupt = self.interrupt.as_mut();
        self.is_reaction =
            interrupt.is_some_and(|interrupt| interrupt.is_answered_by(output, follows_gap));
        self.last_output = Some(now);
        self.output_bytes += output.len();
    }

    pub fn expect_echo(&mut self) {
        self.expects_echo = true;
    }

    pub fn note_interrupt(&mut self, now: Instant) {
        self.interrupt = Some(Interrupt {
            at: now,
            is_echoed: false,
        });
    }

    /// Whether the user has just typed Control-C, and so waits for what the program says to that.
    pub fn awaits_reaction(&self) -> bool {
        self.interrupt.is_some()
    }

    /// Whether output has poured in since the last frame.
    pub fn is_flood(&self) -> bool {
        self.output_bytes >= FLOOD_BYTES
    }

    /// When the next frame should be drawn, if one is needed.
    pub fn due(&self) -> Option<Instant> {
        let stale_since = self.stale_since?;
        let is_echo = self.expects_echo && self.output_bytes <= ECHO_BYTES;
        let settled = self
            .last_output
            .filter(|_| !is_echo && !self.is_reaction)
            .map_or(stale_since, |last| last + PAUSE);
        let earliest = self
            .steady
            .checked_sub(self.period * BURST)
            .unwrap_or(stale_since);
        let in_flood = (stale_since + self.period / 2)
            .max(self.steady)
            .max(self.rests_until);
        Some(settled.max(earliest).min(in_flood))
    }

    /// Notes how long a frame took, so that one full of new glyphs cannot starve the parser.
    pub fn spent(&mut self, start: Instant, end: Instant) {
        self.rests_until = end + (end - start).saturating_sub(SLOW) * REST;
    }

    pub fn drawn(&mut self, now: Instant) {
        self.steady = self
            .steady
            .max(now.checked_sub(self.period).unwrap_or(now))
            .min(now + self.period * BURST)
            + self.period;
        self.expects_echo &= self.output_bytes == 0;
        self.stale_since = None;
        self.last_output = None;
        self.output_bytes = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: usize) -> Vec<u8> {
        vec![b'x'; bytes]
    }

    /// How many frames one second gets, when `bytes` arrive every `gap`.
    fn frames(rate: f64, bytes: usize, gap: Duration) -> usize {
        let mut pacer = Pacer::default();
        pacer.set_rate(rate);
        let start = pacer.steady;
        let ticks = (0..10_000).map(|tick| Duration::from_micros(100) * tick);
        let draws = ticks.filter(|&elapsed| {
            let now = start + elapsed;
            if elapsed.as_micros() % gap.as_micros() == 0 {
                pacer.note_output(&text(bytes), now);
                pacer.invalidate(|| now);
            }
            pacer
                .due()
                .is_some_and(|due| due <= now)
                .then(|| pacer.drawn(now))
                .is_some()
        });
        draws.count()
    }

    #[test]
    fn a_flood_or_a_trickle_is_drawn_at_the_refresh_rate() {
        assert!((58..=62).contains(&frames(60.0, 4096, Duration::from_micros(100))));
        assert!((58..=65).contains(&frames(60.0, 10, Duration::from_millis(3))));
        assert!((9..=11).contains(&frames(-0.1, 4096, Duration::from_micros(100))));
    }

    #[test]
    fn a_slow_frame_holds_the_next_one_of_a_flood_back() {
        let mut pacer = Pacer::default();
        let start = pacer.steady;
        let slow = Duration::from_millis(100);
        pacer.spent(start, start + slow);
        pacer.invalidate(|| start + slow);
        pacer.note_output(&text(4096), start + 9 * slow);
        assert_eq!(pacer.due(), Some(start + slow + (slow - SLOW) * REST));
    }

    #[test]
    fn a_flood_is_much_output_within_one_frame() {
        let mut pacer = Pacer::default();
        let now = pacer.steady;
        let floods = [(); 2].map(|()| {
            pacer.note_output(&text(FLOOD_BYTES / 2), now);
            pacer.is_flood()
        });
        pacer.drawn(now);
        assert_eq!((floods, pacer.is_flood()), ([false, true], false));
    }

    #[test]
    fn the_prompt_after_an_interrupted_flood_waits_for_nothing() {
        let wait = |interrupts: bool, gap: Duration, bytes: usize| {
            let mut pacer = Pacer::default();
            let start = pacer.steady;
            if interrupts {
                pacer.note_interrupt(start);
            }
            let flood_end = start + gap - gap.min(GAP);
            pacer.invalidate(|| flood_end);
            pacer.note_output(&text(FLOOD_BYTES), flood_end);
            pacer.note_output(&text(bytes), start + gap);
            pacer.due().unwrap().saturating_duration_since(start + gap)
        };
        assert_eq!(wait(true, GAP, 20), Duration::ZERO);
        assert_eq!(wait(false, GAP, 20), PAUSE);
        assert_eq!(wait(true, GAP / 2, 20), PAUSE);
        assert_eq!(wait(true, GAP, 4096), PAUSE);
        assert_eq!(wait(true, REACTION_TIME, 20), PAUSE);
    }

    #[test]
    fn a_reaction_is_awaited_only_for_a_moment() {
        let mut pacer = Pacer::default();
        let start = pacer.steady;
        assert!(!pacer.awaits_reaction());
        pacer.note_interrupt(start);
        pacer.note_output(&text(4096), start + REACTION_TIME / 2);
        assert!(pacer.awaits_reaction());
        pacer.note_output(&text(4096), start + REACTION_TIME);
        assert!(!pacer.awaits_reaction());
    }

    #[test]
    fn what_follows_the_echo_of_control_c_waits_for_nothing() {
        let wait = |reads: &[&str]| {
            let mut pacer = Pacer::default();
            let now = pacer.steady;
            pacer.invalidate(|| now);
            pacer.note_output(&text(FLOOD_BYTES), now);
            pacer.note_interrupt(now);
            for read in reads {
                pacer.note_output(read.as_bytes(), now);
            }
            pacer.due().unwrap() - now
        };
        let flood = "x".repeat(4000);
        assert_eq!(wait(&["xx^C", "\r\n$ "]), Duration::ZERO);
        assert_eq!(wait(&[&format!("{flood}^C\r\n$ ")]), Duration::ZERO);
        assert_eq!(wait(&["xx^C"]), PAUSE);
        assert_eq!(wait(&["xx^C", &flood]), PAUSE);
        assert_eq!(wait(&["xx"]), PAUSE);
    }

    #[test]
    fn an_echo_waits_for_nothing_and_other_output_for_a_pause() {
        let mut pacer = Pacer::default();
        let now = pacer.steady;
        assert_eq!(pacer.due(), None);
        pacer.note_output(b"x", now);
        pacer.invalidate(|| now);
        assert_eq!(pacer.due(), Some(now + PAUSE));
        pacer.expect_echo();
        assert_eq!(pacer.due(), Some(now));
    }
}

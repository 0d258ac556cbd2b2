//! Mouse reports, and the counting of clicks.

use super::Modifiers;
use crate::screen::modes::Modes;

pub const LEFT: u8 = 1;
pub const MIDDLE: u8 = 2;
pub const RIGHT: u8 = 3;
pub const WHEEL_UP: u8 = 4;
pub const WHEEL_DOWN: u8 = 5;

/// The code for a release in the encodings that cannot name its button, and for motion without one.
const NO_BUTTON: u32 = 3;
/// Added to numbers that are sent as characters, to keep them printable.
const OFFSET: u32 = 32;

/// What the mouse did, with X's button numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Press(u8),
    Release(u8),
    Drag(u8),
    Move,
}

/// Something to tell the program about. The cell is on the screen and counts from 0.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub gesture: Gesture,
    pub modifiers: Modifiers,
    pub row: usize,
    pub col: usize,
}

impl Report {
    /// The bytes to send, if `modes` ask for this kind of report.
    pub fn encode(self, modes: Modes) -> Option<Vec<u8>> {
        let presses_only = modes.contains(Modes::MOUSE_PRESSES);
        let (wanted, button, motion) = match self.gesture {
            Gesture::Press(button) => (Modes::MOUSE_REPORTING, button_code(button)?, 0),
            Gesture::Release(4..=7) => return None,
            Gesture::Release(_) if presses_only => return None,
            Gesture::Release(button) => (Modes::MOUSE_REPORTING, button_code(button)?, 0),
            Gesture::Drag(button) => (
                Modes::MOUSE_DRAGS | Modes::MOUSE_MOTION,
                button_code(button)?,
                32,
            ),
            Gesture::Move => (Modes::MOUSE_MOTION, NO_BUTTON, 32),
        };
        if !modes.intersects(wanted) {
            return None;
        }
        let held = if presses_only {
            Modifiers::empty()
        } else {
            self.modifiers
        };
        let flags = motion
            | u32::from(held.shift()) << 2
            | u32::from(held.meta()) << 3
            | u32::from(held.control()) << 4;
        let (x, y) = (self.col as u32 + 1, self.row as u32 + 1);
        let released = matches!(self.gesture, Gesture::Release(_));
        if modes.contains(Modes::MOUSE_SGR) {
            return Some(
                format!(
                    "\x1b[<{};{x};{y}{}",
                    button | flags,
                    if released { 'm' } else { 'M' }
                )
                .into(),
            );
        }
        let code = if released { NO_BUTTON } else { button } | flags;
        if modes.contains(Modes::MOUSE_URXVT) {
            return Some(format!("\x1b[{};{x};{y}M", code + OFFSET).into());
        }
        let numbers = [code, x, y].map(|number| number + OFFSET).into_iter();
        Some(if modes.contains(Modes::MOUSE_UTF8) {
            let characters = numbers.filter_map(|number| char::from_u32(number.min(0x7ff)));
            "\x1b[M"
                .chars()
                .chain(characters)
                .collect::<String>()
                .into()
        } else {
            b"\x1b[M"
                .iter()
                .copied()
                .chain(numbers.map(|number| number.min(0xff) as u8))
                .collect()
        })
    }
}

fn button_code(button: u8) -> Option<u32> {
    let button = u32::from(button);
    match button {
        1..=3 => Some(button - 1),
        4..=7 => Some(64 + button - 4),
        8..=11 => Some(128 + button - 8),
        _ => None,
    }
}

/// The cursor keys that stand for turning the wheel by `lines` (up if positive) in mode 1007.
pub fn wheel_as_arrows(lines: isize, modes: Modes) -> Option<Vec<u8>> {
    let introducer = if modes.contains(Modes::APPLICATION_CURSOR) {
        b'O'
    } else {
        b'['
    };
    let key = [0x1b, introducer, if lines > 0 { b'A' } else { b'B' }];
    modes
        .contains(Modes::ALTERNATE_SCROLL | Modes::ALTERNATE_SCREEN)
        .then(|| key.repeat(lines.unsigned_abs()))
}

/// Tells double and triple clicks from single ones. Times are X's, in milliseconds that wrap around.
#[derive(Default)]
pub struct Clicks {
    button: u8,
    time: u32,
    count: u8,
}

impl Clicks {
    /// Notes a press, and returns whether it repeats the last one within `limit`.
    pub fn press(&mut self, button: u8, time: u32, limit: u32) -> bool {
        let repeated = button == self.button && self.since_press(time) < limit;
        *self = Self {
            button,
            time,
            count: if repeated { self.count } else { 0 },
        };
        repeated
    }

    /// Counts the last press as a click: 1, 2, 3, and 1 again.
    pub fn advance(&mut self) -> u8 {
        self.count = self.count % 3 + 1;
        self.count
    }

    /// Has the next click count as a double click again.
    pub fn stay_on_double(&mut self) {
        self.count = 1;
    }

    pub fn count(&self) -> u8 {
        self.count
    }

    pub fn last_button(&self) -> u8 {
        self.button
    }

    pub fn since_press(&self, now: u32) -> u32 {
        now.wrapping_sub(self.time)
    }
}

#[cfg(test)]
mod tests {
    use super::Gesture::*;
    use super::*;

    fn sent(modes: Modes, gesture: Gesture, col: usize) -> String {
        let report = Report {
            gesture,
            modifiers: Modifiers::CONTROL,
            row: 1,
            col,
        };
        report
            .encode(modes)
            .unwrap_or_default()
            .escape_ascii()
            .to_string()
    }

    #[test]
    fn each_mode_reports_more_than_the_last() {
        let reported =
            |modes| [Press(1), Release(1), Drag(1), Move].map(|it| !sent(modes, it, 0).is_empty());
        assert_eq!(reported(Modes::MOUSE_SGR), [false; 4]);
        assert_eq!(reported(Modes::MOUSE_PRESSES), [true, false, false, false]);
        assert_eq!(reported(Modes::MOUSE_BUTTONS), [true, true, false, false]);
        assert_eq!(reported(Modes::MOUSE_DRAGS), [true, true, true, false]);
        assert_eq!(reported(Modes::MOUSE_MOTION), [true; 4]);
    }

    #[test]
    fn there_are_four_encodings() {
        let release = |encoding| sent(Modes::MOUSE_BUTTONS | encoding, Release(3), 300);
        assert_eq!(release(Modes::empty()), r#"\x1b[M3\xff\""#);
        assert_eq!(release(Modes::MOUSE_UTF8), r#"\x1b[M3\xc5\x8d\""#);
        assert_eq!(release(Modes::MOUSE_URXVT), r"\x1b[51;301;2M");
        assert_eq!(release(Modes::MOUSE_SGR), r"\x1b[<18;301;2m");
    }

    #[test]
    fn wheels_are_never_released_and_buttons_end_at_11() {
        let sgr = |gesture| sent(Modes::MOUSE_MOTION | Modes::MOUSE_SGR, gesture, 0);
        assert_eq!([Press(7), Release(7)].map(sgr), [r"\x1b[<83;1;2M", ""]);
        assert_eq!(
            [Press(8), Release(11), Press(12)].map(sgr),
            [r"\x1b[<144;1;2M", r"\x1b[<147;1;2m", ""]
        );
        assert_eq!(sgr(Move), r"\x1b[<51;1;2M");
    }

    #[test]
    fn the_wheel_sends_arrows_only_on_the_alternate_screen() {
        assert_eq!(wheel_as_arrows(2, Modes::ALTERNATE_SCROLL), None);
        let modes = Modes::ALTERNATE_SCROLL | Modes::ALTERNATE_SCREEN;
        assert_eq!(wheel_as_arrows(2, modes).unwrap(), b"\x1b[A\x1b[A");
        assert_eq!(
            wheel_as_arrows(-1, modes | Modes::APPLICATION_CURSOR).unwrap(),
            b"\x1bOB"
        );
    }

    #[test]
    fn quick_clicks_cycle_even_as_the_clock_wraps() {
        let mut clicks = Clicks::default();
        let counts = [u32::MAX - 100, 50, 100, 150, 200, 900].map(|time| {
            clicks.press(LEFT, time, 500);
            clicks.advance()
        });
        assert_eq!(counts, [1, 2, 3, 1, 2, 1]);
    }
}

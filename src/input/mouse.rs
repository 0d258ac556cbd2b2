//! Mouse reports, and the counting of clicks.

use super::Modifiers;
use crate::screen::modes::Modes;

pub const LEFT: u8 = 1;
pub const MIDDLE: u8 = 2;
pub const RIGHT: u8 = 3;
pub const WHEEL_UP: u8 = 4;
pub const WHEEL_DOWN: u8 = 5;
const WHEEL_RIGHT: u8 = 7;

/// The code for a release in the encodings that cannot name its button, and for motion without one.
const NO_BUTTON: u32 = 3;
/// Added to numbers that are sent as characters, to keep them printable.
const OFFSET: u32 = 32;
/// Added to the code of the button while the mouse moves.
const MOTION: u32 = 32;
/// Mode 1005 has no characters longer than this.
const LAST_IN_TWO_BYTES: u32 = 0x7ff;

/// What the mouse did, with X's button numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Press(u8),
    Release(u8),
    Drag(u8),
    Move,
}

/// A place in pixels from the top left corner of the text. It may lie outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pixel {
    pub x: i16,
    pub y: i16,
}

/// Something to tell the program about. The place is within the text, and counts from 0.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub gesture: Gesture,
    pub modifiers: Modifiers,
    pub row: usize,
    pub col: usize,
    pub pixel: Pixel,
}

impl Report {
    /// The place across and down, from 1, in the unit that `modes` ask for.
    pub fn position(self, modes: Modes) -> [u32; 2] {
        if modes.contains(Modes::MOUSE_PIXELS) {
            [self.pixel.x, self.pixel.y].map(|pixels| pixels.max(0) as u32 + 1)
        } else {
            [self.col, self.row].map(|cells| cells as u32 + 1)
        }
    }

    /// The bytes to send, if `modes` ask for this kind of report.
    pub fn encode(self, modes: Modes) -> Option<Vec<u8>> {
        if !modes.intersects(self.gesture.reported_in()) {
            return None;
        }
        let button = match self.gesture {
            Gesture::Press(button) | Gesture::Release(button) => button_code(button)?,
            Gesture::Drag(button) => button_code(button)? | MOTION,
            Gesture::Move => NO_BUTTON | MOTION,
        };
        let held = if modes.contains(Modes::MOUSE_PRESSES) {
            0
        } else {
            modifier_bits(self.modifiers)
        };
        let [x, y] = self.position(modes);
        let is_release = matches!(self.gesture, Gesture::Release(_));
        if modes.intersects(Modes::MOUSE_SGR | Modes::MOUSE_PIXELS) {
            let last = if is_release { 'm' } else { 'M' };
            return Some(format!("\x1b[<{};{x};{y}{last}", button | held).into());
        }
        let code = held | if is_release { NO_BUTTON } else { button };
        if modes.contains(Modes::MOUSE_URXVT) {
            return Some(format!("\x1b[{};{x};{y}M", code + OFFSET).into());
        }
        let mut bytes = b"\x1b[M".to_vec();
        for number in [code, x, y].map(|number| number + OFFSET) {
            if modes.contains(Modes::MOUSE_UTF8) {
                let character = char::from_u32(number.min(LAST_IN_TWO_BYTES))?;
                bytes.extend(character.encode_utf8(&mut [0; 2]).bytes());
            } else {
                bytes.push(number.try_into().unwrap_or(u8::MAX));
            }
        }
        Some(bytes)
    }
}

impl Gesture {
    /// The modes that ask to hear of it.
    fn reported_in(self) -> Modes {
        match self {
            Self::Press(_) => Modes::MOUSE_REPORTING,
            Self::Release(WHEEL_UP..=WHEEL_RIGHT) => Modes::empty(),
            Self::Release(_) => Modes::MOUSE_REPORTING - Modes::MOUSE_PRESSES,
            Self::Drag(_) => Modes::MOUSE_DRAGS | Modes::MOUSE_MOTION,
            Self::Move => Modes::MOUSE_MOTION,
        }
    }
}

fn modifier_bits(held: Modifiers) -> u32 {
    4 * u32::from(held.shift()) + 8 * u32::from(held.meta()) + 16 * u32::from(held.control())
}

/// Two bits number the button, and two higher ones its group: the usual three, the wheels, or the extra four.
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
            pixel: Pixel { x: 1805, y: 20 },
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
    fn there_are_five_encodings() {
        let release = |encoding| sent(Modes::MOUSE_BUTTONS | encoding, Release(3), 300);
        assert_eq!(release(Modes::empty()), r#"\x1b[M3\xff\""#);
        assert_eq!(release(Modes::MOUSE_UTF8), r#"\x1b[M3\xc5\x8d\""#);
        assert_eq!(release(Modes::MOUSE_URXVT), r"\x1b[51;301;2M");
        assert_eq!(release(Modes::MOUSE_SGR), r"\x1b[<18;301;2m");
        assert_eq!(release(Modes::MOUSE_PIXELS), r"\x1b[<18;1806;21m");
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

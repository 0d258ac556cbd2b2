//! Answers about what the terminal is, and how it is doing.

use super::event::Event;
use super::sequence::Sequence;
use super::state::Vt;

/// What urxvt claims to be, and what ENQ answers: a VT100 with advanced video.
pub const VT100_ATTRIBUTES: &str = "\x1b[?1;2c";

impl Vt {
    /// DA1: a VT220 or better, and what it has besides.
    pub(super) fn report_attributes(&mut self) {
        if self.preferences.legacy_device_attributes {
            return self.reply(VT100_ATTRIBUTES);
        }
        let features = [
            ("1", true),                  // 132 columns
            ("2", true),                  // A printer
            ("4", self.shows_pictures()), // Sixel pictures
            ("6", true),                  // Selective erasing
            ("21", true),                 // Left and right margins
            ("22", true),                 // Colour
            ("28", true),                 // Rectangle functions
            ("52", true),                 // The clipboard, by OSC 52
        ];
        let features: Vec<_> = features
            .into_iter()
            .filter_map(|(number, is_there)| is_there.then_some(number))
            .collect();
        self.reply(format!("\x1b[?62;{}c", features.join(";")));
    }

    /// DA2. 85 is the letter U. Programs take the 95 for the xterm patch level that urxvt matches.
    pub(super) fn report_model(&mut self) {
        self.reply("\x1b[>85;95;0c");
    }

    /// DA3. A real serial number would let any program tell one user from another.
    pub(super) fn report_unit_id(&mut self) {
        self.reply("\x1bP!|00000000\x1b\\");
    }

    /// XTVERSION.
    pub(super) fn report_version(&mut self) {
        let version = env!("CARGO_PKG_VERSION");
        self.reply(format!("\x1bP>|urxvt-rs({version})\x1b\\"));
    }

    /// DECREQTPARM: no parity, eight bits, and the highest speed each way.
    pub(super) fn report_line_parameters(&mut self, kind: u16) {
        if kind <= 1 {
            self.reply(format!("\x1b[{};1;1;128;128;1;0x", kind + 2));
        }
    }

    /// DSR.
    pub(super) fn report_status(&mut self, kind: u16) {
        match kind {
            5 => self.reply("\x1b[0n"),
            6 => self.reply(format!("\x1b[{}R", self.cursor_parameters())),
            7 => self.raise(Event::ReportDisplay),
            8 => self.raise(Event::ShowVersion),
            _ => {}
        }
    }

    /// DEC's private DSR, which mostly asks about hardware that is not there.
    pub(super) fn report_dec_status(&mut self, sequence: &Sequence) {
        let answer = match sequence.value(0) {
            6 => format!("\x1b[?{};1R", self.cursor_parameters()),
            // The printer is ready.
            15 => "\x1b[?10n".into(),
            // Keys cannot be redefined.
            25 => "\x1b[?21n".into(),
            // A PC keyboard of an unknown language is ready.
            26 => "\x1b[?27;0;0;5n".into(),
            // There is no DEC locator, nor a type of one.
            53 | 55 => "\x1b[?53n".into(),
            56 => "\x1b[?57;0n".into(),
            // There is no room for macros, and so their checksum is 0.
            62 => "\x1b[0*{".into(),
            63 => format!("\x1bP{}!~0000\x1b\\", sequence.value(1)),
            // The line has had no errors.
            75 => "\x1b[?70n".into(),
            // There is one session.
            85 => "\x1b[?83n".into(),
            996 => return self.raise(Event::ReportColorScheme),
            _ => return,
        };
        self.reply(answer);
    }

    fn cursor_parameters(&self) -> String {
        let position = self.screen.cursor_position();
        format!("{};{}", position.row.0 + 1, position.col.0 + 1)
    }
}

//! Collecting OSC strings and printer output, within limits.

/// The longest OSC string, in bytes of UTF-8.
const MAX_STRING: usize = 64 << 10;
/// The longest OSC 52 string: the base64 of 9 MiB, and room to name the selections.
const MAX_CLIPBOARD_STRING: usize = (12 << 20) + 16;
/// The most that one `CSI 5 i` sends to the printer.
const MAX_PRINT_JOB: usize = 16 << 20;

/// How a control string ended. An answer ends the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminator {
    Bell,
    /// `ESC \`
    SevenBit,
    /// The C1 control ST.
    EightBit,
}

impl Terminator {
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Bell => b"\x07",
            Self::SevenBit => b"\x1b\\",
            Self::EightBit => b"\x9c",
        }
    }
}

/// An operating system command: `ESC ] number ; text`.
#[derive(Debug, PartialEq, Eq)]
pub struct Osc {
    pub number: u32,
    pub text: String,
    pub terminator: Terminator,
}

/// A control string as far as it has arrived.
#[derive(Default)]
pub(super) struct ControlString {
    pub number: u32,
    /// `None` for a string that is only skipped: a DCS, or one that outgrew its limit.
    text: Option<String>,
}

impl ControlString {
    pub fn begin_text(&mut self) {
        self.text = Some(String::new());
    }

    pub fn push(&mut self, more: &str) {
        let limit = if self.number == 52 {
            MAX_CLIPBOARD_STRING
        } else {
            MAX_STRING
        };
        self.text.take_if(|text| text.len() + more.len() > limit);
        if let Some(text) = &mut self.text {
            text.push_str(more);
        }
    }

    pub fn finish(&mut self, terminator: Terminator) -> Option<Osc> {
        let Self { number, text } = std::mem::take(self);
        Some(Osc {
            number,
            text: text?,
            terminator,
        })
    }
}

/// What the program sends between `CSI 5 i` and `CSI 4 i`.
#[derive(Default)]
pub(super) struct PrintJob {
    bytes: Vec<u8>,
    /// The last few bytes, which show the end even when the job has been cut short.
    tail: [u8; 5],
    total: usize,
}

impl PrintJob {
    /// Adds a byte, and returns the job if that ended it.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if self.bytes.len() < MAX_PRINT_JOB {
            self.bytes.push(byte);
        }
        self.tail.rotate_left(1);
        (self.tail[4], self.total) = (byte, self.total + 1);
        let end = [&b"\x1b[4i"[..], b"\x1b[?4i"]
            .into_iter()
            .find(|end| self.tail.ends_with(end))?;
        let Self {
            mut bytes, total, ..
        } = std::mem::take(self);
        bytes.truncate(total - end.len());
        Some(bytes)
    }
}

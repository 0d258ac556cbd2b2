//! What output asks of the world outside the screen.

use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;

/// Something that the screen alone cannot carry out.
#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    /// An answer for the program.
    Reply(String),
    /// Text that has not been written yet; see [`super::Vt::lines_per_batch`].
    Text(String),
    Bell,
    /// ENQ asks for the answerback string.
    Enquiry,
    ReportDisplay,
    ShowVersion,
    /// XTGETTCAP asks for these terminfo capabilities.
    ReportCapabilities(String),
    /// Asks whether the colours are dark or light.
    ReportColorScheme,
    Osc(Osc),
    /// A command about pictures has arrived whole, and waits in [`super::Vt::pictures`].
    Picture,
    /// XTSMGRAPHICS asks how large a sixel picture can be shown.
    ReportSixelSize,
    /// `CSI t`: an operation and its two arguments, with 0 for those left out.
    Window([u16; 3]),
    /// A mode that reaches beyond the screen was set or reset.
    Mode(Modes, bool),
    IntensityStyles(bool),
    CursorStyle {
        shape: CursorShape,
        blinks: bool,
    },
    /// RIS has cleared everything.
    Reset,
    PrintScreen,
    Print(Vec<u8>),
}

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

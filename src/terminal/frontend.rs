//! What a terminal asks of the outside world. A window answers, and so does the headless front end.

use std::any::Any;

use super::dimensions::{Dimensions, Size};
use super::hooks::Hook;
use crate::config::ServerResources;
use crate::input::ModifierMasks;
use crate::report::Result;
use crate::screen::style::Style;
use crate::vt::Osc;

/// Whatever shows a terminal. It is called with nothing borrowed, and may call back in.
pub trait Frontend: Any {
    /// Catches up with a change in the terminal.
    fn follow(&self, change: Change) -> Result<()>;

    /// Does what the program or the user has asked for.
    fn perform(&self, operation: Operation) -> Result<()>;

    fn readiness(&self) -> Readiness;

    /// Shows the screen as it is now, which is between the two refresh hooks.
    fn paint(&self, is_flood: bool) -> Result<()>;

    /// Sends off whatever is buffered, before the loop sleeps. Returns whether that brought new work.
    fn flush(&self) -> bool;

    /// Becomes the owner of a selection. Returns whether that worked.
    fn claim_selection(&self, which: Which, time: Timestamp) -> bool;

    /// Gets the text of a selection, and hands it to `Selections::arrived`, now or later.
    fn fetch_selection(&self, which: Which, time: Timestamp, purpose: Purpose);

    /// `None` during `on_init`, when nothing has been laid out yet.
    fn dimensions(&self) -> Option<Dimensions>;

    /// Never before it is laid out.
    fn can_show_pictures(&self) -> bool {
        self.dimensions().is_some()
    }

    fn placement(&self) -> Result<Placement>;

    /// The value of a label. Titles and icon names are in UTF-8.
    fn label(&self, label: Label) -> Result<Vec<u8>>;

    /// `None` where there is no display.
    fn identity(&self) -> Option<Identity>;

    fn modifier_masks(&self) -> ModifierMasks;

    /// The name of the font that would draw a character.
    fn font_name(&self, character: char, style: Style) -> Option<String>;

    /// The resources that the display holds now.
    fn resources(&self) -> Result<ServerResources>;

    /// Whether the display has gone, after which every request fails.
    fn is_lost(&self) -> bool;
}

/// Something of the terminal that a front end shows or depends on, and that has just changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The palette, or how it shows: reversed or faded.
    Colors,
    /// The settings that name fonts or space them.
    Fonts,
    /// Whether the scrollbar shows.
    Scrollbar,
    /// Whether anything needs to hear of the pointer's motion.
    MotionInterest,
    Locale,
    Focus,
    /// An extension now wants this hook, and none did before.
    Subscription(Hook),
    /// The terminal no longer offers this selection.
    SelectionCleared(Which),
    /// A frame is painted, and `on_refresh_end` has run.
    FrameFinished,
    /// A frame was due, but nobody could have seen it.
    FrameSkipped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation<'a> {
    Beep,
    SetUrgent(bool),
    /// `None` removes the label.
    SetLabel(Label<'a>, Option<&'a str>),
    Iconify,
    Deiconify,
    /// Deiconifies, unless the window is on the screen already.
    Reveal,
    Raise,
    Lower,
    Move {
        x: i32,
        y: i32,
    },
    Resize(Extent),
    /// Draws every pixel anew with the next frame.
    Repaint,
    /// Whether a key that is held should come as presses alone, and not as releases and presses.
    RepeatWithoutReleases(bool),
    /// Leaves a selection without an owner, whoever has it.
    AbolishSelection(Which),
}

/// A size that a program wishes for its text. Zero means as much as the screen holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Cells { columns: u16, rows: u16 },
    Pixels { width: u16, height: u16 },
}

impl Extent {
    /// The most cells that a program's wish can bring a terminal to.
    pub const MAX_CELLS: u32 = 250_000;

    /// The width and the height, with cells of the given size.
    pub fn in_pixels(self, cell: Size) -> (u32, u32) {
        match self {
            Self::Pixels { width, height } => (width.into(), height.into()),
            Self::Cells { columns, rows } => (
                u32::from(columns) * u32::from(cell.width),
                u32::from(rows) * u32::from(cell.height),
            ),
        }
    }
}

/// A text that the window carries for other clients to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    Title,
    IconName,
    /// Any property, by its name.
    Property(&'a str),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Readiness {
    /// Somebody could see a frame.
    pub is_showing: bool,
    /// Earlier frames are still on their way, so the next should wait.
    pub is_busy: bool,
}

/// Where the window is on the screen, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    pub is_viewable: bool,
    pub x: i32,
    pub y: i32,
    pub screen: Size,
}

/// How other programs find the window.
pub struct Identity {
    /// The value of `DISPLAY`.
    pub display: String,
    /// The value of `WINDOWID`.
    pub window: u32,
}

/// One of the three selections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    Primary,
    Secondary,
    Clipboard,
}

impl Which {
    pub const ALL: [Self; 3] = [Self::Primary, Self::Secondary, Self::Clipboard];
}

/// What a selection is being fetched for.
pub enum Purpose {
    Paste,
    /// To answer this question from the program.
    Answer(Osc),
}

/// The time of an event in milliseconds, by the front end's clock. It wraps around.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timestamp(pub u32);

impl Timestamp {
    /// Stands for the present, where no event gives a time.
    pub const NOW: Self = Self(0);
}

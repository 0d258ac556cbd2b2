//! One child and its screen, with no X in it. A [`Frontend`] shows it, and a [`Host`] runs its extensions.
//!
//! A terminal is a stack of parts. Each owns its state, and is handed the lower parts that it needs;
//! `assembly.rs` puts them together, lowest first.
//!
//! Any hook may call back into any part, close this terminal or open another. So methods take
//! `&self`, and nothing is borrowed across a hook.

mod assembly;
mod bell;
mod child;
mod color_commands;
mod colors;
mod context;
mod cursor;
mod dimensions;
mod emulator;
mod frames;
mod frontend;
mod hooks;
mod input;
mod life;
mod osc;
mod osc52;
mod pacing;
pub mod palette;
mod pictures;
mod preferences;
mod printer;
mod reader;
mod registry;
mod reload;
mod selections;
mod tty;
mod viewport;
mod window_ops;

pub use assembly::{Host, Request, Terminal};
pub use context::Context;
pub use dimensions::{Dimensions, Pixel, Size};
pub use frontend::{
    Change, Extent, Frontend, Identity, Label, Operation, Placement, Purpose, Readiness, Timestamp,
    Which,
};
pub use hooks::{Arg, EventFields, Hook};
pub use input::{HeldButtons, KeyEvent, PointerEvent, Repeater};
pub use registry::{all, any_failed, create, hang_up_all, launch, none_left, reload_all};

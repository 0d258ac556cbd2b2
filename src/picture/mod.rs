//! Pictures in the text: the three protocols that bring them, and the store that holds them.
//!
//! Nothing here knows of X. A picture goes through these steps:
//!
//! 1. A [`Stream`] takes the text of a control string as it arrives, and leaves a request.
//! 2. [`Pictures::take_arrival`] reads any file and decodes it, after which extensions may refuse it.
//! 3. [`Pictures::carry_out`] stores it, and lays its placement on the rows of the screen.
//! 4. [`Pictures::view`] tells the renderer what to draw over a frame.

mod animation;
mod arrival;
pub mod bitmap;
pub mod budget;
mod extensions;
pub mod formats;
#[cfg(feature = "internals")]
pub mod fuzz;
pub mod geometry;
mod inline;
mod iterm;
mod kitty;
mod laying;
mod locate;
mod payload;
mod pictures;
mod placeholder;
mod placement;
mod refusal;
pub mod samples;
mod sixel;
mod store;
mod stream;
pub mod view;

pub use extensions::{Listing, Spot};
pub use iterm::KEYWORDS as ITERM_KEYWORDS;
pub use pictures::Pictures;
pub use sixel::MAX_REGISTERS;
pub use stream::{SixelModes, Stream};

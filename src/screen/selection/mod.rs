//! Which cells are selected.
//!
//! A gesture has an anchor, which stays, and a head, which follows the pointer. Each picks out one
//! unit of text, and the selection reaches from the first of those to the end of the other.
//! Extensions may then move its ends anywhere, so they are stored and not worked out anew.

mod follow;
mod gesture;
mod highlight;
mod state;
mod text;
mod units;

pub use state::{Gesture, Rules, Selection, Unit};

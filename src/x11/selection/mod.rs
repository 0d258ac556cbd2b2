//! The selections: offering ours to other clients and fetching theirs, without ever waiting for one.

mod atoms;
mod drop_target;
mod fetch;
mod offer;
mod transfer;

pub use atoms::named_by;
pub use drop_target::{DropTarget, Dropped, XDND_VERSION};
pub use fetch::Fetcher;
pub use offer::Offers;

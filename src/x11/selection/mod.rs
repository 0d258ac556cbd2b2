//! The selections: offering ours to other clients and fetching theirs, without ever waiting for one.

mod drop_target;
mod fetch;
mod offer;
mod transfer;

use std::time::Duration;

use x11rb::protocol::xproto::{Atom, AtomEnum};

pub use drop_target::{DropTarget, Dropped, XDND_VERSION};
pub use fetch::Fetcher;
pub use offer::Offers;

use super::Atoms;
use crate::terminal::Which;

/// How long another client may stay silent in the middle of a transfer.
const PATIENCE: Duration = Duration::from_secs(10);

fn atom_of(atoms: &Atoms, which: Which) -> Atom {
    match which {
        Which::Primary => AtomEnum::PRIMARY.into(),
        Which::Secondary => AtomEnum::SECONDARY.into(),
        Which::Clipboard => atoms.CLIPBOARD,
    }
}

/// The selection that an atom stands for.
pub fn named_by(atoms: &Atoms, atom: Atom) -> Option<Which> {
    let mut selections = Which::ALL.into_iter();
    selections.find(|&which| atom_of(atoms, which) == atom)
}

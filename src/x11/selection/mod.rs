//! The selections: offering ours to other clients and fetching theirs, without ever waiting for one.

mod fetch;
mod offer;
mod transfer;

use std::time::Duration;

use x11rb::protocol::xproto::{Atom, AtomEnum};

pub use fetch::Fetcher;
pub use offer::Offers;

use super::Atoms;

/// How long another client may stay silent in the middle of a transfer.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    Primary,
    Secondary,
    Clipboard,
}

impl Which {
    const ALL: [Self; 3] = [Self::Primary, Self::Secondary, Self::Clipboard];

    fn atom(self, atoms: &Atoms) -> Atom {
        match self {
            Self::Primary => AtomEnum::PRIMARY.into(),
            Self::Secondary => AtomEnum::SECONDARY.into(),
            Self::Clipboard => atoms.CLIPBOARD,
        }
    }

    pub fn of_atom(atoms: &Atoms, atom: Atom) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|which| which.atom(atoms) == atom)
    }
}

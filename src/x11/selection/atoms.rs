//! The atoms that name the three selections.

use x11rb::protocol::xproto::{Atom, AtomEnum};

use crate::terminal::Which;
use crate::x11::Atoms;

pub(super) fn atom_of(atoms: &Atoms, which: Which) -> Atom {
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

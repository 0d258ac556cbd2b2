//! The receiving half of XDND, the protocol of drag and drop. What is dropped comes as a selection.

use x11rb::NONE;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask, Timestamp, Window,
};

use crate::report::Result;
use crate::x11::{Atoms, Display};

/// The version of the protocol that we speak, and the oldest that is compatible with it.
pub const XDND_VERSION: u32 = 5;
const OLDEST_VERSION: u32 = 3;
/// Where the version is in the flags of `XdndEnter`.
const VERSION_SHIFT: u32 = 24;
/// The flag of `XdndEnter` which says that the source has more types than fit in the message.
const HAS_TYPE_LIST: u32 = 1;
/// No more of a source's types are looked at.
const MOST_TYPES: u32 = 1024;

/// A drag that is over our window.
struct Drag {
    source: Window,
    /// The best of its types, if we can use any.
    kind: Option<Atom>,
}

/// A drop whose data is yet to be fetched. The source waits for [`Dropped::finish`].
#[derive(Clone, Copy)]
pub struct Dropped {
    source: Window,
    /// Our top-level window.
    pub target: Window,
    pub(super) kind: Atom,
    pub(super) time: Timestamp,
    /// The data is a `text/uri-list`, and otherwise text.
    pub is_uri_list: bool,
}

#[derive(Default)]
pub struct DropTarget {
    drag: Option<Drag>,
}

impl DropTarget {
    /// Follows any client message to the top-level window.
    pub fn follow(
        &mut self,
        display: &Display,
        message: &ClientMessageEvent,
    ) -> Result<Option<Dropped>> {
        let atoms = &display.atoms;
        let target = message.window;
        let data = message.data.as_data32();
        let source = data[0];
        if message.type_ == atoms.XdndEnter {
            self.drag = enter(display, data)?;
        }
        let Some(drag) = self.drag.as_ref().filter(|drag| drag.source == source) else {
            return Ok(None);
        };
        if message.type_ == atoms.XdndPosition {
            let accepts = drag.kind.is_some();
            // An empty rectangle asks to hear of every move.
            let status = [target, accepts.into(), 0, 0, action(atoms, accepts)];
            send(display, source, atoms.XdndStatus, status)?;
        } else if message.type_ == atoms.XdndLeave {
            self.drag = None;
        } else if message.type_ == atoms.XdndDrop {
            let dropped = Dropped {
                source,
                target,
                kind: drag.kind.unwrap_or(NONE),
                time: data[2],
                is_uri_list: drag.kind == Some(atoms.URI_LIST),
            };
            self.drag = None;
            if dropped.kind != NONE {
                return Ok(Some(dropped));
            }
            dropped.finish(display, false)?;
        }
        Ok(None)
    }
}

impl Dropped {
    /// Tells the source that we need its data no longer.
    pub fn finish(self, display: &Display, is_accepted: bool) -> Result<()> {
        let atoms = &display.atoms;
        let data = [
            self.target,
            is_accepted.into(),
            action(atoms, is_accepted),
            0,
            0,
        ];
        send(display, self.source, atoms.XdndFinished, data)
    }
}

fn enter(display: &Display, data: [u32; 5]) -> Result<Option<Drag>> {
    let [source, flags, first_types @ ..] = data;
    if !(OLDEST_VERSION..=XDND_VERSION).contains(&(flags >> VERSION_SHIFT)) {
        return Ok(None);
    }
    let atoms = &display.atoms;
    let mut offered = Vec::from(first_types);
    if flags & HAS_TYPE_LIST != 0 {
        let conn = &display.conn;
        let request = conn.get_property(
            false,
            source,
            atoms.XdndTypeList,
            AtomEnum::ATOM,
            0,
            MOST_TYPES,
        )?;
        // The source may be gone already.
        if let Ok(list) = request.reply() {
            offered.extend(list.value32().into_iter().flatten());
        }
    }
    let best_first = [
        atoms.URI_LIST,
        atoms.UTF8_STRING,
        atoms.PLAIN_TEXT_UTF8,
        atoms.COMPOUND_TEXT,
        atoms.PLAIN_TEXT,
        AtomEnum::STRING.into(),
        atoms.TEXT,
    ];
    Ok(Some(Drag {
        source,
        kind: best_first.into_iter().find(|kind| offered.contains(kind)),
    }))
}

/// Always a copy, whatever the source proposes: after a move it would delete the file.
fn action(atoms: &Atoms, is_accepted: bool) -> Atom {
    if is_accepted {
        atoms.XdndActionCopy
    } else {
        NONE
    }
}

fn send(display: &Display, source: Window, kind: Atom, data: [u32; 5]) -> Result<()> {
    let message = ClientMessageEvent::new(32, source, kind, data);
    let conn = &display.conn;
    conn.send_event(false, source, EventMask::NO_EVENT, message)?
        .ignore_error();
    Ok(())
}

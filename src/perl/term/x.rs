//! X requests, with the arguments and results of the Xlib functions that they are named after.

use std::ffi::c_long;

use x11rb::NONE;
use x11rb::errors::ConnectionError;
use x11rb::errors::ReplyError;
use x11rb::protocol::shape::{ConnectionExt as _, SK, SO};
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClipOrdering, ConfigureWindowAux, ConnectionExt, PropMode, Window,
};

use super::object::{TERM, Term};
use crate::perl::bridge::{Bytes, Handle, List, Value};
use crate::perl::region::Region;
use crate::report::Result;
use crate::terminal::{Operation, Terminal};
use crate::window;
use crate::x11::window::Windows;

/// What Xlib returns for a request that has no reply.
pub const SENT: i32 = 1;
/// The most of a property that is read, in units of four bytes.
const LONGEST_PROPERTY: u32 = 1 << 24;
/// Xlib holds the items of a 32-bit property in longs, and extensions pack them so.
const LONG: usize = size_of::<c_long>();

/// Something of a terminal's X windows; `NONE` during `on_init`, and for a headless terminal.
pub fn of_windows(terminal: &Terminal, pick: fn(&Windows) -> u32) -> u32 {
    let Some(window) = window::Window::of(terminal) else {
        return NONE;
    };
    let realized = window.realized();
    realized.map_or(NONE, |realized| pick(&realized.widgets.windows.borrow()))
}

/// The window of the cells.
pub fn text_window(terminal: &Terminal) -> Window {
    of_windows(terminal, |windows| windows.vt)
}

/// A reply. As with Xlib, a refusal is reported and the caller carries on.
pub fn answer<T>(reply: std::result::Result<T, ReplyError>) -> Option<T> {
    if let Err(ReplyError::X11Error(refusal)) = &reply {
        warn!(
            "X error {:?} in {}",
            refusal.error_kind,
            refusal.request_name.unwrap_or("a request")
        );
    }
    reply.ok()
}

/// Discards the cookie of a request that has no reply.
fn sent<Cookie, E: std::error::Error>(request: std::result::Result<Cookie, E>) -> Result<()> {
    Ok(request.map(drop)?)
}

pub fn define() {
    define_windows();
    define_properties();
    define_shapes();
}

fn define_windows() {
    TERM.define("parent", |term: Term| {
        of_windows(&term, |windows| windows.top)
    });
    TERM.define("vt", |term: Term| text_window(&term));
    TERM.define("DefaultRootWindow", |term: Term| {
        term.window().map(|window| window.state.display.root)
    });
    // A headless terminal gets every event anyway.
    TERM.define("vt_emask_add", |term: Term, events: u32| {
        match term.window() {
            Ok(window) => window.add_extension_events(events.into()),
            Err(_) => Ok(()),
        }
    });
    TERM.define("set_urgency", |term: Term, is_urgent| {
        term.perform(Operation::SetUrgent(is_urgent))
    });

    TERM.define("XMapWindow", |term: Term, window| {
        sent(term.display()?.conn.map_window(window))
    });
    TERM.define("XUnmapWindow", |term: Term, window| {
        sent(term.display()?.conn.unmap_window(window))
    });
    TERM.define(
        "XReparentWindow",
        |term: Term, window, parent, x: Option<i32>, y: Option<i32>| {
            sent(term.display()?.conn.reparent_window(
                window,
                parent,
                x.unwrap_or(0) as i16,
                y.unwrap_or(0) as i16,
            ))
        },
    );
    TERM.define(
        "XMoveResizeWindow",
        |term: Term, window, x: i32, y: i32, width: u32, height: u32| {
            let area = ConfigureWindowAux::new()
                .x(x)
                .y(y)
                .width(width)
                .height(height);
            sent(term.display()?.conn.configure_window(window, &area))
        },
    );
    TERM.define(
        "XChangeInput",
        |term: Term, window, add: u32, remove: Option<u32>| -> Result<()> {
            let display = term.display()?;
            let outcome = display.change_event_mask(window, add.into(), remove.unwrap_or(0).into());
            outcome.unwrap_or_else(|_| warn!("XChangeInput: there is no window {window:#x}"));
            Ok(())
        },
    );
    TERM.define(
        "XTranslateCoordinates",
        |term: Term, from, to, x: i32, y: i32| -> Result<List<i64>> {
            let reply = answer(
                term.display()?
                    .conn
                    .translate_coordinates(from, to, x as i16, y as i16)?
                    .reply(),
            );
            let place = reply.filter(|reply| reply.same_screen);
            Ok(List::of(place.iter().flat_map(|place| {
                [place.dst_x.into(), place.dst_y.into(), place.child.into()]
            })))
        },
    );
}

fn define_properties() {
    TERM.define(
        "XInternAtom",
        |term: Term, Bytes(name), only_if_exists: Option<bool>| -> Result<Atom> {
            u16::try_from(name.len()).map_err(|_| error!("the name is too long for an atom"))?;
            let conn = &term.display()?.conn;
            let request = conn.intern_atom(only_if_exists == Some(true), &name)?;
            Ok(answer(request.reply()).map_or(NONE, |reply| reply.atom))
        },
    );
    TERM.define("XGetAtomName", |term: Term, atom| -> Result<_> {
        Ok(
            answer(term.display()?.conn.get_atom_name(atom)?.reply())
                .map(|reply| Bytes(reply.name)),
        )
    });
    TERM.define("XListProperties", |term: Term, window| -> Result<_> {
        let reply = answer(term.display()?.conn.list_properties(window)?.reply());
        Ok(List::of(
            reply.into_iter().flat_map(|reply| reply.atoms).rev(),
        ))
    });
    TERM.define("XDeleteProperty", |term: Term, window, name| {
        sent(term.display()?.conn.delete_property(window, name))
    });
    TERM.define("XGetWindowProperty", get_property);
    TERM.define("XChangeProperty", change_property);
}

fn get_property(term: Term, window: Window, name: Atom) -> Result<List<Value>> {
    let conn = &term.display()?.conn;
    let request = conn.get_property(false, window, name, AtomEnum::ANY, 0, LONGEST_PROPERTY)?;
    let Some(reply) = answer(request.reply()).filter(|reply| reply.type_ != NONE) else {
        return Ok(List::of(None));
    };
    let widen = |item: u32| c_long::from(item as i32).to_ne_bytes();
    let longs = reply.value32().map(|items| items.flat_map(widen).collect());
    let [kind, format] =
        [reply.type_, reply.format.into()].map(|number| Value::Integer(number.into()));
    Ok(List::of([
        kind,
        format,
        Value::Bytes(longs.unwrap_or(reply.value)),
    ]))
}

fn change_property(
    term: Term,
    window: Window,
    name: Atom,
    kind: Atom,
    format: u32,
    Bytes(data): Bytes,
) -> Result<()> {
    let narrow = |long: &[u8; LONG]| (c_long::from_ne_bytes(*long) as u32).to_ne_bytes();
    let data = match format {
        8 => data,
        16 => data[..data.len() / 2 * 2].to_vec(),
        32 => data.as_chunks().0.iter().flat_map(narrow).collect(),
        _ => return Err(error!("a property's format must be 8, 16 or 32")),
    };
    let conn = &term.display()?.conn;
    // A longer request would cost the connection.
    if data.len() + 64 > x11rb::connection::RequestConnection::maximum_request_bytes(conn) {
        return Err(error!("the property is too long for the X server"));
    }
    let count = data.len() as u32 / (format / 8);
    sent(conn.change_property(
        PropMode::REPLACE,
        window,
        name,
        kind,
        format as u8,
        count,
        &data,
    ))
}

/// On a server without SHAPE, windows stay rectangles and the extension goes on, as with Xlib.
fn shaped<Cookie>(request: std::result::Result<Cookie, ConnectionError>) -> Result<()> {
    match request {
        Err(ConnectionError::UnsupportedExtension) => Ok(()),
        request => sent(request),
    }
}

fn define_shapes() {
    let kind = |number: u32| SK::from(number as u8);
    let operation = |number: u32| SO::from(number as u8);
    TERM.define("XShapeQueryVersion", |term: Term| -> Result<_> {
        let reply = term
            .display()?
            .conn
            .shape_query_version()
            .ok()
            .and_then(|request| answer(request.reply()));
        Ok(List::of(reply.iter().flat_map(|reply| {
            [reply.major_version, reply.minor_version]
        })))
    });
    TERM.define(
        "XShapeCombineRegion",
        move |term: Term, window, part, x: i32, y: i32, region: Handle<Region>, how| {
            let (how, order, rectangles) =
                (operation(how), ClipOrdering::UNSORTED, region.rectangles());
            shaped(term.display()?.conn.shape_rectangles(
                how,
                kind(part),
                order,
                window,
                x as i16,
                y as i16,
                &rectangles,
            ))
        },
    );
    TERM.define(
        "XShapeCombineMask",
        move |term: Term, window, part, x: i32, y: i32, bitmap: u32, how| {
            shaped(term.display()?.conn.shape_mask(
                operation(how),
                kind(part),
                window,
                x as i16,
                y as i16,
                bitmap,
            ))
        },
    );
    TERM.define(
        "XShapeCombineShape",
        move |term: Term, window, part, x: i32, y: i32, source, source_part, how| {
            let how = operation(how);
            let part = kind(part);
            let source_part = kind(source_part);
            shaped(term.display()?.conn.shape_combine(
                how,
                part,
                source_part,
                window,
                x as i16,
                y as i16,
                source,
            ))
        },
    );
}

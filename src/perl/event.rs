//! X events as the hashes that hooks get, with Xlib's names for the fields.

use x11rb::protocol::Event;

use super::bridge::Value;
use crate::terminal::Terminal;

/// Set in an event's type when another client sent it.
const SENT: u8 = 0x80;

pub fn fields(event: &Event, terminal: &Terminal) -> Value {
    let mut fields = Vec::with_capacity(16);
    macro_rules! add {
        ($($name:literal => $value:expr),*) => {{
            $(fields.push(($name, Value::Integer($value.into())));)*
        }};
    }
    // Keys, buttons and motion all say where the pointer is.
    macro_rules! pointer {
        ($event:ident, $name:literal => $detail:expr) => {{
            let (row, col) = cell_at(terminal, $event.event_x, $event.event_y);
            add!("window" => $event.event, "root" => $event.root, "subwindow" => $event.child);
            add!("x" => $event.event_x, "y" => $event.event_y, "row" => row, "col" => col);
            add!("x_root" => $event.root_x, "y_root" => $event.root_y);
            add!("time" => $event.time, "state" => u16::from($event.state), $name => $detail);
        }};
    }

    add!("type" => event.response_type(), "send_event" => event.raw_response_type() & SENT != 0);
    add!("serial" => event.wire_sequence_number().unwrap_or(0));
    match event {
        Event::KeyPress(key) | Event::KeyRelease(key) => pointer!(key, "keycode" => key.detail),
        Event::ButtonPress(click) | Event::ButtonRelease(click) => {
            pointer!(click, "button" => click.detail)
        }
        Event::MotionNotify(motion) => pointer!(motion, "is_hint" => u8::from(motion.detail)),
        Event::MapNotify(map) => add!("event" => map.event, "window" => map.window),
        Event::UnmapNotify(unmap) => add!("event" => unmap.event, "window" => unmap.window),
        Event::ConfigureNotify(change) => {
            add!("event" => change.event, "window" => change.window, "above" => change.above_sibling);
            add!("x" => change.x, "y" => change.y, "width" => change.width, "height" => change.height);
        }
        Event::PropertyNotify(change) => {
            add!("window" => change.window, "atom" => change.atom);
            add!("time" => change.time, "state" => u8::from(change.state));
        }
        Event::ClientMessage(message) => {
            let [l0, l1, l2, l3, l4] = message.data.as_data32();
            add!("window" => message.window, "message_type" => message.type_, "format" => message.format);
            add!("l0" => l0, "l1" => l1, "l2" => l2, "l3" => l3, "l4" => l4);
        }
        _ => {}
    }
    Value::Hash(fields)
}

/// The row and column at a pixel, which may lie outside the window.
fn cell_at(terminal: &Terminal, x: i16, y: i16) -> (i32, i32) {
    let Some(cell) = terminal.layout().map(|layout| layout.metrics.cell) else {
        return (0, 0);
    };
    let cells = |pixels: i16, size: u16| i32::from(pixels) / i32::from(size.max(1));
    (
        cells(y, cell.height) + terminal.screen().view_start().0,
        cells(x, cell.width),
    )
}

//! X events as hooks get them, with Xlib's names for the fields.

use x11rb::protocol::Event;

use crate::terminal::{EventFields, Pixel};

/// Set in an event's type when another client sent it.
pub const SENT_BY_CLIENT: u8 = 0x80;

/// Makes a list of names and numbers, whatever the types of the numbers.
macro_rules! fields {
    ($($name:literal => $value:expr,)*) => {
        vec![$(($name, i64::from($value)),)*]
    };
}

/// Keys, buttons and motion are different types, which all say where the pointer is.
macro_rules! pointer_fields {
    ($event:ident, $name:literal => $detail:expr) => {
        fields! {
            "window" => $event.event,
            "root" => $event.root,
            "subwindow" => $event.child,
            "x" => $event.event_x,
            "y" => $event.event_y,
            "x_root" => $event.root_x,
            "y_root" => $event.root_y,
            "time" => $event.time,
            "state" => u16::from($event.state),
            $name => $detail,
        }
    };
}

impl EventFields for Event {
    fn fields(&self) -> Vec<(&'static str, i64)> {
        let mut all = fields! {
            "type" => self.response_type(),
            "send_event" => self.raw_response_type() & SENT_BY_CLIENT != 0,
            "serial" => self.wire_sequence_number().unwrap_or(0),
        };
        all.extend(own_fields(self));
        all
    }

    fn pointer(&self) -> Option<Pixel> {
        let (x, y) = match self {
            Event::KeyPress(key) | Event::KeyRelease(key) => (key.event_x, key.event_y),
            Event::ButtonPress(click) | Event::ButtonRelease(click) => {
                (click.event_x, click.event_y)
            }
            Event::MotionNotify(motion) => (motion.event_x, motion.event_y),
            _ => return None,
        };
        Some(Pixel { x, y })
    }
}

/// The fields that not every event has.
fn own_fields(event: &Event) -> Vec<(&'static str, i64)> {
    match event {
        Event::KeyPress(key) | Event::KeyRelease(key) => {
            pointer_fields!(key, "keycode" => key.detail)
        }
        Event::ButtonPress(click) | Event::ButtonRelease(click) => {
            pointer_fields!(click, "button" => click.detail)
        }
        Event::MotionNotify(motion) => {
            pointer_fields!(motion, "is_hint" => u8::from(motion.detail))
        }
        Event::MapNotify(map) => fields! {
            "event" => map.event,
            "window" => map.window,
        },
        Event::UnmapNotify(unmap) => fields! {
            "event" => unmap.event,
            "window" => unmap.window,
        },
        Event::ConfigureNotify(change) => fields! {
            "event" => change.event,
            "window" => change.window,
            "above" => change.above_sibling,
            "x" => change.x,
            "y" => change.y,
            "width" => change.width,
            "height" => change.height,
        },
        Event::PropertyNotify(change) => fields! {
            "window" => change.window,
            "atom" => change.atom,
            "time" => change.time,
            "state" => u8::from(change.state),
        },
        Event::ClientMessage(message) => {
            let data = message.data.as_data32();
            fields! {
                "window" => message.window,
                "message_type" => message.type_,
                "format" => message.format,
                "l0" => data[0],
                "l1" => data[1],
                "l2" => data[2],
                "l3" => data[3],
                "l4" => data[4],
            }
        }
        _ => Vec::new(),
    }
}

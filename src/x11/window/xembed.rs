//! The client's half of XEmbed, for a window that lives inside another program's.

use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt as _, EventMask, Timestamp, Window,
};

use crate::report::Result;
use crate::x11::Display;

/// The content of `_XEMBED_INFO`: version 0 of the protocol, and the wish to be mapped.
pub const INFO: [u32; 2] = [0, 1];

const EMBEDDED_NOTIFY: u32 = 0;
const WINDOW_ACTIVATE: u32 = 1;
const WINDOW_DEACTIVATE: u32 = 2;
const REQUEST_FOCUS: u32 = 3;
const FOCUS_IN: u32 = 4;
const FOCUS_OUT: u32 = 5;

/// What the embedder has told us. It keeps X's focus for itself, and sends the keys on.
#[derive(Clone, Copy, Default)]
pub struct Embedding {
    embedder: Option<Window>,
    /// We are the widget that gets the keys while the embedder's top-level window does.
    is_chosen: bool,
    /// Simple embedders never speak of this, so their windows count as active.
    is_inactive: bool,
}

impl Embedding {
    /// Follows an `_XEMBED` message. If it bears on the focus, returns whether keys now come to us.
    pub fn follow(&mut self, message: [u32; 5]) -> Option<bool> {
        let [_time, opcode, _detail, window, _] = message;
        match opcode {
            EMBEDDED_NOTIFY => {
                self.embedder = Some(window);
                return None;
            }
            WINDOW_ACTIVATE | WINDOW_DEACTIVATE => {
                self.is_inactive = opcode == WINDOW_DEACTIVATE;
                if !self.is_chosen {
                    return None;
                }
            }
            FOCUS_IN | FOCUS_OUT => self.is_chosen = opcode == FOCUS_IN,
            _ => return None,
        }
        Some(self.is_chosen && !self.is_inactive)
    }

    /// Asks the embedder for the keys. It cannot see the clicks on our window.
    pub fn request_focus(self, display: &Display, time: Timestamp) -> Result<()> {
        if let Some(embedder) = self.embedder.filter(|_| !self.is_chosen) {
            let data = [time, REQUEST_FOCUS, 0, 0, 0];
            let message = ClientMessageEvent::new(32, embedder, display.atoms._XEMBED, data);
            let conn = &display.conn;
            // The embedder may have let us go, and be gone.
            conn.send_event(false, embedder, EventMask::NO_EVENT, message)?
                .ignore_error();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_focus_needs_an_active_window() {
        let mut embedding = Embedding::default();
        for (opcode, focus) in [
            (FOCUS_IN, Some(true)),
            (WINDOW_DEACTIVATE, Some(false)),
            (WINDOW_ACTIVATE, Some(true)),
            (FOCUS_OUT, Some(false)),
            (WINDOW_DEACTIVATE, None),
            (FOCUS_IN, Some(false)),
            (WINDOW_ACTIVATE, Some(true)),
        ] {
            assert_eq!(embedding.follow([0, opcode, 0, 0, 0]), focus);
        }
    }
}

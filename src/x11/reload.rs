//! The message by which `urxvt --reload` reaches our windows, and no other program.
//!
//! It goes to the root window as ICCCM's announcements do, to whoever listens for changes of its
//! structure. Those are rare, so listening wakes no idle terminal, and even untrusted clients may.

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt, EventMask,
};

use super::Display;
use crate::report::Result;

const AUDIENCE: EventMask = EventMask::STRUCTURE_NOTIFY;

impl Display {
    /// Starts to listen, on a connection that has asked the root window for nothing yet.
    pub fn listen_for_reloads(&self) -> Result<()> {
        let change = ChangeWindowAttributesAux::new().event_mask(AUDIENCE);
        self.conn.change_window_attributes(self.root, &change)?;
        Ok(())
    }

    /// Returns once the server has passed the message on, for each of its screens.
    pub fn request_reload(&self) -> Result<()> {
        for screen in &self.conn.setup().roots {
            let message =
                ClientMessageEvent::new(32, screen.root, self.atoms._URXVT_RELOAD, [0_u32; 5]);
            let sent = self
                .conn
                .send_event(false, screen.root, AUDIENCE, message)?;
            sent.check()?;
        }
        Ok(())
    }

    pub fn is_reload_request(&self, event: &Event) -> bool {
        matches!(event, Event::ClientMessage(message) if message.type_ == self.atoms._URXVT_RELOAD)
    }
}

//! Requests to the window manager, and its messages to us.

use x11rb::protocol::xproto::{
    ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, MapState, StackMode,
    Timestamp,
};

use super::{InitialState, Windows, placement};
use crate::report::Result;

/// What a client message means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Message {
    /// The user asked to close the window.
    Close,
    /// The window manager expects `answer_ping`.
    Ping,
    /// Any other message of WM_PROTOCOLS.
    OtherProtocol,
    /// The window we are embedded in gave us the focus, or took it.
    Focus(bool),
    Unknown,
}

impl Windows {
    /// Maps the windows for the first time, and ends the launcher's busy cursor for DESKTOP_STARTUP_ID.
    pub fn show(&self, startup_id: Option<&[u8]>) -> Result<()> {
        let atoms = &self.display.atoms;
        let startup_id = startup_id.filter(|id| !id.is_empty());
        if let Some(id) = startup_id {
            self.set_bytes(atoms._NET_STARTUP_ID, atoms.UTF8_STRING, id)?;
        }
        self.display.conn.map_window(self.vt)?;
        self.deiconify()?;
        for (index, part) in startup_id
            .map(startup_complete)
            .into_iter()
            .flatten()
            .enumerate()
        {
            let kind = if index == 0 {
                atoms._NET_STARTUP_INFO_BEGIN
            } else {
                atoms._NET_STARTUP_INFO
            };
            let event = ClientMessageEvent::new(8, self.top, kind, part);
            self.display.conn.send_event(
                false,
                self.display.root,
                EventMask::PROPERTY_CHANGE,
                event,
            )?;
        }
        Ok(())
    }

    pub fn deiconify(&self) -> Result<()> {
        self.display.conn.map_window(self.top)?;
        Ok(())
    }

    pub fn iconify(&self) -> Result<()> {
        let data = [InitialState::Iconic as u32, 0, 0, 0, 0];
        self.tell_manager(ClientMessageEvent::new(
            32,
            self.top,
            self.display.atoms.WM_CHANGE_STATE,
            data,
        ))
    }

    pub fn move_to(&self, x: i32, y: i32) -> Result<()> {
        let [x, y] = [x, y].map(|value| i32::from(placement::coordinate(value)));
        self.configure(ConfigureWindowAux::new().x(x).y(y))
    }

    pub fn raise(&self) -> Result<()> {
        self.configure(ConfigureWindowAux::new().stack_mode(StackMode::ABOVE))
    }

    pub fn lower(&self) -> Result<()> {
        self.configure(ConfigureWindowAux::new().stack_mode(StackMode::BELOW))
    }

    pub fn is_viewable(&self) -> Result<bool> {
        Ok(self
            .display
            .conn
            .get_window_attributes(self.top)?
            .reply()?
            .map_state
            == MapState::VIEWABLE)
    }

    /// The position on the screen of the window's first pixel.
    pub fn origin(&self) -> Result<(i32, i32)> {
        let reply = self
            .display
            .conn
            .translate_coordinates(self.top, self.display.root, 0, 0)?
            .reply()?;
        Ok((reply.dst_x.into(), reply.dst_y.into()))
    }

    /// The position on the screen of the window's external border.
    pub fn position(&self) -> Result<(i32, i32)> {
        let geometry = self.display.conn.get_geometry(self.top)?;
        let (x, y) = self.origin()?;
        let border = i32::from(geometry.reply()?.border_width);
        Ok((x - border, y - border))
    }

    /// The position that a request to move must name for the window to stay where it is.
    pub(super) fn frame_position(&self) -> Result<(i32, i32)> {
        let conn = &self.display.conn;
        let tree = conn.query_tree(self.top)?;
        let (x, y) = self.position()?;
        let parent = tree.reply()?.parent;
        if parent == self.display.root {
            return Ok((x, y));
        }
        let inner = conn.get_geometry(self.top)?;
        let frame = conn.get_geometry(parent)?;
        let inner = inner.reply()?;
        let border = i32::from(frame.reply()?.border_width);
        Ok((
            x - i32::from(inner.x) - border,
            y - i32::from(inner.y) - border,
        ))
    }

    pub fn interpret(&self, event: &ClientMessageEvent) -> Message {
        let atoms = &self.display.atoms;
        let data = event.data.as_data32();
        if event.format != 32 {
            Message::Unknown
        } else if event.type_ == atoms.WM_PROTOCOLS {
            match data[0] {
                protocol if protocol == atoms.WM_DELETE_WINDOW => Message::Close,
                protocol if protocol == atoms._NET_WM_PING => Message::Ping,
                _ => Message::OtherProtocol,
            }
        } else if event.type_ == atoms._XEMBED {
            let mut embedding = self.embedding.get();
            let focus = embedding.follow(data);
            self.embedding.set(embedding);
            focus.map_or(Message::Unknown, Message::Focus)
        } else {
            Message::Unknown
        }
    }

    /// After a click. Only an embedder needs asking: a window manager sees the click for itself.
    pub fn request_focus(&self, time: Timestamp) -> Result<()> {
        self.embedding.get().request_focus(&self.display, time)
    }

    pub fn answer_ping(&self, ping: &ClientMessageEvent) -> Result<()> {
        self.tell_manager(ClientMessageEvent::new(
            32,
            self.display.root,
            ping.type_,
            ping.data,
        ))
    }

    fn tell_manager(&self, event: ClientMessageEvent) -> Result<()> {
        let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.display
            .conn
            .send_event(false, self.display.root, mask, event)?;
        Ok(())
    }

    fn configure(&self, request: ConfigureWindowAux) -> Result<()> {
        self.display.conn.configure_window(self.top, &request)?;
        Ok(())
    }
}

/// The message that ends a start-up, cut to the size of client messages.
fn startup_complete(id: &[u8]) -> Vec<[u8; 20]> {
    let mut message = b"remove: ID=".to_vec();
    for &byte in id {
        if b" \"\\".contains(&byte) {
            message.push(b'\\');
        }
        message.push(byte);
    }
    message.resize((message.len() + 1).next_multiple_of(20), 0);
    message.as_chunks().0.to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_startup_message_is_quoted_and_always_terminated() {
        assert_eq!(
            startup_complete(br#"a "b"12"#),
            [
                *br#"remove: ID=a\ \"b\"1"#,
                *b"2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
            ]
        );
        assert_eq!(startup_complete(b"123456789")[1], [0; 20]);
    }
}

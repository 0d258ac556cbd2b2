//! Carries XIM messages between two windows, in client messages and properties.

use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask, PropMode, Window, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;
use xim_parser::Request;

use crate::report::Result;
use crate::x11::Display;

x11rb::atom_manager! {
    pub ImAtoms: ImAtomsCookie {
        LOCALES,
        XIM_SERVERS,
        _URXVT_XIM_DATA,
        _XIM_MOREDATA,
        _XIM_PROTOCOL,
        _XIM_XCONNECT,
    }
}

/// The bytes in one client message.
const FRAGMENT: usize = 20;
const HEADER: usize = 4;
/// The length in a header counts words in 16 bits.
const LONGEST_MESSAGE: usize = HEADER + 4 * u16::MAX as usize;

pub struct Transport {
    display: Rc<Display>,
    atoms: ImAtoms,
    pub window: Window,
    /// The server's window: at first the one that owns its name, then the one it made for us.
    peer: Window,
    /// The server takes long messages in fragments, and not in properties.
    fragments_only: bool,
    fragments: Vec<u8>,
}

impl Transport {
    pub fn new(display: Rc<Display>, atoms: ImAtoms, server: Window) -> Result<Self> {
        let window = display.conn.generate_id()?;
        let class = WindowClass::INPUT_ONLY;
        display.conn.create_window(
            0,
            window,
            display.root,
            0,
            0,
            1,
            1,
            0,
            class,
            0,
            &Default::default(),
        )?;
        Ok(Self {
            display,
            atoms,
            window,
            peer: server,
            fragments_only: false,
            fragments: Vec::new(),
        })
    }

    pub fn connect(&self) -> Result<()> {
        self.post(ClientMessageEvent::new(
            32,
            self.peer,
            self.atoms._XIM_XCONNECT,
            [self.window, 0, 0, 0, 0],
        ))
    }

    /// Takes the server's answer to [`Self::connect`].
    pub fn connected(&mut self, answer: &ClientMessageEvent) {
        let [peer, major, minor, ..] = answer.data.as_data32();
        self.peer = peer;
        self.fragments_only = minor == 1 && major != 1;
    }

    pub fn send(&self, request: Request) -> Result<()> {
        let bytes = xim_parser::write_to_vec(request);
        let ImAtoms {
            _XIM_PROTOCOL: last,
            _XIM_MOREDATA: more,
            _URXVT_XIM_DATA: property,
            ..
        } = self.atoms;
        if bytes.len() > FRAGMENT && !self.fragments_only {
            let conn = &self.display.conn;
            conn.change_property8(
                PropMode::APPEND,
                self.peer,
                property,
                AtomEnum::STRING,
                &bytes,
            )?
            .ignore_error();
            return self.post(ClientMessageEvent::new(
                32,
                self.peer,
                last,
                [bytes.len() as u32, property, 0, 0, 0],
            ));
        }
        let mut fragments = bytes.chunks(FRAGMENT).peekable();
        while let Some(fragment) = fragments.next() {
            let mut data = [0; FRAGMENT];
            data[..fragment.len()].copy_from_slice(fragment);
            let kind = if fragments.peek().is_some() {
                more
            } else {
                last
            };
            self.post(ClientMessageEvent::new(8, self.peer, kind, data))?;
        }
        Ok(())
    }

    fn post(&self, message: ClientMessageEvent) -> Result<()> {
        self.display
            .conn
            .send_event(false, self.peer, EventMask::NO_EVENT, message)?
            .ignore_error();
        Ok(())
    }

    /// The messages that this event completes.
    pub fn receive(&mut self, event: &ClientMessageEvent) -> Result<Vec<Vec<u8>>> {
        if event.format == 32 {
            // Several messages may have been appended by now. Their own events will then find nothing.
            let [_, property, ..] = event.data.as_data32();
            let conn = &self.display.conn;
            let reply = conn
                .get_property(true, self.window, property, AtomEnum::ANY, 0, u32::MAX / 4)?
                .reply()?;
            return Ok(split_messages(&reply.value));
        }
        if self.fragments.len() < LONGEST_MESSAGE {
            self.fragments.extend(event.data.as_data8());
        }
        if event.type_ == self.atoms._XIM_MOREDATA {
            return Ok(Vec::new());
        }
        // Whatever follows the message in its last fragment is padding.
        Ok(split_messages(&std::mem::take(&mut self.fragments))
            .into_iter()
            .take(1)
            .collect())
    }
}

impl Drop for Transport {
    fn drop(&mut self) {
        let _ = self.display.conn.destroy_window(self.window);
    }
}

fn split_messages(mut bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut messages = Vec::new();
    while let &[1..=u8::MAX, _, first, second, ..] = bytes {
        let len = HEADER + 4 * usize::from(u16::from_ne_bytes([first, second]));
        let (message, rest) = bytes.split_at(len.min(bytes.len()));
        messages.push(message.to_vec());
        bytes = rest;
    }
    messages
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn messages_are_split_by_their_lengths_up_to_the_padding() {
        let sync = xim_parser::write_to_vec(Request::Sync {
            input_method_id: 1,
            input_context_id: 2,
        });
        assert_eq!(
            split_messages(&[&sync[..], &sync, &[0; 8]].concat()),
            [sync.clone(), sync.clone()]
        );
        assert_eq!(split_messages(&sync[..6]), [&sync[..6]]);
    }
}

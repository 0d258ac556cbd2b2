//! The text of one control string, on its way to the decoder for its protocol.

use super::animation::Animation;
use super::arrival::Request;
use super::inline::{Inline, Position};
use super::laying::CursorAfter;
use super::pictures::Pictures;
use super::placement::Protocol;
use super::sixel::{self, Registers};
use super::{iterm, kitty};

/// What decides how a sixel picture is shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct SixelModes {
    pub has_transparent_background: bool,
    pub shares_registers: bool,
    /// DECSDM: the picture goes to the top left, and nothing scrolls.
    pub is_at_home: bool,
    pub leaves_cursor_right: bool,
}

pub struct Stream(Reader);

enum Reader {
    Sixel(Box<sixel::Decoder>, SixelModes),
    Kitty(kitty::Reader),
    Iterm2(iterm::Reader),
}

impl Stream {
    pub fn sixel(modes: SixelModes, pictures: &Pictures) -> Self {
        let shared = pictures
            .registers
            .as_ref()
            .filter(|_| modes.shares_registers);
        let registers = shared
            .cloned()
            .unwrap_or_else(|| Registers::new(pictures.register_count()));
        let decoder = sixel::Decoder::new(registers, modes.has_transparent_background);
        Self(Reader::Sixel(Box::new(decoder), modes))
    }

    pub fn kitty() -> Self {
        Self(Reader::Kitty(kitty::Reader::default()))
    }

    pub fn iterm2() -> Self {
        Self(Reader::Iterm2(iterm::Reader::default()))
    }

    pub fn put(&mut self, text: &[u8], pictures: &mut Pictures) {
        let store = &mut pictures.store;
        match &mut self.0 {
            Reader::Sixel(decoder, _) => decoder.put(text, store),
            Reader::Kitty(reader) => reader.put(text, &mut pictures.unfinished_kitty, store),
            Reader::Iterm2(reader) => reader.put(text, &mut pictures.unfinished_iterm2, store),
        }
    }

    /// Returns whether there is now something for [`Pictures::take_arrival`].
    pub fn end(self, pictures: &mut Pictures) -> bool {
        let request = match self.0 {
            Reader::Sixel(decoder, modes) => {
                end_sixel(*decoder, modes, pictures).map(Request::Sixel)
            }
            Reader::Kitty(reader) => reader
                .end(&mut pictures.unfinished_kitty, &mut pictures.store)
                .map(Request::Kitty),
            Reader::Iterm2(reader) => reader
                .end(&mut pictures.unfinished_iterm2)
                .map(Request::Iterm2),
        };
        pictures.request = request.map(Box::new);
        pictures.request.is_some()
    }
}

fn end_sixel(
    decoder: sixel::Decoder,
    modes: SixelModes,
    pictures: &mut Pictures,
) -> Option<Inline> {
    let (bitmap, registers) = decoder.finish(&mut pictures.store);
    if modes.shares_registers {
        pictures.registers = Some(registers);
    }
    let position = if modes.is_at_home {
        Position::Home
    } else if modes.leaves_cursor_right {
        Position::Cursor(CursorAfter::NextCell)
    } else {
        Position::Cursor(CursorAfter::LastRow)
    };
    Some(Inline {
        animation: Animation::still(bitmap.ok()?, &mut pictures.store).ok()?,
        protocol: Protocol::Sixel,
        position,
    })
}

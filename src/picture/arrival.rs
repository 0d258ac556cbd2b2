//! A command about pictures, between its last byte and its effect on the screen.

use super::geometry::{CellCount, Size};
use super::inline::{Inline, Position};
use super::placement::Protocol;
use super::store::Store;
use super::{iterm, kitty};
use crate::config::Env;
use crate::screen::Screen;

/// What a whole control string asks for.
pub enum Request {
    Sixel(Inline),
    Kitty(Box<kitty::Incoming>),
    Iterm2(Box<iterm::File>),
}

/// A request whose pixels have been read and decoded.
pub enum Arrival {
    Inline(Inline),
    Kitty(Box<kitty::Loaded>),
    /// A picture that was damaged or refused, in a protocol that has no answers.
    Nothing,
}

impl Arrival {
    pub(super) fn load(
        request: Request,
        store: &mut Store,
        screen: &Screen,
        cell: Size,
        env: &Env,
    ) -> Self {
        match request {
            Request::Sixel(inline) => Self::Inline(inline),
            Request::Kitty(incoming) => {
                Self::Kitty(Box::new(kitty::Loaded::new(*incoming, env, store)))
            }
            Request::Iterm2(file) => {
                let position = Position::Cursor(file.cursor_after());
                let Ok(animation) = file.decode(room(screen, cell), store) else {
                    return Self::Nothing;
                };
                Self::Inline(Inline {
                    animation,
                    protocol: Protocol::Iterm2,
                    position,
                })
            }
        }
    }

    /// The protocol and the size of the picture that it brings, if it brings one.
    pub fn picture(&self) -> Option<(Protocol, Size)> {
        match self {
            Self::Inline(inline) => Some((inline.protocol, inline.animation.size())),
            Self::Kitty(loaded) => Some((Protocol::Kitty, loaded.size()?)),
            Self::Nothing => None,
        }
    }

    pub fn refuse(&mut self) {
        match self {
            Self::Kitty(loaded) => loaded.refuse(),
            _ => *self = Self::Nothing,
        }
    }
}

fn room(screen: &Screen, cell: Size) -> iterm::Room {
    let cells = CellCount {
        cols: screen.cols() as u32,
        rows: screen.rows() as u32,
    };
    iterm::Room {
        cell,
        screen: cells.in_pixels(cell),
        width_left: (screen.end_col() - screen.cursor().col) as u32 * cell.width,
    }
}

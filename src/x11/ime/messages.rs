//! What the terminal tells an input method, and what it gets back.

use x11rb::protocol::xproto::{KeyPressEvent, Window};

use crate::x11::keyboard::Typed;

pub struct ImSettings {
    /// The servers to use, best first.
    pub servers: Vec<String>,
    pub locale: String,
    pub preedit_type: String,
    pub font: String,
    /// An extension draws the preedit, so `OnTheSpot` is possible.
    pub draws_preedit: bool,
    pub text_window: Window,
    pub top_window: Window,
}

/// What the terminal is to do.
#[derive(Debug)]
pub enum Output {
    /// Handle this press or release as if there were no input method.
    Key(KeyPressEvent),
    Commit(Typed),
    PreeditStart,
    PreeditDraw(Preedit),
    PreeditDone,
}

/// A change to the text being composed: `replaced` characters from `first` on give way to `text`.
#[derive(Debug)]
pub struct Preedit {
    pub caret: i32,
    pub first: i32,
    pub replaced: i32,
    pub text: Option<String>,
    /// How to show each character of `text`, in Xlib's `XIMReverse` and like bits.
    pub feedback: Vec<u32>,
}

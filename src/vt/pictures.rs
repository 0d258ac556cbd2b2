//! The sequences that bring pictures, and XTSMGRAPHICS.

use std::cell::RefCell;
use std::rc::Rc;

use super::event::{Event, Terminator};
use super::sequence::Sequence;
use super::state::Vt;
use super::string::{Controls, OpenString, StringHandler};
use crate::picture::{ITERM_KEYWORDS, MAX_REGISTERS, Pictures, SixelModes, Stream};
use crate::screen::modes::Modes;

impl Vt {
    pub fn shows_pictures(&self) -> bool {
        self.pictures.borrow().is_on
    }

    pub(super) fn start_sixel(&self, header: &Sequence) -> OpenString {
        let modes = SixelModes {
            has_transparent_background: header.value(1) == 1,
            shares_registers: !self.modes.contains(Modes::SIXEL_PRIVATE_COLORS),
            is_at_home: self.modes.contains(Modes::SIXEL_DISPLAY),
            leaves_cursor_right: self.modes.contains(Modes::SIXEL_CURSOR_RIGHT),
        };
        let stream = Stream::sixel(modes, &self.pictures.borrow());
        OpenString::new(Some(self.picture_string(stream)), Controls::Kept)
    }

    pub(super) fn start_kitty_graphics(&self) -> OpenString {
        OpenString::new(Some(self.picture_string(Stream::kitty())), Controls::Kept)
    }

    /// OSC 1337 has many uses. Those that are not about files go to `other`.
    pub(super) fn iterm2_string(&self, other: Box<dyn StringHandler>) -> Box<dyn StringHandler> {
        Box::new(Iterm2String {
            start: Vec::new(),
            file: Some(self.picture_string(Stream::iterm2())),
            chosen: other,
            is_too_long: false,
        })
    }

    fn picture_string(&self, stream: Stream) -> Box<dyn StringHandler> {
        Box::new(PictureString {
            stream,
            pictures: self.pictures.clone(),
        })
    }

    /// XTSMGRAPHICS reads or sets the number of colour registers, and reads the largest picture.
    pub(super) fn graphics_attribute(&mut self, sequence: &Sequence) {
        const REGISTERS: u16 = 1;
        const SIXEL_SIZE: u16 = 2;
        const READ: u16 = 1;
        const RESET: u16 = 2;
        const SET: u16 = 3;
        const READ_MOST: u16 = 4;
        const UNKNOWN_ITEM: u8 = 1;
        const UNKNOWN_ACTION: u8 = 2;
        const FAILED: u8 = 3;
        let item = sequence.value(0);
        let value = sequence.value(2);
        let mut pictures = self.pictures.borrow_mut();
        let outcome = match (item, sequence.value(1)) {
            (REGISTERS, READ) => Ok(pictures.register_count()),
            (REGISTERS, READ_MOST) => Ok(MAX_REGISTERS),
            (REGISTERS, RESET) => {
                pictures.set_register_count(None);
                Ok(MAX_REGISTERS)
            }
            (REGISTERS, SET) if (2..=MAX_REGISTERS).contains(&value) => {
                pictures.set_register_count(Some(value));
                Ok(value)
            }
            (SIXEL_SIZE, READ | READ_MOST) => {
                drop(pictures);
                return self.raise(Event::ReportSixelSize);
            }
            (REGISTERS, SET) | (SIXEL_SIZE, RESET | SET) => Err(FAILED),
            (REGISTERS | SIXEL_SIZE, _) => Err(UNKNOWN_ACTION),
            _ => Err(UNKNOWN_ITEM),
        };
        drop(pictures);
        self.reply(match outcome {
            Ok(count) => format!("\x1b[?{item};0;{count}S"),
            Err(status) => format!("\x1b[?{item};{status}S"),
        });
    }
}

struct PictureString {
    stream: Stream,
    pictures: Rc<RefCell<Pictures>>,
}

impl StringHandler for PictureString {
    /// The text is not kept. What is made of it is limited by the memory for pictures.
    fn limit(&self) -> usize {
        usize::MAX
    }

    fn put(&mut self, bytes: &[u8]) {
        self.stream.put(bytes, &mut self.pictures.borrow_mut());
    }

    fn end(self: Box<Self>, vt: &mut Vt, _: Terminator) {
        if self.stream.end(&mut self.pictures.borrow_mut()) {
            vt.raise(Event::Picture);
        }
    }
}

/// Holds back the start of the text until that shows which handler it is for.
struct Iterm2String {
    start: Vec<u8>,
    /// There until the choice is made.
    file: Option<Box<dyn StringHandler>>,
    chosen: Box<dyn StringHandler>,
    is_too_long: bool,
}

impl Iterm2String {
    fn choose(&mut self) {
        let Some(file) = self.file.take() else { return };
        if ITERM_KEYWORDS
            .iter()
            .any(|word| self.start.starts_with(word.as_bytes()))
        {
            self.chosen = file;
        }
        self.chosen.put(&std::mem::take(&mut self.start));
    }
}

impl StringHandler for Iterm2String {
    fn limit(&self) -> usize {
        self.file.as_ref().unwrap_or(&self.chosen).limit()
    }

    fn put(&mut self, bytes: &[u8]) {
        if self.file.is_none() {
            return self.chosen.put(bytes);
        }
        self.start.extend_from_slice(bytes);
        if ITERM_KEYWORDS
            .iter()
            .all(|word| self.start.len() >= word.len())
        {
            let len = self.start.len();
            self.choose();
            self.is_too_long = len > self.chosen.limit();
        }
    }

    fn end(mut self: Box<Self>, vt: &mut Vt, terminator: Terminator) {
        self.choose();
        if !self.is_too_long {
            self.chosen.end(vt, terminator);
        }
    }
}

//! iTerm2's inline pictures: `OSC 1337 ; File = arguments : base64`, whole or in parts.
//!
//! iTerm2 saves a file that is not marked `inline=1`. Here it is discarded as it comes.

use std::time::Duration;

use image::ImageFormat;

use super::animation::{Animation, AnimationFrame, Playback};
use super::bitmap::Bitmap;
use super::budget::{Buffer, Memory};
use super::formats;
use super::geometry::{Size, scale};
use super::laying::CursorAfter;
use super::payload::Base64;
use super::refusal::{Fault, Result};
use super::samples::Samples;

/// What the text of such a string starts with.
pub const KEYWORDS: [&str; 4] = ["File=", "MultipartFile=", "FilePart=", "FileEnd"];
/// The longest keyword and arguments. They include the file's name, in base64.
const MAX_HEADER: usize = 8 << 10;
/// Browsers play a GIF whose delays are shorter than this at the usual pace, and GIFs rely on it.
const SHORTEST_GIF_DELAY: Duration = Duration::from_millis(20);
const USUAL_GIF_DELAY: Duration = Duration::from_millis(100);

/// The sizes that a picture's own is measured against.
#[derive(Clone, Copy)]
pub struct Room {
    pub cell: Size,
    pub screen: Size,
    /// The pixels from the cursor to the right margin.
    pub width_left: u32,
}

#[derive(Clone, Copy, Default)]
enum Length {
    #[default]
    Auto,
    Cells(u32),
    Pixels(u32),
    Percent(u32),
}

impl Length {
    fn parse(text: &str) -> Self {
        let digits = text.trim_end_matches(|ch: char| !ch.is_ascii_digit());
        match (digits.parse(), &text[digits.len()..]) {
            (Ok(count @ 1..), "") => Self::Cells(count),
            (Ok(count @ 1..), "px") => Self::Pixels(count),
            (Ok(count @ 1..), "%") => Self::Percent(count),
            _ => Self::Auto,
        }
    }

    fn in_pixels(self, cell: u32, screen: u32) -> Option<u32> {
        match self {
            Self::Auto => None,
            Self::Cells(count) => Some(count.saturating_mul(cell)),
            Self::Pixels(count) => Some(count),
            Self::Percent(count) => Some(scale(screen, count.min(100), 100).max(1)),
        }
    }
}

/// A file as far as it has arrived.
#[derive(Default)]
pub struct File {
    width: Length,
    height: Length,
    stretches: bool,
    keeps_cursor: bool,
    base64: Base64,
    bytes: Buffer,
}

impl File {
    /// `None` unless the file is meant to be shown.
    fn new(arguments: &[u8]) -> Option<Box<Self>> {
        let mut file = Box::<Self>::default();
        let mut is_inline = false;
        for argument in String::from_utf8_lossy(arguments).split(';') {
            match argument.split_once('=') {
                Some(("inline", value)) => is_inline = value == "1",
                Some(("width", value)) => file.width = Length::parse(value),
                Some(("height", value)) => file.height = Length::parse(value),
                Some(("preserveAspectRatio", value)) => file.stretches = value == "0",
                Some(("doNotMoveCursor", value)) => file.keeps_cursor = value == "1",
                _ => {}
            }
        }
        is_inline.then_some(file)
    }

    fn put(&mut self, text: &[u8], memory: &mut dyn Memory) -> Result<()> {
        self.bytes.extend(self.base64.decode(text)?, memory)
    }

    pub fn cursor_after(&self) -> CursorAfter {
        match self.keeps_cursor {
            true => CursorAfter::Stays,
            false => CursorAfter::Beside,
        }
    }

    /// Decodes the file, at the size that it is to be shown in.
    pub fn decode(mut self, room: Room, memory: &mut dyn Memory) -> Result<Animation> {
        self.bytes.extend(self.base64.finish()?, memory)?;
        if image::guess_format(&self.bytes).is_ok_and(|format| format == ImageFormat::Gif) {
            return self.decode_gif(room, memory);
        }
        let samples = formats::decode(&self.bytes, memory)?;
        let bitmap = self.fit(samples, room, memory)?;
        Animation::still(bitmap, memory)
    }

    /// Plays as many of the frames as half of the memory holds, at their own size or as shown.
    fn decode_gif(&self, room: Room, memory: &mut dyn Memory) -> Result<Animation> {
        let mut frames = Vec::new();
        let mut spent = 0;
        let outcome = formats::decode_gif_frames(&self.bytes, memory, |samples, delay, memory| {
            let decoded_bytes = Bitmap::bytes_for(samples.size);
            let bitmap = self.fit(samples, room, memory)?;
            spent += decoded_bytes.max(Bitmap::bytes_for(bitmap.size()));
            let is_too_short = delay < SHORTEST_GIF_DELAY;
            let gap = if is_too_short { USUAL_GIF_DELAY } else { delay };
            frames.push(AnimationFrame::new(bitmap, gap, memory)?);
            memory.check(spent.saturating_mul(2))
        });
        let mut frames = frames.into_iter();
        let Some(first) = frames.next() else {
            return outcome.and(Err(Fault::Damaged.because("the GIF has no frame")));
        };
        let mut animation = Animation::new(first);
        frames.for_each(|frame| animation.push(frame));
        animation.set_playback(Playback::Looping);
        Ok(animation)
    }

    fn fit(&self, samples: Samples, room: Room, memory: &mut dyn Memory) -> Result<Bitmap> {
        let own = samples.size;
        let width = self.width.in_pixels(room.cell.width, room.screen.width);
        let height = self.height.in_pixels(room.cell.height, room.screen.height);
        let outer = match (width, height) {
            (Some(width), Some(height)) => Size::new(width, height),
            (Some(width), None) => own.with_width(width),
            (None, Some(height)) => own.with_height(height),
            (None, None) => own.with_width(own.width.min(room.width_left)),
        };
        memory.check(Bitmap::bytes_for(outer.checked()?))?;
        let keeps_shape = width.and(height).is_some() && !self.stretches;
        let inner = if keeps_shape {
            own.fitted_in(outer)
        } else {
            outer
        };
        let mut bitmap = Bitmap::from_samples(samples, memory)?.scaled(inner, memory)?;
        bitmap.pad_to(outer, memory)?;
        Ok(bitmap)
    }
}

/// Reads the text of one string. The file that it starts, continues or ends is kept by the caller.
#[derive(Default)]
pub struct Reader {
    header: Vec<u8>,
    is_in_data: bool,
}

impl Reader {
    pub fn put(&mut self, mut text: &[u8], file: &mut Option<Box<File>>, memory: &mut dyn Memory) {
        while !self.is_in_data {
            let Some((&byte, rest)) = text.split_first() else {
                return;
            };
            text = rest;
            self.read_header(byte, file);
        }
        file.take_if(|file| file.put(text, memory).is_err());
    }

    fn read_header(&mut self, byte: u8, file: &mut Option<Box<File>>) {
        if byte == b':' || self.header.len() == MAX_HEADER {
            let arguments = self.header.strip_prefix(b"File=").filter(|_| byte == b':');
            *file = arguments.and_then(File::new);
            self.is_in_data = true;
        } else {
            self.header.push(byte);
            self.is_in_data = self.header == b"FilePart=";
        }
    }

    /// Returns the file if this string completes it.
    pub fn end(self, file: &mut Option<Box<File>>) -> Option<Box<File>> {
        if let Some(arguments) = self.header.strip_prefix(b"MultipartFile=") {
            *file = File::new(arguments).filter(|_| !self.is_in_data);
        }
        let is_whole = self.header.starts_with(b"File=") && self.is_in_data;
        file.take_if(|_| is_whole || self.header == b"FileEnd")
    }
}

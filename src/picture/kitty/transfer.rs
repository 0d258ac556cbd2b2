//! Receiving the pixels of a command: in chunks, compressed, or by way of a file.

use std::io::{Read, Seek, SeekFrom};

use image::{ColorType, ImageFormat};

use super::command::Command;
use super::medium::Medium;
use crate::config::Env;
use crate::picture::bitmap::Bitmap;
use crate::picture::budget::{Buffer, Memory};
use crate::picture::formats;
use crate::picture::geometry::Size;
use crate::picture::payload::{Base64, Payload};
use crate::picture::refusal::{Fault, Refusal, Result};
use crate::picture::samples::Samples;

/// Linux's limit on a path.
const MAX_NAME: usize = 4096;
/// Some programs pad their pixels with a few bytes, which kitty lets pass.
const SPARE_BYTES: usize = 10;
const READ_AT_ONCE: usize = 64 << 10;

#[derive(Clone, Copy)]
enum Format {
    Raw(Size, ColorType),
    Png,
}

impl Format {
    fn of(command: &Command, memory: &dyn Memory) -> Result<Self> {
        let layout = match command.get(b'f') {
            24 => ColorType::Rgb8,
            0 | 32 => ColorType::Rgba8,
            100 => return Ok(Self::Png),
            _ => return Err(Fault::Invalid.because("the format is unknown")),
        };
        let size = Size::new(command.get(b's'), command.get(b'v')).checked()?;
        memory.check(Bitmap::bytes_for(size))?;
        Ok(Self::Raw(size, layout))
    }

    /// How many bytes there are, where that is known beforehand.
    fn length(self) -> Option<usize> {
        match self {
            Self::Raw(size, layout) => Some(size.pixels() * usize::from(layout.bytes_per_pixel())),
            Self::Png => None,
        }
    }

    fn payload(self, is_compressed: bool, memory: &dyn Memory) -> Result<Payload> {
        let buffer = match self {
            Self::Raw(size, _) => Buffer::with_capacity(Bitmap::bytes_for(size), memory)?,
            Self::Png => Buffer::default(),
        };
        let limit = self
            .length()
            .map_or(memory.limit(), |length| length + SPARE_BYTES);
        Ok(Payload::new(buffer, limit, is_compressed))
    }

    fn decode(self, buffer: Buffer, memory: &mut dyn Memory) -> Result<Bitmap> {
        if self.length().is_some_and(|length| buffer.len() < length) {
            return Err(Fault::TooLittleData.because("there is too little data"));
        }
        let samples = match self {
            Self::Raw(size, layout) => Samples {
                buffer,
                size,
                layout,
            },
            Self::Png => formats::decode_as(ImageFormat::Png, &buffer, memory)?,
        };
        Bitmap::from_samples(samples, memory)
    }
}

pub struct Transfer {
    format: Format,
    is_compressed: bool,
    /// With a medium, the payload is a name.
    medium: Option<Medium>,
    /// The part of the medium to read.
    offset: u64,
    length: Option<u64>,
    base64: Base64,
    payload: Payload,
}

impl Transfer {
    pub fn new(command: &Command, memory: &dyn Memory) -> Result<Self> {
        let format = Format::of(command, memory)?;
        let is_compressed = match command.letter(b'o') {
            None => false,
            Some(b'z') => true,
            Some(_) => return Err(Fault::Invalid.because("the compression is unknown")),
        };
        let medium = match command.letter(b't') {
            None | Some(b'd') => None,
            Some(b'f') => Some(Medium::File),
            Some(b't') => Some(Medium::TemporaryFile),
            Some(b's') => Some(Medium::SharedMemory),
            Some(_) => return Err(Fault::Invalid.because("the medium is unknown")),
        };
        let payload = match medium {
            Some(_) => Payload::new(Buffer::default(), MAX_NAME, false),
            None => format.payload(is_compressed, memory)?,
        };
        Ok(Self {
            format,
            is_compressed,
            medium,
            offset: command.get(b'O').into(),
            length: command.given(b'S').map(u64::from),
            base64: Base64::default(),
            payload,
        })
    }

    pub fn put(&mut self, text: &[u8], memory: &mut dyn Memory) -> Result<()> {
        self.payload.push(self.base64.decode(text)?, memory)
    }

    /// Takes in the end of a chunk that was encoded by itself and not padded.
    pub fn end_chunk(&mut self, memory: &mut dyn Memory) -> Result<()> {
        self.payload.push(self.base64.finish()?, memory)
    }

    pub fn finish(mut self, env: &Env, memory: &mut dyn Memory) -> Result<Bitmap> {
        let empty = Payload::new(Buffer::default(), 0, false);
        let received = std::mem::replace(&mut self.payload, empty).finish()?;
        let Some(medium) = self.medium else {
            return self.format.decode(received, memory);
        };
        // One answer for every failure, or a remote program could ask which files exist.
        self.read(medium, &received, env, memory)
            .map_err(|_| unreadable())
    }

    fn read(
        &self,
        medium: Medium,
        name: &[u8],
        env: &Env,
        memory: &mut dyn Memory,
    ) -> Result<Bitmap> {
        let mut file = medium.open(name, env).map_err(|_| unreadable())?;
        file.seek(SeekFrom::Start(self.offset))
            .map_err(|_| unreadable())?;
        let needed = self.format.length().filter(|_| !self.is_compressed);
        let most = needed.unwrap_or(memory.limit()) as u64;
        let mut part = file.take(self.length.map_or(most, |length| length.min(most)));
        let mut payload = self.format.payload(self.is_compressed, memory)?;
        let mut bytes = vec![0; READ_AT_ONCE];
        while let count @ 1.. = part.read(&mut bytes).map_err(|_| unreadable())? {
            payload.push(&bytes[..count], memory)?;
        }
        self.format.decode(payload.finish()?, memory)
    }
}

fn unreadable() -> Refusal {
    Fault::UnreadableFile.because("no picture could be read from there")
}

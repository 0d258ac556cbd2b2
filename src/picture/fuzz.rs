//! The bodies of the fuzz targets. No input may panic, or take more than the budget.

use std::time::Instant;

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;

use super::bitmap::{Quality, TRANSPARENT};
use super::geometry::{Rect, Size};
use super::pictures::Pictures;
use super::stream::{SixelModes, Stream};
use crate::config::Env;
use crate::locale::Locale;
use crate::screen::Screen;
use crate::screen::frame::Frame;

const MEMORY: usize = 1 << 20;
const CELL: Size = Size::new(4, 7);
/// Parts the input into strings.
const ESC: u8 = 0x1b;

pub fn sixel(input: &[u8]) {
    let mut terminal = FuzzedTerminal::new();
    for text in input.split(|&byte| byte == ESC) {
        let has_bit = |bit: u8| text.first().is_some_and(|byte| byte >> bit & 1 == 1);
        let modes = SixelModes {
            has_transparent_background: has_bit(0),
            shares_registers: has_bit(1),
            is_at_home: has_bit(2),
            leaves_cursor_right: has_bit(3),
        };
        terminal.send(Stream::sixel(modes, &terminal.pictures), text);
    }
}

pub fn kitty(input: &[u8]) {
    let mut terminal = FuzzedTerminal::new();
    // Other media would have the fuzzer read and delete this machine's files.
    let is_direct = |text: &&[u8]| memchr::memmem::find(text, b"t=").is_none();
    for text in input.split(|&byte| byte == ESC).filter(is_direct) {
        terminal.send(Stream::kitty(), &encoded_after(b';', text));
    }
}

/// The input is the arguments, a colon, and a file in any format.
pub fn iterm2(input: &[u8]) {
    let text = [b"File=inline=1;", &*encoded_after(b':', input)].concat();
    FuzzedTerminal::new().send(Stream::iterm2(), &text);
}

/// Turns what follows `separator` into base64, which a fuzzer is slow to find its way through.
fn encoded_after(separator: u8, text: &[u8]) -> Vec<u8> {
    let start = memchr::memchr(separator, text).map_or(text.len(), |index| index + 1);
    let (header, data) = text.split_at(start);
    [header, BASE64_STANDARD.encode(data).as_bytes()].concat()
}

struct FuzzedTerminal {
    pictures: Pictures,
    screen: Screen,
}

impl FuzzedTerminal {
    fn new() -> Self {
        let mut pictures = Pictures::default();
        pictures.configure(true, MEMORY);
        let screen = Screen::new(20, 5, 8, Locale::posix());
        Self { pictures, screen }
    }

    fn send(&mut self, mut stream: Stream, text: &[u8]) {
        let Self { pictures, screen } = self;
        let (first, second) = text.split_at(text.len() / 2);
        stream.put(first, pictures);
        stream.put(second, pictures);
        stream.end(pictures);
        let arrival = pictures.take_arrival(screen, CELL, &Env::default());
        if let Some(answer) = pictures.carry_out(arrival, screen, CELL) {
            let text = &answer.as_bytes()[2..answer.len() - 2];
            assert!(text.iter().all(|byte| (b' '..=b'~').contains(byte)));
        }
        assert!(pictures.store.budget.used() <= MEMORY);
        screen.check_invariants();
        self.scale_what_shows();
    }

    fn scale_what_shows(&mut self) {
        let mut frame = Frame::default();
        self.screen.snapshot(&mut frame);
        let view = self
            .pictures
            .view(&self.screen, &mut frame, CELL, Instant::now);
        for strip in view.rows.iter().filter_map(|strips| strips.last()) {
            let scaled = &strip.picture;
            let bitmap = scaled.bitmap.upgrade().unwrap();
            let corner = Rect::new(
                scaled.size.width - 1,
                scaled.size.height - 1,
                Size::new(1, 1),
            );
            let pixel = &mut [TRANSPARENT];
            bitmap
                .scale_part(scaled.source, scaled.size, corner, Quality::Smooth, pixel)
                .unwrap();
        }
    }
}

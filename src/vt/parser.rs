//! The state machine that splits output into text, controls, sequences and strings.
//!
//! [`Parser::step`] takes one character in any state, and defines the grammar. The other paths only
//! take many bytes at once where that is known to give the same result.

use super::recent_sgr::Key;
use super::sequence::Sequence;
use super::string::{ControlString, PrintJob, Terminator};
use super::{Event, Vt, scan, sgr};
use crate::locale::Decoded;
use crate::screen::modes::Modes;
use crate::screen::simd;
use crate::screen::{Column, RowNumber};

const ESC: char = '\x1b';
/// In a control string, takes the next byte literally.
const SYN: char = '\x16';
const ST: char = '\u{9c}';
/// The most output in one [`Event::Text`].
const BATCH_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    /// After an escape and this character, which takes one more.
    EscapeArgument(char),
    Vt52Row,
    Vt52Column(char),
    Csi,
    OscNumber,
    String,
    StringEscape,
    StringQuote,
    Printing,
}

pub struct Parser {
    state: State,
    /// The start of a character whose end has not arrived.
    partial: Vec<u8>,
    sequence: Sequence,
    string: ControlString,
    print_job: PrintJob,
    codes: scan::Codes,
}

impl Default for Parser {
    fn default() -> Self {
        let (state, partial, sequence, string, print_job) = Default::default();
        Self {
            state,
            partial,
            sequence,
            string,
            print_job,
            codes: std::array::from_fn(|_| 0),
        }
    }
}

fn is_text(ch: char) -> bool {
    !matches!(ch, '\0'..' ' | '\u{80}'..'\u{a0}') || matches!(ch, '\r' | '\n' | '\t')
}

impl Parser {
    /// A parser whose input starts with the rest of a character that an earlier one was given.
    pub fn continuing(split_character: Vec<u8>) -> Self {
        Self {
            partial: split_character,
            ..Self::default()
        }
    }

    pub fn into_split_character(self) -> Vec<u8> {
        self.partial
    }

    /// Acts on `bytes` until they end, an event is raised, or batched text scrolls. Returns how many were taken.
    pub fn advance(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        vt.screen.reclaim_cursor();
        let mut rest = bytes;
        while !rest.is_empty() && vt.events.is_empty() {
            let taken = match self.state {
                _ if !self.partial.is_empty() => 0,
                State::Ground => match vt.lines_per_batch {
                    None => self.ground(vt, rest),
                    Some(lines) => batch_text(vt, rest, lines),
                },
                State::String => self.string_run(rest),
                _ => 0,
            };
            rest = &rest[if taken > 0 {
                taken
            } else {
                self.take_one(vt, rest)
            }..];
            if vt.lines_per_batch.is_some() && vt.screen.has_scrolled_off() {
                break;
            }
        }
        bytes.len() - rest.len()
    }

    /// Takes text, line ends and control sequences, which is nearly all that programs send.
    #[inline]
    fn ground(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        loop {
            let is_ansi = !vt.modes.contains(Modes::VT52);
            let taken = match *rest {
                [0x20..=0x7f, ..] if is_ansi && vt.screen.takes_runs() => vt
                    .screen
                    .write_ascii(rest, |pen, after| vt.recent_sgr.apply(pen, after)),
                [0x1b, b'[', ref after @ ..] if is_ansi => {
                    match vt.recent_sgr.apply(&mut vt.screen.pen, rest) {
                        0 => {
                            let len = 2 + self.read_sequence(vt, after);
                            if self.state != State::Ground || !vt.events.is_empty() {
                                return bytes.len() - rest.len() + len;
                            }
                            len
                        }
                        len => len,
                    }
                }
                [b'\r', ..] => {
                    vt.screen.carriage_return();
                    1
                }
                [b'\n', ..] => {
                    vt.screen.line_feed();
                    1
                }
                [b'\t', ..] => {
                    vt.screen.tab();
                    1
                }
                [0xc2..0xf5, ..] if vt.screen.takes_runs() && vt.screen.locale.is_utf8() => {
                    self.utf8(vt, rest)
                }
                _ => 0,
            };
            if taken == 0 {
                return bytes.len() - rest.len();
            }
            rest = &rest[taken..];
        }
    }

    /// Takes a control sequence from after its introducer, as far as it has arrived.
    #[inline(always)]
    fn read_sequence(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let (collected, last) = self.sequence.begin(bytes);
        let Some(last) = last else {
            self.state = State::Csi;
            return collected;
        };
        if let Some((key, _)) = Key::of(bytes).filter(|_| self.sequence.marker == 0) {
            vt.recent_sgr.insert(key, &self.sequence);
        }
        self.end_sequence(vt, last);
        collected + 1
    }

    /// Takes a run of UTF-8, and the rest of the word that it ends in.
    fn utf8(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let is_in_basic_plane = bytes[0] < 0xf0;
        let (mut read, written) = if is_in_basic_plane {
            scan::utf8_run(bytes, &vt.screen.locale, &mut self.codes)
        } else {
            (0, 0)
        };
        if read > 0 {
            vt.screen.write_cells(&self.codes[..written]);
        }
        // Where there is one mark there are many, and the runs between them are too short to pay.
        let has_room_left = written < scan::FULL;
        while has_room_left
            && let Decoded::Char(ch @ '\u{a0}'.., len) =
                vt.screen.locale.decode_first(&bytes[read..])
        {
            vt.screen.write_one(ch);
            read += len;
        }
        read
    }

    fn string_run(&mut self, bytes: &[u8]) -> usize {
        let run = simd::printable_run(bytes);
        self.string
            .push(std::str::from_utf8(&bytes[..run]).unwrap_or_default());
        run
    }

    /// Decodes and acts on one character. It may take no bytes, if it was held over from earlier.
    pub(super) fn take_one(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let held = self.partial.len();
        let decoded = if matches!(self.state, State::StringQuote | State::Printing) {
            Decoded::Char(char::from(*self.partial.first().unwrap_or(&bytes[0])), 1)
        } else if held == 0 {
            vt.screen.locale.decode_first(bytes)
        } else {
            vt.screen
                .locale
                .decode_first(&[&self.partial, &bytes[..bytes.len().min(8)]].concat())
        };
        match decoded {
            Decoded::Char(ch, len) => {
                self.partial.drain(..len.min(held));
                self.step(vt, ch);
                len.saturating_sub(held)
            }
            Decoded::Incomplete => {
                self.partial.push(bytes[0]);
                1
            }
        }
    }

    fn step(&mut self, vt: &mut Vt, ch: char) {
        match std::mem::take(&mut self.state) {
            State::Ground | State::Csi if ch == ESC => self.state = State::Escape,
            State::Ground if !is_text(ch) => vt.control(ch),
            State::Ground if vt.lines_per_batch.is_some() => vt.raise(Event::Text(ch.into())),
            State::Ground => vt.screen.write_one(ch),
            State::Escape if vt.modes.contains(Modes::VT52) => match ch {
                'Y' => self.state = State::Vt52Row,
                _ => vt.vt52_escape(ch),
            },
            State::Escape => self.escape(vt, ch),
            State::EscapeArgument(first) => vt.escape_with_argument(first, ch),
            State::Vt52Row => self.state = State::Vt52Column(ch),
            State::Vt52Column(row) => vt.screen.go_to(
                RowNumber(row as i32 - 0x20),
                Column((ch as usize).saturating_sub(0x20)),
            ),
            State::Csi => self.in_sequence(vt, ch),
            State::OscNumber => self.in_osc_number(vt, ch),
            State::String => self.in_string(vt, ch),
            State::StringEscape if ch == '\\' => self.end_string(vt, Terminator::SevenBit),
            State::StringEscape => self.string = ControlString::default(),
            State::StringQuote => self.add_to_string(ch),
            State::Printing => match self.print_job.push(ch as u8) {
                Some(job) => vt.raise(Event::Print(job)),
                None => self.state = State::Printing,
            },
        }
    }

    fn escape(&mut self, vt: &mut Vt, ch: char) {
        self.state = match ch {
            '[' => State::Csi,
            ']' => State::OscNumber,
            'P' => State::String,
            '#' | '$' | '('..='+' | '@' => State::EscapeArgument(ch),
            _ => return vt.escape(ch),
        };
        self.sequence.clear();
    }

    fn in_sequence(&mut self, vt: &mut Vt, ch: char) {
        match u8::try_from(ch) {
            Ok(byte @ ..0x40) => {
                // Controls act at once, and the sequence goes on after them.
                if self.sequence.collect(&[byte]) == 0 {
                    vt.control(ch);
                }
                self.state = State::Csi;
            }
            Ok(last @ ..0x80) => {
                self.sequence.finish();
                self.end_sequence(vt, last);
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn end_sequence(&mut self, vt: &mut Vt, last: u8) {
        match (self.sequence.marker, last) {
            (0, b'm') => sgr::select(&mut vt.screen.pen, &self.sequence),
            (0, b'i') if self.sequence.value(0) == 5 => self.state = State::Printing,
            _ => vt.control_sequence(&self.sequence, last),
        }
    }

    fn in_osc_number(&mut self, vt: &mut Vt, ch: char) {
        // The colour resets are the only commands that need no semicolon.
        let is_reset = matches!(self.string.number, 104 | 110..=112);
        match ch.to_digit(10) {
            Some(digit) => {
                self.string.number = self.string.number.saturating_mul(10).saturating_add(digit);
                self.state = State::OscNumber;
            }
            None if ch == ';' => {
                self.string.begin_text();
                self.state = State::String;
            }
            None if is_reset && matches!(ch, '\x07' | ESC | ST) => {
                self.string.begin_text();
                self.in_string(vt, ch);
            }
            None => self.string = ControlString::default(),
        }
    }

    fn in_string(&mut self, vt: &mut Vt, ch: char) {
        match ch {
            '\x07' => self.end_string(vt, Terminator::Bell),
            ST => self.end_string(vt, Terminator::EightBit),
            ESC => self.state = State::StringEscape,
            SYN => self.state = State::StringQuote,
            '\0'..' ' => self.string = ControlString::default(),
            _ => self.add_to_string(ch),
        }
    }

    fn add_to_string(&mut self, ch: char) {
        self.string.push(ch.encode_utf8(&mut [0; 4]));
        self.state = State::String;
    }

    fn end_string(&mut self, vt: &mut Vt, terminator: Terminator) {
        if let Some(osc) = self.string.finish(terminator) {
            vt.raise(Event::Osc(osc));
        }
    }
}

/// Raises the text at the start of `bytes` as an event. Returns its length.
fn batch_text(vt: &mut Vt, bytes: &[u8], mut lines: usize) -> usize {
    let (locale, bytes) = (&vt.screen.locale, &bytes[..bytes.len().min(BATCH_BYTES)]);
    let mut len = 0;
    while lines > 0 {
        len += simd::printable_run(&bytes[len..]);
        match locale.decode_first(&bytes[len..]) {
            Decoded::Char(ch, size) if is_text(ch) => {
                (len, lines) = (len + size, lines - usize::from(ch == '\n'))
            }
            _ => break,
        }
    }
    if len > 0 {
        vt.raise(Event::Text(locale.decode(&bytes[..len])));
    }
    len
}

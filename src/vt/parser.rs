//! The state machine that splits output into text, controls, sequences and strings.
//!
//! [`Parser::step`] takes one character in any state, and defines the grammar. It deals with what is
//! peculiar to urxvt, and leaves the inside of each sequence to `vte`. The other paths only take many
//! bytes at once where that is known to give the same result.

use super::event::{Event, Terminator};
use super::header::{HeaderReader, Introducer, Progress};
use super::print_job::PrintJob;
use super::recent_sgr::Key;
use super::sequence::Sequence;
use super::state::Vt;
use super::string::{Controls, OpenString};
use super::{color_sgr, scan, sgr};
use crate::locale::{Decoded, Locale};
use crate::screen::cluster::MAX_CLUSTER_CHARS;
use crate::screen::modes::Modes;
use crate::screen::{Column, RowNumber, simd};

const BEL: char = '\x07';
/// In an OSC string, takes the next byte literally.
const SYN: char = '\x16';
const CAN: char = '\x18';
const SUB: char = '\x1a';
const ESC: char = '\x1b';
const DEL: char = '\x7f';
const ST: char = '\u{9c}';
/// The most output in one [`Event::Text`].
const BATCH_BYTES: usize = 4096;
/// No character is longer than this in any locale.
const MAX_CHARACTER_BYTES: usize = 8;
/// The digits after `ESC ] P`, with which the Linux console sets a colour: `nrrggbb`.
const LINUX_COLOUR_DIGITS: u8 = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    /// Inside a sequence that `vte` is reading.
    Header(Introducer),
    /// So many more characters belong to a sequence that does nothing.
    Skipping(u8),
    Vt52Row,
    Vt52Column(RowNumber),
    OscNumber(u32),
    ApcStart,
    String,
    /// After an escape in a string.
    StringEscape,
    /// After SYN in a string.
    StringQuote,
    Printing,
}

pub struct Parser {
    state: State,
    /// The start of a character whose end has not arrived.
    partial: Vec<u8>,
    header: HeaderReader,
    sequence: Sequence,
    string: OpenString,
    print_job: PrintJob,
    codes: scan::Codes,
    /// Room for the marks of one letter.
    marks: Vec<char>,
}

impl Default for Parser {
    fn default() -> Self {
        Self::continuing(Vec::new())
    }
}

/// Whether a character is one that extensions see in `on_add_lines`.
fn is_text(ch: char) -> bool {
    !matches!(ch, '\0'..' ' | '\u{80}'..'\u{a0}') || matches!(ch, '\r' | '\n' | '\t')
}

/// VT52 gives a row or a column as a character, counted from space.
fn vt52_coordinate(ch: char) -> usize {
    (ch as usize).saturating_sub(' ' as usize)
}

impl Parser {
    /// A parser whose input starts with the rest of a character that an earlier one was given.
    pub fn continuing(split_character: Vec<u8>) -> Self {
        Self {
            state: State::Ground,
            partial: split_character,
            header: HeaderReader::default(),
            sequence: Sequence::default(),
            string: OpenString::default(),
            print_job: PrintJob::default(),
            codes: std::array::from_fn(|_| 0),
            marks: Vec::new(),
        }
    }

    pub fn into_split_character(self) -> Vec<u8> {
        self.partial
    }

    /// Acts on `bytes` until they end, an event is raised, or batched text scrolls. Returns how many were taken.
    pub fn advance(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        vt.screen.prepare_for_output();
        let mut rest = bytes;
        while !rest.is_empty() && !vt.has_events() {
            let taken = match self.take_many(vt, rest) {
                0 => self.take_one(vt, rest),
                taken => taken,
            };
            rest = &rest[taken..];
            if vt.lines_per_batch.is_some() && vt.screen.has_scrolled_off() {
                break;
            }
        }
        bytes.len() - rest.len()
    }

    /// A shortcut for a word of coloured output while text is batched, which is called for every word.
    ///
    /// Takes a remembered SGR and the batch after it, unless `bytes` starts with anything else. Returns the
    /// text that [`Self::advance`] would have copied into an [`Event::Text`], and how many bytes were taken.
    #[inline]
    pub fn lend_batch<'a>(&self, vt: &mut Vt, bytes: &'a [u8]) -> Option<(&'a str, usize)> {
        let lines = vt.lines_per_batch?;
        let is_usual = self.state == State::Ground && !vt.modes.contains(Modes::VT52);
        if !is_usual || !self.partial.is_empty() || !vt.screen.locale.is_utf8() {
            return None;
        }
        let mut pen = vt.screen.pen;
        let start = vt.recent_sgr.apply(&mut pen, bytes);
        let batch = first_batch(&bytes[start..], lines, &vt.screen.locale);
        let text = str::from_utf8(batch).ok().filter(|text| !text.is_empty())?;
        vt.screen.prepare_for_output();
        vt.screen.pen = pen;
        Some((text, start + text.len()))
    }

    /// The fast paths. Returns 0 where none applies.
    #[inline]
    fn take_many(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        if !self.partial.is_empty() {
            return 0;
        }
        match (self.state, vt.lines_per_batch) {
            (State::Ground, _) if vt.modes.contains(Modes::VT52) => batch_text(vt, bytes),
            (State::Ground, None) => simd::with_widest_vectors(
                #[inline(always)]
                || self.ground(vt, bytes),
            ),
            (State::Ground, Some(_)) => match bytes {
                [0x1b, b'[', after @ ..] => 2 + self.control_sequence(vt, after).0,
                _ => batch_text(vt, bytes),
            },
            (State::Header(introducer), _) => self.read_header(vt, introducer, bytes),
            (State::String, _) => {
                let run = simd::printable_run(bytes);
                self.string.put(&bytes[..run]);
                run
            }
            _ => 0,
        }
    }

    /// Takes text, line ends and control sequences, which is nearly all that programs send. Not for VT52.
    #[inline(always)]
    fn ground(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        loop {
            if let [0x1b, b'[', after @ ..] = rest {
                let (len, may_go_on) = self.control_sequence(vt, after);
                rest = &after[len..];
                if may_go_on {
                    continue;
                }
                break;
            }
            let taken = match *rest {
                [0x20..=0x7f, ..] if vt.screen.takes_runs() => vt.screen.write_ascii(
                    rest,
                    #[inline(always)]
                    |pen, after| vt.recent_sgr.apply(pen, after),
                ),
                // terminfo's `sgr0` starts with this, so it comes about as often as SGR.
                [0x1b, b'(', charset @ b'0'..=b'~', ..] => {
                    vt.screen.designate_charset(0, charset);
                    3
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
                // The bytes that start a character of UTF-8 beyond ASCII.
                [0xc2..0xf5, ..] if vt.screen.takes_runs() && vt.screen.locale.is_utf8() => {
                    self.utf8(vt, rest)
                }
                _ => 0,
            };
            if taken == 0 {
                break;
            }
            rest = &rest[taken..];
        }
        bytes.len() - rest.len()
    }

    /// Takes a control sequence from after its introducer, as far as it has arrived. Returns how many bytes
    /// that was, and whether [`Self::ground`] may go on after it.
    #[inline(always)]
    fn control_sequence(&mut self, vt: &mut Vt, bytes: &[u8]) -> (usize, bool) {
        let pen = &mut vt.screen.pen;
        let len = match *bytes {
            [b'm', ..] => {
                pen.reset();
                return (1, true);
            }
            [final_byte @ b'@'..=b'~', ..] => {
                self.sequence.set_bare(final_byte);
                1
            }
            _ => {
                let key = Key::of(bytes);
                let applied = match key {
                    Some((key, len)) => vt.recent_sgr.recall(pen, key).then_some(len),
                    None => color_sgr::apply(&mut pen.paint, bytes),
                };
                if let Some(len) = applied {
                    return (len, true);
                }
                let Some(len) = self.sequence.read_plain(bytes) else {
                    return (self.unusual_control_sequence(vt, bytes), false);
                };
                self.remember_sgr(vt, key);
                len
            }
        };
        self.run_control_sequence(vt);
        let is_usual = self.state == State::Ground && !vt.modes.contains(Modes::VT52);
        (len, is_usual && !vt.has_events())
    }

    #[inline(never)]
    fn unusual_control_sequence(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        self.header.begin(Introducer::Csi);
        let (len, progress) = self.header.read(Introducer::Csi, bytes, &mut self.sequence);
        match progress {
            Progress::Complete => {
                self.remember_sgr(vt, Key::of(bytes));
                self.run_control_sequence(vt);
            }
            Progress::Unfinished => self.state = State::Header(Introducer::Csi),
            Progress::Unusable => {}
        }
        len
    }

    #[inline(always)]
    fn remember_sgr(&self, vt: &mut Vt, key: Option<(Key, usize)>) {
        if let Some((key, _)) = key
            && self.sequence.name() == (0, 0, b'm')
        {
            vt.recent_sgr.insert(key, &self.sequence);
        }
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
        if written < scan::FULL {
            read += self.word_with_marks(vt, &bytes[read..]);
        }
        read
    }

    /// Where there is one mark there are many, and the runs between them are too short to pay.
    #[inline]
    fn word_with_marks(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let screen = &mut vt.screen;
        let mut read = 0;
        loop {
            let next = match screen.locale.decode_first(&bytes[read..]) {
                Decoded::Char(ch @ '\u{a0}'.., len) => Some((ch, len)),
                _ => None,
            };
            let is_mark = next.is_some_and(|(ch, _)| screen.is_plain_mark(ch));
            if !self.marks.is_empty() && (!is_mark || self.marks.len() == MAX_CLUSTER_CHARS) {
                screen.write_marks(&self.marks);
                self.marks.clear();
            }
            let Some((ch, len)) = next else {
                return read;
            };
            if is_mark {
                self.marks.push(ch);
            } else {
                screen.write_one(ch);
            }
            read += len;
        }
    }

    /// Decodes and acts on one character. It may take no bytes, if it was held over from earlier.
    pub(super) fn take_one(&mut self, vt: &mut Vt, bytes: &[u8]) -> usize {
        let held = self.partial.len();
        let decoded = if matches!(self.state, State::StringQuote | State::Printing) {
            let byte = self.partial.first().unwrap_or(&bytes[0]);
            Decoded::Char(char::from(*byte), 1)
        } else if held == 0 {
            vt.screen.locale.decode_first(bytes)
        } else {
            let arrived = &bytes[..bytes.len().min(MAX_CHARACTER_BYTES)];
            let joined = [&self.partial, arrived].concat();
            vt.screen.locale.decode_first(&joined)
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

    /// Whatever does not set a state returns to the ground.
    fn step(&mut self, vt: &mut Vt, ch: char) {
        match std::mem::take(&mut self.state) {
            State::Ground | State::Header(_) | State::Skipping(_) if ch == ESC => {
                self.state = State::Escape
            }
            State::Ground if !is_text(ch) => vt.control(ch),
            State::Ground if vt.lines_per_batch.is_some() => vt.raise(Event::Text(ch.into())),
            State::Ground => vt.screen.write_one(ch),
            State::Escape => self.after_escape(vt, ch),
            State::Header(introducer) => self.in_header(vt, introducer, ch),
            State::Skipping(..=1) => {}
            State::Skipping(left) => self.state = State::Skipping(left - 1),
            State::Vt52Row => {
                self.state = State::Vt52Column(RowNumber::from_index(vt52_coordinate(ch)))
            }
            State::Vt52Column(row) => vt.screen.go_to(row, Column(vt52_coordinate(ch))),
            State::OscNumber(number) => self.in_osc_number(vt, number, ch),
            State::ApcStart if ch.is_control() => self.skip_string(vt, Controls::Kept, ch),
            State::ApcStart => self.open(vt.start_apc(ch)),
            State::String => self.in_string(vt, ch),
            State::StringEscape if ch == '\\' => self.string.end(vt, Terminator::SevenBit),
            State::StringEscape => {
                self.string.abandon();
                self.after_escape(vt, ch);
            }
            State::StringQuote => self.add_to_string(ch),
            State::Printing => match self.print_job.push(ch as u8) {
                Some(job) => vt.raise(Event::Print(job)),
                None => self.state = State::Printing,
            },
        }
    }

    fn after_escape(&mut self, vt: &mut Vt, ch: char) {
        let is_vt52 = vt.modes.contains(Modes::VT52);
        match ch {
            CAN | SUB => {}
            '\0'..' ' | DEL => {
                vt.control(ch);
                self.state = State::Escape;
            }
            'Y' if is_vt52 => self.state = State::Vt52Row,
            _ if is_vt52 => vt.vt52_escape(ch),
            '[' => self.begin_header(Introducer::Csi),
            'P' => self.begin_header(Introducer::Dcs),
            ']' => self.state = State::OscNumber(0),
            '_' => self.state = State::ApcStart,
            // SOS and PM.
            'X' | '^' => self.open(OpenString::default()),
            // urxvt gives this one an argument.
            '@' => self.state = State::Skipping(1),
            _ => {
                self.begin_header(Introducer::Escape);
                self.step(vt, ch);
            }
        }
    }

    fn begin_header(&mut self, introducer: Introducer) {
        self.header.begin(introducer);
        self.state = State::Header(introducer);
    }

    fn in_header(&mut self, vt: &mut Vt, introducer: Introducer, ch: char) {
        match (introducer, ch) {
            (_, ' '..='~') => _ = self.read_header(vt, introducer, &[ch as u8]),
            (Introducer::Dcs, BEL | CAN | SUB | '\u{80}'..) => {
                self.skip_string(vt, Controls::Kept, ch)
            }
            (Introducer::Dcs, _) => self.state = State::Header(introducer),
            (Introducer::Escape, CAN | SUB) | (_, '\u{80}'..) => {}
            // Controls act at once, and the sequence goes on. As in urxvt, not even CAN ends a CSI.
            _ => {
                vt.control(ch);
                self.state = State::Header(introducer);
            }
        }
    }

    /// Takes as much of a header as there is, and acts on it if that is all. Returns how much it took.
    fn read_header(&mut self, vt: &mut Vt, introducer: Introducer, bytes: &[u8]) -> usize {
        let (len, progress) = self.header.read(introducer, bytes, &mut self.sequence);
        self.state = State::Ground;
        match (progress, introducer) {
            (Progress::Unfinished, _) => self.state = State::Header(introducer),
            (Progress::Complete, Introducer::Escape) => vt.escape_sequence(&self.sequence),
            (Progress::Complete, Introducer::Csi) => self.run_control_sequence(vt),
            (Progress::Complete, Introducer::Dcs) => self.open(vt.start_dcs(&self.sequence)),
            (Progress::Unusable, Introducer::Dcs) => self.open(OpenString::default()),
            (Progress::Unusable, _) => {}
        }
        len
    }

    #[inline(always)]
    fn run_control_sequence(&mut self, vt: &mut Vt) {
        match self.sequence.name() {
            (0, 0, b'm') => sgr::select(&mut vt.screen.pen, &self.sequence),
            (0, 0, b'i') if self.sequence.value(0) == 5 => self.state = State::Printing,
            _ => vt.control_sequence(&self.sequence),
        }
    }

    fn in_osc_number(&mut self, vt: &mut Vt, number: u32, ch: char) {
        let is_colour_reset = matches!(number, 104..=119 | 139 | 149 | 804..=808);
        match ch {
            '0'..='9' => {
                let digit = ch as u32 - '0' as u32;
                self.state = State::OscNumber(number.saturating_mul(10).saturating_add(digit));
            }
            ';' => self.open(vt.start_osc(number)),
            // Only these commands need no semicolon.
            BEL | ESC | ST if is_colour_reset => {
                self.string = vt.start_osc(number);
                self.in_string(vt, ch);
            }
            // The Linux console's palette commands have no terminator to wait for.
            'P' if number == 0 => self.state = State::Skipping(LINUX_COLOUR_DIGITS),
            'R' if number == 0 => {}
            _ => self.skip_string(vt, Controls::Abandon, ch),
        }
    }

    fn open(&mut self, string: OpenString) {
        self.string = string;
        self.state = State::String;
    }

    /// Discards a string that has no usable header, from its character `ch` on.
    fn skip_string(&mut self, vt: &mut Vt, controls: Controls, ch: char) {
        self.string = OpenString::new(None, controls);
        self.in_string(vt, ch);
    }

    fn in_string(&mut self, vt: &mut Vt, ch: char) {
        match (ch, self.string.controls) {
            (BEL, _) => self.string.end(vt, Terminator::Bell),
            (ST, _) => self.string.end(vt, Terminator::EightBit),
            (ESC, _) => self.state = State::StringEscape,
            (CAN | SUB, _) => self.string.abandon(),
            // NUL is only padding. mpv ends the data of each picture with one.
            ('\0', Controls::Kept) => self.state = State::String,
            (' '.., _) | (_, Controls::Kept) => self.add_to_string(ch),
            (SYN, _) => self.state = State::StringQuote,
            ('\r' | '\n', Controls::AbandonButForLineBreaks) => self.state = State::String,
            _ => self.string.abandon(),
        }
    }

    fn add_to_string(&mut self, ch: char) {
        self.string.put(ch.encode_utf8(&mut [0; 4]).as_bytes());
        self.state = State::String;
    }
}

/// While text is batched, raises that at the start of `bytes` as an event. Returns its length.
fn batch_text(vt: &mut Vt, bytes: &[u8]) -> usize {
    let locale = &vt.screen.locale;
    let batch = first_batch(bytes, vt.lines_per_batch.unwrap_or(0), locale);
    if !batch.is_empty() {
        vt.raise(Event::Text(locale.decode(batch)));
    }
    batch.len()
}

/// The text at the start of `bytes`, up to the end of so many lines.
#[inline]
fn first_batch<'a>(bytes: &'a [u8], mut lines: usize, locale: &Locale) -> &'a [u8] {
    let bytes = &bytes[..bytes.len().min(BATCH_BYTES)];
    let mut len = 0;
    while lines > 0 {
        len += simd::printable_run(&bytes[len..]);
        match locale.decode_first(&bytes[len..]) {
            Decoded::Char(ch, size) if is_text(ch) => {
                len += size;
                lines -= usize::from(ch == '\n');
            }
            _ => break,
        }
    }
    &bytes[..len]
}

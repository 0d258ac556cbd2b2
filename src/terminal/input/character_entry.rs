//! ISO 14755 as the user sees it: the boxes that it shows, and the characters that it types.

use xkeysym::Keysym;

use crate::config::Flag;
use crate::input::Modifiers;
use crate::input::iso14755::{Entry, Outcome};
use crate::report::Result;
use crate::screen::overlay::Overlay;
use crate::screen::style::Style;
use crate::screen::{Column, Point};
use crate::terminal::Terminal;

/// The column of the box in which a character is shown beside its code.
const SAMPLE_COLUMN: i32 = 11;
const TOP: i32 = 0;
const BOTTOM: i32 = -1;

const ATTRIBUTE_NAMES: [(u32, &str); 5] = [
    (Style::BOLD, " bold"),
    (Style::ITALIC, " italic"),
    (Style::BLINK, " blink"),
    (Style::REVERSE, " rvid"),
    (Style::UNDERLINE, " uline"),
];

impl Terminal {
    /// Returns whether the key was part of an entry.
    pub(super) fn entry_key_pressed(
        &self,
        code: u8,
        keysym: Keysym,
        held: Modifiers,
    ) -> Result<bool> {
        let mut entry = self.input.entry.get();
        if entry == Entry::Off && !self.flag(Flag::Iso14755) {
            return Ok(false);
        }
        let digit = self
            .keymap()
            .filter(|_| entry != Entry::Off)
            .and_then(|keymap| keymap.hex_digit(code));
        let outcome = entry.press(keysym, held, digit);
        self.follow_entry(entry, outcome)?;
        Ok(outcome != Outcome::Passed)
    }

    /// Returns whether the key stood for its keycap.
    pub(super) fn entry_key_released(&self, keysym: Keysym, held: Modifiers) -> Result<bool> {
        let mut entry = self.input.entry.get();
        let wanted_keycap = entry == Entry::Keycap;
        let outcome = entry.release(keysym, held, self.flag(Flag::Iso14755Keycaps));
        self.follow_entry(entry, outcome)?;
        Ok(wanted_keycap)
    }

    fn follow_entry(&self, entry: Entry, outcome: Outcome) -> Result<()> {
        self.set_entry(entry);
        let (mut bytes, locale) = (Vec::new(), self.locale());
        match outcome {
            Outcome::Passed | Outcome::Consumed => {}
            Outcome::Entered(code)
                if char::from_u32(code).is_some_and(|ch| locale.encode_char(ch, &mut bytes)) =>
            {
                self.write_typed(&bytes);
            }
            Outcome::Entered(_) | Outcome::Refused => self.ring_bell()?,
        }
        Ok(())
    }

    pub(super) fn set_entry(&self, entry: Entry) {
        if self.input.entry.replace(entry) == entry {
            return;
        }
        let overlay = match entry {
            Entry::Off | Entry::Inspecting => None,
            Entry::Started => Some(self.notice("ISO 14755 mode")),
            Entry::Keycap => Some(self.notice("KEYCAP PICTURE INSERT MODE")),
            Entry::Code(code) => {
                Some(self.description(&[code], Style::DEFAULT.0, "col 0 row -1 @-1", |_, _| BOTTOM))
            }
        };
        self.screen().overlays.own = overlay;
        self.request_frame();
    }

    /// Describes the character in a cell of the view.
    pub(super) fn inspect(&self, row: usize, col: usize) {
        self.set_entry(Entry::Inspecting);
        let mut screen = self.screen();
        let (view_start, rows) = (screen.view_start(), screen.rows());
        let at = Point {
            row: view_start + row as i32,
            col: Column(col),
        };
        let (cells, tables) = screen.row(at.row);
        let (col, mut text) = (cells.character_at(at.col.0).start, String::new());
        tables.clusters.expand(cells.text()[col], &mut text);
        let rendition = screen.renditions(at.row)[col];
        drop(screen);
        let codes: Vec<u32> = text.chars().map(u32::from).collect();
        let out_of_the_way = |width, height| {
            if col < width + 2 && row + height + 2 >= rows {
                TOP
            } else {
                BOTTOM
            }
        };
        let overlay = self.description(
            &codes,
            rendition,
            &format!("col {col} row {row} @{}", view_start.0),
            out_of_the_way,
        );
        self.screen().overlays.own = Some(overlay);
        self.request_frame();
    }

    fn notice(&self, text: &str) -> Overlay {
        self.text_box(&[text.into()], text.len(), BOTTOM)
    }

    /// A box with each character's code and font. `place` gives its row from its width and height.
    fn description(
        &self,
        codes: &[u32],
        rendition: u32,
        heading: &str,
        place: impl Fn(usize, usize) -> i32,
    ) -> Overlay {
        let style = Style(rendition);
        let characters = codes
            .iter()
            .map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        let (fg, bg) = style.slots();
        let names: String = ATTRIBUTE_NAMES
            .iter()
            .filter(|(bit, _)| style.has(*bit))
            .map(|(_, name)| *name)
            .collect();
        let mut lines = vec![heading.to_owned()];
        lines.extend(codes.iter().map(|code| format!("{code:8x} =")));
        lines.push(format!("{rendition:08x} = fg {fg} bg {bg}{names}"));
        lines.extend(
            characters
                .clone()
                .filter_map(|ch| Some(self.surface()?.fonts.borrow_mut().name_for(ch, style))),
        );
        let width = lines
            .iter()
            .map(|line| line.chars().count())
            .max()
            .unwrap_or(0);
        let mut overlay = self.text_box(&lines, width, place(width, lines.len()));
        let emphasis = Style::OVERLAY.0 | rendition & (Style::BOLD | Style::ITALIC);
        for (row, ch) in (1..).zip(characters.map(|ch| if ch.is_control() { ' ' } else { ch })) {
            // A combining mark needs something to sit on.
            let sample = if self.locale().width(ch.into()) == 0 {
                format!(" {ch}")
            } else {
                ch.into()
            };
            let cells = self.screen().encode_cells(&sample).unwrap_or_default();
            overlay.set(SAMPLE_COLUMN, row, &cells, &vec![emphasis; cells.len()]);
        }
        overlay
    }

    fn text_box(&self, lines: &[String], width: usize, row: i32) -> Overlay {
        let mut screen = self.screen();
        let width = width.min(screen.cols().saturating_sub(2));
        let mut overlay = Overlay::new(0, row, width, lines.len(), Style::OVERLAY.0, true);
        for (row, line) in (0..).zip(lines) {
            overlay.set(0, row, &screen.encode_cells(line).unwrap_or_default(), &[]);
        }
        overlay
    }
}

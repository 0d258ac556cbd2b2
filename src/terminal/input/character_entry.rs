//! ISO 14755 as the user sees it: the boxes that it shows, and the characters that it types.

use std::cell::Cell;
use std::rc::Rc;

use super::events::KeyEvent;
use crate::config::Flag;
use crate::input::iso14755::{Entry, Outcome};
use crate::report::Result;
use crate::screen::overlay::Overlay;
use crate::screen::style::Style;
use crate::terminal::bell::Bell;
use crate::terminal::context::Context;
use crate::terminal::dimensions::Pixel;
use crate::terminal::frames::Frames;
use crate::terminal::tty::Tty;
use crate::terminal::viewport::{ViewCell, Viewport};

/// The column of the box in which a character is shown beside its code.
const SAMPLE_COLUMN: i32 = 11;
/// The rows that a box is placed at.
const TOP: i32 = 0;
const BOTTOM: i32 = -1;
/// The cells that a box's border adds to its width, and to its height.
const BORDERS: usize = 2;

const ATTRIBUTE_NAMES: [(u32, &str); 5] = [
    (Style::BOLD, " bold"),
    (Style::ITALIC, " italic"),
    (Style::BLINK, " blink"),
    (Style::REVERSE, " rvid"),
    (Style::UNDERLINE, " uline"),
];

pub struct CharacterEntry {
    context: Rc<Context>,
    frames: Rc<Frames>,
    viewport: Rc<Viewport>,
    tty: Rc<Tty>,
    bell: Rc<Bell>,
    state: Cell<Entry>,
    /// Nothing else has happened since Control and Shift went down, so letting go asks for a keycap.
    is_tap: Cell<bool>,
}

impl CharacterEntry {
    pub fn new(
        context: &Rc<Context>,
        frames: &Rc<Frames>,
        viewport: &Rc<Viewport>,
        tty: &Rc<Tty>,
        bell: &Rc<Bell>,
    ) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
            bell: bell.clone(),
            state: Cell::default(),
            is_tap: Cell::new(false),
        })
    }

    /// Whether the next key stands for the picture on its cap.
    pub fn wants_keycap(&self) -> bool {
        self.state.get() == Entry::Keycap
    }

    pub fn has_pointer(&self) -> bool {
        self.state.get().takes_pointer()
    }

    pub fn cancel(&self) {
        self.enter(Entry::Off);
    }

    /// Sees every press and release, whoever takes it. Of a key that an input method takes, only the release comes.
    pub fn note_key(&self, key: &KeyEvent) {
        if !key.keysym.is_modifier_key() {
            self.rule_out_tap();
        }
    }

    /// Control and Shift, if they are down, have been part of a chord.
    pub fn rule_out_tap(&self) {
        self.is_tap.set(false);
    }

    /// Returns whether the key was part of an entry.
    pub fn key_pressed(&self, key: &KeyEvent) -> Result<bool> {
        let mut state = self.state.get();
        if state == Entry::Off && !self.context.flag(Flag::Iso14755) {
            return Ok(false);
        }
        let digit = key.hex_digit.filter(|_| state != Entry::Off);
        let outcome = state.press(key.keysym, key.modifiers, digit);
        self.follow(state, outcome)?;
        Ok(outcome != Outcome::Passed)
    }

    /// Returns whether the key stood for its keycap.
    pub fn key_released(&self, key: &KeyEvent) -> Result<bool> {
        let wanted_keycap = self.wants_keycap();
        let allows_keycaps = self.is_tap.get() && self.context.flag(Flag::Iso14755Keycaps);
        let mut state = self.state.get();
        let outcome = state.release(key.keysym, key.modifiers, allows_keycaps);
        self.follow(state, outcome)?;
        Ok(wanted_keycap)
    }

    fn follow(&self, state: Entry, outcome: Outcome) -> Result<()> {
        self.enter(state);
        match outcome {
            Outcome::Passed | Outcome::Consumed => Ok(()),
            Outcome::Entered(code) => self.type_code(code),
            Outcome::Refused => self.bell.ring(),
        }
    }

    fn type_code(&self, code: u32) -> Result<()> {
        let mut bytes = Vec::new();
        let locale = self.context.locale();
        if !char::from_u32(code).is_some_and(|ch| locale.encode_char(ch, &mut bytes)) {
            return self.bell.ring();
        }
        self.tty.write_typed(&bytes);
        Ok(())
    }

    fn enter(&self, state: Entry) {
        if self.state.replace(state) == state {
            return;
        }
        self.is_tap.set(state == Entry::Started);
        self.show(match state {
            Entry::Off | Entry::Inspecting => None,
            Entry::Started => Some(self.notice("ISO 14755 mode")),
            Entry::Keycap => Some(self.notice("KEYCAP PICTURE INSERT MODE")),
            Entry::Code(code) => {
                Some(self.description(&[code], Style::DEFAULT, "col 0 row -1 @-1", None))
            }
        });
    }

    fn show(&self, overlay: Option<Overlay>) {
        self.context.screen().overlays.own = overlay;
        self.frames.request();
    }

    /// Describes the character under the pointer, if the entry has the pointer. Returns whether it has.
    pub fn inspect(&self, pixel: Pixel) -> bool {
        if !self.has_pointer() {
            return false;
        }
        if let Some(cell) = self.viewport.cell_under(pixel) {
            self.enter(Entry::Inspecting);
            self.show(Some(self.describe_cell(cell)));
        }
        true
    }

    fn describe_cell(&self, mut cell: ViewCell) -> Overlay {
        let row = self.viewport.point_of(cell).row;
        let mut screen = self.context.screen();
        let view_start = screen.view_start();
        let (cells, tables) = screen.row(row);
        cell.col.0 = cells.character_at(cell.col.0).start;
        let mut text = String::new();
        tables.clusters.expand(cells.text()[cell.col.0], &mut text);
        let style = Style(screen.renditions(row)[cell.col.0]);
        drop(screen);

        let codes: Vec<u32> = text.chars().map(u32::from).collect();
        let heading = format!("col {} row {} @{}", cell.col.0, cell.row, view_start.0);
        self.description(&codes, style, &heading, Some(cell))
    }

    fn notice(&self, text: &str) -> Overlay {
        self.text_box(&[text.into()], None)
    }

    /// A box with each character's code and font.
    fn description(
        &self,
        codes: &[u32],
        style: Style,
        heading: &str,
        keep_clear: Option<ViewCell>,
    ) -> Overlay {
        let to_char = |&code: &u32| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        let characters: Vec<char> = codes.iter().map(to_char).collect();
        let frontend = self.context.frontend();
        let font_name = |&ch: &char| frontend.font_name(ch, style);

        let mut lines = vec![heading.to_owned()];
        lines.extend(codes.iter().map(|code| format!("{code:8x} =")));
        lines.push(describe_style(style));
        lines.extend(characters.iter().filter_map(font_name));
        let mut overlay = self.text_box(&lines, keep_clear);

        let emphasis = Style::OVERLAY.0 | style.0 & (Style::BOLD | Style::ITALIC);
        for (row, ch) in (1..).zip(characters) {
            let sample = self.sample(ch);
            let cells = self.context.screen().encode_cells(&sample);
            let cells = cells.unwrap_or_default();
            overlay.set(SAMPLE_COLUMN, row, &cells, &vec![emphasis; cells.len()]);
        }
        overlay
    }

    /// A character in a form that can be shown alone.
    fn sample(&self, ch: char) -> String {
        if ch.is_control() {
            " ".into()
        } else if self.context.locale().width(ch.into()) == 0 {
            // A combining mark needs something to sit on.
            format!(" {ch}")
        } else {
            ch.into()
        }
    }

    /// A box at the bottom left, or at the top left if it would cover `keep_clear`.
    fn text_box(&self, lines: &[String], keep_clear: Option<ViewCell>) -> Overlay {
        let mut screen = self.context.screen();
        let longest = lines.iter().map(|line| line.chars().count()).max();
        let width = longest.unwrap_or(0);
        let height = lines.len();
        let would_cover = keep_clear.is_some_and(|cell| {
            cell.col.0 < width + BORDERS && cell.row + height + BORDERS >= screen.rows()
        });
        let row = if would_cover { TOP } else { BOTTOM };
        let width = width.min(screen.cols().saturating_sub(BORDERS));
        let mut overlay = Overlay::new(0, row, width, height, Style::OVERLAY.0, true);
        for (row, line) in (0..).zip(lines) {
            overlay.set(0, row, &screen.encode_cells(line).unwrap_or_default(), &[]);
        }
        overlay
    }
}

fn describe_style(style: Style) -> String {
    let (fg, bg) = style.slots();
    let mut line = format!("{:08x} = fg {fg} bg {bg}", style.0);
    for (attribute, name) in ATTRIBUTE_NAMES {
        if style.has(attribute) {
            line.push_str(name);
        }
    }
    line
}

//! Byte streams in, screens and events out.

mod controls;
mod editing;
mod grammar;
mod margins;
mod modes;
mod pictures;
mod properties;
mod rectangles;
mod replay;
mod reports;
mod strings;
mod styles;

use super::{Event, Parser, Vt};
use crate::locale::Locale;
use crate::screen::Column;
use crate::screen::Screen;

/// Output that fills a screen of ten columns and four rows.
const FILLED: &str = "0123456789\r\nabcdefghij\r\nABCDEFGHIJ\r\nklmnopqrst";

#[track_caller]
fn check(output: &str, expected: &str) {
    assert_eq!(Bench::after(output).text(), expected, "after {output:?}");
}

/// Checks an edit of a full screen, with the cursor on the `d`.
#[track_caller]
fn check_edit(edit: &str, expected: &str) {
    check(&format!("{FILLED}\x1b[2;4H{edit}"), expected);
}

#[track_caller]
fn check_reply(question: &str, expected: &str) {
    assert_eq!(Bench::after(question).replies(), expected, "{question:?}");
}

/// A terminal without a window.
pub struct Bench {
    pub vt: Vt,
    parser: Parser,
    pub events: Vec<Event>,
}

impl Bench {
    pub fn new(cols: usize, rows: usize, history: usize) -> Self {
        let screen = Screen::new(cols, rows, history, Locale::open("C.UTF-8").unwrap());
        Self {
            vt: Vt::new(screen),
            parser: Parser::default(),
            events: Vec::new(),
        }
    }

    /// A screen of ten columns and four rows that has been sent `output`.
    pub fn after(output: &str) -> Self {
        let mut bench = Self::new(10, 4, 100);
        bench.print(output);
        bench
    }

    pub fn print(&mut self, output: impl AsRef<[u8]>) -> &mut Self {
        self.feed(output.as_ref(), Parser::advance)
    }

    fn feed(
        &mut self,
        mut bytes: &[u8],
        take: fn(&mut Parser, &mut Vt, &[u8]) -> usize,
    ) -> &mut Self {
        while !bytes.is_empty() {
            bytes = &bytes[take(&mut self.parser, &mut self.vt, bytes)..];
            self.vt.screen.take_scrolled_off();
            while let Some(event) = self.vt.next_event() {
                match event {
                    Event::Text(text) => self.vt.screen.write_text(&text),
                    other => self.events.push(other),
                }
            }
        }
        self.vt.screen.check_invariants();
        self
    }

    /// History and the screen, with `|` after a row that ends its line and `+` after one that wraps.
    pub fn text(&mut self) -> String {
        let screen = &mut self.vt.screen;
        let mut text = String::new();
        for row in screen.all_rows().iter() {
            screen.append_text(row, Column::FIRST..screen.end_col(), &mut text);
            text.truncate(text.trim_end_matches(' ').len());
            text.push(if screen.wraps(row) { '+' } else { '|' });
        }
        text
    }

    pub fn cursor(&self) -> (usize, usize) {
        (
            self.vt.screen.cursor().row.index(),
            self.vt.screen.cursor().col.0,
        )
    }

    pub fn replies(&mut self) -> String {
        let reply = |event| {
            if let Event::Reply(text) = event {
                Some(text)
            } else {
                None
            }
        };
        self.events.drain(..).filter_map(reply).collect()
    }
}

//! Pictures, from their sequences to the strips that the renderer is given.

mod animation;
mod iterm2;
mod kitty;
mod limits;
mod placements;
mod sixel;
mod text;

use std::io::Cursor;
use std::time::Instant;

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use image::{ImageFormat, RgbaImage};

use crate::config::Env;
use crate::locale::Locale;
use crate::picture::bitmap::{Quality, TRANSPARENT};
use crate::picture::geometry::{Rect, Size};
use crate::picture::view::{Strip, View};
use crate::screen::Screen;
use crate::screen::frame::Frame;
use crate::vt::{Event, Parser, Vt};

/// A row is one band of sixels high.
const CELL: Size = Size::new(4, 6);
const MEMORY: usize = 1 << 20;

/// A terminal of six columns and four rows that shows pictures.
struct Gallery {
    vt: Vt,
    parser: Parser,
    cell: Size,
    env: Env,
    now: Instant,
}

impl Gallery {
    fn new() -> Self {
        let vt = Vt::new(Screen::new(6, 4, 100, Locale::open("C.UTF-8").unwrap()));
        vt.pictures.borrow_mut().configure(true, MEMORY);
        Self {
            vt,
            parser: Parser::default(),
            cell: CELL,
            env: Env::default(),
            now: Instant::now(),
        }
    }

    fn after(output: &str) -> Self {
        let mut gallery = Self::new();
        gallery.print(output);
        gallery
    }

    /// Returns the answers, those of the kitty protocol without their frames and explanations.
    fn print(&mut self, output: &str) -> String {
        let mut bytes = output.as_bytes();
        let mut answers = Vec::new();
        while !bytes.is_empty() {
            bytes = &bytes[self.parser.advance(&mut self.vt, bytes)..];
            self.vt.screen.take_scrolled_off();
            while let Some(event) = self.vt.next_event() {
                answers.extend(self.act_on(event));
            }
        }
        self.vt.screen.check_invariants();
        answers.join(" ")
    }

    fn act_on(&mut self, event: Event) -> Option<String> {
        match event {
            Event::Picture => {
                let mut pictures = self.vt.pictures.borrow_mut();
                let arrival = pictures.take_arrival(&self.vt.screen, self.cell, &self.env);
                let answer = pictures.carry_out(arrival, &mut self.vt.screen, self.cell)?;
                let text = answer.strip_prefix("\x1b_G")?.strip_suffix("\x1b\\")?;
                text.split(':').next().map(String::from)
            }
            Event::Reply(text) => Some(text),
            Event::Osc(osc) => Some(osc.text),
            _ => None,
        }
    }

    fn kitty(&mut self, keys: &str, data: &[u8]) -> String {
        self.print(&kitty(keys, data))
    }

    fn view(&mut self) -> View {
        let mut frame = Frame::default();
        self.vt.screen.snapshot(&mut frame);
        let mut pictures = self.vt.pictures.borrow_mut();
        pictures.view(&self.vt.screen, &mut frame, self.cell, || self.now)
    }

    /// The colour in the middle of each cell as a letter, with `|` between rows and no blanks at any end.
    fn shown(&mut self) -> String {
        let view = self.view();
        let row_of_letters = |strips: &Vec<Strip>| {
            let letter = |col| {
                strips
                    .iter()
                    .rev()
                    .find_map(|strip| letter_at(strip, col, self.cell))
            };
            let letters = (0..self.vt.screen.cols()).map(|col| letter(col).unwrap_or('.'));
            letters.collect::<String>().trim_end_matches('.').to_owned()
        };
        let rows: Vec<_> = view.rows.iter().map(row_of_letters).collect();
        rows.join("|").trim_end_matches('|').to_owned()
    }

    fn cursor(&self) -> (usize, usize) {
        let cursor = self.vt.screen.cursor();
        (cursor.row.index(), cursor.col.0)
    }

    fn used_memory(&self) -> usize {
        self.vt.pictures.borrow().used_memory()
    }
}

fn letter_at(strip: &Strip, col: usize, cell: Size) -> Option<char> {
    let x = i64::from(col as u32 * cell.width + cell.width / 2) - strip.x;
    let y = i64::from(cell.height / 2) - strip.y;
    let middle = Rect::new(x.try_into().ok()?, y.try_into().ok()?, Size::new(1, 1));
    let scaled = &strip.picture;
    if !strip.columns.contains(&col) || !Rect::whole(scaled.size).contains(middle) {
        return None;
    }
    let mut pixel = [TRANSPARENT];
    let bitmap = scaled.bitmap.upgrade().unwrap();
    bitmap
        .scale_part(
            scaled.source,
            scaled.size,
            middle,
            Quality::Quick,
            &mut pixel,
        )
        .unwrap();
    match pixel[0] {
        TRANSPARENT => None,
        [0, 0, 255, 255] => Some('r'),
        [0, 255, 0, 255] => Some('g'),
        [255, 0, 0, 255] => Some('b'),
        _ => Some('?'),
    }
}

/// A picture with a cell for each letter, written as `Gallery::shown` does.
fn picture(letters: &str) -> RgbaImage {
    let rows: Vec<_> = letters.split('|').map(str::as_bytes).collect();
    let width = rows[0].len() as u32 * CELL.width;
    RgbaImage::from_fn(width, rows.len() as u32 * CELL.height, |x, y| {
        image::Rgba(
            match rows[(y / CELL.height) as usize][(x / CELL.width) as usize] {
                b'r' => [255, 0, 0, 255],
                b'g' => [0, 255, 0, 255],
                b'b' => [0, 0, 255, 255],
                _ => [0; 4],
            },
        )
    })
}

fn png(letters: &str) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture(letters)
        .write_to(&mut file, ImageFormat::Png)
        .unwrap();
    file.into_inner()
}

/// A sixel picture with a transparent background.
fn sixel(letters: &str) -> String {
    let data = letters.chars().map(|letter| match letter {
        'r' => "#1!4~",
        'g' => "#2!4~",
        'b' => "#3!4~",
        '|' => "-",
        _ => "!4?",
    });
    let colors = "#1;2;100;0;0#2;2;0;100;0#3;2;0;0;100";
    format!("\x1bP0;1q{colors}{}\x1b\\", data.collect::<String>())
}

fn kitty(keys: &str, data: &[u8]) -> String {
    format!("\x1b_G{keys};{}\x1b\\", BASE64_STANDARD.encode(data))
}

/// A kitty picture at the cursor, which stays.
fn floating(keys: &str, letters: &str) -> String {
    kitty(&format!("a=T,f=100,C=1,{keys}"), &png(letters))
}

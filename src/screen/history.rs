//! Rows that have scrolled off, packed without loss.
//!
//! A packed row refers to no table, so tables only have to serve what is on screen. Its bytes are:
//! the codes, at one, two or four bytes each; the text of each cluster among them; and the style
//! runs, of which the last reaches to any width. Plain default text has no runs at all.

use std::collections::VecDeque;

use super::Tables;
use super::cluster::is_cluster;
use super::row::Row;
use super::style::{Color, Effects, Paint, Style};

/// In a packed rich style, says that more than two colours follow.
const DECORATED: u32 = 1;

#[derive(Clone)]
pub struct PackedRow {
    bytes: Box<[u8]>,
    cells: u16,
    code_size: u8,
    pub len: u16,
    pub wrapped: bool,
    pub seen: bool,
}

impl PackedRow {
    pub fn pack(row: &Row, tables: &Tables, scratch: &mut Vec<u8>) -> Self {
        let (cells, fill) = row.used();
        let (text, styles) = (&row.text()[..cells], &row.styles()[..cells]);
        let all_bits = text.iter().fold(0, |bits, code| bits | code);
        let is_unstyled = styles.iter().fold(fill == Style::DEFAULT, |all, &style| all & (style == fill));
        let code_size = match all_bits {
            0..0x100 => 1,
            0x100..0x1_0000 => 2,
            _ => 4,
        };
        let bytes = if code_size == 1 && is_unstyled {
            text.iter().map(|&code| code as u8).collect()
        } else {
            scratch.clear();
            pack_text(text, code_size, tables, scratch);
            if !is_unstyled {
                pack_styles(styles, fill, tables, scratch);
            }
            scratch.as_slice().into()
        };
        Self {
            bytes,
            cells: cells as u16,
            code_size,
            len: row.len as u16,
            wrapped: row.wrapped,
            seen: row.seen,
        }
    }

    /// Fills `row`, dropping whatever is beyond its width.
    pub fn unpack(&self, row: &mut Row, tables: &mut Tables) {
        let cols = row.text().len();
        let (codes, rest) = self.bytes.split_at(usize::from(self.cells) * usize::from(self.code_size));
        let mut rest = Reader(rest);
        row.clear(Style::DEFAULT);
        let (text, _) = row.cells_mut(0..cols.min(self.cells.into()));
        match self.code_size {
            1 => text.iter_mut().zip(codes).for_each(|(cell, &code)| *cell = code.into()),
            2 => {
                let codes = codes.as_chunks().0.iter().map(|&code| u16::from_ne_bytes(code));
                text.iter_mut().zip(codes).for_each(|(cell, code)| *cell = code.into());
            }
            _ => {
                for (col, &code) in codes.as_chunks().0.iter().enumerate() {
                    let mut code = u32::from_ne_bytes(code);
                    if is_cluster(code) {
                        code = tables.clusters.intern(rest.text());
                    }
                    if let Some(cell) = text.get_mut(col) {
                        *cell = code;
                    }
                }
            }
        }
        let mut start = 0;
        while !rest.0.is_empty() {
            let end = usize::from(u16::from_ne_bytes(rest.take()));
            let style = rest.style(tables);
            if end > self.cells.into() {
                row.blank(start..cols, style);
            } else {
                row.cells_mut(start..end.min(cols)).1.fill(style);
            }
            start = end.min(cols);
        }
        (row.len, row.wrapped, row.seen) = (cols.min(self.len.into()), self.wrapped, self.seen);
    }

    /// Whether the row is a whole line that rewrapping to `cols` leaves as it is.
    pub fn fits(&self, cols: usize) -> bool {
        !self.wrapped && self.cells <= self.len && usize::from(self.len) <= cols
    }
}

fn pack_text(text: &[u32], code_size: u8, tables: &Tables, bytes: &mut Vec<u8>) {
    match code_size {
        1 => bytes.extend(text.iter().map(|&code| code as u8)),
        2 => bytes.extend(text.iter().flat_map(|&code| (code as u16).to_ne_bytes())),
        _ => {
            bytes.extend(text.iter().flat_map(|code| code.to_ne_bytes()));
            for &code in text.iter().filter(|&&code| is_cluster(code)) {
                let cluster = tables.clusters.get(code).unwrap_or("\u{fffd}");
                bytes.push(cluster.len() as u8);
                bytes.extend_from_slice(cluster.as_bytes());
            }
        }
    }
}

fn pack_styles(styles: &[Style], fill: Style, tables: &Tables, bytes: &mut Vec<u8>) {
    let mut push_run = |end: u16, style: Style| {
        let ([a, b], [c, d, e, f]) = (end.to_ne_bytes(), style.0.to_ne_bytes());
        if !style.has(Style::RICH) {
            return bytes.extend_from_slice(&[a, b, c, d, e, f]);
        }
        let paint = tables.styles.paint(style);
        let is_decorated = paint != Paint::colors(paint.fg, paint.bg);
        let head = style.0 & Style::ATTRIBUTES | Style::RICH | if is_decorated { DECORATED } else { 0 };
        let words = [head, paint.fg.0, paint.bg.0, paint.underline.0, paint.effects.bits(), paint.link];
        bytes.extend_from_slice(&[a, b]);
        bytes.extend_from_slice(
            words.map(u32::to_ne_bytes)[..if is_decorated { 6 } else { 3 }].as_flattened(),
        );
    };
    let mut end = 0;
    for run in styles.chunk_by(|left, right| left == right) {
        end += run.len() as u16;
        push_run(end, run[0]);
    }
    if fill != Style::DEFAULT {
        push_run(u16::MAX, fill);
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (head, rest) = self.0.split_first_chunk().expect("a packed row is whole");
        self.0 = rest;
        *head
    }

    fn word(&mut self) -> u32 {
        u32::from_ne_bytes(self.take())
    }

    fn text(&mut self) -> &'a str {
        let [len] = self.take();
        let (text, rest) = self.0.split_at(len.into());
        self.0 = rest;
        std::str::from_utf8(text).expect("a packed cluster is UTF-8")
    }

    fn style(&mut self, tables: &mut Tables) -> Style {
        let head = Style(self.word());
        if !head.has(Style::RICH) {
            return head;
        }
        let mut paint = Paint::colors(Color(self.word()), Color(self.word()));
        if head.has(DECORATED) {
            paint.underline = Color(self.word());
            paint.effects = Effects::from_bits_retain(self.word());
            paint.link = self.word();
        }
        tables.styles.intern(head.0 & Style::ATTRIBUTES, &paint)
    }
}

/// The most recent rows, oldest first. Memory is taken as they arrive.
#[derive(Default)]
pub struct History {
    pub rows: VecDeque<PackedRow>,
    pub capacity: usize,
    scratch: Vec<u8>,
}

impl History {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, ..Self::default() }
    }

    pub fn pack(&mut self, row: &Row, tables: &Tables) -> PackedRow {
        PackedRow::pack(row, tables, &mut self.scratch)
    }

    #[inline]
    pub fn push(&mut self, row: &Row, tables: &Tables) {
        if self.capacity > 0 {
            let packed = self.pack(row, tables);
            self.push_packed(packed);
        }
    }

    #[inline]
    pub fn push_packed(&mut self, row: PackedRow) {
        if self.rows.len() >= self.capacity {
            self.rows.pop_front();
        }
        self.rows.push_back(row);
    }

    /// The index of a row that is numbered from -1, the most recent, upwards.
    pub fn index(&self, row: i32) -> usize {
        self.rows.len() - row.unsigned_abs() as usize
    }
}

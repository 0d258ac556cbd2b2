//! A row as a few bytes, without loss.
//!
//! A packed row refers to neither the style table nor the cluster table, so those only have to serve
//! what is on screen. Its bytes are: the codes, at one, two or four bytes each; the text of each
//! cluster among them; and the style runs, of which the last reaches to any width. Plain default
//! text has no runs at all.

use super::annotations::Annotations;
use super::cluster::is_cluster;
use super::row::Row;
use super::simd::{self, BLOCK};
use super::style::{Color, Effects, Paint, Style};
use super::tables::Tables;

/// In a packed rich style, says that more than two colours follow.
const DECORATED: u32 = 1;

/// What follows the text of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Nothing,
    /// The cell that a wide character did not fit in.
    Gap,
    /// Cells, or colour, beyond the row's length.
    Tail,
}

/// How large the largest code of a row is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Codes {
    Ascii,
    OneByte,
    TwoBytes,
    FourBytes,
}

impl Codes {
    fn size(self) -> usize {
        match self {
            Self::Ascii | Self::OneByte => 1,
            Self::TwoBytes => 2,
            Self::FourBytes => 4,
        }
    }
}

/// What is known of a packed row without reading its bytes.
#[derive(Clone, Copy)]
pub struct RowHeader {
    cells: u16,
    codes: Codes,
    ending: Ending,
    pub len: u16,
    pub wrapped: bool,
    pub seen: bool,
}

#[derive(Clone, Copy)]
pub struct PackedRow<'a> {
    pub header: RowHeader,
    pub bytes: &'a [u8],
    pub annotations: Option<&'a Annotations>,
}

/// Appends the cells of a row to `bytes`.
#[inline]
pub fn pack(row: &Row, tables: &Tables, bytes: &mut Vec<u8>) -> RowHeader {
    let (cells, fill) = row.used();
    // The blanks after the used cells change no answer, and spare the loops their odd ends.
    let rounded = cells.next_multiple_of(BLOCK).min(row.text().len());
    let text = &row.text()[..rounded];
    let (blocks, rest) = text.as_chunks();
    let code_bits = if row.is_ascii() {
        0
    } else {
        text.iter().fold(0, |bits, code| bits | code)
    };
    let codes = match code_bits {
        0..0x80 => Codes::Ascii,
        0x80..0x100 => Codes::OneByte,
        0x100..0x1_0000 => Codes::TwoBytes,
        _ => Codes::FourBytes,
    };
    let text_end = bytes.len() + cells * codes.size();
    match codes.size() {
        1 => {
            blocks
                .iter()
                .for_each(|block| bytes.extend_from_slice(&simd::narrow(block)));
            rest.iter().for_each(|&code| bytes.push(code as u8));
        }
        2 => {
            blocks
                .iter()
                .for_each(|block| bytes.extend_from_slice(simd::halve(block).as_flattened()));
            bytes.extend(rest.iter().flat_map(|&code| (code as u16).to_ne_bytes()));
        }
        _ => bytes.extend(text.iter().flat_map(|code| code.to_ne_bytes())),
    }
    bytes.truncate(text_end);
    if codes == Codes::FourBytes {
        pack_clusters(text, tables, bytes);
    }
    if !row.is_unstyled() {
        pack_styles(row.styles(), cells, fill, tables, bytes);
    }
    let ending = if row.ends_in_gap {
        Ending::Gap
    } else if cells > row.len || fill != Style::DEFAULT {
        Ending::Tail
    } else {
        Ending::Nothing
    };
    RowHeader {
        cells: cells as u16,
        codes,
        ending,
        len: row.len as u16,
        wrapped: row.wrapped,
        seen: row.seen,
    }
}

impl<'a> PackedRow<'a> {
    /// The text of the cells that are in use, if that is all ASCII.
    pub fn ascii(&self) -> Option<&'a [u8]> {
        let codes = &self.bytes[..self.header.cells.into()];
        (self.header.codes == Codes::Ascii).then_some(codes)
    }

    /// How many columns it takes to hold the row.
    pub fn width(&self) -> usize {
        self.header.cells.max(self.header.len).into()
    }

    /// Fills `row`, which hides whatever is beyond its width.
    pub fn unpack(&self, row: &mut Row, tables: &mut Tables) {
        self.unpack_cells(row, tables);
        if self.width() > row.cols() {
            let mut whole = Row::new(self.width());
            self.unpack_cells(&mut whole, tables);
            row.set_uncut(whole);
        }
        if let Some(annotations) = self.annotations {
            row.set_annotations(annotations.clone());
        }
    }

    fn unpack_cells(&self, row: &mut Row, tables: &mut Tables) {
        let cols = row.cols();
        let (codes, rest) = self
            .bytes
            .split_at(usize::from(self.header.cells) * self.header.codes.size());
        let mut rest = Reader(rest);
        row.clear(Style::DEFAULT);
        let (text, _) = row.cells_mut(0..cols.min(self.header.cells.into()));
        match self.header.codes.size() {
            1 => text
                .iter_mut()
                .zip(codes)
                .for_each(|(cell, &code)| *cell = code.into()),
            2 => {
                let codes = codes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&code| u16::from_ne_bytes(code));
                text.iter_mut()
                    .zip(codes)
                    .for_each(|(cell, code)| *cell = code.into());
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
            if end > self.header.cells.into() {
                row.blank(start..cols, style);
            } else {
                row.cells_mut(start..end.min(cols)).1.fill(style);
            }
            start = end.min(cols);
        }
        row.len = cols.min(self.header.len.into());
        row.wrapped = self.header.wrapped;
        row.ends_in_gap = self.header.ending == Ending::Gap && self.width() <= cols;
        row.seen = self.header.seen;
    }

    /// Whether the row is a piece of a line that is exactly `cols` long.
    pub fn fills(&self, cols: usize) -> bool {
        self.header.wrapped && usize::from(self.header.len) == cols && self.width() == cols
    }

    /// Whether the row is a whole line that rewrapping to `cols` leaves as it is.
    pub fn fits(&self, cols: usize) -> bool {
        !self.header.wrapped
            && self.header.ending == Ending::Nothing
            && usize::from(self.header.len) <= cols
    }
}

fn pack_clusters(text: &[u32], tables: &Tables, bytes: &mut Vec<u8>) {
    for &code in text.iter().filter(|&&code| is_cluster(code)) {
        let cluster = tables.clusters.get(code).unwrap_or("\u{fffd}");
        bytes.push(cluster.len() as u8);
        bytes.extend_from_slice(cluster.as_bytes());
    }
}

/// Packs the styles of the first `cells` cells, and `fill` for the rest.
fn pack_styles(styles: &[Style], cells: usize, fill: Style, tables: &Tables, bytes: &mut Vec<u8>) {
    let start = bytes.len();
    for first in (0..cells).step_by(u64::BITS as usize) {
        // Where runs end is as good as random, so they are found without a branch that could be mispredicted.
        let mut ends = run_ends(&styles[first..], cells - first - 1);
        while ends != 0 {
            let last = first + ends.trailing_zeros() as usize;
            pack_run(last as u16 + 1, styles[last], tables, bytes);
            ends &= ends - 1;
        }
    }
    if let Some(&last) = styles[..cells].last()
        && (bytes.len() > start || last != Style::DEFAULT || fill != Style::DEFAULT)
    {
        pack_run(cells as u16, last, tables, bytes);
    }
    if fill != Style::DEFAULT {
        pack_run(u16::MAX, fill, tables, bytes);
    }
}

/// A bit for each of the first `count` styles, or as many as fit, that differs from the next.
#[inline]
fn run_ends(styles: &[Style], count: usize) -> u64 {
    let count = count.min(u64::BITS as usize);
    let ends_from = |at: usize| match (styles[at..].first_chunk(), styles[at + 1..].first_chunk()) {
        (Some(block), Some(next)) => simd::differences(block, next),
        _ => styles[at..]
            .windows(2)
            .rev()
            .fold(0, |ends, pair| ends << 1 | u16::from(pair[0] != pair[1])),
    };
    let ends = (0..count)
        .step_by(BLOCK)
        .fold(0, |ends, at| ends | u64::from(ends_from(at)) << at);
    ends & !u64::MAX.unbounded_shl(count as u32)
}

#[inline(always)]
fn pack_run(end: u16, style: Style, tables: &Tables, bytes: &mut Vec<u8>) {
    if !style.has(Style::RICH) {
        let [a, b] = end.to_ne_bytes();
        let [c, d, e, f] = style.0.to_ne_bytes();
        return bytes.extend_from_slice(&[a, b, c, d, e, f]);
    }
    let paint = tables.styles.paint(style);
    let is_decorated = paint != Paint::colors(paint.fg, paint.bg);
    let head = style.0 & Style::ATTRIBUTES | Style::RICH | if is_decorated { DECORATED } else { 0 };
    bytes.extend_from_slice(&end.to_ne_bytes());
    let colors = [head, paint.fg.0, paint.bg.0];
    bytes.extend_from_slice(colors.map(u32::to_ne_bytes).as_flattened());
    if is_decorated {
        let decoration = [paint.underline.0, paint.effects.bits(), paint.link];
        bytes.extend_from_slice(decoration.map(u32::to_ne_bytes).as_flattened());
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

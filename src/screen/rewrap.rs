//! Turning a stream of rows of one width into rows of another.

use super::cluster::SPACER;
use super::history::History;
use super::packed::{self, PackedRow};
use super::position::Column;
use super::row::Row;
use super::style::Style;
use super::tables::Tables;

/// How many styles may pile up before the tables are emptied.
const STYLE_LIMIT: usize = 16_384;

pub struct Rewrapper {
    pub output: History,
    /// How many rows have been made, those that `output` had no room for included.
    pub produced: usize,
    /// The last row that was added goes on in the next.
    pub is_mid_line: bool,
    /// The row being read.
    input: Row,
    /// The row being filled.
    pending: Row,
    /// Private tables, which can be emptied as often as history's size demands.
    tables: Tables,
}

impl Rewrapper {
    pub fn new(cols: usize, capacity: usize) -> Self {
        Self {
            output: History::new(capacity),
            produced: 0,
            is_mid_line: false,
            input: Row::new(cols),
            pending: Row::new(cols),
            tables: Tables::default(),
        }
    }

    /// Adds a row that stays one row, whatever its length.
    pub fn add_as_it_is(&mut self, packed: PackedRow) {
        if self.pending.len > 0 {
            self.emit(false);
        }
        self.is_mid_line = false;
        self.pass(packed);
    }

    /// Adds a row's text to the line being wrapped.
    pub fn add(&mut self, packed: PackedRow) {
        let cols = self.pending.cols();
        let was_mid_line = std::mem::replace(&mut self.is_mid_line, packed.header.wrapped);
        if packed.fills(cols) && self.pending.len == 0 || packed.fits(cols) && !was_mid_line {
            return self.pass(packed);
        }
        self.empty_crowded_tables();
        if packed.width() > self.input.cols() {
            self.input = Row::new(packed.width());
        }
        packed.unpack(&mut self.input, &mut self.tables);
        self.wrap_input();
        if !packed.header.wrapped {
            self.emit(false);
        }
    }

    fn pass(&mut self, packed: PackedRow) {
        self.output.push_packed(packed);
        self.produced += 1;
    }

    fn wrap_input(&mut self) {
        let cols = self.pending.cols();
        let end = self.input_len();
        let mut annotations = self.input.take_annotations();
        let mut start = 0;
        loop {
            if self.pending.len == cols && start < end {
                self.emit(true);
            }
            let at = self.pending.len;
            let mut count = (end - start).min(cols - at);
            let leaves_gap = start + count < end && cols > 1 && self.is_second_half(start + count);
            count -= usize::from(leaves_gap);
            self.pending.extend(&self.input, start..start + count);
            start += count;
            if let Some(mut here) = annotations.take() {
                annotations = (start < end).then(|| here.split_off(Column(count)));
                if !here.is_empty() {
                    self.pending.annotations_mut().append(here, Column(at));
                }
            }
            if leaves_gap {
                self.pending.extend_by_gap();
            }
            if start == end {
                return;
            }
        }
    }

    /// Whether a column of the input is the right half of a wide character, which must not start a row.
    fn is_second_half(&self, col: usize) -> bool {
        match self.input.text()[..=col] {
            [.., first, SPACER] => first != SPACER && first != u32::from(b'\t'),
            _ => false,
        }
    }

    /// How many cells of the input belong to its line. A gap was only needed at the old width.
    fn input_len(&self) -> usize {
        let extent = self.input.extent();
        let has_gap = self.input.ends_in_gap && self.input.text()[..extent].ends_with(&[SPACER]);
        extent - usize::from(has_gap)
    }

    fn emit(&mut self, wrapped: bool) {
        self.pending.wrapped = wrapped;
        self.output.push(&self.pending, &self.tables);
        self.pending.clear(Style::DEFAULT);
        self.produced += 1;
    }

    fn empty_crowded_tables(&mut self) {
        if self.tables.styles.len() > STYLE_LIMIT || self.tables.clusters.is_crowded() {
            let mut bytes = Vec::new();
            let annotations = self.pending.take_annotations();
            let header = packed::pack(&self.pending, &self.tables, &mut bytes);
            self.tables = Tables::default();
            let packed = PackedRow {
                header,
                bytes: &bytes,
                annotations: annotations.as_ref(),
            };
            packed.unpack(&mut self.pending, &mut self.tables);
        }
    }
}

//! The rows that have scrolled off, packed into blocks.
//!
//! Memory is taken a block at a time as rows arrive. Once history is full, the oldest block is
//! reused for the newest rows, so that scrolling allocates nothing.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::annotations::Annotations;
use super::packed::{self, PackedRow, RowHeader};
use super::position::RowNumber;
use super::row::Row;
use super::tables::Tables;

/// Enough that allocating is rare, and few enough that changing a row moves little.
const BLOCK_ROWS: usize = 256;

#[derive(Default)]
struct Block {
    bytes: Vec<u8>,
    /// Each row's header, and where its bytes end.
    rows: Vec<(RowHeader, u32)>,
    /// By index in `rows`.
    annotations: BTreeMap<usize, Annotations>,
}

impl Block {
    fn span(&self, index: usize) -> Range<usize> {
        let start = match index {
            0 => 0,
            _ => self.rows[index - 1].1,
        };
        let end = self.rows[index].1;
        start as usize..end as usize
    }

    fn get(&self, index: usize) -> PackedRow<'_> {
        PackedRow {
            header: self.rows[index].0,
            bytes: &self.bytes[self.span(index)],
            annotations: self.annotations.get(&index),
        }
    }
}

/// Rows by index, oldest first.
#[derive(Default)]
pub struct History {
    /// All but the last are full.
    blocks: VecDeque<Block>,
    /// How many rows of the first block have been forgotten.
    forgotten: usize,
    len: usize,
    spare: Option<Block>,
    pub capacity: usize,
    /// How many rows are only here because the window became too small for them.
    pub displaced: usize,
    /// The oldest rows came that way, and output may have added others since.
    pub began_displaced: bool,
}

impl History {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            ..Self::default()
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The index of a row that is numbered from -1, the most recent, upwards.
    pub fn index(&self, row: RowNumber) -> usize {
        self.len - row.0.unsigned_abs() as usize
    }

    fn locate(&self, index: usize) -> (usize, usize) {
        (
            (self.forgotten + index) / BLOCK_ROWS,
            (self.forgotten + index) % BLOCK_ROWS,
        )
    }

    pub fn get(&self, index: usize) -> PackedRow<'_> {
        let (block, index) = self.locate(index);
        self.blocks[block].get(index)
    }

    pub fn header(&self, index: usize) -> RowHeader {
        let (block, index) = self.locate(index);
        self.blocks[block].rows[index].0
    }

    pub fn header_mut(&mut self, index: usize) -> &mut RowHeader {
        let (block, index) = self.locate(index);
        &mut self.blocks[block].rows[index].0
    }

    pub fn replace(&mut self, index: usize, row: &Row, tables: &Tables) {
        let (block, index) = self.locate(index);
        let block = &mut self.blocks[block];
        let mut bytes = Vec::new();
        block.rows[index].0 = packed::pack(row.uncut().as_ref().unwrap_or(row), tables, &mut bytes);
        match row.annotations() {
            Some(annotations) => block.annotations.insert(index, annotations.clone()),
            None => block.annotations.remove(&index),
        };
        let old = block.span(index);
        let growth = (bytes.len() as u32).wrapping_sub(old.len() as u32);
        block.bytes.splice(old, bytes);
        block.rows[index..]
            .iter_mut()
            .for_each(|(_, end)| *end = end.wrapping_add(growth));
    }

    #[inline]
    pub fn push(&mut self, row: &Row, tables: &Tables) {
        if row.has_rare_parts() {
            return self.push_with_rare_parts(row, tables);
        }
        self.append(|bytes| packed::pack(row, tables, bytes));
    }

    #[cold]
    fn push_with_rare_parts(&mut self, row: &Row, tables: &Tables) {
        let uncut = row.uncut();
        self.append(|bytes| packed::pack(uncut.as_ref().unwrap_or(row), tables, bytes));
        self.annotate_newest(row.annotations());
    }

    /// Adds many copies of a row's cells, far faster than one by one.
    pub fn push_copies(&mut self, row: &Row, tables: &Tables, count: usize) {
        let mut bytes = Vec::new();
        let header = packed::pack(row, tables, &mut bytes);
        let mut left = count.min(self.capacity);
        while left > 0 {
            let block = self.open_block();
            let start = block.bytes.len();
            let copies = left.min(BLOCK_ROWS - block.rows.len());
            block.bytes.extend(bytes.repeat(copies));
            let ends = (1..copies + 1).map(|nth| start + nth * bytes.len());
            block.rows.extend(ends.map(|end| (header, end as u32)));
            self.len += copies;
            left -= copies;
            self.forget_all_but(self.capacity);
        }
    }

    pub fn push_packed(&mut self, row: PackedRow) {
        self.append(|bytes| {
            bytes.extend_from_slice(row.bytes);
            row.header
        });
        self.annotate_newest(row.annotations);
    }

    fn annotate_newest(&mut self, annotations: Option<&Annotations>) {
        if let Some(annotations) = annotations.filter(|_| self.len > 0) {
            let (block, index) = self.locate(self.len - 1);
            let annotated = &mut self.blocks[block].annotations;
            annotated.insert(index, annotations.clone());
        }
    }

    #[inline]
    fn append(&mut self, write: impl FnOnce(&mut Vec<u8>) -> RowHeader) {
        if self.capacity == 0 {
            return;
        }
        let block = self.open_block();
        let header = write(&mut block.bytes);
        block.rows.push((header, block.bytes.len() as u32));
        self.len += 1;
        self.forget_all_but(self.capacity);
    }

    /// The last block, which has room for a row.
    #[inline]
    fn open_block(&mut self) -> &mut Block {
        if self
            .blocks
            .back()
            .is_none_or(|block| block.rows.len() == BLOCK_ROWS)
        {
            self.start_block();
        }
        self.blocks
            .back_mut()
            .expect("a block has just been started")
    }

    #[cold]
    fn start_block(&mut self) {
        if let Some(full) = self.blocks.back_mut() {
            // An eighth to spare lets the block be reused for slightly longer rows without growing.
            full.bytes
                .shrink_to(full.bytes.len() + full.bytes.len() / 8);
        }
        let mut block = self.spare.take().unwrap_or_default();
        block.bytes.clear();
        block.rows.clear();
        self.blocks.push_back(block);
    }

    /// Forgets all but the newest `count` rows.
    pub fn keep_newest(&mut self, count: usize) {
        self.displaced = self
            .displaced
            .saturating_sub(self.len.saturating_sub(count));
        self.forget_all_but(count);
        if let Some(oldest) = self.blocks.front_mut() {
            oldest.annotations = oldest.annotations.split_off(&self.forgotten);
        }
    }

    /// Like `keep_newest`, but frees nothing until a whole block is forgotten.
    #[inline]
    fn forget_all_but(&mut self, count: usize) {
        self.forgotten += self.len.saturating_sub(count);
        self.len = self.len.min(count);
        while self.forgotten >= BLOCK_ROWS {
            self.retire_oldest_block();
        }
    }

    #[cold]
    fn retire_oldest_block(&mut self) {
        self.spare = self.blocks.pop_front();
        if let Some(spare) = &mut self.spare {
            spare.annotations.clear();
        }
        self.forgotten -= BLOCK_ROWS;
    }

    /// Takes back all but the oldest `count` rows.
    pub fn keep_oldest(&mut self, count: usize) {
        if count < self.len {
            let (block, index) = self.locate(count);
            self.blocks.truncate(block + 1);
            let block = &mut self.blocks[block];
            block.bytes.truncate(block.span(index).start);
            block.rows.truncate(index);
            block.annotations.split_off(&index);
            self.len = count;
        }
    }

    /// Hands over every row, oldest first, and frees each block as soon as it has been read.
    pub fn drain(mut self, mut take: impl FnMut(PackedRow)) {
        for block in self.blocks {
            (std::mem::take(&mut self.forgotten)..block.rows.len())
                .for_each(|index| take(block.get(index)));
        }
    }
}

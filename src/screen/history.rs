//! The rows that have scrolled off, packed into blocks.
//!
//! Memory is taken a block at a time as rows arrive. Once history is full, the oldest block is
//! reused for the newest rows, so that scrolling allocates nothing.

use std::collections::VecDeque;
use std::ops::Range;

use super::packed::{self, PackedRow, Shape};
use super::position::RowNumber;
use super::row::Row;
use super::tables::Tables;

const BLOCK_ROWS: usize = 256;

#[derive(Default)]
struct Block {
    bytes: Vec<u8>,
    /// Each row's shape, and where its bytes end.
    rows: Vec<(Shape, u32)>,
}

impl Block {
    fn span(&self, index: usize) -> Range<usize> {
        index
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].1 as usize)..self.rows[index].1 as usize
    }

    fn get(&self, index: usize) -> PackedRow<'_> {
        PackedRow {
            shape: self.rows[index].0,
            bytes: &self.bytes[self.span(index)],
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

    pub fn shape_mut(&mut self, index: usize) -> &mut Shape {
        let (block, index) = self.locate(index);
        &mut self.blocks[block].rows[index].0
    }

    pub fn replace(&mut self, index: usize, row: &Row, tables: &Tables) {
        let (block, index) = self.locate(index);
        let (block, mut bytes) = (&mut self.blocks[block], Vec::new());
        block.rows[index].0 = packed::pack(row, tables, &mut bytes);
        let old = block.span(index);
        let growth = (bytes.len() as u32).wrapping_sub(old.len() as u32);
        block.bytes.splice(old, bytes);
        block.rows[index..]
            .iter_mut()
            .for_each(|(_, end)| *end = end.wrapping_add(growth));
    }

    #[inline]
    pub fn push(&mut self, row: &Row, tables: &Tables) {
        self.append(|bytes| packed::pack(row, tables, bytes));
    }

    /// Adds many copies of a row, far faster than one by one.
    pub fn push_copies(&mut self, row: &Row, tables: &Tables, count: usize) {
        let mut bytes = Vec::new();
        let (shape, mut left) = (
            packed::pack(row, tables, &mut bytes),
            count.min(self.capacity),
        );
        while left > 0 {
            let block = self.open_block();
            let (start, copies) = (block.bytes.len(), left.min(BLOCK_ROWS - block.rows.len()));
            block.bytes.extend(bytes.repeat(copies));
            block
                .rows
                .extend((1..copies + 1).map(|nth| (shape, (start + nth * bytes.len()) as u32)));
            (self.len, left) = (self.len + copies, left - copies);
            self.keep_newest(self.capacity);
        }
    }

    pub fn push_packed(&mut self, row: PackedRow) {
        self.append(|bytes| {
            bytes.extend_from_slice(row.bytes);
            row.shape
        });
    }

    #[inline]
    fn append(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Shape) {
        if self.capacity == 0 {
            return;
        }
        let block = self.open_block();
        let shape = write(&mut block.bytes);
        block.rows.push((shape, block.bytes.len() as u32));
        self.len += 1;
        self.keep_newest(self.capacity);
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
            full.bytes
                .shrink_to(full.bytes.len() + full.bytes.len() / 8);
        }
        let mut block = self.spare.take().unwrap_or_default();
        block.bytes.clear();
        block.rows.clear();
        self.blocks.push_back(block);
    }

    /// Forgets all but the newest `count` rows.
    #[inline]
    pub fn keep_newest(&mut self, count: usize) {
        self.forgotten += self.len.saturating_sub(count);
        self.len = self.len.min(count);
        while self.forgotten >= BLOCK_ROWS {
            self.spare = self.blocks.pop_front();
            self.forgotten -= BLOCK_ROWS;
        }
    }

    /// Takes back all but the oldest `count` rows.
    pub fn keep_oldest(&mut self, count: usize) {
        if count < self.len {
            let (block, index) = self.locate(count);
            self.blocks.truncate(block + 1);
            let block = &mut self.blocks[block];
            block.bytes.truncate(block.span(index).start);
            block.rows.truncate(index);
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

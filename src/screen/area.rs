//! Rectangles of cells, and the few things that can happen to one.
//!
//! Every editing function is one of these on some area: `edit.rs` finds the area from the cursor,
//! `scroll.rs` from the margins, and the VT420's rectangle functions are given it.

use std::ops::Range;

use super::Screen;
use super::cluster::{BLANK, SPACER};
use super::directions::Sideways;
use super::position::{Area, Column, Point};
use super::row::Row;
use super::style::{Effects, Style, Styles};

impl Screen {
    /// All of the screen.
    pub fn whole_area(&self) -> Area {
        Area::new(self.page_rows(), Column::FIRST..self.end_col())
    }

    /// What every edit does first: it shows itself, and ends a selection whose text it changes.
    #[inline]
    pub(super) fn prepare_edit(&mut self, area: &Area) {
        self.reveal_output();
        if self.selection_is_showing() {
            self.selection.collapse_if(|start, end| {
                area.rows.iter().any(|row| {
                    start < Point::new(row, area.cols.end) && Point::new(row, area.cols.start) < end
                })
            });
        }
    }

    /// Blanks the cells of an area, except those that have one of the effects in `spared`.
    pub fn erase_area(&mut self, area: &Area, spared: Effects) {
        self.prepare_edit(area);
        let blank = self.blank_style();
        let table = &mut self.tables.styles;
        for row in area.rows.iter() {
            let row = &mut self.page[row];
            let mut rest = area.cells();
            while let Some(run) = first_run_without(spared, row, rest.clone(), table) {
                rest.start = run.end;
                if run.end >= row.len {
                    row.len = row.len.min(run.start);
                    row.end_line();
                }
                blank_characters(row, run, blank, table);
            }
        }
    }

    /// Fills an area with a character that is one cell wide, in the style of the pen.
    pub fn fill_area(&mut self, area: &Area, ch: char) {
        self.prepare_edit(area);
        let style = self.pen_style();
        let codes = vec![self.tables.clusters.code_of(ch); area.cells().len()];
        for row in area.rows.iter() {
            let row = &mut self.page[row];
            let old_len = row.len;
            row.write(area.cols.start.0, &codes, style, &mut self.tables.styles);
            // tmux clears a pane by filling it with blanks, which nobody wants copied with the text.
            if ch == ' ' && area.cols.end.0 >= old_len {
                row.len = old_len.min(area.cols.start.0);
            }
        }
    }

    /// Changes the bits of [`Style::EMPHASIS`] in an area, and leaves its text and colours.
    pub fn restyle_area(&mut self, area: &Area, change: impl Fn(u32) -> u32) {
        self.reveal_output();
        for row in area.rows.iter() {
            let row = &mut self.page[row];
            let (_, styles) = row.cells_mut(area.cells());
            for style in styles {
                style.0 = style.0 & !Style::EMPHASIS | change(style.0) & Style::EMPHASIS;
            }
            row.seen = false;
        }
    }

    /// Copies an area so that its corner is at `to`, as far as it then lies within `bounds`.
    pub fn copy_area(&mut self, source: &Area, to: Point, bounds: &Area) {
        if source.is_empty() || !bounds.contains(to) {
            return;
        }
        let target = source.moved_to(to).intersection(bounds);
        let source = target.moved_to(source.top_left());
        self.prepare_edit(&target);
        let blank = self.blank_style();
        let mut pairs: Vec<_> = source.rows.iter().zip(target.rows.iter()).collect();
        // Where the two overlap, each row must be read before it is written.
        if target.rows.start > source.rows.start {
            pairs.reverse();
        }
        let mut clip = Clip::default();
        for (from, to) in pairs {
            clip.take(&self.page[from], source.cells());
            let row = &mut self.page[to];
            blank_characters(row, target.cells(), blank, &mut self.tables.styles);
            clip.put(row, target.cols.start);
        }
    }

    /// Moves the text of an area sideways. What leaves it is lost, and blanks come in at the other side.
    pub fn shift_area(&mut self, area: &Area, direction: Sideways, count: usize) {
        self.prepare_edit(area);
        self.shift_cells(area, direction, count);
    }

    /// `shift_area` for a caller that has seen to the selection.
    pub(super) fn shift_cells(&mut self, area: &Area, direction: Sideways, count: usize) {
        let Range { start, end } = area.cells();
        let count = count.min(end - start);
        let blank = self.blank_style();
        let table = &mut self.tables.styles;
        for row in area.rows.iter() {
            let row = &mut self.page[row];
            let has_margin = end < row.cols();
            row.end_line();
            row.split_at(start, table);
            row.split_at(end, table);
            match direction {
                Sideways::Left => {
                    row.split_at(start + count, table);
                    row.shift(start + count..end, start);
                    row.blank(end - count..end, blank);
                }
                Sideways::Right => {
                    // At the window's edge, urxvt keeps the half of a character that still fits.
                    if has_margin {
                        row.split_at(end - count, table);
                    }
                    row.shift(start..end - count, start + count);
                    row.blank(start..start + count, blank);
                }
            }
            // Text beyond the margin stays where it is, and with it the row's end.
            if row.len <= end {
                row.len = match direction {
                    Sideways::Left if has_margin && row.len <= start => row.len,
                    Sideways::Left => row.len.saturating_sub(count),
                    Sideways::Right => end.min(row.len + count),
                };
            }
        }
    }
}

/// Blanks some cells, and the rest of any character that they are part of.
pub(super) fn blank_characters(
    row: &mut Row,
    cells: Range<usize>,
    blank: Style,
    table: &mut Styles,
) {
    row.split_at(cells.start, table);
    row.split_at(cells.end, table);
    row.blank(cells, blank);
}

/// The first stretch of `cells` in which no cell has any of `effects`.
fn first_run_without(
    effects: Effects,
    row: &Row,
    cells: Range<usize>,
    table: &Styles,
) -> Option<Range<usize>> {
    let has_effect = |col: &usize| table.paint(row.styles()[*col]).effects.intersects(effects);
    let start = cells.clone().find(|col| !has_effect(col))?;
    let end = (start..cells.end).find(has_effect).unwrap_or(cells.end);
    Some(start..end)
}

/// Some cells of a row, on their way to another place.
#[derive(Default)]
struct Clip {
    text: Vec<u32>,
    styles: Vec<Style>,
    /// How many of them counted as written.
    len: usize,
}

impl Clip {
    /// Takes a copy of `cells`, with blanks for the characters that are only partly in them.
    fn take(&mut self, row: &Row, cells: Range<usize>) {
        row.text()[cells.clone()].clone_into(&mut self.text);
        row.styles()[cells.clone()].clone_into(&mut self.styles);
        self.len = row.len.min(cells.end).saturating_sub(cells.start);
        let first_whole = row.skip_spacers(cells.start).min(cells.end);
        self.text[..first_whole - cells.start].fill(BLANK);
        if row.text().get(cells.end) == Some(&SPACER) {
            let cut = row.character_at(cells.end).start;
            self.text[cut.saturating_sub(cells.start)..].fill(BLANK);
        }
    }

    fn put(&self, row: &mut Row, at: Column) {
        let end = at.0 + self.text.len();
        let (text, styles) = row.cells_mut(at.0..end);
        text.copy_from_slice(&self.text);
        styles.copy_from_slice(&self.styles);
        if row.len <= end {
            row.len = match self.len {
                0 => row.len.min(at.0),
                written => at.0 + written,
            };
            row.end_line();
        }
    }
}

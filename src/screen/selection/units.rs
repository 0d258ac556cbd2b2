//! Where characters, words and lines begin and end.

use super::state::Unit;
use crate::screen::cluster::{SPACER, is_space, visible_len};
use crate::screen::position::{Column, Point, RowNumber, Span};
use crate::screen::{Screen, segment};

/// A double click selects a run of cells of one class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Space,
    Delimiter,
    Word,
}

impl Screen {
    /// All the units from the one at `anchor` to the one at `head`, whichever comes first.
    pub(super) fn units_between(&mut self, anchor: Point, head: Point) -> Span {
        let first = anchor.min(head);
        let last = anchor.max(head);
        let span = match self.selection.unit {
            Unit::Character if self.selection.rectangular => first.until(last),
            Unit::Character => self
                .with_line_break(first)
                .until(self.with_line_break(last)),
            Unit::Word => {
                // A word is taken in once the pointer has passed over some of it.
                let last_cell = if head > anchor {
                    head.step_left()
                } else {
                    anchor
                };
                self.word_start(first).until(self.word_end(last_cell))
            }
            Unit::Line if self.selection.rules.line_from_word => {
                let end = self.end_of_text(anchor.row);
                self.word_start(first.min(end)).until(end)
            }
            Unit::Line => {
                let start = Point::new(self.line_rows(first.row).start, Column::FIRST);
                start.until(Point::new(self.line_rows(last.row).last(), self.end_col()))
            }
        };
        if self.selection.rectangular {
            span.upright()
        } else {
            span
        }
    }

    /// The cells of the cluster, or tab, that covers a cell.
    pub(super) fn cluster_at(&mut self, cell: Point) -> Span {
        let (row, tables) = self.row(cell.row);
        let cols = segment::cluster_around(row.text(), cell.col, &tables.clusters);
        Point::new(cell.row, cols.start).until(Point::new(cell.row, cols.end))
    }

    /// The first place from `point` on that is not inside a cluster or tab of the row's text.
    pub(super) fn next_boundary(&mut self, point: Point) -> Point {
        let point = self.nearest(point, self.end_col());
        let len = self.row_shape(point.row).map_or(0, |(len, _)| len);
        if point.col == Column::FIRST || point.col >= Column(len) {
            return point;
        }
        let end = self.cluster_at(point.step_left()).end;
        Point::new(point.row, end.col.min(Column(len)))
    }

    /// All the room after the end of a line counts as one character, its line break.
    fn with_line_break(&self, point: Point) -> Point {
        match self.row_shape(point.row) {
            Some((len, false)) if point.col > Column(len) => Point::new(point.row, self.end_col()),
            _ => point,
        }
    }

    /// The place after the last character of a row's line that is not a space.
    fn end_of_text(&mut self, row: RowNumber) -> Point {
        let line = self.line_rows(row);
        for number in line.iter().rev() {
            let (row, _) = self.row(number);
            if let len @ 1.. = visible_len(&row.text()[..row.len]) {
                return Point::new(number, Column(len));
            }
        }
        Point::new(line.start, Column::FIRST)
    }

    /// The class of each cell of a row. A spacer has that of its character.
    fn classes(&mut self, row: RowNumber) -> Vec<Class> {
        self.tidy();
        self.fetch(row);
        let delimiters = &self.selection.rules.delimiters;
        let mut class = Class::Word;
        let classify = |&code: &u32| {
            class = match code {
                SPACER => class,
                _ if is_space(code) => Class::Space,
                _ if delimiters.chars().any(|ch| u32::from(ch) == code) => Class::Delimiter,
                _ => Class::Word,
            };
            class
        };
        self.fetched(row).text().iter().map(classify).collect()
    }

    fn word_start(&mut self, point: Point) -> Point {
        let cell = self.nearest(point, self.last_col());
        let class = self.classes(cell.row)[cell.col.0];
        let before = Point::new(self.line_rows(cell.row).start, Column::FIRST).until(cell);
        let mut start = cell;
        for row in before.rows().iter().rev() {
            let classes = self.classes(row);
            for col in before.cols_in(row, self.cols).rev() {
                if classes[col] != class {
                    return start;
                }
                start = Point::new(row, Column(col));
            }
        }
        start
    }

    fn word_end(&mut self, point: Point) -> Point {
        let cell = self.nearest(point, self.last_col());
        let class = self.classes(cell.row)[cell.col.0];
        let rest = cell.until(Point::new(self.line_rows(cell.row).last(), self.end_col()));
        let mut end = cell;
        for row in rest.rows().iter() {
            let classes = self.classes(row);
            for col in rest.cols_in(row, self.cols) {
                if classes[col] != class {
                    return end;
                }
                end = Point::new(row, Column(col + 1));
            }
        }
        end
    }
}

//! Which cells are selected: how clicks and drags choose them, and how output disturbs them.

use std::ops::Range;

use super::cluster::SPACER;
use super::style::Style;
use super::{Column, Point, RowNumber, RowRange, Screen, rendition};

/// What a selection grows by: one click selects characters, two words, three lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Character,
    Word,
    Line,
}

/// How the pointer is changing a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// Dragging with the first button.
    Drag,
    /// Pressing the third button, which moves the nearer end.
    Grab,
    /// Dragging with the third button.
    Adjust,
    /// Clicking the third button again, which goes on to the next unit.
    Cycle,
}

/// The user's settings that decide what words and lines are.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Characters that end a word: the `cutchars` resource.
    pub delimiters: String,
    /// A triple click selects from the word to the end of its line.
    pub line_from_word: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// There has been no selection.
    #[default]
    Unused,
    /// A button went down and has not moved.
    Anchored,
    Changing,
    Finished,
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub start: Point,
    /// One past the last cell. A column equal to the width takes the line break in.
    pub end: Point,
    /// The end that stays while the other moves.
    pub anchor: Point,
    pub rectangular: bool,
    /// Which screen it was made on.
    pub on_alternate: bool,
    pub rules: Rules,
    unit: Unit,
    phase: Phase,
}

pub(super) fn is_space(code: u32) -> bool {
    char::from_u32(code).is_some_and(char::is_whitespace)
}

/// The columns of `row` that lie between two points.
pub(super) fn span_in_row(start: Point, end: Point, row: RowNumber) -> Range<Column> {
    (if row == start.row {
        start.col
    } else {
        Column::FIRST
    })..if row == end.row {
        end.col
    } else {
        Column(usize::MAX)
    }
}

impl Selection {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// Selects nothing, but keeps the anchor.
    pub fn collapse(&mut self) {
        (self.start, self.end) = Default::default();
    }

    pub(super) fn collapse_if(&mut self, is_disturbed: impl FnOnce(Point, Point) -> bool) {
        if is_disturbed(self.start, self.end) {
            self.collapse();
        }
    }

    pub(super) fn forget(&mut self) {
        self.collapse();
        self.anchor = Point::default();
    }

    /// Ends a gesture. Returns whether it chose something to copy.
    pub fn finish(&mut self) -> bool {
        let phase = self.phase;
        if phase == Phase::Anchored {
            self.collapse();
        }
        if phase != Phase::Unused {
            self.phase = Phase::Finished;
        }
        phase == Phase::Changing
    }

    /// Marks the selected cells of one row for drawing.
    pub(super) fn highlight(&self, row: RowNumber, text: &[u32], styles: &mut [Style]) {
        const MARK: u32 = Style::SELECTED | Style::REVERSE;
        if !(self.start.row..=self.end.row).contains(&row) {
            return;
        }
        let cols = if self.rectangular {
            self.start.col..self.end.col
        } else {
            span_in_row(self.start, self.end, row)
        };
        let cols = cols.start.0..cols.end.0.min(text.len());
        match styles.get_mut(cols.clone()) {
            Some(styles) if self.rectangular => {
                rendition::flip_block(&text[cols], styles, MARK, MARK | Style::UNDERLINE)
            }
            Some(styles) => rendition::flip(styles, MARK),
            None => {}
        }
    }
}

impl Screen {
    /// Starts a selection at a click.
    pub fn select_from(&mut self, point: Point, unit: Unit) {
        let mut anchor = self.nearest(point, self.last_col());
        anchor.col = Column(self.row(anchor.row).0.character_at(anchor.col.0).start);
        let selection = &mut self.selection;
        (selection.start, selection.end, selection.anchor) = (anchor, anchor, anchor);
        (selection.unit, selection.phase, selection.on_alternate) =
            (unit, Phase::Anchored, self.on_alternate);
        if unit != Unit::Character {
            self.select_to(anchor, Gesture::Drag);
        }
    }

    /// Takes the ends, as an extension has set them, for a selection that is being made.
    pub fn adopt_selection(&mut self, unit: Option<Unit>) {
        let selection = &mut self.selection;
        (selection.phase, selection.on_alternate) = (Phase::Changing, self.on_alternate);
        selection.unit = unit.unwrap_or(selection.unit);
    }

    /// Moves one end of the selection to the pointer.
    pub fn select_to(&mut self, point: Point, gesture: Gesture) {
        let point = self.nearest(point, self.end_col());
        let selection = &mut self.selection;
        if gesture == Gesture::Cycle {
            selection.unit = match selection.unit {
                Unit::Character => Unit::Word,
                Unit::Word => Unit::Line,
                Unit::Line => Unit::Character,
            };
        }
        if selection.phase == Phase::Unused {
            return self.select_from(point, Unit::Character);
        }
        if gesture == Gesture::Drag
            && selection.unit == Unit::Character
            && point == selection.anchor
        {
            selection.phase = Phase::Anchored;
            return selection.collapse();
        }
        selection.phase = Phase::Changing;
        if selection.is_empty() {
            (selection.start, selection.end) = (selection.anchor, selection.anchor);
        }
        // A word's anchor is its last cell, not the place after it.
        let word = usize::from(selection.unit == Unit::Word);
        let offset = |point: Point| i64::from(point.row.0) * self.cols as i64 + point.col.0 as i64;
        let moves_start = match gesture {
            Gesture::Grab => 2 * offset(point) < offset(selection.start) + offset(selection.end),
            _ => point < selection.anchor,
        };
        if gesture == Gesture::Cycle && moves_start && selection.anchor == selection.end {
            selection.anchor.col = selection.anchor.col.offset(-(word as i32));
        }
        (selection.start, selection.end) = match (gesture, moves_start) {
            (Gesture::Grab, true) => (point, selection.end),
            (Gesture::Grab, false) => (selection.start, point),
            (_, true) => (
                point,
                Point {
                    col: selection.anchor.col + word,
                    ..selection.anchor
                },
            ),
            (_, false) => (selection.anchor, point),
        };
        self.snap_selection();
        let selection = &mut self.selection;
        if gesture == Gesture::Grab {
            let last = Point {
                col: selection.end.col.offset(-(word as i32)),
                ..selection.end
            };
            selection.anchor = if moves_start { last } else { selection.start };
        }
        if selection.rectangular && selection.start.col > selection.end.col {
            std::mem::swap(&mut selection.start.col, &mut selection.end.col);
        }
        self.align_selection();
    }

    /// Widens the selection to whole units.
    fn snap_selection(&mut self) {
        let Selection {
            start, end, anchor, ..
        } = self.selection;
        (self.selection.start, self.selection.end) = match self.selection.unit {
            Unit::Character if self.selection.rectangular => (start, end),
            Unit::Character => (
                self.past_text_to_margin(start),
                self.past_text_to_margin(end),
            ),
            Unit::Word => {
                let last = Point {
                    col: end.col.offset(-i32::from(end > start)),
                    ..end
                };
                (self.word_edge(start, false), self.word_edge(last, true))
            }
            Unit::Line if self.selection.rules.line_from_word => {
                let end = self.end_of_text(self.line_rows(anchor.row));
                self.selection.anchor = anchor.min(end);
                (self.word_edge(start, false), end)
            }
            Unit::Line => {
                let (first, last) = (
                    self.line_rows(start.row).start,
                    self.line_rows(end.row).end - 1,
                );
                (
                    Point {
                        row: first,
                        col: Column::FIRST,
                    },
                    Point {
                        row: last,
                        col: self.end_col(),
                    },
                )
            }
        };
    }

    /// Moves both ends off the middle of wide characters and tabs, and onto the present screen.
    pub fn align_selection(&mut self) {
        self.selection.on_alternate = self.on_alternate;
        [self.selection.start, self.selection.end] = [self.selection.start, self.selection.end]
            .map(|point| {
                let point = self.nearest(point, self.end_col());
                let row = self.row(point.row).0;
                Point {
                    col: Column(row.skip_spacers(point.col.0).min(row.len.max(point.col.0))),
                    ..point
                }
            });
    }

    pub(super) fn nearest(&self, point: Point, last_col: Column) -> Point {
        Point {
            row: point.row.clamp(self.top_row(), self.last_row()),
            col: point.col.min(last_col),
        }
    }

    fn past_text_to_margin(&self, point: Point) -> Point {
        match self.row_shape(point.row) {
            Some((len, false)) if point.col.0 > len => Point {
                col: self.end_col(),
                ..point
            },
            _ => point,
        }
    }

    /// The place after the last character in some rows that is not a space.
    fn end_of_text(&mut self, rows: RowRange) -> Point {
        let found = rows.iter().rev().find_map(|number| {
            let row = self.row(number).0;
            let last = row.text()[..row.len]
                .iter()
                .rposition(|&code| code != SPACER && !is_space(code))?;
            Some(Point {
                row: number,
                col: Column(last + 1),
            })
        });
        found.unwrap_or(Point {
            row: rows.start,
            col: Column::FIRST,
        })
    }

    /// The start, or the end, of the run of spaces, delimiters or word characters at `point`.
    fn word_edge(&mut self, point: Point, forwards: bool) -> Point {
        let delimiters = self.selection.rules.delimiters.clone();
        let class = |code: u32| {
            (
                is_space(code),
                !is_space(code) && delimiters.chars().any(|ch| ch as u32 == code),
            )
        };
        let (cols, mut at) = (self.cols, self.nearest(point, self.last_col()));
        let row = self.row(at.row).0;
        let own = class(row.text()[row.character_at(at.col.0).start]);
        let differs = |code: &u32| *code != SPACER && class(*code) != own;
        loop {
            let row = self.row(at.row).0;
            let edge = if forwards {
                row.text()[at.col.0..]
                    .iter()
                    .position(differs)
                    .map(|count| at.col.0 + count)
            } else {
                row.text()[..=at.col.0]
                    .iter()
                    .rposition(differs)
                    .map(|col| row.skip_spacers(col + 1))
            };
            let (joint, next) = if forwards {
                (
                    at.row,
                    Point {
                        row: at.row + 1,
                        col: Column::FIRST,
                    },
                )
            } else {
                (
                    at.row - 1,
                    Point {
                        row: at.row - 1,
                        col: Column(cols - 1),
                    },
                )
            };
            let goes_on = edge.is_none() && self.wraps(joint) && self.has_row(next.row) && {
                let row = self.row(next.row).0;
                !differs(&row.text()[row.character_at(next.col.0).start])
            };
            if !goes_on {
                return Point {
                    col: Column(edge.unwrap_or(if forwards { cols } else { 0 })),
                    ..at
                };
            }
            at = next;
        }
    }

    /// The selected text, with a line break after each line that is selected to its end.
    pub fn selected_text(&mut self) -> String {
        let Selection {
            start,
            end,
            rectangular,
            ..
        } = self.selection;
        let mut text = String::new();
        for row in start.row.through(end.row).iter() {
            let Some((len, wrapped)) = self.row_shape(row) else {
                continue;
            };
            let (cols, row_start) = (span_in_row(start, end, row), text.len());
            if rectangular {
                self.append_text(row, start.col..end.col.min(self.end_col()), &mut text);
                text.truncate(row_start + text[row_start..].trim_end().len());
            } else {
                self.append_text(row, cols.start..cols.end.min(Column(len)), &mut text);
            }
            if rectangular || !wrapped && cols.end.0 > len && cols.start < self.end_col() {
                text.push('\n');
            }
        }
        text
    }

    #[inline]
    pub(super) fn selection_is_showing(&self) -> bool {
        self.selection.phase != Phase::Unused && self.selection.on_alternate == self.on_alternate
    }

    /// Drops the selection if an edit at `point` is inside it.
    #[inline]
    pub(super) fn deselect_at(&mut self, point: Point) {
        if self.selection_is_showing()
            && (self.selection.start..self.selection.end).contains(&point)
        {
            self.selection.forget();
        }
    }

    /// Moves the selection up with its text, and drops it once part of that is gone.
    pub(super) fn shift_selection(&mut self, rows: i32) {
        let existing = self.top_row()..=self.last_row();
        let Selection {
            start, end, anchor, ..
        } = &mut self.selection;
        let moved = [start, end, anchor].map(|point| {
            point.row -= rows;
            point.row
        });
        if !moved.iter().all(|row| existing.contains(row)) {
            self.selection.forget();
        }
    }

    /// Follows rows `top..=bottom` moving up by `distance`, or gives up if that tears the selection.
    pub(super) fn scroll_selection(&mut self, top: RowNumber, bottom: RowNumber, distance: i32) {
        let (first, last) = (self.selection.start.row, self.selection.end.row);
        let inside = |row: RowNumber| (top..=bottom).contains(&row);
        if [first, last, first - distance, last - distance]
            .into_iter()
            .all(inside)
        {
            self.shift_selection(distance);
        } else if first <= bottom && last >= top {
            self.selection.forget();
        }
    }

    /// Follows the cells right of `at` moving sideways, or gives up if that tears the selection.
    pub(super) fn slide_selection(&mut self, at: Point, distance: i32) {
        let Selection { start, end, .. } = self.selection;
        if !self.selection_is_showing() || start.row != at.row || start.col < at.col {
            return;
        }
        let slide = |point: Point| Point {
            col: point.col.offset(distance),
            ..point
        };
        if end.row != at.row
            || slide(start).col <= at.col
            || slide(end).col.max(end.col) >= self.end_col()
        {
            return self.selection.collapse();
        }
        let selection = &mut self.selection;
        (selection.start, selection.end, selection.anchor) =
            (slide(start), slide(end), slide(selection.anchor));
    }
}

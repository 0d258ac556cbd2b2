//! Cells, history, cursor, selection and rewrapping.

mod access;
mod alternate;
pub mod annotations;
mod area;
pub mod cluster;
mod cursor;
mod directions;
mod edit;
pub mod frame;
mod graphemes;
mod history;
#[cfg(any(test, feature = "internals"))]
pub mod inspect;
mod link;
mod margins;
pub mod modes;
mod movement;
pub mod overlay;
mod packed;
mod page;
mod pen;
mod pictures;
mod position;
mod prompt;
pub mod rendition;
mod resize;
mod rewrap;
mod row;
mod scroll;
pub mod segment;
pub mod selection;
mod settings;
pub mod simd;
pub mod slices;
mod snapshot;
pub mod style;
mod tables;
#[cfg(test)]
mod tests;
mod write;

use std::ops::Range;
use std::rc::Rc;

use annotations::Annotations;
use cursor::{Charsets, SavedCursor};
pub use directions::{Erase, Sideways};
use history::History;
use link::Links;
use overlay::Overlays;
use page::Page;
pub use pen::{Pen, PenChange};
pub use position::{Area, Column, Point, RowNumber, RowRange};
pub use row::Row;
use segment::Segmenter;
use selection::Selection;
pub use settings::{Rewrap, ScreenSettings};
use style::Styles;
pub use tables::Tables;

use crate::locale::Locale;

pub struct Screen {
    pub options: ScreenSettings,
    pub locale: Rc<Locale>,
    pub tables: Tables,
    pub pen: Pen,
    pub selection: Selection,
    pub overlays: Overlays,
    /// Cells with this link id are shown underlined; 0 is none.
    pub hovered_link: u32,
    cols: usize,
    page: Page,
    /// The screen that is not showing, once there has been one.
    hidden_page: Option<Page>,
    on_alternate: bool,
    /// Where an extension has put the cursor, if no text could be written there.
    lent_cursor: Option<Point>,
    /// For the primary screen and for the alternate one.
    saved: [SavedCursor; 2],
    charsets: Charsets,
    /// The rows that scroll.
    region: RowRange,
    /// The columns that scroll, and that text wraps within.
    margins: Range<Column>,
    /// No mode is on that needs to see each character. Kept by `update_takes_runs`.
    takes_runs: bool,
    /// A line feed also returns to the start of the row.
    newline_mode: bool,
    /// A tab after a full row starts the next one.
    tab_wraps: bool,
    /// SPA has been used, so that erasing has to look at each cell.
    has_guarded_cells: bool,
    tab_stops: Vec<bool>,
    history: History,
    /// The row at the top of the window.
    view_start: RowNumber,
    links: Links,
    /// There while text is measured by grapheme cluster, and not by libc.
    segmenter: Option<Segmenter>,
    /// The last character written, for REP.
    last_char: Option<char>,
    /// Holds the history row that is being looked at.
    unpacked: Row,
    lent: rendition::Lent,
    /// The size of the style table at which unused styles are next reclaimed.
    style_limit: usize,
    scrolled_off: usize,
    view_moved: bool,
    /// Spans the rows that were cleared whole since the last snapshot.
    erased_rows: RowRange,
}

/// Unused styles are reclaimed after this many screenfuls of new ones, which pays for looking at every cell.
const STYLE_SLACK_SCREENS: usize = 4;
/// Further room for new styles, so that a tiny window is not forever reclaiming.
const STYLE_SLACK: usize = 4096;

impl Screen {
    pub fn new(cols: usize, rows: usize, history: usize, locale: Rc<Locale>) -> Self {
        Self {
            options: ScreenSettings::default(),
            locale,
            tables: Tables::default(),
            pen: Pen::default(),
            selection: Selection::default(),
            overlays: Overlays::default(),
            hovered_link: 0,
            cols,
            page: Page::new(cols, rows),
            hidden_page: None,
            on_alternate: false,
            lent_cursor: None,
            saved: Default::default(),
            charsets: Charsets::default(),
            region: RowNumber::TOP.until(RowNumber::from_index(rows)),
            margins: Column::FIRST..Column(cols),
            takes_runs: true,
            newline_mode: false,
            tab_wraps: false,
            has_guarded_cells: false,
            tab_stops: cursor::default_tab_stops(cols),
            history: History::new(history),
            view_start: RowNumber::TOP,
            links: Links::default(),
            segmenter: None,
            last_char: None,
            unpacked: Row::new(cols),
            lent: rendition::Lent::default(),
            style_limit: cols * rows,
            scrolled_off: 0,
            view_moved: false,
            erased_rows: RowNumber::TOP.until(RowNumber::from_index(rows)),
        }
    }

    /// Starts afresh. Overlays stay, as they belong to extensions.
    pub fn reset(&mut self) {
        self.reset_to(self.cols, self.rows(), self.history.capacity);
    }

    /// Starts afresh at a new size.
    pub fn reset_to(&mut self, cols: usize, rows: usize, history: usize) {
        let old = std::mem::replace(self, Self::new(cols, rows, history, self.locale.clone()));
        self.options = old.options;
        self.overlays = old.overlays;
        self.tables.clusters = old.tables.clusters;
        self.selection.rules = old.selection.rules;
        self.segmenter = old.segmenter;
        self.links = old.links;
        self.hovered_link = old.hovered_link;
    }

    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.page.rows.len()
    }

    /// The number of the oldest row.
    pub fn top_row(&self) -> RowNumber {
        RowNumber(-(self.history.len() as i32))
    }

    #[inline]
    pub fn last_row(&self) -> RowNumber {
        RowNumber(self.rows() as i32 - 1)
    }

    #[inline]
    pub fn last_col(&self) -> Column {
        Column(self.cols - 1)
    }

    /// The place after the last column.
    #[inline]
    pub fn end_col(&self) -> Column {
        Column(self.cols)
    }

    /// The rows of the screen, without history.
    #[inline]
    pub fn page_rows(&self) -> RowRange {
        RowNumber::TOP.through(self.last_row())
    }

    /// The rows of history and of the screen.
    pub fn all_rows(&self) -> RowRange {
        self.top_row().through(self.last_row())
    }

    pub fn has_row(&self, row: RowNumber) -> bool {
        self.all_rows().contains(row)
    }

    /// The most rows that history keeps.
    pub fn history_capacity(&self) -> usize {
        self.history.capacity
    }

    pub fn on_alternate(&self) -> bool {
        self.on_alternate
    }

    /// A row and the tables that its cells refer to. Rows out of range give the nearest one.
    pub fn row(&mut self, row: RowNumber) -> (&Row, &Tables) {
        self.tidy();
        self.fetch(row);
        (self.fetched(row), &self.tables)
    }

    /// Makes a row available to `fetched`, without reclaiming anything that earlier rows refer to.
    fn fetch(&mut self, row: RowNumber) {
        let row = row.max(self.top_row());
        if row.is_in_history() {
            self.history
                .get(self.history.index(row))
                .unpack(&mut self.unpacked, &mut self.tables);
        }
    }

    fn fetched(&self, row: RowNumber) -> &Row {
        let row = row.clamp(self.top_row(), self.last_row());
        if row.is_in_history() {
            &self.unpacked
        } else {
            &self.page[row]
        }
    }

    /// Changes a row of the screen or of history. Returns `None` if there is no such row.
    pub fn edit_row<T>(
        &mut self,
        row: RowNumber,
        edit: impl FnOnce(&mut Row, &mut Tables) -> T,
    ) -> Option<T> {
        if !self.has_row(row) {
            return None;
        }
        if !row.is_in_history() {
            return Some(edit(&mut self.page[row], &mut self.tables));
        }
        self.fetch(row);
        let result = edit(&mut self.unpacked, &mut self.tables);
        self.history
            .replace(self.history.index(row), &self.unpacked, &self.tables);
        Some(result)
    }

    /// A row's length, and whether it wraps, without unpacking it.
    pub fn row_shape(&self, row: RowNumber) -> Option<(usize, bool)> {
        if !self.has_row(row) {
            None
        } else if row.is_in_history() {
            let header = self.history.header(self.history.index(row));
            Some((self.cols.min(header.len.into()), header.wrapped))
        } else {
            Some((self.page[row].len, self.page[row].wrapped))
        }
    }

    /// What a row has beside its cells, without unpacking it.
    pub fn annotations(&self, row: RowNumber) -> Option<&Annotations> {
        if !self.has_row(row) {
            None
        } else if row.is_in_history() {
            self.history.get(self.history.index(row)).annotations
        } else {
            self.page[row].annotations()
        }
    }

    /// The place nearest to `point` that is in a row, and not right of `last_col`.
    fn nearest(&self, point: Point, last_col: Column) -> Point {
        let row = point.row.clamp(self.top_row(), self.last_row());
        Point::new(row, point.col.min(last_col))
    }

    pub fn wraps(&self, row: RowNumber) -> bool {
        self.row_shape(row).is_some_and(|(_, wrapped)| wrapped)
    }

    /// The rows of the line that `row` is part of.
    pub fn line_rows(&self, row: RowNumber) -> RowRange {
        let mut line = row.through(row);
        while self.wraps(line.start - 1) {
            line.start -= 1;
        }
        while line.last() < self.last_row() && self.wraps(line.last()) {
            line.end += 1;
        }
        line
    }

    /// Notes that extensions have been shown these rows. Returns whether any had changed since they last were.
    pub fn mark_seen(&mut self, rows: RowRange) -> bool {
        let mut has_changed = false;
        for row in rows.intersection(self.all_rows()).iter() {
            let seen = if row.is_in_history() {
                &mut self.history.header_mut(self.history.index(row)).seen
            } else {
                &mut self.page[row].seen
            };
            has_changed |= !*seen;
            *seen = true;
        }
        has_changed
    }

    /// The characters in some columns of a row.
    pub fn append_text(&mut self, row: RowNumber, cols: Range<Column>, text: &mut String) {
        let (row, tables) = self.row(row);
        for &code in row.text().get(cols.start.0..cols.end.0).unwrap_or_default() {
            tables.clusters.expand(code, text);
        }
    }

    /// Starts or ends a link, given the text of an OSC 8 sequence.
    pub fn set_link(&mut self, link: &str) {
        self.pen.paint.link = self.links.intern(link);
    }

    /// Whether any link has been printed.
    pub fn has_links(&self) -> bool {
        !self.links.is_empty()
    }

    /// The id and target of the link at a cell.
    pub fn link_at(&mut self, point: Point) -> Option<(u32, &str)> {
        let (row, tables) = self.has_row(point.row).then(|| self.row(point.row))?;
        let id = tables.styles.paint(*row.styles().get(point.col.0)?).link;
        Some((id, self.links.target(id)?))
    }

    /// Reclaims unused styles and clusters once enough have piled up to pay for the search.
    #[inline]
    fn tidy(&mut self) {
        if self.tables.styles.len() > self.style_limit || self.tables.clusters.is_crowded() {
            self.reclaim();
        }
    }

    #[cold]
    fn reclaim(&mut self) {
        let cells = self.cols * self.rows();
        let pages = std::iter::once(&mut self.page).chain(&mut self.hidden_page);
        let rows = pages.flat_map(|page| &mut page.rows);
        if self.tables.styles.len() > self.style_limit {
            let mut live = Styles::default();
            rows.for_each(|row| row.move_styles(&self.tables.styles, &mut live));
            self.tables.styles.replace_with(live);
            self.style_limit = self.tables.styles.len() + STYLE_SLACK_SCREENS * cells + STYLE_SLACK;
        } else {
            let mut live: Vec<u32> = self.overlays.codes().collect();
            for row in rows {
                row.visit_codes(&mut |codes| live.extend_from_slice(codes));
            }
            self.tables.clusters.retain(live.into_iter());
        }
    }
}

//! The cells of the screen and of history, and output to them.

use smol_str::SmolStr;

use super::object::{TERM, Term};
use crate::perl::bridge::{Bytes, List, Renditions, Rest, Value};
use crate::report::Result;
use crate::screen::cluster::text_of;
use crate::screen::style::Style;
use crate::screen::{Column, Point, RowNumber, Screen};
use crate::terminal::Operation;

pub fn define() {
    TERM.define("ROW_t", row_text);
    TERM.define("ROW_r", row_renditions);
    TERM.define("ROW_l", row_length);
    TERM.define("ROW_is_longer", row_wraps);
    TERM.define("_line_extent", line_extent);
    TERM.define("lines_text", lines_text);
    TERM.define("hyperlink", |term: Term, row, col: i32| {
        let point = Point::new(RowNumber(row), Column(col.try_into().ok()?));
        term.screen()
            .link_at(point)
            .map(|(_, target)| target.to_owned())
    });

    TERM.define("strwidth", |term: Term, text: String| {
        term.screen().text_width(&text)
    });
    TERM.define("special_encode", |term: Term, text: String| {
        let codes = term.screen().encode_cells(&text);
        codes
            .as_deref()
            .map(text_of)
            .ok_or_else(|| error!("leading combining character unencodable"))
    });
    TERM.define("special_decode", |term: Term, cells: String| {
        let screen = term.screen();
        let mut text = String::with_capacity(cells.len());
        cells
            .chars()
            .for_each(|code| screen.tables.clusters.expand(code.into(), &mut text));
        text
    });

    define_output();
}

fn define_output() {
    TERM.define("cmd_parse", |term: Term, Bytes(bytes)| {
        term.emulator.print(&bytes)
    });
    TERM.define("scr_add_lines", |term: Term, text: SmolStr| {
        change(&term, |screen| screen.write_text(&text))
    });
    TERM.define("scr_change_screen", |term: Term, number: i32| {
        change(&term, |screen| screen.switch_screen(number != 0));
    });
    TERM.define("scr_bell", |term: Term| term.bell.ring());
    TERM.define(
        "scr_xor_span",
        |term: Term, top, left, bottom, right, mask: Option<u32>| {
            term.screen().flip_span(
                point(top, left),
                point(bottom, right),
                mask.unwrap_or(Style::REVERSE),
            );
        },
    );
    TERM.define(
        "scr_xor_rect",
        |term: Term, top, left, bottom, right, inner: Option<u32>, blanks: Option<u32>| {
            let inner = inner.unwrap_or(Style::REVERSE);
            let blanks = blanks.unwrap_or(Style::REVERSE | Style::UNDERLINE);
            term.screen()
                .flip_rectangle(point(top, left), point(bottom, right), inner, blanks);
        },
    );
    TERM.define("rstyle", |term: Term, new: Option<u32>| {
        let mut screen = term.screen();
        let old = screen.pen_rendition();
        new.into_iter()
            .for_each(|rendition| screen.set_pen_rendition(rendition));
        old
    });
    TERM.define(
        "screen_cur",
        |term: Term, row: Option<i32>, col: Option<i32>, _: Rest| {
            let mut screen = term.screen();
            let old = screen.shown_cursor();
            if let (Some(row), Some(col)) = (row, col) {
                screen.lend_cursor(point(row, col));
            }
            coordinates(old)
        },
    );

    TERM.define("want_refresh", |term: Term| term.frames.request());
    TERM.define("refresh_check", |term: Term| term.frames.request());
    TERM.define("scr_recolor", |term: Term, _refresh: Option<bool>| {
        term.perform(Operation::Repaint)
    });

    TERM.define("cur_charset", |term: Term| {
        Bytes(vec![term.screen().charset()])
    });
    TERM.define("current_screen", |term: Term| {
        u8::from(term.screen().on_alternate())
    });
    TERM.define("hidden_cursor", |term: Term| {
        u8::from(term.cursor.is_blinked_off())
    });
    TERM.define("priv_modes", |term: Term| term.modes().perl_bits());
}

/// A place that Perl names. Columns left of the screen count as the first.
pub fn point(row: i32, col: i32) -> Point {
    Point::new(RowNumber(row), Column::FIRST.offset(col))
}

pub fn coordinates(point: Point) -> [i32; 2] {
    [point.row.0, point.col.0 as i32]
}

pub fn codes_of(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

fn change(term: &Term, work: impl FnOnce(&mut Screen)) {
    work(&mut term.screen());
    term.viewport.screen_changed();
}

/// The hooks of a resize are told the new width before the rows have it.
fn coming_cols(term: &Term) -> usize {
    term.dimensions()
        .map_or(0, |dimensions| dimensions.columns.into())
}

/// Where new cells go, and which of them: at most `limit`, after the first `skip`.
fn placed(
    cols: usize,
    row: i32,
    cells: &[u32],
    [col, skip, limit]: [Option<i32>; 3],
) -> Result<(Point, &[u32])> {
    let col = col.unwrap_or(0);
    let skip = usize::try_from(skip.unwrap_or(0)).unwrap_or(usize::MAX);
    let rest = cells.get(skip..).unwrap_or_default();
    let cells = &rest[..limit.map_or(rest.len(), |limit| rest.len().min(limit.max(0) as usize))];
    if col < 0 || !cells.is_empty() && col as usize + cells.len() > cols {
        return Err(error!("the new cells extend beyond horizontal margins"));
    }
    Ok((point(row, col), cells))
}

fn row_text(
    term: Term,
    row: i32,
    new: Option<String>,
    col: Option<i32>,
    skip: Option<i32>,
    limit: Option<i32>,
) -> Result<Value> {
    let mut screen = term.screen();
    // Perl counts and matches bytes faster than characters, and in ASCII they are the same.
    let old = match screen.packed_ascii(RowNumber(row)) {
        Some(ascii) => Value::Bytes(ascii),
        None if !screen.has_row(RowNumber(row)) => return Ok(Value::List(Vec::new())),
        None => Value::Text(text_of(screen.row(RowNumber(row)).0.text())),
    };
    if let Some(codes) = new.as_deref().map(codes_of) {
        let cols = coming_cols(&term).max(screen.cols());
        let (start, codes) = placed(cols, row, &codes, [col, skip, limit])?;
        screen.set_codes(start, codes);
    }
    Ok(old)
}

fn row_renditions(
    term: Term,
    row: i32,
    new: Option<Renditions>,
    col: Option<i32>,
    skip: Option<i32>,
    limit: Option<i32>,
) -> Result<List<Renditions>> {
    let cols = coming_cols(&term);
    let mut screen = term.screen();
    let old = screen
        .has_row(RowNumber(row))
        .then(|| Renditions(screen.renditions(RowNumber(row))));
    if let (Some(Renditions(renditions)), Some(_)) = (new, &old) {
        let (start, renditions) = placed(
            cols.max(screen.cols()),
            row,
            &renditions,
            [col, skip, limit],
        )?;
        screen.set_renditions(start, renditions);
    }
    Ok(List::of(old))
}

fn row_length(term: Term, number: i32, new: Option<i32>) -> List<usize> {
    let mut screen = term.screen();
    let old = screen
        .row_shape(RowNumber(number))
        .map(|(length, _)| length);
    if let Some(length @ 0..) = new {
        screen.edit_row(RowNumber(number), |row, _| {
            row.len = row.text().len().min(length as usize)
        });
    }
    List::of(old)
}

fn row_wraps(term: Term, number: i32, new: Option<i32>) -> List<bool> {
    let mut screen = term.screen();
    let old = screen.row_shape(RowNumber(number)).map(|(_, wraps)| wraps);
    if let Some(wraps @ 0..) = new {
        screen.edit_row(RowNumber(number), |row, _| row.wrapped = wraps != 0);
    }
    List::of(old)
}

/// The first and last row of the line that `row` is part of, the width, and the line's length.
fn line_extent(term: Term, row: i32) -> [i64; 4] {
    let screen = term.screen();
    let (first, last) = match screen
        .has_row(RowNumber(row))
        .then(|| screen.line_rows(RowNumber(row)))
    {
        Some(rows) => (rows.start.0, rows.last().0),
        None => (row, row),
    };
    let cols = screen.cols() as i64;
    let tail = screen
        .row_shape(RowNumber(last))
        .map_or(0, |(length, _)| length);
    [
        first.into(),
        last.into(),
        cols,
        i64::from(last - first) * cols + tail as i64,
    ]
}

/// The whole lines in `count` rows from `row` on, which go upwards if it is negative, and the next row.
fn lines_text(term: Term, row: i32, count: i32) -> List<Value> {
    let mut screen = term.screen();
    let near = RowNumber(row);
    if !screen.has_row(near) {
        return List::of(None::<Value>);
    }
    let all = screen.all_rows();
    let far = RowNumber(row.saturating_add(count - count.signum())).clamp(all.start, all.last());
    let rows = screen.line_rows(near).hull(screen.line_rows(far));
    let next = if count < 0 {
        rows.start.0 - 1
    } else {
        rows.end.0
    };
    let text = screen.lines_as_text(rows);
    // Perl matches bytes faster than characters, and in ASCII they are the same.
    let text = if text.is_ascii() {
        Value::Bytes(text.into())
    } else {
        Value::Text(text)
    };
    List::of([text, Value::Integer(next.into())])
}

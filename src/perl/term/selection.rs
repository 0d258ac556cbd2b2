//! The selection: its ends on the screen, and its text.

use super::object::{TERM, Term};
use super::rows::{coordinates, point};
use crate::perl::bridge::Rest;
use crate::screen::selection::Selection;
use crate::screen::{Column, Point, RowNumber, Screen};
use crate::terminal::{Timestamp, Which};

pub fn define() {
    endpoint(
        "selection_mark",
        |selection| &mut selection.anchor,
        |_, point| point,
    );
    endpoint(
        "selection_beg",
        |selection| &mut selection.start,
        |_, point| point,
    );
    endpoint("selection_end", |selection| &mut selection.end, as_end);
    TERM.define("selection_screen", |term: Term, new: Option<i32>| {
        let selection = &mut term.screen().selection;
        let old = selection.on_alternate;
        selection.on_alternate = new
            .filter(|&number| number >= 0)
            .map_or(old, |number| number != 0);
        u8::from(old)
    });

    TERM.define(
        "selection_make",
        |term: Term, time, rectangular: Option<bool>| {
            term.screen().adopt_selection(None);
            term.screen().selection.rectangular = rectangular == Some(true);
            term.selections.make(Timestamp(time))
        },
    );
    TERM.define(
        "selection",
        |term: Term, new: Option<String>, clipboard: Option<bool>| {
            let old = term.selections.text(which(clipboard));
            new.into_iter()
                .for_each(|text| term.selections.set_text(which(clipboard), text));
            old.map(|text| text.to_string())
        },
    );
    TERM.define(
        "selection_grab",
        |term: Term, time, clipboard: Option<bool>| {
            u8::from(term.selections.grab(which(clipboard), Timestamp(time)))
        },
    );
    TERM.define("selection_clear", |term: Term, clipboard: Option<bool>| {
        term.selections.clear(which(clipboard))
    });
    TERM.define("selection_request", |term: Term, time, number: i32| {
        let which = match number {
            1 => Which::Primary,
            2 => Which::Secondary,
            3 => Which::Clipboard,
            _ => return Err(error!("no such selection: {number}")),
        };
        term.selections.request(which, Timestamp(time));
        Ok(())
    });
}

fn which(is_clipboard: Option<bool>) -> Which {
    if is_clipboard == Some(true) {
        Which::Clipboard
    } else {
        Which::Primary
    }
}

/// Defines a method that returns one of the selection's points, and moves it if given a row and a column.
fn endpoint(
    name: &str,
    field: fn(&mut Selection) -> &mut Point,
    adjust: fn(&Screen, Point) -> Point,
) {
    TERM.define(
        name,
        move |term: Term, row: Option<i32>, col: Option<i32>, _: Rest| {
            let old = *field(&mut term.screen().selection);
            if let (Some(row), Some(col)) = (row, col) {
                let mut screen = term.screen();
                let Point { row, col } = adjust(&screen, point(row, col));
                let inside = Point {
                    row: row.clamp(screen.top_row(), screen.last_row()),
                    col: col.min(screen.end_col()),
                };
                *field(&mut screen.selection) = inside;
                screen.align_selection();
                drop(screen);
                term.frames.request();
            }
            coordinates(old)
        },
    );
}

/// An end at the start of a row, or beyond its text, takes in the line break before it.
fn as_end(screen: &Screen, point: Point) -> Point {
    match screen.row_shape(point.row) {
        _ if point.col == Column::FIRST => Point {
            row: RowNumber(point.row.0.saturating_sub(1)),
            col: screen.end_col(),
        },
        Some((length, _)) if point.col > Column(length) => Point {
            col: screen.end_col(),
            ..point
        },
        _ => point,
    }
}

//! The numbers that describe a terminal. Each method takes a new value, and returns the old one.

use super::object::{TERM, Term};
use crate::config::Resource;
use crate::report::Result;
use crate::screen::RowNumber;
use crate::terminal::{Dimensions, Terminal};
use crate::window::Window;

pub fn define() {
    // The dimensions are ahead of the screen while `on_resize_all_windows` runs.
    derived("ncol", |term| match term.dimensions() {
        Some(dimensions) => dimensions.columns.into(),
        None => term.screen().cols() as i32,
    });
    derived("nrow", |term| match term.dimensions() {
        Some(dimensions) => dimensions.rows.into(),
        None => term.screen().rows() as i32,
    });
    derived("total_rows", |term| {
        let screen = term.screen();
        (screen.rows() + screen.history_capacity()) as i32
    });
    derived("width", |term| pixels(term, |all| all.inner.width));
    derived("height", |term| pixels(term, |all| all.inner.height));
    derived("fwidth", |term| pixels(term, |all| all.cell.width));
    derived("fheight", |term| pixels(term, |all| all.cell.height));
    derived("fbase", |term| pixels(term, |all| all.baseline));

    spacing("int_bwidth", Resource::InternalBorder, 2);
    spacing("ext_bwidth", Resource::ExternalBorder, 0);
    spacing("lineSpace", Resource::LineSpace, 0);
    spacing("letterSpace", Resource::LetterSpace, 0);

    property(
        "focus",
        |term| term.is_focused().into(),
        |term, focused| term.focus.set(focused != 0),
    );
    property(
        "mapped",
        |term| {
            Window::of(term)
                .is_none_or(|window| window.state.is_mapped.get())
                .into()
        },
        |term, mapped| {
            if let Some(window) = Window::of(term) {
                window.state.is_mapped.set(mapped != 0);
            }
            Ok(())
        },
    );
    property(
        "saveLines",
        |term| term.screen().history_capacity() as i32,
        set_history_capacity,
    );
    property(
        "top_row",
        |term| term.screen().top_row().0,
        |term, row| {
            term.screen().forget_history_above(RowNumber(row));
            term.viewport.screen_changed();
            Ok(())
        },
    );
    property(
        "view_start",
        |term| term.screen().view_start().0,
        |term, row| {
            term.viewport.scroll_to(RowNumber(row));
            Ok(())
        },
    );

    TERM.define("parent_x", |term: Term| position(&term).0);
    TERM.define("parent_y", |term: Term| position(&term).1);
}

/// One of the dimensions; 0 during `on_init`.
fn pixels(term: &Terminal, pick: fn(Dimensions) -> u16) -> i32 {
    term.dimensions().map_or(0, pick).into()
}

fn position(term: &Terminal) -> (i32, i32) {
    let position = Window::of(term).map(|window| window.state.position.get());
    position.unwrap_or_default()
}

fn property(
    name: &str,
    get: impl Fn(&Terminal) -> i32 + 'static,
    set: impl Fn(&Terminal, i32) -> Result<()> + 'static,
) {
    TERM.define(name, move |term: Term, new: Option<i32>| {
        let old = get(&term);
        new.map_or(Ok(()), |value| set(&term, value)).map(|()| old)
    });
}

/// A number that cannot change by itself. Perl reads back what it assigned, until the real one changes.
fn derived(name: &'static str, get: fn(&Terminal) -> i32) {
    TERM.define(name, move |term: Term, new: Option<i32>| {
        let real = get(&term);
        let mut assigned = term.0.assigned_sizes.borrow_mut();
        let old = assigned
            .get(name)
            .filter(|(hidden, _)| *hidden == real)
            .map_or(real, |&(_, value)| value);
        assigned.extend(new.map(|value| (name, (real, value))));
        old
    });
}

/// A setting in pixels. A new value applies when the window is next laid out, as after a change of font.
fn spacing(name: &str, resource: Resource, default: i64) {
    let get =
        move |term: &Terminal| term.settings.borrow().number(resource).unwrap_or(default) as i32;
    property(name, get, move |term, pixels| {
        term.settings
            .borrow_mut()
            .set(resource, Some(pixels.to_string().into()));
        Ok(())
    });
}

fn set_history_capacity(term: &Terminal, lines: i32) -> Result<()> {
    term.settings
        .borrow_mut()
        .set(Resource::SaveLines, Some(lines.max(0).to_string().into()));
    let lines = term.settings.borrow().save_lines();
    term.screen().set_history_capacity(lines);
    term.viewport.screen_changed();
    Ok(())
}

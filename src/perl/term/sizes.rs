//! The numbers that describe a terminal. Each method takes a new value, and returns the old one.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{TERM, Term};
use crate::config::Resource;
use crate::font::Metrics;
use crate::report::Result;
use crate::screen::RowNumber;
use crate::terminal::Terminal;
use crate::x11::window::Size;

/// Values given to numbers that follow from others, each with the real value that it hides.
#[derive(Default)]
pub struct Assigned(RefCell<FxHashMap<&'static str, (i32, i32)>>);

pub fn define() {
    // The layout is ahead of the screen while `on_resize_all_windows` runs.
    derived("ncol", |term| {
        term.layout()
            .map_or(term.screen().cols() as i32, |layout| layout.columns.into())
    });
    derived("nrow", |term| {
        term.layout()
            .map_or(term.screen().rows() as i32, |layout| layout.rows.into())
    });
    derived("total_rows", |term| {
        let screen = term.screen();
        (screen.rows() + screen.history_capacity()) as i32
    });
    derived("width", |term| inner(term, |size| size.width));
    derived("height", |term| inner(term, |size| size.height));
    derived("fwidth", |term| font(term, |metrics| metrics.width));
    derived("fheight", |term| font(term, |metrics| metrics.height));
    derived("fbase", |term| font(term, |metrics| metrics.baseline));

    spacing("int_bwidth", Resource::InternalBorder, 2);
    spacing("ext_bwidth", Resource::ExternalBorder, 0);
    spacing("lineSpace", Resource::LineSpace, 0);
    spacing("letterSpace", Resource::LetterSpace, 0);

    property(
        "focus",
        |term| term.is_focused().into(),
        |term, focused| term.set_focus(focused != 0),
    );
    property(
        "mapped",
        |term| term.is_mapped().into(),
        |term, mapped| {
            term.is_mapped.set(mapped != 0);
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
            term.screen_changed();
            Ok(())
        },
    );
    property(
        "view_start",
        |term| term.screen().view_start().0,
        |term, row| {
            term.scroll_view_to(row);
            Ok(())
        },
    );

    TERM.define("parent_x", |term: Term| term.position().0);
    TERM.define("parent_y", |term: Term| term.position().1);
}

/// The window less its borders and scrollbar, which may be more than whole cells.
fn inner(term: &Terminal, pick: fn(Size) -> u16) -> i32 {
    term.layout().map_or(0, |layout| {
        pick(layout.window)
            .saturating_sub(pick(layout.metrics.base()))
            .into()
    })
}

fn font(term: &Terminal, pick: fn(Metrics) -> u16) -> i32 {
    term.surface()
        .map_or(0, |surface| pick(surface.fonts.borrow().metrics()).into())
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
        let (real, mut assigned) = (get(&term), term.0.assigned_sizes.0.borrow_mut());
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
    term.screen_changed();
    Ok(())
}

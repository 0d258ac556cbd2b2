//! Recorded output of real programs, against the screens that it should leave.
//!
//! To add one, record `NAME.output` in a terminal of this size, as `script -O` does, without that
//! command's first and last line. `UPDATE_SCREENS=1 cargo test replay` then writes `NAME.screen`,
//! which has to be checked against another terminal.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::Bench;
use crate::config::color::slot;
use crate::screen::style::{Color, Paint, Style};
use crate::vt::Parser;

const COLS: usize = 72;
const ROWS: usize = 16;
const HISTORY: usize = 100;

fn describe_color(color: Color) -> String {
    match (
        color.exact(),
        color.nearest_slot().checked_sub(slot::PALETTE),
    ) {
        (Some([r, g, b]), _) => format!("#{r:02x}{g:02x}{b:02x}"),
        (None, Some(number)) => number.to_string(),
        (None, None) => "default".into(),
    }
}

fn describe_style(attributes: u32, paint: Paint) -> String {
    let mut words = format!(
        "{} on {}",
        describe_color(paint.fg),
        describe_color(paint.bg)
    );
    for (bit, name) in [
        (Style::BOLD, " bold"),
        (Style::ITALIC, " italic"),
        (Style::BLINK, " blink"),
        (Style::REVERSE, " reverse"),
        (Style::UNDERLINE, " underline"),
    ] {
        if attributes & bit != 0 {
            words += name;
        }
    }
    for (name, _) in paint.effects.iter_names() {
        words += &format!(" {name}");
    }
    words
}

/// The text, the cursor, and then each run of cells that is not in the default style.
fn describe_screen(bench: &mut Bench) -> String {
    let (cursor_row, cursor_col) = bench.cursor();
    let screen = &mut bench.vt.screen;
    let mut text = String::new();
    let mut styles = String::new();
    for row in screen.all_rows().iter() {
        let contents = screen.row_contents(row);
        let characters: String = contents.cells.iter().map(|(text, ..)| &**text).collect();
        let ending = if contents.wrapped { '+' } else { '|' };
        writeln!(text, "{}{ending}", characters.trim_end_matches(' ')).unwrap();
        let mut col = 0;
        for run in contents.cells.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
            let (_, attributes, paint) = run[0];
            if (attributes, paint) != (0, Paint::DEFAULT) {
                let style = describe_style(attributes, paint);
                writeln!(styles, "{} {col}..{}: {style}", row.0, col + run.len()).unwrap();
            }
            col += run.len();
        }
    }
    format!("{text}\ncursor {cursor_row} {cursor_col}\n{styles}")
}

fn replay(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/vt/tests/recordings");
    let output = fs::read(folder.join(name).with_extension("output")).unwrap();
    let stored = folder.join(name).with_extension("screen");
    for take in [Parser::advance, Parser::take_one] {
        let screen = describe_screen(Bench::new(COLS, ROWS, HISTORY).feed(&output, take));
        if std::env::var_os("UPDATE_SCREENS").is_some() {
            fs::write(&stored, &screen).unwrap();
        }
        let expected = fs::read_to_string(&stored).unwrap();
        assert!(screen == expected, "{name} now leaves:\n{screen}");
    }
}

#[test]
fn vim_scrolls_edits_splits_and_searches() {
    replay("vim");
}

#[test]
fn tmux_scrolls_its_panes_between_side_margins() {
    replay("tmux");
}

#[test]
fn htop_shows_a_tree_and_sorts_it() {
    replay("htop");
}

#[test]
fn zsh_edits_and_completes_under_a_two_line_prompt() {
    replay("zsh");
}

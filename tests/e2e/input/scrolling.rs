//! Moving through history with keys, wheel and scrollbar.

use super::{bare, start};
use crate::rig::*;

/// Six rows, with the lines 0 to 59 above them.
fn with_history(args: &[&str]) -> Term {
    let term = bare(&Rig::new(), args).probe().start();
    term.print(
        (0..65)
            .map(|line| format!("{line}\r\n"))
            .collect::<String>(),
    );
    term.drawn();
    term
}

fn view(term: &Term) -> i32 {
    term.sync();
    term.perl("$term->view_start").parse().unwrap()
}

/// Points at the scrollbar, this many thousandths of the way down.
fn point_at_scrollbar(term: &Term, share: i32) {
    let area = term.rig.x.area(term.window);
    term.rig.x.move_pointer(
        area.x + 3,
        area.y + (i32::from(area.height) * share / 1000) as i16,
    );
    term.sync();
}

#[test]
fn shift_pages_and_typing_returns() {
    let term = with_history(&["-sk"]);
    term.keys("S-Prior S-Prior S-Prior S-Next");
    assert_eq!((view(&term), term.received()), (-10, "".into()));
    term.keys("a");
    assert_eq!(view(&term), 0);
}

#[test]
fn without_history_the_program_gets_the_paging_keys() {
    super::check_keys(&start(&["-sl", "0"]), &[("S-Prior", "\x1b[5$")]);
}

#[test]
fn the_wheel_scrolls_five_lines_one_or_a_page() {
    let term = with_history(&[]);
    term.clicks(4, 2, (1, 1));
    term.rig.x.holding("Shift_L", || term.click(5, (1, 1)));
    assert_eq!(view(&term), -9);
    let term = with_history(&["-geometry", "30x10", "--mouseWheelScrollPage"]);
    term.click(4, (1, 1));
    assert_eq!(view(&term), -9);
}

#[test]
fn with_control_the_wheel_keeps_turning() {
    let term = with_history(&[]);
    term.rig.x.holding("Control_L", || {
        term.clicks(4, 5, (1, 1));
        wait_eq("the view", -60, || view(&term));
    });
}

#[test]
fn alternate_scroll_sends_cursor_keys() {
    let term = start(&[]);
    term.print("\x1b[?1007h");
    term.click(4, (1, 1));
    assert_eq!(term.ask("\x1b[?1049h"), "");
    term.click(5, (1, 1));
    assert_eq!(term.received(), "\x1b[B".repeat(5));
}

#[test]
fn dragging_above_the_window_scrolls_and_selects() {
    let term = with_history(&["-geometry", "30x6+0+200"]);
    term.point((0, 0));
    term.rig.x.press(1);
    term.point((-12, 0));
    wait_eq("the view", -60, || view(&term));
    term.rig.x.release(1);
    term.rig.wait_for_selection(
        "PRIMARY",
        &(0..60).map(|line| format!("{line}\n")).collect::<String>(),
    );
}

#[test]
fn the_trough_pages_and_the_slider_drags() {
    let term = with_history(&["--scrollstyle", "plain"]);
    point_at_scrollbar(&term, 300);
    term.rig.x.click(1, 1);
    assert_eq!(view(&term), -5);
    term.rig.x.press(2);
    assert!((-50..-30).contains(&view(&term)));
    point_at_scrollbar(&term, 0);
    term.rig.x.release(2);
    assert_eq!(view(&term), -60);
}

#[test]
fn a_held_arrow_keeps_scrolling() {
    let term = with_history(&["--scrollstyle", "rxvt"]);
    point_at_scrollbar(&term, 50);
    term.rig.x.press(1);
    wait_until("the view to move on", || view(&term) < -3);
}

#[test]
fn the_xterm_scrollbar_scrolls_by_where_it_is_clicked() {
    let term = with_history(&["--scrollstyle", "xterm"]);
    point_at_scrollbar(&term, 900);
    term.rig.x.click(3, 1);
    point_at_scrollbar(&term, 400);
    term.rig.x.click(1, 1);
    assert_eq!(view(&term), -3);
}

#[test]
fn while_reporting_the_scrollbar_sends_keys() {
    let term = start(&["--scrollstyle", "rxvt"]);
    term.print("\x1b[?1000h");
    for (share, button) in [(500, 1), (500, 3), (50, 1)] {
        point_at_scrollbar(&term, share);
        term.rig.x.click(button, 1);
    }
    assert_eq!(term.received(), "\x1b[6~\x1b[5~\x1b[A");
}

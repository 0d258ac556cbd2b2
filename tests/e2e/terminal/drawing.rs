use crate::rig::*;

const RED_SCREEN: &str = "\x1b[48;5;196m\x1b[2J";

/// A terminal that notes what its first row says in each frame.
fn recording(args: &[&str]) -> Term {
    let term = Term::with_probe(&[&["-g", "8x4"], args].concat());
    term.perl(
        "$self->enable (refresh_begin => sub { $::frames{ $_[0]->ROW_t (0) =~ s/ +$//r } = 1; () }); 1",
    );
    term
}

#[test]
fn synchronized_output_shows_only_whole_frames() {
    let term = recording(&[]);
    term.print("\x1b[?2026hhalf");
    (0..5).for_each(|_| term.sync());
    term.print("\rwhole\x1b[?2026l");
    wait_eq("the frames", "whole", || term.perl("grep length, sort keys %::frames"));
}

#[test]
fn synchronized_output_has_a_time_limit() {
    let term = Term::start(&[]);
    term.print(format!("\x1b[?2026h{RED_SCREEN}"));
    term.wait_for_picture("red", |picture| picture.cell(2, 2).is_all(0xff0000));
    assert_eq!(term.ask("\x1b[?2026$p"), "\x1b[?2026;2$y");
}

#[test]
fn without_skip_and_jump_scrolling_every_line_is_shown() {
    let term = recording(&["+ss", "+j"]);
    term.print((1..=9).map(|line| format!("{line}\r\n")).collect::<String>());
    wait_eq("the frames", "1,2,3,4,5,6,7", || term.perl("grep length, sort keys %::frames"));
}

#[test]
fn the_cursor_blinks_when_a_program_asks() {
    let term = Term::start(&[]);
    term.focus(true);
    term.print("\x1b[1 q");
    for colour in [0xffffff, 0x000000] {
        term.wait_for_picture("the other phase", |picture| picture.cell(0, 0).is_all(colour));
    }
}

#[test]
fn the_visual_bell_flashes_and_ends() {
    let term = Term::start(&["-vb"]);
    term.wait_for_picture("a flash", |picture| {
        term.write("\x07");
        picture.cell(2, 2).is_all(0x000000)
    });
    term.wait_for_picture("its end", |picture| picture.cell(2, 2).is_all(0xffffff));
}

#[test]
fn the_view_scrolls_and_history_clears_by_osc() {
    let term = Term::with_probe(&["-g", "8x4"]);
    term.print(format!("{}\x1b]720;5\x07\x1b]721;2\x07", "\n".repeat(10)));
    assert_eq!(term.perl("$term->view_start, $term->top_row"), "-3,-7");
    term.print("\x1b]720;0\x07");
    assert_eq!(term.perl("$term->view_start, $term->top_row"), "0,0");
}

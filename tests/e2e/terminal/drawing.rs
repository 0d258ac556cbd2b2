use x11rb::protocol::xproto::ConnectionExt;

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
    // On a busy machine the time limit can run out first, and then the attempt shows nothing.
    wait_until("an attempt within the time limit", || {
        term.print("\x1b[?2026l\x1b[2K\r");
        term.perl("%::frames = (); 1");
        term.print("\x1b[?2026hhalf");
        (0..5).for_each(|_| term.sync());
        term.ask("\x1b[?2026$p\rwhole\x1b[?2026l") == "\x1b[?2026;1$y"
    });
    wait_eq("the frames", "whole", || {
        term.perl("grep length, sort keys %::frames")
    });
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
    term.print(
        (1..=9)
            .map(|line| format!("{line}\r\n"))
            .collect::<String>(),
    );
    wait_eq("the frames", "1,2,3,4,5,6,7", || {
        term.perl("grep length, sort keys %::frames")
    });
}

fn flood(term: &Term) {
    term.write(
        (0..20_000)
            .map(|line| format!("line {line}\r\n"))
            .collect::<String>(),
    );
}

fn shares_memory(term: &Term) -> bool {
    std::fs::read_to_string(format!("/proc/{}/maps", term.process.pid))
        .unwrap()
        .contains("urxvt-frame")
}

fn flood_until_memory_is_shared(term: &Term) {
    wait_until("a frame through shared memory", || {
        flood(term);
        shares_memory(term)
    });
}

#[test]
fn a_flood_goes_on_while_another_client_holds_the_server() {
    let term = Term::start(&[]);
    flood_until_memory_is_shared(&term);
    term.rig.x.conn.grab_server().unwrap();
    term.rig.x.sync();
    (0..20).for_each(|_| flood(&term));
    term.tty.write_and_wait(RED_SCREEN.as_bytes());
    term.rig.x.conn.ungrab_server().unwrap();
    term.wait_for_picture("red", |picture| picture.cell(2, 2).is_all(0xff0000));
}

#[test]
fn a_flood_borrows_shared_memory_and_gives_it_back() {
    let term = Term::start(&[]);
    flood_until_memory_is_shared(&term);
    wait_until("the memory to go", || !shares_memory(&term));
    term.print(RED_SCREEN);
    term.wait_for_picture("red", |picture| picture.cell(2, 2).is_all(0xff0000));
}

#[test]
fn the_cursor_blinks_when_a_program_asks() {
    let term = Term::start(&[]);
    term.focus(true);
    term.print("\x1b[1 q");
    for colour in [0xffffff, 0x000000] {
        term.wait_for_picture("the other phase", |picture| {
            picture.cell(0, 0).is_all(colour)
        });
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

#[test]
fn what_a_refresh_hook_prints_asks_for_no_further_frame() {
    let term = Term::with_probe(&[]);
    term.perl(
        r"$self->enable (refresh_begin => sub { $::frames++; $_[0]->cmd_parse (qq{\e[m}); () }); 1",
    );
    term.print("x");
    term.drawn();
    term.perl(
        "$::frames = 0; $::wait = urxvt::timer->new->after (0.2)->cb (sub { $::count = $::frames }); 1",
    );
    wait_until("the count", || term.perl("defined $::count") == "1");
    assert!(term.perl("$::count").parse::<u32>().unwrap() <= 1);
}

#[test]
fn an_extension_may_split_a_character_between_two_calls() {
    let term = Term::with_probe(&[]);
    term.perl(r"$term->cmd_parse (qq{\xc3}); $term->cmd_parse (qq{\xa9}); 1");
    assert_eq!(term.lines()[0], "é");
}

#[test]
fn a_font_change_during_a_resize_keeps_the_new_grid() {
    let term = Term::with_probe(&["-g", "20x4"]);
    term.perl(r"$self->enable (resize_all_windows => sub { $::once++ or $_[0]->cmd_parse (qq{\e]50;10x20\a}); () }); 1");
    term.print("\x1b[8;8;30t");
    assert_eq!((term.size(), term.cell_size()), ((30, 8), (10, 20)));
}

#[test]
fn a_reset_takes_the_label_of_a_link_away() {
    let term = Term::start(&["-g", "40x4"]);
    term.print("\x1b]8;;https://example.org/\x07link\x1b]8;;\x07");
    term.sync();
    term.point((0, 1));
    let has_label = |picture: &Picture| !picture.cells(3, 0, 40).is_all(0xffffff);
    term.wait_for_picture("the label", has_label);
    term.print("\x1bc");
    term.wait_for_picture("no label", |picture| !has_label(picture));
}

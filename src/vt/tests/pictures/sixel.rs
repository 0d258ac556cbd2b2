use super::*;

#[test]
fn the_cursor_ends_on_the_last_row_as_in_xterm() {
    let mut gallery = Gallery::after(&format!("\x1b[2;2H{}", sixel("rg|bb|")));
    assert_eq!(gallery.shown(), "|.rg|.bb");
    assert_eq!(gallery.cursor(), (2, 1));
}

#[test]
fn mode_8452_leaves_the_cursor_right_of_the_picture() {
    let mut gallery = Gallery::after(&format!("\x1b[?8452h{}", sixel("rg|bb")));
    assert_eq!(gallery.cursor(), (1, 2));
    gallery.print(&sixel("rrrrr"));
    assert_eq!(gallery.cursor(), (2, 0));
}

#[test]
fn a_picture_taller_than_the_window_scrolls_into_history() {
    let mut gallery = Gallery::after(&sixel("r|g|b|b|g|r"));
    assert_eq!(gallery.shown(), "b|b|g|r");
    gallery
        .vt
        .screen
        .scroll_view_to(gallery.vt.screen.top_row());
    assert_eq!(gallery.shown(), "r|g|b|b");
}

#[test]
fn display_mode_draws_at_home_and_moves_nothing() {
    let mut gallery = Gallery::after(&format!("\x1b[?80h\x1b[3;3H{}", sixel("r|g|b|b|g")));
    assert_eq!(gallery.shown(), "r|g|b|b");
    assert_eq!(gallery.cursor(), (2, 2));
    gallery.print("\x1b[S");
    assert_eq!(gallery.shown(), "g|b|b");
}

#[test]
fn colours_outlast_a_picture_only_with_mode_1070_off() {
    let pictures = format!("{}\n\x1bPq#2!4~\x1b\\", sixel("g"));
    assert_eq!(Gallery::after(&pictures).shown(), "g|?");
    assert_eq!(
        Gallery::after(&format!("\x1b[?1070l{pictures}")).shown(),
        "g|g"
    );
}

#[test]
fn older_pictures_show_through_and_beside_newer_ones() {
    let mut gallery = Gallery::after(&format!(
        "{}\x1b[1;2H{}",
        sixel("rgrg|rrrr"),
        sixel(".b|b.")
    ));
    assert_eq!(gallery.shown(), "rgbg|rbrr");
    // This covers one pixel of the first cell.
    gallery.print("\x1b[H\x1bPq@\x1b\\");
    assert_eq!(gallery.shown(), "rgbg|rbrr");
}

#[test]
fn a_film_needs_the_memory_of_one_frame() {
    for frame in [sixel("r.|gb"), "\x1bPq!7~-!7@\x1b\\".into()] {
        let frame = format!("\x1b[H{frame}");
        let mut gallery = Gallery::after(&frame);
        let used = gallery.used_memory();
        gallery.print(&frame.repeat(20));
        assert_eq!(gallery.used_memory(), used);
    }
}

#[test]
fn a_cancelled_picture_leaves_nothing() {
    let mut gallery = Gallery::after("\x1bPq!9~-!9~\x1b[m");
    assert_eq!(gallery.shown(), "");
    assert_eq!(gallery.used_memory(), 0);
}

#[test]
fn the_number_of_registers_can_be_read_and_set() {
    let mut gallery = Gallery::new();
    for (request, answer) in [
        ("1;1", "1;0;1024"),
        ("1;3;16", "1;0;16"),
        ("1;1;0", "1;0;16"),
        ("1;4", "1;0;1024"),
        ("1;3;5000", "1;3"),
        ("1;2", "1;0;1024"),
        ("1;9", "1;2"),
        ("3;1", "3;1"),
    ] {
        assert_eq!(
            gallery.print(&format!("\x1b[?{request}S")),
            format!("\x1b[?{answer}S")
        );
    }
}

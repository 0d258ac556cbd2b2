use crate::rig::*;

#[test]
fn a_program_can_resize_the_window() {
    let term = Term::start(&["-g", "40x10", "-fn", "6x13", "+sb"]);
    assert_eq!(
        term.ask("\x1b[8;5;30t\x1b[18t\x1b[14t"),
        "\x1b[8;5;30t\x1b[4;69;184t"
    );
    assert_eq!(term.ask("\x1b[4;26;60t\x1b[19t"), "\x1b[9;2;10t");
    term.print("\x1b[25t");
    assert_eq!(term.size(), (10, 25));
    term.print("\x1b[?3h");
    assert_eq!(term.size(), (10, 25));
    term.print("\x1b[?40h\x1b[?3h");
    assert_eq!(term.size(), (132, 24));
    term.print(format!("{}\r\nnext\x1b[?3l", "x".repeat(100)));
    assert_eq!(term.lines()[..2], ["x".repeat(80), "next".into()]);
}

#[test]
fn late_news_of_an_earlier_size_cuts_nothing() {
    let term = Term::start(&["-g", "40x4", "-rm", "never"]);
    term.print(format!("\x1b[8;4;10t\x1b[8;4;40t{}", "x".repeat(30)));
    term.sync();
    assert_eq!(term.lines()[0], "x".repeat(30));
}

#[test]
fn a_program_can_move_the_window_and_ask_where_it_is() {
    assert_eq!(
        Term::start(&[]).ask("\x1b[3;30;40t\x1b[13t\x1b[11t"),
        "\x1b[3;30;40t\x1b[1t"
    );
}

#[test]
fn titles_are_saved_and_restored() {
    let term = Term::start(&["-title", "fïrst"]);
    term.print("\x1b[22t\x1b]2;second\x07\x1b[22;2t\x1b]0;third\x07");
    wait_eq("the title", "third", || term.title());
    for expected in ["second", "fïrst", "fïrst"] {
        term.print("\x1b[23t");
        wait_eq("the title", expected, || term.title());
    }
}

#[test]
fn a_font_change_keeps_the_cells_and_a_bad_one_keeps_the_font() {
    let term = Term::start(&["-g", "40x10", "-insecure"]);
    assert_eq!(
        term.ask("\x1b]710;10x20\x07\x1b]776;?\x07"),
        "\x1b]776;10;20;16\x07"
    );
    assert_eq!(
        term.ask("\x1b]50;nosuchfont\x07\x1b]50;?\x07"),
        "\x1b]50;10x20\x07"
    );
    assert_eq!((term.size(), term.cell_size()), ((40, 10), (10, 20)));
}

#[test]
fn the_version_is_that_of_the_urxvt_we_match() {
    let term = Term::start(&["-name", "work"]);
    assert_eq!(
        term.ask("\x1b]702;?\x07\x1b[8n"),
        "\x1b]702;rxvt-unicode;work;9;3\x07"
    );
    wait_eq("the title", "urxvt-9.30", || term.title());
}

#[test]
fn the_sizes_of_the_screen_and_of_a_cell_are_reported() {
    assert_eq!(
        Term::start(&["-fn", "6x13"]).ask("\x1b[15t\x1b[16t"),
        "\x1b[5;1024;1280t\x1b[6;13;6t"
    );
}

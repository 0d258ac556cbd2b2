//! The option menu, the selection menu and the window that shows them.

use super::*;

#[test]
fn the_option_menu_toggles_an_option() {
    let term = Using::start("option-popup", &[]);
    let visual_bell = || term.perl("0 + $term->option ($urxvt::OPTION{visualBell})");
    Menu::open(&term, 2).choose_entry("visualBell");
    assert_eq!(visual_bell(), "1");

    let menu = Menu::open(&term, 2);
    assert!(menu.entries().contains(&"* visualBell".into()));
    assert!(
        !menu
            .entries()
            .iter()
            .any(|entry| entry.contains("loginShell"))
    );
    menu.choose_entry("visualBell");
    assert_eq!(visual_bell(), "0");
}

#[test]
fn releasing_outside_a_menu_chooses_nothing_and_frees_the_keyboard() {
    let term = Using::start("urxvt-popup", &[]);
    let options = || term.perl("map $term->option ($_), sort values %urxvt::OPTION");
    let before = options();
    Menu::open(&term, 2).release_at(700, 20);
    assert_eq!(options(), before);
    term.keys("a");
    assert_eq!(term.received(), "a");
}

#[test]
fn the_selection_menu_rewrites_the_selection() {
    let term = Using::start("selection-popup", &[]);
    for (text, entry, result) in [
        ("abc", "rot13", "nop"),
        ("a%20b", "decode", "a b"),
        ("a b;c", "quote", r"a\ b\;c"),
        ("é", "code point (e9)", "e9"),
        ("(0x10 + 2) ** 2 / sqrt(4)", "calculate", "162"),
        ("a|b.c:7:", "in vi", "\x1b:e a\\|b.c\r:7\r"),
    ] {
        term.select(text);
        Menu::open(&term, 3).choose_entry(entry);
        assert_eq!(term.rig.selection("PRIMARY"), result);
    }
}

#[test]
fn the_selection_menu_opens_copies_and_pastes() {
    let term = Using::within(
        &with_recorder("URxvt.url-launcher: record"),
        "selection-popup",
        &[],
    );
    term.select("https://example.org/");
    Menu::open(&term, 3).choose_entry("open with record");
    term.rig.wait_for_file("ran", "[https://example.org/]\n");
    Menu::open(&term, 3).choose_entry("copy to the clipboard");
    Menu::open(&term, 3).choose_entry("paste the clipboard");
    term.expect("https://example.org/");
}

#[test]
fn the_selection_menu_shows_a_number_in_three_bases() {
    let term = Using::start("selection-popup", &[]);
    term.select("0xff");
    assert!(
        Menu::open(&term, 3)
            .entries()
            .ends_with(&["255", "0xff", "0377"].map(String::from))
    );
}

#[test]
fn extensions_add_to_the_selection_menu() {
    let term = Using::start("selection-popup", &[]);
    term.perl("push @{ $term->{selection_popup_hook} }, sub { qq(shout $_), sub { $_ = uc } }");
    term.select("word");
    Menu::open(&term, 3).choose_entry("shout word");
    assert_eq!(term.rig.selection("PRIMARY"), "WORD");
}

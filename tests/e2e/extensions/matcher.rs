//! Finding and opening URLs and other patterns.

use super::*;

pub fn start(resources: &str) -> Using {
    let common = "URxvt.url-launcher: record
        URxvt.keysym.F1: matcher:last
        URxvt.keysym.F2: matcher:list
        URxvt.keysym.F3: matcher:select\n";
    Using::within(
        &with_recorder(&format!("{common}{resources}")),
        "matcher",
        &[],
    )
}

/// The text of the cells in view that have a style.
fn styled(term: &Term, style: &str) -> String {
    term.drawn();
    term.perl(&format!(
        "join '', map {{ my ($text, $styles) = ($term->ROW_t ($_), $term->ROW_r ($_));
            map substr ($text, $_, 1), grep $styles->[$_] & urxvt::RS_{style} (), 0 .. $#$styles }} 0 .. 7"
    ))
}

#[test]
fn urls_are_underlined_without_the_punctuation_around_them() {
    let term = start("");
    term.print("(www.example.org/a_(b)), mailto:me@example.org. http:// no");
    assert_eq!(
        styled(&term, "Uline"),
        "www.example.org/a_(b)mailto:me@example.org"
    );
}

#[test]
fn a_url_goes_on_after_its_parentheses() {
    let term = start("");
    term.print("[a](http://a/b_(c).html), http://[::1]:80/(d),(e)!");
    assert_eq!(
        styled(&term, "Uline"),
        "http://a/b_(c).htmlhttp://[::1]:80/(d),(e)"
    );
}

#[test]
fn a_wrapped_url_is_underlined_and_opened_whole() {
    let term = start("");
    let url = format!("http://example.org/{}", "x".repeat(100));
    term.print(format!("see {url} end"));
    assert_eq!(styled(&term, "Uline"), url);
    term.click(2, (1, 5));
    term.rig.wait_for_file("ran", &format!("[{url}]\n"));
}

#[test]
fn a_url_at_the_end_of_an_endless_line_is_underlined() {
    let term = start("");
    term.print(format!("{} http://example.org/\r\n", "x ".repeat(20_000)));
    assert_eq!(styled(&term, "Uline"), "http://example.org/");
}

#[test]
fn wide_characters_reach_the_launcher_without_padding() {
    let term = start("");
    term.print("http://example.org/日本/x");
    term.keys("F1");
    term.rig
        .wait_for_file("ran", "[http://example.org/日本/x]\n");
}

#[test]
fn a_pattern_has_its_own_style_launcher_and_groups() {
    let term = start(
        "URxvt.matcher.button: C1
        URxvt.matcher.pattern.1: ([a-z日$urxvt::NOCHAR]+):([0-9]+)
        URxvt.matcher.rend.1: Bold
        URxvt.matcher.launcher.1: record +${2} $1 $&",
    );
    term.print("at a日b:12 here");
    assert_eq!(styled(&term, "Bold").replace('\u{ffff}', ""), "a日b:12");
    term.click(1, (0, 3));
    term.rig.x.holding("Control_L", || term.click(1, (0, 3)));
    term.rig.wait_for_file("ran", "[+12][a日b][a日b:12]\n");
}

#[test]
fn dragging_off_a_match_opens_nothing() {
    let term = start("");
    term.print("http://example.org/dragged\r\nhttp://example.org/last");
    term.drag(2, (0, 2), (0, 12));
    term.keys("F1");
    term.rig.wait_for_file("ran", "[http://example.org/last]\n");
}

#[test]
fn the_list_counts_from_the_last_match() {
    let term = start("");
    term.print("ftp://a ftp://b\r\nftp://c");
    term.keys("F2 x F2 1");
    term.rig.wait_for_file("ran", "[ftp://b]\n");
    assert_eq!(term.received(), "");
}

#[test]
fn selecting_walks_through_the_history() {
    let term = start("");
    term.print(format!("ftp://a ftp://b{}ftp://c\r\n", "\r\n".repeat(20)));
    for (keys, url) in [
        ("Up", "c"),
        ("Home Down", "b"),
        ("End Up Up", "a"),
        ("F3 F3 F3 F3", "c"),
    ] {
        term.keys(&format!("F3 {keys} y"));
        assert_eq!(
            term.rig.selection("CLIPBOARD"),
            format!("ftp://{url}"),
            "after {keys}"
        );
    }
    term.keys("F3 Home Escape");
    assert_eq!(term.view(), 0);
    term.keys("F3 Home Return");
    term.rig.wait_for_file("ran", "[ftp://a]\n");
}

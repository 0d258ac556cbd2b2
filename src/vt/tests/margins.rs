//! Left and right margins, and origin mode.

use super::{Bench, check, check_edit, check_reply};

/// Margins around the columns 3 to 6.
const SIDES: &str = "\x1b[?69h\x1b[3;6s";

/// Checks an edit of a full screen within `SIDES`, with the cursor on the `d`.
#[track_caller]
fn check_within(edit: &str, expected: &str) {
    check_edit(&format!("{SIDES}\x1b[2;4H{edit}"), expected);
}

#[test]
fn margins_need_their_mode_and_end_with_it() {
    check("\x1b[3;6sabcdefgh", "abcdefgh||||");
    for ending in ["\x1b[?69l", "\x1b[!p", "\x1bc", "\x1b[s"] {
        check(&format!("{SIDES}{ending}abcdefgh"), "abcdefgh||||");
    }
    let mut bench = Bench::after(SIDES);
    bench.vt.screen.resize(9, 4);
    assert_eq!(bench.print("abcdefgh").text(), "abcdefgh||||");
}

#[test]
fn text_wraps_between_the_margins() {
    check(&format!("{SIDES}abcdefghijk"), "abcdef|  ghij|  k||");
    check(&format!("{SIDES}\x1b[8Gabcd"), "       abc|  d|||");
    check(&format!("{SIDES}\x1b[?7labcdefgh"), "abcdeh||||");
    check(&format!("{SIDES}abcde日x"), "abcde|  日x|||");
    check(&format!("{SIDES}\x1b[?7labcde日"), "abcd日||||");
}

#[test]
fn a_margin_stops_the_cursor_only_from_within() {
    for (moves, col) in [
        ("\x1b[4G\x1b[9C", 5),
        ("\x1b[7G\x1b[9C", 9),
        ("\x1b[4G\x1b[9D", 2),
        ("\x1b[2G\x1b[9D", 0),
        ("\x1b[9G\r", 2),
        ("\x1b[2G\r", 0),
        ("\t", 5),
        ("\x1b[2;3H\x08", 5),
    ] {
        let bench = Bench::after(&format!("{SIDES}{moves}"));
        assert_eq!(bench.cursor(), (0, col), "{moves:?}");
    }
}

#[test]
fn scrolling_moves_only_what_is_between_the_margins() {
    check_within("\x1b[S", "01cdef6789|abCDEFghij|ABmnopGHIJ|kl    qrst|");
    check_within("\x1b[2T", "01    6789|ab    ghij|AB2345GHIJ|klcdefqrst|");
    check_within("\x1b[L", "0123456789|ab    ghij|ABcdefGHIJ|klCDEFqrst|");
    check_within("\x1b[9M", "0123456789|ab    ghij|AB    GHIJ|kl    qrst|");
    check_within("\n\n\n", "01cdef6789|abCDEFghij|ABmnopGHIJ|kl    qrst|");
    check_within(
        "\x1b[G\x1b[L\n\n\n\x1b[H\x1bM",
        "0123456789|abcdefghij|ABCDEFGHIJ|klmnopqrst|",
    );
}

#[test]
fn characters_and_columns_shift_up_to_the_right_margin() {
    check_within("\x1b[@", "0123456789|abc deghij|ABCDEFGHIJ|klmnopqrst|");
    check_within("\x1b[2P", "0123456789|abcf  ghij|ABCDEFGHIJ|klmnopqrst|");
    check_within("\x1b['}", "012 346789|abc deghij|ABC DEGHIJ|klm noqrst|");
    check_within("\x1b[9'~", "012   6789|abc   ghij|ABC   GHIJ|klm   qrst|");
    check_within("\x1b[ @", "01345 6789|abdef ghij|ABDEF GHIJ|klnop qrst|");
    check_within("\r\x1b6", "01 2346789|ab cdeghij|AB CDEGHIJ|kl mnoqrst|");
    check("0123456789\r\nab\x1b[1;10H\x1b9", "123456789|b|||");
}

#[test]
fn a_margin_leaves_no_half_of_a_wide_character() {
    check(
        &format!("a日本語z\r\nb日本語y{SIDES}\x1b[S"),
        "a  本  z|b      y|||",
    );
}

#[test]
fn in_origin_mode_positions_count_from_the_margins() {
    let origin = format!("{SIDES}\x1b[2;3r\x1b[?6h");
    check(
        &format!("{origin}a\x1b[9;9Hb\x1b[2Gc\x1b[1dd"),
        "|  a d|   c b||",
    );
    check_reply(
        &format!("{origin}\x1b[2;3H\x1b[6n\x1b[?6n"),
        "\x1b[2;3R\x1b[?2;3;1R",
    );
}

#[test]
fn a_missing_bottom_margin_is_the_last_row() {
    check_edit("\x1b[3;r\x1b[S", "0123456789|abcdefghij|klmnopqrst||");
}

#[test]
fn scrolling_from_the_last_column_adds_no_blanks_to_the_text() {
    let bench = Bench::after("\x1b[?69h\x1b[3;10s\x1b[99;3Hab\x1b[99;10H\n");
    let above_last = bench.vt.screen.last_row() - 1;
    assert_eq!(bench.vt.screen.row_shape(above_last), Some((4, false)));
}

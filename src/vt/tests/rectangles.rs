use super::{Bench, FILLED, check, check_edit};
use crate::screen::RowNumber;
use crate::screen::style::Style;

#[test]
fn filling_and_erasing() {
    check_edit(
        "\x1b[42;2;3;3;5$x",
        "0123456789|ab***fghij|AB***FGHIJ|klmnopqrst|",
    );
    check_edit(
        "\x1b[3;9;99;99$z",
        "0123456789|abcdefghij|ABCDEFGH|klmnopqr|",
    );
    check_edit("\x1b[$z", "||||");
    check("日本語\x1b[42;1;2;1;3$x", " ** 語||||");
}

#[test]
fn a_rectangle_that_makes_no_sense_changes_nothing() {
    let unchanged = Bench::after(FILLED).text();
    for edit in [
        "3;3;2;5$z",
        "2;5;3;3$z",
        "9;1;9;9$z",
        "7;1;1;2;2$x",
        "3;3;2;2;1;1;1$v",
    ] {
        check_edit(&format!("\x1b[{edit}"), &unchanged);
    }
}

#[test]
fn a_copy_may_overlap_its_source_or_the_edge() {
    check_edit(
        "\x1b[1;1;2;3;1;2;2$v",
        "0123456789|a012efghij|AabcEFGHIJ|klmnopqrst|",
    );
    check_edit(
        "\x1b[2;2;3;4;1;1;1$v",
        "bcd3456789|BCDdefghij|ABCDEFGHIJ|klmnopqrst|",
    );
    check_edit(
        "\x1b[1;1;3;5;1;4;9$v",
        "0123456789|abcdefghij|ABCDEFGHIJ|klmnopqr01|",
    );
    check("日本語\x1b[1;2;1;5;1;2;1$v", "日本語| 本|||");
}

#[test]
fn only_origin_mode_keeps_a_rectangle_within_the_margins() {
    let margins = "\x1b[?69h\x1b[3;6s\x1b[2;3r";
    check_edit(
        &format!("{margins}\x1b[42;1;1;1;2$x\x1b[?6h\x1b[35;2;2$x"),
        "**23456789|abcdefghij|ABC###GHIJ|klmnopqrst|",
    );
}

/// The first five cells of each row, with `#` for those that have an attribute.
fn cells_with(attribute: u32, edit: &str) -> String {
    let mut bench = Bench::after(&format!("{FILLED}{edit}"));
    let rows = (0..4).map(|row| {
        let cells = bench.vt.screen.row_contents(RowNumber(row)).cells;
        let mark = |(_, bits, _): &(_, u32, _)| if bits & attribute == 0 { '.' } else { '#' };
        cells[..5].iter().map(mark).collect::<String>()
    });
    rows.collect::<Vec<_>>().join(" ")
}

#[test]
fn attributes_change_along_the_text_or_in_a_rectangle() {
    for (edit, expected) in [
        ("\x1b[1;4;3;2;1$r", "...## ##### ##... ....."),
        ("\x1b[2*x\x1b[1;2;3;3;4;1$r", ".##.. .##.. .##.. ....."),
        ("\x1b[;;;;1$r\x1b[2;2;2;4$r", "##### #...# ##### #####"),
        ("\x1b[;;;;1;22$r", "..... ..... ..... ....."),
        (
            "\x1b[1;1;1;3;1$r\x1b[1;3;1;4;1$t",
            "##.#. ..... ..... .....",
        ),
    ] {
        assert_eq!(cells_with(Style::BOLD, edit), expected, "{edit:?}");
    }
}

#[test]
fn filling_with_blanks_ends_the_text_as_erasing_does() {
    let bench = super::Bench::after("abcdef\r\nab\x1b[32;1;4;2;9$x");
    let len = |row| bench.vt.screen.row_shape(crate::screen::RowNumber(row));
    assert_eq!([len(0), len(1)], [Some((3, false)), Some((2, false))]);
}

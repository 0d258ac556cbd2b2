//! Text measured by grapheme cluster.

use super::at;
use super::resizing::resize;
use crate::screen::selection::Unit;
use crate::screen::{Rewrap, RowNumber};
use crate::vt::tests::Bench;

const FAMILY: &str = "👨\u{200d}👩\u{200d}👧";
const HEART: &str = "❤\u{fe0f}";
const TEXT_WATCH: &str = "⌚\u{fe0e}";
const ENGLAND: &str = "🏴\u{e0067}\u{e0062}\u{e0065}\u{e006e}\u{e0067}\u{e007f}";

fn by_cluster(output: &str) -> Bench {
    Bench::after(&format!("\x1b[?2027h{output}"))
}

/// Clusters, with their widths by libc's count and by their own.
const WIDTHS: [(&str, usize, usize); 10] = [
    (FAMILY, 6, 2),
    (HEART, 1, 2),
    (TEXT_WATCH, 2, 1),
    (ENGLAND, 2, 2),
    ("👍🏽", 4, 2),
    ("🇩🇪", 2, 2),
    ("1\u{fe0f}\u{20e3}", 1, 2),
    ("क्षि", 3, 2),
    ("q\u{301}\u{301}", 1, 1),
    ("ж", 1, 1),
];

#[test]
fn widths_are_libcs_until_a_program_asks() {
    for (cluster, by_libc, own) in WIDTHS {
        for (mode, width) in [
            ("", by_libc),
            ("\x1b[?2027h", own),
            ("\x1b[?2027h\x1bc", by_libc),
        ] {
            let mut bench = Bench::after(&format!("{mode}{cluster}"));
            assert_eq!(bench.cursor(), (0, width), "{mode:?} {cluster}");
            assert_eq!(bench.text(), format!("{cluster}||||"));
            let screen = &mut bench.vt.screen;
            let encoded = screen.encode_cells(cluster).unwrap();
            let (row, _) = screen.row(RowNumber(0));
            assert_eq!(encoded, row.text()[..row.len]);
            assert_eq!(screen.text_width(cluster), width);
        }
    }
}

#[test]
fn a_cluster_may_arrive_byte_by_byte() {
    for (cluster, _, width) in WIDTHS {
        let mut bench = by_cluster("");
        for byte in cluster.repeat(2).bytes() {
            bench.print([byte]);
        }
        assert_eq!(bench.cursor(), (0, 2 * width), "{cluster}");
    }
}

#[test]
fn a_cluster_that_grows_in_the_last_column_moves_to_the_next_row() {
    let mut bench = by_cluster(&format!("123456789{HEART}"));
    assert_eq!(bench.text(), format!("123456789+{HEART}|||"));
    assert_eq!(bench.cursor(), (1, 2));
    let mut unwrapped = by_cluster(&format!("\x1b[?7l123456789{HEART}"));
    assert_eq!(unwrapped.text(), format!("12345678{HEART}||||"));
    let mut in_margins = by_cluster(&format!("\x1b[?69h\x1b[1;4s123{HEART}"));
    assert_eq!(in_margins.text(), format!("123|{HEART}|||"));
}

#[test]
fn a_cluster_that_ends_a_row_wraps_no_sooner_than_other_text() {
    let mut full = by_cluster(&format!("12345678{FAMILY}"));
    assert_eq!(full.cursor(), (0, 9));
    assert_eq!(full.print("x").text(), format!("12345678{FAMILY}+x|||"));
    let mut shrunk = by_cluster(&format!("12345678{TEXT_WATCH}x"));
    assert_eq!(shrunk.text(), format!("12345678{TEXT_WATCH}x||||"));
}

#[test]
fn an_inserted_cluster_makes_room_for_its_final_width() {
    let mut bench = by_cluster(&format!("abc\r\x1b[4h{HEART}{TEXT_WATCH}"));
    assert_eq!(bench.text(), format!("{HEART}{TEXT_WATCH}abc||||"));
    assert_eq!(bench.cursor(), (0, 3));
}

#[test]
fn clusters_survive_history_rewrapping_and_copying() {
    let line = WIDTHS.map(|(cluster, ..)| cluster).concat();
    for mode in ["", "\x1b[?2027h"] {
        let mut bench = Bench::after(&format!("{mode}{line}\r\n\n\n\n"));
        bench.vt.screen.options.rewrap = Rewrap::Always;
        for cols in [3, 7, 2, 40] {
            resize(&mut bench, cols, 2);
            let screen = &mut bench.vt.screen;
            screen.select_from(at(screen.top_row().0, 0), Unit::Line);
            assert_eq!(screen.selected_text().trim_end(), line, "{mode:?} {cols}");
        }
    }
}

#[test]
fn what_a_cluster_has_no_room_for_is_dropped() {
    let mut bench = by_cluster(&format!("👨{}x", "\u{200d}👩".repeat(40)));
    assert!(
        bench
            .text()
            .starts_with(&format!("👨{}\u{200d}", "\u{200d}👩".repeat(15)))
    );
    assert!(bench.text().ends_with("x||||"));
}

//! The marks of OSC 133.

use super::resizing::resize;
use crate::screen::annotations::PromptPart::{self, End, Input, Output, Prompt};
use crate::screen::{Column, Point, Rewrap, RowNumber};
use crate::vt::tests::Bench;

/// Prints `output`, in which `<A>` and the like stand for OSC 133 with that text.
fn print(bench: &mut Bench, output: &str) {
    for (index, piece) in output.split(['<', '>']).enumerate() {
        if index % 2 == 0 {
            bench.print(piece);
        } else {
            bench.vt.screen.mark_prompt(piece);
        }
    }
}

fn after(output: &str) -> Bench {
    let mut bench = Bench::after("");
    print(&mut bench, output);
    bench
}

fn marks(bench: &Bench) -> Vec<(PromptPart, i32, usize)> {
    let screen = &bench.vt.screen;
    let in_row = |row: RowNumber| {
        let marks = screen.prompt_marks(row).iter();
        marks.map(move |mark| (mark.part, row.0, mark.col.0))
    };
    screen.all_rows().iter().flat_map(in_row).collect()
}

#[test]
fn marks_scroll_into_history_and_survive_edits_there() {
    let mut bench = after("<A>$ <B>ls\r\n<C>out\r\n<D;3><A;aid=1>$ \n\n\n");
    let screen = &mut bench.vt.screen;
    screen.set_codes(Point::new(RowNumber(-2), Column(0)), &['#'.into()]);
    assert_eq!(screen.prompt_marks(RowNumber(0))[0].status, Some(3));
    let upwards = screen.all_rows().iter().rev();
    assert_eq!(screen.find_prompt_mark(Input, upwards), Some(RowNumber(-2)));
    let expected = [
        (Prompt, -2, 0),
        (Input, -2, 2),
        (Output, -1, 0),
        (End, 0, 0),
        (Prompt, 0, 0),
    ];
    assert_eq!(marks(&bench), expected);
    assert_eq!(marks(bench.print("\x1b[2J\x1b[3J")), []);
}

#[test]
fn marks_leave_history_with_their_rows() {
    let mut bench = after(&"<A>\n".repeat(300));
    assert_eq!(marks(&bench).len(), 103);
    assert_eq!(marks(bench.print("\n".repeat(1000))), []);
}

#[test]
fn marks_follow_their_cells_through_rewrapping() {
    let mut bench = after("<A>prompt $ <B>echo x\r\n<C>0123456789<D>\r\n");
    bench.vt.screen.options.rewrap = Rewrap::Always;
    let before = marks(&bench);
    resize(&mut bench, 3, 12);
    assert_eq!(
        marks(&bench),
        [(Prompt, 0, 0), (Input, 3, 0), (Output, 5, 0), (End, 8, 1)]
    );
    resize(&mut bench, 10, 4);
    assert_eq!(marks(&bench), before);
}

#[test]
fn a_redrawn_prompt_replaces_its_marks_and_other_prompts_leave_none() {
    let bench = after("<D><A>long $ <B>\r\x1b[J<A>$ <B><P;k=r><A;k=s><X><>");
    assert_eq!(marks(&bench), [(End, 0, 0), (Prompt, 0, 0), (Input, 0, 2)]);
}

#[test]
fn a_row_holds_few_marks() {
    let mut bench = Bench::new(100, 1, 0);
    print(&mut bench, &"<A>x".repeat(90));
    assert_eq!(marks(&bench).len(), 16);
}

#[test]
fn a_waiting_prompt_is_left_to_the_shell() {
    let mut bench = after("1\r\n2\r\noutput\r\n<A>top------\r\n$ <B>");
    assert_eq!(
        resize(&mut bench, 5, 4),
        ("1|2|outpu+t|top--|$|".into(), (3, 2))
    );
    assert_eq!(
        resize(&mut bench, 10, 4),
        ("1|2|output|top------|$|".into(), (3, 2))
    );
    print(&mut bench, "\r\n<C>");
    assert_eq!(resize(&mut bench, 5, 6).0, "1|2|outpu+t|top--+----|$||");
}

#[test]
fn a_prompt_above_blank_rows_keeps_its_place() {
    let mut bench = after("1\r\n2\r\n3\r\n4\r\n\x1b[H\x1b[2J<A>top\r\n$ ");
    assert_eq!(resize(&mut bench, 10, 3), ("1|top|$||".into(), (1, 2)));
    assert_eq!(resize(&mut bench, 10, 5), ("1|top|$||||".into(), (1, 2)));
}

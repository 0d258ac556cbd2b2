use super::*;

const SHOW: &str = "\x1b[?25h";

#[test]
fn the_block_covers_the_whole_character_in_its_own_colours() {
    let picture = picture(
        &["-cr", "red", "--cursorColor2", "blue"],
        &format!("{SHOW}日\x1b[D"),
    );
    for col in 0..2 {
        assert_eq!(picture.cell(0, col).colours(), [RED, BLUE].into());
    }
    assert!(picture.cell(0, 2).is_all(WHITE));
}

#[test]
fn the_underline_and_the_bar_are_two_pixels_thick() {
    let term = start(&["-cr", "red"]);
    let underline = show(&term, &format!("{SHOW}\x1b[4 q")).cell(0, 0);
    assert_eq!(
        underline.lines_of(RED),
        [underline.height - 2, underline.height - 1]
    );
    let bar = show(&term, "\x1b[6 q").cell(0, 0);
    assert!(bar.crop(0, 0, 2, bar.height).is_all(RED));
    assert_eq!(ink(&bar), 2 * bar.height);
}

#[test]
fn without_the_focus_it_is_an_outline_that_leaves_nothing_behind() {
    let term = start(&["-cr", "red"]);
    term.focus(false);
    let outline = show(&term, SHOW).cell(0, 0);
    assert_eq!(outline.count(RED), 2 * (outline.width + outline.height) - 4);
    term.print("\x1b[C");
    let moved = term.drawn();
    assert_eq!((ink(&moved.cell(0, 0)), moved.cell(0, 1)), (0, outline));
}

//! Lines under, through and over text.

use super::*;

const LARGE: &[&str] = &["-fn", "xft:DejaVu Sans Mono:pixelsize=20"];

/// The rows of pixels that have any ink.
fn inked_rows(picture: &Picture) -> Vec<usize> {
    (0..picture.height)
        .filter(|&y| ink(&picture.crop(0, y, picture.width, 1)) > 0)
        .collect()
}

#[test]
fn a_plain_underline_is_one_pixel_just_below_the_baseline() {
    assert_eq!(
        picture(&[], "\x1b[4m   ").cells(0, 0, 3).lines_of(BLACK),
        [12]
    );
}

#[test]
fn each_shape_of_underline_has_its_pattern() {
    let picture = picture(
        LARGE,
        &(1..=5)
            .map(|shape| format!("\x1b[4:{shape}m   \x1b[m\r\n"))
            .collect::<String>(),
    );
    let [single, double, curly, dotted, dashed] =
        [0, 1, 2, 3, 4].map(|row| picture.cells(row, 0, 3));
    assert_eq!(
        (single.lines_of(BLACK).len(), double.lines_of(BLACK).len()),
        (1, 2)
    );

    assert!(
        inked_rows(&curly).len() >= 3 && curly.lines_of(BLACK).is_empty(),
        "{curly:?}"
    );
    assert!(
        (0..curly.width).all(|x| ink(&curly.crop(x, 0, 1, curly.height)) > 0),
        "{curly:?}"
    );

    let strokes = |line: &Picture| {
        let y = inked_rows(line)[0];
        (0..line.width)
            .filter(|&x| line.pixel(x, y) == BLACK && (x == 0 || line.pixel(x - 1, y) == WHITE))
            .count()
    };
    assert_eq!(strokes(&dashed), 3);
    assert!(strokes(&dotted) >= 12, "{dotted:?}");
}

#[test]
fn an_underline_takes_its_own_colour_then_the_resource_then_the_text_colour() {
    let text = "\x1b[4;58;2;0;0;255m \x1b[59;32m ";
    let with_resource = picture(&["--underlineColor", "red"], text);
    assert_eq!(with_resource.cell(0, 0).colours(), [BLUE, WHITE].into());
    assert_eq!(with_resource.cell(0, 1).colours(), [RED, WHITE].into());
    assert_eq!(
        picture(&[], text).cell(0, 1).colours(),
        [0x00cd00, WHITE].into()
    );
}

#[test]
fn strike_through_crosses_small_letters_and_overline_tops_the_cell() {
    let picture = picture(LARGE, "x\x1b[9;4;58;2;255;0;0m \x1b[0;53m ");
    let (letter, strike) = (
        inked_rows(&picture.cell(0, 0)),
        picture.cell(0, 1).lines_of(BLACK),
    );
    assert!(
        strike.len() == 1 && letter[2..letter.len() - 2].contains(&strike[0]),
        "{letter:?} {strike:?}"
    );
    assert_eq!(picture.cell(0, 2).lines_of(BLACK), [0]);
}

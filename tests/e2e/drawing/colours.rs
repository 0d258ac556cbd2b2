use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};

use super::*;

#[test]
fn numbered_colours_fill_and_write_cells() {
    let picture = picture(
        &["--color1", "#123456"],
        "\x1b[41m \x1b[48;5;110m \x1b[0;94mX",
    );
    assert!(picture.cell(0, 0).is_all(0x123456) && picture.cell(0, 1).is_all(0x87afd7));
    assert_eq!(picture.cell(0, 2).colours(), [BLUE, WHITE].into());
}

#[test]
fn every_cell_can_have_exact_colours_of_its_own() {
    let term = start(&["-g", "60x20"]);
    let colours = |row: u32, col: u32| (row << 16 | col << 8 | 201, 9 << 16 | row << 8 | col);
    let sgr = |colour: u32| {
        format!(
            "2;{};{};{}",
            colour >> 16,
            colour >> 8 & 0xff,
            colour & 0xff
        )
    };
    let cells = || (0..19).flat_map(|row| (0..60).map(move |col| (row, col)));
    let text = cells()
        .map(|(row, col)| colours(row, col))
        .map(|(fg, bg)| format!("\x1b[38;{};48;{}mx", sgr(fg), sgr(bg)));
    let picture = show(&term, &text.collect::<String>());
    for (row, col) in cells() {
        let (fg, bg) = colours(row, col);
        assert_eq!(
            picture.cell(row as usize, col as usize).colours(),
            [fg, bg].into()
        );
    }
}

#[test]
fn bold_is_bright_unless_intensity_styles_is_off() {
    assert!(picture(&[], "\x1b[1;31mX").cell(0, 0).count(RED) > 0);
    assert!(picture(&["+is"], "\x1b[1;31mX").cell(0, 0).count(0xcd0000) > 0);
}

#[test]
fn emphasis_has_its_own_colours() {
    let args = [
        "--colorBD",
        "red",
        "--colorIT",
        "blue",
        "--colorUL",
        "#00ff00",
        "-fi",
        "",
    ];
    let picture = picture(&args, "\x1b[1mX\x1b[0;3mX\x1b[0;4mX");
    for (col, colour) in [RED, BLUE, 0x00ff00].into_iter().enumerate() {
        assert_eq!(picture.cell(0, col).colours(), [colour, WHITE].into());
    }
}

#[test]
fn dim_text_is_between_its_colours_and_concealed_text_is_absent() {
    let term = start(&[]);
    let picture = show(&term, "\x1b[2mX\x1b[0;8;4;44mX");
    assert_eq!(picture.cell(0, 0).colours(), [0x666666, WHITE].into());
    assert!(picture.cell(0, 1).is_all(0x0000cd));
    assert_eq!(term.lines(), ["XX"]);
}

#[test]
fn a_selection_is_reversed_or_highlighted() {
    for (args, colours) in [
        (&[][..], [BLACK, WHITE]),
        (&["-hc", "red", "--highlightTextColor", "blue"], [RED, BLUE]),
    ] {
        let term = start(args);
        term.print("a b c");
        term.drag(1, (0, 0), (0, 3));
        let picture = term.wait_for_picture("the selection", |picture| {
            picture.cell(0, 1).is_all(colours[0])
        });
        assert_eq!(picture.cell(0, 0).colours(), colours.into());
        assert!(picture.cell(0, 3).is_all(WHITE));
    }
}

#[test]
fn colours_fade_without_the_focus() {
    let term = start(&["-fade", "40"]);
    term.print("\x1b[48;2;255;0;0m ");
    for (focused, red, white) in [(false, 0x990000, 0x999999), (true, RED, WHITE)] {
        term.focus(focused);
        term.wait_for_picture("fading", |picture| {
            picture.cell(0, 0).is_all(red) && picture.cell(1, 1).is_all(white)
        });
    }
}

#[test]
fn changing_a_colour_repaints_the_text_that_has_it() {
    let term = start(&[]);
    show(&term, "\x1b[41m \x1b[m");
    term.print("\x1b]4;1;#00ffff\x07\x1b[?5h");
    term.wait_for_picture("new colours", |picture| {
        picture.cell(0, 0).is_all(0x00ffff) && picture.cell(1, 1).is_all(BLACK)
    });
}

#[test]
fn blinking_text_comes_and_goes() {
    let term = start(&[]);
    term.print("\x1b[5mX\x1b[mY");
    for is_shown in [true, false, true] {
        term.wait_for_picture("a blink", |picture| {
            ink(&picture.cell(0, 1)) > 0 && (ink(&picture.cell(0, 0)) > 0) == is_shown
        });
    }
}

#[test]
fn depth_32_keeps_the_alpha_of_the_background_under_opaque_text() {
    let term = start(&["-depth", "32", "-bg", "[50]red", "-fg", "#0000ff"]);
    term.print("X");
    let (width, height) = term.cell_size();
    wait_eq("a cell's pixels", [0x8080_0000, 0xff00_00ff].into(), || {
        let request = term.rig.x.conn.get_image(
            ImageFormat::Z_PIXMAP,
            term.vt(),
            0,
            0,
            width as u16,
            height as u16,
            !0,
        );
        let bytes = request.unwrap().reply().unwrap().data;
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&pixel| u32::from_ne_bytes(pixel))
            .collect::<std::collections::BTreeSet<_>>()
    });
}

#[test]
fn a_background_image_shows_behind_default_and_translucent_cells() {
    let term = Rig::new()
        .urxvt(&["-g", "20x6", "-fn", MONO, "--color1", "[50]red"])
        .probe()
        .start();
    term.perl(
        r"my $image = $term->new_img(urxvt::PictStandardARGB32, 0, 0, 4, 4);
        $image->fill(q(blue));
        $image->repeat_mode(urxvt::RepeatNormal);
        $term->set_background($image);
        $term->scr_recolor; 1",
    );
    term.print("\x1b[?25lXX\x1b[41m \x1b[42m \x1b[m");
    term.wait_for_picture("text on the image", |picture| {
        picture.cell(0, 3).is_all(0x00cd00)
    });
    term.print("\r ");
    let picture = term.drawn();
    assert!(picture.cell(0, 0).is_all(BLUE));
    assert!(picture.cell(0, 1).count(BLUE) > 0 && picture.cell(0, 1).count(WHITE) == 0);
    assert!(
        picture.cell(0, 2).is_all(0x80007f),
        "{:?}",
        picture.cell(0, 2)
    );
}

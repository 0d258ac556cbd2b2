use super::*;

const SIXEL_FLAG: &str = "\x1bPq#1;2;100;0;0#2;2;0;0;100#1!18~#2!18~-#1!18~#2!18~-#1!18~#2!18~-\
                          #1!18~#2!18~-#1!18~#2!18~\x1b\\";

#[test]
fn each_protocol_gives_the_same_pixels() {
    let term = start(&[]);
    let file = BASE64_STANDARD.encode(flag(36, 30));
    term.print(format!(
        "{SIXEL_FLAG}\x1b[4H{}",
        kitty("a=T,f=100", &flag(36, 30))
    ));
    term.print(format!("\x1b[7H\x1b]1337;File=inline=1:{file}\x07"));
    let picture = term.drawn();
    assert_eq!(
        [RED, BLUE].map(|colour| picture.count(colour)),
        [3 * 18 * 30; 2]
    );
    [0, 3, 6]
        .into_iter()
        .for_each(|row| wait_for_flag(&term, row, 0));
}

#[test]
fn a_picture_of_many_tiles_is_exact_and_is_repainted_when_it_scrolls() {
    let term = start(&[]);
    let colour = |x: u32, y: u32| [x as u8, y as u8, (x / 256 * 4 + y / 256) as u8, 255];
    let image = RgbaImage::from_fn(700, 300, |x, y| colour(x, y).into());
    term.print(kitty("a=T,f=100,X=2,Y=3", &png(&image)));
    for scrolled in [0, 15] {
        let picture = term.drawn();
        for (x, y, pixel) in image.enumerate_pixels().filter(|(_, y, _)| *y >= scrolled) {
            let shown = picture.pixel(x as usize + 2, (y + 3 - scrolled) as usize);
            assert_eq!(shown, u32::from_be_bytes(pixel.0) >> 8, "at {x}, {y}");
        }
        term.print("\x1b[S");
    }
}

#[test]
fn pictures_blend_over_and_under_text() {
    let term = start(&[]);
    term.print(format!("{}MMMM\x1b[3H", patch("z=-1", [255, 0, 0, 255])));
    term.print(format!(
        "{}{}MMMM",
        patch("", [255, 0, 0, 255]),
        patch("z=1", [0, 0, 255, 51])
    ));
    let picture = term.drawn();
    assert_eq!(picture.cell(0, 0).colours(), [RED, WHITE].into());
    assert!(picture.cells(2, 0, 4).is_all(0xcc0033));
}

#[test]
fn the_cursor_overlays_and_the_selection_show_on_a_picture() {
    let term = start(&[]);
    term.print(format!(
        "\x1b[2Habcd\x1b[H{}\x1b[?25h",
        patch("", [255, 0, 0, 255])
    ));
    term.perl("$keep{box} = $term->overlay (2, 0, 1, 1, urxvt::DEFAULT_RSTYLE (), 0); 1");
    term.drag(1, (1, 0), (1, 2));
    let picture = term.wait_for_picture("the selection", |picture| {
        picture.cell(1, 0).count(RED) == 0
    });
    for (col, colour) in [WHITE, RED, BLACK, RED].into_iter().enumerate() {
        assert!(picture.cell(0, col).is_all(colour), "column {col}");
    }
    assert_eq!(picture.cell(1, 0).pixel(0, 0), 0xff8080);

    term.perl("delete $keep{box}; 1");
    term.print("\x1b[9H");
    term.wait_for_picture("the whole row", |picture| {
        picture.cells(0, 0, 4).is_all(RED)
    });
}

#[test]
fn a_background_picture_shows_through() {
    let term = start(&[]);
    term.perl("my $i = $term->new_img; $i->fill ('green'); $term->set_background ($i); $term->scr_recolor; 1");
    term.print(format!(
        "{}\x1b[3H{SIXEL_FLAG}",
        patch("i=1", [255, 0, 0, 51])
    ));
    wait_for_flag(&term, 2, 0);
    assert!(term.drawn().cells(0, 0, 4).is_all(0x33cc00));
    term.print(kitty("a=d", b""));
    assert!(term.drawn().cells(0, 0, 4).is_all(GREEN));
}

#[test]
fn pictures_show_in_a_32_bit_window_unbuffered_and_in_a_tab() {
    for args in [&["-depth", "32"][..], &["-xrm", "*buffered: false"]] {
        let term = start(args);
        term.print(SIXEL_FLAG);
        wait_for_flag(&term, 0, 0);
    }
    let rig = Rig::new();
    rig.write("flag", SIXEL_FLAG);
    let args = [
        &ARGS[..],
        &["-pe", "tabbed", "-e", "sh", "-c", "cat flag; exec cat"],
    ]
    .concat();
    rig.spawn("urxvt", &args);
    wait_until("the flag in a tab", || {
        let window = rig.x.windows().pop();
        window.is_some_and(|window| rig.x.picture(window).count(BLUE) == 18 * 30)
    });
}

#[test]
fn a_picture_survives_history_a_resize_and_another_font() {
    let term = start(&[]);
    term.print(format!("{SIXEL_FLAG}{}", "\r\n".repeat(30)));
    wait_for_no_flag(&term);
    term.resize(2, 20);
    term.resize(40, 20);
    term.print("\x1b]710;10x20\x07");
    wait_eq("the new font", (10, 20), || term.cell_size());
    term.keys("S-Prior");
    wait_for_flag(&term, 0, 0);
}

#[test]
fn an_animation_plays_by_itself() {
    let term = start(&[]);
    term.print(patch("i=1", [255, 0, 0, 255]));
    term.print(kitty("a=f,q=2,i=1,s=1,v=1", &[0, 255, 0, 255]));
    term.print(kitty("a=f,q=2,i=1,s=1,v=1", &[0, 0, 255, 255]));
    term.print(kitty("a=a,i=1,r=1,z=40,s=3,v=2", b""));
    term.wait_for_picture("the last frame", |picture| picture.cell(0, 0).is_all(BLUE));
}

//! Pictures behind the text.

use image::{Rgb, RgbImage};
use x11rb::protocol::xproto::{
    AtomEnum, ConfigureWindowAux, ConnectionExt, CreateGCAux, GcontextWrapper, PropMode, Rectangle,
};
use x11rb::{connection::Connection, wrapper::ConnectionExt as _};

use super::*;

pub const RED: u32 = 0xff0000;
const BLUE: u32 = 0x0000ff;
const WHITE: u32 = 0xffffff;

/// Saves a picture of 40 by 20 pixels, red on the left and blue on the right.
pub fn save_picture(rig: &Rig, name: &str) -> String {
    let colour = |x, _| Rgb(if x < 20 { [255u8, 0, 0] } else { [0, 0, 255] });
    RgbImage::from_fn(40, 20, colour)
        .save(rig.path(name))
        .unwrap();
    rig.path(name)
}

/// Sets a wallpaper of stripes 20 pixels wide.
pub fn set_wallpaper(rig: &Rig, stripes: [u32; 2]) {
    let (conn, root) = (&rig.x.conn, rig.x.root);
    let pixmap = conn.generate_id().unwrap();
    conn.create_pixmap(24, pixmap, root, 40, 20).unwrap();
    for (colour, x) in stripes.into_iter().zip([0, 20]) {
        let pen = GcontextWrapper::create_gc(conn, pixmap, &CreateGCAux::new().foreground(colour))
            .unwrap();
        conn.poly_fill_rectangle(
            pixmap,
            pen.gcontext(),
            &[Rectangle {
                x,
                y: 0,
                width: 20,
                height: 20,
            }],
        )
        .unwrap();
    }
    let name = rig.x.atom("_XROOTPMAP_ID");
    conn.change_property32(PropMode::REPLACE, root, name, AtomEnum::PIXMAP, &[pixmap])
        .unwrap();
    rig.x.sync();
}

/// A white terminal of 360 by 104 pixels without a cursor.
pub fn start(rig: &Rig, args: &[&str]) -> Using {
    let term = Using::within(
        rig,
        "background",
        &[&["-fn", "6x13", "-bg", "white"], args].concat(),
    );
    term.print("\x1b[?25l");
    term
}

/// Waits for colours at `(x, y)`.
#[track_caller]
pub fn wait_for_pixels(term: &Term, expected: &[(usize, usize, u32)]) {
    wait_eq("the background", expected, || {
        let picture = term.picture();
        expected
            .iter()
            .map(|&(x, y, _)| (x, y, picture.pixel(x, y)))
            .collect::<Vec<_>>()
    });
}

fn move_window(term: &Term, x: i32) {
    term.rig
        .x
        .conn
        .configure_window(term.window, &ConfigureWindowAux::new().x(x))
        .unwrap();
    term.rig.x.sync();
}

#[test]
fn transparency_is_switched_by_either_name_and_options_win() {
    let rig = Rig::new();
    set_wallpaper(&rig, [RED, RED]);
    for (resources, options, colour) in [
        ("URxvt.transparent: true", &[][..], RED),
        ("*tr: yes ", &[], RED),
        ("", &["--transparent"], RED),
        ("URxvt.transparent: false", &["-tr"], RED),
        ("URxvt.transparent: true", &["+tr"], WHITE),
        ("URxvt.transparent: true", &["++transparent"], WHITE),
    ] {
        rig.resources(resources);
        let term = start(&rig, options);
        term.drawn();
        wait_for_pixels(&term, &[(50, 50, colour)]);
    }
}

#[test]
fn expressions_shape_and_colour_the_picture() {
    let rig = Rig::new();
    save_picture(&rig, "p.png");
    for (expression, pixels) in [
        ("tile @", &[(45, 50, RED), (65, 50, BLUE)][..]),
        ("mirror clone @", &[(45, 50, BLUE), (65, 50, RED)]),
        ("pad move 100, 30, @", &[(105, 35, RED), (95, 35, WHITE)]),
        ("extend @", &[(5, 90, RED), (300, 90, BLUE)]),
        ("scale keep { @ }", &[(150, 50, RED), (210, 50, BLUE)]),
        (
            "pad scale 2, 3, @",
            &[(30, 50, RED), (70, 50, BLUE), (90, 50, WHITE)],
        ),
        (
            "center pad fit @",
            &[(60, 50, WHITE), (100, 50, RED), (260, 50, BLUE)],
        ),
        ("pad cover 10, 40, @", &[(60, 30, BLUE), (90, 30, WHITE)]),
        (
            "align 1, 1, pad @",
            &[(325, 95, RED), (355, 95, BLUE), (355, 75, WHITE)],
        ),
        ("clip 20, 0, 10, 10, @", &[(5, 5, BLUE), (205, 55, BLUE)]),
        (
            "pad rotate 0.5, 0.5, 180, @",
            &[(10, 10, BLUE), (30, 10, RED)],
        ),
        (
            "solid(TW, TH, 'green1'), pad @",
            &[(5, 5, RED), (100, 50, 0x00ff00)],
        ),
        ("tint [1, 0, 0], @", &[(5, 5, RED), (25, 5, 0)]),
        ("shade 1, @", &[(5, 5, WHITE)]),
        ("brightness 0, 1, 0, contrast 0, @", &[(5, 5, 0x00ff00)]),
    ] {
        let expression = expression.replace('@', r#"load "$HOME/p.png""#);
        wait_for_pixels(&start(&rig, &["-background-expr", &expression]), pixels);
    }
}

#[test]
fn keep_runs_its_block_only_when_it_must() {
    let rig = Rig::new();
    save_picture(&rig, "p.png");
    let expression = r#"my $name = "$HOME/p.png"; scale keep { $::loads++; load $name }"#;
    let term = start(&rig, &["-background-expr", expression]);
    wait_for_pixels(&term, &[(150, 50, RED)]);
    term.resize(30, 8);
    wait_for_pixels(&term, &[(150, 50, BLUE)]);
    assert_eq!(term.perl("$::loads"), "1");
}

#[test]
fn the_focus_and_timers_run_the_expression_again() {
    let rig = Rig::new();
    let term = start(&rig, &["-background-expr", "focus_fade 1, solid 'red'"]);
    wait_for_pixels(&term, &[(5, 5, RED)]);
    term.focus(false);
    term.wait_for_picture("fading", |picture| picture.pixel(5, 5) != RED);

    let term = start(
        &rig,
        &[
            "-background-expr",
            "keep { solid(counter(0.01) < 3 ? 'red' : 'blue') }",
        ],
    );
    wait_for_pixels(&term, &[(5, 5, BLUE)]);
}

#[test]
fn the_picture_can_leave_the_border_alone() {
    let term = start(
        &Rig::new(),
        &[
            "-b",
            "10",
            "-background-border",
            "-background-expr",
            "solid 'red'",
        ],
    );
    wait_until("a white border around red", || {
        let window = term.rig.x.picture(term.window);
        (window.pixel(5, 5), window.pixel(15, 15)) == (WHITE, RED)
    });
}

#[test]
fn transparency_follows_the_window_the_wallpaper_and_the_tint() {
    let rig = Rig::new();
    set_wallpaper(&rig, [RED, BLUE]);
    let term = start(&rig, &["-tr"]);
    wait_for_pixels(&term, &[(5, 50, RED)]);
    move_window(&term, 20);
    wait_for_pixels(&term, &[(5, 50, BLUE)]);
    set_wallpaper(&rig, [RED, WHITE]);
    wait_for_pixels(&term, &[(5, 50, WHITE)]);
    term.print("\x1b]705;#00ff00\x07");
    wait_for_pixels(&term, &[(5, 50, 0x00ff00), (25, 50, 0)]);
}

#[test]
fn the_wallpaper_lines_up_from_the_first_picture() {
    let rig = Rig::new();
    set_wallpaper(&rig, [RED, BLUE]);
    let term = start(&rig, &["-tr", "-g", "60x8+20+0"]);
    wait_for_pixels(&term, &[(5, 50, BLUE)]);
}

#[test]
fn the_wallpaper_is_shaded_and_blurred() {
    let rig = Rig::new();
    set_wallpaper(&rig, [RED, BLUE]);
    start(&rig, &["-tr", "-sh", "50", "-blr", "3"]).wait_for_picture(
        "dim, mixed stripes",
        |picture| {
            let [_, red, _, blue] = picture.pixel(20, 50).to_be_bytes();
            (0x70..0x90).contains(&(picture.pixel(10, 50) >> 16)) && red > 0 && blue > 0
        },
    );
}

#[test]
fn a_sequence_sets_moves_and_reports_the_picture() {
    let rig = Rig::new();
    let term = start(&rig, &[]);
    term.print(format!(
        "\x1b]20;{};style=centered\x07",
        save_picture(&rig, "p.png")
    ));
    wait_for_pixels(&term, &[(170, 50, RED), (190, 50, BLUE), (150, 50, WHITE)]);
    term.print("\x1b]20;;50x100+100+0\x07\x1b]20;?\x07");
    wait_for_pixels(&term, &[(170, 50, WHITE), (200, 50, RED), (340, 50, BLUE)]);
    assert_eq!(term.title(), "[50x100+100+0]");
}

#[test]
fn automove_keeps_the_picture_still() {
    let rig = Rig::new();
    let args = [
        "-pixmap",
        &save_picture(&rig, "p.png"),
        "-pe",
        "automove-background",
    ];
    let term = Using::within(&rig, "automove-background", &args);
    wait_for_pixels(&term, &[(45, 50, RED)]);
    move_window(&term, 20);
    wait_for_pixels(&term, &[(45, 50, BLUE)]);
}

#[test]
fn a_bad_setting_is_named_and_the_terminal_works() {
    for (args, message) in [
        (
            ["-pixmap", "missing.png"],
            "'missing.png' is not a picture file",
        ),
        (["-background-expr", "42"], "returned '42', not an image"),
        (
            ["-background-expr", "die 'oops'"],
            "oops at background.expr line 1",
        ),
    ] {
        let mut term = start(&Rig::new(), &args);
        term.wait_for_warning(message);
        wait_for_pixels(&term, &[(5, 5, WHITE)]);
    }
}

//! `urxvt::img`, judged by the backgrounds that it makes.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, CreateGCAux, PropMode, Rectangle};
use x11rb::wrapper::ConnectionExt as _;

use crate::rig::*;

const ARGS: [&str; 11] = [
    "-fn",
    "9x15",
    "-g",
    "10x4+100+200",
    "+sb",
    "-b",
    "2",
    "-bg",
    "blue",
    "-bd",
    "green",
];
const RED: u32 = 0xff0000;
const BLUE: u32 = 0x0000ff;
const WHITE: u32 = 0xffffff;

/// Perl for an image of 20x20 pixels in `$i`: red on the left, white on the right.
const FLAG: &str = r#"my $i = $term->new_img (urxvt::PictStandardARGB32 (), 0, 0, 20, 20);
    $i->fill ("white"); $i->fill ([1, 0, 0], 0, 0, 10, 20);"#;

/// The window, with the image in `$i` behind all of it.
fn shown(term: &Term, code: &str) -> Picture {
    term.perl(&format!(
        "{FLAG} {code}; $term->set_background ($i); $term->scr_recolor; 1"
    ));
    term.drawn();
    term.rig.x.picture(term.window)
}

fn without_cursor(term: Term) -> Term {
    term.print("\x1b[?25l");
    term
}

#[test]
fn an_image_lies_behind_the_border_or_only_behind_the_text() {
    let term = without_cursor(Term::with_probe(&ARGS));
    let whole = shown(&term, "");
    assert_eq!(
        [0, 9, 10, 20].map(|x| whole.pixel(x, 30)),
        [RED, RED, WHITE, RED]
    );

    term.perl(&format!(
        "{FLAG} $term->set_background ($i, 1); $term->scr_recolor; 1"
    ));
    term.drawn();
    let inner = term.rig.x.picture(term.window);
    assert_eq!(
        [1, 2, 11, 12].map(|x| inner.pixel(x, 30)),
        [0x00ff00, RED, RED, WHITE]
    );

    term.perl("$term->clr_background; $term->scr_recolor; 1");
    assert!(term.drawn().is_all(BLUE));
    assert_eq!(
        term.perl("map $term->background_geometry ($_), 0, 1")
            .split(',')
            .collect::<Vec<_>>()[2..4],
        ["94", "64"]
    );
}

#[test]
fn operations_give_the_expected_pixels() {
    let term = without_cursor(Term::with_probe(&ARGS));
    for (code, expected) in [
        ("$i->move (10, 0)", [WHITE, RED, WHITE]),
        ("$i->repeat_mode (urxvt::RepeatNone ())", [RED, WHITE, BLUE]),
        ("$i->repeat_mode (urxvt::RepeatPad ())", [RED, WHITE, WHITE]),
        ("$i = $i->scale (40, 20)", [RED, RED, WHITE]),
        ("$i = $i->sub_rect (10, 0, 5, 5)", [WHITE; 3]),
        (
            "$i = $i->rotate (10, 10, 4 * atan2 1, 1)",
            [WHITE, RED, WHITE],
        ),
        (
            "$i = $i->transform (-1, 0, 0, 0, 1, 0, 0, 0, 1)",
            [WHITE, RED, WHITE],
        ),
        ("$i = $i->tint ('cyan')", [0, 0x00ffff, 0]),
        ("$i = $i->shade (-0.5)", [0x7f0000, 0x7f7f7f, 0x7f0000]),
        ("$i = $i->shade (0.5)", [0xfe7f7f, 0xfefefe, 0xfe7f7f]),
        ("$i = $i->muladd (0.5, 0.5)", [0xff8080, WHITE, 0xff8080]),
        ("$i->brightness (-1, 1, 0)", [0x00ff00, 0x00ffff, 0x00ff00]),
        ("$i->fill ([0.25]); $i->contrast (3, 1, 0)", [0xbd3f00; 3]),
        ("$i = $i->blur (2, 2)", [RED, WHITE, RED]),
        ("$i = $i->filter ('convolution', [1, 1, 0])", [BLUE; 3]),
        (
            "my $j = $i->clone; $j->move (10, 0); $i->draw ($j, urxvt::PictOpOver (), 0.5)",
            [0xff7f7f, 0xff8080, 0xff7f7f],
        ),
        ("$i->clone->fill ('black')", [RED, WHITE, RED]),
        (
            "$i = $term->new_img (undef); $i->add_alpha; $i->fill ([0, 0, 0, 0])",
            [BLUE; 3],
        ),
    ] {
        let picture = shown(&term, code);
        assert_eq!([5, 15, 25].map(|x| picture.pixel(x, 5)), expected, "{code}");
    }
    let soft = shown(&term, "$i = $i->blur (4, 0)");
    assert!(soft.crop(5, 5, 10, 1).colours().len() > 6);
}

#[test]
fn pictures_come_from_files_and_from_the_root_window() {
    let term = without_cursor(Term::with_probe(&ARGS));
    let (rig, conn) = (&term.rig, &term.rig.x.conn);
    rig.write("dot.ppm", b"P6 1 1 255 \x10\x20\x30");
    assert!(shown(&term, "$i = $term->new_img_from_file ('dot.ppm')").is_all(0x102030));
    assert_eq!(
        term.perl("map ref urxvt::pixbuf->new_from_file ($_), 'dot.ppm', 'none'"),
        "urxvt::pixbuf,"
    );

    assert_eq!(term.perl("defined $term->new_img_from_root ? 1 : 0"), "0");
    let [pixmap, gc] = [(); 2].map(|()| conn.generate_id().unwrap());
    conn.create_pixmap(24, pixmap, rig.x.root, 8, 8).unwrap();
    conn.create_gc(gc, pixmap, &CreateGCAux::new().foreground(0x445566))
        .unwrap();
    conn.poly_fill_rectangle(
        pixmap,
        gc,
        &[Rectangle {
            x: 0,
            y: 0,
            width: 8,
            height: 8,
        }],
    )
    .unwrap();
    let name = rig.x.atom("_XROOTPMAP_ID");
    conn.change_property32(
        PropMode::REPLACE,
        rig.x.root,
        name,
        AtomEnum::PIXMAP,
        &[pixmap],
    )
    .unwrap();
    rig.x.sync();
    assert!(
        shown(
            &term,
            "$term->new_img_from_root->fill ('red'); $i = $term->new_img_from_root"
        )
        .is_all(0x445566)
    );
}

#[test]
fn misuse_croaks_with_the_reason() {
    let term = Term::with_probe(&ARGS);
    for (code, reason) in [
        ("$term->new_img (0, 0, 0, 0, 5)", "empty"),
        ("$term->new_img (0, 0, 0, 30000, 30000)", "too large"),
        ("$term->new_img (9)", "format"),
        ("$term->new_img_from_file ('none.png')", "none.png"),
        ("$term->set_background ('red')", "urxvt::img"),
        ("$i->scale (1e9, 1)", "too large"),
        ("$i->transform ((0) x 9)", "flattens"),
        ("$i->rotate (0, 0, 9**9**9)", "flattens"),
        ("$i->blur (-1, 0)", "radius"),
        ("$i->filter ('sepia')", "sepia"),
        ("$i->draw ($i, 200)", "operator"),
        ("$i->contrast (-1, 1, 1)", "negative"),
        ("$i->repeat_mode (7)", "repeat mode"),
        ("$i->fill ([1, 2])", "components"),
    ] {
        let message = term.try_perl(&format!("{FLAG} {code}; 1")).unwrap_err();
        assert!(message.contains(reason), "{code}: {message}");
    }
}

#[test]
fn in_the_daemon_an_image_outlives_its_window_and_serves_another() {
    let rig = Rig::new();
    rig.daemon(&["-q"]);
    let first = rig.urxvtc(&[]).probe().start();
    first.perl(&format!("{FLAG} $::kept = $i->tint ('cyan'); 1"));
    rig.x.close(first.window);
    first.wait_until_closed();
    let second = without_cursor(rig.urxvtc(&ARGS).probe().start());
    for code in ["$i = $::kept", "$i->draw ($::kept)"] {
        assert_eq!(
            Vec::from_iter(shown(&second, code).colours()),
            [0, 0x00ffff],
            "{code}"
        );
    }
}

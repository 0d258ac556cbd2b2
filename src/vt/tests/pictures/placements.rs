//! Where kitty pictures show, and how they are deleted.

use super::*;
use crate::picture::view::Layer;

const PLACEHOLDER: char = '\u{10eeee}';
const MARKS: [char; 3] = ['\u{305}', '\u{30d}', '\u{30e}'];

#[test]
fn a_placement_is_cropped_scaled_and_offset() {
    for (keys, shown, cursor) in [
        ("", "rg|br", (1, 2)),
        ("C=1", "rg|br", (0, 0)),
        ("x=4", "g|r", (1, 1)),
        ("y=6,w=4,h=99", "b", (0, 1)),
        ("x=8", "", (0, 0)),
        ("c=4", "rrgg|rrgg|bbrr|bbrr", (3, 4)),
        ("c=6,r=2", "rrrggg|bbbrrr", (2, 0)),
        ("r=4,w=4", "rr|rr|bb|bb", (3, 2)),
        ("X=3,Y=5", "|.rg|.br", (2, 3)),
    ] {
        let mut gallery = Gallery::new();
        gallery.kitty(&format!("a=T,f=100,{keys}"), &png("rg|br"));
        assert_eq!(
            (&*gallery.shown(), gallery.cursor()),
            (shown, cursor),
            "{keys}"
        );
    }
}

#[test]
fn the_same_placement_id_moves_and_the_same_picture_id_replaces() {
    let mut gallery = Gallery::after(&floating("i=1,p=1", "r"));
    gallery.print("\x1b[2;2H");
    gallery.kitty("a=p,i=1,p=1", b"");
    gallery.kitty("a=p,i=1,p=2", b"");
    assert_eq!(gallery.shown(), "|.rr");
    gallery.kitty("f=100,i=1", &png("g"));
    assert_eq!(gallery.shown(), "");
}

#[test]
fn placements_are_stacked_by_z_and_then_by_id() {
    let pictures = [("i=9,z=-1", "bbb"), ("i=5", "g"), ("i=2", "rr")];
    let mut gallery = Gallery::after(
        &pictures
            .map(|(keys, letters)| floating(keys, letters))
            .concat(),
    );
    assert_eq!(gallery.shown(), "grb");
    let layers: Vec<_> = gallery.view().rows[0]
        .iter()
        .map(|strip| strip.layer)
        .collect();
    assert_eq!(layers, [Layer::UnderText, Layer::OverText, Layer::OverText]);
}

#[test]
fn the_lowest_placements_lie_under_coloured_cells() {
    let shown = |z| Gallery::after(&format!("{} \x1b[41m ", floating(z, "ggg"))).shown();
    assert_eq!(shown("z=-1073741824"), "ggg");
    assert_eq!(shown("z=-1073741825"), "g.g");
}

#[test]
fn each_way_of_deleting_picks_its_placements() {
    let scene = [
        floating("i=1,p=1", "rr"),
        "\x1b[2;2H".into(),
        floating("i=2,z=3", "g|g"),
        "\x1b[2;4H".into(),
        kitty("a=p,i=1,p=2", b""),
        format!("\x1b[4H{}\x1b[3;2H", sixel("b")),
    ];
    for (keys, left) in [
        ("", "|||b"),
        ("d=i,i=1", "|.g|.g|b"),
        ("d=i,i=1,p=2", "rr|.g|.g|b"),
        ("d=i", "rr|.g.rr|.g|b"),
        ("d=r,x=2,y=9", "rr|...rr||b"),
        ("d=c", "rr|...rr||b"),
        ("d=p,x=5,y=2", "rr|.g|.g|b"),
        ("d=q,x=2,y=2,z=3", "rr|...rr||b"),
        ("d=q,x=2,y=2", "rr|.g.rr|.g|b"),
        ("d=x,x=2", "|...rr||b"),
        ("d=y,y=2", "rr|||b"),
        ("d=z,z=3", "rr|...rr||b"),
    ] {
        let mut gallery = Gallery::after(&scene.concat());
        assert_eq!(gallery.kitty(&format!("a=d,{keys}"), b""), "");
        assert_eq!(gallery.shown(), left, "{keys}");
    }
}

#[test]
fn a_capital_frees_a_picture_that_shows_nowhere_else() {
    let answer_after = |output: &str| {
        let mut gallery = Gallery::after(&format!("{}{output}", floating("i=1", "r")));
        gallery.kitty("a=p,i=1", b"")
    };
    assert_eq!(answer_after("\x1b_Ga=d\x1b\\\x1b[2J"), "i=1;OK");
    assert_eq!(answer_after("\x1b_Ga=d,d=A\x1b\\"), "i=1;ENOENT");
    assert_eq!(
        answer_after("\n\n\n\n\x1b_Ga=p,i=1\x1b\\\x1b_Ga=d,d=A\x1b\\"),
        "i=1;OK"
    );
}

#[test]
fn placeholders_show_the_cells_that_their_marks_name() {
    let [zero, one, two] = MARKS;
    let mut gallery = Gallery::after(&floating("U=1,i=42", "rgb|bgr"));
    assert_eq!(gallery.shown(), "");
    gallery.print(&format!(
        "\x1b[38;5;42m{PLACEHOLDER}{one}{PLACEHOLDER}{PLACEHOLDER}"
    ));
    gallery.print(&format!(
        "x{PLACEHOLDER}{zero}{zero}{PLACEHOLDER}{one}{one}"
    ));
    assert_eq!(gallery.shown(), "bgr.rg");
    gallery.print(&floating(
        &format!("U=1,i={},p=7,c=2,r=2", 0x0201_0203),
        "b",
    ));
    gallery.print(&format!(
        "\x1b[38;2;1;2;3;58;5;7m{PLACEHOLDER}{one}{zero}{two}{PLACEHOLDER}"
    ));
    gallery.kitty("a=d,d=A", b"");
    assert_eq!(gallery.shown(), "bgr.rg|bb");
    gallery.kitty("a=d,d=i,i=42", b"");
    assert_eq!(gallery.shown(), "|bb");
}

#[test]
fn a_relative_placement_follows_its_parent_and_ends_with_it() {
    let mut gallery = Gallery::after(&floating("i=1,p=1", "r"));
    gallery.kitty("a=T,f=100,i=2,P=1,Q=1,H=-1,V=1", &png("gb"));
    assert_eq!((&*gallery.shown(), gallery.cursor()), ("r|b", (0, 0)));
    gallery.print("\x1b[2;3H");
    gallery.kitty("a=p,i=1,p=1", b"");
    assert_eq!(gallery.shown(), "|..r|.gb");
    gallery.kitty("a=d,d=i,i=1", b"");
    assert_eq!(gallery.kitty("a=p,i=2", b""), "i=2;ENOENT");
}

#[test]
fn a_relative_placement_can_follow_placeholders() {
    let mut gallery = Gallery::after(&floating("U=1,i=1", "r"));
    gallery.print(&floating("i=2,P=1,H=2", "g"));
    gallery.print(&format!("\x1b[2;2H\x1b[31m{PLACEHOLDER}"));
    assert_eq!(gallery.shown(), "|.r.g");
}

#[test]
fn bad_chains_of_parents_are_refused() {
    let mut gallery = Gallery::after(&floating("i=1,p=1", "r"));
    let mut place = |id: u32, parent: u32| {
        let answer = gallery.kitty(&format!("a=p,i=1,p={id},P=1,Q={parent}"), b"");
        answer.split_once(';').unwrap().1.to_owned()
    };
    assert_eq!(place(2, 77), "ENOPARENT");
    (2..=9).for_each(|id| assert_eq!(place(id, id - 1), "OK"));
    assert_eq!(place(10, 9), "ETOODEEP");
    assert_eq!(place(2, 4), "ECYCLE");
    assert_eq!(gallery.kitty("a=p,i=1,U=1,P=1", b""), "i=1;EINVAL");
}

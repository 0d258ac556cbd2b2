use image::codecs::gif::GifEncoder;
use image::{Delay, Frame};

use super::*;

fn file(arguments: &str, content: &[u8]) -> String {
    format!(
        "\x1b]1337;File={arguments}:{}\x07",
        BASE64_STANDARD.encode(content)
    )
}

#[test]
fn sizes_are_in_cells_pixels_or_percent() {
    for (arguments, shown, cursor) in [
        ("name=eA==;size=9", "rr", (0, 2)),
        ("width=4", "rrrr|rrrr", (1, 4)),
        ("height=12px;width=auto", "rrrr|rrrr", (1, 4)),
        (
            "width=50%;height=2;preserveAspectRatio=0",
            "rrr|rrr",
            (1, 3),
        ),
        ("width=16px;preserveAspectRatio=0", "rrrr|rrrr", (1, 4)),
        ("width=2;height=3", "rr", (2, 2)),
        ("doNotMoveCursor=1", "rr", (0, 0)),
    ] {
        let mut gallery = Gallery::after(&file(&format!("inline=1;{arguments}"), &png("rr")));
        assert_eq!(
            (&*gallery.shown(), gallery.cursor()),
            (shown, cursor),
            "{arguments}"
        );
    }
}

#[test]
fn a_wide_picture_is_shrunk_to_the_margin() {
    let wide = png("rrrrrrrrgggggggg|rrrrrrrrgggggggg|rrrrrrrrgggggggg|rrrrrrrrgggggggg");
    assert_eq!(
        Gallery::after(&format!("  {}", file("inline=1", &wide))).shown(),
        "..rrgg"
    );
}

#[test]
fn a_file_may_come_in_parts() {
    let text = BASE64_STANDARD.encode(png("rg"));
    let mut gallery = Gallery::after("\x1b]1337;MultipartFile=inline=1\x07");
    for part in text.as_bytes().chunks(7) {
        gallery.print(&format!("\x1b]1337;FilePart={}\x07", part.escape_ascii()));
    }
    gallery.print("\x1b]1337;FileEnd\x07");
    assert_eq!(gallery.shown(), "rg");
}

#[test]
fn downloads_and_damaged_files_are_dropped_and_other_commands_passed_on() {
    let mut gallery = Gallery::after(&(file("name=eA==", &png("r")) + &file("inline=1", b"words")));
    assert_eq!((&*gallery.shown(), gallery.used_memory()), ("", 0));
    assert_eq!(gallery.print("\x1b]1337;SetMark\x07"), "SetMark");
    assert_eq!(
        gallery.print("\x1b]1337;CurrentDir=/usr/share\x07"),
        "CurrentDir=/usr/share"
    );
}

#[test]
fn a_gif_is_played() {
    let delay = Delay::from_numer_denom_ms(20, 1);
    let frames = ["r", "g"].map(|letters| Frame::from_parts(picture(letters), 0, 0, delay));
    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames(frames).unwrap();
    assert_eq!(Gallery::after(&file("inline=1", &gif)).play(6), "rrggrr");
}

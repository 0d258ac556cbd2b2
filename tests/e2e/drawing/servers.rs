//! Drawing on X servers that lack what a desktop has.

use x11rb::protocol::xproto::ConnectionExt;

use super::*;

const TEXT: &str = "Ag \x1b[4;31m┼é\x1b[0;44m ";

#[test]
fn text_looks_the_same_without_any_one_extension() {
    let expected = picture(&["-fn", MONO], TEXT);
    for extension in ["RENDER", "MIT-SHM"] {
        let rig = Rig::on(Server::start(&["-extension", extension]));
        let reply = rig
            .x
            .conn
            .query_extension(extension.as_bytes())
            .unwrap()
            .reply();
        assert!(!reply.unwrap().present);
        for painter in ["auto", "render", "images"] {
            let term = start_on(&rig, &["-fn", MONO, "--painter", painter]);
            // A flood is what makes the terminal reach for shared memory.
            term.print("flood\r\n".repeat(20_000));
            assert_eq!(show(&term, TEXT), expected, "{painter} without {extension}");
        }
    }
}

#[test]
fn unbuffered_drawing_gives_the_same_pixels() {
    assert_eq!(
        picture(&["-fn", MONO, "-xrm", "*buffered: false"], TEXT),
        picture(&["-fn", MONO], TEXT)
    );
}

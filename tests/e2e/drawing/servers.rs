//! Drawing on X servers that lack what a desktop has.

use super::*;

const TEXT: &str = "Ag \x1b[4;31m┼é\x1b[0;44m ";

#[test]
fn text_looks_the_same_without_render() {
    let rig = Rig::on(Server::start(&["-extension", "RENDER"]));
    assert_eq!(
        show(&start_on(&rig, &["-fn", MONO]), TEXT),
        picture(&["-fn", MONO], TEXT)
    );
}

#[test]
fn unbuffered_drawing_gives_the_same_pixels() {
    assert_eq!(
        picture(&["-fn", MONO, "-xrm", "*buffered: false"], TEXT),
        picture(&["-fn", MONO], TEXT)
    );
}

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use x11rb::protocol::res::ConnectionExt as _;

use super::*;

const QUESTIONS: &str = "\x1b_Ga=q,i=1,s=1,v=1,f=24;AAAA\x1b\\\x1b[?2;1S\x1b[c";

fn has_sixel_attribute(answer: &str) -> bool {
    let attributes = answer.rsplit_once('?').unwrap().1;
    attributes
        .split([';', 'c'])
        .skip(1)
        .any(|attribute| attribute == "4")
}

#[test]
fn pictures_are_announced_unless_they_are_off() {
    let answer = start(&[]).ask(QUESTIONS);
    assert!(
        answer.starts_with("\x1b_Gi=1;OK\x1b\\\x1b[?2;0;720;360S"),
        "{answer:?}"
    );
    assert!(has_sixel_attribute(&answer));

    let term = start(&["-xrm", "*pictures: false"]);
    let answer = term.ask(QUESTIONS);
    assert!(
        !answer.contains(['G', 'S']) && !has_sixel_attribute(&answer),
        "{answer:?}"
    );
    term.print(patch("", [255, 0, 0, 255]));
    assert_eq!(term.drawn().count(RED), 0);
}

#[test]
fn a_server_that_cannot_draw_pictures_has_none_announced() {
    let rig = Rig::on(Server::start(&["-extension", "RENDER"]));
    let answer = rig.urxvt(&ARGS).start().ask(QUESTIONS);
    assert!(
        !answer.contains(['G', 'S']) && !has_sixel_attribute(&answer),
        "{answer:?}"
    );
}

#[test]
fn the_server_holds_a_quarter_of_the_memory_at_most_and_gives_it_back() {
    let term = start(&["-xrm", "*pictureMemory: 8"]);
    let server_bytes = || {
        term.drawn();
        let usage = term.rig.x.conn.res_query_client_pixmap_bytes(term.window);
        usage.unwrap().reply().unwrap().bytes
    };
    term.print(patch("", [0; 4]));
    let before = server_bytes();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&vec![128; 600 * 300 * 4]).unwrap();
    let data = encoder.finish().unwrap();
    for _ in 0..6 {
        term.print(kitty("a=T,s=600,v=300,o=z,C=1", &data));
        assert!(server_bytes() <= before + (2 << 20));
    }
    term.print("\x1b[2J");
    assert!(server_bytes() <= before);
}

#[test]
fn a_background_that_output_asks_for_must_fit_the_memory() {
    let rig = Rig::new();
    let large = rig.write("large.png", flag(700, 700));
    let small = rig.write("small.png", flag(20, 20));
    let args = [
        &ARGS[..],
        &["-xrm", "*pictureMemory: 2", "-g", "20x5", "-pixmap", &large],
    ]
    .concat();
    let term = rig.urxvt(&args).start();
    term.wait_for_picture("the user's own background", |picture| {
        picture.count(RED) > 0
    });
    term.print(format!("\x1b]20;{large}\x07"));
    term.process.wait_for_stderr("too large for pictureMemory");
    term.print(format!("\x1b]20;{small};900x900\x07"));
    term.print(format!("\x1b]20;{small};style=tiled\x07"));
    term.wait_for_picture("tiles", |picture| {
        picture.pixel(15, 40) == BLUE && picture.pixel(25, 40) == RED
    });
}

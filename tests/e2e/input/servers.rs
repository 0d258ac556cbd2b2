//! Servers that lack extensions, hide them from us, or want a cookie.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::os::unix::net::UnixStream;
use std::thread;

use tempfile::TempDir;
use x11rb::protocol::xproto::{ConnectionExt as _, QUERY_EXTENSION_REQUEST};

use super::{bare, with_hooks};
use crate::rig::*;

/// The port of display 0.
const FIRST_X_PORT: u16 = 6000;

/// Forwards one client over TCP, as ssh does, and hides an extension from it. Returns the display's name.
///
/// Xvfb cannot be started without XKB or BIG-REQUESTS, among others.
fn forward_without(extension: &str, server: &Server) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let number = listener.local_addr().unwrap().port() - FIRST_X_PORT;
    let socket = format!("/tmp/.X11-unix/X{}", &server.name[1..]);
    let mut to_server = UnixStream::connect(socket).unwrap();
    let extension = extension.to_owned();
    thread::spawn(move || {
        let (mut from_client, _) = listener.accept().unwrap();
        from_client.set_nodelay(true).unwrap();
        let mut to_client = from_client.try_clone().unwrap();
        let mut from_server = to_server.try_clone().unwrap();
        thread::spawn(move || std::io::copy(&mut from_server, &mut to_client));
        _ = forward_requests(&mut from_client, &mut to_server, &extension);
        _ = to_server.shutdown(Shutdown::Both);
    });
    format!("127.0.0.1:{number}")
}

fn forward_requests(
    client: &mut TcpStream,
    server: &mut UnixStream,
    hidden: &str,
) -> std::io::Result<()> {
    /// The length of a greeting with no cookie.
    const GREETING: usize = 12;
    /// Where the name is in a request for an extension.
    const NAME: usize = 8;
    let mut read_up_to = |request: &mut Vec<u8>, length: usize| {
        let start = request.len();
        request.resize(length, 0);
        client.read_exact(&mut request[start..])
    };
    let mut request = Vec::new();
    read_up_to(&mut request, GREETING)?;
    loop {
        server.write_all(&request)?;
        request.clear();
        read_up_to(&mut request, 4)?;
        let mut words = u32::from(u16::from_ne_bytes([request[2], request[3]]));
        if words == 0 {
            read_up_to(&mut request, 8)?;
            words = u32::from_ne_bytes(request[4..].try_into().unwrap());
        }
        read_up_to(&mut request, 4 * words as usize)?;
        if request[0] == QUERY_EXTENSION_REQUEST && request[NAME..].starts_with(hidden.as_bytes()) {
            request[NAME] = b'?';
        }
    }
}

const RESHAPE: &str = "sub on_start {
    my ($self) = @_;
    $self->XShapeCombineMask ($self->parent, urxvt::ShapeInput, 0, 0, urxvt::None, urxvt::ShapeSet);
    note 'went on';
}";

#[test]
fn each_extension_may_be_missing() {
    let rig = Rig::new();
    // Too large for one request of the core protocol.
    let pixels = [b"P6 300 300 255\n".to_vec(), vec![0x80; 3 * 300 * 300]];
    let icon = rig.write("icon.ppm", pixels.concat());
    let extensions = rig.x.conn.list_extensions().unwrap().reply().unwrap();
    for extension in extensions.names {
        let extension = String::from_utf8(extension.name).unwrap();
        rig.write("notes", "");
        let display = forward_without(&extension, &rig.x);
        let term = with_hooks(&rig, RESHAPE, &["-icon", &icon, "-display", &display]).start();
        term.print("\x1b[?25l");
        let empty = term.drawn();
        term.print("text");
        term.wait_for_picture(&extension, |picture| *picture != empty);
        term.keys("a S-b C-c M-d Up");
        assert_eq!(term.received(), "aB\x03\x1bd\x1b[A", "{extension}");
        let icon = rig.x.number_property(term.window, "_NET_WM_ICON");
        assert_eq!(icon.len(), 2 + 300 * 300, "{extension}");
        assert_eq!(rig.read("notes"), "went on\n", "{extension}");
        assert_eq!(term.process.stderr(), "", "{extension}");
        rig.x.close(term.window);
        term.wait_until_closed();
    }
}

/// The server drops an untrusted client's answers to pings, so these tests cannot use `Term::sync`.
fn start_untrusted(rig: &Rig) -> Term {
    let cookie = rig.write("cookie", "");
    let arguments = ["-f", &cookie, "generate", &rig.x.name, ".", "untrusted"];
    rig.run("xauth", &arguments).success();
    let term = bare(rig, &[]).env("XAUTHORITY", &cookie).hidden().start();
    wait_until("the window to show", || rig.x.is_visible(term.window));
    rig.x.focus(Some(term.window));
    term
}

#[test]
fn an_untrusted_client_follows_the_layout() {
    let rig = Rig::new();
    let term = start_untrusted(&rig);
    let check = |chords: &str, expected: &str| {
        chords.split(' ').for_each(|chord| rig.x.key(chord));
        term.expect(expected);
    };
    check("a S-b C-c M-d S-Tab", "aB\x03\x1bd\x1b[Z");
    check("Caps_Lock a 1 Caps_Lock", "A1");
    check("KP_End Num_Lock KP_End Num_Lock", "\x1b[8~1");
    rig.run("setxkbmap", &["de"]).success();
    check("#47 S-#47 G-#24 G-#26 #21 e", "öÖ@€é");
    rig.run("setxkbmap", &["ru"]).success();
    check("#54 C-#54", "с\x03");
    let two_layouts = ["us,ru", "-option", "grp:caps_toggle"];
    rig.run("setxkbmap", &two_layouts).success();
    check("#66 #54 C-#54 #66 #54", "с\x03c");
    assert_eq!(term.process.stderr(), "");
}

#[test]
fn an_untrusted_client_pastes() {
    let rig = Rig::new();
    let term = start_untrusted(&rig);
    rig.set_selection("PRIMARY", "pasted");
    rig.x.key("S-Insert");
    term.expect("pasted");
}

/// A world whose server asks new clients for the cookie in `~/cookie`.
fn demanding_a_cookie(folder: &TempDir) -> Rig {
    // While this file is missing the server admits anyone, which lets the test itself in.
    let accepted = folder.path().join("accepted");
    let rig = Rig::on(Server::start(&["-auth", accepted.to_str().unwrap()]));
    let cookie = rig.write("cookie", "");
    let arguments = ["-f", &cookie, "add", &rig.x.name, ".", &"5a".repeat(16)];
    rig.run("xauth", &arguments).success();
    std::fs::copy(cookie, accepted).unwrap();
    rig
}

#[test]
fn the_daemon_uses_each_clients_cookie() {
    let folder = TempDir::new().unwrap();
    let rig = demanding_a_cookie(&folder);
    let cookie = rig.path("cookie");
    rig.daemon(&["-q"]);
    let refused = rig.run("urxvtc", &[]);
    assert!(refused.stderr.contains("cannot open display"));

    rig.urxvtc(&[]).env("XAUTHORITY", &cookie).start();
    rig.urxvtc(&[]).env("XAUTHORITY", "cookie").start();
    rig.write("other/.Xauthority", std::fs::read(cookie).unwrap());
    rig.urxvtc(&[]).env("HOME", &rig.path("other")).start();
}

#[test]
fn a_client_that_names_no_cookie_may_use_the_daemons() {
    let folder = TempDir::new().unwrap();
    let rig = demanding_a_cookie(&folder);
    rig.set_env("XAUTHORITY", rig.path("cookie"));
    rig.daemon(&["-q"]);
    rig.unset_env("XAUTHORITY");
    rig.urxvtc(&[]).start();
}

//! Servers that lack extensions, hide them from us, or want a cookie.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::os::unix::net::UnixStream;
use std::thread;

use x11rb::protocol::xproto::{ConnectionExt as _, QUERY_EXTENSION_REQUEST};

use super::with_hooks;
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

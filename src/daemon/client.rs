//! `urxvtc`. It is compiled apart from the library, so that it loads neither Perl nor X.

use std::ffi::OsString;
use std::io::{self, ErrorKind, IoSlice, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::ExitCode;

use nix::sys::socket::{ControlMessage, MsgFlags, sendmsg};

use super::wire::{self, put_strings};

/// The protocol gives a length two bytes.
const MAX_STRING: usize = u16::MAX as usize;
/// The status that tells a script to start the daemon.
const NO_DAEMON: u8 = 2;

pub fn main() -> ExitCode {
    let path = wire::socket_path();
    let stream = match UnixStream::connect(&path) {
        Ok(stream) => stream,
        Err(error) => {
            let path = path.display();
            complain(&format!(
                "unable to connect to the rxvt-unicode daemon at {path}: {error}"
            ));
            return match error.kind() {
                // No daemon could ever listen on a path that is too long.
                ErrorKind::InvalidInput => ExitCode::FAILURE,
                _ => NO_DAEMON.into(),
            };
        }
    };
    let argv: Vec<_> = std::env::args_os().collect();
    match converse(&stream, &argv) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            complain(&error.to_string());
            ExitCode::FAILURE
        }
    }
}

fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "urxvtc: {message}");
}

/// Returns whether the daemon did what it was asked.
fn converse(mut stream: &UnixStream, argv: &[OsString]) -> io::Result<bool> {
    if !wire::is_own_user(stream) {
        return Err(io::Error::other(
            "the daemon on that socket belongs to another user",
        ));
    }
    let quit = argv.get(1).is_some_and(|first| first == "-k");
    let mut request = Vec::new();
    if quit {
        put_strings(&mut request, &[b"QUIT"]);
    } else {
        describe_window(&mut request, argv)?;
    }
    // A daemon that stops reading has left its reason in the reply.
    let _ = stream.write_all(&request);
    read_reply(stream).or_else(|error| match error.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset if quit => Ok(true),
        ErrorKind::UnexpectedEof => Err(io::Error::other(
            "the daemon closed the connection without an answer",
        )),
        _ => Err(error),
    })
}

fn describe_window(request: &mut Vec<u8>, argv: &[OsString]) -> io::Result<()> {
    let directory = std::env::current_dir()
        .map_err(|error| io::Error::other(format!("cannot tell the working directory: {error}")))?;
    put_strings(request, &[b"NEW"]);
    for (name, value) in std::env::vars_os() {
        let assignment = [name.as_bytes(), value.as_bytes()].join(&b'=');
        if assignment.len() > MAX_STRING {
            complain(&format!(
                "leaving out ${}, which is longer than {MAX_STRING} bytes",
                name.display()
            ));
        } else {
            put_strings(request, &[b"ENV", &assignment]);
        }
    }
    // Under another name, the client passes that on as the name for resources.
    let name = argv
        .first()
        .and_then(|path| Path::new(path).file_name())
        .filter(|&name| name != "urxvtc");
    let start = [
        name.unwrap_or("urxvt".as_ref()),
        "-cd".as_ref(),
        directory.as_os_str(),
    ];
    for argument in start
        .into_iter()
        .chain(argv.iter().skip(1).map(OsString::as_os_str))
    {
        if argument.len() > MAX_STRING {
            return Err(io::Error::other(format!(
                "an argument is longer than {MAX_STRING} bytes"
            )));
        }
        put_strings(request, &[b"ARG", argument.as_bytes()]);
    }
    put_strings(request, &[b"END"]);
    Ok(())
}

fn read_reply(stream: &UnixStream) -> io::Result<bool> {
    loop {
        match read_string(stream)?.as_slice() {
            b"MSG" => drop(io::stderr().write_all(&read_string(stream)?)),
            b"GETFD" => send_descriptor(stream, i32::from_be_bytes(read_array(stream)?))?,
            b"END" => return Ok(u32::from_be_bytes(read_array(stream)?) != 0),
            other => {
                return Err(io::Error::other(format!(
                    "the daemon sent '{}'",
                    other.escape_ascii()
                )));
            }
        }
    }
}

fn read_array<const N: usize>(mut stream: &UnixStream) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    stream.read_exact(&mut bytes).map(|()| bytes)
}

fn read_string(mut stream: &UnixStream) -> io::Result<Vec<u8>> {
    let mut string = vec![0; u16::from_be_bytes(read_array(stream)?).into()];
    stream.read_exact(&mut string).map(|()| string)
}

fn send_descriptor(stream: &UnixStream, fd: RawFd) -> io::Result<()> {
    let socket = stream.as_raw_fd();
    // If the socket has that number, the user left it closed.
    let sent = if fd == socket {
        Err(nix::errno::Errno::EBADF)
    } else {
        let carrier = [IoSlice::new(&[0])];
        let descriptors = [fd];
        let rights = [ControlMessage::ScmRights(&descriptors)];
        sendmsg::<()>(socket, &carrier, &rights, MsgFlags::empty(), None)
    };
    sent.map(drop)
        .map_err(|errno| io::Error::other(format!("cannot pass descriptor {fd}: {}", errno.desc())))
}

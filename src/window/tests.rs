//! What no input can bring about from outside. `tests/e2e` has the rest.

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::rc::Rc;

use crate::config::extensions::Wanted;
use crate::config::{Env, Invocation, parse_command_line};
use crate::reactor::Loop;
use crate::terminal::{self, Arg, Hook, Host, Request, Terminal};
use crate::x11::test_server::Server;

struct PanicsAtTheBell;

impl Host for PanicsAtTheBell {
    fn add_extensions(&self, _: &Rc<Terminal>, _: &Wanted) {}

    fn prepare(&self, terminal: &Rc<Terminal>) {
        terminal.subscribe(Hook::Bell, true).unwrap();
    }

    fn invoke(&self, terminal: &Rc<Terminal>, hook: Hook, _: &[Arg]) -> bool {
        let _borrowed = terminal.screen();
        assert_ne!(hook, Hook::Bell, "this panic is meant");
        false
    }
}

/// Opens a terminal, and returns the program's end of its line.
fn open(server: &Server) -> UnixStream {
    let (program, line) = UnixStream::pair().unwrap();
    let argv = ["urxvt", "-display", &server.display.name, "-pty-fd", "9"]
        .map(Vec::from)
        .into();
    let Ok(Invocation::Run(settings)) = parse_command_line(argv, Env::from_entries(["LANG=C"]))
    else {
        panic!()
    };
    super::open(
        Request {
            settings: *settings,
            pty: Some(line.into()),
        },
        Rc::new(PanicsAtTheBell),
    )
    .unwrap();
    program
}

#[test]
fn a_panic_closes_only_its_own_terminal() {
    let server = Server::start("");
    let [mut failing, mut other] = [(); 2].map(|()| open(&server));
    failing.write_all(b"\x07").unwrap();
    Loop::default().run_until(terminal::any_failed);
    assert_eq!(
        (failing.read(&mut [0]).unwrap(), terminal::all().len()),
        (0, 1)
    );

    other.write_all(b"\x1b[5n").unwrap();
    other.shutdown(std::net::Shutdown::Write).unwrap();
    Loop::default().run_until(terminal::none_left);
    assert_eq!(std::io::read_to_string(other).unwrap(), "\x1b[0n");
}

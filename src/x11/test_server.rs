//! A private X server for the unit tests that need one.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::rc::Rc;

use super::Display;

pub struct Server {
    process: Child,
    pub display: Rc<Display>,
}

impl Server {
    pub fn start(options: &str) -> Self {
        // With `-terminate`, the server does not outlive a test that is killed.
        let arguments = format!("-displayfd 1 -nolisten tcp -terminate {options}");
        let mut command = Command::new("Xvfb");
        command
            .args(arguments.split_whitespace())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut process = command.spawn().expect("the tests need Xvfb");
        let mut number = String::new();
        BufReader::new(process.stdout.as_mut().unwrap())
            .read_line(&mut number)
            .unwrap();
        Self {
            process,
            display: Rc::new(Display::open(&format!(":{}", number.trim())).unwrap()),
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = nix::sys::signal::kill(
            nix::unistd::Pid::from_raw(self.process.id() as i32),
            nix::sys::signal::SIGTERM,
        );
        let _ = self.process.wait();
    }
}

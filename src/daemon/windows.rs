//! What clients can ask of the daemon: to open a window, or to end with all of them.

use std::ffi::OsStr;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::request::NewWindow;
use crate::config::{Env, Invocation, parse_command_line};
use crate::report::{self, Result};
use crate::terminal::{self, Request};
use crate::{perl, window};

pub fn quit(status: i32) -> ! {
    terminal::hang_up_all();
    std::process::exit(status)
}

/// Does what `urxvt` would, and returns whether it would have succeeded.
pub fn open_window(window: NewWindow, pty: Option<OwnedFd>) -> Result<bool> {
    let directory = window
        .directory()
        .map(|path| OsStr::from_bytes(path).to_owned());
    let env = directory
        .into_iter()
        .fold(Env::from_entries(window.env), Env::with_directory);
    let open = || match parse_command_line(window.argv, env)? {
        Invocation::Run(settings) => window::open(
            Request {
                settings: *settings,
                pty,
            },
            perl::host(),
        )
        .map(|_| true),
        Invocation::Help(text) => {
            report::log(text.as_bytes());
            Ok(false)
        }
        Invocation::Print(text) => {
            report::log(text.as_bytes());
            Ok(true)
        }
        Invocation::Reload(settings) => window::request_reload(&settings).map(|()| true),
        Invocation::Headless(_) => Err(error!("run urxvt itself for --headless")),
        Invocation::Test(_) => Err(error!("run urxvt itself for --test")),
        Invocation::CheckConfig(..) => Err(error!("run urxvt itself for --check-config")),
    };
    catch_unwind(AssertUnwindSafe(open))
        .unwrap_or_else(|_| Err(error!("cannot open a window: internal error")))
}

//! `urxvtd`: one process and one Perl interpreter for many windows.

mod options;
mod request;
mod server;
mod session;
mod socket;
mod sys;
mod wire;

use std::ffi::OsStr;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use nix::sys::mman::{MlockAllFlags, mlockall};

use self::options::Options;
use self::request::NewWindow;
#[cfg(feature = "internals")]
pub use self::request::fuzz;
use self::server::Server;
use crate::config::{Env, Invocation, Settings};
use crate::reactor::{self, Loop, Ready, Watch};
use crate::report::{self, Result};
use crate::terminal::{self, Request};
use crate::x11::Display;
use crate::{app, perl, process, window};

/// Runs `urxvtd`.
pub fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        complain(error);
        ExitCode::FAILURE
    })
}

fn complain(message: impl std::fmt::Display) {
    report::log(format!("urxvtd: {message}\n").as_bytes());
}

fn run() -> Result<ExitCode> {
    let options = Options::parse(std::env::args_os().skip(1))?;
    let inherited = socket::inherited()?;
    let _signals = app::watch_signals();
    process::release_standard_streams();
    if let Some(code) = &options.eval {
        perl::eval(code.as_bytes());
    }
    let _display = options
        .open_display
        .then(end_with_display)
        .and_then(|watch| watch.map_err(complain).ok());

    let path = wire::socket_path();
    let (listener, place) = match inherited {
        Some(listener) => (listener, "fd".as_ref()),
        None => (socket::bind(&path)?, path.as_path()),
    };
    if !options.quiet {
        report::log(format!("rxvt-unicode daemon listening on {}.\n", place.display()).as_bytes());
    }
    // Staying anywhere else would keep that file system from being unmounted.
    std::env::set_current_dir("/")?;
    if options.fork {
        sys::fork_into_background().map_err(|errno| error!("cannot fork: {}", errno.desc()))?;
    }
    if options.lock_memory
        && let Err(errno) = mlockall(MlockAllFlags::MCL_CURRENT | MlockAllFlags::MCL_FUTURE)
    {
        complain(format_args!(
            "cannot lock the process into memory: {}",
            errno.desc()
        ));
    }
    process::ask_for_short_turns();
    Server::start(listener)?;
    Loop::default().run_until(|| false);
    Ok(ExitCode::SUCCESS)
}

/// Holds a connection whose only use is to break when the user's session ends.
fn end_with_display() -> Result<Watch> {
    let display = Display::open(
        &std::env::var("DISPLAY").map_err(|_| error!("-o needs DISPLAY to be set"))?,
    )?;
    Ok(reactor::descriptor(display.fd(), Ready::READ, move |_| {
        while display.next_event().is_some() {}
        if display.is_lost() {
            complain(format_args!(
                "exiting, since display {} has gone",
                display.name
            ));
            quit(1);
        }
    }))
}

fn quit(status: i32) -> ! {
    terminal::hang_up_all();
    std::process::exit(status)
}

/// Does what `urxvt` would, and returns whether it would have succeeded.
fn open_window(window: NewWindow, pty: Option<OwnedFd>) -> Result<bool> {
    let directory = window
        .directory()
        .map(|path| OsStr::from_bytes(path).to_owned());
    let env = directory
        .into_iter()
        .fold(Env::from_entries(window.env), Env::with_directory);
    let open = || match Settings::from_arguments(window.argv, env)? {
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

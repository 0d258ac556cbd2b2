//! `urxvtd`: one process and one Perl interpreter for many windows.

mod options;
mod request;
mod server;
mod session;
mod socket;
mod sys;
mod windows;
mod wire;

use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;

use nix::sys::mman::{MlockAllFlags, mlockall};

use self::options::DaemonOptions;
#[cfg(feature = "internals")]
pub use self::request::fuzz;
use self::server::Server;
use crate::reactor::{self, Loop, Ready, Watch};
use crate::report::{self, Result};
use crate::x11::Display;
use crate::{app, perl, process};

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
    let options = DaemonOptions::parse(std::env::args_os().skip(1))?;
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
            windows::quit(1);
        }
    }))
}

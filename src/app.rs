//! The process around the terminals: signals, and the `urxvt` command.

use std::io::Write;
use std::os::unix::ffi::OsStringExt;
use std::process::ExitCode;

use nix::sys::signal::Signal;

use crate::config::{Env, Invocation, Settings, parse_command_line};
use crate::reactor::{self, Loop, Watch};
use crate::report::{self, Result};
use crate::terminal::{self, Request};
use crate::{headless, perl, process, window};

/// Sets up the signals of a process that holds terminals, for as long as the result is kept.
pub fn watch_signals() -> [Watch; 4] {
    reactor::reap_children();
    let terminate = |signal: Signal| {
        reactor::signal(signal, move || {
            terminal::hang_up_all();
            process::die_of(signal);
        })
    };
    [
        terminate(Signal::SIGTERM),
        terminate(Signal::SIGINT),
        // A window outlives the terminal that it was started from.
        reactor::signal(Signal::SIGHUP, || {}),
        reactor::signal(Signal::SIGUSR1, terminal::reload_all),
    ]
}

/// Runs `urxvt`.
pub fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        warn!("{error}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode> {
    let argv = std::env::args_os().map(OsStringExt::into_vec).collect();
    match parse_command_line(argv, Env::from_process())? {
        Invocation::Run(settings) => run_terminal(*settings),
        Invocation::Headless(settings) => {
            let _signals = watch_signals();
            headless::run(Request::local(*settings)?, perl::host())
        }
        Invocation::Test(script) => {
            let _signals = watch_signals();
            Err(perl::run_test(&script))
        }
        Invocation::Help(text) => {
            report::log(text.as_bytes());
            Ok(ExitCode::FAILURE)
        }
        Invocation::Print(text) => {
            std::io::stdout().write_all(text.as_bytes())?;
            Ok(ExitCode::SUCCESS)
        }
        Invocation::Reload(settings) => {
            window::request_reload(&settings)?;
            Ok(ExitCode::SUCCESS)
        }
        Invocation::CheckConfig(settings, file) => {
            Ok(crate::check::run(&settings, file.as_deref()).into())
        }
    }
}

fn run_terminal(settings: Settings) -> Result<ExitCode> {
    let _signals = watch_signals();
    let request = Request::local(settings)?;
    process::release_standard_streams();
    process::ask_for_short_turns();
    window::open(request, perl::host())?;
    Loop::default().run_until(|| terminal::none_left() && !perl::has_active_watchers());
    Ok(if terminal::any_failed() {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}

//! The one interpreter that serves all terminals, and the functions that concern the process.

use std::cell::{Cell, OnceCell};
use std::ffi::CStr;
use std::rc::Rc;

use nix::sys::signal::SigSet;

use super::bridge::{self, Bytes, Package};
use super::{constants, image, open, region, rendition, term, watchers};
use crate::font;
use crate::report::{self, Error, Result};
use crate::terminal::Host;

const MODULES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/perl_modules.rs"));
const BOOT_SCRIPT: &CStr =
    match CStr::from_bytes_with_nul(concat!(include_str!("../../perl/boot.pl"), "\0").as_bytes()) {
        Ok(script) => script,
        Err(_) => panic!("boot.pl holds a NUL"),
    };

thread_local! {
    /// How starting went, once it has been tried.
    static STARTED: OnceCell<Result<()>> = const { OnceCell::new() };
    static IS_TRACING: Cell<bool> = const { Cell::new(false) };
}

pub fn is_running() -> bool {
    STARTED.with(|started| started.get().is_some_and(Result::is_ok))
}

/// Whether `URXVT_PERL_VERBOSITY` asks for every hook to be logged.
pub fn is_tracing() -> bool {
    IS_TRACING.get()
}

/// Why there is no Perl, if starting it has failed.
pub fn failure() -> Option<Error> {
    STARTED.with(|started| started.get()?.clone().err())
}

/// What is made ready on another core while our own Perl is compiled, before any extension can run.
#[derive(Clone, Copy)]
pub enum Meanwhile {
    Nothing,
    Fonts,
}

/// Starts Perl unless that has been tried, and returns whether it runs.
pub fn start(host: Rc<dyn Host>, meanwhile: Meanwhile) -> bool {
    STARTED.with(|started| {
        let try_to_boot =
            || boot(host, meanwhile).inspect_err(|error| warn!("no extension will run: {error}"));
        started.get_or_init(try_to_boot).is_ok()
    })
}

fn boot(host: Rc<dyn Host>, meanwhile: Meanwhile) -> Result<()> {
    // This changes the environment and the locale for a moment, so no other thread may run yet.
    bridge::start(BOOT_SCRIPT)?;
    match meanwhile {
        Meanwhile::Nothing => load_api(host),
        Meanwhile::Fonts => font::while_preparing(|| load_api(host)),
    }
}

fn load_api(host: Rc<dyn Host>) -> Result<()> {
    define();
    constants::define();
    image::define();
    open::define(host);
    region::define();
    rendition::define();
    term::define();
    watchers::define();
    if !bridge::call(c"urxvt::_boot", []) {
        return Err(error!("Perl could not be started"));
    }
    Ok(())
}

fn define() {
    let urxvt = Package("urxvt");
    urxvt.define("log", |message: String| report::log(message.as_bytes()));
    urxvt.define("warn", |message: String| {
        report::log(format!("urxvt: {message}").as_bytes())
    });
    urxvt.define("_unblock_signals", || -> Result<()> {
        Ok(SigSet::empty().thread_set_mask()?)
    });
    urxvt.define("_trace_hooks", || IS_TRACING.set(true));
    urxvt.define("_exit", bridge::exit_now);
    urxvt.define("_module_source", |file: String| {
        MODULES
            .iter()
            .find(|(name, _)| *name == file)
            .map(|(_, source)| Bytes(source.as_bytes().into()))
    });
}

//! The one interpreter that serves all terminals, and the functions that concern the process.

use std::cell::Cell;
use std::ffi::CStr;

use nix::sys::signal::SigSet;

use super::bridge::{self, Bytes, Package};
use super::{constants, image, region, rendition, term, watchers};
use crate::report::{self, Result};

const MODULES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/perl_modules.rs"));
const BOOT_SCRIPT: &CStr =
    match CStr::from_bytes_with_nul(concat!(include_str!("../../perl/boot.pl"), "\0").as_bytes()) {
        Ok(script) => script,
        Err(_) => panic!("boot.pl holds a NUL"),
    };

thread_local! {
    /// Whether starting worked, once it has been tried.
    static STARTED: Cell<Option<bool>> = const { Cell::new(None) };
}

pub fn is_running() -> bool {
    STARTED.get() == Some(true)
}

/// Starts Perl unless that has been tried, and returns whether it runs.
pub fn start() -> bool {
    if STARTED.get().is_none() {
        STARTED.set(Some(boot()));
        if !is_running() {
            warn!("Perl could not be started, so no extension will run");
        }
    }
    is_running()
}

fn boot() -> bool {
    if !bridge::start(BOOT_SCRIPT) {
        return false;
    }
    define();
    constants::define();
    image::define();
    region::define();
    rendition::define();
    term::define();
    watchers::define();
    bridge::call(c"urxvt::_boot", [])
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
    urxvt.define("_exit", bridge::exit_now);
    urxvt.define("_module_source", |file: String| {
        MODULES
            .iter()
            .find(|(name, _)| *name == file)
            .map(|(_, source)| Bytes(source.as_bytes().into()))
    });
}

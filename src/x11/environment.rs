//! Showing libraries a terminal's environment.
//!
//! libxcb finds its cookie through the environment of the process, and cannot be handed another. In the
//! daemon, the one that counts is the client's.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char};

use crate::config::Env;

unsafe extern "C" {
    static mut environ: *const *const c_char;
}

/// The process's own environment, which comes back when this is dropped.
struct SetAside(*const *const c_char);

impl Drop for SetAside {
    fn drop(&mut self) {
        // SAFETY: this is the array that was there before, and the process has one thread.
        unsafe { environ = self.0 };
    }
}

/// Runs `work` with `env` as the environment of the process. It must not set variables, or run Perl.
pub fn with_environment<T>(env: &Env, work: impl FnOnce() -> T) -> T {
    let entries: Vec<CString> = env
        .entries()
        .iter()
        .filter_map(|entry| CString::new(entry.as_slice()).ok())
        .collect();
    let mut pointers: Vec<*const c_char> = entries.iter().map(|entry| entry.as_ptr()).collect();
    pointers.push(std::ptr::null());

    // SAFETY: the process has one thread. The array ends in a null pointer, and it and its strings
    // outlive the guard that takes them out of use, even on a panic.
    let _own = unsafe {
        let own = SetAside(environ);
        environ = pointers.as_ptr();
        own
    };
    work()
}

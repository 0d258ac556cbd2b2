//! Perl's values as `xs/embed.c` hands them over.

#![allow(unsafe_code)]

use std::ffi::c_void;

/// A Perl value, known only by its address.
#[repr(C)]
pub struct Sv([u8; 0]);

/// An argument as C converted it. Its data lives until the function returns.
#[repr(C)]
pub struct Argument {
    pub(super) integer: i64,
    pub(super) number: f64,
    data: *const c_void,
    len: usize,
    pub(super) defined: bool,
    pub(super) matched: bool,
}

impl Argument {
    /// The string of an `o` or `t` argument, or of an `I` or `N` one that was no array.
    pub(super) fn bytes(&self) -> &[u8] {
        self.elements()
    }

    /// The elements of an `I` argument.
    pub(super) fn integers(&self) -> Option<&[u32]> {
        self.matched.then(|| self.elements())
    }

    /// The elements of an `N` argument.
    pub(super) fn numbers(&self) -> Option<&[f64]> {
        self.matched.then(|| self.elements())
    }

    fn elements<T>(&self) -> &[T] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: C filled a fresh allocation with `len` elements of the type that the parameter's
        // letter names, and each parameter reads with the accessor for its letter.
        unsafe { std::slice::from_raw_parts(self.data.cast(), self.len) }
    }
}

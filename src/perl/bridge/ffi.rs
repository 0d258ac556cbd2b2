//! The interface of `xs/embed.c`. No panic leaves this file, and no `die` enters it.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use super::handle;
use super::value::Value;
use crate::report::Result;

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

/// A function's work, given the converted arguments and how many there were in all.
type Body = Box<dyn Fn(&[Argument], usize) -> Result<Value>>;

#[repr(C)]
struct Function {
    signature: *const c_char,
    parameters: usize,
    body: Body,
}

#[repr(C)]
struct Callbacks {
    run: unsafe extern "C" fn(*const c_void, *const Argument, usize) -> *mut Sv,
    release: extern "C" fn(u64),
}

type Failed = unsafe extern "C" fn(*const c_char);

unsafe extern "C" {
    fn xs_start(script: *const c_char, callbacks: &Callbacks) -> bool;
    fn xs_define(name: *const c_char, prototype: *const c_char, function: *const c_void);
    fn xs_constant(name: *const c_char, value: i64);
    fn xs_undef() -> *mut Sv;
    fn xs_boolean(value: bool) -> *mut Sv;
    fn xs_integer(value: i64) -> *mut Sv;
    fn xs_number(value: f64) -> *mut Sv;
    fn xs_string(data: *const u8, len: usize, text: bool) -> *mut Sv;
    fn xs_array(elements: *const *mut Sv, len: usize) -> *mut Sv;
    fn xs_hash() -> *mut Sv;
    fn xs_store(hash: *mut Sv, key: *const u8, len: usize, value: *mut Sv);
    fn xs_object(hash: *mut *mut Sv, class: *const u8, len: usize, id: u64) -> *mut Sv;
    fn xs_push(result: *mut Sv);
    fn xs_call(
        name: *const c_char,
        arguments: *const *mut Sv,
        count: usize,
        failed: Failed,
    ) -> bool;
}

thread_local! {
    static RUNNING: Cell<bool> = const { Cell::new(false) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// How many calls into Perl may be under way at once. Endless recursion would overflow the C stack.
const DEEPEST: usize = 100;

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

/// Starts the process's one interpreter on `script`.
pub fn start(script: &'static CStr) -> bool {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        // SAFETY: this runs once, and the script outlives the interpreter.
        RUNNING.set(unsafe { xs_start(script.as_ptr(), &Callbacks { run, release }) })
    });
    RUNNING.get()
}

pub fn define(name: &CStr, prototype: &CStr, signature: CString, body: Body) {
    assert!(RUNNING.get());
    let parameters = signature.count_bytes();
    let function = Box::into_raw(Box::new(Function {
        signature: signature.into_raw(),
        parameters,
        body,
    }));
    // SAFETY: Perl is running and copies the strings. The function is never freed.
    unsafe { xs_define(name.as_ptr(), prototype.as_ptr(), function.cast()) };
}

pub fn constant(name: &CStr, value: i64) {
    assert!(RUNNING.get());
    // SAFETY: Perl is running and copies the name.
    unsafe { xs_constant(name.as_ptr(), value) };
}

/// Calls a Perl function, and returns whether its result is true. If it dies, that is reported.
pub fn call(name: &'static CStr, arguments: impl IntoIterator<Item = Value>) -> bool {
    assert!(RUNNING.get());
    let arguments: Vec<*mut Sv> = arguments.into_iter().map(export).collect();
    let outer = DEPTH.replace(DEPTH.get() + 1);
    // SAFETY: Perl is running, and takes over the fresh values. `xs_call` contains every longjmp.
    let verdict = unsafe { xs_call(name.as_ptr(), arguments.as_ptr(), arguments.len(), report) };
    DEPTH.set(outer);
    verdict
}

/// Makes a Perl value that the caller owns.
fn export(value: Value) -> *mut Sv {
    // SAFETY: only a running Perl leads here. Pointers are to live data of the length given, or to
    // values made just now. An object's hash is live, since freeing it removes its entry.
    unsafe {
        match value {
            Value::Undef => xs_undef(),
            Value::Boolean(value) => xs_boolean(value),
            Value::Integer(value) => xs_integer(value),
            Value::Number(value) => xs_number(value),
            Value::Bytes(bytes) => xs_string(bytes.as_ptr(), bytes.len(), false),
            Value::Text(text) => xs_string(text.as_ptr(), text.len(), true),
            Value::Renditions(renditions) => {
                let elements: Vec<_> = renditions
                    .into_iter()
                    .map(|bits| xs_integer(bits.into()))
                    .collect();
                xs_array(elements.as_ptr(), elements.len())
            }
            Value::List(values) => {
                let elements: Vec<_> = values.into_iter().map(export).collect();
                xs_array(elements.as_ptr(), elements.len())
            }
            Value::Hash(pairs) => {
                let hash = xs_hash();
                for (key, value) in pairs {
                    xs_store(hash, key.as_ptr(), key.len(), export(value));
                }
                hash
            }
            Value::Object(id) => handle::with_hash(id, |hash, class| {
                xs_object(hash, class.as_ptr(), class.len(), id)
            })
            .unwrap_or_else(|| xs_undef()),
        }
    }
}

unsafe extern "C" fn run(
    function: *const c_void,
    arguments: *const Argument,
    given: usize,
) -> *mut Sv {
    // SAFETY: C hands back a pointer from `define`.
    let function = unsafe { &*function.cast::<Function>() };
    // SAFETY: C converted one argument for each letter of the signature, as far as they were given.
    let arguments =
        unsafe { std::slice::from_raw_parts(arguments, given.min(function.parameters)) };
    // SAFETY: we are inside an XSUB, whose stack takes over the fresh value.
    let push = |value| unsafe { xs_push(export(value)) };
    let work = || {
        if !RUNNING.get() {
            return Err(error!(
                "urxvt's functions can only be called from the main thread"
            ));
        }
        if DEPTH.get() > DEEPEST {
            return Err(error!("hooks are nested too deeply"));
        }
        match (function.body)(arguments, given)? {
            Value::List(values) => values.into_iter().for_each(push),
            value => push(value),
        }
        Ok(())
    };
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => null_mut(),
        Ok(Err(error)) => export(Value::Text(error.0)),
        Err(_) => export(Value::Text("internal error in urxvt".into())),
    }
}

extern "C" fn release(id: u64) {
    // The panic has been printed, and Perl has no way to hear of it here.
    let _ = catch_unwind(|| handle::release(id));
}

unsafe extern "C" fn report(message: *const c_char) {
    // SAFETY: C passes the text of `$@`, which ends in a NUL.
    let message = unsafe { CStr::from_ptr(message) }.to_string_lossy();
    warn!("{}", message.trim_end());
}

/// Ends the process without running anything else, as a forked child must.
pub fn exit_now(status: i32) {
    // SAFETY: `_exit` takes any status.
    unsafe { libc::_exit(status) }
}

//! The interface of `xs/embed.c`. No panic leaves this file, and no `die` enters it.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;

use super::argument::{Argument, Sv};
use super::value::{Lent, Value};
use super::{handle, shim};
use crate::report::Result;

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
    report: unsafe extern "C" fn(*const c_char),
}

/// A function by its name, or else a terminal's hooks of one kind.
#[repr(C)]
struct Callee {
    name: *const c_char,
    term: *mut Sv,
    hook: usize,
}

/// The functions of the C side, in the order of its `urxvt_shim`.
#[repr(C)]
struct Shim {
    fits_libperl: extern "C" fn() -> bool,
    start: unsafe extern "C" fn(script: *const c_char, callbacks: &Callbacks) -> bool,
    define: unsafe extern "C" fn(name: *const c_char, prototype: *const c_char, *const c_void),
    constant: unsafe extern "C" fn(name: *const c_char, value: i64),
    undef: unsafe extern "C" fn() -> *mut Sv,
    boolean: unsafe extern "C" fn(value: bool) -> *mut Sv,
    integer: unsafe extern "C" fn(value: i64) -> *mut Sv,
    number: unsafe extern "C" fn(value: f64) -> *mut Sv,
    string: unsafe extern "C" fn(data: *const u8, len: usize, text: bool) -> *mut Sv,
    hook_text: unsafe extern "C" fn(data: *const u8, len: usize) -> *mut Sv,
    array: unsafe extern "C" fn(elements: *const *mut Sv, len: usize) -> *mut Sv,
    hash: unsafe extern "C" fn() -> *mut Sv,
    store: unsafe extern "C" fn(hash: *mut Sv, key: *const u8, len: usize, value: *mut Sv),
    object:
        unsafe extern "C" fn(hash: *mut *mut Sv, class: *const u8, len: usize, id: u64) -> *mut Sv,
    push: unsafe extern "C" fn(result: *mut Sv),
    push_only_string: unsafe extern "C" fn(data: *const u8, len: usize, text: bool),
    call: unsafe extern "C" fn(&Callee, arguments: *const *mut Sv, count: usize) -> bool,
}

static SHIM: OnceLock<&Shim> = OnceLock::new();

thread_local! {
    static RUNNING: Cell<bool> = const { Cell::new(false) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// How many calls into Perl may be under way at once. Endless recursion would overflow the C stack.
const DEEPEST: usize = 100;

/// Starts the process's one interpreter on `script`.
pub fn start(script: &'static CStr) -> Result<()> {
    // SAFETY: the symbol is a constant of this layout, in code that is never unloaded.
    let shim = unsafe { shim::load()?.cast::<Shim>().as_ref() };
    if !(shim.fits_libperl)() {
        return Err(shim::needs_rebuilding("its library is of another version"));
    }
    assert!(SHIM.set(shim).is_ok(), "Perl is started only once");
    let callbacks = Callbacks {
        run,
        release,
        report,
    };
    // SAFETY: this runs once, and the script outlives the interpreter.
    RUNNING.set(unsafe { (shim.start)(script.as_ptr(), &callbacks) });
    if !RUNNING.get() {
        return Err(error!("Perl could not be started"));
    }
    Ok(())
}

fn shim() -> &'static Shim {
    SHIM.get().expect("only a running Perl leads here")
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
    unsafe { (shim().define)(name.as_ptr(), prototype.as_ptr(), function.cast()) };
}

pub fn constant(name: &CStr, value: i64) {
    assert!(RUNNING.get());
    // SAFETY: Perl is running and copies the name.
    unsafe { (shim().constant)(name.as_ptr(), value) };
}

/// Calls a Perl function, and returns whether its result is true. If it dies, that is reported.
pub fn call(name: &CStr, arguments: impl IntoIterator<Item = Value>) -> bool {
    assert!(RUNNING.get());
    let callee = Callee {
        name: name.as_ptr(),
        term: null_mut(),
        hook: 0,
    };
    let arguments: Vec<*mut Sv> = arguments.into_iter().map(export).collect();
    enter(&callee, &arguments)
}

/// Runs the hooks of one kind that a terminal's object holds, with none of our Perl in between.
/// Returns whether any consumed the event.
pub fn run_hooks<const N: usize>(object: u64, hook: usize, arguments: [Lent; N]) -> bool {
    assert!(RUNNING.get());
    let Some(term) = handle::with_hash(object, |hash, _| *hash).filter(|hash| !hash.is_null())
    else {
        return false;
    };
    let callee = Callee {
        name: null(),
        term,
        hook,
    };
    let arguments = arguments.map(|argument| match argument {
        // SAFETY: Perl is running.
        Lent::Integer(value) => unsafe { (shim().integer)(value) },
        // SAFETY: Perl is running, and copies the bytes.
        Lent::Text(text) => unsafe { (shim().hook_text)(text.as_ptr(), text.len()) },
    });
    enter(&callee, &arguments)
}

fn enter(callee: &Callee, arguments: &[*mut Sv]) -> bool {
    let outer = DEPTH.replace(DEPTH.get() + 1);
    // SAFETY: Perl is running, and takes over the fresh values. `xs_call` contains every longjmp.
    let verdict = unsafe { (shim().call)(callee, arguments.as_ptr(), arguments.len()) };
    DEPTH.set(outer);
    verdict
}

/// Makes a Perl value that the caller owns.
fn export(value: Value) -> *mut Sv {
    let shim = shim();
    // SAFETY: only a running Perl leads here. Pointers are to live data of the length given, or to
    // values made just now. An object's hash is live, since freeing it removes its entry.
    unsafe {
        match value {
            Value::Undef | Value::Nothing => (shim.undef)(),
            Value::Boolean(value) => (shim.boolean)(value),
            Value::Integer(value) => (shim.integer)(value),
            Value::Number(value) => (shim.number)(value),
            Value::Bytes(bytes) => export_string(&bytes, false),
            Value::Text(text) => export_string(text.as_bytes(), true),
            Value::Renditions(renditions) => {
                let elements: Vec<_> = renditions
                    .into_iter()
                    .map(|bits| (shim.integer)(bits.into()))
                    .collect();
                (shim.array)(elements.as_ptr(), elements.len())
            }
            Value::List(values) => {
                let elements: Vec<_> = values.into_iter().map(export).collect();
                (shim.array)(elements.as_ptr(), elements.len())
            }
            Value::Hash(pairs) => {
                let hash = (shim.hash)();
                for (key, value) in pairs {
                    (shim.store)(hash, key.as_ptr(), key.len(), export(value));
                }
                hash
            }
            Value::Object(id) => handle::with_hash(id, |hash, class| {
                (shim.object)(hash, class.as_ptr(), class.len(), id)
            })
            .unwrap_or_else(|| (shim.undef)()),
        }
    }
}

fn export_string(bytes: &[u8], is_text: bool) -> *mut Sv {
    // SAFETY: only a running Perl leads here, and it copies the bytes.
    unsafe { (shim().string)(bytes.as_ptr(), bytes.len(), is_text) }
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
    let push = |value| unsafe { (shim().push)(export(value)) };
    // SAFETY: we are inside an XSUB, and the bytes are copied.
    let push_only_string = |bytes: &[u8], is_text| unsafe {
        (shim().push_only_string)(bytes.as_ptr(), bytes.len(), is_text)
    };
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
            Value::Nothing => {}
            Value::List(values) => values.into_iter().for_each(push),
            Value::Bytes(bytes) => push_only_string(&bytes, false),
            Value::Text(text) => push_only_string(text.as_bytes(), true),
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

//! Carries a terminal's events to Perl.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

use super::bridge::{self, Lent, Value};
use super::interpreter::Meanwhile;
use super::term::{self, Term};
use super::{deferred, interpreter, testing};
use crate::config::Resource;
use crate::config::extensions::Wanted;
use crate::report::Error;
use crate::terminal::{Arg, EventFields, Hook, Host, Terminal};
use crate::window::Window;

struct Perl;

/// The host that runs extensions in the process's interpreter.
pub fn host() -> Rc<dyn Host> {
    Rc::new(Perl)
}

/// Runs code that belongs to no terminal, as `urxvtd -e` asks.
pub fn eval(code: &[u8]) {
    if start() {
        let [package, origin, code] =
            [b"main", &b"-e"[..], code].map(|text| Value::Bytes(text.into()));
        bridge::call(c"urxvt::_evaluate", [package, origin, code]);
    }
}

/// Runs a script that uses `urxvt::test`, and ends the process as perl would. Otherwise, returns why not.
pub fn run_test(script: &Path) -> Error {
    if start() {
        testing::define();
        let path = Value::Bytes(script.as_os_str().as_bytes().into());
        bridge::call(c"urxvt::_run_test", [path]);
    }
    error!("cannot run the test {}", script.display())
}

impl Host for Perl {
    fn prepare(&self, terminal: &Rc<Terminal>) {
        if !terminal.settings.borrow().wants_perl() {
            return;
        }
        // If Perl is not going to start, the user should hear of it now and not at some later click.
        let may_start = interpreter::failure().is_none() && !bridge::is_libperl_gone();
        if may_start && deferred::postpone(terminal) {
            return;
        }
        if start_with(work_for_another_core(terminal)) {
            run(&Term::attach(terminal), Hook::Init, &[]);
        } else if let Err(error) = terminal.subscribe(Hook::Start, true) {
            warn!("{error}");
        }
    }

    fn add_extensions(&self, terminal: &Rc<Terminal>, extensions: &Wanted) {
        if !start() {
            return;
        }
        let term = Term::of(terminal).unwrap_or_else(|| Term::attach(terminal));
        let entries = extensions.iter().map(term::extension_entry);
        bridge::call(
            c"urxvt::term::_add_extensions",
            [term.object()].into_iter().chain(entries),
        );
    }

    fn invoke(&self, terminal: &Rc<Terminal>, hook: Hook, args: &[Arg]) -> bool {
        run_directly(terminal, hook, args).unwrap_or_else(|| deliver(terminal, hook, args))
    }
}

/// The quick way for the hooks that every word of output can raise, which need nothing of `urxvt::invoke`.
fn run_directly(terminal: &Terminal, hook: Hook, args: &[Arg]) -> Option<bool> {
    let object = Term::id_of(terminal).filter(|_| !interpreter::is_tracing())?;
    let number = hook as usize;
    match (hook, args) {
        (Hook::AddLines, &[Arg::Text(text)]) => {
            Some(bridge::run_hooks(object, number, [Lent::Text(text)]))
        }
        (Hook::ScrollBack, &[Arg::Int(lines), Arg::Int(top_row)]) => {
            let arguments = [lines, top_row].map(Lent::Integer);
            Some(bridge::run_hooks(object, number, arguments))
        }
        _ => None,
    }
}

/// Runs any hook, and starts Perl first if that has waited for this event.
#[inline(never)]
fn deliver(terminal: &Rc<Terminal>, hook: Hook, args: &[Arg]) -> bool {
    if !interpreter::is_running() && deferred::needs_perl(terminal, hook, args) {
        start();
    }
    if hook == Hook::Start
        && let Some(error) = interpreter::failure()
    {
        // Nobody reads the stderr of a terminal that a window manager has started.
        let message = format!("urxvt: no extension will run: {error}\r\n");
        terminal.emulator.print(message.as_bytes());
    }
    let Some(term) = Term::of(terminal) else {
        return false;
    };
    let consumed = run(&term, hook, args);
    if hook == Hook::Destroy {
        term.detach();
    }
    consumed
}

/// `on_init` may yet choose other fonts, but seldom of another kind.
fn work_for_another_core(terminal: &Terminal) -> Meanwhile {
    if Window::of(terminal).is_some() && terminal.text(Resource::Font).contains("xft:") {
        Meanwhile::Fonts
    } else {
        Meanwhile::Nothing
    }
}

fn start() -> bool {
    start_with(Meanwhile::Nothing)
}

/// Starts Perl. Terminals that were waiting catch up first, so that no extension ever sees one missing.
fn start_with(meanwhile: Meanwhile) -> bool {
    let is_running = interpreter::start(host(), meanwhile);
    for waiting in deferred::release_all() {
        if is_running {
            let term = Term::attach(&waiting.terminal);
            term.replaying(waiting.settings, || {
                run(&term, Hook::Init, &[]);
                run(&term, Hook::Start, &[]);
            });
        } else {
            waiting.abandon();
        }
    }
    is_running
}

fn run(term: &Term, hook: Hook, args: &[Arg]) -> bool {
    let convert = |arg: &Arg| match *arg {
        Arg::Int(number) => Value::Integer(number),
        Arg::Bytes(bytes) => Value::Bytes(bytes.into()),
        Arg::Text(text) => Value::Text(text.into()),
        Arg::Event(event) => event_hash(event, term),
    };
    let head = [term.object(), Value::Integer(hook as i64)];
    let arguments = head.into_iter().chain(args.iter().map(convert));
    bridge::call(c"urxvt::invoke", arguments)
}

/// An event's fields, and the row and column of its pointer, which may lie outside the window.
fn event_hash(event: &dyn EventFields, terminal: &Terminal) -> Value {
    let mut fields = event.fields();
    if let Some(pixel) = event.pointer() {
        let mut row = 0;
        let mut col = 0;
        if let Some(dimensions) = terminal.dimensions() {
            let view_start = i64::from(terminal.screen().view_start().0);
            row = i64::from(pixel.y) / i64::from(dimensions.cell.height) + view_start;
            col = i64::from(pixel.x) / i64::from(dimensions.cell.width);
        }
        fields.extend([("row", row), ("col", col)]);
    }
    let to_value = |(name, number)| (name, Value::Integer(number));
    Value::Hash(fields.into_iter().map(to_value).collect())
}

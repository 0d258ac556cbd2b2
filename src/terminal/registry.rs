//! The terminals of the process, from their opening until after they have closed.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use super::assembly::{Host, Terminal};
use super::frontend::Frontend;
use crate::config::Settings;
use crate::process;
use crate::reactor::{self, Watch};
use crate::report::Result;

struct Entry {
    terminal: Rc<Terminal>,
    /// Nothing else owns a front end: its terminal only points back to it.
    _frontend: Rc<dyn Frontend>,
}

#[derive(Default)]
struct Registry {
    entries: Vec<Entry>,
    created: u64,
    has_failure: bool,
    upkeep: Option<Watch>,
}

thread_local! {
    static REGISTRY: RefCell<Registry> = RefCell::default();
}

/// Makes the terminal of a front end that is being built. Nothing runs until [`launch`].
pub fn create(
    settings: Settings,
    frontend: Weak<dyn Frontend>,
    host: Rc<dyn Host>,
) -> Rc<Terminal> {
    let id = REGISTRY.with_borrow_mut(|registry| {
        registry.created += 1;
        registry.created
    });
    Terminal::new(id, settings, frontend, host, reload_all)
}

/// Keeps a terminal until it closes, and brings it up with `start`. If that fails, it is closed at once.
pub fn launch(terminal: &Rc<Terminal>, start: impl FnOnce() -> Result<()>) -> Result<()> {
    REGISTRY.with_borrow_mut(|registry| {
        let watch = || reactor::before_sleep(upkeep);
        registry.upkeep.get_or_insert_with(watch);
        registry.entries.push(Entry {
            terminal: terminal.clone(),
            _frontend: terminal.frontend(),
        });
    });
    let outcome = catch_unwind(AssertUnwindSafe(start))
        .unwrap_or_else(|_| Err(error!("cannot open a window: internal error")));
    outcome.inspect_err(|_| terminal.life.close())
}

fn open_and_closing() -> Vec<Rc<Terminal>> {
    REGISTRY.with_borrow(|registry| {
        let entries = registry.entries.iter();
        entries.map(|entry| entry.terminal.clone()).collect()
    })
}

/// The open terminals, oldest first.
pub fn all() -> Vec<Rc<Terminal>> {
    let mut terminals = open_and_closing();
    terminals.retain(|terminal| !terminal.life.is_closing());
    terminals
}

/// Whether every terminal has closed and let go of its resources.
pub fn none_left() -> bool {
    REGISTRY.with_borrow(|registry| registry.entries.is_empty())
}

/// Whether any terminal was closed by a fault.
pub fn any_failed() -> bool {
    REGISTRY.with_borrow(|registry| registry.has_failure)
}

/// Hangs up on every child, for a process that is about to exit without running hooks.
pub fn hang_up_all() {
    for terminal in open_and_closing() {
        terminal.tty.hang_up();
    }
}

/// Has every open terminal read its resources again.
pub fn reload_all() {
    for terminal in all() {
        terminal.life.guard(|| terminal.reload());
    }
}

/// Runs when the stack has unwound to the loop. Returns whether there is more to do at once.
fn upkeep() -> bool {
    let mut is_busy = false;
    for terminal in all() {
        terminal.life.guard(|| {
            is_busy |= terminal.child.work_off_backlog();
            terminal.frames.draw_if_due()
        });
    }
    is_busy |= free_closed();
    for terminal in open_and_closing() {
        is_busy |= terminal.frontend().flush();
    }
    is_busy
}

/// Returns whether any terminal had closed.
fn free_closed() -> bool {
    let closed = REGISTRY.with_borrow_mut(|registry| {
        let is_closed = |entry: &mut Entry| entry.terminal.life.is_closing();
        let closed: Vec<Entry> = registry.entries.extract_if(.., is_closed).collect();
        registry.has_failure |= closed.iter().any(|entry| entry.terminal.life.has_failed());
        closed
    });
    if closed.is_empty() {
        return false;
    }
    drop(closed);
    process::release_memory();
    true
}

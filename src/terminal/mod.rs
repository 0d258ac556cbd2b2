//! One terminal: joins the screen, the window, the child and the user's input, and raises hooks.
//!
//! Any hook may call back into any method, close this terminal or open another. So every method
//! takes `&self`, each part has its own cell, and no part is borrowed across [`Terminal::hook`].

mod appearance;
mod blink;
mod child;
mod colors;
mod connection;
mod draw;
mod events;
mod geometry;
mod hooks;
mod input;
mod open;
mod osc;
mod output;
mod pacing;
mod printer;
mod reload;
#[cfg(test)]
mod tests;
mod window_ops;

use std::cell::{Cell, OnceCell, Ref, RefCell, RefMut};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::time::Duration;

pub use hooks::{Arg, Hook, Host};
pub use open::Request;
pub use reload::reload_all;
use x11rb::protocol::xproto::EventMask;

use crate::config::{Flag, Settings};
use crate::font::Fonts;
use crate::locale::Locale;
use crate::reactor::{self, Watch};
use crate::render::scrollbar::Scrollbar;
use crate::render::{Palette, Renderer};
use crate::report::Result;
use crate::screen::Screen;
use crate::screen::modes::Modes;
use crate::vt::Vt;
use crate::x11::window::{Layout, Windows};
use crate::x11::{Display, Visual};

/// The parts that come into being with the windows, which is after `on_init`.
pub struct Surface {
    pub renderer: RefCell<Renderer>,
    pub fonts: RefCell<Fonts>,
    pub scrollbar: RefCell<Scrollbar>,
    pub windows: RefCell<Windows>,
    pub visual: Rc<Visual>,
}

pub struct Terminal {
    /// Never used twice in one process.
    pub id: u64,
    pub settings: RefCell<Settings>,
    pub vt: RefCell<Vt>,
    pub palette: RefCell<Palette>,
    pub input: input::Input,
    /// What the program last said with OSC 7.
    pub working_directory: RefCell<Option<Vec<u8>>>,
    /// The settings as they were last read, before programs and extensions changed any.
    configured: RefCell<Settings>,
    me: Weak<Self>,
    host: Rc<dyn Host>,
    /// One bit for each hook that some extension wants.
    subscriptions: Cell<u64>,
    /// Set when a selection is grabbed or something is sent, which shows that a hook has acted.
    has_responded: Cell<bool>,
    /// The start of a character that `parse_command` was last given.
    split_character: Cell<Vec<u8>>,
    is_closing: Cell<bool>,
    has_failed: Cell<bool>,
    is_focused: Cell<bool>,
    pub is_mapped: Cell<bool>,
    /// Where the window was last known to be on the screen.
    position: Cell<(i32, i32)>,
    coming_layout: Cell<Option<Layout>>,
    /// The request with which we last resized the window, until an event shows that the server has had it.
    pending_resize: Cell<Option<u16>>,
    /// Events on the text window that extensions asked for.
    extension_events: Cell<EventMask>,
    appearance: appearance::Appearance,
    blink: blink::Blink,
    child: child::Child,
    drawing: draw::Drawing,
    printer: printer::Printer,
    titles: window_ops::TitleStack,
    surface: OnceCell<Surface>,
    pub display: Rc<Display>,
    connection: Rc<connection::Connection>,
}

/// Keeps terminals alive from opening until after they have closed.
#[derive(Default)]
struct Registry {
    terminals: Vec<Rc<Terminal>>,
    opened: u64,
    has_failure: bool,
    upkeep: Option<Watch>,
}

thread_local! {
    static REGISTRY: RefCell<Registry> = RefCell::default();
}

/// The open terminals, oldest first.
pub fn all() -> Vec<Rc<Terminal>> {
    REGISTRY.with_borrow(|registry| {
        registry
            .terminals
            .iter()
            .filter(|terminal| !terminal.is_closing())
            .cloned()
            .collect()
    })
}

/// Whether every terminal has closed and let go of its resources.
pub fn none_left() -> bool {
    REGISTRY.with_borrow(|registry| registry.terminals.is_empty())
}

/// Whether any terminal was closed by a fault.
pub fn any_failed() -> bool {
    REGISTRY.with_borrow(|registry| registry.has_failure)
}

/// Hangs up on every child, for a process that is about to exit without running hooks.
pub fn hang_up_all() {
    REGISTRY
        .with_borrow(|registry| registry.terminals.clone())
        .iter()
        .for_each(|terminal| terminal.hang_up());
}

fn register(build: impl FnOnce(u64) -> Rc<Terminal>) -> Rc<Terminal> {
    REGISTRY.with_borrow_mut(|registry| {
        registry.opened += 1;
        registry
            .upkeep
            .get_or_insert_with(|| reactor::before_sleep(upkeep));
        let terminal = build(registry.opened);
        registry.terminals.push(terminal.clone());
        terminal
    })
}

/// Runs when the stack has unwound to the loop: frees closed terminals, draws, and flushes.
fn upkeep() -> bool {
    let mut is_busy = false;
    for terminal in all() {
        terminal.guard(|terminal| {
            is_busy |= terminal.parse_backlog();
            terminal.draw_if_due()
        });
    }
    let closed: Vec<_> = REGISTRY.with_borrow_mut(|registry| {
        registry
            .terminals
            .extract_if(.., |terminal| terminal.is_closing())
            .collect()
    });
    REGISTRY.with_borrow_mut(|registry| {
        registry.has_failure |= closed.iter().any(|terminal| terminal.has_failed.get())
    });
    if !closed.is_empty() {
        drop(closed);
        crate::process::release_memory();
        is_busy = true;
    }
    connection::flush_all() || is_busy
}

impl Terminal {
    pub fn screen(&self) -> RefMut<'_, Screen> {
        RefMut::map(self.vt.borrow_mut(), |vt| &mut vt.screen)
    }

    pub fn modes(&self) -> Modes {
        self.vt.borrow().modes
    }

    pub fn locale(&self) -> Rc<Locale> {
        self.vt.borrow().screen.locale.clone()
    }

    pub fn flag(&self, flag: Flag) -> bool {
        self.settings.borrow().flag(flag)
    }

    /// The windows and what draws in them. There are none during `on_init`.
    pub fn surface(&self) -> Option<&Surface> {
        self.surface.get()
    }

    pub fn windows(&self) -> Option<Ref<'_, Windows>> {
        Some(self.surface()?.windows.borrow())
    }

    pub fn is_focused(&self) -> bool {
        self.is_focused.get()
    }

    pub fn is_mapped(&self) -> bool {
        self.is_mapped.get()
    }

    pub fn is_closing(&self) -> bool {
        self.is_closing.get()
    }

    #[inline]
    pub fn is_subscribed(&self, hook: Hook) -> bool {
        self.subscriptions.get() >> hook as u32 & 1 == 1
    }

    /// Says whether any extension wants `hook`.
    pub fn subscribe(&self, hook: Hook, wanted: bool) -> Result<()> {
        let is_new = wanted && !self.is_subscribed(hook);
        self.subscriptions
            .set(self.subscriptions.get() & !(1 << hook as u32) | u64::from(wanted) << hook as u32);
        match hook {
            Hook::AddLines | Hook::ScrollBack => self.configure_screen(),
            Hook::PositionChange if is_new => self.locate()?,
            Hook::RootEvent | Hook::RootpmapChange if is_new => {
                self.display
                    .listen(self.display.root, EventMask::PROPERTY_CHANGE)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Offers an event to the extensions. Returns whether one consumed it, or closed the terminal.
    #[inline]
    pub fn hook(&self, hook: Hook, args: &[Arg]) -> bool {
        self.is_subscribed(hook) && (self.invoke(hook, args) || self.is_closing())
    }

    fn invoke(&self, hook: Hook, args: &[Arg]) -> bool {
        self.me
            .upgrade()
            .is_some_and(|terminal| self.host.invoke(&terminal, hook, args))
    }

    /// Closes the terminal. Its parts stay usable until the stack has unwound to the event loop.
    pub fn destroy(&self) {
        if !self.is_closing.replace(true) {
            self.invoke(Hook::Destroy, &[]);
            self.subscriptions.set(0);
            self.finish_printing();
        }
    }

    /// Closes the terminal in a way that makes `urxvt` exit with a failure.
    pub fn fail(&self) {
        self.has_failed.set(true);
        self.destroy();
    }

    /// Runs work that came from the event loop. An error is reported, and a panic closes only this terminal.
    fn guard(&self, work: impl FnOnce(&Self) -> Result<()>) {
        if self.is_closing() {
            return;
        }
        match catch_unwind(AssertUnwindSafe(|| work(self))) {
            Ok(outcome) => self.report(outcome),
            Err(_) => {
                warn!("closing a window after an internal error");
                drop(catch_unwind(AssertUnwindSafe(|| self.fail())));
            }
        }
    }

    /// Warns of an error, unless it only follows from a lost display, which is reported once elsewhere.
    fn report(&self, outcome: Result<()>) {
        if let (Err(error), false) = (outcome, self.display.is_lost()) {
            warn!("{error}");
        }
    }

    /// Wraps `work` for the event loop, which must neither keep the terminal alive nor see it panic.
    fn callback<A>(&self, work: impl Fn(&Self, A) -> Result<()> + 'static) -> impl Fn(A) + 'static {
        let me = self.me.clone();
        move |argument| {
            if let Some(terminal) = me.upgrade() {
                terminal.guard(|terminal| work(terminal, argument));
            }
        }
    }

    /// Runs `work` after `delay`, and then every `repeat`, for as long as the result is kept.
    fn timer(
        &self,
        delay: Duration,
        repeat: Option<Duration>,
        work: impl Fn(&Self) -> Result<()> + 'static,
    ) -> Watch {
        let callback = self.callback(move |terminal, ()| work(terminal));
        reactor::timer(delay, repeat, move || callback(()))
    }
}

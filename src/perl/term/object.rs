//! A terminal as Perl holds it.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::config::Settings;
use crate::perl::bridge::{self, Argument, Class, Handle, Package, Parameter, Value};
use crate::report::Result;
use crate::terminal::{Hook, Terminal};
use crate::window::Window;
use crate::x11::Display;

pub const TERM: Package = Package(Session::PACKAGE);

/// What Perl keeps about a terminal.
pub struct Session {
    terminal: Rc<Terminal>,
    /// How many callbacks each hook has.
    pub subscribers: RefCell<[u32; Hook::ALL.len()]>,
    /// When the pointer and the keyboard were grabbed, while they are.
    pub grabbed_at: Cell<Option<u32>>,
    /// Values given to numbers that follow from others, each with the real value that it hides.
    pub assigned_sizes: RefCell<FxHashMap<&'static str, (i32, i32)>>,
    /// The settings of start-up, while `on_init` and `on_start` run late.
    replayed_settings: RefCell<Option<Settings>>,
    process: u32,
}

impl Class for Session {
    const PACKAGE: &'static str = "urxvt::term";
}

/// An open terminal that has a Perl object.
pub struct Term(pub(super) Handle<Session>);

thread_local! {
    /// The id of each terminal's object, by the terminal's id.
    static OBJECTS: RefCell<FxHashMap<u64, u64>> = const { RefCell::new(FxHashMap::with_hasher(FxBuildHasher)) };
}

impl Term {
    /// Gives a terminal its object.
    pub fn attach(terminal: &Rc<Terminal>) -> Self {
        let term = Self(Handle::new(Session {
            terminal: terminal.clone(),
            subscribers: RefCell::new([0; Hook::ALL.len()]),
            grabbed_at: Cell::new(None),
            assigned_sizes: Default::default(),
            replayed_settings: RefCell::new(None),
            process: std::process::id(),
        }));
        OBJECTS.with_borrow_mut(|objects| objects.insert(terminal.id, term.0.id()));
        bridge::call(c"urxvt::_adopt", [term.object()]);
        term
    }

    pub fn of(terminal: &Terminal) -> Option<Self> {
        Handle::find(Self::id_of(terminal)?).map(Self)
    }

    /// The id of a terminal's object, while it has one.
    pub fn id_of(terminal: &Terminal) -> Option<u64> {
        OBJECTS.with_borrow(|objects| objects.get(&terminal.id).copied())
    }

    /// Empties the object, and makes every later use of it croak.
    pub fn detach(&self) {
        bridge::call(c"urxvt::_forget", [self.object()]);
        OBJECTS.with_borrow_mut(|objects| objects.remove(&self.id));
        self.0.revoke();
    }

    pub fn object(&self) -> Value {
        Value::Object(self.0.id())
    }

    /// Runs start-up hooks late. They read the settings of that time, and their key bindings are already made.
    pub fn replaying(&self, settings: Settings, hooks: impl FnOnce()) {
        self.0.replayed_settings.replace(Some(settings));
        hooks();
        self.0.replayed_settings.take();
    }

    pub fn is_replaying(&self) -> bool {
        self.0.replayed_settings.borrow().is_some()
    }

    /// The settings as extensions should see them.
    pub fn visible_settings(&self) -> Ref<'_, Settings> {
        Ref::filter_map(self.0.replayed_settings.borrow(), Option::as_ref)
            .unwrap_or_else(|_| self.settings.borrow())
    }

    /// The window, for the calls that need X.
    pub fn window(&self) -> Result<Rc<Window>> {
        Window::of(self).ok_or(error!(
            "this call needs an X display, and the terminal is headless"
        ))
    }

    /// The connection, which a forked child would leave in disorder for its parent.
    pub fn display(&self) -> Result<Rc<Display>> {
        if std::process::id() != self.0.process {
            return Err(error!(
                "a forked process cannot use the terminal's X connection"
            ));
        }
        Ok(self.window()?.state.display.clone())
    }

    pub fn is_headless(&self) -> bool {
        Window::of(self).is_none()
    }
}

impl Deref for Term {
    type Target = Rc<Terminal>;

    fn deref(&self) -> &Rc<Terminal> {
        &self.0.terminal
    }
}

impl Parameter for Term {
    const LETTER: u8 = Handle::<Session>::LETTER;

    fn read(argument: &Argument) -> Result<Self> {
        Handle::read(argument).map(Self)
    }
}

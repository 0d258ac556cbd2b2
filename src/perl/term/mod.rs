//! `urxvt::term`: a terminal as Perl holds it. Each file here defines the methods of one topic.

mod extensions;
pub mod grab;
mod input;
mod overlay;
mod rows;
mod selection;
mod settings;
mod sizes;
mod x;

use std::cell::{Cell, Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bridge::{self, Argument, Bytes, Class, Handle, Nullable, Package, Parameter, Value};
use crate::config::{Env, Invocation, Resource, Settings};
use crate::process;
use crate::report::Result;
use crate::terminal::{Hook, Request, Terminal};

const TERM: Package = Package(Session::PACKAGE);

/// What Perl keeps about a terminal.
struct Session {
    terminal: Rc<Terminal>,
    /// How many callbacks each hook has.
    subscribers: RefCell<[u32; Hook::ALL.len()]>,
    /// When the pointer and the keyboard were grabbed, while they are.
    grabbed_at: Cell<Option<u32>>,
    assigned_sizes: sizes::Assigned,
    /// The settings of start-up, while `on_init` and `on_start` run late.
    replayed_settings: RefCell<Option<Settings>>,
    process: u32,
}

impl Class for Session {
    const PACKAGE: &'static str = "urxvt::term";
}

/// An open terminal that has a Perl object.
pub struct Term(Handle<Session>);

thread_local! {
    /// The id of each terminal's object, by the terminal's id.
    static OBJECTS: RefCell<FxHashMap<u64, u64>> = RefCell::default();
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
        Handle::find(OBJECTS.with_borrow(|objects| objects.get(&terminal.id).copied())?).map(Self)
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

    fn is_replaying(&self) -> bool {
        self.0.replayed_settings.borrow().is_some()
    }

    /// The settings as extensions should see them.
    fn visible_settings(&self) -> Ref<'_, Settings> {
        Ref::filter_map(self.0.replayed_settings.borrow(), Option::as_ref)
            .unwrap_or_else(|_| self.settings.borrow())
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

pub fn define() {
    TERM.define("_open", open);
    TERM.define("destroy", |term: Term| term.destroy());
    TERM.define("_fail", |term: Term| term.fail());
    extensions::define();
    grab::define();
    input::define();
    overlay::define();
    rows::define();
    selection::define();
    settings::define();
    sizes::define();
    x::define();
}

/// Opens a terminal in the working directory of `opener`. Each string of the two lists ends in a NUL.
fn open(
    Bytes(env): Bytes,
    Bytes(argv): Bytes,
    Nullable(opener): Nullable<Term>,
) -> Result<Option<Value>> {
    let split = |list: &[u8]| -> Vec<Vec<u8>> {
        list.split_inclusive(|&byte| byte == 0)
            .map(|word| word[..word.len() - 1].into())
            .collect()
    };
    let mut env = Env::from_entries(split(&env));
    if let Some(directory) =
        opener.and_then(|term| Some(term.settings.borrow().env().directory()?.to_owned()))
    {
        env = env.with_directory(directory);
    }
    match open_terminal(split(&argv), env) {
        Ok(terminal) => Ok(Term::of(&terminal).as_ref().map(Term::object)),
        Err(error) => Err(error!(
            "error while initializing new terminal instance: {error}"
        )),
    }
}

fn open_terminal(argv: Vec<Vec<u8>>, env: Env) -> Result<Rc<Terminal>> {
    let Invocation::Run(settings) = Settings::from_arguments(argv, env)? else {
        return Err(error!("these options do not open a terminal"));
    };
    let descriptor = settings
        .number(Resource::PtyFd)
        .filter(|&number| number >= 0);
    let pty = descriptor.map(process::adopt_descriptor).transpose()?;
    Terminal::open(
        Request {
            settings: *settings,
            pty,
        },
        super::host(),
    )
}

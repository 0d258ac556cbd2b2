//! Key bindings: where they come from, and carrying out their actions.

use std::rc::Rc;

use xkeysym::Keysym;

use crate::input::Modifiers;
use crate::input::bindings::{Action, Bindings, Chord};
use crate::shared::Shared;
use crate::terminal::context::Context;
use crate::terminal::emulator::Emulator;
use crate::terminal::hooks::{Arg, Hook};
use crate::terminal::tty::Tty;

/// The bindings in force, and those of extensions apart, since a reload must bring them back.
#[derive(Default)]
struct Layers {
    active: Bindings,
    /// Made in `on_init`: the user's resources override them.
    defaults: Bindings,
    /// Made later, over the user's resources.
    overrides: Vec<(Chord, String)>,
    stage: Stage,
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    BeforeResources,
    ReadingResources,
    Running,
}

impl Layers {
    fn bind(&mut self, chord: Chord, action: &str) {
        self.active.bind(chord, action);
        match self.stage {
            Stage::BeforeResources => self.defaults.bind(chord, action),
            Stage::ReadingResources => {}
            Stage::Running => {
                self.overrides.retain(|(bound, _)| *bound != chord);
                self.overrides.push((chord, action.into()));
            }
        }
    }

    fn begin_resources(&mut self) {
        self.active = self.defaults.clone();
        self.stage = Stage::ReadingResources;
    }

    fn end_resources(&mut self) {
        for (chord, action) in &self.overrides {
            self.active.bind(*chord, action);
        }
        self.stage = Stage::Running;
    }
}

/// What is left to do with a key once its binding has been carried out.
pub enum Sequel {
    None,
    /// Whatever the key does without a binding.
    Unbound,
    /// It goes to the program, even if the terminal has a use for it.
    Program,
}

pub struct KeyBindings {
    context: Rc<Context>,
    tty: Rc<Tty>,
    emulator: Rc<Emulator>,
    reload_all: fn(),
    layers: Shared<Layers>,
}

impl KeyBindings {
    pub fn new(
        context: &Rc<Context>,
        tty: &Rc<Tty>,
        emulator: &Rc<Emulator>,
        reload_all: fn(),
    ) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            tty: tty.clone(),
            emulator: emulator.clone(),
            reload_all,
            layers: Shared::default(),
        })
    }

    /// Binds the keys that the settings name, in place of those that they named before.
    pub(in crate::terminal) fn load(&self) {
        self.layers.borrow_mut().begin_resources();
        let resources = self.context.settings.borrow().keysyms();
        for (chord, action) in resources {
            self.bind(&chord, &self.context.locale().decode(&action));
        }
        self.layers.borrow_mut().end_resources();
    }

    /// Until the next `load`, bindings count as made in `on_init`, so the user's override them.
    pub(in crate::terminal) fn accept_defaults(&self) {
        self.layers.borrow_mut().stage = Stage::BeforeResources;
    }

    /// Binds a chord such as `C-Left`, unless an extension takes that over. Returns whether both make sense.
    pub fn bind(&self, chord: &str, action: &str) -> bool {
        let Ok(chord) = chord.parse::<Chord>() else {
            return false;
        };
        if action.is_empty() {
            return false;
        }
        let args = [
            Arg::Int(chord.keysym.raw().into()),
            Arg::Int(chord.modifiers.bits().into()),
            Arg::Text(action),
        ];
        if !self.context.hook(Hook::RegisterCommand, &args) {
            self.register(chord, action);
        }
        true
    }

    /// Binds a chord without asking extensions.
    pub fn register(&self, chord: Chord, action: &str) {
        self.layers.borrow_mut().bind(chord, action);
    }

    /// The action that is bound to a key with these modifiers held.
    pub fn lookup(&self, keysym: Keysym, held: Modifiers) -> Option<Rc<str>> {
        let modes = self.context.modes();
        self.layers.borrow().active.lookup(keysym, held, modes)
    }

    /// `unbound` is what the key would send.
    pub(super) fn perform(&self, action: &str, unbound: &[u8]) -> Sequel {
        let encoded = |text| self.context.locale().encode(text);
        match Action::parse(action) {
            Action::Builtin => return Sequel::Unbound,
            Action::BuiltinString => return Sequel::Program,
            Action::Send(text) => _ = self.tty.write_typed(&encoded(text)),
            Action::Print(text) => self.emulator.print(&encoded(text)),
            Action::Reload => (self.reload_all)(),
            Action::UserCommand(command) => {
                let command = encoded(command);
                self.context
                    .hook(Hook::UserCommand, &[Arg::Bytes(&command)]);
            }
            Action::Extension { name, action } => {
                let name = encoded(name);
                let action = encoded(action);
                let args = [
                    Arg::Bytes(&name),
                    Arg::Bytes(&action),
                    Arg::Int(0),
                    Arg::Bytes(unbound),
                ];
                self.context.hook(Hook::Action, &args);
            }
        }
        Sequel::None
    }
}

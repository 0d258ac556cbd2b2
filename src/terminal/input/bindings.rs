//! Key bindings: where they come from, and carrying out their actions.

use std::rc::Rc;

use xkeysym::Keysym;

use crate::input::Modifiers;
use crate::input::bindings::{Action, Bindings, Chord};
use crate::terminal::{Arg, Hook, Terminal, reload_all};

/// The bindings in force, and those of extensions apart, since a reload must bring them back.
#[derive(Default)]
pub(super) struct Layers {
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
        (self.active, self.stage) = (self.defaults.clone(), Stage::ReadingResources);
    }

    fn end_resources(&mut self) {
        self.overrides
            .iter()
            .for_each(|(chord, action)| self.active.bind(*chord, action));
        self.stage = Stage::Running;
    }
}

impl Terminal {
    /// Binds the keys that the settings name, in place of those that they named before.
    pub(in crate::terminal) fn load_bindings(&self) {
        self.input.bindings.borrow_mut().begin_resources();
        let resources = self.settings.borrow().keysyms();
        for (chord, action) in resources {
            self.bind_action(&chord, &self.locale().decode(&action));
        }
        self.input.bindings.borrow_mut().end_resources();
    }

    /// Binds a chord such as `C-Left`, unless an extension takes that over. Returns whether both make sense.
    pub fn bind_action(&self, chord: &str, action: &str) -> bool {
        let (Ok(chord), false) = (chord.parse::<Chord>(), action.is_empty()) else {
            return false;
        };
        let (keysym, modifiers) = (chord.keysym.raw(), chord.modifiers.bits());
        let args = [
            Arg::Int(keysym.into()),
            Arg::Int(modifiers.into()),
            Arg::Text(action),
        ];
        if !self.hook(Hook::RegisterCommand, &args) {
            self.input.bindings.borrow_mut().bind(chord, action);
        }
        true
    }

    /// Binds a key without asking extensions. `modifiers` has the bits of [`Modifiers`].
    pub fn register_command(&self, keysym: u32, modifiers: u32, action: &str) {
        let modifiers = Modifiers::from_bits_retain(modifiers as u16);
        self.input.bindings.borrow_mut().bind(
            Chord {
                keysym: Keysym::new(keysym),
                modifiers,
            },
            action,
        );
    }

    /// The action bound to a key, in the `state` of an event.
    pub fn lookup_keysym(&self, keysym: u32, state: u32) -> Option<Rc<str>> {
        let held = self.modifiers((state as u16).into());
        self.input
            .bindings
            .borrow()
            .active
            .lookup(Keysym::new(keysym), held, self.modes())
    }

    /// Returns whether the action stands in for the key's own effect. `unbound` is what the key would send.
    pub(super) fn perform(&self, action: &str, unbound: &[u8]) -> bool {
        let encoded = |text| self.locale().encode(text);
        match Action::parse(action) {
            Action::Builtin => return false,
            Action::BuiltinString => self.write_typed(unbound),
            Action::Send(text) => self.write_typed(&encoded(text)),
            Action::Print(text) => self.parse_command(&encoded(text)),
            Action::Reload => reload_all(),
            Action::UserCommand(command) => {
                _ = self.hook(Hook::UserCommand, &[Arg::Bytes(&encoded(command))])
            }
            Action::Extension { name, action } => {
                let (name, action) = (encoded(name), encoded(action));
                self.hook(
                    Hook::Action,
                    &[
                        Arg::Bytes(&name),
                        Arg::Bytes(&action),
                        Arg::Int(0),
                        Arg::Bytes(unbound),
                    ],
                );
            }
        }
        true
    }
}

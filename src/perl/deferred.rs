//! Lets a terminal do without Perl until one of its extensions has work, if all of them can wait.
//!
//! Meanwhile we stand in for the little that those extensions do at start-up, and watch for the
//! events that they act on. End-to-end tests hold their declarations to what they really do.

use std::cell::RefCell;
use std::rc::Rc;

use x11rb::protocol::xproto::ModMask;

use super::interpreter;
use super::term::grab;
use super::trigger::Trigger;
use crate::config::{Resource, Settings};
use crate::report::Result;
use crate::terminal::{Arg, Hook, Terminal};

/// Variables with which the mere start of Perl shows.
const TELLING_VARIABLES: [&str; 2] = ["URXVT_PERL_VERBOSITY", "PERL5OPT"];

/// A terminal whose extensions have not been loaded yet.
pub struct Waiting {
    pub terminal: Rc<Terminal>,
    /// The settings as `on_init` would have found them.
    pub settings: Settings,
    triggers: Vec<Trigger>,
}

thread_local! {
    static WAITING: RefCell<Vec<Waiting>> = const { RefCell::new(Vec::new()) };
}

impl Waiting {
    fn subscribe(&self, wanted: bool) {
        for &hook in self.triggers.iter().flat_map(Trigger::hooks) {
            warn_of(self.terminal.subscribe(hook, wanted));
        }
    }

    fn menu_buttons(&self) -> impl Iterator<Item = u8> {
        self.triggers.iter().filter_map(|trigger| match trigger {
            Trigger::MenuButton(button) => Some(*button),
            _ => None,
        })
    }

    /// Perl will never come, so nothing would release the pointer after a grabbed click.
    pub fn abandon(&self) {
        for button in self.menu_buttons() {
            warn_of(grab::release_button(
                &self.terminal,
                button,
                ModMask::CONTROL,
            ));
        }
    }
}

fn warn_of(outcome: Result<()>) {
    outcome.unwrap_or_else(|error| warn!("{error}"));
}

/// What a terminal's extensions would wait for, unless anything about them calls for Perl at once.
fn triggers(settings: &Settings) -> Option<Vec<Trigger>> {
    let has_code = settings
        .get(Resource::PerlEval)
        .is_some_and(|code| !code.is_empty());
    let is_watched = TELLING_VARIABLES
        .iter()
        .any(|name| std::env::var_os(name).is_some());
    if has_code || is_watched {
        return None;
    }
    let catalog = settings.catalog();
    let selection = settings.extensions(&[]);
    let mut triggers = Vec::new();
    for (name, arguments) in &selection.load {
        if !arguments.is_empty() {
            return None;
        }
        triggers.extend(Trigger::of_listed(catalog.get(name)?, settings)?);
    }
    let allowed = catalog
        .iter()
        .filter(|extension| !selection.prohibited.contains(&extension.name));
    triggers.extend(allowed.flat_map(Trigger::of_autoload));
    Some(triggers)
}

/// Takes the place of `on_init`, if that can go unnoticed. Returns whether it did.
pub fn postpone(terminal: &Rc<Terminal>) -> bool {
    let wanted = (!interpreter::is_running()).then(|| triggers(&terminal.settings.borrow()));
    let Some(triggers) = wanted.flatten() else {
        return false;
    };
    for trigger in &triggers {
        if let Trigger::Key { chord, action } = trigger {
            terminal.bindings.bind(chord, action);
        }
    }
    let waiting = Waiting {
        terminal: terminal.clone(),
        settings: terminal.settings.borrow().clone(),
        triggers,
    };
    waiting.subscribe(true);
    WAITING.with_borrow_mut(|all| all.push(waiting));
    true
}

/// Takes an event while Perl is not running. Returns whether some extension would act on it.
pub fn needs_perl(terminal: &Terminal, hook: Hook, args: &[Arg]) -> bool {
    WAITING.with_borrow_mut(|all| {
        let Some(index) = all
            .iter()
            .position(|waiting| waiting.terminal.id == terminal.id)
        else {
            return false;
        };
        match hook {
            Hook::Start => {
                for button in all[index].menu_buttons() {
                    warn_of(grab::grab_button(terminal, button, ModMask::CONTROL, None));
                }
            }
            Hook::Destroy => drop(all.remove(index)),
            _ => {
                let fires = |trigger: &Trigger| {
                    trigger.hooks().contains(&hook) && trigger.accepts(args, terminal)
                };
                return all[index].triggers.iter().any(fires);
            }
        }
        false
    })
}

/// Stops standing in, and hands over the terminals.
pub fn release_all() -> Vec<Waiting> {
    let all = WAITING.take();
    all.iter().for_each(|waiting| waiting.subscribe(false));
    all
}

//! Lets a terminal with only the default extensions do without Perl until one of them has work.
//!
//! Meanwhile we stand in for the little that those extensions do at start-up, and watch for the
//! events that they act on. An end-to-end test holds this file to what they really do.

use std::cell::RefCell;
use std::rc::Rc;

use x11rb::protocol::xproto::ModMask;

use super::interpreter;
use super::term::grab;
use crate::config::extensions::{Extension, Location};
use crate::config::{Resource, Settings};
use crate::input::Modifiers;
use crate::input::mouse::LEFT;
use crate::report::Result;
use crate::terminal::{Arg, EventFields, Hook, Terminal};

/// Variables with which the mere start of Perl shows.
const TELLING_VARIABLES: [&str; 2] = ["URXVT_PERL_VERBOSITY", "PERL5OPT"];

/// What an extension is waiting for.
enum Trigger {
    /// A second or later click that extends the selection.
    MultiClick,
    /// One of its actions, for which it may bind a key.
    Action(Option<(&'static str, &'static str)>),
    ShiftClick,
    /// This button with Control, which it grabs.
    MenuButton(u8),
    /// A paste with control characters.
    RiskyPaste,
    Osc(u32),
    PerlOsc(String),
}

impl Trigger {
    /// The triggers of a bundled extension, if it is one that can wait.
    fn of_default(name: &str) -> Option<Vec<Self>> {
        Some(match name {
            "confirm-paste" => vec![Self::RiskyPaste],
            "option-popup" => vec![Self::MenuButton(2)],
            "readline" => vec![Self::ShiftClick],
            "searchable-scrollback" => {
                vec![Self::Action(Some(("M-s", "searchable-scrollback:start")))]
            }
            "selection" => vec![Self::MultiClick, Self::Action(None)],
            "selection-popup" => vec![Self::MenuButton(3)],
            _ => return None,
        })
    }

    /// The sequences that would load an extension.
    fn of_autoload(extension: &Extension) -> impl Iterator<Item = Self> {
        let numbers = extension.meta.osc.iter().copied().map(Self::Osc);
        numbers.chain(extension.meta.osc_perl.iter().cloned().map(Self::PerlOsc))
    }

    fn hooks(&self) -> &'static [Hook] {
        match self {
            Self::MultiClick => &[Hook::SelExtend],
            Self::Action(_) => &[Hook::Action, Hook::UserCommand],
            Self::ShiftClick => &[Hook::ButtonPress],
            Self::MenuButton(_) => &[Hook::Start, Hook::ButtonPress],
            Self::RiskyPaste => &[Hook::TtPaste],
            Self::Osc(_) => &[Hook::OscSeq],
            Self::PerlOsc(_) => &[Hook::OscSeqPerl],
        }
    }

    /// Whether the arguments of one of its hooks are what it waits for.
    fn accepts(&self, args: &[Arg]) -> bool {
        match (self, args.first()) {
            (Self::MultiClick | Self::Action(_), _) => true,
            (Self::ShiftClick, Some(Arg::Event(press))) => is_click(*press, LEFT, Modifiers::SHIFT),
            (Self::MenuButton(button), Some(Arg::Event(press))) => {
                is_click(*press, *button, Modifiers::CONTROL)
            }
            (Self::RiskyPaste, Some(Arg::Bytes(text))) => text.iter().any(|&byte| byte < b' '),
            (Self::Osc(wanted), Some(Arg::Int(number))) => i64::from(*wanted) == *number,
            (Self::PerlOsc(prefix), Some(Arg::Bytes(text))) => {
                text.split(|&byte| byte == b';').next() == Some(prefix.as_bytes())
            }
            _ => false,
        }
    }
}

/// Whether an event is of this button, with at least this modifier held.
fn is_click(event: &dyn EventFields, button: u8, modifier: Modifiers) -> bool {
    let fields = event.fields();
    let has_modifier = |state: i64| state & i64::from(modifier.bits()) != 0;
    fields.contains(&("button", button.into()))
        && fields
            .iter()
            .any(|&(name, value)| name == "state" && has_modifier(value))
}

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
    let has_own_hotkey = settings.x_resource("searchable-scrollback").is_some();
    if has_code
        || has_own_hotkey
        || TELLING_VARIABLES
            .iter()
            .any(|name| std::env::var_os(name).is_some())
    {
        return None;
    }
    let (catalog, selection) = (settings.catalog(), settings.extensions(&[]));
    let mut triggers = Vec::new();
    for (name, arguments) in &selection.load {
        let is_ours = matches!(catalog.get(name)?.location, Location::Bundled(_));
        triggers.extend(Trigger::of_default(name).filter(|_| is_ours && arguments.is_empty())?);
        if selection.prohibited.contains(name) {
            return None;
        }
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
        if let Trigger::Action(Some((key, action))) = trigger {
            terminal.bindings.bind(key, action);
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
                let fires =
                    |trigger: &Trigger| trigger.hooks().contains(&hook) && trigger.accepts(args);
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

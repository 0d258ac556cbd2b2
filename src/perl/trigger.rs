//! The events that a bundled extension waits for, as its `#:META:WAKE:` lines declare them.

use crate::config::Settings;
use crate::config::extensions::{Extension, Location};
use crate::input::Modifiers;
use crate::input::mouse::LEFT;
use crate::screen::RowNumber;
use crate::terminal::{Arg, EventFields, Hook, Terminal};

/// One line can fill the whole history, so only this many rows around the view are read, as in `matcher`.
const REACH: i32 = 200;

pub enum Trigger {
    /// `action`: any of its actions.
    Action,
    /// `key:KEY:ACTION`, or a `#:META:BINDING:` line: the same, and it binds this key.
    Key { chord: String, action: String },
    /// `multi-click`: a second or later click that extends the selection.
    MultiClick,
    /// `shift-click`
    ShiftClick,
    /// `menu:BUTTON`: this button with Control, which it grabs.
    MenuButton(u8),
    /// `control-paste`: a paste with control characters.
    ControlPaste,
    /// `selection`: the user has selected text.
    Selection,
    /// `bell`
    Bell,
    /// `text:TEXT`: a line that holds this is about to be drawn.
    Text(String),
    /// `osc:NUMBER`
    Osc(u32),
    /// `osc-perl:PREFIX`
    PerlOsc(String),
}

impl Trigger {
    /// What a listed extension waits for, or `None` if it must run from the start. It must unless it
    /// is ours and declares something, and also if a `resource:NAME` that it declares is set.
    pub fn of_listed(extension: &Extension, settings: &Settings) -> Option<Vec<Self>> {
        let is_ours = matches!(extension.location, Location::Bundled(_));
        if !is_ours || extension.meta.wake.is_empty() {
            return None;
        }
        let mut triggers = Vec::new();
        for declaration in &extension.meta.wake {
            match declaration.strip_prefix("resource:") {
                Some(name) if settings.x_resource(name).is_some() => return None,
                Some(_) => {}
                None => triggers.push(Self::parse(declaration, extension)?),
            }
        }
        for (chord, action) in &extension.meta.bindings {
            triggers.push(Self::key(chord, action, extension));
        }
        Some(triggers)
    }

    /// The sequences that would load an extension.
    pub fn of_autoload(extension: &Extension) -> impl Iterator<Item = Self> {
        let numbers = extension.meta.osc.iter().copied().map(Self::Osc);
        numbers.chain(extension.meta.osc_perl.iter().cloned().map(Self::PerlOsc))
    }

    fn parse(declaration: &str, extension: &Extension) -> Option<Self> {
        let (kind, detail) = declaration.split_once(':').unwrap_or((declaration, ""));
        Some(match kind {
            "action" => Self::Action,
            "key" => {
                let (chord, action) = detail.split_once(':')?;
                Self::key(chord, action, extension)
            }
            "multi-click" => Self::MultiClick,
            "shift-click" => Self::ShiftClick,
            "menu" => Self::MenuButton(detail.parse().ok()?),
            "control-paste" => Self::ControlPaste,
            "selection" => Self::Selection,
            "bell" => Self::Bell,
            "text" => Self::Text(detail.into()),
            "osc" => Self::Osc(detail.parse().ok()?),
            "osc-perl" => Self::PerlOsc(detail.into()),
            _ => return None,
        })
    }

    fn key(chord: &str, action: &str, extension: &Extension) -> Self {
        Self::Key {
            chord: chord.into(),
            action: format!("{}:{action}", extension.name),
        }
    }

    pub fn hooks(&self) -> &'static [Hook] {
        match self {
            Self::Action | Self::Key { .. } => &[Hook::Action, Hook::UserCommand],
            Self::MultiClick => &[Hook::SelExtend],
            Self::ShiftClick => &[Hook::ButtonPress],
            Self::MenuButton(_) => &[Hook::Start, Hook::ButtonPress],
            Self::ControlPaste => &[Hook::TtPaste],
            Self::Selection => &[Hook::SelGrab],
            Self::Bell => &[Hook::Bell],
            Self::Text(_) => &[Hook::LineUpdate],
            Self::Osc(_) => &[Hook::OscSeq],
            Self::PerlOsc(_) => &[Hook::OscSeqPerl],
        }
    }

    /// Whether the arguments of one of its hooks are what it waits for.
    pub fn accepts(&self, args: &[Arg], terminal: &Terminal) -> bool {
        match (self, args.first()) {
            (
                Self::Action | Self::Key { .. } | Self::MultiClick | Self::Selection | Self::Bell,
                _,
            ) => true,
            (Self::ShiftClick, Some(Arg::Event(press))) => is_click(*press, LEFT, Modifiers::SHIFT),
            (Self::MenuButton(button), Some(Arg::Event(press))) => {
                is_click(*press, *button, Modifiers::CONTROL)
            }
            (Self::ControlPaste, Some(Arg::Bytes(text))) => text.iter().any(|&byte| byte < b' '),
            (Self::Text(wanted), Some(&Arg::Int(row))) => {
                line_text(terminal, RowNumber(row as i32)).contains(wanted)
            }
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

fn line_text(terminal: &Terminal, row: RowNumber) -> String {
    let mut screen = terminal.screen();
    let view = screen.view();
    let near = RowNumber(view.start.0 - REACH).through(RowNumber(view.last().0 + REACH));
    let rows = screen.line_rows(row).intersection(near);
    screen.lines_as_text(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::extensions::Catalog;

    #[test]
    fn every_bundled_declaration_is_understood() {
        for extension in Catalog::bundled().iter() {
            for declaration in &extension.meta.wake {
                let is_trigger = Trigger::parse(declaration, extension).is_some();
                assert!(
                    is_trigger || declaration.starts_with("resource:"),
                    "{declaration}"
                );
            }
        }
    }
}

//! Reading the resources again while the terminal runs.

use super::Terminal;
use super::appearance::FONTS;
use crate::config::{Resource, Settings};
use crate::input::bindings::Chord;
use crate::report::Result;

/// Reloads every open terminal.
pub fn reload_all() {
    super::all()
        .iter()
        .for_each(|terminal| terminal.guard(Terminal::reload));
}

fn shapes_text(resource: Resource) -> bool {
    FONTS.contains(&resource) || matches!(resource, Resource::LineSpace | Resource::LetterSpace)
}

impl Terminal {
    /// Applies the colours, fonts and bindings that have changed in the resources. Whatever has not
    /// stays as programs and extensions have left it.
    fn reload(&self) -> Result<()> {
        let mut before = self.configured.borrow().clone();
        before.apply_defaults();
        let fresh = before.reloaded(&self.display.resources()?);
        warn_of_bindings(&before, &fresh);
        // A tab is given its owner's options as resources, and they must still win.
        let owner = self.connection.owner();
        let is_option = |resource: Resource| {
            owner
                .iter()
                .any(|owner| owner.settings.borrow().has_option(resource))
        };
        let changed = (0..)
            .map_while(Resource::from_index)
            .filter(|&resource| fresh.get(resource) != before.get(resource));
        let (fonts, others): (Vec<_>, Vec<_>) = changed
            .filter(|&resource| !is_option(resource))
            .partition(|&resource| shapes_text(resource));
        let copy = |resource: Resource, from: &Settings| {
            self.settings
                .borrow_mut()
                .set(resource, from.get(resource).map(Vec::from))
        };

        let in_use = self.settings.borrow().clone();
        self.settings.borrow_mut().take_database_of(&fresh);
        fonts.iter().for_each(|&resource| copy(resource, &fresh));
        if let Err(error) = self.reload_fonts() {
            warn!("{error}; keeping the old font");
            fonts.iter().for_each(|&resource| copy(resource, &in_use));
        }
        for resource in others {
            match resource {
                Resource::Color(slot) => {
                    _ = self.appearance.configured_colors.borrow_mut().remove(&slot)
                }
                Resource::Fading => {}
                _ => continue,
            }
            copy(resource, &fresh);
        }
        self.configured.replace(fresh);
        self.load_colors();
        self.load_bindings();
        self.update_colors()
    }
}

/// Names the new bindings that cannot work, since the user has just written them and is about to try.
fn warn_of_bindings(before: &Settings, fresh: &Settings) {
    let old = before.keysyms();
    for (chord, _) in fresh
        .keysyms()
        .iter()
        .filter(|binding| !old.contains(binding))
    {
        if chord.parse::<Chord>().is_err() {
            warn!("cannot bind {chord}: --check-config says what is wrong with it");
        }
    }
    let loaded = before.extensions(&[]).load;
    for name in fresh
        .extensions(&[])
        .load
        .keys()
        .filter(|&name| !loaded.contains_key(name))
    {
        warn!("the extension {name} is only loaded in new windows");
    }
}

//! Reading the resources again while the terminal runs.

use std::cell::OnceCell;
use std::rc::Rc;

use super::colors::Colors;
use super::context::Context;
use super::frontend::Change;
use super::input::KeyBindings;
use crate::config::extensions::Wanted;
use crate::config::{Resource, Settings};
use crate::input::bindings::Chord;
use crate::report::Result;
use crate::shared::Shared;

/// The resources that fonts are loaded by.
const FONT_RESOURCES: [Resource; 6] = [
    Resource::Font,
    Resource::BoldFont,
    Resource::ItalicFont,
    Resource::BoldItalicFont,
    Resource::LineSpace,
    Resource::LetterSpace,
];

/// The resources that decide which extensions there are, and which keys the preset gives them.
const EXTENSION_RESOURCES: [Resource; 4] = [
    Resource::PerlLib,
    Resource::PerlExtCommon,
    Resource::PerlExt,
    Resource::Preset,
];

pub struct Reloader {
    context: Rc<Context>,
    colors: Rc<Colors>,
    bindings: Rc<KeyBindings>,
    /// The settings as they were last read, before programs and extensions changed any.
    configured: Shared<Settings>,
    /// For a tab, the settings of the terminal that it is in.
    owner: OnceCell<Shared<Settings>>,
}

impl Reloader {
    pub(super) fn new(
        context: &Rc<Context>,
        colors: &Rc<Colors>,
        bindings: &Rc<KeyBindings>,
    ) -> Self {
        Self {
            context: context.clone(),
            colors: colors.clone(),
            bindings: bindings.clone(),
            configured: Shared::new(context.settings.borrow().clone()),
            owner: OnceCell::new(),
        }
    }

    /// A tab is given its owner's options as resources, and they must still win after a reload.
    pub fn respect_options_of(&self, owner: &Context) {
        self.owner.get_or_init(|| owner.settings.clone());
    }

    /// Applies the colours, fonts, bindings and extensions that have changed in the resources.
    /// Whatever has not stays as programs and extensions have left it.
    pub(super) fn reload(&self, add_extensions: impl FnOnce(&Wanted)) -> Result<()> {
        let mut before = self.configured.borrow().clone();
        before.apply_defaults();
        let fresh = before.reloaded(&self.context.frontend().resources()?);
        warn_of_bindings(&before, &fresh);
        let changed: Vec<Resource> = (0..)
            .map_while(Resource::from_index)
            .filter(|&resource| fresh.get(resource) != before.get(resource))
            .filter(|&resource| !self.is_option(resource))
            .collect();
        let added = self.added_extensions(&before, &fresh);

        self.context.settings.borrow_mut().take_database_of(&fresh);
        for resource in EXTENSION_RESOURCES {
            if changed.contains(&resource) {
                self.copy(resource, &fresh);
            }
        }
        self.reload_fonts(&changed, &fresh);
        self.reload_colors(&changed, &fresh);
        self.configured.replace(fresh);
        if !added.is_empty() {
            self.bindings.accept_defaults();
            add_extensions(&added);
        }
        self.bindings.load();
        self.context.announce(Change::Colors)
    }

    /// The extensions that were not wanted before, or were not installed.
    fn added_extensions(&self, before: &Settings, fresh: &Settings) -> Wanted {
        let catalog = self.context.settings.borrow().catalog().clone();
        let wanted_before = wanted_extensions(before);
        let mut added = wanted_extensions(fresh);
        added.retain(|name, _| !wanted_before.contains_key(name) || catalog.get(name).is_none());
        added
    }

    fn is_option(&self, resource: Resource) -> bool {
        let settings = self.owner.get().unwrap_or(&self.context.settings);
        settings.borrow().has_option(resource)
    }

    fn copy(&self, resource: Resource, from: &Settings) {
        let value = from.get(resource).map(Vec::from);
        self.context.settings.borrow_mut().set(resource, value);
    }

    fn reload_fonts(&self, changed: &[Resource], fresh: &Settings) {
        let copy_all = |from: &Settings| {
            for resource in FONT_RESOURCES {
                if changed.contains(&resource) {
                    self.copy(resource, from);
                }
            }
        };
        let in_use = self.context.settings.borrow().clone();
        copy_all(fresh);
        if let Err(error) = self.context.announce(Change::Fonts) {
            warn!("{error}; keeping the old font");
            copy_all(&in_use);
        }
    }

    fn reload_colors(&self, changed: &[Resource], fresh: &Settings) {
        for &resource in changed {
            match resource {
                Resource::Color(slot) => self.colors.forget_configured(slot),
                Resource::Fading => {}
                _ => continue,
            }
            self.copy(resource, fresh);
        }
        self.colors.load();
    }
}

/// Names the new bindings that cannot work, since the user has just written them and is about to try.
fn warn_of_bindings(before: &Settings, fresh: &Settings) {
    let old = before.keysyms();
    for binding in fresh.keysyms() {
        let (chord, _) = &binding;
        if !old.contains(&binding) && chord.parse::<Chord>().is_err() {
            warn!("cannot bind {chord}: --check-config says what is wrong with it");
        }
    }
}

fn wanted_extensions(settings: &Settings) -> Wanted {
    if settings.wants_perl() {
        settings.extensions(&[]).load
    } else {
        Wanted::new()
    }
}

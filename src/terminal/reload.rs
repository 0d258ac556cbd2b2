//! Reading the resources again while the terminal runs.

use super::Terminal;
use super::appearance::FONTS;
use crate::config::{Flag, Resource, Settings};
use crate::report::Result;

/// What else decides how the fonts look.
const SPACING: [Resource; 2] = [Resource::LineSpace, Resource::LetterSpace];

/// Reloads every open terminal.
pub fn reload_all() {
    super::all().iter().for_each(|terminal| terminal.guard(Terminal::reload));
}

fn copy(resources: impl IntoIterator<Item = Resource>, from: &Settings, to: &mut Settings) {
    resources.into_iter().for_each(|resource| to.set(resource, from.get(resource).map(Vec::from)));
}

impl Terminal {
    /// Applies new colours, fonts and bindings. All else stays as programs and extensions have left it.
    fn reload(&self) -> Result<()> {
        let mut fresh = self.settings.borrow().reloaded(&self.display.resources()?);
        let is_reloaded = |resource: &Resource| {
            matches!(resource, Resource::Color(_) | Resource::Fading)
                || FONTS.contains(resource)
                || SPACING.contains(resource)
        };
        copy(
            (0..).map_while(Resource::from_index).filter(|resource| !is_reloaded(resource)),
            &self.settings.borrow(),
            &mut fresh,
        );
        Flag::ALL.iter().for_each(|&(flag, _)| fresh.set_flag(flag, self.flag(flag)));
        let old = self.settings.replace(fresh);
        if let Err(error) = self.reload_fonts() {
            warn!("{error}; keeping the old font");
            copy(FONTS.into_iter().chain(SPACING), &old, &mut self.settings.borrow_mut());
        }
        self.load_colors();
        self.load_bindings();
        self.update_colors()
    }
}

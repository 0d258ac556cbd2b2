//! The colours in use: those of the settings, and what programs have made of them.

use std::cell::{Cell, Ref};
use std::collections::HashMap;
use std::rc::Rc;

use super::context::Context;
use super::frontend::Change;
use super::palette::{Palette, unmultiplied};
use super::tty::Tty;
use crate::config::Resource;
use crate::config::color::{self, Rgba, slot};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::shared::Shared;

pub struct Colors {
    context: Rc<Context>,
    tty: Rc<Tty>,
    palette: Shared<Palette>,
    /// What the settings said for the slots that a program has changed since.
    configured: Shared<HashMap<u16, Option<Vec<u8>>>>,
    is_flashing: Cell<bool>,
    /// Whether the background was darker than the text when colours last changed.
    is_dark: Cell<bool>,
}

impl Colors {
    pub(super) fn new(context: &Rc<Context>, tty: &Rc<Tty>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            tty: tty.clone(),
            palette: Shared::new(Palette::new()),
            configured: Shared::default(),
            is_flashing: Cell::new(false),
            is_dark: Cell::new(false),
        })
    }

    pub fn palette(&self) -> Ref<'_, Palette> {
        self.palette.borrow()
    }

    /// Takes every colour from the settings.
    pub(super) fn load(&self) {
        for slot in 0..slot::COUNT {
            self.load_slot(slot);
        }
        let fading = self.context.settings.borrow().number(Resource::Fading);
        let mut palette = self.palette.borrow_mut();
        palette.set_fade(fading.unwrap_or(0).clamp(0, 100) as i32);
        palette.set_focused(self.context.is_focused());
        drop(palette);
        self.follow_scheme();
    }

    /// Tells a program that has asked for it when the colours go from dark to light, or back.
    fn follow_scheme(&self) {
        let [text, background] =
            [slot::FOREGROUND, slot::BACKGROUND].map(|slot| self.effective(slot));
        let is_dark = brightness(background) < brightness(text);
        let has_changed = self.is_dark.replace(is_dark) != is_dark;
        if has_changed && self.context.modes().contains(Modes::COLOR_SCHEME_REPORTS) {
            self.report_scheme();
        }
    }

    pub(super) fn report_scheme(&self) {
        let scheme = if self.is_dark.get() { 1 } else { 2 };
        self.tty.reply(format!("\x1b[?997;{scheme}n").as_bytes());
    }

    fn load_slot(&self, slot: u16) {
        let settings = self.context.settings.borrow();
        let mut palette = self.palette.borrow_mut();
        match settings.text(Resource::Color(slot)) {
            Some(name) => palette.set(slot, color::parse_or_pink(&name)),
            None => palette.unset(slot),
        }
    }

    /// Makes the slot's next value in the settings the one that a reset goes back to.
    pub(super) fn forget_configured(&self, slot: u16) {
        self.configured.borrow_mut().remove(&slot);
    }

    /// Fades the colours or brings them back, as the focus has it.
    pub(super) fn follow_focus(&self) -> Result<()> {
        let is_focused = self.context.is_focused();
        self.palette.borrow_mut().set_focused(is_focused);
        let fades = self
            .context
            .settings
            .borrow()
            .get(Resource::Fading)
            .is_some();
        if fades { self.announce() } else { Ok(()) }
    }

    pub(super) fn set_flashing(&self, is_flashing: bool) -> Result<()> {
        self.is_flashing.set(is_flashing);
        self.follow_reverse_video()
    }

    /// A flash reverses the screen, or turns a reversed one back.
    pub(super) fn follow_reverse_video(&self) -> Result<()> {
        let is_mode_set = self.context.modes().contains(Modes::REVERSE_VIDEO);
        let is_reversed = is_mode_set != self.is_flashing.get();
        self.palette.borrow_mut().set_reversed(is_reversed);
        self.announce()
    }

    pub(super) fn announce(&self) -> Result<()> {
        self.follow_scheme();
        self.context.announce(Change::Colors)
    }

    /// Gives a slot the colour of that name, if there is one. [`Colors::announce`] then shows it.
    pub(super) fn set(&self, slot: u16, name: &str) {
        let name = match color::alias(name) {
            Some(other) => self.name_of(other),
            None => color::parse(name).map(|_| name.into()),
        };
        if name.is_some() {
            let old = self.name_of(slot);
            self.configured.borrow_mut().entry(slot).or_insert(old);
            self.store(slot, name);
        }
    }

    /// Takes back what [`Colors::set`] has done to a slot.
    pub(super) fn reset(&self, slot: u16) {
        let configured = self.configured.borrow_mut().remove(&slot);
        if let Some(name) = configured {
            self.store(slot, name);
        }
    }

    fn store(&self, slot: u16, name: Option<Vec<u8>>) {
        let resource = Resource::Color(slot);
        self.context.settings.borrow_mut().set(resource, name);
        self.load_slot(slot);
    }

    fn name_of(&self, slot: u16) -> Option<Vec<u8>> {
        let settings = self.context.settings.borrow();
        settings.get(Resource::Color(slot)).map(Vec::from)
    }

    /// A slot's colour, or the default one that stands in while it is unset.
    pub fn effective(&self, slot: u16) -> Rgba {
        let stand_in = match slot {
            slot::POINTER_BACKGROUND | slot::HIGHLIGHT_TEXT | slot::BORDER => slot::BACKGROUND,
            _ => slot::FOREGROUND,
        };
        let palette = self.palette.borrow();
        let own = palette.get(slot).or(palette.get(stand_in));
        unmultiplied(own.unwrap_or(palette.color(slot)))
    }

    /// `COLORFGBG`: the default colours as palette numbers, from which programs guess whether the
    /// background is dark.
    pub(super) fn as_numbers(&self) -> String {
        let palette = self.palette.borrow();
        let number = |wanted: u16| {
            (0..16).find(|index| palette.get(slot::PALETTE + index) == palette.get(wanted))
        };
        let foreground = match number(slot::FOREGROUND) {
            Some(number) => number.to_string(),
            None => "default".into(),
        };
        match number(slot::BACKGROUND) {
            Some(background) => format!("{foreground};default;{background}"),
            None => format!("{foreground};default"),
        }
    }
}

/// How bright a colour looks, by the weights of ITU-R BT.601 in thousandths.
fn brightness(Rgba { r, g, b, .. }: Rgba) -> u32 {
    299 * u32::from(r) + 587 * u32::from(g) + 114 * u32::from(b)
}

//! The palette: loading it from the settings, and the sequences that change and query it.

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
use crate::vt::Osc;

/// The slot that an OSC number sets, for those that set just one.
pub(super) fn slot_of_osc(number: u32) -> Option<u16> {
    Some(match number {
        10 | 39 => slot::FOREGROUND,
        11 | 49 => slot::BACKGROUND,
        12 => slot::CURSOR,
        13 => slot::POINTER,
        14 => slot::POINTER_BACKGROUND,
        17 => slot::HIGHLIGHT,
        19 => slot::HIGHLIGHT_TEXT,
        704 => slot::ITALIC,
        706 => slot::BOLD,
        707 => slot::UNDERLINED,
        708 => slot::BORDER,
        _ => return None,
    })
}

fn palette_index(text: &str) -> Option<u16> {
    text.trim().parse::<u8>().ok().map(u16::from)
}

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

    fn announce(&self) -> Result<()> {
        self.follow_scheme();
        self.context.announce(Change::Colors)
    }

    /// Sets or reports one of the colours that have an OSC number of their own.
    pub(super) fn special_color(&self, osc: &Osc, slot: u16) -> Result<()> {
        self.set_or_report(osc, slot, &osc.text, "");
        self.announce()
    }

    /// OSC 4: pairs of a palette index and a colour or a question mark.
    pub(super) fn palette_colors(&self, osc: &Osc) -> Result<()> {
        let mut fields = osc.text.split(';');
        while let Some(index) = fields.next().and_then(palette_index)
            && let Some(value) = fields.next()
        {
            self.set_or_report(osc, slot::PALETTE + index, value, &format!("{index};"));
        }
        self.announce()
    }

    /// OSC 104: the listed palette colours, or all of them, go back to the settings.
    pub(super) fn reset_palette_colors(&self, list: &str) -> Result<()> {
        let indexes: Vec<u16> = if list.is_empty() {
            (0..256).collect()
        } else {
            list.split(';').filter_map(palette_index).collect()
        };
        self.reset(indexes.into_iter().map(|index| slot::PALETTE + index))
    }

    pub(super) fn reset(&self, slots: impl IntoIterator<Item = u16>) -> Result<()> {
        for slot in slots {
            let configured = self.configured.borrow_mut().remove(&slot);
            if let Some(name) = configured {
                self.store(slot, name);
            }
        }
        self.announce()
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

    fn set_or_report(&self, osc: &Osc, slot: u16, value: &str, prefix: &str) {
        if value == "?" {
            let answer = format!("{prefix}{}", specification(self.effective(slot)));
            return self.tty.reply_to_osc(osc, answer.as_bytes());
        }
        let name = match color::alias(value) {
            Some(other) => self.name_of(other),
            None => color::parse(value).map(|_| value.into()),
        };
        if name.is_some() {
            let old = self.name_of(slot);
            self.configured.borrow_mut().entry(slot).or_insert(old);
            self.store(slot, name);
        }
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

/// A colour in the form that programs expect in an answer.
fn specification(Rgba { r, g, b, a }: Rgba) -> String {
    if a == u16::MAX {
        format!("rgb:{r:04x}/{g:04x}/{b:04x}")
    } else {
        format!("rgba:{r:04x}/{g:04x}/{b:04x}/{a:04x}")
    }
}

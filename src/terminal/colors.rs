//! The palette: loading it from the settings, and the sequences that change and query it.

use super::Terminal;
use crate::config::Resource;
use crate::config::color::{self, Rgba, slot};
use crate::render::unmultiplied;
use crate::report::Result;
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

impl Terminal {
    pub(super) fn load_colors(&self) {
        (0..slot::COUNT).for_each(|slot| self.load_color(slot));
        let fading = self.settings.borrow().number(Resource::Fading).unwrap_or(0);
        self.palette
            .borrow_mut()
            .set_fade(fading.clamp(0, 100) as i32);
        self.palette.borrow_mut().set_focused(self.is_focused());
    }

    fn load_color(&self, slot: u16) {
        match self.settings.borrow().text(Resource::Color(slot)) {
            Some(name) => self
                .palette
                .borrow_mut()
                .set(slot, color::parse_or_pink(&name)),
            None => self.palette.borrow_mut().unset(slot),
        }
    }

    /// Sets or reports one of the colours that have an OSC number of their own.
    pub(super) fn special_color(&self, osc: &Osc, slot: u16) -> Result<()> {
        self.set_or_report_color(osc, slot, &osc.text, "");
        self.update_colors()
    }

    /// OSC 4: pairs of a palette index and a colour or a question mark.
    pub(super) fn palette_colors(&self, osc: &Osc) -> Result<()> {
        let mut fields = osc.text.split(';');
        while let (Some(index), Some(value)) =
            (fields.next().and_then(palette_index), fields.next())
        {
            self.set_or_report_color(osc, slot::PALETTE + index, value, &format!("{index};"));
        }
        self.update_colors()
    }

    /// OSC 104: the listed palette colours, or all of them, go back to the settings.
    pub(super) fn reset_palette_colors(&self, list: &str) -> Result<()> {
        let indexes: Vec<u16> = if list.is_empty() {
            (0..256).collect()
        } else {
            list.split(';').filter_map(palette_index).collect()
        };
        self.reset_colors(indexes.into_iter().map(|index| slot::PALETTE + index))
    }

    pub(super) fn reset_colors(&self, slots: impl IntoIterator<Item = u16>) -> Result<()> {
        for slot in slots {
            if let Some(configured) = self.appearance.configured_colors.borrow_mut().remove(&slot) {
                self.settings
                    .borrow_mut()
                    .set(Resource::Color(slot), configured);
                self.load_color(slot);
            }
        }
        self.update_colors()
    }

    fn set_or_report_color(&self, osc: &Osc, slot: u16, value: &str, prefix: &str) {
        if value == "?" {
            let Rgba { r, g, b, a } = self.effective_color(slot);
            let (form, alpha) = if a == u16::MAX {
                ("rgb", String::new())
            } else {
                ("rgba", format!("/{a:04x}"))
            };
            return self.answer_osc(
                osc,
                format!("{prefix}{form}:{r:04x}/{g:04x}/{b:04x}{alpha}").as_bytes(),
            );
        }
        let mut settings = self.settings.borrow_mut();
        let name = match color::alias(value) {
            Some(other) => settings.get(Resource::Color(other)).map(Vec::from),
            None => color::parse(value).map(|_| value.into()),
        };
        if name.is_some() {
            let configured = || settings.get(Resource::Color(slot)).map(Vec::from);
            self.appearance
                .configured_colors
                .borrow_mut()
                .entry(slot)
                .or_insert_with(configured);
            settings.set(Resource::Color(slot), name);
            drop(settings);
            self.load_color(slot);
        }
    }

    /// A slot's colour, or the default one that stands in while it is unset.
    pub(super) fn effective_color(&self, slot: u16) -> Rgba {
        let stand_in = match slot {
            slot::POINTER_BACKGROUND | slot::HIGHLIGHT_TEXT | slot::BORDER => slot::BACKGROUND,
            _ => slot::FOREGROUND,
        };
        let palette = self.palette.borrow();
        unmultiplied(
            palette
                .get(slot)
                .or(palette.get(stand_in))
                .unwrap_or(palette.color(slot)),
        )
    }
}

//! Carrying the settings over to the fonts, the background, the pointer and the screen.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use super::{Hook, Terminal};
use crate::config::color::{Rgba, slot};
use crate::config::{Flag, Resource};
use crate::font::{FontConfig, Fonts, XftDefaults};
use crate::render::image::Wallpaper;
use crate::render::scrollbar::{Align, Look, Style};
use crate::report::Result;
use crate::screen::selection::Rules;
use crate::screen::{Options, Rewrap};
use crate::x11::Visual;
use crate::x11::window::{Background, PointerTheme};

/// The resources of the four font sets, in the order of OSC 710 to 713.
pub(super) const FONTS: [Resource; 4] = [
    Resource::Font,
    Resource::BoldFont,
    Resource::ItalicFont,
    Resource::BoldItalicFont,
];

#[derive(Default)]
pub(super) struct Appearance {
    /// What the settings said for the colours that a program has changed since.
    pub configured_colors: RefCell<HashMap<u16, Option<Vec<u8>>>>,
    wallpaper: RefCell<Option<Wallpaper>>,
    /// What the X server has been told, so that it is not told again.
    background: Cell<Option<Background>>,
    pointer_colors: Cell<Option<[Rgba; 2]>>,
}

impl Terminal {
    /// A setting that counts pixels.
    pub fn pixels(&self, resource: Resource, default: u16) -> u16 {
        let number = self
            .settings
            .borrow()
            .number(resource)
            .filter(|&number| number >= 0);
        number.map_or(default, |number| number.min(i16::MAX.into()) as u16)
    }

    /// Switches a flag, with whatever follows from that while the terminal runs.
    pub fn set_flag(&self, flag: Flag, on: bool) -> Result<()> {
        self.settings.borrow_mut().set_flag(flag, on);
        if self.surface().is_none() {
            return Ok(());
        }
        self.request_frame();
        match flag {
            Flag::SkipBuiltinGlyphs | Flag::Ligatures => return self.reload_fonts(),
            Flag::PointerBlank => return self.select_events(),
            Flag::CursorBlink => self.restart_cursor_blink(),
            Flag::CursorUnderline => self.configure_cursor(),
            _ => self.configure_screen(),
        }
        Ok(())
    }

    /// Hands the screen the settings that it obeys. Call it after changing any.
    pub fn configure_screen(&self) {
        let watches_text =
            self.is_subscribed(Hook::AddLines) || self.is_subscribed(Hook::ScrollBack);
        let screenful = self.screen().rows().saturating_sub(1).max(1);
        let batch = if self.flag(Flag::SkipScroll) {
            watches_text.then_some(screenful)
        } else {
            Some(self.lines_per_frame())
        };
        let (settings, mut vt) = (self.settings.borrow(), self.vt.borrow_mut());
        vt.lines_per_batch = batch;
        vt.screen.options = Options {
            follow_output: settings.flag(Flag::ScrollTtyOutput),
            view_follows_text: settings.flag(Flag::ScrollWithBuffer),
            alternate_screen: settings.flag(Flag::SecondaryScreen),
            alternate_history: settings.flag(Flag::SecondaryScroll),
            keep_tabs: settings.flag(Flag::PastableTabs),
            rewrap: match settings.get(Resource::RewrapMode) {
                Some(b"always") => Rewrap::Always,
                Some(b"never") => Rewrap::Never,
                _ => Rewrap::Auto,
            },
        };
        vt.screen.selection.rules = Rules {
            delimiters: vt
                .screen
                .locale
                .decode(settings.get(Resource::CutChars).unwrap_or_default()),
            line_from_word: settings.flag(Flag::TripleClickWords),
        };
    }

    pub(super) fn load_fonts(&self) -> Result<Fonts> {
        let settings = self.settings.borrow();
        let config = FontConfig {
            names: FONTS.map(|resource| settings.text(resource).map(String::from)),
            letter_space: settings
                .number(Resource::LetterSpace)
                .unwrap_or(0)
                .clamp(-1000, 1000) as i32,
            line_space: self.pixels(Resource::LineSpace, 0).into(),
            builtin_glyphs: !settings.flag(Flag::SkipBuiltinGlyphs),
            ligatures: settings.flag(Flag::Ligatures),
            xft: XftDefaults::from(|name| settings.xft(name).map(String::from)),
        };
        Fonts::load(&self.display, &self.locale(), &config)
    }

    /// Loads the fonts that the settings name now, and sizes the window for them.
    pub(super) fn reload_fonts(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        surface.fonts.replace(self.load_fonts()?);
        self.relayout()?;
        self.repaint()
    }

    pub(super) fn scrollbar_look(&self) -> Look {
        let settings = self.settings.borrow();
        Look {
            style: Style::from_name(&settings.text(Resource::ScrollStyle).unwrap_or_default()),
            thickness: settings
                .number(Resource::Thickness)
                .map(|pixels| pixels.clamp(0, 1000) as i32),
            floating: settings.flag(Flag::ScrollBarFloating),
            on_right: settings.flag(Flag::ScrollBarRight),
            align: Align::from_name(&settings.text(Resource::ScrollBarAlign).unwrap_or_default()),
        }
    }

    pub(super) fn has_wallpaper(&self) -> bool {
        self.appearance.wallpaper.borrow().is_some()
    }

    /// Puts a picture behind the text, or takes it away, from the next `repaint` on.
    pub fn set_wallpaper(&self, wallpaper: Option<Wallpaper>) {
        self.appearance.wallpaper.replace(wallpaper);
    }

    pub(super) fn background(&self, visual: &Visual, scrollbar: Look) -> Background {
        let pixel = |slot: u16| visual.pixel(self.palette.borrow().color(slot));
        Background {
            text: pixel(slot::BACKGROUND),
            border: pixel(slot::BORDER),
            scrollbar: pixel(scrollbar.background_slot()),
            picture: self
                .appearance
                .wallpaper
                .borrow()
                .as_ref()
                .map(Wallpaper::backdrop),
        }
    }

    /// Makes a change of the palette show. The renderer notices changed text colours by itself.
    pub(super) fn update_colors(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        let [foreground, background] =
            [slot::POINTER, slot::POINTER_BACKGROUND].map(|slot| self.effective_color(slot));
        if self
            .appearance
            .pointer_colors
            .replace(Some([foreground, background]))
            != Some([foreground, background])
        {
            surface
                .windows
                .borrow_mut()
                .set_pointer_colors(foreground, background)?;
        }
        self.update_background()
    }

    pub(super) fn update_background(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        self.request_frame();
        surface.scrollbar.borrow_mut().invalidate();
        let background = self.background(&surface.visual, surface.scrollbar.borrow().look());
        if self.appearance.background.replace(Some(background)) != Some(background) {
            surface.windows.borrow().set_background(background)?;
            surface.renderer.borrow_mut().invalidate();
        }
        Ok(())
    }

    /// Has every pixel of the window drawn anew.
    pub fn repaint(&self) -> Result<()> {
        self.appearance.background.set(None);
        self.update_background()
    }

    /// Reads the pointer theme, which takes long enough to be left until something is on screen.
    pub(super) fn load_pointers(&self) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        let settings = self.settings.borrow();
        let setting = |variable: &str, name: &str| {
            settings
                .env()
                .text(variable)
                .or(settings.library_resource("Xcursor", name))
                .map(String::from)
        };
        let dpi = settings.xft("dpi").map(String::from);
        let theme = PointerTheme {
            name: setting("XCURSOR_THEME", "theme"),
            size: setting("XCURSOR_SIZE", "size"),
            dpi,
        };
        let mut windows = surface.windows.borrow_mut();
        windows.load_pointers(&theme, settings.text(Resource::PointerShape).as_deref())?;
        windows.set_pointer_colors(
            self.effective_color(slot::POINTER),
            self.effective_color(slot::POINTER_BACKGROUND),
        )
    }
}

//! Carrying the settings over to the screen and the modes, at the start and whenever one changes.

use std::rc::Rc;

use super::context::Context;
use super::cursor::Cursor;
use super::frames::Frames;
use super::frontend::Change;
use super::hooks::Hook;
use crate::config::{Flag, Resource, Settings};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::screen::selection::Rules;
use crate::screen::{Rewrap, ScreenSettings};

pub struct Preferences {
    pub(super) context: Rc<Context>,
    pub(super) frames: Rc<Frames>,
    pub(super) cursor: Rc<Cursor>,
}

impl Preferences {
    /// Gives the screen its size, and the modes the state that the settings ask for.
    pub(super) fn start(&self) {
        let Some(dimensions) = self.context.dimensions() else {
            return;
        };
        let settings = self.context.settings.borrow();
        let mut vt = self.context.vt.borrow_mut();
        vt.screen.reset_to(
            dimensions.columns.into(),
            dimensions.rows.into(),
            settings.save_lines(),
        );
        for (mode, on) in configured_modes(&settings) {
            vt.modes.set(mode, on);
        }
        vt.prefer_grapheme_clusters(settings.flag(Flag::GraphemeClusters));
        vt.preferences.modes = vt.modes;
        vt.preferences.cursor_style.blinks = settings.flag(Flag::CursorBlink);
        vt.saved_modes = Modes::default()
            | vt.modes & (Modes::SCROLLBAR | Modes::ALTERNATE_SCROLL | Modes::GRAPHEME_CLUSTERS);
        drop(vt);
        drop(settings);

        self.configure_screen();
        self.cursor.configure();
        self.frames.configure();
    }

    /// Switches a flag, with whatever follows from that while the terminal runs.
    pub fn set_flag(&self, flag: Flag, on: bool) -> Result<()> {
        self.context.settings.borrow_mut().set_flag(flag, on);
        if !self.context.is_laid_out() {
            return Ok(());
        }
        self.frames.request();
        match flag {
            Flag::SkipBuiltinGlyphs | Flag::Ligatures => self.context.announce(Change::Fonts)?,
            Flag::PointerBlank => self.context.announce(Change::MotionInterest)?,
            Flag::CursorBlink => {
                self.context.vt.borrow_mut().preferences.cursor_style.blinks = on;
                self.cursor.restart_blinking();
            }
            Flag::CursorUnderline => self.cursor.configure(),
            _ => self.configure_screen(),
        }
        Ok(())
    }

    /// Hands the screen the settings that it obeys. Call it after changing any.
    pub fn configure_screen(&self) {
        let lines_per_batch = self.lines_per_batch();
        let can_show_pictures = self.context.frontend().can_show_pictures();
        let settings = self.context.settings.borrow();
        let mut vt = self.context.vt.borrow_mut();
        vt.lines_per_batch = lines_per_batch;
        vt.preferences.legacy_device_attributes = settings.flag(Flag::LegacyDeviceAttributes);
        let shows_pictures = can_show_pictures && settings.flag(Flag::Pictures);
        vt.pictures
            .borrow_mut()
            .configure(shows_pictures, settings.picture_memory());
        vt.screen.options = screen_options(&settings);
        let delimiters = settings.get(Resource::CutChars).unwrap_or_default();
        vt.screen.selection.rules = Rules {
            delimiters: vt.screen.locale.decode(delimiters),
            line_from_word: settings.flag(Flag::TripleClickWords),
        };
    }

    /// After how many lines the parser must hand text over, if it may not write it itself.
    fn lines_per_batch(&self) -> Option<usize> {
        if !self.context.flag(Flag::SkipScroll) {
            return Some(self.frames.lines_per_frame());
        }
        let hooks = &self.context.hooks;
        let is_watched =
            hooks.is_subscribed(Hook::AddLines) || hooks.is_subscribed(Hook::ScrollBack);
        let screenful = self.context.screen().rows().saturating_sub(1).max(1);
        is_watched.then_some(screenful)
    }
}

fn configured_modes(settings: &Settings) -> [(Modes, bool); 7] {
    let has_dec_backspace = settings.get(Resource::BackspaceKey) == Some(b"DEC");
    [
        (Modes::STAY_ON_OUTPUT, !settings.flag(Flag::ScrollTtyOutput)),
        (Modes::SCROLL_ON_KEY, settings.flag(Flag::ScrollTtyKeypress)),
        (Modes::SMOOTH_SCROLL, !settings.flag(Flag::JumpScroll)),
        (Modes::BACKSPACE_SWITCHABLE, has_dec_backspace),
        (
            Modes::INTENSITY_STYLES,
            settings.flag(Flag::IntensityStyles),
        ),
        (Modes::SCROLLBAR, settings.flag(Flag::ScrollBar)),
        (
            Modes::ALTERNATE_SCROLL,
            settings.flag(Flag::AlternateScroll),
        ),
    ]
}

fn screen_options(settings: &Settings) -> ScreenSettings {
    ScreenSettings {
        follow_output: settings.flag(Flag::ScrollTtyOutput),
        view_follows_text: settings.flag(Flag::ScrollWithBuffer),
        alternate_screen: settings.flag(Flag::SecondaryScreen),
        alternate_history: settings.flag(Flag::SecondaryScroll),
        save_on_clear: settings.flag(Flag::SaveOnClear),
        keep_tabs: settings.flag(Flag::PastableTabs),
        rewrap: match settings.get(Resource::RewrapMode) {
            Some(b"always") => Rewrap::Always,
            Some(b"never") => Rewrap::Never,
            _ => Rewrap::Auto,
        },
    }
}

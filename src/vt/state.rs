//! What a program's output acts on.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::cursor_style::CursorStyle;
use super::event::Event;
use super::kitty_flags::KittyFlags;
use super::pointer_names::PointerShape;
use super::recent_sgr::RecentSgr;
use super::stacks::ScreenStacks;
use crate::picture::Pictures;
use crate::screen::Screen;
use crate::screen::modes::Modes;

/// The conformance level of the VT420, which is the latest terminal that we stand in for.
pub(super) const HIGHEST_LEVEL: u8 = 4;

/// What the user's settings decide, and a reset returns to.
#[derive(Clone, Copy, Default)]
pub struct Preferences {
    pub modes: Modes,
    pub cursor_style: CursorStyle,
    /// DA1 answers as urxvt does.
    pub legacy_device_attributes: bool,
}

/// The state that a program's output acts on.
pub struct Vt {
    pub screen: Screen,
    /// Shared with the handlers of the strings that are arriving.
    pub pictures: Rc<RefCell<Pictures>>,
    pub preferences: Preferences,
    pub modes: Modes,
    /// What `CSI ? r` restores.
    pub saved_modes: Modes,
    /// The level of xterm's modifyOtherKeys that the program asked for.
    pub modify_other_keys: u8,
    /// When set, text is handed out as [`Event::Text`], at most this many lines at a time.
    pub lines_per_batch: Option<usize>,
    /// The cursor that the program asked for in place of the user's.
    pub(super) chosen_cursor_style: Option<CursorStyle>,
    /// DECSACE: attributes change in a rectangle, and not along running text.
    pub(super) attributes_fill_rectangle: bool,
    /// DECSCL: 1 for a VT100, 2 for a VT220, and so on.
    pub(super) conformance_level: u8,
    pub(super) kitty_stacks: ScreenStacks<KittyFlags>,
    /// `None` stands for the user's own pointer.
    pub(super) pointer_shapes: ScreenStacks<Option<PointerShape>>,
    pub(super) recent_sgr: RecentSgr,
    events: VecDeque<Event>,
}

impl Vt {
    pub fn new(screen: Screen) -> Self {
        let modes = Modes::default();
        Self {
            screen,
            pictures: Rc::default(),
            preferences: Preferences::default(),
            modes,
            saved_modes: modes,
            modify_other_keys: 0,
            lines_per_batch: None,
            chosen_cursor_style: None,
            attributes_fill_rectangle: false,
            conformance_level: HIGHEST_LEVEL,
            kitty_stacks: ScreenStacks::default(),
            pointer_shapes: ScreenStacks::default(),
            recent_sgr: RecentSgr::default(),
            events: VecDeque::new(),
        }
    }

    pub(super) fn cursor_style(&self) -> CursorStyle {
        self.chosen_cursor_style
            .unwrap_or(self.preferences.cursor_style)
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    #[inline]
    pub(super) fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub(super) fn raise(&mut self, event: Event) {
        self.events.push_back(event);
    }

    pub(super) fn reply(&mut self, text: impl Into<String>) {
        self.raise(Event::Reply(text.into()));
    }
}

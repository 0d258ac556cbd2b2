//! What a program's output acts on.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::event::Event;
use super::recent_sgr::RecentSgr;
use crate::picture::Pictures;
use crate::screen::Screen;
use crate::screen::modes::Modes;

/// The state that a program's output acts on.
pub struct Vt {
    pub screen: Screen,
    /// Shared with the handlers of the strings that are arriving.
    pub pictures: Rc<RefCell<Pictures>>,
    pub modes: Modes,
    /// What `CSI ? r` restores.
    pub saved_modes: Modes,
    /// The level of xterm's modifyOtherKeys that the program asked for.
    pub modify_other_keys: u8,
    /// When set, text is handed out as [`Event::Text`], at most this many lines at a time.
    pub lines_per_batch: Option<usize>,
    pub(super) recent_sgr: RecentSgr,
    events: VecDeque<Event>,
}

/// What the terminal claims to be: a VT100 with advanced video.
pub const DEVICE_ATTRIBUTES: &str = "\x1b[?1;2c";

impl Vt {
    pub fn new(screen: Screen) -> Self {
        let modes = Modes::default();
        Self {
            screen,
            pictures: Rc::default(),
            modes,
            saved_modes: modes,
            modify_other_keys: 0,
            lines_per_batch: None,
            recent_sgr: RecentSgr::default(),
            events: VecDeque::new(),
        }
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

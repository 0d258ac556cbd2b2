//! The mapping between lines of text and pixels along the scrollbar.

use super::config::{ScrollbarConfig, ScrollbarStyle};

/// The distance from one of the NeXT style's buttons to the next.
pub const NEXT_BUTTON_PITCH: i32 = 17;
/// However long the history, the slider stays big enough to take hold of.
const SHORTEST_SLIDER: i64 = 10;
/// The NeXT style's slider has a dimple and a bevel to hold.
const SHORTEST_NEXT_SLIDER: i64 = 14;

/// The part of the text that is on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScrollPosition {
    pub rows: usize,
    /// The lines of history in use.
    pub history: usize,
    /// How many lines the view is scrolled back: from 0 to `history`.
    pub offset: usize,
}

impl ScrollPosition {
    /// The offset after moving back by that many lines.
    pub(super) fn scrolled(self, lines: i64) -> usize {
        (self.offset as i64 + lines).clamp(0, self.history as i64) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Up,
    Down,
}

impl Arrow {
    /// The offset after one step in this direction.
    pub fn step(self, view: ScrollPosition) -> usize {
        view.scrolled(if self == Self::Up { 1 } else { -1 })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Track {
    pub config: ScrollbarConfig,
    /// The height of the window, arrows included.
    pub height: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slider {
    pub top: i32,
    pub bottom: i32,
}

impl Slider {
    pub fn length(self) -> i32 {
        self.bottom - self.top
    }
}

impl Track {
    /// Where the slider's travel starts.
    pub fn start(&self) -> i32 {
        if self.config.style == ScrollbarStyle::Rxvt {
            self.config.width() + 1 + self.config.rim()
        } else {
            0
        }
    }

    pub fn end(&self) -> i32 {
        self.height
            - if self.config.style == ScrollbarStyle::Next {
                2 * NEXT_BUTTON_PITCH + 2
            } else {
                self.start()
            }
    }

    fn length(&self) -> i64 {
        (self.end() - self.start()).max(0).into()
    }

    pub fn slider(&self, view: ScrollPosition) -> Slider {
        let shortest = self
            .length()
            .min(if self.config.style == ScrollbarStyle::Next {
                SHORTEST_NEXT_SLIDER
            } else {
                SHORTEST_SLIDER
            });
        let travel = (self.length() - shortest) as u64;
        let shown = view.rows.saturating_sub(1) as u64;
        let all = (shown + view.history as u64).max(1);
        let top =
            self.start() + (view.history.saturating_sub(view.offset) as u64 * travel / all) as i32;
        Slider {
            top,
            bottom: top + (shown * travel).div_ceil(all) as i32 + shortest as i32,
        }
    }

    /// The part of `lines` that corresponds to the track above `y`.
    pub fn share(&self, y: i32, lines: usize) -> i64 {
        lines as i64 * i64::from(y - self.start()) / self.length().max(1)
    }

    /// The view's offset that starts it at the line which `y` stands for.
    pub fn offset_at(&self, y: i32, view: ScrollPosition) -> usize {
        let line = self.share(y, view.rows.saturating_sub(1) + view.history);
        ScrollPosition {
            offset: view.history,
            ..view
        }
        .scrolled(-line)
    }

    pub fn arrow_at(&self, y: i32) -> Option<Arrow> {
        match self.config.style {
            ScrollbarStyle::Rxvt if y < self.start() => Some(Arrow::Up),
            ScrollbarStyle::Rxvt if y > self.end() => Some(Arrow::Down),
            ScrollbarStyle::Next if y > self.end() + self.config.width() + 1 => Some(Arrow::Down),
            ScrollbarStyle::Next if y > self.end() => Some(Arrow::Up),
            _ => None,
        }
    }
}

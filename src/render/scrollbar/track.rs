//! The mapping between lines of text and pixels along the scrollbar.

use super::{Arrow, Look, Style, View};

/// The distance from one of the NeXT style's buttons to the next.
pub const NEXT_BUTTON_PITCH: i32 = 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Track {
    pub look: Look,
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
        if self.look.style == Style::Rxvt {
            self.look.width() + 1 + self.look.rim()
        } else {
            0
        }
    }

    pub fn end(&self) -> i32 {
        self.height
            - if self.look.style == Style::Next {
                2 * NEXT_BUTTON_PITCH + 2
            } else {
                self.start()
            }
    }

    fn length(&self) -> i64 {
        (self.end() - self.start()).max(0).into()
    }

    pub fn slider(&self, view: View) -> Slider {
        let shortest = self.length().min(if self.look.style == Style::Next {
            14
        } else {
            10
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
    pub fn offset_at(&self, y: i32, view: View) -> usize {
        let line = self.share(y, view.rows.saturating_sub(1) + view.history);
        View {
            offset: view.history,
            ..view
        }
        .scrolled(-line)
    }

    pub fn arrow_at(&self, y: i32) -> Option<Arrow> {
        match self.look.style {
            Style::Rxvt if y < self.start() => Some(Arrow::Up),
            Style::Rxvt if y > self.end() => Some(Arrow::Down),
            Style::Next if y > self.end() + self.look.width() + 1 => Some(Arrow::Down),
            Style::Next if y > self.end() => Some(Arrow::Up),
            _ => None,
        }
    }
}

//! The scrollbar in its four styles: what it shows, and what the mouse does with it.

mod config;
mod figures;
mod painter;
mod track;

use std::rc::Rc;

use x11rb::protocol::xproto::Window;

pub use self::config::{Align, ScrollbarConfig, ScrollbarStyle};
use self::figures::Figure;
use self::painter::Painter;
use self::track::Track;
pub use self::track::{Arrow, ScrollPosition};
use crate::report::Result;
use crate::terminal::palette::Palette;
use crate::x11::{Display, Visual};

/// What a button that is down has hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Grip {
    Arrow(Arrow),
    /// The slider, this many pixels below its top.
    Slider(i32),
}

/// The state of a scrollbar. Methods that scroll return the new `ScrollPosition::offset`.
pub struct Scrollbar {
    track: Track,
    grip: Option<Grip>,
    shown: Option<Figure>,
    painter: Option<Painter>,
}

impl Scrollbar {
    /// A scrollbar as high as the top-level window.
    pub fn new(config: ScrollbarConfig, height: u16) -> Self {
        Self {
            track: Track {
                config,
                height: height.into(),
            },
            grip: None,
            shown: None,
            painter: None,
        }
    }

    pub fn config(&self) -> ScrollbarConfig {
        self.track.config
    }

    pub fn set_height(&mut self, height: u16) {
        self.track.height = height.into();
    }

    /// Has the next `draw` start afresh, as it must after an exposure or a change of colours.
    pub fn invalidate(&mut self) {
        self.shown = None;
    }

    /// Draws what has changed, if anything.
    pub fn draw(
        &mut self,
        display: &Rc<Display>,
        window: Window,
        view: ScrollPosition,
        visual: &Visual,
        palette: &Palette,
    ) -> Result<()> {
        let wanted = self.figure(view);
        let shown = self.shown.replace(wanted);
        let rows = wanted.rows_changed_since(shown.as_ref());
        if rows.is_empty() {
            return Ok(());
        }
        let painter = match &self.painter {
            Some(painter) => painter,
            None => self.painter.insert(Painter::new(display, window)?),
        };
        let pixel = |slot: u16| visual.pixel(self.track.config.color(palette, slot));
        painter.paint(&wanted, rows, &pixel)
    }

    fn figure(&self, view: ScrollPosition) -> Figure {
        Figure {
            track: self.track,
            slider: self.track.slider(view),
            has_history: view.history > 0,
            pressed: self.held_arrow(),
        }
    }

    pub fn arrow_at(&self, y: i16) -> Option<Arrow> {
        self.track.arrow_at(y.into())
    }

    /// The arrow that is being held down, whose step should repeat.
    pub fn held_arrow(&self) -> Option<Arrow> {
        if let Some(Grip::Arrow(arrow)) = self.grip {
            Some(arrow)
        } else {
            None
        }
    }

    pub fn press(&mut self, button: u8, y: i16, view: ScrollPosition) -> usize {
        self.grip = None;
        if let Some(arrow) = self.arrow_at(y) {
            self.grip = (arrow.step(view) != view.offset).then_some(Grip::Arrow(arrow));
            return arrow.step(view);
        }
        let y = i32::from(y);
        let slider = self.track.slider(view);
        let ScrollbarConfig { style, align, .. } = self.track.config;
        let page = view.rows as i64 - 1;
        match button {
            2 => {
                let depth = match align {
                    Align::Top => 0,
                    Align::Centre => slider.length() / 2,
                    Align::Bottom => slider.length(),
                };
                self.grip = Some(Grip::Slider(depth));
                let stays =
                    style != ScrollbarStyle::Xterm && (slider.top..=slider.bottom).contains(&y);
                if stays {
                    view.offset
                } else {
                    self.track.offset_at(y - depth, view)
                }
            }
            1 if style == ScrollbarStyle::Xterm => view.scrolled(-self.track.share(y, view.rows)),
            3 if style == ScrollbarStyle::Xterm => view.scrolled(self.track.share(y, view.rows)),
            1 | 3 if y < slider.top => view.scrolled(page),
            1 | 3 if y > slider.bottom => view.scrolled(-page),
            1 | 3 => {
                let keeps_place = button == 1 && align == Align::Centre;
                self.grip = Some(Grip::Slider(if keeps_place { y - slider.top } else { 0 }));
                view.offset
            }
            _ => view.offset,
        }
    }

    pub fn drag(&self, y: i16, view: ScrollPosition) -> usize {
        match self.grip {
            Some(Grip::Slider(depth)) => self.track.offset_at(i32::from(y) - depth, view),
            _ => view.offset,
        }
    }

    pub fn release(&mut self) {
        self.grip = None;
    }
}

#[cfg(test)]
mod tests;

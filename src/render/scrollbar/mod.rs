//! The scrollbar in its four styles: what it shows, and what the mouse does with it.

mod figures;
mod painter;
mod track;

use std::rc::Rc;

use x11rb::protocol::xproto::Window;

use self::painter::Painter;
use self::track::{Slider, Track};
use super::Palette;
use crate::config::color::{Rgba, slot};
use crate::report::Result;
use crate::x11::window::Gutter;
use crate::x11::{Display, Visual};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Rxvt,
    Plain,
    Next,
    Xterm,
}

/// The part of the slider that the middle button brings to the pointer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Top,
    #[default]
    Centre,
    Bottom,
}

impl Style {
    pub fn from_name(name: &str) -> Self {
        by_prefix(
            name,
            &[
                ("plain", Self::Plain),
                ("next", Self::Next),
                ("xterm", Self::Xterm),
            ],
        )
    }
}

impl Align {
    pub fn from_name(name: &str) -> Self {
        by_prefix(name, &[("top", Self::Top), ("bottom", Self::Bottom)])
    }
}

fn by_prefix<T: Copy + Default>(name: &str, choices: &[(&str, T)]) -> T {
    let name = name.to_ascii_lowercase();
    choices
        .iter()
        .find(|(prefix, _)| name.starts_with(prefix))
        .map_or(T::default(), |&(_, choice)| choice)
}

/// The user's settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub style: Style,
    pub thickness: Option<i32>,
    /// Whether the rxvt style goes without a trough.
    pub floating: bool,
    pub on_right: bool,
    pub align: Align,
}

impl Look {
    pub fn gutter(&self) -> Gutter {
        Gutter {
            width: (self.width() + 2 * self.rim()) as u16,
            on_right: self.on_right,
        }
    }

    /// The colour slot of the scrollbar window's background.
    pub fn background_slot(&self) -> u16 {
        if self.rim() > 0 {
            slot::TROUGH
        } else {
            slot::BORDER
        }
    }

    /// No style follows the focus. With fading on, the rxvt style is always faded, and has black edges.
    fn color(&self, palette: &Palette, slot: u16) -> Rgba {
        match palette.faded(slot).filter(|_| self.style == Style::Rxvt) {
            Some(_) if slot != slot::SCROLLBAR => Rgba {
                r: 0,
                g: 0,
                b: 0,
                a: 0,
            },
            Some(faded) => faded,
            None => palette.unfaded(slot),
        }
    }

    /// The width inside the trough's rim.
    fn width(&self) -> i32 {
        match (self.style, self.thickness) {
            (Style::Next, _) => 19,
            (_, Some(chosen @ 5..)) => chosen.min(100),
            (Style::Rxvt, _) => 10,
            (Style::Plain, _) => 7,
            (Style::Xterm, _) => 15,
        }
    }

    fn rim(&self) -> i32 {
        i32::from(self.style == Style::Rxvt && !self.floating)
    }
}

/// The part of the text that is on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    pub rows: usize,
    /// The lines of history in use.
    pub history: usize,
    /// How many lines the view is scrolled back: from 0 to `history`.
    pub offset: usize,
}

impl View {
    /// The offset after moving back by that many lines.
    fn scrolled(self, lines: i64) -> usize {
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
    pub fn step(self, view: View) -> usize {
        view.scrolled(if self == Self::Up { 1 } else { -1 })
    }
}

/// What a button that is down has hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Grip {
    Arrow(Arrow),
    /// The slider, this many pixels below its top.
    Slider(i32),
}

/// Everything that the picture depends on, but for colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Appearance {
    track: Track,
    slider: Slider,
    has_history: bool,
    pressed: Option<Arrow>,
}

/// The state of a scrollbar. Methods that scroll return the new `View::offset`.
pub struct Scrollbar {
    track: Track,
    grip: Option<Grip>,
    shown: Option<Appearance>,
    painter: Option<Painter>,
}

impl Scrollbar {
    /// A scrollbar as high as the top-level window.
    pub fn new(look: Look, height: u16) -> Self {
        Self {
            track: Track {
                look,
                height: height.into(),
            },
            grip: None,
            shown: None,
            painter: None,
        }
    }

    pub fn look(&self) -> Look {
        self.track.look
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
        view: View,
        visual: &Visual,
        palette: &Palette,
    ) -> Result<()> {
        let (track, slider) = (self.track, self.track.slider(view));
        let wanted = Appearance {
            track,
            slider,
            has_history: view.history > 0,
            pressed: self.held_arrow(),
        };
        let figures = match self.shown.replace(wanted) {
            Some(shown) if shown == wanted => return Ok(()),
            Some(shown) if Appearance { slider, ..shown } == wanted => {
                figures::slide(shown.slider, &wanted)
            }
            _ => figures::whole(&wanted),
        };
        let painter = match &self.painter {
            Some(painter) => painter,
            None => self.painter.insert(Painter::new(display, window)?),
        };
        let pixel = |slot: u16| visual.pixel(track.look.color(palette, slot));
        figures
            .iter()
            .try_for_each(|figure| painter.paint(figure, &pixel))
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

    pub fn press(&mut self, button: u8, y: i16, view: View) -> usize {
        self.grip = None;
        if let Some(arrow) = self.arrow_at(y) {
            self.grip = (arrow.step(view) != view.offset).then_some(Grip::Arrow(arrow));
            return arrow.step(view);
        }
        let (y, slider, Look { style, align, .. }) =
            (i32::from(y), self.track.slider(view), self.look());
        let page = view.rows as i64 - 1;
        match button {
            2 => {
                let depth = match align {
                    Align::Top => 0,
                    Align::Centre => slider.length() / 2,
                    Align::Bottom => slider.length(),
                };
                self.grip = Some(Grip::Slider(depth));
                let stays = style != Style::Xterm && (slider.top..=slider.bottom).contains(&y);
                if stays {
                    view.offset
                } else {
                    self.track.offset_at(y - depth, view)
                }
            }
            1 if style == Style::Xterm => view.scrolled(-self.track.share(y, view.rows)),
            3 if style == Style::Xterm => view.scrolled(self.track.share(y, view.rows)),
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

    pub fn drag(&self, y: i16, view: View) -> usize {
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
mod tests {
    use super::*;

    const VIEW: View = View {
        rows: 11,
        history: 90,
        offset: 40,
    };

    fn bar(style: &str) -> Scrollbar {
        Scrollbar::new(
            Look {
                style: Style::from_name(style),
                ..Look::default()
            },
            224,
        )
    }

    #[test]
    fn widths_follow_style_and_thickness() {
        let width = |style, thickness| {
            Look {
                thickness,
                ..bar(style).look()
            }
            .gutter()
            .width
        };
        assert_eq!(
            ["other", "Plain", "NeXTstep", "xterm"].map(|style| width(style, None)),
            [12, 7, 19, 15]
        );
        assert_eq!(
            [4, 5, 500].map(|pixels| width("plain", Some(pixels))),
            [7, 5, 100]
        );
        assert_eq!(width("next", Some(30)), 19);
    }

    #[test]
    fn arrows_step_and_the_trough_pages() {
        let mut bar = bar("rxvt");
        assert_eq!(
            [20, 200, 220, 3].map(|y| bar.press(1, y, VIEW)),
            [50, 30, 39, 41]
        );
        assert_eq!(bar.held_arrow(), Some(Arrow::Up));
        bar.release();
        assert_eq!(bar.held_arrow(), None);
    }

    #[test]
    fn the_slider_follows_a_drag_to_both_ends() {
        let mut bar = bar("rxvt");
        assert_eq!(bar.press(1, 120, VIEW), 40);
        assert_eq!([-500, 145, 5000].map(|y| bar.drag(y, VIEW)), [90, 30, 0]);
        bar.release();
        assert_eq!(bar.drag(0, VIEW), 40);
    }

    #[test]
    fn the_xterm_style_scrolls_further_the_lower_it_is_clicked() {
        let mut bar = bar("xterm");
        assert_eq!([bar.press(1, 112, VIEW), bar.press(3, 223, VIEW)], [35, 50]);
    }

    #[test]
    fn any_height_and_any_history_are_safe() {
        let view = View {
            rows: 1,
            history: 100_000_000,
            offset: 7,
        };
        for style in ["rxvt", "plain", "next", "xterm"] {
            for height in [1, 24, 36, i16::MAX as u16] {
                let mut bar = bar(style);
                bar.set_height(height);
                for (button, y) in [(1, 12), (2, 0), (2, i16::MAX), (3, i16::MIN)] {
                    assert!(bar.press(button, y, view).max(bar.drag(y, view)) <= view.history);
                }
            }
        }
    }
}

//! OSC 8 links under the pointer: showing where they lead, and opening them.

use std::cell::Cell;
use std::ffi::OsString;

use super::mouse::Pixel;
use crate::config::{Resource, Settings};
use crate::input::iso14755::Entry;
use crate::input::mouse::LEFT;
use crate::input::{Modifiers, links};
use crate::report::Result;
use crate::screen::overlay::{Overlay, OverlayId};
use crate::screen::style::Style;
use crate::screen::{Column, Point};
use crate::terminal::Terminal;

/// Tried in turn when `url-launcher` is not set.
const LAUNCHERS: [&str; 2] = ["sensible-browser", "xdg-open"];

#[derive(Default)]
pub(super) struct Hover {
    pointer: Cell<Option<Pixel>>,
    /// The box that shows the target.
    label: Cell<Option<OverlayId>>,
    /// The link on which a Control-click has begun.
    pressed: Cell<Option<u32>>,
}

impl Terminal {
    pub(super) fn hover_over(&self, pointer: Option<Pixel>) {
        self.input.hover.pointer.set(pointer);
        self.update_hover();
    }

    /// Underlines and labels the link that is now under the pointer, whichever of the two has moved.
    pub(super) fn update_hover(&self) {
        let (hover, pointer) = (&self.input.hover, self.input.hover.pointer.get());
        let link = pointer.and_then(|pixel| self.link_under(pixel));
        let id = link.as_ref().map_or(0, |(id, _)| *id);
        if std::mem::replace(&mut self.screen().hovered_link, id) == id {
            return;
        }
        let row = pointer
            .and_then(|pixel| self.cell_under(pixel))
            .map_or(0, |(row, _)| row);
        let mut screen = self.screen();
        let label = link
            .and_then(|(_, target)| screen.encode_cells(&links::label(&target)))
            .map(|cells| {
                let place = if row + 1 == screen.rows() { 0 } else { -1 };
                let mut overlay = Overlay::new(
                    0,
                    place,
                    cells.len().min(screen.cols()),
                    1,
                    Style::OVERLAY.0,
                    false,
                );
                overlay.set(0, 0, &cells, &[]);
                screen.overlays.add(overlay)
            });
        if let Some(old) = hover.label.replace(label) {
            screen.overlays.remove(old);
        }
        self.request_frame();
    }

    fn link_under(&self, pixel: Pixel) -> Option<(u32, String)> {
        let (row, col) = self.cell_under(pixel)?;
        let mut screen = self.screen();
        let point = Point {
            row: screen.view_start() + row as i32,
            col: Column(col),
        };
        screen
            .link_at(point)
            .map(|(id, target)| (id, target.into()))
    }

    /// Returns whether this press is a Control-click on a link. Shift is added only to get past reporting.
    pub(super) fn press_link(&self, button: u8, held: Modifiers, pixel: Pixel) -> bool {
        let needs_shift = self.is_reporting(Modifiers::empty());
        let link = self
            .link_under(pixel)
            .filter(|_| button == LEFT && held.control() && held.shift() == needs_shift);
        self.input.hover.pressed.set(link.map(|(id, _)| id));
        if self.is_link_pressed() {
            self.set_entry(Entry::Off);
        }
        self.is_link_pressed()
    }

    pub(super) fn is_link_pressed(&self) -> bool {
        self.input.hover.pressed.get().is_some()
    }

    pub(super) fn take_pressed_link(&self) -> Option<u32> {
        self.input.hover.pressed.take()
    }

    /// Opens the link, unless the pointer or the text has moved away since the press.
    pub(super) fn release_link(&self, pressed: u32, pixel: Pixel) -> Result<()> {
        let Some((_, target)) = self.link_under(pixel).filter(|(id, _)| *id == pressed) else {
            return Ok(());
        };
        let settings = self.settings.borrow();
        if !links::may_open(
            &target,
            &settings.text(Resource::LinkSchemes).unwrap_or_default(),
        ) {
            return Err(error!(
                "not opening {}: linkSchemes does not list its scheme",
                links::label(&target)
            ));
        }
        match settings
            .x_resource("url-launcher")
            .map(String::from_utf8_lossy)
            .filter(|name| !name.trim().is_empty())
        {
            Some(launcher) => launch(&launcher, &target, &settings),
            None => launch(LAUNCHERS[0], &target, &settings)
                .or_else(|_| launch(LAUNCHERS[1], &target, &settings)),
        }
    }
}

fn launch(launcher: &str, target: &str, settings: &Settings) -> Result<()> {
    let argv: Vec<OsString> = links::command(launcher, target)
        .into_iter()
        .map(OsString::from)
        .collect();
    crate::pty::launch(&argv, settings.env())
}

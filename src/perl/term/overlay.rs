//! `urxvt::overlay`: a box over the screen, which lasts as long as its object.

use std::rc::{Rc, Weak};

use super::object::{TERM, Term};
use super::rows::codes_of;
use crate::perl::bridge::{Class, Handle, Package, Renditions};
use crate::report::Result;
use crate::screen::overlay::{Overlay, OverlayId, Overlays};
use crate::screen::style::Style;
use crate::terminal::Terminal;

/// The one value of the `$border` argument that draws a border.
const BORDERED: i32 = 2;

struct Held {
    terminal: Weak<Terminal>,
    id: OverlayId,
}

impl Class for Held {
    const PACKAGE: &'static str = "urxvt::overlay";
}

impl Held {
    fn change(&self, work: impl FnOnce(&mut Overlays, OverlayId)) -> Result<()> {
        let terminal = self
            .terminal
            .upgrade()
            .filter(|terminal| Term::of(terminal).is_some());
        let terminal =
            terminal.ok_or_else(|| error!("the terminal of this overlay is already destroyed"))?;
        work(&mut terminal.screen().overlays, self.id);
        terminal.frames.request();
        Ok(())
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        // It may have gone with its terminal.
        let _ = self.change(Overlays::remove);
    }
}

pub fn define() {
    TERM.define("overlay", create);
    let overlay = Package(Held::PACKAGE);
    overlay.define("show", |held: Handle<Held>| {
        held.change(|overlays, id| overlays.show(id, true))
    });
    overlay.define("hide", |held: Handle<Held>| {
        held.change(|overlays, id| overlays.show(id, false))
    });
    overlay.define(
        "set",
        |held: Handle<Held>, x, y, text: String, renditions: Option<Renditions>| {
            held.change(|overlays, id| {
                if let Some(overlay) = overlays.get_mut(id) {
                    overlay.set(
                        x,
                        y,
                        &codes_of(&text),
                        renditions.as_ref().map_or(&[], |given| &given.0),
                    );
                }
            })
        },
    );
}

fn create(
    term: Term,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    style: Option<u32>,
    border: Option<i32>,
) -> Handle<Held> {
    let [width, height] = [width, height].map(|cells| cells.max(0) as usize);
    let is_bordered = border.is_none_or(|border| border == BORDERED);
    let overlay = Overlay::new(
        x,
        y,
        width,
        height,
        style.unwrap_or(Style::OVERLAY.0),
        is_bordered,
    );
    let id = term.screen().overlays.add(overlay);
    term.frames.request();
    Handle::new(Held {
        terminal: Rc::downgrade(&term),
        id,
    })
}

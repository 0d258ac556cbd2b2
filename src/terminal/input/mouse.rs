//! Buttons and motion: to an extension, to the program as reports, or to selecting and pasting.

use std::rc::Rc;

use super::character_entry::CharacterEntry;
use super::events::PointerEvent;
use super::links::Links;
use super::selecting::Selecting;
use super::wheel::Wheel;
use crate::config::Resource;
use crate::input::Modifiers;
use crate::input::mouse::{self, Clicks, LEFT, MIDDLE, RIGHT, Report, WHEEL_DOWN, WHEEL_UP};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::screen::selection::{Gesture, Unit};
use crate::shared::Shared;
use crate::terminal::context::Context;
use crate::terminal::dimensions::Pixel;
use crate::terminal::frames::Frames;
use crate::terminal::frontend::Which;
use crate::terminal::hooks::{Arg, Hook};
use crate::terminal::selections::Selections;
use crate::terminal::tty::Tty;
use crate::terminal::viewport::Viewport;

const DEFAULT_MULTI_CLICK_MS: u32 = 500;
/// Motion this soon after a press is an unsteady hand, not a drag.
const STEADYING_MS: u32 = 50;

/// What earlier events mean for the next.
#[derive(Default)]
pub struct History {
    clicks: Clicks,
    /// The modifiers at the last press, which count until its release.
    held_at_press: Modifiers,
    /// The link on which a Control-click has begun.
    pressed_link: Option<u32>,
    /// The position in the last motion that was reported.
    reported: Option<[u32; 2]>,
}

pub struct Mouse {
    pub(in crate::terminal) context: Rc<Context>,
    pub(in crate::terminal) frames: Rc<Frames>,
    pub(in crate::terminal) viewport: Rc<Viewport>,
    pub(in crate::terminal) tty: Rc<Tty>,
    pub(in crate::terminal) selections: Rc<Selections>,
    pub(in crate::terminal) entry: Rc<CharacterEntry>,
    pub(in crate::terminal) links: Rc<Links>,
    pub(in crate::terminal) wheel: Rc<Wheel>,
    pub(in crate::terminal) selecting: Rc<Selecting>,
    pub(in crate::terminal) history: Shared<History>,
}

impl Mouse {
    fn is_wanted_by_program(&self) -> bool {
        self.context.modes().intersects(Modes::MOUSE_REPORTING)
    }

    /// Whether the mouse belongs to the program. Shift takes it back.
    pub fn is_reporting(&self, held: Modifiers) -> bool {
        self.is_wanted_by_program() && !held.shift()
    }

    /// Whether motion matters even while no button is down.
    pub fn wants_motion(&self) -> bool {
        let motion_reports = Modes::MOUSE_DRAGS | Modes::MOUSE_MOTION;
        self.context.modes().intersects(motion_reports) || self.context.screen().has_links()
    }

    pub fn press(&self, button: u8, event: &PointerEvent) {
        let held = event.modifiers;
        self.history.borrow_mut().held_at_press = held;
        self.entry.rule_out_tap();
        if self.offer(Hook::ButtonPress, event)
            || self.press_link(button, event)
            || self.entry.inspect(event.pixel)
        {
            return;
        }
        let is_repeat = self.count_click(button, event);
        match button {
            _ if self.is_reporting(held) => {
                self.report(mouse::Gesture::Press(button), held, event.pixel)
            }
            LEFT => self.press_left(event, is_repeat),
            RIGHT => self.extend_by_click(event.pixel, is_repeat),
            _ => {}
        }
    }

    /// Returns whether an extension has consumed the event.
    fn offer(&self, hook: Hook, event: &PointerEvent) -> bool {
        self.context.hook(hook, &[Arg::Event(event.source)])
    }

    /// Returns whether this press is a Control-click on a link. Shift is added only to get past reporting.
    fn press_link(&self, button: u8, event: &PointerEvent) -> bool {
        let held = event.modifiers;
        let opens = button == LEFT && held.control() && held.shift() == self.is_wanted_by_program();
        let link = self.links.id_under(event.pixel).filter(|_| opens);
        self.history.borrow_mut().pressed_link = link;
        if link.is_some() {
            self.entry.cancel();
        }
        link.is_some()
    }

    /// Returns whether the press is part of a double or triple click.
    fn count_click(&self, button: u8, event: &PointerEvent) -> bool {
        let limit = self.context.count(Resource::MultiClickTime);
        let limit = limit.unwrap_or(DEFAULT_MULTI_CLICK_MS);
        let clicks = &mut self.history.borrow_mut().clicks;
        clicks.press(button, event.time.0, limit)
    }

    fn press_left(&self, event: &PointerEvent, is_repeat: bool) {
        let held = event.modifiers;
        self.context.screen().selection.rectangular = held.meta();
        // While a program has the mouse, Shift only takes it back.
        if held.shift() && !self.is_wanted_by_program() {
            return self.extend_by_click(event.pixel, is_repeat);
        }
        let unit = match self.history.borrow_mut().clicks.advance() {
            1 => Unit::Character,
            2 => Unit::Word,
            _ => Unit::Line,
        };
        if unit == Unit::Word && !held.meta() && self.context.hook(Hook::SelExtend, &[]) {
            self.history.borrow_mut().clicks.stay_on_double();
            self.selecting.adopt(unit);
        } else {
            self.selecting.begin(event.pixel, unit);
        }
    }

    fn extend_by_click(&self, pixel: Pixel, is_repeat: bool) {
        let gesture = if is_repeat {
            Gesture::Cycle
        } else {
            Gesture::Grab
        };
        self.selecting.extend(pixel, gesture);
    }

    /// A button was released somewhere other than on the text.
    pub fn abandon(&self) {
        self.selecting.stop_dragging();
        self.history.borrow_mut().pressed_link = None;
    }

    pub fn release(&self, button: u8, event: &PointerEvent) -> Result<()> {
        let held_at_press = self.history.borrow().held_at_press;
        let pressed_link = self.history.borrow_mut().pressed_link.take();
        self.selecting.stop_dragging();
        if self.offer(Hook::ButtonRelease, event) || self.entry.has_pointer() {
            return Ok(());
        }
        if let Some(link) = pressed_link.filter(|_| button == LEFT) {
            return self.links.open(link, event.pixel);
        }
        match button {
            _ if self.is_reporting(held_at_press) => {
                self.report(mouse::Gesture::Release(button), held_at_press, event.pixel)
            }
            LEFT | RIGHT => self.finish_selecting(button, event),
            MIDDLE => self.paste(event),
            WHEEL_UP => self.wheel.turned(1, event.modifiers),
            WHEEL_DOWN => self.wheel.turned(-1, event.modifiers),
            _ => {}
        }
        Ok(())
    }

    fn finish_selecting(&self, button: u8, event: &PointerEvent) {
        let is_single_click = button == LEFT && self.history.borrow().clicks.count() <= 1;
        if is_single_click && self.is_wanted_by_program() {
            self.selecting.extend(event.pixel, Gesture::Drag);
        }
        self.selections.make(event.time);
    }

    /// Letting go outside the text cancels a paste.
    fn paste(&self, event: &PointerEvent) {
        if self.viewport.cell_under(event.pixel).is_none() {
            return;
        }
        let which = if event.modifiers.meta() {
            Which::Clipboard
        } else {
            Which::Primary
        };
        self.selections.request(which, event.time);
    }

    pub fn moved(&self, event: &PointerEvent) {
        let history = self.history.borrow();
        let button = event.buttons.dragging(history.clicks.last_button());
        let held = match button {
            Some(_) => history.held_at_press,
            None => event.modifiers,
        };
        drop(history);

        let is_reporting = self.is_reporting(held);
        let hovers = !is_reporting && button.is_none();
        self.links.hover(hovers.then_some(event.pixel));
        if is_reporting {
            let gesture = button.map_or(mouse::Gesture::Move, mouse::Gesture::Drag);
            self.report(gesture, held, event.pixel);
        } else if !self.offer(Hook::MotionNotify, event) {
            self.drag(event);
        }
    }

    fn drag(&self, event: &PointerEvent) {
        let gesture = if event.buttons.contains(RIGHT) {
            Gesture::Adjust
        } else if event.buttons.contains(LEFT) {
            Gesture::Drag
        } else {
            return;
        };
        let is_meant = self.history.borrow().clicks.since_press(event.time.0) > STEADYING_MS;
        let is_on_link = self.history.borrow().pressed_link.is_some();
        if is_meant && !self.entry.inspect(event.pixel) && !is_on_link {
            self.selecting.drag(event.pixel, gesture);
        }
    }

    fn report(&self, gesture: mouse::Gesture, modifiers: Modifiers, pixel: Pixel) {
        let cell = self.viewport.cell_near(pixel);
        let report = Report {
            gesture,
            modifiers,
            row: cell.row,
            col: cell.col.0,
            pixel: self
                .context
                .dimensions()
                .map_or(pixel, |size| size.nearest_in_text(pixel)),
        };
        let modes = self.context.modes();
        let Some(bytes) = report.encode(modes) else {
            return;
        };
        let is_motion = matches!(gesture, mouse::Gesture::Move | mouse::Gesture::Drag(_));
        let position = report.position(modes);
        if is_motion && self.history.borrow_mut().reported.replace(position) == Some(position) {
            return;
        }
        self.frames.expect_echo();
        self.tty.write(&bytes);
    }
}

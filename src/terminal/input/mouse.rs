//! Buttons and motion: to an extension, to the program as reports, or to selecting and pasting.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ButtonPressEvent, KeyButMask, MotionNotifyEvent, Window};

use crate::config::{Flag, Resource};
use crate::input::Modifiers;
use crate::input::mouse::{self, Clicks, LEFT, MIDDLE, RIGHT, Report, WHEEL_DOWN, WHEEL_UP};
use crate::reactor::Watch;
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::screen::selection::{Gesture, Unit};
use crate::screen::{Column, Point};
use crate::terminal::{Arg, Hook, Terminal};
use crate::x11::selection::Which;

const DEFAULT_MULTI_CLICK_MS: u32 = 500;
const DEFAULT_BLANK_SECONDS: u32 = 2;
/// Motion this soon after a press is an unsteady hand, not a drag.
const STEADYING_MS: u32 = 50;

/// A place in pixels from the corner of the text. It may lie outside.
pub(super) type Pixel = (i16, i16);

#[derive(Default)]
pub(super) struct Mouse {
    clicks: RefCell<Clicks>,
    /// The modifiers at the last press, which count until its release.
    held_at_press: Cell<Modifiers>,
    /// The cell of the last motion that was reported.
    reported: Cell<Option<(usize, usize)>>,
    blank_timer: Cell<Option<Watch>>,
}

/// The button that is being dragged with: `preferred` if that is down.
fn dragging_button(state: KeyButMask, preferred: u8) -> Option<u8> {
    let is_down =
        |button: &u8| (LEFT..=RIGHT).contains(button) && u16::from(state) & 0x80 << button != 0;
    [preferred, LEFT, MIDDLE, RIGHT].into_iter().find(is_down)
}

impl Terminal {
    pub(super) fn button_pressed(&self, event: &ButtonPressEvent) -> Result<()> {
        let (held, pixel) = (self.modifiers(event.state), (event.event_x, event.event_y));
        self.input.mouse.held_at_press.set(held);
        self.show_pointer()?;
        if !self.is_text_window(event.event) {
            self.scrollbar_pressed(event, self.is_reporting(held));
        } else if !self.hook(
            Hook::ButtonPress,
            &[Arg::Event(&Event::ButtonPress(*event))],
        ) && !self.press_link(event.detail, held, pixel)
            && !self.inspect_at(pixel)
        {
            let limit = self
                .count_setting(Resource::MultiClickTime)
                .unwrap_or(DEFAULT_MULTI_CLICK_MS);
            let is_repeat =
                self.input
                    .mouse
                    .clicks
                    .borrow_mut()
                    .press(event.detail, event.time, limit);
            match event.detail {
                button if self.is_reporting(held) => {
                    self.report_mouse(mouse::Gesture::Press(button), held, pixel)
                }
                LEFT => self.left_pressed(pixel, held, is_repeat),
                RIGHT => self.extend_by_click(pixel, is_repeat),
                _ => {}
            }
        }
        Ok(())
    }

    fn left_pressed(&self, pixel: Pixel, held: Modifiers, is_repeat: bool) {
        self.screen().selection.rectangular = held.meta();
        // While a program has the mouse, Shift only takes it back.
        if held.shift() && !self.modes().intersects(Modes::MOUSE_REPORTING) {
            return self.extend_by_click(pixel, is_repeat);
        }
        let clicks = self.input.mouse.clicks.borrow_mut().advance();
        let unit = [Unit::Character, Unit::Word, Unit::Line][usize::from(clicks - 1)];
        if unit == Unit::Word && !held.meta() && self.hook(Hook::SelExtend, &[]) {
            self.input.mouse.clicks.borrow_mut().stay_on_double();
            self.screen().adopt_selection(Some(unit));
        } else {
            let point = self.point_near(pixel);
            self.screen().select_from(point, unit);
        }
        self.request_frame();
    }

    fn extend_by_click(&self, pixel: Pixel, is_repeat: bool) {
        self.extend_selection(
            pixel,
            if is_repeat {
                Gesture::Cycle
            } else {
                Gesture::Grab
            },
        );
    }

    pub(super) fn extend_selection(&self, pixel: Pixel, gesture: Gesture) {
        let point = self.point_near(pixel);
        self.screen().select_to(point, gesture);
        self.request_frame();
    }

    pub(super) fn button_released(&self, event: &ButtonPressEvent) -> Result<()> {
        let (held, pixel) = (self.modifiers(event.state), (event.event_x, event.event_y));
        let held_at_press = self.input.mouse.held_at_press.get();
        self.stop_dragging();
        let pressed_link = self.take_pressed_link();
        if !self.is_text_window(event.event)
            || self.hook(
                Hook::ButtonRelease,
                &[Arg::Event(&Event::ButtonRelease(*event))],
            )
            || self.input.entry.get().takes_pointer()
        {
            return Ok(());
        }
        match (event.detail, pressed_link) {
            (LEFT, Some(link)) => self.release_link(link, pixel)?,
            (button, _) if self.is_reporting(held_at_press) => {
                self.report_mouse(mouse::Gesture::Release(button), held_at_press, pixel);
            }
            (LEFT | RIGHT, _) => {
                let is_single =
                    event.detail == LEFT && self.input.mouse.clicks.borrow().count() <= 1;
                if is_single && self.modes().intersects(Modes::MOUSE_REPORTING) {
                    self.extend_selection(pixel, Gesture::Drag);
                }
                self.make_selection(event.time);
            }
            (MIDDLE, _) if self.cell_under(pixel).is_some() => {
                self.request_selection(
                    if held.meta() {
                        Which::Clipboard
                    } else {
                        Which::Primary
                    },
                    event.time,
                );
            }
            (WHEEL_UP, _) => self.wheel_turned(1, held),
            (WHEEL_DOWN, _) => self.wheel_turned(-1, held),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn pointer_moved(&self, event: &MotionNotifyEvent) -> Result<()> {
        self.show_pointer()?;
        if !self.is_text_window(event.event) {
            self.scrollbar_dragged(event.event_y);
            return Ok(());
        }
        let (mouse, pixel) = (&self.input.mouse, (event.event_x, event.event_y));
        let button = dragging_button(event.state, mouse.clicks.borrow().last_button());
        let held = if button.is_some() {
            mouse.held_at_press.get()
        } else {
            self.modifiers(event.state)
        };
        let is_reporting = self.is_reporting(held);
        self.hover_over(Some(pixel).filter(|_| !is_reporting && button.is_none()));
        if is_reporting {
            self.report_mouse(
                button.map_or(mouse::Gesture::Move, mouse::Gesture::Drag),
                held,
                pixel,
            );
        } else if !self.hook(
            Hook::MotionNotify,
            &[Arg::Event(&Event::MotionNotify(*event))],
        ) && event
            .state
            .intersects(KeyButMask::BUTTON1 | KeyButMask::BUTTON3)
            && mouse.clicks.borrow().since_press(event.time) > STEADYING_MS
            && !self.inspect_at(pixel)
            && !self.is_link_pressed()
        {
            let gesture = if event.state.contains(KeyButMask::BUTTON3) {
                Gesture::Adjust
            } else {
                Gesture::Drag
            };
            self.extend_selection(pixel, gesture);
            self.scroll_towards(pixel, gesture);
        }
        Ok(())
    }

    /// Whether the mouse belongs to the program. Shift takes it back.
    pub(super) fn is_reporting(&self, held: Modifiers) -> bool {
        self.modes().intersects(Modes::MOUSE_REPORTING) && !held.shift()
    }

    fn report_mouse(&self, gesture: mouse::Gesture, modifiers: Modifiers, pixel: Pixel) {
        let (row, col) = self.cell_near(pixel, 0);
        let Some(bytes) = (Report {
            gesture,
            modifiers,
            row,
            col,
        })
        .encode(self.modes()) else {
            return;
        };
        let is_motion = matches!(gesture, mouse::Gesture::Move | mouse::Gesture::Drag(_));
        if !is_motion || self.input.mouse.reported.replace(Some((row, col))) != Some((row, col)) {
            self.expect_echo();
            self.write(&bytes);
        }
    }

    /// Returns whether ISO 14755 has the pointer.
    fn inspect_at(&self, pixel: Pixel) -> bool {
        let is_inspecting = self.input.entry.get().takes_pointer();
        if let Some((row, col)) = self.cell_under(pixel).filter(|_| is_inspecting) {
            self.inspect(row, col);
        }
        is_inspecting
    }

    fn is_text_window(&self, window: Window) -> bool {
        self.windows().is_some_and(|windows| windows.vt == window)
    }

    /// The row and column of the view nearest to a pixel, allowing `beyond` columns past the last.
    fn cell_near(&self, (x, y): Pixel, beyond: usize) -> (usize, usize) {
        let Some(cell) = self.layout().map(|layout| layout.metrics.cell) else {
            return (0, 0);
        };
        let index = |pixels: i16, size: u16, count: usize| {
            (pixels.max(0) as usize / usize::from(size)).min(count - 1)
        };
        let screen = self.screen();
        (
            index(y, cell.height, screen.rows()),
            index(x, cell.width, screen.cols() + beyond),
        )
    }

    /// The row and column of the view that a pixel is in.
    pub(super) fn cell_under(&self, (x, y): Pixel) -> Option<(usize, usize)> {
        let area = self.layout()?.text_area();
        let is_within =
            |pixels: i16, size: u16| u16::try_from(pixels).is_ok_and(|pixels| pixels < size);
        (is_within(x, area.width) && is_within(y, area.height)).then(|| self.cell_near((x, y), 0))
    }

    fn point_near(&self, pixel: Pixel) -> Point {
        let (row, col) = self.cell_near(pixel, 1);
        Point {
            row: self.screen().view_start() + row as i32,
            col: Column(col),
        }
    }

    /// Shows the pointer, until it has rested for `pointerBlankDelay`.
    pub(super) fn show_pointer(&self) -> Result<()> {
        let seconds = self
            .count_setting(Resource::PointerBlankDelay)
            .unwrap_or(DEFAULT_BLANK_SECONDS);
        let timer = || {
            self.timer(
                Duration::from_secs(seconds.into()),
                None,
                Self::hide_pointer,
            )
        };
        self.input
            .mouse
            .blank_timer
            .set(self.flag(Flag::PointerBlank).then(timer));
        self.blank_pointer(false)
    }

    pub(super) fn hide_pointer(&self) -> Result<()> {
        self.input.mouse.blank_timer.take();
        self.blank_pointer(self.flag(Flag::PointerBlank))
    }

    fn blank_pointer(&self, blank: bool) -> Result<()> {
        self.surface().map_or(Ok(()), |surface| {
            surface.windows.borrow_mut().set_pointer_hidden(blank)
        })
    }
}

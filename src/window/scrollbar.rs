//! The scrollbar at work: keeping it in step with the view, and following the mouse on it.

use std::rc::Rc;

use x11rb::protocol::xproto::ButtonPressEvent;

use super::state::State;
use super::widgets::Widgets;
use crate::input::mouse::{LEFT, MIDDLE, RIGHT};
use crate::render::scrollbar::{Arrow, ScrollPosition};
use crate::report::Result;
use crate::screen::RowNumber;
use crate::terminal::Repeater;

pub struct ScrollbarControl {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    held_arrow: Repeater,
}

impl ScrollbarControl {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>) -> Rc<Self> {
        Rc::new(Self {
            state: state.clone(),
            widgets: widgets.clone(),
            held_arrow: Repeater::default(),
        })
    }

    fn view(&self) -> ScrollPosition {
        let screen = self.state.terminal.screen();
        ScrollPosition {
            rows: screen.rows(),
            history: screen.top_row().until(RowNumber::TOP).len(),
            offset: screen.view_start().until(RowNumber::TOP).len(),
        }
    }

    pub fn draw(&self) -> Result<()> {
        let windows = self.widgets.windows.borrow();
        if windows.layout().spacing.scrollbar.is_none() {
            return Ok(());
        }
        self.widgets.scrollbar.borrow_mut().draw(
            &self.state.display,
            windows.scrollbar,
            self.view(),
            &self.widgets.visual,
            &self.state.terminal.colors.palette(),
        )
    }

    pub fn exposed(&self) {
        self.widgets.scrollbar.borrow_mut().invalidate();
        self.state.terminal.frames.request();
    }

    pub fn pressed(self: &Rc<Self>, event: &ButtonPressEvent) {
        let terminal = &self.state.terminal;
        let held = terminal.modifiers(event.state.into());
        if terminal.mouse.is_reporting(held) {
            return self.type_for_program(event);
        }
        let scrollbar = &self.widgets.scrollbar;
        let offset = scrollbar
            .borrow_mut()
            .press(event.detail, event.event_y, self.view());
        self.scroll_to(offset);
        let arrow = scrollbar.borrow().held_arrow();
        if let Some(arrow) = arrow {
            let step = move |control: &Self| control.scroll_to(arrow.step(control.view()));
            self.held_arrow.start(terminal, self, step);
        }
    }

    /// A program that has the mouse does its own scrolling.
    fn type_for_program(&self, event: &ButtonPressEvent) {
        let arrow = self.widgets.scrollbar.borrow().arrow_at(event.event_y);
        let key: &[u8] = match (arrow, event.detail) {
            (Some(Arrow::Up), _) => b"\x1b[A",
            (Some(Arrow::Down), _) => b"\x1b[B",
            (None, LEFT) => b"\x1b[6~",
            (None, MIDDLE) => b"\x0c",
            (None, RIGHT) => b"\x1b[5~",
            (None, _) => return,
        };
        self.state.terminal.tty.write(key);
    }

    pub fn dragged(&self, y: i16) {
        let offset = self.widgets.scrollbar.borrow().drag(y, self.view());
        self.scroll_to(offset);
    }

    pub fn released(&self) {
        self.held_arrow.stop();
        let mut scrollbar = self.widgets.scrollbar.borrow_mut();
        if scrollbar.held_arrow().is_some() {
            self.state.terminal.frames.request();
        }
        scrollbar.release();
    }

    /// Shows that many rows of history. Returns whether the view moved.
    fn scroll_to(&self, offset: usize) -> bool {
        let start = RowNumber::TOP - offset as i32;
        self.state.terminal.viewport.scroll_to(start)
    }
}

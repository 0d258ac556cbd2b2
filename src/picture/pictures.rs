//! All that one terminal knows of pictures.

use std::time::Instant;

use super::arrival::{Arrival, Request};
use super::budget::Memory;
use super::geometry::Size;
use super::sixel::{MAX_REGISTERS, Registers};
use super::store::Store;
use super::view::View;
use super::{iterm, kitty};
use crate::config::Env;
use crate::screen::Screen;
use crate::screen::frame::Frame;

/// One part in this many of the memory is for the copies that the X server holds.
const SERVER_SHARE: usize = 4;

/// A new one is turned off, and has no memory.
#[derive(Default)]
pub struct Pictures {
    pub is_on: bool,
    /// Output has named a background picture, so those count against the memory from now on.
    pub pays_for_backgrounds: bool,
    memory: usize,
    pub(super) store: Store,
    /// The colours that the last sixel picture left, where pictures share them.
    pub(super) registers: Option<Registers>,
    register_count: Option<u16>,
    /// What has come of pictures that are sent in several strings.
    pub(super) unfinished_kitty: Option<Box<kitty::Incoming>>,
    pub(super) unfinished_iterm2: Option<Box<iterm::File>>,
    pub(super) request: Option<Box<Request>>,
}

impl Pictures {
    /// `memory` is in bytes.
    pub fn configure(&mut self, is_on: bool, memory: usize) {
        if !is_on {
            self.reset();
        }
        self.is_on = is_on;
        self.memory = memory;
        self.store.budget.limit = memory - self.server_memory();
        self.store.make_room(0);
    }

    pub fn server_memory(&self) -> usize {
        self.memory / SERVER_SHARE
    }

    #[cfg(test)]
    pub fn used_memory(&self) -> usize {
        self.store.budget.used()
    }

    /// Memory for which the oldest pictures are dropped.
    pub fn memory(&mut self) -> &mut dyn Memory {
        &mut self.store
    }

    pub fn reset(&mut self) {
        self.store.clear();
        self.set_register_count(None);
        self.unfinished_kitty = None;
        self.unfinished_iterm2 = None;
    }

    pub fn register_count(&self) -> u16 {
        self.register_count.unwrap_or(MAX_REGISTERS)
    }

    /// `None` is the default, which is also the most.
    pub fn set_register_count(&mut self, count: Option<u16>) {
        self.register_count = count;
        self.registers = None;
    }

    /// Reads and decodes what the last control string asked for. `cell` is the size of one.
    pub fn take_arrival(&mut self, screen: &Screen, cell: Size, env: &Env) -> Arrival {
        match self.request.take() {
            Some(request) => Arrival::load(*request, &mut self.store, screen, cell, env),
            None => Arrival::Nothing,
        }
    }

    /// Returns the answer for the program, if it gets one.
    pub fn carry_out(
        &mut self,
        arrival: Arrival,
        screen: &mut Screen,
        cell: Size,
    ) -> Option<String> {
        match arrival {
            Arrival::Inline(inline) => inline.show(&mut self.store, screen, cell),
            Arrival::Kitty(loaded) => return loaded.carry_out(&mut self.store, screen, cell),
            Arrival::Nothing => {}
        }
        None
    }

    /// The pictures for a snapshot of `screen`, in which placeholders are blanked.
    pub fn view(
        &mut self,
        screen: &Screen,
        frame: &mut Frame,
        cell: Size,
        now: impl FnOnce() -> Instant,
    ) -> View {
        if !self.store.is_in_use() {
            return View::default();
        }
        View::new(&mut self.store, screen, frame, cell, now())
    }
}

//! The frames of a picture, and which of them shows. A still picture has one.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::bitmap::Bitmap;
use super::budget::{Charge, Memory};
use super::geometry::Size;
use super::refusal::Result;

/// What a frame costs beside its pixels, so that tiny ones cannot pile up for nothing.
const FRAME_OVERHEAD: usize = 256;

pub struct AnimationFrame {
    /// The store's is the only lasting strong reference. Others know the pixels by a weak one,
    /// which dies when they change.
    pub bitmap: Rc<Bitmap>,
    /// How long the frame shows. With none it is skipped.
    pub gap: Duration,
    overhead: Charge,
}

impl AnimationFrame {
    pub fn new(bitmap: Bitmap, gap: Duration, memory: &mut dyn Memory) -> Result<Self> {
        Ok(Self {
            overhead: memory.charge(FRAME_OVERHEAD)?,
            bitmap: Rc::new(bitmap),
            gap,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Playback {
    Stopped,
    /// Waits at the last frame for more.
    Loading,
    Looping,
}

pub struct Animation {
    /// Never empty, and all of one size.
    frames: Vec<AnimationFrame>,
    current: usize,
    playback: Playback,
    /// How many times to play it. `None` is for ever.
    pub loops: Option<u32>,
    loops_played: u32,
    /// When the current frame was first drawn.
    shown_at: Option<Instant>,
}

impl Animation {
    pub fn new(first: AnimationFrame) -> Self {
        Self {
            frames: vec![first],
            current: 0,
            playback: Playback::Stopped,
            loops: None,
            loops_played: 0,
            shown_at: None,
        }
    }

    pub fn still(bitmap: Bitmap, memory: &mut dyn Memory) -> Result<Self> {
        AnimationFrame::new(bitmap, Duration::ZERO, memory).map(Self::new)
    }

    pub fn size(&self) -> Size {
        self.bitmap().size()
    }

    /// The pixels that show.
    pub fn bitmap(&self) -> &Rc<Bitmap> {
        &self.frames[self.current].bitmap
    }

    pub fn frames(&self) -> &[AnimationFrame] {
        &self.frames
    }

    pub fn push(&mut self, frame: AnimationFrame) {
        self.frames.push(frame);
    }

    /// Removes a frame, unless it is the only one.
    pub fn remove(&mut self, index: usize) {
        if self.frames.len() > 1 {
            self.frames.remove(index);
            self.current -= usize::from(self.current > index);
            self.current = self.current.min(self.frames.len() - 1);
        }
    }

    pub fn set_gap(&mut self, index: usize, gap: Duration) {
        self.frames[index].gap = gap;
    }

    /// Changes the pixels of a frame, and gives them a new identity.
    pub fn edit<T>(&mut self, index: usize, change: impl FnOnce(&mut Bitmap) -> T) -> T {
        let old = self.frames.remove(index);
        let mut bitmap = Rc::into_inner(old.bitmap).expect("others hold weak references only");
        let result = change(&mut bitmap);
        let new = AnimationFrame {
            bitmap: Rc::new(bitmap),
            gap: old.gap,
            overhead: old.overhead,
        };
        self.frames.insert(index, new);
        result
    }

    pub fn show(&mut self, index: usize) {
        self.current = index;
        self.shown_at = None;
    }

    pub fn set_playback(&mut self, playback: Playback) {
        if self.playback == Playback::Stopped {
            self.shown_at = None;
        }
        self.playback = playback;
        self.loops_played = 0;
    }

    /// Goes on to the next frame if its time has come. Returns when to ask again.
    pub fn advance(&mut self, now: Instant) -> Option<Instant> {
        if self.playback == Playback::Stopped || self.frames.len() == 1 {
            return None;
        }
        let due = *self.shown_at.get_or_insert(now) + self.frames[self.current].gap;
        if now < due {
            return Some(due);
        }
        self.current = self.next_frame()?;
        let gap = self.frames[self.current].gap;
        // A little lateness is made up for, so that it does not add up. A long pause is not.
        let start = if now < due + gap { due } else { now };
        self.shown_at = Some(start);
        Some(start + gap)
    }

    fn next_frame(&mut self) -> Option<usize> {
        let has_gap = |&index: &usize| !self.frames[index].gap.is_zero();
        if let Some(later) = (self.current + 1..self.frames.len()).find(has_gap) {
            return Some(later);
        }
        let is_last_loop = (self.loops).is_some_and(|loops| self.loops_played + 1 >= loops);
        if self.playback == Playback::Loading || is_last_loop {
            return None;
        }
        let first = (0..self.frames.len()).find(has_gap)?;
        self.loops_played = self.loops_played.saturating_add(1);
        Some(first)
    }
}

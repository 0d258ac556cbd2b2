//! The commands for animations. They count frames from 1.

use std::time::Duration;

use super::command::{Command, no_such_picture};
use crate::picture::animation::{Animation, AnimationFrame, Playback};
use crate::picture::bitmap::{Bitmap, Mix, pixel};
use crate::picture::budget::Memory;
use crate::picture::geometry::{Rect, Size};
use crate::picture::refusal::{Fault, Result};
use crate::picture::store::Store;

const USUAL_GAP: Duration = Duration::from_millis(40);

/// Checks that there is a picture for a frame, and room for the frame beside it. Otherwise the
/// picture itself would be dropped to make room while the frame arrives.
pub fn expect_frame(command: &Command, store: &mut Store) -> Result<()> {
    /// The data as it arrives, and the frame that is made of it.
    const COPIES: usize = 2;
    let checked = store.edit(command.picture(store)?, |picture, memory| {
        let frames = picture.animation.frames().len() + COPIES;
        let bytes = Bitmap::bytes_for(picture.animation.size()).saturating_mul(frames);
        let is_full = |_| Fault::NoSpace.because("pictureMemory has no room for another frame");
        memory.check(bytes).map_err(is_full)
    });
    checked.ok_or_else(no_such_picture)?
}

/// Draws `patch` on a frame, or on a new one. Returns the frame's number.
pub fn add(
    command: &Command,
    patch: &Bitmap,
    animation: &mut Animation,
    memory: &mut dyn Memory,
) -> Result<u32> {
    let whole = Rect::whole(animation.size());
    let part = Rect::whole(patch.size());
    if !whole.contains(part) {
        return Err(Fault::Invalid.because("the frame is larger than its picture"));
    }
    let index = match frame(command, b'r', animation) {
        Ok(edited) => edited,
        Err(_) => {
            let canvas = canvas(command, animation, memory)?;
            animation.push(AnimationFrame::new(canvas, USUAL_GAP, memory)?);
            animation.frames().len() - 1
        }
    };
    let x = command.get(b'x');
    let y = command.get(b'y');
    animation.edit(index, |bitmap| {
        bitmap.draw(patch, part, x, y, mix(command, b'X'))
    });
    set_gap(command, index, animation);
    Ok(index as u32 + 1)
}

/// What a new frame starts as: another frame, or a colour.
fn canvas(command: &Command, animation: &Animation, memory: &mut dyn Memory) -> Result<Bitmap> {
    if command.given(b'c').is_some() {
        let base = frame(command, b'c', animation)?;
        return animation.frames()[base].bitmap.duplicate(memory);
    }
    let mut canvas = Bitmap::transparent(animation.size(), memory)?;
    let color = pixel(command.get(b'Y').to_be_bytes());
    canvas.fill(Rect::whole(canvas.size()), color);
    Ok(canvas)
}

pub fn control(command: &Command, animation: &mut Animation) {
    if let Ok(index) = frame(command, b'r', animation) {
        set_gap(command, index, animation);
    }
    if let Ok(index) = frame(command, b'c', animation) {
        animation.show(index);
    }
    match command.get(b's') {
        1 => animation.set_playback(Playback::Stopped),
        2 => animation.set_playback(Playback::Loading),
        3 => animation.set_playback(Playback::Looping),
        _ => {}
    }
    match command.get(b'v') {
        0 => {}
        1 => animation.loops = None,
        one_more => animation.loops = Some(one_more - 1),
    }
}

/// Draws a rectangle of one frame on another.
pub fn compose(
    command: &Command,
    animation: &mut Animation,
    memory: &mut dyn Memory,
) -> Result<()> {
    let source = frame(command, b'r', animation)?;
    let target = frame(command, b'c', animation)?;
    let whole = Rect::whole(animation.size());
    let width = command.given(b'w').unwrap_or(whole.size.width);
    let height = command.given(b'h').unwrap_or(whole.size.height);
    let size = Size::new(width, height);
    let from = Rect::new(command.get(b'X'), command.get(b'Y'), size);
    let to = Rect::new(command.get(b'x'), command.get(b'y'), size);
    if !whole.contains(from) || !whole.contains(to) {
        return Err(Fault::Invalid.because("a rectangle reaches beyond the picture"));
    }
    if source == target && from.intersection(to).is_some() {
        return Err(Fault::Invalid.because("the rectangles overlap"));
    }
    let mut patch = Bitmap::transparent(size, memory)?;
    patch.draw(&animation.frames()[source].bitmap, from, 0, 0, Mix::Replace);
    let mix = mix(command, b'C');
    animation.edit(target, |bitmap| {
        bitmap.draw(&patch, Rect::whole(size), to.x, to.y, mix)
    });
    Ok(())
}

/// The index of the frame that a key names.
fn frame(command: &Command, key: u8, animation: &Animation) -> Result<usize> {
    let index = command.given(key).map(|number| number as usize - 1);
    let index = index.filter(|&index| index < animation.frames().len());
    index.ok_or(Fault::NotFound.because("there is no such frame"))
}

fn mix(command: &Command, key: u8) -> Mix {
    match command.get(key) {
        1 => Mix::Replace,
        _ => Mix::Over,
    }
}

/// A negative gap means none.
fn set_gap(command: &Command, index: usize, animation: &mut Animation) {
    if command.given(b'z').is_some() {
        let milliseconds = u64::try_from(command.signed(b'z')).unwrap_or(0);
        animation.set_gap(index, Duration::from_millis(milliseconds));
    }
}

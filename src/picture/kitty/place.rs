//! Making placements.

use super::command::{Command, no_such_picture};
use crate::picture::geometry::{CellCount, Rect, Size};
use crate::picture::laying::{CursorAfter, Laying};
use crate::picture::locate::MAX_CHAIN;
use crate::picture::placement::{Fit, MAX_SPAN, Site};
use crate::picture::refusal::{Fault, Result};
use crate::picture::store::Store;
use crate::screen::Screen;
use crate::screen::slices::{PictureKey, PlacementKey};

pub fn place(
    command: &Command,
    key: PictureKey,
    store: &mut Store,
    screen: &mut Screen,
    cell: Size,
) -> Result<()> {
    let picture = store.get(key).ok_or_else(no_such_picture)?;
    let id = if picture.id == 0 {
        0
    } else {
        command.get(b'p')
    };
    let site = site(command, store.placement_with_id(key, id), store)?;
    let Some(source) = source(command, picture.animation.size()) else {
        return Ok(());
    };
    let area = match site {
        Site::Placeholders => centred_area(command, source.size, cell),
        _ => area(command, source.size, cell),
    };
    let fit = Fit { source, area, cell };
    let anchor = store.place(key, id, fit, command.signed(b'z'), site);
    if site == Site::Rows {
        let laying = Laying {
            anchor,
            cells: fit.cells(),
            is_like_text: false,
        };
        let keeps_cursor = command.get(b'C') == 1;
        laying.at_cursor(
            screen,
            if keeps_cursor {
                CursorAfter::Stays
            } else {
                CursorAfter::NextCell
            },
        );
    }
    Ok(())
}

/// The part of the picture to show, unless that is empty.
fn source(command: &Command, whole: Size) -> Option<Rect> {
    let width = command.given(b'w').unwrap_or(whole.width);
    let height = command.given(b'h').unwrap_or(whole.height);
    let wanted = Rect::new(
        command.get(b'x'),
        command.get(b'y'),
        Size::new(width, height),
    );
    wanted.intersection(Rect::whole(whole))
}

/// The pixels in the columns and in the rows that the command asks for.
fn room(command: &Command, cell: Size) -> (Option<u32>, Option<u32>) {
    let pixels = |key, side: u32| command.given(key).map(|cells| cells.min(MAX_SPAN) * side);
    (pixels(b'c', cell.width), pixels(b'r', cell.height))
}

/// The picture starts at an offset in its first cell, and is stretched to the end of the last.
fn area(command: &Command, shape: Size, cell: Size) -> Rect {
    let x = command.get(b'X').min(cell.width - 1);
    let y = command.get(b'Y').min(cell.height - 1);
    let size = match room(command, cell) {
        (Some(width), Some(height)) => Size::new(width - x, height - y),
        (Some(width), None) => shape.with_width(width - x),
        (None, Some(height)) => shape.with_height(height - y),
        (None, None) => shape,
    };
    Rect::new(x, y, size)
}

/// Among placeholders, a picture keeps its shape and lies in the middle of its cells.
fn centred_area(command: &Command, shape: Size, cell: Size) -> Rect {
    let natural = CellCount::covering(Rect::whole(shape), cell).in_pixels(cell);
    let (width, height) = room(command, cell);
    let outer = Size::new(
        width.unwrap_or(natural.width),
        height.unwrap_or(natural.height),
    );
    let size = shape.fitted_in(outer);
    let x = outer.width.saturating_sub(size.width) / 2;
    let y = outer.height.saturating_sub(size.height) / 2;
    Rect::new(x, y, size)
}

/// `replaced` is the placement that the new one takes the place of.
fn site(command: &Command, replaced: Option<PlacementKey>, store: &Store) -> Result<Site> {
    let is_virtual = command.get(b'U') == 1;
    let Some(parent_id) = command.given(b'P') else {
        return Ok(if is_virtual {
            Site::Placeholders
        } else {
            Site::Rows
        });
    };
    if is_virtual {
        return Err(Fault::Invalid.because("a virtual placement cannot be relative"));
    }
    let parent = store
        .with_id(parent_id)
        .and_then(|picture| match command.given(b'Q') {
            Some(id) => store.placement_with_id(picture, id),
            None => store.placements_of(picture).next().map(|(key, _)| key),
        });
    let parent = parent.ok_or(Fault::NoParent.because("there is no such parent"))?;
    check_chain(parent, replaced, store)?;
    let distance = |key| {
        command
            .signed(key)
            .clamp(-(MAX_SPAN as i32), MAX_SPAN as i32)
    };
    Ok(Site::Relative {
        parent,
        right: distance(b'H'),
        down: distance(b'V'),
    })
}

fn check_chain(
    mut ancestor: PlacementKey,
    replaced: Option<PlacementKey>,
    store: &Store,
) -> Result<()> {
    if Some(ancestor) == replaced {
        return Err(Fault::Invalid.because("a placement cannot be its own parent"));
    }
    for _ in 0..MAX_CHAIN {
        match store.placement(ancestor).map(|placement| placement.site) {
            Some(Site::Relative { parent, .. }) => ancestor = parent,
            _ => return Ok(()),
        }
        if Some(ancestor) == replaced {
            return Err(Fault::Cycle.because("the placement would be its own ancestor"));
        }
    }
    Err(Fault::TooDeep.because("the chain of parents is too long"))
}

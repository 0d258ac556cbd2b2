//! Where a window goes on the screen, and what the window manager is told about its size.

use x11rb::properties::{WmSizeHints, WmSizeHintsSpecification::UserSpecified};
use x11rb::protocol::xproto::Gravity;

use super::layout::{Layout, Size};
use crate::config::{Geometry, Offset};

/// Hints that make the window grow by whole cells.
pub fn size_hints(layout: &Layout) -> WmSizeHints {
    let pair = |size: Size| (i32::from(size.width), i32::from(size.height));
    let base = pair(layout.spacing.base());
    let cell = pair(layout.spacing.cell);
    WmSizeHints {
        min_size: Some((base.0 + cell.0, base.1 + cell.1)),
        size_increment: Some(cell),
        base_size: Some(base),
        win_gravity: Some(Gravity::NORTH_WEST),
        ..WmSizeHints::default()
    }
}

/// The hints of a new window, which also say what the user chose.
pub fn first_hints(layout: &Layout, geometry: &Geometry, (x, y): (i16, i16)) -> WmSizeHints {
    let is_far = |offset: Option<Offset>| offset.is_some_and(|offset| offset.from_far_edge);
    let gravity = match (is_far(geometry.x), is_far(geometry.y)) {
        (false, false) => Gravity::NORTH_WEST,
        (true, false) => Gravity::NORTH_EAST,
        (false, true) => Gravity::SOUTH_WEST,
        (true, true) => Gravity::SOUTH_EAST,
    };
    let Size { width, height } = layout.window;
    WmSizeHints {
        position: geometry
            .x
            .or(geometry.y)
            .map(|_| (UserSpecified, x.into(), y.into())),
        size: geometry
            .width
            .or(geometry.height)
            .map(|_| (UserSpecified, width.into(), height.into())),
        win_gravity: Some(gravity),
        ..size_hints(layout)
    }
}

/// The position that a geometry gives a window with an outer border of that width.
pub fn first_position(geometry: &Geometry, window: Size, border: u16, screen: Size) -> (i16, i16) {
    let place = |offset: Option<Offset>, window: u16, screen: u16| match offset {
        Some(Offset {
            pixels,
            from_far_edge: true,
        }) => coordinate(
            pixels.saturating_add(i32::from(screen) - i32::from(window) - 2 * i32::from(border)),
        ),
        near => coordinate(near.map_or(0, |offset| offset.pixels)),
    };
    (
        place(geometry.x, window.width, screen.width),
        place(geometry.y, window.height, screen.height),
    )
}

/// Where a window starts along one axis after a change of length: it keeps the edge nearest the screen's.
pub fn anchored(start: i32, old_length: u16, new_length: u16, screen: u16) -> i32 {
    let shrinkage = i32::from(old_length) - i32::from(new_length);
    let centred = (i32::from(screen) - i32::from(old_length)) / 2;
    match start.cmp(&centred) {
        std::cmp::Ordering::Less => start,
        std::cmp::Ordering::Equal => start + shrinkage / 2,
        std::cmp::Ordering::Greater => start + shrinkage,
    }
}

pub fn coordinate(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

#[cfg(test)]
mod tests {
    use super::super::Spacing;
    use super::*;

    #[test]
    fn negative_offsets_count_from_the_far_corner() {
        let geometry = Geometry::parse("10x5-10-0").unwrap();
        let spacing = Spacing {
            cell: Size {
                width: 10,
                height: 20,
            },
            border: 0,
            scrollbar: None,
        };
        let layout = Layout::initial(spacing, &geometry);
        let position = first_position(
            &geometry,
            layout.window,
            3,
            Size {
                width: 800,
                height: 600,
            },
        );
        assert_eq!(position, (684, 494));
        assert_eq!(
            first_hints(&layout, &geometry, position).win_gravity,
            Some(Gravity::SOUTH_EAST)
        );
    }

    #[test]
    fn a_window_grows_away_from_the_nearest_edge() {
        assert_eq!(
            [10, 450, 800].map(|start| anchored(start, 100, 200, 1000)),
            [10, 400, 700]
        );
    }
}

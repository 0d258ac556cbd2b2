//! Where the cells, the borders and the scrollbar lie in a window.

use x11rb::protocol::xproto::Rectangle;

use crate::config::Geometry;
pub use crate::terminal::Size;

/// The most columns, and the most rows.
const MAX_LINE: u16 = 10_000;
const MAX_CELLS: u32 = 4_000_000;
/// X coordinates are signed sixteen-bit numbers.
const MAX_PIXELS: u32 = i16::MAX as u32;
/// Leaves room for a cell beside the borders and the scrollbar.
const MAX_BORDER: u16 = 8_000;

/// The strip that a visible scrollbar takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gutter {
    pub width: u16,
    pub on_right: bool,
}

/// The measures that do not depend on the window's size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spacing {
    pub cell: Size,
    /// The internal border, on each side of the cells.
    pub border: u16,
    pub scrollbar: Option<Gutter>,
}

impl Spacing {
    /// The size of everything but the cells.
    pub fn base(&self) -> Size {
        let borders = 2 * self.border;
        Size {
            width: borders + self.scrollbar.map_or(0, |gutter| gutter.width),
            height: borders,
        }
    }

    fn bounded(self) -> Self {
        let bound = |length: u16| length.clamp(1, MAX_BORDER);
        let cell = Size {
            width: bound(self.cell.width),
            height: bound(self.cell.height),
        };
        Self {
            cell,
            border: self.border.min(MAX_BORDER),
            ..self
        }
    }
}

/// A grid of at least one cell, within the limits, and the window around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub spacing: Spacing,
    pub columns: u16,
    pub rows: u16,
    /// The top-level window, which a window manager may have made larger or smaller than its content.
    pub window: Size,
}

impl Layout {
    /// The layout that a geometry asks for.
    pub fn initial(spacing: Spacing, geometry: &Geometry) -> Self {
        Self::around(
            spacing,
            geometry.width.unwrap_or(80),
            geometry.height.unwrap_or(24),
        )
    }

    /// The smallest window that holds that many cells, or as many as the limits allow.
    pub fn around(spacing: Spacing, columns: u32, rows: u32) -> Self {
        let spacing = spacing.bounded();
        let base = spacing.base();
        let cell = spacing.cell;
        let bound = |count: u32, base: u16, cell: u16| {
            count
                .min((MAX_PIXELS - u32::from(base)) / u32::from(cell))
                .clamp(1, MAX_LINE.into()) as u16
        };
        let columns = bound(columns, base.width, cell.width);
        let rows = bound(
            rows.min(MAX_CELLS / u32::from(columns)),
            base.height,
            cell.height,
        );
        let window = Size {
            width: base.width + columns * cell.width,
            height: base.height + rows * cell.height,
        };
        Self {
            spacing,
            columns,
            rows,
            window,
        }
    }

    /// The same grid after a change of font, border or scrollbar.
    pub fn with_spacing(&self, spacing: Spacing) -> Self {
        Self::around(spacing, self.columns.into(), self.rows.into())
    }

    /// As many cells as fit in a window of that size.
    pub fn within(&self, window: Size) -> Self {
        let base = self.spacing.base();
        let cell = self.spacing.cell;
        let columns = window.width.saturating_sub(base.width) / cell.width;
        let rows = window.height.saturating_sub(base.height) / cell.height;
        Self {
            window,
            ..Self::around(self.spacing, columns.into(), rows.into())
        }
    }

    /// The layout that a program asks for by the pixel size of the text. Zero means all of the screen.
    pub fn with_text_size(&self, width: u32, height: u32, screen: Size) -> Self {
        let base = self.spacing.base();
        let outer = |text: u32, base: u16, screen: u16| match text {
            0 => screen,
            _ => text.saturating_add(base.into()).min(MAX_PIXELS) as u16,
        };
        self.within(Size {
            width: outer(width, base.width, screen.width),
            height: outer(height, base.height, screen.height),
        })
    }

    /// The place of the cells in the window.
    pub fn text_area(&self) -> Rectangle {
        let Spacing {
            cell,
            border,
            scrollbar,
        } = self.spacing;
        let indent = scrollbar
            .filter(|gutter| !gutter.on_right)
            .map_or(0, |gutter| gutter.width);
        Rectangle {
            x: (border + indent) as i16,
            y: border as i16,
            width: self.columns * cell.width,
            height: self.rows * cell.height,
        }
    }

    /// The part of the window that a background picture lies behind.
    pub fn background_area(&self, covers_border: bool) -> Rectangle {
        let Size { width, height } = self.window;
        if covers_border {
            Rectangle {
                x: 0,
                y: 0,
                width,
                height,
            }
        } else {
            self.text_area()
        }
    }

    pub fn scrollbar_area(&self) -> Option<Rectangle> {
        let Gutter { width, on_right } = self.spacing.scrollbar?;
        let x = if on_right {
            (self.window.width as i16).saturating_sub(width as i16)
        } else {
            0
        };
        Some(Rectangle {
            x,
            y: 0,
            width,
            height: self.window.height,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const METRICS: Spacing = Spacing {
        cell: Size {
            width: 6,
            height: 13,
        },
        border: 2,
        scrollbar: Some(Gutter {
            width: 12,
            on_right: false,
        }),
    };

    fn standard() -> Layout {
        Layout::initial(METRICS, &Geometry::default())
    }

    #[test]
    fn the_scrollbar_lies_outside_the_border() {
        assert_eq!(
            standard().window,
            Size {
                width: 496,
                height: 316
            }
        );
        assert_eq!(
            (standard().text_area().x, standard().text_area().width),
            (14, 480)
        );
        let right = standard().with_spacing(Spacing {
            scrollbar: Some(Gutter {
                width: 12,
                on_right: true,
            }),
            ..METRICS
        });
        assert_eq!(
            (right.text_area().x, right.scrollbar_area().unwrap().x),
            (2, 484)
        );
    }

    #[test]
    fn spare_pixels_stay_outside_the_grid() {
        let layout = standard().within(Size {
            width: 81,
            height: 42,
        });
        assert_eq!(
            (layout.columns, layout.rows, layout.window.width),
            (10, 2, 81)
        );
        assert_eq!(
            layout.with_spacing(METRICS).window,
            Size {
                width: 76,
                height: 30
            }
        );
    }

    #[test]
    fn a_tiny_window_still_has_a_cell() {
        let layout = standard().within(Size {
            width: 1,
            height: 1,
        });
        assert_eq!((layout.columns, layout.rows), (1, 1));
    }

    #[test]
    fn zero_asks_for_the_whole_screen() {
        let layout = standard().with_text_size(
            0,
            130,
            Size {
                width: 1600,
                height: 1200,
            },
        );
        assert_eq!((layout.window.width, layout.rows), (1600, 10));
    }

    #[test]
    fn no_request_passes_the_limits() {
        for side in [0, 1, 7, u16::MAX] {
            let spacing = Spacing {
                cell: Size {
                    width: side,
                    height: side,
                },
                border: side,
                ..METRICS
            };
            let huge = Layout::around(spacing, u32::MAX, u32::MAX);
            for layout in [huge, huge.with_text_size(u32::MAX, u32::MAX, huge.window)] {
                assert!(layout.columns.max(layout.rows) <= MAX_LINE);
                assert!(
                    (1..=MAX_CELLS).contains(&(u32::from(layout.columns) * u32::from(layout.rows)))
                );
                assert!(u32::from(layout.window.width.max(layout.window.height)) <= MAX_PIXELS);
            }
        }
    }
}

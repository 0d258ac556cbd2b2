//! `CSI t`: what programs may do to the window, and ask about it.

use std::cell::RefCell;

use super::Terminal;
use crate::report::Result;
use crate::vt::Terminator;

/// Saving more forgets the oldest.
const MAX_SAVED_TITLES: usize = 16;

/// Saved icon names and titles. An entry may hold either or both.
pub(super) type TitleStack = RefCell<Vec<[Option<String>; 2]>>;

impl Terminal {
    pub(super) fn window_operation(&self, [operation, first, second]: [u16; 3]) -> Result<()> {
        let (Some(surface), Some(layout)) = (self.surface(), self.layout()) else {
            return Ok(());
        };
        let windows = || surface.windows.borrow();
        let report =
            |kind: u8, a: i32, b: i32| self.reply(format!("\x1b[{kind};{a};{b}t").as_bytes());
        // For the title stack, 1 means the icon name, 2 the title, and 0 both.
        let (has_icon_name, has_title) = (first != 2, first != 1);
        match operation {
            1 => windows().deiconify()?,
            2 => windows().iconify()?,
            3 => windows().move_to(first.into(), second.into())?,
            4 => self.request_pixels(second.into(), first.into())?,
            5 => windows().raise()?,
            6 => windows().lower()?,
            7 => self.repaint()?,
            8 => self.request_cells(second, first)?,
            11 => {
                let is_viewable = windows().is_viewable()?;
                self.reply(if is_viewable { b"\x1b[1t" } else { b"\x1b[2t" });
            }
            13 => {
                let (x, y) = windows().position()?;
                report(3, x, y);
            }
            14 => report(4, layout.window.height.into(), layout.window.width.into()),
            18 => report(8, layout.rows.into(), layout.columns.into()),
            19 => report(9, layout.rows.into(), layout.columns.into()),
            20 | 21 => {
                let (kind, name) = if operation == 20 {
                    (b"\x1b]L", windows().icon_name()?)
                } else {
                    (b"\x1b]l", windows().title()?)
                };
                let name = self.if_insecure(&self.locale().encode(&name));
                self.reply(&[kind, &name[..], Terminator::EightBit.bytes()].concat());
            }
            22 => {
                let icon_name = has_icon_name.then(|| windows().icon_name()).transpose()?;
                let title = has_title.then(|| windows().title()).transpose()?;
                let mut stack = self.titles.borrow_mut();
                if stack.len() == MAX_SAVED_TITLES {
                    stack.remove(0);
                }
                stack.push([icon_name, title]);
            }
            23 => {
                let [icon_name, title] = self.titles.borrow_mut().pop().unwrap_or_default();
                self.set_names(
                    icon_name.as_deref().filter(|_| has_icon_name),
                    title.as_deref().filter(|_| has_title),
                )?;
            }
            24.. => self.request_cells(layout.columns, operation)?,
            _ => {}
        }
        Ok(())
    }
}

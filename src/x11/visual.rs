//! The visual of a terminal's windows, and the pixel values of colours in it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Colormap, ColormapAlloc, ConnectionExt, VisualClass, Visualtype};

use super::display::Display;
use crate::config::color::Rgba;
use crate::report::Result;

/// Where the server allocates colours, five bits a channel bound the round trips that 24-bit output can cause.
const ALLOCATED_BITS: u32 = 5;
/// The sum of the three channels, at that depth, of a middle grey.
const MIDDLE_GREY: u16 = 3 * ((1 << ALLOCATED_BITS) - 1) / 2;

pub struct Visual {
    display: Rc<Display>,
    pub kind: Visualtype,
    pub depth: u8,
    pub colormap: Colormap,
    /// Colours the server has allocated, where pixels cannot be computed.
    allocated: RefCell<HashMap<[u16; 3], u32>>,
}

impl Visual {
    /// The visual with that id, or else a true-colour one of that depth, or else the screen's own.
    pub fn choose(display: &Rc<Display>, id: Option<u32>, depth: Option<u8>) -> Result<Self> {
        let screen = display.screen();
        let find = |wanted: &dyn Fn(u8, &Visualtype) -> bool| {
            let depths = screen.allowed_depths.iter();
            depths
                .flat_map(|allowed| allowed.visuals.iter().map(|kind| (allowed.depth, *kind)))
                .find(|(depth, kind)| wanted(*depth, kind))
        };
        let requested = match (id, depth) {
            (Some(id), _) => {
                find(&|_, kind| kind.visual_id == id).ok_or(format!("with id {id:#x}"))
            }
            (None, Some(wanted)) if wanted != screen.root_depth => {
                find(&|depth, kind| depth == wanted && kind.class == VisualClass::TRUE_COLOR)
                    .ok_or(format!("of depth {wanted}"))
            }
            _ => Err(String::new()),
        };
        let (depth, kind) = requested.or_else(|missing| {
            if !missing.is_empty() {
                warn!("the display has no visual {missing}; using its default one");
            }
            find(&|_, kind| kind.visual_id == screen.root_visual)
                .ok_or(error!("the display has no visual"))
        })?;
        let mut colormap = screen.default_colormap;
        if kind.visual_id != screen.root_visual {
            colormap = display.conn.generate_id()?;
            display.conn.create_colormap(
                ColormapAlloc::NONE,
                colormap,
                display.root,
                kind.visual_id,
            )?;
        }
        Ok(Self {
            display: display.clone(),
            kind,
            depth,
            colormap,
            allocated: RefCell::default(),
        })
    }

    /// The pixel value of a colour. Its channels are stored as given, not multiplied by alpha.
    pub fn pixel(&self, color: Rgba) -> u32 {
        if self.kind.class != VisualClass::TRUE_COLOR {
            return self.allocate(color);
        }
        let Visualtype {
            red_mask,
            green_mask,
            blue_mask,
            ..
        } = self.kind;
        let alpha_mask =
            (u32::MAX >> (32 - self.depth.clamp(1, 32))) & !(red_mask | green_mask | blue_mask);
        let channel = |value: u16, mask: u32| match mask {
            0 => 0,
            _ => {
                (u32::from(value) >> 16_u32.saturating_sub(mask.count_ones()))
                    << mask.trailing_zeros()
            }
        };
        channel(color.r, red_mask)
            | channel(color.g, green_mask)
            | channel(color.b, blue_mask)
            | channel(color.a, alpha_mask)
    }

    fn allocate(&self, color: Rgba) -> u32 {
        let key = [color.r, color.g, color.b].map(|value| value >> (u16::BITS - ALLOCATED_BITS));
        *self.allocated.borrow_mut().entry(key).or_insert_with(|| {
            let cookie = self
                .display
                .conn
                .alloc_color(self.colormap, color.r, color.g, color.b);
            let screen = self.display.screen();
            let is_light = key.iter().sum::<u16>() > MIDDLE_GREY;
            let fallback = if is_light {
                screen.white_pixel
            } else {
                screen.black_pixel
            };
            cookie
                .ok()
                .and_then(|cookie| cookie.reply().ok())
                .map_or(fallback, |reply| reply.pixel)
        })
    }
}

impl Drop for Visual {
    fn drop(&mut self) {
        if self.colormap != self.display.screen().default_colormap {
            let _ = self.display.conn.free_colormap(self.colormap);
        }
    }
}

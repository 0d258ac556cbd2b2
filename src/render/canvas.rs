//! The window that text is drawn in.

use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, Gcontext, Window};

use crate::report::Result;
use crate::x11::{Display, Visual};

pub struct Canvas {
    pub display: Rc<Display>,
    pub visual: Rc<Visual>,
    pub window: Window,
    pub gc: Gcontext,
}

impl Canvas {
    pub fn new(display: &Rc<Display>, visual: &Rc<Visual>, window: Window) -> Result<Self> {
        let gc = display.conn.generate_id()?;
        display
            .conn
            .create_gc(gc, window, &CreateGCAux::new().graphics_exposures(0))?;
        Ok(Self {
            display: display.clone(),
            visual: visual.clone(),
            window,
            gc,
        })
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        let _ = self.display.conn.free_gc(self.gc);
    }
}

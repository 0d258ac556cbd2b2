//! What opening a font takes, apart from its name.

use std::cell::OnceCell;
use std::rc::Rc;

use super::xft_defaults::XftDefaults;
use crate::locale::Locale;
use crate::x11::Display;

pub struct FontContext {
    pub display: Rc<Display>,
    pub locale: Rc<Locale>,
    resources: XftDefaults,
    /// `resources`, completed from the screen. That takes a round trip, which core fonts can do without.
    defaults: OnceCell<XftDefaults>,
}

impl FontContext {
    pub fn new(display: &Rc<Display>, locale: &Rc<Locale>, resources: &XftDefaults) -> Self {
        Self {
            display: display.clone(),
            locale: locale.clone(),
            resources: resources.clone(),
            defaults: OnceCell::new(),
        }
    }

    pub fn xft_defaults(&self) -> &XftDefaults {
        self.defaults
            .get_or_init(|| self.resources.for_screen(&self.display))
    }
}

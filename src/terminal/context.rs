//! What every part of a terminal works with: its settings, its screen, its hooks and its front end.

use std::cell::{Cell, RefMut};
use std::rc::{Rc, Weak};

use super::dimensions::Dimensions;
use super::frontend::{Change, Extent, Frontend, Operation};
use super::hooks::{Arg, Hook, Hooks};
use super::life::Life;
use crate::config::{Flag, Geometry, Resource, Settings};
use crate::input::{ModifierMasks, Modifiers};
use crate::locale::Locale;
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::screen::{Rewrap, Screen};
use crate::shared::{self, Shared};
use crate::vt::Vt;

pub struct Context {
    pub settings: Shared<Settings>,
    pub vt: Shared<Vt>,
    pub hooks: Hooks,
    pub life: Rc<Life>,
    is_focused: Cell<bool>,
    frontend: Weak<dyn Frontend>,
}

impl Context {
    pub(super) fn new(
        settings: Settings,
        hooks: Hooks,
        life: Rc<Life>,
        frontend: Weak<dyn Frontend>,
    ) -> Rc<Self> {
        let locale = Locale::open_or_substitute(settings.env().locale_name());
        // The real size is only known after `on_init`, which may change the geometry and the font.
        let screen = Screen::new(80, 24, 0, locale);
        Rc::new(Self {
            settings: Shared::new(settings),
            vt: Shared::new(Vt::new(screen)),
            hooks,
            life,
            is_focused: Cell::new(false),
            frontend,
        })
    }

    #[inline]
    pub fn screen(&self) -> RefMut<'_, Screen> {
        RefMut::map(self.vt.borrow_mut(), |vt| &mut vt.screen)
    }

    pub fn modes(&self) -> Modes {
        self.vt.borrow().modes
    }

    pub fn locale(&self) -> Rc<Locale> {
        self.vt.borrow().screen.locale.clone()
    }

    /// A resource's value, read in the terminal's locale. It is empty if there is none.
    pub fn text(&self, resource: Resource) -> String {
        let settings = self.settings.borrow();
        let value = settings.get(resource).unwrap_or_default();
        self.locale().decode(value)
    }

    pub fn flag(&self, flag: Flag) -> bool {
        self.settings.borrow().flag(flag)
    }

    /// A setting that is a number and cannot be negative.
    pub fn count(&self, resource: Resource) -> Option<u32> {
        let number = self.settings.borrow().number(resource)?;
        number.try_into().ok()
    }

    /// A setting that counts pixels, within what X can address.
    pub fn pixels(&self, resource: Resource) -> Option<u16> {
        let number = self.settings.borrow().number(resource)?;
        number.min(i16::MAX.into()).try_into().ok()
    }

    /// The size and place that the user asked for.
    pub fn geometry(&self) -> Geometry {
        let settings = self.settings.borrow();
        let Some(text) = settings.text(Resource::Geometry) else {
            return Geometry::default();
        };
        Geometry::parse(&text).unwrap_or_else(|| {
            warn!("ignoring the geometry {text:?}, which is not like 80x24+0+0");
            Geometry::default()
        })
    }

    pub fn is_focused(&self) -> bool {
        self.is_focused.get()
    }

    pub(super) fn set_focused(&self, focused: bool) {
        self.is_focused.set(focused);
    }

    /// Offers an event to the extensions. Returns whether one consumed it, or closed the terminal.
    #[inline]
    pub fn hook(&self, hook: Hook, args: &[Arg]) -> bool {
        shared::assert_nothing_borrowed();
        if !self.hooks.is_subscribed(hook) {
            return false;
        }
        self.hooks.invoke(hook, args) || self.life.is_closing()
    }

    pub fn frontend(&self) -> Rc<dyn Frontend> {
        let frontend = self.frontend.upgrade();
        frontend.expect("the registry keeps a front end for as long as its terminal is in use")
    }

    pub fn dimensions(&self) -> Option<Dimensions> {
        self.frontend().dimensions()
    }

    /// Whether the front end has laid the terminal out, which is after `on_init`.
    pub fn is_laid_out(&self) -> bool {
        self.dimensions().is_some()
    }

    /// Tells the front end of a change.
    pub fn announce(&self, change: Change) -> Result<()> {
        self.frontend().follow(change)
    }

    /// Has the front end do something.
    pub fn perform(&self, operation: Operation) -> Result<()> {
        self.frontend().perform(operation)
    }

    /// Grants a size as urxvt does: while there is no history, `auto` cuts off what no longer fits.
    pub(super) fn resize_by_cutting(&self, extent: Extent) -> Result<()> {
        let mut screen = self.screen();
        let configured = screen.options.rewrap;
        if configured == Rewrap::Auto && !screen.top_row().is_in_history() {
            screen.options.rewrap = Rewrap::Never;
        }
        drop(screen);
        let resized = self.perform(Operation::Resize(extent));
        self.screen().options.rewrap = configured;
        resized
    }

    /// The modifiers in the state of an event.
    pub fn modifiers(&self, state: u16) -> Modifiers {
        const MOD1_TO_MOD5: u16 = 0xf8;
        // Only those take the keymap to understand, and that is fetched on first use.
        let masks = if state & MOD1_TO_MOD5 == 0 {
            ModifierMasks::default()
        } else {
            self.frontend().modifier_masks()
        };
        masks.resolve(state)
    }
}

//! The parts of a window that come into being with its X windows, and what each does for the terminal.

use std::rc::Rc;

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, PropMode};
use x11rb::wrapper::ConnectionExt as _;

use super::background::BackgroundKeeper;
use super::fonts;
use super::input_method::InputMethodLink;
use super::keyboard::KeyTranslator;
use super::painter::Painter;
use super::pointer::Pointer;
use super::resizer::Resizer;
use super::scrollbar::ScrollbarControl;
use super::selections::SelectionLink;
use super::state::State;
use super::widgets::Widgets;
use crate::report::Result;
use crate::terminal::{Change, Hook, Label, Operation, Placement};

pub struct Realized {
    pub(super) state: Rc<State>,
    pub(super) background: BackgroundKeeper,
    pub(super) pointer: Rc<Pointer>,
    pub(super) resizer: Resizer,
    pub(super) scrollbar: Rc<ScrollbarControl>,
    pub(super) painter: Rc<Painter>,
    pub(super) selections: Rc<SelectionLink>,
    pub(super) input_method: InputMethodLink,
    pub widgets: Rc<Widgets>,
}

impl Realized {
    pub(super) fn new(state: &Rc<State>, translator: &Rc<KeyTranslator>) -> Result<Self> {
        let widgets = Widgets::create(state)?;
        let text_window = widgets.windows.borrow().vt;
        let realized = Self {
            state: state.clone(),
            background: BackgroundKeeper::new(state, &widgets),
            pointer: Pointer::new(state, &widgets),
            resizer: Resizer::new(state, &widgets),
            scrollbar: ScrollbarControl::new(state, &widgets),
            painter: Painter::new(state, &widgets),
            selections: SelectionLink::new(state, text_window),
            input_method: InputMethodLink::new(state, &widgets, translator),
            widgets,
        };
        realized.pointer.select_events()?;
        realized.pointer.show()?;
        if state.terminal.hooks.is_subscribed(Hook::PositionChange) {
            realized.resizer.locate()?;
        }
        Ok(realized)
    }

    pub(super) fn follow(&self, change: Change) -> Result<()> {
        match change {
            Change::Colors => {
                self.pointer.update_colors()?;
                self.background.update()?;
            }
            Change::Fonts => self.reload_fonts()?,
            Change::Scrollbar => self.resizer.relayout()?,
            Change::MotionInterest => self.pointer.select_events()?,
            Change::Locale => self.publish_locale()?,
            Change::Focus => self.input_method.follow_focus()?,
            Change::Subscription(Hook::PositionChange) => self.resizer.locate()?,
            Change::Subscription(_) => {}
            Change::SelectionCleared(which) => self.selections.withdraw(which),
            Change::FrameFinished => self.finish_frame()?,
            Change::FrameSkipped => self.painter.stop_blinking(),
        }
        Ok(())
    }

    /// Loads the fonts that the settings name now, and sizes the window for them.
    fn reload_fonts(&self) -> Result<()> {
        let fonts = fonts::load(&self.state.display, &self.state.terminal)?;
        self.widgets.fonts.replace(fonts);
        self.resizer.relayout()?;
        self.background.repaint()
    }

    fn publish_locale(&self) -> Result<()> {
        let display = &self.state.display;
        display.conn.change_property8(
            PropMode::REPLACE,
            self.widgets.windows.borrow().top,
            display.atoms.WM_LOCALE_NAME,
            AtomEnum::STRING,
            self.state.terminal.locale().name().as_bytes(),
        )?;
        Ok(())
    }

    /// Sends the frame off, and then has whatever follows the text catch up with it.
    fn finish_frame(&self) -> Result<()> {
        self.scrollbar.draw()?;
        self.painter.ask_for_receipt()?;
        self.state.display.conn.flush()?;
        self.pointer.load_theme()?;
        self.pointer.update_shape()?;
        self.state.terminal.links.update_hover();
        self.input_method.update()
    }

    pub(super) fn perform(&self, operation: Operation) -> Result<()> {
        let windows = &self.widgets.windows;
        match operation {
            Operation::Beep => Ok(self.state.display.conn.bell(0).map(drop)?),
            Operation::SetUrgent(is_urgent) => windows.borrow_mut().set_urgent(is_urgent),
            Operation::SetLabel(label, text) => self.set_label(label, text),
            Operation::Iconify => windows.borrow().iconify(),
            Operation::Reveal if self.state.is_mapped.get() => Ok(()),
            Operation::Reveal | Operation::Deiconify => windows.borrow().deiconify(),
            Operation::Raise => windows.borrow().raise(),
            Operation::Lower => windows.borrow().lower(),
            Operation::Move { x, y } => windows.borrow().move_to(x, y),
            Operation::Resize(extent) => self.resizer.request(extent),
            Operation::Repaint => self.background.repaint(),
            Operation::RepeatWithoutReleases(is_wanted) => {
                self.state.display.repeat_keys_without_releases(is_wanted)
            }
            Operation::AbolishSelection(which) => self.selections.abolish(which),
        }
    }

    fn set_label(&self, label: Label, text: Option<&str>) -> Result<()> {
        let windows = self.widgets.windows.borrow();
        match label {
            Label::Title => windows.set_title(text.unwrap_or_default()),
            Label::IconName => windows.set_icon_name(text.unwrap_or_default()),
            Label::Property(name) => windows.set_property(name.as_bytes(), text),
        }
    }

    pub(super) fn label(&self, label: Label) -> Result<Vec<u8>> {
        let windows = self.widgets.windows.borrow();
        match label {
            Label::Title => windows.title().map(String::into_bytes),
            Label::IconName => windows.icon_name().map(String::into_bytes),
            Label::Property(name) => windows.property(name.as_bytes()),
        }
    }

    pub(super) fn placement(&self) -> Result<Placement> {
        let windows = self.widgets.windows.borrow();
        let (x, y) = windows.position()?;
        Ok(Placement {
            is_viewable: windows.is_viewable()?,
            x,
            y,
            screen: windows.screen_size(),
        })
    }
}

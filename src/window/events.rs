//! What each X event means for a window, and which part or hook gets it.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, FocusInEvent, KeyButMask, KeyPressEvent, NotifyDetail, NotifyMode,
    Visibility, Window as WindowId,
};

use super::keyboard;
use super::realized::Realized;
use crate::input::mouse::WHEEL_UP;
use crate::report::Result;
use crate::terminal::{Arg, EventFields, HeldButtons, Hook, PointerEvent, Terminal, Timestamp};
use crate::x11::window::manager::Message;

/// Which of the windows that we listen to an event is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Root,
    Top,
    Text,
    Scrollbar,
}

/// The window whose listeners an event is for.
fn addressee(event: &Event) -> Option<WindowId> {
    Some(match event {
        Event::KeyPress(event) | Event::KeyRelease(event) => event.event,
        Event::ButtonPress(event) | Event::ButtonRelease(event) => event.event,
        Event::MotionNotify(event) => event.event,
        Event::EnterNotify(event) | Event::LeaveNotify(event) => event.event,
        Event::FocusIn(event) | Event::FocusOut(event) => event.event,
        Event::Expose(event) => event.window,
        Event::GraphicsExposure(event) => event.drawable,
        Event::VisibilityNotify(event) => event.window,
        Event::CreateNotify(event) => event.parent,
        Event::DestroyNotify(event) => event.event,
        Event::UnmapNotify(event) => event.event,
        Event::MapNotify(event) => event.event,
        Event::MapRequest(event) => event.parent,
        Event::ReparentNotify(event) => event.event,
        Event::ConfigureNotify(event) => event.event,
        Event::ConfigureRequest(event) => event.parent,
        Event::GravityNotify(event) => event.event,
        Event::ResizeRequest(event) => event.window,
        Event::CirculateNotify(event) | Event::CirculateRequest(event) => event.event,
        Event::PropertyNotify(event) => event.window,
        Event::SelectionClear(event) => event.owner,
        Event::SelectionRequest(event) => event.owner,
        Event::SelectionNotify(event) => event.requestor,
        Event::ColormapNotify(event) => event.window,
        Event::ClientMessage(event) => event.window,
        _ => return None,
    })
}

/// Focus that only passes through, or that a grab takes for a moment, changes nothing.
fn moves_focus(event: &FocusInEvent) -> bool {
    ![NotifyDetail::INFERIOR, NotifyDetail::POINTER].contains(&event.detail)
        && event.mode != NotifyMode::GRAB
}

/// Takes any event of the connection, and acts on those that concern this window.
pub fn handle(window: &Realized, event: &Event) -> Result<()> {
    if let Some(sequence) = event.wire_sequence_number() {
        window.resizer.note_progress(sequence);
    }
    if window.state.keyboard.borrow_mut().handle(event) {
        return Ok(());
    }
    // Tabs get their keys through the window around them, so this concerns them too.
    if matches!(event, Event::FocusOut(change) if change.mode == NotifyMode::GRAB) {
        window.state.terminal.keys.interrupt();
    }
    window.selections.observe(event);
    if window.input_method.filter(event)? {
        return Ok(());
    }
    let Some(target) = target_of(window, event) else {
        return Ok(());
    };
    let delivery = Delivery {
        window,
        terminal: &window.state.terminal,
        target,
        event,
    };
    delivery.deliver()
}

fn target_of(window: &Realized, event: &Event) -> Option<Target> {
    let windows = window.widgets.windows.borrow();
    match addressee(event)? {
        id if id == window.state.display.root => Some(Target::Root),
        id if id == windows.top => Some(Target::Top),
        id if id == windows.vt => Some(Target::Text),
        id if id == windows.scrollbar => Some(Target::Scrollbar),
        _ => None,
    }
}

/// One event on its way.
struct Delivery<'a> {
    window: &'a Realized,
    terminal: &'a Terminal,
    target: Target,
    event: &'a Event,
}

impl Delivery<'_> {
    /// Returns whether an extension has consumed the event.
    fn offer(&self, hook: Hook) -> bool {
        self.terminal.hook(hook, &[Arg::Event(self.event)])
    }

    fn is_top(&self, id: WindowId) -> bool {
        id == self.window.widgets.windows.borrow().top
    }

    fn deliver(&self) -> Result<()> {
        let Self {
            window,
            terminal,
            target,
            event,
        } = *self;
        match event {
            _ if window.state.display.is_reload_request(event) => window.state.terminal.reload()?,
            _ if target == Target::Root => self.root_event(),
            Event::ClientMessage(message) if window.painter.is_receipt(message) => {
                window.painter.receipt_arrived()
            }
            _ if target == Target::Text && self.offer(Hook::XEvent) => {}

            Event::KeyPress(key) | Event::KeyRelease(key) => self.key(*key)?,
            Event::ButtonPress(_) | Event::ButtonRelease(_) | Event::MotionNotify(_) => {
                self.mouse()?
            }
            Event::LeaveNotify(_) => terminal.links.hover(None),
            Event::FocusIn(change) if moves_focus(change) => terminal.focus.set(true)?,
            Event::FocusOut(change) if moves_focus(change) => terminal.focus.set(false)?,

            Event::Expose(area) if target == Target::Text => window.painter.exposed(area),
            Event::Expose(_) if target == Target::Scrollbar => window.scrollbar.exposed(),
            Event::VisibilityNotify(change) => {
                let is_covered = change.state == Visibility::FULLY_OBSCURED;
                window.painter.set_covered(is_covered);
            }
            Event::ConfigureNotify(change) if self.is_top(change.window) => {
                window.resizer.configured(change)?;
                self.offer(Hook::ConfigureNotify);
            }
            Event::MapNotify(change) => self.mapping(change.window, Hook::MapNotify),
            Event::UnmapNotify(change) => self.mapping(change.window, Hook::UnmapNotify),
            Event::DestroyNotify(change) if self.is_top(change.window) => terminal.life.close(),

            Event::ClientMessage(message) if message.format == 32 => self.message(message)?,
            Event::PropertyNotify(_) => _ = self.offer(Hook::PropertyNotify),
            Event::SelectionRequest(request) => window.selections.answer(request),
            Event::SelectionClear(notice) => window.selections.was_taken(notice),
            _ => {}
        }
        Ok(())
    }

    fn root_event(&self) {
        let atoms = &self.window.state.display.atoms;
        let wallpapers = [atoms._XROOTPMAP_ID, atoms.ESETROOT_PMAP_ID];
        if !self.offer(Hook::RootEvent)
            && let Event::PropertyNotify(change) = self.event
            && wallpapers.contains(&change.atom)
        {
            self.terminal.hook(Hook::RootpmapChange, &[]);
        }
    }

    fn key(&self, key: KeyPressEvent) -> Result<()> {
        if keyboard::is_press(&key) {
            self.terminal.cursor.restart_blinking();
            self.window.pointer.hide()?;
        }
        self.window.input_method.key(key)
    }

    /// Buttons and motion anywhere but on the text belong to the scrollbar.
    fn mouse(&self) -> Result<()> {
        let Realized {
            pointer, scrollbar, ..
        } = self.window;
        let mouse = &self.terminal.mouse;
        let is_on_text = self.target == Target::Text;
        match self.event {
            Event::ButtonPress(press) => {
                pointer.show()?;
                if press.detail < WHEEL_UP {
                    self.window
                        .widgets
                        .windows
                        .borrow()
                        .request_focus(press.time)?;
                }
                if is_on_text {
                    mouse.press(press.detail, &self.pointer_event(press.state, press.time));
                } else {
                    scrollbar.pressed(press);
                }
            }
            Event::ButtonRelease(release) => {
                scrollbar.released();
                if is_on_text {
                    let event = self.pointer_event(release.state, release.time);
                    mouse.release(release.detail, &event)?;
                } else {
                    mouse.abandon();
                }
            }
            Event::MotionNotify(motion) => {
                pointer.show()?;
                if is_on_text {
                    mouse.moved(&self.pointer_event(motion.state, motion.time));
                } else {
                    scrollbar.dragged(motion.event_y);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn pointer_event(&self, state: KeyButMask, time: u32) -> PointerEvent<'_> {
        PointerEvent {
            pixel: self.event.pointer().unwrap_or_default(),
            modifiers: self.terminal.modifiers(state.into()),
            buttons: HeldButtons::of_state(state.into()),
            time: Timestamp(time),
            source: self.event,
        }
    }

    /// Extensions also hear of windows that they have put inside ours.
    fn mapping(&self, id: WindowId, hook: Hook) {
        if self.is_top(id) {
            self.window.state.is_mapped.set(hook == Hook::MapNotify);
            self.window.painter.stop_blinking();
            self.terminal.frames.request();
        }
        self.offer(hook);
    }

    fn message(&self, event: &ClientMessageEvent) -> Result<()> {
        let windows = &self.window.widgets.windows;
        let message = windows.borrow().interpret(event);
        let is_protocol = matches!(
            message,
            Message::Close | Message::Ping | Message::OtherProtocol
        );
        if self.offer(Hook::ClientMessage) || is_protocol && self.offer(Hook::WmProtocols) {
            return Ok(());
        }
        match message {
            Message::Close if !self.offer(Hook::WmDeleteWindow) => self.terminal.life.close(),
            Message::Ping => windows.borrow().answer_ping(event)?,
            Message::Focus(focused) => self.terminal.focus.set(focused)?,
            Message::Unknown => self.window.selections.follow_drag(event)?,
            _ => {}
        }
        Ok(())
    }
}

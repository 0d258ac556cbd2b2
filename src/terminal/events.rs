//! What X events mean for a terminal, but for keys, buttons and selections, which are input.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, EventMask, ExposeEvent, FocusInEvent, NotifyDetail, NotifyMode, Visibility,
    Window,
};

use super::{Arg, Hook, Surface, Terminal};
use crate::config::{Flag, Resource};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::x11::window::Message;

/// The window whose listeners an event is for.
fn addressee(event: &Event) -> Option<Window> {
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

impl Terminal {
    /// Takes any event of the connection, and acts on those that concern this terminal.
    pub(super) fn handle_x_event(&self, event: &Event) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        event
            .wire_sequence_number()
            .into_iter()
            .for_each(|sequence| self.note_progress(sequence));
        if self.input_filter(event)? {
            return Ok(());
        }
        let [top, vt, scrollbar] = {
            let windows = surface.windows.borrow();
            [windows.top, windows.vt, windows.scrollbar]
        };
        let (window, args) = (addressee(event).unwrap_or(x11rb::NONE), [Arg::Event(event)]);
        match event {
            _ if window == self.display.root => self.handle_root_event(event),
            _ if ![top, vt, scrollbar].contains(&window) => {}
            Event::ClientMessage(message)
                if message.type_ == self.display.atoms._URXVT_FRAME_DRAWN =>
            {
                self.frame_was_taken()
            }
            _ if window == vt && self.hook(Hook::XEvent, &args) => {}
            Event::ClientMessage(message) if message.format == 32 => {
                self.handle_message(surface, message, &args)?
            }
            Event::Expose(area) if window == vt => self.exposed(surface, area),
            Event::Expose(_) if window == scrollbar => {
                surface.scrollbar.borrow_mut().invalidate();
                self.request_frame();
            }
            Event::VisibilityNotify(change) => {
                self.set_hidden(change.state == Visibility::FULLY_OBSCURED);
                self.request_frame();
            }
            Event::FocusIn(change) if moves_focus(change) => self.set_focus(true)?,
            Event::FocusOut(change) if moves_focus(change) => self.set_focus(false)?,
            Event::ConfigureNotify(change) if change.window == top => {
                self.configured(change)?;
                self.hook(Hook::ConfigureNotify, &args);
            }
            Event::MapNotify(change) => self.set_mapped(change.window == top, true, &args),
            Event::UnmapNotify(change) => self.set_mapped(change.window == top, false, &args),
            Event::DestroyNotify(change) if change.window == top => self.destroy(),
            Event::PropertyNotify(_) => _ = self.hook(Hook::PropertyNotify, &args),
            _ => self.handle_input_event(event)?,
        }
        Ok(())
    }

    fn handle_root_event(&self, event: &Event) {
        let wallpapers = [
            self.display.atoms._XROOTPMAP_ID,
            self.display.atoms.ESETROOT_PMAP_ID,
        ];
        if !self.hook(Hook::RootEvent, &[Arg::Event(event)])
            && matches!(event, Event::PropertyNotify(change) if wallpapers.contains(&change.atom))
        {
            self.hook(Hook::RootpmapChange, &[]);
        }
    }

    fn handle_message(
        &self,
        surface: &Surface,
        event: &ClientMessageEvent,
        args: &[Arg],
    ) -> Result<()> {
        let message = surface.windows.borrow().interpret(event);
        let is_protocol = matches!(
            message,
            Message::Close | Message::Ping | Message::OtherProtocol
        );
        if self.hook(Hook::ClientMessage, args) || is_protocol && self.hook(Hook::WmProtocols, args)
        {
            return Ok(());
        }
        match message {
            Message::Close if !self.hook(Hook::WmDeleteWindow, args) => self.destroy(),
            Message::Ping => surface.windows.borrow().answer_ping(event)?,
            Message::Focus(focused) => self.set_focus(focused)?,
            _ => {}
        }
        Ok(())
    }

    fn exposed(&self, surface: &Surface, area: &ExposeEvent) {
        surface
            .renderer
            .borrow_mut()
            .expose(area.x, area.y, area.width, area.height);
        self.request_frame();
    }

    fn set_mapped(&self, is_own_window: bool, mapped: bool, args: &[Arg]) {
        if is_own_window {
            self.is_mapped.set(mapped);
            self.set_text_blinking(false);
            self.request_frame();
        }
        self.hook(
            if mapped {
                Hook::MapNotify
            } else {
                Hook::UnmapNotify
            },
            args,
        );
    }

    pub fn set_focus(&self, focused: bool) -> Result<()> {
        let Some(surface) = self
            .surface()
            .filter(|_| self.is_focused.replace(focused) != focused)
        else {
            return Ok(());
        };
        self.request_frame();
        self.restart_cursor_blink();
        self.input_focus_changed(focused)?;
        self.palette.borrow_mut().set_focused(focused);
        if self.settings.borrow().get(Resource::Fading).is_some() {
            self.update_background()?;
        }
        if self.flag(Flag::UrgentOnBell) {
            surface.windows.borrow_mut().set_urgent(false)?;
        }
        if self.modes().contains(Modes::FOCUS_REPORTS) {
            self.write(if focused { b"\x1b[I" } else { b"\x1b[O" });
        }
        self.hook(
            if focused {
                Hook::FocusIn
            } else {
                Hook::FocusOut
            },
            &[],
        );
        Ok(())
    }

    /// Asks for more events on the text window, on behalf of an extension.
    pub fn add_extension_events(&self, events: EventMask) -> Result<()> {
        self.extension_events.update(|others| others | events);
        self.select_events()
    }

    /// Asks for pointer motion only while something needs it, so that a passing pointer wakes nobody.
    pub(super) fn select_events(&self) -> Result<()> {
        let reports_motion = self
            .modes()
            .intersects(Modes::MOUSE_DRAGS | Modes::MOUSE_MOTION);
        let wants_motion =
            reports_motion || self.flag(Flag::PointerBlank) || self.screen().has_links();
        let motion = if wants_motion {
            EventMask::POINTER_MOTION | EventMask::LEAVE_WINDOW
        } else {
            EventMask::NO_EVENT
        };
        self.windows().map_or(Ok(()), |windows| {
            windows.select_extra_events(self.extension_events.get() | motion)
        })
    }
}

//! Grabs of the pointer and the keyboard.

use x11rb::NONE;
use x11rb::protocol::xproto::{
    Allow, ConnectionExt, Cursor, EventMask, GrabMode, GrabStatus, ModMask, Window,
};

use super::object::{TERM, Term};
use super::x::{SENT, answer, of_windows, text_window};
use crate::report::Result;
use crate::terminal::Terminal;
use crate::window;
use crate::x11::window::Windows;

pub fn define() {
    TERM.define("grab", grab);
    TERM.define("ungrab", ungrab);
    allow_events("allow_events_async", &[Allow::ASYNC_BOTH]);
    allow_events("allow_events_sync", &[Allow::SYNC_BOTH]);
    allow_events(
        "allow_events_replay",
        &[Allow::REPLAY_POINTER, Allow::REPLAY_KEYBOARD],
    );

    // A headless terminal has the pointer to itself, so extensions that grab a button load as they are.
    TERM.define(
        "grab_button",
        |term: Term, button: u32, held: u32, window| -> Result<_> {
            if !term.is_headless() {
                term.display()?;
                grab_button(&term, button as u8, modifiers(held), window)?;
            }
            Ok(SENT)
        },
    );
    TERM.define(
        "ungrab_button",
        |term: Term, button: u32, held: u32, window: Option<Window>| -> Result<_> {
            if !term.is_headless() {
                let window = window.unwrap_or(text_window(&term));
                let conn = &term.display()?.conn;
                conn.ungrab_button((button as u8).into(), window, modifiers(held))?;
            }
            Ok(SENT)
        },
    );
    TERM.define("XGrabKey", grab_key);
    TERM.define(
        "XUngrabKey",
        |term: Term, code: u32, held: u32, window: Option<Window>| -> Result<()> {
            term.display()?.conn.ungrab_key(
                code as u8,
                window.unwrap_or(text_window(&term)),
                modifiers(held),
            )?;
            Ok(())
        },
    );
}

fn modifiers(mask: u32) -> ModMask {
    (mask as u16).into()
}

fn pointer_events() -> EventMask {
    let buttons = EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE;
    buttons | EventMask::POINTER_MOTION | EventMask::ENTER_WINDOW | EventMask::LEAVE_WINDOW
}

fn arrow(terminal: &Terminal) -> Cursor {
    of_windows(terminal, Windows::arrow_pointer)
}

/// Has a click freeze all input until an extension allows events again.
pub fn grab_button(
    terminal: &Terminal,
    button: u8,
    held: ModMask,
    window: Option<Window>,
) -> Result<()> {
    let Some(own) = window::Window::of(terminal) else {
        return Ok(());
    };
    let window = window.unwrap_or(text_window(terminal));
    let sync = GrabMode::SYNC;
    let conn = &own.state.display.conn;
    conn.grab_button(
        true,
        window,
        pointer_events(),
        sync,
        sync,
        NONE,
        arrow(terminal),
        button.into(),
        held,
    )?;
    Ok(())
}

/// Undoes [`grab_button`] on the text window, and the freeze that it may have caused.
pub fn release_button(terminal: &Terminal, button: u8, held: ModMask) -> Result<()> {
    if let Some(window) = window::Window::of(terminal) {
        let conn = &window.state.display.conn;
        conn.ungrab_button(button.into(), text_window(terminal), held)?;
        conn.allow_events(Allow::ASYNC_BOTH, x11rb::CURRENT_TIME)?;
    }
    Ok(())
}

fn grab_key(
    term: Term,
    code: u32,
    held: u32,
    window: Option<Window>,
    owner_events: Option<bool>,
    pointer_mode: Option<u32>,
    keyboard_mode: Option<u32>,
) -> Result<()> {
    let [pointer, keyboard] =
        [pointer_mode, keyboard_mode].map(|mode| GrabMode::from(mode.unwrap_or(1) as u8));
    let window = window.unwrap_or(text_window(&term));
    let owner_events = owner_events.unwrap_or(true);
    term.display()?.conn.grab_key(
        owner_events,
        window,
        modifiers(held),
        code as u8,
        pointer,
        keyboard,
    )?;
    Ok(())
}

/// Grabs both devices or neither.
fn grab(term: Term, time: u32, is_sync: Option<bool>) -> Result<bool> {
    if term.is_headless() {
        return Ok(true);
    }
    let conn = &term.display()?.conn;
    let window = text_window(&term);
    let mode = if is_sync == Some(true) {
        GrabMode::SYNC
    } else {
        GrabMode::ASYNC
    };
    term.0.grabbed_at.set(None);
    let pointer = conn.grab_pointer(
        false,
        window,
        pointer_events(),
        mode,
        mode,
        NONE,
        arrow(&term),
        time,
    )?;
    if answer(pointer.reply()).is_none_or(|reply| reply.status != GrabStatus::SUCCESS) {
        return Ok(false);
    }
    let keyboard = conn.grab_keyboard(false, window, time, mode, mode)?;
    if answer(keyboard.reply()).is_none_or(|reply| reply.status != GrabStatus::SUCCESS) {
        conn.ungrab_pointer(time)?;
        return Ok(false);
    }
    term.0.grabbed_at.set(Some(time));
    Ok(true)
}

/// Also runs while errors are being handled, so it does nothing where X cannot be reached.
fn ungrab(term: Term) {
    let time = term.0.grabbed_at.take();
    if let (Ok(display), Some(time)) = (term.display(), time) {
        let _ = display.conn.ungrab_keyboard(time);
        let _ = display.conn.ungrab_pointer(time);
    }
}

fn allow_events(name: &str, modes: &'static [Allow]) {
    TERM.define(name, move |term: Term| -> Result<()> {
        if term.is_headless() {
            return Ok(());
        }
        for &mode in modes {
            term.display()?
                .conn
                .allow_events(mode, term.0.grabbed_at.get().unwrap_or(x11rb::CURRENT_TIME))?;
        }
        Ok(())
    });
}

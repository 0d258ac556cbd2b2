//! What `urxvt::test` is built on. These functions only exist under `urxvt --test`.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use xkeysym::Keysym;

use super::bridge::{Bytes, List, Package, Renditions, Value};
use super::term::Term;
use crate::headless::{Headless, PointerAction, User};
use crate::input::Modifiers;
use crate::input::bindings::Chord;
use crate::reactor::{self, Loop};
use crate::report::Result;
use crate::terminal::{Extent, Frontend, Label, Operation, Pixel, Timestamp, Which};

pub fn define() {
    let test = Package("urxvt::test");
    test.define("_run_loop", run_loop);
    test.define("_draw", |term: Term| term.frames.draw());
    test.define("_resize", |term: Term, columns: u32, rows: u32| {
        term.perform(Operation::Resize(Extent::Cells {
            columns: columns.try_into()?,
            rows: rows.try_into()?,
        }))
    });
    test.define("_paste", |term: Term, text: String| {
        term.selections.offer_paste(text)
    });
    define_input(test);
    define_readings(test);
}

/// Lets timers, watchers and programs work for a while.
fn run_loop(seconds: f64) -> Result<()> {
    let is_over = Rc::new(Cell::new(false));
    let alarm = is_over.clone();
    let delay = Duration::try_from_secs_f64(seconds)?;
    let _timer = reactor::timer(delay, None, move || alarm.set(true));
    Loop::default().run_until(|| is_over.get());
    Ok(())
}

fn user(term: &Term, time: u32) -> User<'_> {
    User {
        terminal: term,
        pointer: Pixel::default(),
        state: 0,
        time: Timestamp(time),
    }
}

fn define_input(test: Package) {
    test.define("_press", |term: Term, time, name: String| {
        let chord = name.parse::<Chord>();
        user(&term, time).tap(chord.map_err(|reason| error!("cannot press {name}: {reason}"))?)
    });
    test.define("_type", |term: Term, time, character: String| {
        let keysym = character.chars().next().map(Keysym::from_char);
        user(&term, time).tap(Chord {
            keysym: keysym.unwrap_or_default(),
            modifiers: Modifiers::empty(),
        })
    });
    test.define(
        "_point",
        |term: Term, time, what: String, button: u32, state: u32, x: i32, y: i32| {
            let action = match what.as_str() {
                "press" => PointerAction::Press(button.try_into()?),
                "release" => PointerAction::Release(button.try_into()?),
                _ => PointerAction::Move,
            };
            let mut user = user(&term, time);
            user.state = state.try_into()?;
            user.pointer = Pixel {
                x: x.try_into()?,
                y: y.try_into()?,
            };
            user.point(action)
        },
    );
}

fn headless(term: &Term) -> Result<Rc<Headless>> {
    Headless::of(term).ok_or(error!("this terminal is not headless"))
}

fn define_readings(test: Package) {
    test.define("_shown", |term: Term| {
        headless(&term).map(|headless| List(headless.shown()))
    });
    test.define("_shown_renditions", |term: Term| {
        headless(&term).map(|headless| Renditions(headless.shown_renditions()))
    });
    test.define("_overlays", |term: Term| {
        let screen = term.screen();
        let text_of = |codes| Value::Text(screen.tables.clusters.as_seen(codes));
        let overlays = screen.overlays.showing();
        List::of(overlays.map(|overlay| Value::List(overlay.contents().map(text_of).collect())))
    });
    test.define("_title", |term: Term| -> Result<String> {
        let title = headless(&term)?.label(Label::Title)?;
        Ok(String::from_utf8(title)?)
    });
    test.define("_clipboard", |term: Term| {
        let text = term.selections.text(Which::Clipboard);
        String::from(&*text.unwrap_or_default())
    });
    test.define("_sent", |term: Term| Bytes(term.tty.take_transcript()));
}

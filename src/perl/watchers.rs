//! Timers and I/O, idle and process watchers. Their callbacks are kept in `urxvt/watcher.pm`.

use std::cell::{Cell, RefCell};
use std::time::{Duration, SystemTime};

use super::bridge::{self, Class, Handle, Package, Rest, Value};
use crate::reactor::{self, Ready, Watch};

thread_local! {
    static ACTIVE: Cell<usize> = const { Cell::new(0) };
}

/// Whether an extension still waits for something, which keeps urxvt running without a terminal.
pub fn any_active() -> bool {
    ACTIVE.get() > 0
}

pub fn define() {
    Package("urxvt").define("NOW", now);
    define_stop();

    let timer = Package(Timer::PACKAGE);
    timer.define("new", |_: Rest| {
        after(Handle::new(Timer::default()), 0.0, None)
    });
    timer.define("after", after);
    timer.define("start", |timer, time: Option<f64>, interval| {
        after(timer, time.map_or(0.0, |time| time - now()), interval)
    });
    timer.define("set", set_time);
    timer.define("at", |timer: Handle<Timer>| timer.due.get());
    timer.define("interval", |timer: Handle<Timer>, interval: f64| {
        timer.interval.set(interval);
        timer
    });

    let io = Package(Io::PACKAGE);
    io.define("new", |_: Rest| Handle::new(Io::default()));
    io.define("start", start_io);
    io.define("fd", |io: Handle<Io>, fd: i32| {
        io.fd.set(Some(fd));
        if io.slot.is_active() {
            start_io(io)
        } else {
            io
        }
    });
    io.define("events", |io: Handle<Io>, events: u32| {
        io.events.set(events as u8);
        if io.slot.is_active() {
            start_io(io)
        } else {
            io
        }
    });

    let idle = Package(Idle::PACKAGE);
    idle.define("new", |_: Rest| Handle::new(Idle::default()));
    idle.define("start", |idle: Handle<Idle>| {
        let id = idle.id();
        idle.slot.start(reactor::idle(move || fire(id, None)));
        idle
    });

    let process = Package(Process::PACKAGE);
    process.define("new", |_: Rest| Handle::new(Process::default()));
    process.define("start", start_process);
    process.define("rpid", |process: Handle<Process>| process.ended.get().0);
    process.define("rstatus", |process: Handle<Process>| process.ended.get().1);
}

/// A watcher's place in the event loop, while it is started.
#[derive(Default)]
struct Slot(RefCell<Option<Watch>>);

impl Slot {
    fn is_active(&self) -> bool {
        self.0.borrow().is_some()
    }

    fn start(&self, watch: Watch) {
        if self.0.replace(Some(watch)).is_none() {
            ACTIVE.set(ACTIVE.get() + 1);
        }
    }

    fn stop(&self) {
        if self.0.take().is_some() {
            ACTIVE.set(ACTIVE.get() - 1);
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.stop();
    }
}

macro_rules! watchers {
    ($($name:ident, $package:literal, { $($field:ident: $type:ty),* })*) => {
        $(
            #[derive(Default)]
            struct $name {
                slot: Slot,
                $($field: Cell<$type>,)*
            }

            impl Class for $name {
                const PACKAGE: &'static str = $package;
            }
        )*

        fn define_stop() {
            $(Package($package).define("stop", |watcher: Handle<$name>| {
                watcher.slot.stop();
                watcher
            });)*
        }
    };
}

watchers! {
    Timer, "urxvt::timer", { due: f64, interval: f64 }
    Io, "urxvt::iow", { fd: Option<i32>, events: u8 }
    Idle, "urxvt::iw", {}
    Process, "urxvt::pw", { ended: (i32, i32) }
}

fn fire(id: u64, detail: Option<i32>) {
    let detail = detail.map(|detail| Value::Integer(detail.into()));
    bridge::call(
        c"urxvt::watcher::_fire",
        std::iter::once(Value::Object(id)).chain(detail),
    );
}

fn now() -> f64 {
    SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_secs_f64()
}

fn after(timer: Handle<Timer>, delay: f64, interval: Option<f64>) -> Handle<Timer> {
    timer.interval.set(interval.unwrap_or(timer.interval.get()));
    let id = timer.id();
    let delay = delay.max(0.0);
    timer.due.set(now() + delay);
    let delay = Duration::try_from_secs_f64(delay).unwrap_or(Duration::MAX);
    timer
        .slot
        .start(reactor::timer(delay, None, move || expire(id)));
    timer
}

fn set_time(timer: Handle<Timer>, time: f64, interval: Option<f64>) -> Handle<Timer> {
    // The manual asks for a time and 9.30 takes a delay. No value is plausible as both.
    const LONGEST_DELAY: f64 = 1e9;
    let was_active = timer.slot.is_active();
    let timer = after(
        timer,
        if time < LONGEST_DELAY {
            time
        } else {
            time - now()
        },
        interval,
    );
    if !was_active {
        timer.slot.stop();
    }
    timer
}

fn expire(id: u64) {
    let Some(timer) = Handle::<Timer>::find(id) else {
        return;
    };
    let interval = timer.interval.get();
    if interval > 0.0 {
        // Counted from when it was due, so that lateness does not add up.
        let delay = (timer.due.get() + interval - now()).min(interval);
        after(timer, delay, None);
    } else {
        timer.slot.stop();
    }
    fire(id, None);
}

fn start_io(io: Handle<Io>) -> Handle<Io> {
    let id = io.id();
    let interest = Ready::from_bits_truncate(io.events.get());
    let report = move |ready: Ready| fire(id, Some(ready.bits().into()));
    io.slot.start(reactor::descriptor(
        io.fd.get().unwrap_or(-1),
        interest,
        report,
    ));
    io
}

fn start_process(process: Handle<Process>, pid: i32) -> Handle<Process> {
    let id = process.id();
    process
        .slot
        .start(reactor::child(pid, move |ended, status| {
            let Some(process) = Handle::<Process>::find(id) else {
                return;
            };
            process.ended.set((ended, status));
            if pid != 0 {
                process.slot.stop();
            }
            fire(id, Some(status));
        }));
    process
}

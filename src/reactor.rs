//! The event loop: descriptors, timers, idle work, children and signals, on one thread.
//!
//! Callbacks run with nothing borrowed, so they may add and drop watches, their own included.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::os::fd::{IntoRawFd, RawFd};
use std::rc::Rc;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::{Duration, Instant};

use libc::{c_int, pid_t};
use nix::fcntl::OFlag;
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, sigaction};
use slotmap::{DefaultKey, SlotMap};

bitflags::bitflags! {
    /// What a descriptor is watched for, or ready for. The values are Perl's `EV_READ` and `EV_WRITE`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Ready: u8 {
        const READ = 1;
        const WRITE = 2;
    }
}

/// A registration with the loop. Dropping it cancels it.
#[must_use]
pub struct Watch(DefaultKey);

enum Source {
    Descriptor(RawFd, Ready, Rc<dyn Fn(Ready)>),
    /// When it is due, and how often it repeats.
    Timer(Instant, Option<Duration>, Rc<dyn Fn()>),
    Idle(Rc<dyn Fn()>),
    BeforeSleep(Rc<dyn Fn() -> bool>),
    /// The callback gets the pid and the status.
    Child(pid_t, Rc<dyn Fn(pid_t, c_int)>),
    Signal(Signal, Rc<dyn Fn()>),
}

const ANY_CHILD: pid_t = 0;
/// `poll` skips a negative descriptor.
const NO_DESCRIPTOR: RawFd = -1;
/// More signals than this stay in their pipe until the next turn.
const SIGNALS_PER_TURN: usize = 256;

thread_local! {
    static SOURCES: RefCell<SlotMap<DefaultKey, Source>> = RefCell::default();
    static SIGNAL_READER: Cell<RawFd> = const { Cell::new(NO_DESCRIPTOR) };
}

/// The pipe into which the signal handler writes signal numbers.
static SIGNAL_WRITER: AtomicI32 = AtomicI32::new(NO_DESCRIPTOR);

fn add(source: Source) -> Watch {
    Watch(SOURCES.with_borrow_mut(|sources| sources.insert(source)))
}

/// Calls back whenever `fd` is ready. A hang-up or an error counts as ready for all of `interest`.
pub fn descriptor(fd: RawFd, interest: Ready, callback: impl Fn(Ready) + 'static) -> Watch {
    add(Source::Descriptor(fd, interest, Rc::new(callback)))
}

/// Calls back after `delay`, and then every `repeat` if that is given.
pub fn timer(delay: Duration, repeat: Option<Duration>, callback: impl Fn() + 'static) -> Watch {
    let due = later(Instant::now(), delay);
    add(Source::Timer(due, repeat, Rc::new(callback)))
}

/// Calls back whenever nothing else is ready. The loop does not sleep while this exists.
pub fn idle(callback: impl Fn() + 'static) -> Watch {
    add(Source::Idle(Rc::new(callback)))
}

/// Calls back before every wait. Returning true keeps that wait from blocking.
pub fn before_sleep(callback: impl Fn() -> bool + 'static) -> Watch {
    add(Source::BeforeSleep(Rc::new(callback)))
}

/// Calls back with the pid and `waitpid` status when child `pid` ends; 0 means any child.
pub fn child(pid: pid_t, callback: impl Fn(pid_t, c_int) + 'static) -> Watch {
    reap_children();
    add(Source::Child(pid, Rc::new(callback)))
}

/// Calls back from the loop after `signal` was delivered.
pub fn signal(signal: Signal, callback: impl Fn() + 'static) -> Watch {
    catch(signal);
    add(Source::Signal(signal, Rc::new(callback)))
}

/// Has the loop collect every child that ends, watched or not, so that none stays a zombie.
pub fn reap_children() {
    catch(Signal::SIGCHLD);
    // One may have ended already.
    on_signal(libc::SIGCHLD);
}

impl Watch {
    /// Changes what a descriptor is watched for.
    pub fn set_interest(&self, ready: Ready) {
        SOURCES.with_borrow_mut(|sources| {
            if let Some(Source::Descriptor(_, interest, _)) = sources.get_mut(self.0) {
                *interest = ready;
            }
        });
    }

    /// The time until a timer fires; `None` once it never will again.
    pub fn remaining(&self) -> Option<Duration> {
        SOURCES.with_borrow(|sources| match sources.get(self.0)? {
            Source::Timer(due, ..) => Some(due.saturating_duration_since(Instant::now())),
            _ => None,
        })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // The callback may own other watches, so it is dropped after the borrow has ended.
        let _source = SOURCES.try_with(|sources| sources.borrow_mut().remove(self.0));
    }
}

/// An extension may ask for a delay that would overflow an `Instant`.
fn later(start: Instant, delay: Duration) -> Instant {
    const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);
    start + delay.min(CENTURY)
}

extern "C" fn on_signal(number: c_int) {
    let errno = nix::errno::Errno::last_raw();
    let writer = SIGNAL_WRITER.load(Ordering::Relaxed);
    let byte = number as u8;
    // SAFETY: `write` is async-signal-safe, and reads one live byte.
    unsafe { libc::write(writer, (&raw const byte).cast(), 1) };
    nix::errno::Errno::set_raw(errno);
}

fn catch(signal: Signal) {
    if SIGNAL_READER.get() == NO_DESCRIPTOR {
        let Ok((reader, writer)) = nix::unistd::pipe2(OFlag::O_CLOEXEC | OFlag::O_NONBLOCK) else {
            return;
        };
        SIGNAL_READER.set(reader.into_raw_fd());
        SIGNAL_WRITER.store(writer.into_raw_fd(), Ordering::Relaxed);
    }
    let flags = SaFlags::SA_RESTART | SaFlags::SA_NOCLDSTOP;
    let action = SigAction::new(SigHandler::Handler(on_signal), flags, SigSet::empty());
    // SAFETY: the handler only writes to a pipe.
    let _ = unsafe { sigaction(signal, &action) };
}

/// Calls each source that `pick` chooses, unless an earlier callback has cancelled it.
fn dispatch<C>(pick: impl Fn(&Source) -> Option<C>, mut call: impl FnMut(C)) {
    let keys: Vec<DefaultKey> = SOURCES.with_borrow(|sources| {
        sources
            .iter()
            .filter(|(_, source)| pick(source).is_some())
            .map(|(key, _)| key)
            .collect()
    });
    for key in keys {
        if let Some(callback) = SOURCES.with_borrow(|sources| pick(sources.get(key)?)) {
            call(callback);
        }
    }
}

fn deliver_signals() {
    let mut numbers = [0_u8; SIGNALS_PER_TURN];
    // SAFETY: the buffer is live and of the length given.
    let count = unsafe {
        libc::read(
            SIGNAL_READER.get(),
            numbers.as_mut_ptr().cast(),
            numbers.len(),
        )
    };
    let mut numbers = numbers[..count.max(0) as usize].to_vec();
    numbers.sort_unstable();
    numbers.dedup();
    for number in numbers.into_iter().map(i32::from) {
        if number == libc::SIGCHLD {
            deliver_exits();
        }
        let pick = |source: &Source| match source {
            Source::Signal(signal, callback) if *signal as i32 == number => Some(callback.clone()),
            _ => None,
        };
        dispatch(pick, |callback| callback());
    }
}

fn deliver_exits() {
    let mut status = 0;
    // SAFETY: `status` is a live integer. nix would decode it, and Perl wants it raw.
    while let ended @ 1.. = unsafe { libc::waitpid(-1, &mut status, libc::WNOHANG) } {
        let pick = |source: &Source| match source {
            Source::Child(pid, callback) if [ANY_CHILD, ended].contains(pid) => {
                Some(callback.clone())
            }
            _ => None,
        };
        dispatch(pick, |callback| callback(ended, status));
    }
}

/// Fires the timers that are due, earliest first. Returns whether there were any.
fn deliver_timers() -> bool {
    let now = Instant::now();
    let mut due: Vec<(Instant, DefaultKey)> = SOURCES.with_borrow(|sources| {
        let if_due = |(key, source): (DefaultKey, &Source)| match source {
            Source::Timer(at, ..) if *at <= now => Some((*at, key)),
            _ => None,
        };
        sources.iter().filter_map(if_due).collect()
    });
    due.sort_unstable();
    for &(_, key) in &due {
        let callback = SOURCES.with_borrow_mut(|sources| {
            let Source::Timer(at, repeat, callback) = sources.get_mut(key)? else {
                return None;
            };
            let callback = callback.clone();
            match *repeat {
                Some(period) => *at = later(*at, period).max(now),
                None => drop(sources.remove(key)),
            }
            Some(callback)
        });
        if let Some(callback) = callback {
            callback();
        }
    }
    !due.is_empty()
}

/// Returns whether any callback has more to do.
fn deliver_before_sleep() -> bool {
    let mut is_busy = false;
    let pick = |source: &Source| match source {
        Source::BeforeSleep(callback) => Some(callback.clone()),
        _ => None,
    };
    dispatch(pick, |callback| is_busy |= callback());
    is_busy
}

fn deliver_idle() {
    let pick = |source: &Source| match source {
        Source::Idle(callback) => Some(callback.clone()),
        _ => None,
    };
    dispatch(pick, |callback| callback());
}

fn watch_for(fd: RawFd, interest: Ready) -> libc::pollfd {
    let mut events = 0;
    if interest.contains(Ready::READ) {
        events |= libc::POLLIN;
    }
    if interest.contains(Ready::WRITE) {
        events |= libc::POLLOUT;
    }
    libc::pollfd {
        fd,
        events,
        revents: 0,
    }
}

/// The loop's working memory.
#[derive(Default)]
pub struct Loop {
    /// The watched descriptors, and last the pipe of signals.
    polled: Vec<libc::pollfd>,
    /// The source of each watched descriptor.
    keys: Vec<DefaultKey>,
}

impl Loop {
    /// Runs callbacks until `done` holds.
    pub fn run_until(&mut self, done: impl Fn() -> bool) {
        loop {
            let is_busy = deliver_before_sleep();
            if done() {
                return;
            }
            let timeout = self.gather();
            self.wait(if is_busy {
                Some(Duration::ZERO)
            } else {
                timeout
            });
            let any_was_ready = self.deliver_descriptors();
            let any_was_due = deliver_timers();
            // Idle work keeps the timeout at zero, so with any other there is none to look for.
            if !any_was_ready && !any_was_due && timeout == Some(Duration::ZERO) {
                deliver_idle();
            }
        }
    }

    /// Lists the descriptors to poll, and returns how long the loop may sleep.
    fn gather(&mut self) -> Option<Duration> {
        self.polled.clear();
        self.keys.clear();
        let mut timeout: Option<Duration> = None;
        let mut wake_within =
            |limit: Duration| timeout = Some(timeout.map_or(limit, |other| other.min(limit)));
        SOURCES.with_borrow(|sources| {
            for (key, source) in sources {
                match source {
                    Source::Descriptor(fd, interest, _) if !interest.is_empty() => {
                        self.polled.push(watch_for(*fd, *interest));
                        self.keys.push(key);
                    }
                    Source::Timer(due, ..) => {
                        wake_within(due.saturating_duration_since(Instant::now()))
                    }
                    Source::Idle(_) => wake_within(Duration::ZERO),
                    _ => {}
                }
            }
        });
        self.polled
            .push(watch_for(SIGNAL_READER.get(), Ready::READ));
        timeout
    }

    fn wait(&mut self, timeout: Option<Duration>) {
        let timeout = timeout.map(nix::sys::time::TimeSpec::from_duration);
        let timeout = timeout
            .as_ref()
            .map_or(std::ptr::null(), |time| std::ptr::from_ref(time.as_ref()));
        // SAFETY: the array and the time are live. Raw descriptors are used as Perl may name closed ones.
        unsafe {
            libc::ppoll(
                self.polled.as_mut_ptr(),
                self.polled.len() as _,
                timeout,
                std::ptr::null(),
            )
        };
    }

    /// Returns whether any descriptor was ready.
    fn deliver_descriptors(&mut self) -> bool {
        for (polled, &key) in self.polled.iter().zip(&self.keys) {
            if polled.revents == 0 {
                continue;
            }
            // Any other bit is a hang-up or an error, which counts as both.
            let mut ready = Ready::empty();
            ready.set(Ready::READ, polled.revents & !libc::POLLOUT != 0);
            ready.set(Ready::WRITE, polled.revents & !libc::POLLIN != 0);
            let found = SOURCES.with_borrow_mut(|sources| {
                let Source::Descriptor(_, interest, callback) = sources.get_mut(key)? else {
                    return None;
                };
                ready &= *interest;
                if polled.revents & libc::POLLNVAL != 0 {
                    // A descriptor closed behind our back would otherwise spin the loop.
                    *interest = Ready::empty();
                }
                (!ready.is_empty()).then(|| callback.clone())
            });
            if let Some(callback) = found {
                callback(ready);
            }
        }
        let signals = self.polled.last();
        if signals.is_some_and(|signals| signals.revents != 0) {
            deliver_signals();
        }
        self.polled.iter().any(|polled| polled.revents != 0)
    }
}

#[cfg(test)]
mod tests {
    use std::os::fd::AsRawFd;

    use super::*;

    type Log = Rc<RefCell<Vec<u8>>>;

    fn log() -> (Log, impl Fn(u8) -> Box<dyn Fn()>) {
        let log = Rc::new(RefCell::new(Vec::new()));
        let shared = log.clone();
        (log, move |mark| {
            let log = shared.clone();
            Box::new(move || log.borrow_mut().push(mark))
        })
    }

    #[test]
    fn timers_fire_in_order_and_dropped_ones_never() {
        let (log, mark) = log();
        let _late = timer(Duration::from_millis(2), None, mark(2));
        let early = timer(Duration::ZERO, None, mark(1));
        drop(timer(Duration::ZERO, None, mark(9)));
        Loop::default().run_until(|| log.borrow().len() == 2);
        assert_eq!(*log.borrow(), [1, 2]);
        assert_eq!(early.remaining(), None);
    }

    #[test]
    fn a_callback_may_drop_its_own_watch() {
        let (reader, writer) = nix::unistd::pipe().unwrap();
        nix::unistd::write(&writer, b"x").unwrap();
        let slot = Rc::new(RefCell::new(None));
        let inner = slot.clone();
        slot.replace(Some(descriptor(
            reader.as_raw_fd(),
            Ready::READ,
            move |_| drop(inner.take()),
        )));
        Loop::default().run_until(|| slot.borrow().is_none());
        assert_eq!(Rc::strong_count(&slot), 1);
    }

    #[test]
    fn idle_work_waits_for_due_timers() {
        let (log, mark) = log();
        let _idle = idle(mark(2));
        let _timer = timer(Duration::ZERO, None, mark(1));
        Loop::default().run_until(|| log.borrow().len() == 2);
        assert_eq!(*log.borrow(), [1, 2]);
    }
}

//! The Perl API and its hooks.

mod debian;
mod deferred;
mod hooks;
mod loading;
mod marks;
mod misuse;
mod screen;
mod settings;
mod watchers;
mod windows;

use crate::rig::*;

/// A 20x5 terminal with the probe, ten lines of history and no other extension.
#[track_caller]
fn small(rig: &Rig, args: &[&str]) -> Term {
    rig.urxvt(
        &[
            &["-geometry", "20x5", "-sl", "10", "--perl-ext-common", ""],
            args,
        ]
        .concat(),
    )
    .probe()
    .start()
}

#[track_caller]
fn terminal() -> Term {
    small(&Rig::new(), &[])
}

#[track_caller]
fn headless() -> Term {
    small(&Rig::headless(), &[])
}

/// Runs each piece of Perl in turn, and compares its values.
#[track_caller]
fn check(term: &Term, steps: &[(&str, &str)]) {
    for (code, expected) in steps {
        assert_eq!(term.perl(code), *expected, "{code}");
    }
}

/// Waits until callbacks have pushed these values onto `@log`.
#[track_caller]
fn wait_for_log(term: &Term, expected: &str) {
    wait_eq("the callbacks", expected, || term.perl("@log"));
}

//! Waiting for conditions.

use std::fmt::Debug;
use std::time::{Duration, Instant};
use std::{env, thread};

/// How long a condition may take: only a failing test waits this long. `E2E_TIMEOUT` gives it in seconds.
pub fn patience() -> Duration {
    Duration::from_secs(
        env::var("E2E_TIMEOUT").map_or(60, |seconds| seconds.parse().expect("E2E_TIMEOUT")),
    )
}

/// Polls until `attempt` succeeds. Its error says what it saw instead, and the last one is reported.
#[track_caller]
pub fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let deadline = Instant::now() + patience();
    let mut pause = Duration::from_micros(500);
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(seen) if Instant::now() > deadline => {
                panic!("timed out waiting for {what}\n{seen}")
            }
            Err(_) => thread::sleep(pause),
        }
        pause = Duration::from_millis(40).min(pause * 3 / 2);
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    wait_for(what, || condition().then_some(()).ok_or_else(String::new));
}

/// An `assert_eq!` that is allowed to take its time.
#[track_caller]
pub fn wait_eq<E: Debug, T: PartialEq<E> + Debug>(
    what: &str,
    expected: E,
    mut read: impl FnMut() -> T,
) {
    wait_for(what, || match read() {
        value if value == expected => Ok(()),
        value => Err(format!("expected: {expected:?}\n     got: {value:?}")),
    });
}

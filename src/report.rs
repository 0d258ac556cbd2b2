//! Messages for the user. They go to stderr, or to the `urxvtc` whose request is being served.

use std::cell::RefCell;
use std::io::Write;

/// Prints `urxvt: <message>` on a line of its own.
macro_rules! warn {
    ($($argument:tt)*) => {
        $crate::report::log(format!("urxvt: {}\n", format_args!($($argument)*)).as_bytes())
    };
}

thread_local! {
    static CAPTURED: RefCell<Option<Vec<u8>>> = const { RefCell::new(None) };
}

/// Prints `message` as it is.
pub fn log(message: &[u8]) {
    CAPTURED.with_borrow_mut(|captured| match captured {
        Some(buffer) => buffer.extend_from_slice(message),
        // There is nowhere left to report a closed stderr.
        None => drop(std::io::stderr().write_all(message)),
    });
}

/// Runs `work`, and returns the messages that it would have printed.
pub fn capture<T>(work: impl FnOnce() -> T) -> (T, Vec<u8>) {
    struct Restore(Option<Vec<u8>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CAPTURED.set(self.0.take());
        }
    }
    let _outer = Restore(CAPTURED.replace(Some(Vec::new())));
    let result = work();
    (result, CAPTURED.take().unwrap_or_default())
}

/// A failure, worded for the user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(pub String);

pub type Result<T> = std::result::Result<T, Error>;

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl<E: std::error::Error> From<E> for Error {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// Builds an [`Error`] from a format string.
macro_rules! error {
    ($($argument:tt)*) => {
        $crate::report::Error(format!($($argument)*))
    };
}

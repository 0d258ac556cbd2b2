//! Perl evaluated inside a terminal; `probe.pl` is the other end.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;

use serde_json::Value;

use super::wait::patience;
use super::{PROJECT, Term, World, wait_for};

/// The value of `--perl-eval` that loads the probe.
pub(super) fn loader() -> String {
    format!("require '{PROJECT}/tests/e2e/rig/probe.pl'; probe::attach ();")
}

impl World {
    #[track_caller]
    pub(super) fn accept_probe(&self) -> UnixStream {
        let (stream, _) = wait_for("the Perl probe", || {
            self.probes.accept().map_err(|_| String::new())
        });
        stream.set_read_timeout(Some(patience())).unwrap();
        stream
    }
}

impl Term {
    /// Evaluates Perl with `$term`, `$self` (an extension object) and `%keep` (storage) in scope.
    ///
    /// The result is the list of values joined by commas, with `undef`, `[..]` and `{key=>..}` spelt out.
    #[track_caller]
    pub fn perl(&self, code: &str) -> String {
        match self.try_perl(code) {
            Ok(values) => values,
            Err(message) => panic!("Perl died in `{code}`: {message}"),
        }
    }

    /// Like [`Term::perl`], with the message of a `die` as the error.
    #[track_caller]
    pub fn try_perl(&self, code: &str) -> Result<String, String> {
        let mut stream = self
            .probe
            .as_ref()
            .expect("this terminal was started without the probe");
        let mut reply = String::new();
        let exchange = stream
            .write_all(format!("{}\n", Value::from(code)).as_bytes())
            .and_then(|()| BufReader::new(stream).read_line(&mut reply));
        assert!(
            matches!(exchange, Ok(1..)),
            "no answer from the terminal to `{code}`: {exchange:?}"
        );
        let (died, text): (u8, String) = serde_json::from_str(&reply).unwrap();
        if died == 0 { Ok(text) } else { Err(text) }
    }
}

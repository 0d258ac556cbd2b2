//! A client's bytes to requests. It does no I/O, and holds a bounded amount whatever it is fed.

use crate::report::Result;

/// Twice what Linux usually lets a program receive as arguments and environment.
const MAX_BYTES: usize = 4 << 20;
/// An empty string takes more memory than it does bytes of the request.
const MAX_STRINGS: usize = 65_536;
/// Enough of an unexpected word for a message to show what it is.
const MAX_QUOTED: usize = 40;

#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Open(NewWindow),
    Quit,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct NewWindow {
    /// Never empty.
    pub argv: Vec<Vec<u8>>,
    /// `NAME=value` strings.
    pub env: Vec<Vec<u8>>,
}

impl NewWindow {
    /// The client's working directory, which it gives as the first option.
    pub fn directory(&self) -> Option<&[u8]> {
        match &self.argv[..] {
            [_, option, directory, ..] if option == b"-cd" => Some(directory),
            _ => None,
        }
    }

    /// The client's descriptor that `-pty-fd` names. Knowing it early lets us wait for it without blocking.
    pub fn pty_fd(&self) -> Option<i32> {
        let options: Vec<_> = self
            .argv
            .iter()
            .take_while(|&argument| argument != b"-e")
            .collect();
        let pair = options
            .windows(2)
            .rfind(|pair| pair[0] == b"-pty-fd" || pair[0] == b"--pty-fd")?;
        str::from_utf8(pair[1])
            .ok()?
            .trim()
            .parse()
            .ok()
            .filter(|&fd| fd >= 0)
    }
}

#[derive(Clone, Copy, Default)]
enum Expect {
    #[default]
    Command,
    Field,
    Argument,
    Variable,
}

#[derive(Default)]
pub struct Parser {
    expect: Expect,
    window: NewWindow,
    /// How much of the current request has been taken.
    bytes: usize,
}

impl Parser {
    /// Takes whole strings off the front of `input` until a request is complete. An error is final.
    pub fn next(&mut self, input: &mut &[u8]) -> Result<Option<Request>> {
        while let Some(string) = take_string(input) {
            self.bytes += size_of::<u16>() + string.len();
            if self.bytes > MAX_BYTES
                || self.window.argv.len() + self.window.env.len() > MAX_STRINGS
            {
                return Err(error!(
                    "the request is larger than {MAX_BYTES} bytes or {MAX_STRINGS} strings"
                ));
            }
            if let Some(request) = self.accept(string)? {
                *self = Self::default();
                return Ok(Some(request));
            }
        }
        Ok(None)
    }

    fn accept(&mut self, string: &[u8]) -> Result<Option<Request>> {
        self.expect = match (self.expect, string) {
            (Expect::Command, b"QUIT") => return Ok(Some(Request::Quit)),
            (Expect::Command, b"NEW") => Expect::Field,
            (Expect::Field, b"ARG") => Expect::Argument,
            (Expect::Field, b"ENV") => Expect::Variable,
            (Expect::Field, b"END") if self.window.argv.is_empty() => {
                return Err(error!("protocol error: the request has no program name"));
            }
            (Expect::Field, b"END") => {
                return Ok(Some(Request::Open(std::mem::take(&mut self.window))));
            }
            (Expect::Command | Expect::Field, _) => {
                return Err(error!(
                    "protocol error: unexpected '{}'",
                    string[..string.len().min(MAX_QUOTED)].escape_ascii()
                ));
            }
            _ if string.contains(&0) => {
                return Err(error!("protocol error: a string holds a NUL byte"));
            }
            (Expect::Argument, _) => {
                self.window.argv.push(string.to_vec());
                Expect::Field
            }
            (Expect::Variable, _) => {
                self.window.env.push(string.to_vec());
                Expect::Field
            }
        };
        Ok(None)
    }
}

fn take_string<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = input.split_first_chunk()?;
    let (string, rest) = rest.split_at_checked(u16::from_be_bytes(*length).into())?;
    *input = rest;
    Some(string)
}

/// Every request in `bytes`, when they arrive `step` at a time.
#[cfg(any(test, feature = "internals"))]
fn parse(bytes: &[u8], step: usize) -> Result<Vec<Request>> {
    let mut parser = Parser::default();
    let mut requests = Vec::new();
    let mut start = 0;
    for end in (step..bytes.len()).step_by(step).chain([bytes.len()]) {
        let mut input = &bytes[start..end];
        while let Some(request) = parser.next(&mut input)? {
            requests.push(request);
        }
        start = end - input.len();
    }
    Ok(requests)
}

/// Checks that any bytes mean the same however they are split.
#[cfg(feature = "internals")]
pub fn fuzz(bytes: &[u8]) {
    let Some((&step, bytes)) = bytes.split_first() else {
        return;
    };
    let whole = parse(bytes, bytes.len() + 1);
    assert_eq!(parse(bytes, usize::from(step) + 1), whole);
    for request in whole.unwrap_or_default() {
        if let Request::Open(window) = request {
            assert!(!window.argv.is_empty() && window.pty_fd().is_none_or(|fd| fd >= 0));
            assert!(window.directory().is_none_or(|path| !path.contains(&0)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::wire::put_strings;
    use super::*;

    fn encode(words: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        put_strings(
            &mut bytes,
            &words.split(' ').map(str::as_bytes).collect::<Vec<_>>(),
        );
        bytes
    }

    #[test]
    fn requests_are_the_same_however_they_are_split() {
        let bytes = encode("NEW ENV A=b=c ARG urxvt ARG END ARG  END QUIT");
        for step in 1..=bytes.len() {
            let argv = ["urxvt", "END", ""].map(Vec::from).to_vec();
            let window = NewWindow {
                argv,
                env: vec!["A=b=c".into()],
            };
            assert_eq!(
                parse(&bytes, step),
                Ok(vec![Request::Open(window), Request::Quit])
            );
        }
    }

    #[test]
    fn rubbish_is_refused_by_name() {
        let refusal = |words: &str| parse(&encode(words), 4096).unwrap_err().0;
        assert_eq!(refusal("HELLO\n"), "protocol error: unexpected 'HELLO\\n'");
        assert_eq!(refusal("NEW QUIT"), "protocol error: unexpected 'QUIT'");
        assert!(refusal("NEW END").contains("no program name"));
        assert!(refusal("NEW ARG a\0b").contains("NUL"));
        assert!(refusal(&format!("NEW{}", " ARG x".repeat(70_000))).contains("larger than"));
        assert!(
            refusal(&format!(
                "NEW{}",
                format!(" ENV {}", "x".repeat(60_000)).repeat(80)
            ))
            .contains("larger")
        );
    }

    #[test]
    fn damaged_requests_never_panic_or_depend_on_the_split() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..5000 {
            let mut bytes =
                encode("NEW ENV A=b ARG urxvt ARG -pty-fd ARG 3 END NEW ARG x END QUIT");
            for _ in 0..random.usize(1..4) {
                let index = random.usize(..bytes.len());
                bytes[index] = random.choice([0, 1, 3, b'=', 0xff]).unwrap();
            }
            assert_eq!(
                parse(&bytes, random.usize(1..9)),
                parse(&bytes, bytes.len())
            );
        }
    }

    #[test]
    fn only_the_terminals_own_option_names_a_descriptor() {
        let fd = |line: &str| {
            NewWindow {
                argv: line.split(' ').map(Vec::from).collect(),
                env: vec![],
            }
            .pty_fd()
        };
        assert_eq!(fd("urxvt -pty-fd 4 -pty-fd 5"), Some(5));
        assert_eq!(
            [
                "urxvt -pty-fd -1",
                "urxvt -pty-fd",
                "urxvt -e urxvt -pty-fd 4"
            ]
            .map(fd),
            [None; 3]
        );
    }
}

//! The keys of a command, and the answer to it.

use std::fmt::Write;

use crate::picture::refusal::{Fault, Refusal, Result};
use crate::picture::store::Store;
use crate::screen::slices::PictureKey;

/// Every key is one letter.
const KEYS: usize = (b'z' - b'A') as usize + 1;
/// The keys whose value is a letter. The others take numbers.
const LETTER_KEYS: &[u8] = b"adot";
const SIGNED_KEYS: &[u8] = b"zHV";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Transmit,
    TransmitAndPlace,
    Query,
    TransmitFrame,
    Place,
    Delete,
    Animate,
    Compose,
}

impl Action {
    pub fn carries_pixels(self) -> bool {
        matches!(
            self,
            Self::Transmit | Self::TransmitAndPlace | Self::Query | Self::TransmitFrame
        )
    }
}

/// Most keys mean something else for each action, so they are kept by their letters, and get their
/// names where they are read. One that is left out is 0, and one that is unknown is ignored.
#[derive(Clone)]
pub struct Command {
    values: [u32; KEYS],
    is_malformed: bool,
}

impl Command {
    pub fn parse(text: &[u8]) -> Self {
        let mut command = Self {
            values: [0; KEYS],
            is_malformed: false,
        };
        for pair in text
            .split(|&byte| byte == b',')
            .filter(|pair| !pair.is_empty())
        {
            match parse_pair(pair) {
                Some((key, value)) => command.set(key, value),
                None => command.is_malformed = true,
            }
        }
        command
    }

    pub fn get(&self, key: u8) -> u32 {
        self.values[usize::from(key - b'A')]
    }

    pub fn set(&mut self, key: u8, value: u32) {
        self.values[usize::from(key - b'A')] = value;
    }

    /// `None` for a key that is left out or 0, which the protocol does not tell apart.
    pub fn given(&self, key: u8) -> Option<u32> {
        Some(self.get(key)).filter(|&value| value != 0)
    }

    pub fn signed(&self, key: u8) -> i32 {
        self.get(key).cast_signed()
    }

    pub fn letter(&self, key: u8) -> Option<u8> {
        self.given(key).map(|letter| letter as u8)
    }

    pub fn action(&self) -> Result<Action> {
        if self.is_malformed {
            return Err(Fault::Invalid.because("the keys are malformed"));
        }
        if self.given(b'i').and(self.given(b'I')).is_some() {
            return Err(Fault::Invalid.because("i and I exclude each other"));
        }
        Ok(match self.letter(b'a').unwrap_or(b't') {
            b't' => Action::Transmit,
            b'T' => Action::TransmitAndPlace,
            b'q' => Action::Query,
            b'f' => Action::TransmitFrame,
            b'p' => Action::Place,
            b'd' => Action::Delete,
            b'a' => Action::Animate,
            b'c' => Action::Compose,
            _ => return Err(Fault::Invalid.because("the action is unknown")),
        })
    }

    /// The picture that the command names, by id or by number.
    pub fn picture(&self, store: &Store) -> Result<PictureKey> {
        let found = match self.given(b'I') {
            Some(number) => store.newest_with_number(number),
            None => store.with_id(self.get(b'i')),
        };
        found.ok_or_else(no_such_picture)
    }
}

pub fn no_such_picture() -> Refusal {
    Fault::NotFound.because("there is no such picture")
}

fn parse_pair(pair: &[u8]) -> Option<(u8, u32)> {
    let &[key, b'=', ref value @ ..] = pair else {
        return None;
    };
    let number = str::from_utf8(value).ok()?;
    let value = match *value {
        _ if !key.is_ascii_alphabetic() => return None,
        [letter] if LETTER_KEYS.contains(&key) => letter.into(),
        _ if LETTER_KEYS.contains(&key) => return None,
        _ if SIGNED_KEYS.contains(&key) => number.parse::<i32>().ok()?.cast_unsigned(),
        _ => number.parse().ok()?,
    };
    Some((key, value))
}

/// What an answer is about. A number that is 0 is left out.
pub struct Answer {
    pub id: u32,
    pub frame: u32,
    number: u32,
    placement: u32,
    /// 1 keeps quiet about success, and 2 about failure too.
    quiet: u32,
}

impl Answer {
    pub fn to(command: &Command) -> Self {
        Self {
            id: command.get(b'i'),
            frame: 0,
            number: command.get(b'I'),
            placement: command.get(b'p'),
            quiet: command.get(b'q'),
        }
    }

    pub fn keep_quiet_about_success(&mut self) {
        self.quiet = self.quiet.max(1);
    }

    /// `None` if the program gave nothing to know an answer by, or wants none.
    pub fn text(&self, outcome: Result<()>) -> Option<String> {
        if self.id == 0 && self.number == 0 || self.quiet > u32::from(outcome.is_err()) {
            return None;
        }
        let keys = [
            ('i', self.id),
            ('I', self.number),
            ('p', self.placement),
            ('r', self.frame),
        ];
        let given = keys.into_iter().filter(|&(_, value)| value != 0);
        let keys: Vec<_> = given.map(|(key, value)| format!("{key}={value}")).collect();
        let mut text = format!("\x1b_G{};", keys.join(","));
        let _ = match outcome {
            Ok(()) => write!(text, "OK"),
            // A decoder's own words may quote the data, which must not come back as input.
            Err(refusal) if matches!(refusal.fault, Fault::Damaged | Fault::Unsupported) => {
                write!(text, "EBADPNG:the data is not a PNG picture, or is damaged")
            }
            Err(refusal) => write!(text, "{}:{refusal}", code(refusal.fault)),
        };
        Some(text + "\x1b\\")
    }
}

fn code(fault: Fault) -> &'static str {
    match fault {
        Fault::Invalid | Fault::Damaged | Fault::Unsupported => "EINVAL",
        Fault::NotFound => "ENOENT",
        Fault::TooLittleData => "ENODATA",
        Fault::TooLarge => "EFBIG",
        Fault::NoSpace => "ENOSPC",
        Fault::UnreadableFile => "EBADF",
        Fault::Forbidden => "EPERM",
        Fault::NoParent => "ENOPARENT",
        Fault::Cycle => "ECYCLE",
        Fault::TooDeep => "ETOODEEP",
    }
}

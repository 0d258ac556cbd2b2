//! The command line.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::arguments::Arguments;
use super::env::Env;
use super::extensions::Catalog;
use super::identity::NAME;
use super::ids::Resource;
use super::setting::Setting;
use super::settings::Settings;
use super::xrm::{Entry, Origin};
use super::{generate, help, spelling, table};
use crate::report::{Error, Result};

/// What a command line asks for.
#[derive(Debug)]
pub enum Invocation {
    /// Open a terminal.
    Run(Box<Settings>),
    /// Run a terminal with no display.
    Headless(Box<Settings>),
    /// Run this Perl script, which tests extensions.
    Test(PathBuf),
    /// Print this on stderr and exit with status 1, as urxvt does for `-help`.
    Help(String),
    /// Print this on stdout and succeed.
    Print(String),
    /// Check that file, or else what a start-up would read.
    CheckConfig(Box<Settings>, Option<PathBuf>),
    /// Have the windows on the display read their resources again.
    Reload(Box<Settings>),
}

/// Reads a command line, whose first word is the program's name.
pub fn parse_command_line(argv: Vec<Vec<u8>>, env: Env) -> Result<Invocation> {
    let mut parser = Parser {
        argv: &argv,
        next: 1,
        env: &env,
        arguments: Arguments::default(),
        catalog: None,
        task: Task::Run,
    };
    while let Some(word) = parser.take() {
        if let Some(answer) = parser.option(&String::from_utf8_lossy(word))? {
            return Ok(answer);
        }
    }
    let Parser {
        arguments, task, ..
    } = parser;
    let settings = Box::new(Settings::new(Arguments { argv, ..arguments }.into(), env));
    Ok(match task {
        Task::Run => Invocation::Run(settings),
        Task::Headless => Invocation::Headless(settings),
        Task::CheckConfig(file) => Invocation::CheckConfig(settings, file),
        Task::Reload => Invocation::Reload(settings),
    })
}

/// What is to be done once the whole command line has been read.
enum Task {
    Run,
    Headless,
    CheckConfig(Option<PathBuf>),
    Reload,
}

/// An option as it was typed.
struct Word<'a> {
    text: &'a str,
    name: &'a str,
    /// It starts with `-`, not `+`.
    is_on: bool,
    /// The sign is doubled, so it cannot be a short option.
    is_long: bool,
}

impl<'a> Word<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let sign = text.chars().next().filter(|sign| "-+".contains(*sign))?;
        let long_name = text[1..].strip_prefix(sign);
        Some(Self {
            text,
            name: long_name.unwrap_or(&text[1..]),
            is_on: sign == '-',
            is_long: long_name.is_some(),
        })
    }

    fn is_short_for(&self, setting: &Setting) -> bool {
        !self.is_long && setting.options().any(|option| option == self.name)
    }
}

struct Parser<'a> {
    argv: &'a [Vec<u8>],
    next: usize,
    env: &'a Env,
    arguments: Arguments,
    /// Scanned when an option first needs it, and again after `--perl-lib`.
    catalog: Option<Catalog>,
    task: Task,
}

impl<'a> Parser<'a> {
    fn take(&mut self) -> Option<&'a [u8]> {
        let word = self.argv.get(self.next)?;
        self.next += 1;
        Some(word)
    }

    /// Takes the next word, unless it is an option.
    fn take_file(&mut self) -> Option<PathBuf> {
        if matches!(self.argv.get(self.next)?[..], [b'-' | b'+', ..]) {
            return None;
        }
        let file = self.take()?;
        Some(self.env.resolve(file))
    }

    fn value(&mut self, word: &Word) -> Result<&'a [u8]> {
        self.take()
            .ok_or_else(|| error!("option {:?} needs a value after it", word.text))
    }

    fn catalog(&mut self) -> &Catalog {
        let perl_lib = self
            .arguments
            .values
            .get(&Resource::PerlLib)
            .and_then(Option::as_deref);
        self.catalog
            .get_or_insert_with(|| Catalog::scan(perl_lib, self.env))
    }

    /// Handles one option. Some are answered at once, and end the parsing.
    fn option(&mut self, text: &str) -> Result<Option<Invocation>> {
        let word = Word::parse(text).ok_or_else(|| {
            error!("{text:?} is not an option; to run a command, put -e before it")
        })?;
        if let Some(setting) = table::all()
            .find(|setting| setting.name == Some(word.name) || word.is_short_for(setting))
        {
            return self.setting(setting, &word).map(|()| None);
        }
        match word.name {
            "help" if word.is_long => {
                return Ok(Some(Invocation::Help(help::resources(self.catalog()))));
            }
            "help" | "h" => return Ok(Some(Invocation::Help(help::options(self.catalog())))),
            "version" => return Ok(Some(Invocation::Print(help::version()))),
            "generate" => {
                let what = String::from_utf8_lossy(self.value(&word)?);
                return generate::named(&what).map(|text| Some(Invocation::Print(text)));
            }
            "check-config" => self.task = Task::CheckConfig(self.take_file()),
            "headless" => self.task = Task::Headless,
            "test" => {
                let script = OsStr::from_bytes(self.value(&word)?);
                return Ok(Some(Invocation::Test(script.into())));
            }
            "reload" => self.task = Task::Reload,
            "e" => {
                self.arguments.command_start = Some(self.next);
                self.value(&word)?;
                self.next = self.argv.len();
            }
            "xrm" => self.resource_line("", &word)?,
            name if name.starts_with("keysym.") => {
                self.resource_line(&format!("*{name}: "), &word)?
            }
            _ => self.extension_option(&word)?,
        }
        Ok(None)
    }

    fn setting(&mut self, setting: &Setting, word: &Word) -> Result<()> {
        let value = if let Some(flag) = setting.flag {
            let is_on = word.is_on != (setting.is_option_inverted && word.is_short_for(setting));
            self.arguments.flags.push((flag, is_on));
            Some(if is_on { &b"on"[..] } else { b"off" })
        } else {
            word.is_on.then(|| self.value(word)).transpose()?
        };
        if let Some(resource) = setting.resource {
            self.arguments.values.insert(resource, value.map(Vec::from));
        }
        if setting.resource == Some(Resource::PerlLib) {
            self.catalog = None;
        }
        Ok(())
    }

    /// Adds the resource line made of `start` and the option's value.
    fn resource_line(&mut self, start: &str, word: &Word) -> Result<()> {
        let line = [start.as_bytes(), self.value(word)?].concat();
        match Entry::parse(&line, Origin::COMMAND_LINE) {
            Some(entry) => self.arguments.entries.push(entry),
            None => warn!(
                "ignoring {} {:?}: it should be \"name: value\"",
                word.text,
                String::from_utf8_lossy(&line)
            ),
        }
        Ok(())
    }

    fn extension_option(&mut self, word: &Word) -> Result<()> {
        let Some((name, meta, extension)) = self.catalog().option(word.name) else {
            return Err(self.unknown(word));
        };
        let extension = extension.name.clone();
        let value = if meta.is_boolean() {
            word.is_on.to_string().into()
        } else {
            self.value(word)?.into()
        };
        self.arguments.extension_values.insert(name, value);
        self.arguments.extensions.push(extension);
        Ok(())
    }

    fn unknown(&mut self, word: &Word) -> Error {
        let mut known: Vec<String> = Vec::new();
        for setting in table::all() {
            known.extend(setting.options().map(|option| format!("-{option}")));
        }
        known.extend(table::names().map(|name| format!("--{name}")));
        known.extend(help::plain_commands().map(|command| command.option.into()));
        for (_, resource) in self.catalog().resources() {
            known.push(format!("-{}", resource.option()));
        }
        let hint = match spelling::nearest(word.name, known) {
            Some(option) => format!("did you mean {option}?"),
            None => format!("\"{NAME} -help\" lists the options"),
        };
        error!("unknown option {:?}; {hint}", word.text)
    }
}

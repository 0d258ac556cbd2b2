//! The command line of `urxvtd`.

use std::ffi::OsString;

use crate::report::Result;

pub const USAGE: &str =
    "usage: urxvtd [-q|--quiet] [-o|--opendisplay] [-f|--fork] [-m|--mlock] [-e|--eval perl-code]";

#[derive(Debug, Default, PartialEq, Eq)]
pub struct DaemonOptions {
    pub quiet: bool,
    pub open_display: bool,
    pub fork: bool,
    pub lock_memory: bool,
    pub eval: Option<OsString>,
}

impl DaemonOptions {
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            match &*argument.to_string_lossy() {
                "-q" | "--quiet" => options.quiet = true,
                "-o" | "--opendisplay" => options.open_display = true,
                "-f" | "--fork" => options.fork = true,
                "-m" | "--mlock" => options.lock_memory = true,
                name @ ("-e" | "--eval") => {
                    options.eval = Some(
                        arguments
                            .next()
                            .ok_or(error!("{name} needs Perl code\n{USAGE}"))?,
                    );
                }
                unknown => return Err(error!("unknown option '{unknown}'\n{USAGE}")),
            }
        }
        Ok(options)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<DaemonOptions> {
        DaemonOptions::parse(line.split(' ').map(OsString::from))
    }

    #[test]
    fn long_and_short_options_agree() {
        let all = DaemonOptions {
            quiet: true,
            open_display: true,
            fork: true,
            lock_memory: true,
            eval: Some("-q".into()),
        };
        assert_eq!(parse("-q -o -f -m -e -q").as_ref(), Ok(&all));
        assert_eq!(
            parse("--eval -q --mlock --fork --opendisplay --quiet"),
            Ok(all)
        );
    }

    #[test]
    fn mistakes_are_named() {
        assert!(
            parse("-q -qof")
                .unwrap_err()
                .0
                .starts_with("unknown option '-qof'")
        );
        assert!(parse("-e").unwrap_err().0.starts_with("-e needs Perl code"));
    }
}

//! Values that name something on this machine: files, programs, locales and the like.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::finding::{Fault, MOST_FINDINGS};
use super::inspector::Inspector;
use crate::config::env::Env;
use crate::locale::Locale;

/// Where `execvp` looks when there is no `PATH`.
const DEFAULT_PATH: &str = "/bin:/usr/bin";
const ANY_EXECUTE_BIT: u32 = 0o111;

/// Words that can start a shell command without being a program.
const SHELL_WORDS: &str = "case cd command echo eval exec exit export false for if kill printf read \
    set test trap true ulimit umask unset until while";

/// What is missing of the things that the resource `name` refers to.
pub fn faults(name: &str, value: &str, env: &Env, inspector: &dyn Inspector) -> Vec<Fault> {
    if value.is_empty() {
        return Vec::new();
    }
    let named = Named { name, env };
    let fault = match name {
        "perl-lib" => return named.directories(value),
        "chdir" => named.starting_directory(value),
        "iconFile" => named.file(value),
        "backgroundPixmap" | "pixmap" => named.picture(value),
        "imLocale" => named.locale(value),
        "termName" => named.terminfo(value, inspector),
        "searchable-scrollback" | "kuake.hotkey" => inspector.key(value).err(),
        "print-pipe"
        | "bell-command"
        | "remote-clipboard.store"
        | "remote-clipboard.fetch"
        | "selection-pastebin.cmd" => named.shell_command(value),
        "url-launcher" => named.launcher(value),
        // Other people's extensions read this name too, and split it into words.
        "urlLauncher" => named.program(first_word(value)),
        _ if name.starts_with("matcher.launcher") => named.launcher(value),
        _ => None,
    };
    Vec::from_iter(fault)
}

/// A resource whose value is being looked up.
struct Named<'a> {
    name: &'a str,
    env: &'a Env,
}

impl Named<'_> {
    /// No shell reads these values, so what a shell would expand is the likeliest cause.
    fn missing(&self, what: &str, value: &str, fix: &str) -> Fault {
        let fix = if unquoted(value).is_some() {
            "remove the quotes"
        } else if value.starts_with(['~', '$']) {
            "write the whole path, as ~ and variables are not expanded"
        } else {
            fix
        };
        Fault::new(format!("{}: there is no {what} {value}", self.name), fix)
    }

    fn directories(&self, list: &str) -> Vec<Fault> {
        list.split(':')
            .filter(|path| !path.is_empty())
            .filter_map(|path| self.directory(path))
            .take(MOST_FINDINGS)
            .collect()
    }

    fn directory(&self, path: &str) -> Option<Fault> {
        let exists = self.env.resolve(path.as_bytes()).is_dir();
        (!exists).then(|| self.missing("directory", path, "correct the path, or remove it"))
    }

    fn starting_directory(&self, path: &str) -> Option<Fault> {
        if path.starts_with('/') || unquoted(path).is_some() {
            return self.directory(path);
        }
        Some(Fault::new(
            format!("{}: {path:?} is not an absolute path", self.name),
            "write the whole path, without ~",
        ))
    }

    fn file(&self, path: &str) -> Option<Fault> {
        let exists = self.env.resolve(path.as_bytes()).is_file();
        (!exists).then(|| self.missing("file", path, "correct the path, or remove the line"))
    }

    /// `FILE` or `FILE;LAYOUT`.
    fn picture(&self, value: &str) -> Option<Fault> {
        match value.split_once(';') {
            Some((path, _layout)) if unquoted(value).is_none() => self.file(path),
            _ => self.file(value),
        }
    }

    fn locale(&self, name: &str) -> Option<Fault> {
        let fix = "generate it, or choose from those that \"locale -a\" lists";
        let exists = Locale::open(name).is_some();
        (!exists).then(|| self.missing("locale", name, fix))
    }

    fn terminfo(&self, name: &str, inspector: &dyn Inspector) -> Option<Fault> {
        let exists = inspector.has_terminfo(name);
        (!exists).then(|| self.missing("terminfo entry", name, "install it, or remove the line"))
    }

    fn shell_command(&self, command: &str) -> Option<Fault> {
        if let Some(inner) = unquoted(command) {
            let what = format!(
                "{}: the shell takes all of {command} for the name of a program",
                self.name
            );
            let is_one_name = !inner.contains(char::is_whitespace) || self.has_program(inner);
            return (!is_one_name).then(|| Fault::new(what, "remove the quotes"));
        }
        let word = first_word(command);
        let is_plain = word
            .chars()
            .all(|ch| ch.is_alphanumeric() || "/._+-".contains(ch));
        let is_shells_own = SHELL_WORDS.split(' ').any(|own| own == word);
        if !is_plain || is_shells_own || word == "." {
            return None;
        }
        self.program(word)
    }

    /// A launcher is split into words only if it has a `$` for the match.
    fn launcher(&self, launcher: &str) -> Option<Fault> {
        let program = first_word(launcher);
        if launcher.contains('$') && unquoted(launcher).is_none() {
            return self.program(program);
        }
        if program != launcher && self.has_program(program) {
            let what = format!(
                "{}: all of {launcher:?} is taken for the name of a program",
                self.name
            );
            return Some(Fault::new(what, "add $0 where the URL goes"));
        }
        self.program(launcher)
    }

    fn program(&self, program: &str) -> Option<Fault> {
        let exists = self.has_program(program);
        (!exists).then(|| self.missing("program", program, "install it, or name another"))
    }

    fn has_program(&self, program: &str) -> bool {
        if program.contains('/') {
            return is_executable(&self.env.resolve(program.as_bytes()));
        }
        let path = self.env.text("PATH").unwrap_or(DEFAULT_PATH);
        path.split(':')
            .any(|folder| is_executable(&self.env.resolve(folder.as_bytes()).join(program)))
    }
}

fn is_executable(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|file| file.is_file() && file.permissions().mode() & ANY_EXECUTE_BIT != 0)
}

fn first_word(command: &str) -> &str {
    command.split_ascii_whitespace().next().unwrap_or_default()
}

/// What is inside, if one pair of quotes encloses the whole value.
fn unquoted(value: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| {
        let inner = value.strip_prefix(quote)?.strip_suffix(quote)?;
        (!inner.contains(quote)).then_some(inner)
    })
}

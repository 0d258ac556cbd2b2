//! Reads resource files, following the `#` directives that `xrdb` would have the C preprocessor follow.

use std::ffi::OsStr;
use std::fs::{File, OpenOptions};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use super::condition::{self, Symbols};
use super::database::{Database, Entry, Origin, Source};
use super::encoding;
use super::macros::{Macros, split_word};
use super::syntax::{Lines, without_comment};

/// The most bytes in a file and all that it includes, and again in what its macros expand to.
const LARGEST: usize = 8 << 20;
/// A thousand times a large set-up, and still read in well under a second.
const MOST_ENTRIES: usize = 200_000;
/// More than anyone reads.
const MOST_PROBLEMS: usize = 1000;
/// Stops files that include each other under ever new paths, such as `./a` and `././a`.
const DEEPEST_INCLUDE: usize = 32;
/// What an included file counts as at the least, so that empty ones cannot be read without end.
const SMALLEST_CHARGE: usize = 4096;

/// Something in a source that could not be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub origin: Origin,
    pub what: String,
    pub fix: String,
    /// A limit was reached, which start-up reports too. Like X, it passes over other problems in silence.
    pub is_limit: bool,
}

/// Collects the entries of one source after another.
#[derive(Default)]
pub struct Reader {
    pub database: Database,
    pub problems: Vec<Problem>,
    symbols: Symbols,
}

impl Reader {
    pub fn new(symbols: Symbols) -> Self {
        Self {
            symbols,
            ..Self::default()
        }
    }

    /// Reads a file without ever waiting, as it could on a pipe.
    pub fn read_file(&mut self, path: &Path) -> io::Result<()> {
        self.read(open_promptly(path)?, Source::File(path.into()))
    }

    pub fn read(&mut self, input: impl Read, source: Source) -> io::Result<()> {
        let macros = Macros::new(LARGEST);
        let mut pass = Pass {
            reader: self,
            macros,
            open: Vec::new(),
            bytes_left: LARGEST,
            has_run_away: false,
        };
        let text = pass.load(input)?;
        pass.read(&text, source);
        Ok(())
    }
}

fn open_promptly(path: &Path) -> io::Result<File> {
    OpenOptions::new()
        .read(true)
        .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
        .open(path)
}

fn too_large() -> io::Error {
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("resources are limited to {} MiB", LARGEST >> 20),
    )
}

/// An `#if` that has not ended.
struct Conditional {
    start: Origin,
    is_active: bool,
    /// No further branch may be taken.
    is_settled: bool,
}

/// The state that a file shares with the files that it includes.
struct Pass<'a> {
    reader: &'a mut Reader,
    macros: Macros,
    open: Vec<Source>,
    bytes_left: usize,
    has_run_away: bool,
}

impl Pass<'_> {
    fn load(&mut self, input: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        input
            .take(self.bytes_left as u64 + 1)
            .read_to_end(&mut bytes)?;
        self.bytes_left = self
            .bytes_left
            .checked_sub(bytes.len().max(SMALLEST_CHARGE))
            .ok_or_else(too_large)?;
        encoding::normalize(bytes)
            .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "it is not a text file"))
    }

    fn read(&mut self, text: &[u8], source: Source) {
        self.open.push(source.clone());
        let mut conditionals: Vec<Conditional> = Vec::new();
        for line in Lines::new(text) {
            if self.has_run_away {
                break;
            }
            let content = without_comment(&line.text);
            let origin = Origin {
                source: source.clone(),
                line: line.number,
            };
            if let Some(directive) = content.strip_prefix(b"#") {
                self.follow(directive, origin, &mut conditionals);
            } else if conditionals.last().is_none_or(|inner| inner.is_active) {
                if let Some(swallowed) = line.swallowed
                    && (may_be_ours(content) || may_be_ours(swallowed))
                {
                    self.report_swallowed(swallowed, origin.clone());
                }
                self.expand_and_add(content, origin);
            }
        }
        if let Some(unclosed) = conditionals.pop().filter(|_| !self.has_run_away) {
            self.report(unclosed.start, "this #if is never closed", "add #endif");
        }
        self.open.pop();
    }

    fn expand_and_add(&mut self, line: &[u8], origin: Origin) {
        match self.macros.expand(line) {
            Ok(expanded) => self.add(&expanded, origin),
            Err(_) => self.give_up(
                origin,
                "macros expand without end here".into(),
                "simplify the #define lines",
            ),
        }
    }

    fn add(&mut self, line: &[u8], origin: Origin) {
        if self.reader.database.entries().len() >= MOST_ENTRIES {
            self.give_up(
                origin,
                format!("there are more than {MOST_ENTRIES} resources"),
                "remove some",
            );
        } else if let Some(entry) = Entry::parse(line, origin.clone()) {
            self.reader.database.insert(entry);
        } else if may_be_ours(line) {
            self.report(
                origin,
                "this line has no colon, so it is ignored",
                "write it as \"name: value\"",
            );
        }
    }

    fn follow(&mut self, directive: &[u8], origin: Origin, conditionals: &mut Vec<Conditional>) {
        let (keyword, argument) = split_word(directive.trim_ascii_start());
        let argument = argument.trim_ascii();
        let is_active = conditionals.last().is_none_or(|inner| inner.is_active);
        match (keyword, conditionals.last_mut()) {
            (b"if" | b"ifdef" | b"ifndef", _) => {
                let holds = is_active && self.holds(keyword, argument, &origin);
                conditionals.push(Conditional {
                    start: origin,
                    is_active: holds,
                    is_settled: holds || !is_active,
                });
            }
            (b"elif" | b"else", Some(inner)) => {
                inner.is_active = !inner.is_settled && self.holds(keyword, argument, &origin);
                inner.is_settled |= inner.is_active;
            }
            (b"endif", Some(_)) => drop(conditionals.pop()),
            (b"elif" | b"else" | b"endif", None) => {
                self.report(origin, "no #if is open here", "remove the line")
            }
            (b"define", _) if is_active => self.macros.define(argument),
            (b"undef", _) if is_active => self.macros.undefine(split_word(argument).0),
            (b"include", _) if is_active => self.include(argument, origin),
            // People also start comments with `#`.
            _ => {}
        }
    }

    fn holds(&mut self, keyword: &[u8], argument: &[u8], origin: &Origin) -> bool {
        let symbols = &self.reader.symbols;
        let is_defined = condition::is_defined(split_word(argument).0, &self.macros, symbols);
        match keyword {
            b"else" => true,
            b"ifdef" => is_defined,
            b"ifndef" => !is_defined,
            // A comment such as `# if you like it dark` must not hide the rest of the file.
            _ => condition::evaluate(argument, &mut self.macros, symbols).unwrap_or_else(|| {
                self.report(
                    origin.clone(),
                    "this condition cannot be read",
                    "write it as in C, or start a comment with !",
                );
                true
            }),
        }
    }

    fn include(&mut self, argument: &[u8], origin: Origin) {
        let expanded = self.macros.expand(argument).unwrap_or_default();
        let Some(name) = quoted(argument).or_else(|| quoted(&expanded)) else {
            return self.report(
                origin,
                "#include names no file",
                "put the file's name in double quotes",
            );
        };
        let Source::File(including) = &origin.source else {
            return;
        };
        let path = including
            .parent()
            .unwrap_or(including)
            .join(OsStr::from_bytes(name));
        let source = Source::File(path.as_path().into());
        if self.open.contains(&source) {
            return self.report(
                origin,
                format!("{} includes itself", path.display()),
                "remove this #include",
            );
        }
        if self.open.len() > DEEPEST_INCLUDE {
            let what = format!("includes are nested more than {DEEPEST_INCLUDE} deep");
            return self.give_up(origin, what, "look for files that include each other");
        }
        let cannot = |error: &io::Error| format!("cannot include {}: {error}", path.display());
        match open_promptly(&path).and_then(|file| self.load(file)) {
            Ok(text) => self.read(&text, source),
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                self.give_up(origin, cannot(&error), "include less")
            }
            Err(error) => self.report(
                origin,
                cannot(&error),
                "correct the path, which starts from this file's directory",
            ),
        }
    }

    fn report(&mut self, origin: Origin, what: impl Into<String>, fix: &str) {
        if self.reader.problems.len() < MOST_PROBLEMS {
            self.reader.problems.push(Problem {
                origin,
                what: what.into(),
                fix: fix.into(),
                is_limit: false,
            });
        }
    }

    fn report_swallowed(&mut self, specifier: &[u8], origin: Origin) {
        let what = format!(
            "a backslash joins the line for {} to this value",
            specifier.escape_ascii()
        );
        self.report(origin, what, "remove the backslash before that line");
    }

    fn give_up(&mut self, origin: Origin, what: String, fix: &str) {
        let what = format!("{what}, so the rest is ignored");
        self.reader.problems.push(Problem {
            origin,
            what,
            fix: fix.into(),
            is_limit: true,
        });
        self.has_run_away = true;
    }
}

/// Other programs' mistakes are not ours to report.
fn may_be_ours(line: &[u8]) -> bool {
    line.starts_with(b"*") || memchr::memmem::find(&line.to_ascii_lowercase(), b"rxvt").is_some()
}

fn quoted(text: &[u8]) -> Option<&[u8]> {
    let (close, rest) = match text {
        [b'"', rest @ ..] => (b'"', rest),
        [b'<', rest @ ..] => (b'>', rest),
        _ => return None,
    };
    Some(&rest[..memchr::memchr(close, rest)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads the first of some files, and gives `name=value` for each entry and `line: what` for each problem.
    fn read(files: &[(&str, &str)]) -> (Vec<String>, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("sub")).unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let mut reader = Reader::new(vec![("COLOR".into(), 1)]);
        reader.read_file(&folder.path().join(files[0].0)).unwrap();
        let entry = |entry: &Entry| {
            format!(
                "{}={}",
                entry.specifier,
                String::from_utf8_lossy(&entry.value)
            )
        };
        let problem = |problem: &Problem| format!("{}: {}", problem.origin.line, problem.what);
        (
            reader.database.entries().iter().map(entry).collect(),
            reader.problems.iter().map(problem).collect(),
        )
    }

    #[test]
    fn includes_are_relative_and_share_their_macros() {
        let (entries, problems) = read(&[
            ("main", "#include \"sub/theme\"\n*background: DARK\n"),
            ("sub/theme", "#include <colors>\n"),
            ("sub/colors", "#define DARK #102030 /* blue */\n"),
        ]);
        assert_eq!(
            (entries, problems),
            (vec!["*background=#102030".into()], vec![])
        );
    }

    #[test]
    fn one_branch_of_a_conditional_is_read() {
        let text = "#ifdef COLOR\n#ifndef COLOR\na: 1\n#elif 2 > 1\nb: COLOR\n#else\nc: 1\n#endif\n\
                    #else\n#define X\n#if 1\nd: 1\n#else\ne: 1\n#endif\n#endif\n#ifdef X\nf: 1\n#endif\n";
        assert_eq!(read(&[("main", text)]).0, ["b=COLOR"]);
    }

    #[test]
    fn comments_that_start_with_a_hash_hide_nothing() {
        assert_eq!(
            read(&[("main", "# colours: dark\n# if you like it dark\na: 1\n")]).0,
            ["a=1"]
        );
    }

    #[test]
    fn what_cannot_be_used_is_reported_with_its_line() {
        let (entries, problems) = read(&[(
            "main",
            "*a 1\n#include \"gone\"\n#include \"main\"\n#endif\n#if 1\nb: 2",
        )]);
        assert_eq!(entries, ["b=2"]);
        let expected = [
            "1: this line has no",
            "2: cannot include",
            "3: /",
            "4: no #if",
            "5: this #if",
        ];
        assert_eq!(problems.len(), expected.len());
        assert!(
            problems
                .iter()
                .zip(expected)
                .all(|(problem, start)| problem.starts_with(start)),
            "{problems:?}"
        );
    }

    #[test]
    fn endless_includes_are_cut_short() {
        let (_, problems) = read(&[(
            "main",
            "#include \"sub/../main\"\n#include \"sub/../main\"\n",
        )]);
        assert_eq!(
            problems,
            ["1: includes are nested more than 32 deep, so the rest is ignored"]
        );
        let (_, problems) = read(&[
            ("main", &"#include \"empty\"\n".repeat(3000)),
            ("empty", ""),
        ]);
        assert!(matches!(&problems[..], [only] if only.contains("limited to 8 MiB")));
    }

    #[test]
    fn an_endless_file_is_refused() {
        let error = Reader::default()
            .read_file(Path::new("/dev/zero"))
            .unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::FileTooLarge);
    }
}

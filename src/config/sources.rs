//! The places that resources are read from, weakest first.

use std::io;
use std::path::PathBuf;

use super::env::Env;
use super::identity::CLASS;
use super::xrm::{Reader, Source, Symbols};

pub const SYSTEM_DEFAULTS: &str = "/etc/X11/app-defaults";

/// What the X server knows of resources.
#[derive(Clone, Debug, Default)]
pub struct ServerResources {
    /// `RESOURCE_MANAGER` on the root window of the first screen.
    pub resource_manager: Option<Vec<u8>>,
    /// `SCREEN_RESOURCES` on the root window of the terminal's screen.
    pub screen_resources: Option<Vec<u8>>,
    /// The screen's width and height in pixels, for `#if WIDTH > 1920`.
    pub screen_size: Option<(u16, u16)>,
}

/// Reads every source but the command line. Also returns why any that exist could not be read.
pub fn read_all(env: &Env, server: &ServerResources) -> (Reader, Vec<String>) {
    let mut sources = Sources {
        reader: reader(server),
        failures: Vec::new(),
    };
    let home = |name: &str| env.path("HOME").map(|home| home.join(name));
    sources.file(Some(
        env.path("XAPPLRESDIR")
            .unwrap_or(SYSTEM_DEFAULTS.into())
            .join(CLASS),
    ));
    sources.file(home(".Xdefaults"));
    sources.property("RESOURCE_MANAGER", &server.resource_manager);
    sources.property("SCREEN_RESOURCES", &server.screen_resources);
    if !sources.file(env.path("XENVIRONMENT")) {
        sources.file(home(&format!(".Xdefaults-{}", host_name())));
    }
    (sources.reader, sources.failures)
}

/// A reader that knows the symbols that `xrdb` defines and that files commonly test.
pub fn reader(server: &ServerResources) -> Reader {
    let host = host_name().replace(|ch: char| !ch.is_ascii_alphanumeric(), "_");
    let mut symbols: Symbols = vec![
        ("COLOR".into(), 1),
        ("PLANES".into(), 24),
        (format!("CLNT_{host}"), 1),
        (format!("SRVR_{host}"), 1),
    ];
    if let Some((width, height)) = server.screen_size {
        symbols.extend([
            ("WIDTH".into(), width.into()),
            ("HEIGHT".into(), height.into()),
        ]);
    }
    Reader::new(symbols)
}

fn host_name() -> String {
    nix::unistd::gethostname()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

struct Sources {
    reader: Reader,
    failures: Vec<String>,
}

impl Sources {
    /// Whether the file was read.
    fn file(&mut self, path: Option<PathBuf>) -> bool {
        let Some(path) = path else { return false };
        let result = self.reader.read_file(&path);
        self.note(&path.to_string_lossy(), result)
    }

    fn property(&mut self, name: &'static str, text: &Option<Vec<u8>>) {
        let result = self
            .reader
            .read(text.as_deref().unwrap_or_default(), Source::Property(name));
        self.note(name, result);
    }

    fn note(&mut self, source: &str, result: io::Result<()>) -> bool {
        let Err(error) = result else { return true };
        if !matches!(
            error.kind(),
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
        ) {
            self.failures.push(format!("cannot read {source}: {error}"));
        }
        false
    }
}

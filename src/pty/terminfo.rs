//! The default value of TERM.

use std::path::PathBuf;
use std::sync::Once;

use super::process::variable;
use crate::config::Env;

/// Our own entry, and then the ones that describe us ever less exactly.
const NAMES: [&str; 6] = [
    "rxvt-unicode-256color",
    "rxvt-unicode",
    "rxvt-256color",
    "rxvt",
    "xterm-256color",
    "xterm",
];

const SYSTEM_FOLDERS: [&str; 5] = [
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/local/share/terminfo",
];

/// The best terminal name that has a terminfo entry. The first fallback in a process is reported.
pub fn terminal_name(env: &Env) -> &'static str {
    static REPORTED: Once = Once::new();
    let name = best_name(&folders(env));
    if name != NAMES[0] {
        REPORTED.call_once(|| {
            warn!(
                "there is no terminfo entry for {}; using TERM={name}",
                NAMES[0]
            )
        });
    }
    name
}

fn folders(env: &Env) -> Vec<PathBuf> {
    let own = env.path("TERMINFO");
    let home = env.path("HOME").map(|home| home.join(".terminfo"));
    let listed = variable(env, "TERMINFO_DIRS")
        .into_iter()
        .flat_map(std::env::split_paths);
    own.into_iter()
        .chain(home)
        .chain(listed)
        .chain(SYSTEM_FOLDERS.map(PathBuf::from))
        .collect()
}

/// Where no entry is found at all, the database is somewhere we do not know, and may well have ours.
fn best_name(folders: &[PathBuf]) -> &'static str {
    let installed = NAMES.into_iter().find(|name| is_in(folders, name));
    installed.unwrap_or(NAMES[0])
}

/// Whether programs would find a terminfo entry of that name.
pub fn has_terminfo(env: &Env, name: &str) -> bool {
    is_in(&folders(env), name)
}

fn is_in(folders: &[PathBuf], name: &str) -> bool {
    let initial = name.get(..1).unwrap_or_default();
    folders
        .iter()
        .any(|folder| folder.join(initial).join(name).exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_exact_installed_entry_is_chosen() {
        let folder = tempfile::tempdir().unwrap();
        let folders = [folder.path().to_owned()];
        assert_eq!(best_name(&folders), "rxvt-unicode-256color");
        for name in ["xterm", "rxvt", "rxvt-unicode-256color"] {
            let initial = folder.path().join(&name[..1]);
            std::fs::create_dir_all(&initial).unwrap();
            std::fs::write(initial.join(name), "").unwrap();
            assert_eq!(best_name(&folders), name);
        }
    }
}

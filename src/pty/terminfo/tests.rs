use std::path::Path;
use std::process::Command;

use super::*;

const SOURCE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/contrib/rxvt-unicode-rs.terminfo"
);

fn home_at(folder: &Path) -> Env {
    let mut env = Env::default();
    env.set("TERM", NAME);
    env.set("HOME", folder.as_os_str().as_bytes());
    env
}

/// The capabilities that ncurses finds under a name.
fn infocmp(env: &Env, name: &str) -> Vec<String> {
    let mut command = Command::new("infocmp");
    command.args(["-x", "-1", name]).env_remove("TERMINFO");
    for variable in ["HOME", "TERMINFO_DIRS"] {
        command.env(variable, env.text(variable).unwrap_or_default());
    }
    let listing = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let capabilities = listing.lines().filter_map(|line| line.strip_prefix('\t'));
    capabilities.map(String::from).collect()
}

fn install_for_user(home: &Path, source: &str) {
    let file = home.join("source");
    fs::write(&file, source).unwrap();
    let mut tic = Command::new("tic");
    tic.args(["-x", "-o"]).arg(home.join(".terminfo")).arg(file);
    assert!(tic.status().unwrap().success());
}

#[test]
fn the_most_exact_installed_entry_is_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let folders = [folder.path().to_owned()];
    assert_eq!(best_name(&folders), "rxvt-unicode-256color");
    for name in ["xterm", "rxvt", "rxvt-unicode-256color"] {
        let file = entry_file(folder.path(), name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "").unwrap();
        assert_eq!(best_name(&folders), name);
    }
}

#[test]
fn the_extended_entry_is_what_tic_makes_of_the_source() {
    let home = tempfile::tempdir().unwrap();
    let source = fs::read_to_string(SOURCE).unwrap();
    let joined = format!("{source}\njoined|both,\n\tuse=urxvt-rs+additions, use={NAME},\n");
    install_for_user(home.path(), &joined);
    let mut env = home_at(home.path());
    offer_extended_entry(&mut env);
    let extended = infocmp(&env, NAME);
    assert!(extended.contains(&"Tc,".into()));
    assert_eq!(extended, infocmp(&env, "joined"));
}

#[test]
fn the_users_own_entry_comes_first() {
    let home = tempfile::tempdir().unwrap();
    install_for_user(home.path(), &format!("{NAME}|my own,\n\tcols#99,\n"));
    let mut env = home_at(home.path());
    offer_extended_entry(&mut env);
    assert_eq!(infocmp(&env, NAME), ["cols#99,"]);
}

#[test]
fn a_terminal_started_from_another_lists_the_folder_once() {
    let home = tempfile::tempdir().unwrap();
    let mut env = home_at(home.path());
    env.set("TERMINFO_DIRS", "/opt/terminfo:");
    offer_extended_entry(&mut env);
    offer_extended_entry(&mut env);
    let expected = format!(
        "{}/.cache/urxvt-rs/terminfo:/opt/terminfo:",
        home.path().display()
    );
    assert_eq!(env.text("TERMINFO_DIRS"), Some(&*expected));
}

#[test]
fn with_nowhere_to_write_the_environment_stays() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut env = home_at(file.path());
    offer_extended_entry(&mut env);
    assert_eq!(env, home_at(file.path()));
}

#[test]
fn an_entry_survives_compiling_and_a_damaged_one_is_survived() {
    let mut entry = extended_entry(&Env::default()).unwrap();
    entry.numbers.insert("Long".into(), 1 << 24);
    let file = entry.compile();
    assert_eq!(Entry::read(&file), Some(entry.clone()));
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..200 {
        let mut damaged = file[..rng.usize(1..file.len())].to_vec();
        let place = rng.usize(..damaged.len());
        damaged[place] = rng.u8(..);
        assert_ne!(Entry::read(&damaged).as_ref(), Some(&entry));
    }
}

#[test]
fn capabilities_are_answered_and_unknown_names_are_not_repeated() {
    let ask = |question| answer_capabilities(&Env::default(), question);
    // `Co` is 256, `Tc` is a flag, and `dim` is `ESC [ 2 m`.
    assert_eq!(ask("436f"), "\x1bP1+r436f=323536\x1b\\");
    assert_eq!(
        ask("5463;64696D"),
        "\x1bP1+r5463\x1b\\\x1bP1+r64696D=1B5B326D\x1b\\"
    );
    for unknown in ["7a7a", "546", "ls\r", ""] {
        assert_eq!(ask(unknown), "\x1bP0+r\x1b\\");
    }
}

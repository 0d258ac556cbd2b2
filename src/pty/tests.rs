use std::ffi::OsString;
use std::fs::File;
use std::io::Write;
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::{SigSet, Signal};
use nix::sys::termios::{self, SetArg};

use super::*;
use crate::config::Env;
use crate::report::Result;

const SIZE: PtySize = PtySize {
    columns: 33,
    rows: 7,
    pixel_width: 330,
    pixel_height: 70,
};

fn start(argv: &[&str], env: &[(&str, &str)], directory: Option<&Path>) -> Result<Pty> {
    let argv: Vec<OsString> = argv.iter().map(OsString::from).collect();
    let env = Env::from_entries(env.iter().map(|(name, value)| format!("{name}={value}")));
    let env = directory.into_iter().fold(env, Env::with_directory);
    let mut pty = Pty::open(
        LineOptions {
            erase: Some(8),
            utf8: true,
        },
        SIZE,
    )?;
    pty.spawn(&Command {
        argv: &argv,
        env: &env,
        login_shell: true,
        console: false,
    })?;
    Ok(pty)
}

/// Sends what is queued, and collects output until it ends in `end` or the pty closes.
fn converse(pty: &mut Pty, end: Option<&str>) -> String {
    let mut output = String::new();
    while !end.is_some_and(|end| output.ends_with(end)) {
        let events = if pty.queued() > 0 {
            PollFlags::POLLIN | PollFlags::POLLOUT
        } else {
            PollFlags::POLLIN
        };
        let ready = poll(
            &mut [PollFd::new(pty.master.as_fd(), events)],
            PollTimeout::from(60_000_u16),
        );
        assert_ne!(ready, Ok(0), "nothing came after {output:?}");
        pty.flush();
        let mut buffer = [0; 4096];
        match pty.read(&mut buffer) {
            Output::Bytes(count) => {
                output += &String::from_utf8_lossy(&buffer[..count]).replace('\r', "")
            }
            Output::Pending => {}
            Output::Closed => break,
        }
    }
    output
}

fn output_of(script: &str) -> String {
    converse(&mut start(&["sh", "-c", script], &[], None).unwrap(), None)
}

fn write_program(folder: &Path, name: &str, text: &str, mode: u32) {
    // A child forked by another test would inherit our descriptor, and keep the file busy.
    let file = folder.join(name);
    let mut shell = std::process::Command::new("sh");
    assert!(
        shell
            .args(["-c", r#"echo "$1" > "$0""#])
            .arg(&file)
            .arg(text)
            .status()
            .unwrap()
            .success()
    );
    std::fs::set_permissions(file, std::fs::Permissions::from_mode(mode)).unwrap();
}

fn wait_for_file(file: &Path) -> Vec<u8> {
    for _ in 0..6000 {
        if let Ok(content) = std::fs::read(file) {
            return content;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("{} never appeared", file.display());
}

#[test]
fn the_child_controls_a_terminal_with_our_settings() {
    let settings = output_of("stty -a < /dev/tty").replace('\n', " ");
    for expected in [
        "rows 7; columns 33",
        "erase = ^H",
        " iutf8",
        " brkint",
        "intr = ^C",
        "38400",
    ] {
        assert!(settings.contains(expected), "{expected} in {settings}");
    }
}

#[test]
fn unread_output_is_counted() {
    let mut pty = start(&["sh", "-c", "printf hello; read line"], &[], None).unwrap();
    poll(
        &mut [PollFd::new(pty.master.as_fd(), PollFlags::POLLIN)],
        PollTimeout::from(60_000_u16),
    )
    .unwrap();
    assert_eq!(pty.unread(), Some(5));
    converse(&mut pty, Some("hello"));
    assert_eq!(pty.unread(), Some(0));

    let null = Pty::from_fd(File::open("/dev/null").unwrap().into(), true, SIZE).unwrap();
    assert_eq!(null.unread(), None);
}

#[test]
fn the_child_inherits_no_descriptors_and_no_signal_settings() {
    let _inheritable = nix::unistd::pipe().unwrap();
    SigSet::from(Signal::SIGHUP).thread_block().unwrap();
    assert_eq!(output_of("ls -1 /proc/$$/fd; :"), "0\n1\n2\n");
    let status = converse(
        &mut start(&["cat", "/proc/self/status"], &[], None).unwrap(),
        None,
    );
    assert!(
        status.contains("SigBlk:\t0000000000000000\nSigIgn:\t0000000000000000"),
        "{status}"
    );
}

#[test]
fn commands_are_found_through_their_own_path_and_directory() {
    let folder = tempfile::tempdir().unwrap();
    write_program(folder.path(), "plain", "echo $1 $WORD $PWD", 0o755);
    for path in [".", folder.path().to_str().unwrap()] {
        let mut pty = start(
            &["plain", "one"],
            &[("PATH", path), ("WORD", "two")],
            Some(folder.path()),
        )
        .unwrap();
        assert_eq!(
            converse(&mut pty, None),
            format!("one two {}\n", folder.path().display())
        );
    }
}

#[test]
fn a_lone_word_that_names_no_program_is_a_line_for_the_users_shell() {
    let folder = tempfile::tempdir().unwrap();
    write_program(folder.path(), "echo one", "echo the program", 0o755);
    let output = |line| {
        let env = [("PATH", "."), ("SHELL", "/bin/bash")];
        converse(
            &mut start(&[line], &env, Some(folder.path())).unwrap(),
            None,
        )
    };
    assert_eq!(output("echo $0"), "bash\n");
    assert_eq!(output("/bin/echo a;echo b"), "a\nb\n");
    assert_eq!(output("echo one"), "the program\n");
    assert_eq!(output("./echo one"), "the program\n");
    assert!(start(&["echo two", "three"], &[], None).is_err());
}

#[test]
fn a_login_shell_is_named_with_a_dash() {
    let folder = tempfile::tempdir().unwrap();
    let mut pty = start(&[], &[("HOME", folder.path().to_str().unwrap())], None).unwrap();
    pty.write(b"echo name=$0; exit\n");
    assert!(converse(&mut pty, None).contains("name=-sh\n"));
}

#[test]
fn what_cannot_be_run_is_named() {
    let folder = tempfile::tempdir().unwrap();
    write_program(folder.path(), "data", "", 0o644);
    let failure = |name, directory| {
        start(&[name], &[("PATH", ".")], Some(directory))
            .err()
            .unwrap()
            .0
    };
    assert_eq!(
        failure("nonesuch", folder.path()),
        "cannot run 'nonesuch': command not found"
    );
    assert_eq!(
        failure("data", folder.path()),
        "cannot run 'data': Permission denied"
    );
    assert_eq!(
        failure("./data", folder.path()),
        "cannot run './data': Permission denied"
    );
    assert_eq!(
        failure("sh", "/nonesuch".as_ref()),
        "cannot enter /nonesuch: No such file or directory"
    );
}

#[test]
fn a_long_write_never_blocks_and_arrives_in_order() {
    let text: String = (0..400_000).map(|number| format!("{number}\n")).collect();
    let script = format!(
        "stty raw -echo; echo ready; head -c {} | awk '$0 == n + 0 {{ n++ }} END {{ print n }}'",
        text.len()
    );
    let mut pty = start(&["sh", "-c", &script], &[], None).unwrap();
    converse(&mut pty, Some("ready\n"));
    text.as_bytes()
        .chunks(100_000)
        .for_each(|chunk| pty.write(chunk));
    assert!(pty.queued() > 0);
    assert_eq!(converse(&mut pty, None), "400000\n");
    assert!(pty.queue.capacity() < 4096);
}

#[test]
fn closing_hangs_up_the_child() {
    let folder = tempfile::tempdir().unwrap();
    let script = "trap ': > hung-up; exit' HUP; echo ready; while sleep 0.05; do :; done";
    let mut pty = start(&["sh", "-c", script], &[], Some(folder.path())).unwrap();
    converse(&mut pty, Some("ready\n"));
    drop(pty);
    assert_eq!(wait_for_file(&folder.path().join("hung-up")), b"");
}

#[test]
fn a_foreign_descriptor_need_not_be_a_pty() {
    let (ours, mut theirs) = std::os::unix::net::UnixStream::pair().unwrap();
    let mut pty = Pty::from_fd(ours.into(), true, SIZE).unwrap();
    assert_eq!(pty.read(&mut [0]), Output::Pending);
    theirs.write_all(b"last words").unwrap();
    drop(theirs);
    assert_eq!(converse(&mut pty, None), "last words");
    pty.write(b"unheard");
    assert_eq!(pty.queued(), 0);
}

#[test]
fn piping_does_not_wait_for_the_reader() {
    let folder = tempfile::tempdir().unwrap();
    let input = vec![b'x'; 1 << 20];
    let command =
        "until [ -e go ]; do sleep 0.01; done; [ -p /dev/stdin ] && cat > part; mv part whole";
    pipe_to_shell(
        command.as_ref(),
        &input,
        &Env::default().with_directory(folder.path()),
    )
    .unwrap();
    std::fs::write(folder.path().join("go"), "").unwrap();
    assert!(wait_for_file(&folder.path().join("whole")) == input);
}

#[test]
fn launched_programs_get_their_arguments_verbatim() {
    let folder = tempfile::tempdir().unwrap();
    let argv = ["touch", "a b;$(c)"].map(OsString::from);
    launch(&argv, &Env::default().with_directory(folder.path())).unwrap();
    assert_eq!(wait_for_file(&folder.path().join("a b;$(c)")), b"");
}

#[test]
fn input_that_nobody_is_left_to_read_is_dropped() {
    let mut pty = Pty::open(LineOptions::default(), SIZE).unwrap();
    let mut modes = termios::tcgetattr(&pty.master).unwrap();
    termios::cfmakeraw(&mut modes);
    termios::tcsetattr(&pty.master, SetArg::TCSANOW, &modes).unwrap();
    let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC;
    drop(
        nix::fcntl::open(
            pty.device.as_deref().unwrap(),
            flags,
            nix::sys::stat::Mode::empty(),
        )
        .unwrap(),
    );
    pty.write(&[b'x'; 300_000]);
    while pty.queued() > 0 {
        pty.flush();
    }
    assert_eq!(pty.read(&mut [0]), Output::Closed);
}

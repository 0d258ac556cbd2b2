//! Terminals that reach their X server through ssh.

use std::ffi::OsStr;
use std::net::{Ipv4Addr, TcpListener};
use std::os::fd::OwnedFd;

use super::{Launch, Rig, Term, wait_for};

/// A port on the loopback address, behind which an sshd lets in the test's own key alone.
pub struct Ssh {
    rig: Rig,
    listener: TcpListener,
    forwarding: &'static str,
}

impl Ssh {
    /// `forwarding` is `-X` or `-Y`. The error says why no sshd can run here.
    pub fn new(rig: &Rig, forwarding: &'static str) -> Result<Self, &'static str> {
        // As root it needs /run/sshd, which it gets in a /run of its own.
        let mut sshd = "/usr/sbin/sshd -i -e -f sshd_config <&0 >&0".to_owned();
        if nix::unistd::geteuid().is_root() {
            if !rig.can_unshare("--mount") {
                return Err("root's sshd needs a mount namespace");
            }
            sshd = format!(
                "unshare --mount sh -c 'mount -t tmpfs tmpfs /run && mkdir /run/sshd && exec {sshd}'"
            );
        }
        rig.script("sshd", &format!("exec {sshd}"));

        let keygen = ["-q", "-t", "ed25519", "-N", "", "-f", "key"];
        rig.run("ssh-keygen", &keygen).success();
        let home = rig.home().display().to_string();
        rig.write("known_hosts", format!("* {}", rig.read("key.pub")));
        rig.write(
            "sshd_config",
            format!(
                "HostKey {home}/key
                AuthorizedKeysFile {home}/key.pub
                AuthenticationMethods publickey
                StrictModes no
                PermitUserRC no
                AddressFamily inet
                X11Forwarding yes
                SetEnv HOME={home} XAUTHORITY={home}/remote-cookies\n"
            ),
        );
        rig.write(
            "ssh_config",
            format!(
                "IdentityFile {home}/key
                IdentitiesOnly yes
                UserKnownHostsFile {home}/known_hosts
                CheckHostIP no
                BatchMode yes\n"
            ),
        );

        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        listener.set_nonblocking(true).unwrap();
        Ok(Self {
            rig: rig.clone(),
            listener,
            forwarding,
        })
    }

    /// Logs in, and starts the terminal there.
    #[track_caller]
    pub fn start(&self, launch: Launch) -> Term {
        let port = self.listener.local_addr().unwrap().port().to_string();
        let options = ["-F", "ssh_config", self.forwarding, "-p", &port];
        let mut command = self.rig.command("ssh", &options);
        command.arg("127.0.0.1").arg(command_line(&launch));
        let client = self.rig.spawn_command(command);

        let (connection, _) = wait_for("ssh to connect", || {
            self.listener.accept().map_err(|_| client.stderr())
        });
        let mut command = self.rig.command(&self.rig.path("bin/sshd"), &[]);
        command.stdin(OwnedFd::from(connection));
        self.rig.spawn_command(command);
        launch.adopt(client)
    }
}

/// The launch as a line for a shell, which keeps the `DISPLAY` that sshd has set.
fn command_line(launch: &Launch) -> String {
    let quote = |word: &OsStr| format!("'{}'", word.to_str().unwrap().replace('\'', r"'\''"));
    let command = launch.to_command();
    let mut words = vec!["exec env".to_owned()];
    for (name, value) in command.get_envs().filter(|&(name, _)| name != "DISPLAY") {
        words.push(format!("{}={}", name.display(), quote(value.unwrap())));
    }
    words.push(quote(command.get_program()));
    words.extend(command.get_args().map(quote));
    words.join(" ")
}

//! What users have and a bare Xvfb lacks: other X servers, window managers and compositors.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, WindowClass};

use super::{Rig, Server, process, wait_for, wait_until};

/// No hardware: the dummy driver asks for no virtual terminal, and no device is added by itself.
const XORG_CONFIGURATION: &str = r#"
Section "ServerFlags"
    Option "AutoAddDevices" "false"
    Option "AutoEnableDevices" "false"
    Option "AutoAddGPU" "false"
    Option "DontVTSwitch" "true"
EndSection
Section "Module"
    Disable "glx"
EndSection
Section "Device"
    Identifier "card"
    Driver "dummy"
    VideoRam 16384
EndSection
Section "Monitor"
    Identifier "wide"
    HorizSync 30-100
    VertRefresh 50-100
    Modeline "2048x768" 130 2048 2152 2360 2672 768 771 781 798
EndSection
Section "Screen"
    Identifier "screen"
    Device "card"
    Monitor "wide"
    DefaultDepth 24
    SubSection "Display"
        Modes "2048x768"
        Virtual 2048 768
    EndSubSection
EndSection
"#;

/// A plain blue desktop on which nothing moves.
const WESTON_CONFIGURATION: &str = "
[core]
idle-time=0
[shell]
background-color=0xff0000ff
panel-position=none
startup-animation=none
close-animation=none
[keyboard]
repeat-rate=0
[input-method]
path=
";

impl Rig {
    /// A real Xorg, with two monitors of 1024x768 side by side.
    pub fn on_xorg() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        fs::write(path("xorg.conf"), XORG_CONFIGURATION).unwrap();
        fs::create_dir(path("empty")).unwrap();
        for (name, mode) in [(".", 0o755), ("empty", 0o755), ("xorg.conf", 0o644)] {
            fs::set_permissions(path(name), Permissions::from_mode(mode)).unwrap();
        }

        // Without its setuid wrapper and without root, it could not touch the machine if it tried.
        let mut command = process::mortal("setpriv".into());
        if nix::unistd::geteuid().is_root() {
            command.args(["--reuid=65534", "--regid=65534", "--clear-groups"]);
        }
        command.args(["--no-new-privs", "--pdeathsig=TERM", "/usr/lib/xorg/Xorg"]);
        command.arg("-config").arg(path("xorg.conf"));
        command.arg("-configdir").arg(path("empty"));
        command.args(["-seat", "tests", "-sharevts", "-novtswitch"]);
        command.args(["-logfile", "/dev/null"]);
        let rig = Self::on(Server::run(command));

        let monitors = rig.run("xrandr", &["--listmonitors"]).success();
        let output = monitors.split_whitespace().last().unwrap();
        for monitor in [
            ["--setmonitor", "first", "1024/270x768/200+0+0", output],
            ["--setmonitor", "second", "1024/270x768/200+1024+0", "none"],
        ] {
            rig.run("xrandr", &monitor).success();
        }
        rig
    }

    /// An Xwayland under Weston. Weston is a window on an Xvfb, since its headless form has no keyboard.
    pub fn on_xwayland() -> Self {
        let outer = Server::start(&["-extension", "GLX"]);
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("weston.ini"), WESTON_CONFIGURATION).unwrap();
        let options = "--backend=x11-backend.so --width=1280 --height=1024 --use-pixman --xwayland";
        let weston = process::mortal("weston".into())
            .args(options.split(' '))
            .arg("--log=log")
            .current_dir(&folder)
            .env_clear()
            .env("PATH", "/usr/bin:/bin")
            .env("DISPLAY", &outer.name)
            .env("XDG_CONFIG_HOME", folder.path())
            .env("XDG_RUNTIME_DIR", folder.path())
            .env("XWAYLAND_NO_GLAMOR", "1")
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let name = wait_for("Weston to offer a display", || {
            let log = fs::read_to_string(folder.path().join("log")).unwrap_or_default();
            let announcement = log.split_once("listening on display ");
            let name = announcement.and_then(|(_, rest)| rest.split_once('\n'));
            name.map(|(name, _)| name.to_owned()).ok_or(log)
        });
        let rig = Self::on(Server::connect(name, weston, Some(Box::new(outer))));
        rig.wait_for_manager();
        // Weston follows the pointer by its steps, and only a corner makes them agree on where it is.
        rig.x.move_pointer(0, 0);
        rig.x.move_pointer(i16::MAX, i16::MAX);
        rig
    }

    /// Adds a floating window manager that reparents.
    pub fn with_openbox(self) -> Self {
        self.spawn("openbox", &["--sm-disable"]);
        self.wait_for_manager();
        self
    }

    /// Adds a tiling window manager, which `i3-msg` reaches.
    pub fn with_i3(self) -> Self {
        let socket = self.path("i3-socket");
        let configuration = format!(
            "# i3 config file (v4)\nfont fixed\nfocus_follows_mouse no\nipc-socket {socket}\n"
        );
        self.write("i3", configuration);
        self.spawn("i3", &["-c", "i3", "--shmlog-size", "0"]);
        self.wait_for_manager();
        self
    }

    /// Adds a compositing manager.
    pub fn with_picom(self) -> Self {
        let configuration = self.write("picom.conf", "");
        self.spawn(
            "picom",
            &["--config", &configuration, "--backend", "xrender"],
        );
        wait_until("the compositing manager", || {
            self.selection_owner("_NET_WM_CM_S0").is_some()
        });
        self
    }

    fn wait_for_manager(&self) {
        let x = &self.x;
        wait_until("the window manager", || {
            x.property(x.root, "_NET_SUPPORTING_WM_CHECK").is_some()
        });
        let bait = x.conn.generate_id().unwrap();
        let class = WindowClass::INPUT_OUTPUT;
        let plain = CreateWindowAux::new();
        x.conn
            .create_window(0, bait, x.root, 0, 0, 10, 10, 0, class, 0, &plain)
            .unwrap();
        wait_until("the window manager to take a window", || {
            // Openbox overlooks the events that came while it started, until another one comes.
            x.conn.map_window(bait).unwrap();
            x.property(bait, "WM_STATE").is_some()
        });
        x.conn.destroy_window(bait).unwrap().check().unwrap();
    }
}

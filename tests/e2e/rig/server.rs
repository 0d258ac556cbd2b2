//! A private X server, with its keyboard, its windows and their properties.

use std::cell::{Cell, RefCell};
use std::fs;
use std::io::{self, BufRead, BufReader, Seek};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt, EventMask,
    GetPropertyReply, InputFocus, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, Keycode, MapState, Rectangle,
    Window,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};
use xkbcommon::xkb::{self, Keysym};

use super::{process, wait_until};

pub struct Server {
    pub conn: RustConnection,
    /// The value for `DISPLAY`.
    pub name: String,
    pub root: Window,
    pub(super) last_click: Cell<Option<(u8, Instant)>>,
    pings: Cell<u32>,
    events: RefCell<Vec<Event>>,
    process: Child,
    /// For an Xwayland, the server on which its compositor is a window that fills the screen.
    outer: Option<Box<Server>>,
}

impl Server {
    /// Starts an Xvfb.
    pub fn start(options: &[&str]) -> Self {
        let mut command = process::mortal("Xvfb".into());
        command.args(["-screen", "0", "1280x1024x24"]).args(options);
        Self::run(command)
    }

    /// Runs any of X.Org's servers, on a free display.
    pub(super) fn run(mut command: Command) -> Self {
        // Auto-repeat is off because a busy machine holds keys down for long.
        let options = "-displayfd 1 -nolisten tcp -noreset -nocursor -r";
        let mut log = tempfile::tempfile().unwrap();
        command
            .args(options.split(' '))
            .stdout(Stdio::piped())
            .stderr(log.try_clone().unwrap());
        let mut process = command.spawn().expect("cannot run setpriv");
        let mut number = String::new();
        BufReader::new(process.stdout.as_mut().unwrap())
            .read_line(&mut number)
            .unwrap();
        if number.is_empty() {
            log.rewind().unwrap();
            let log = io::read_to_string(log).unwrap();
            panic!("the X server did not start; `make test` installs it\n{log}");
        }
        Self::connect(format!(":{}", number.trim()), process, None)
    }

    /// Takes charge of the display that `process` serves.
    pub(super) fn connect(name: String, process: Child, outer: Option<Box<Server>>) -> Self {
        let (conn, screen) = RustConnection::connect(Some(&name)).unwrap();
        let root = conn.setup().roots[screen].root;
        let answers_to_pings =
            ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_NOTIFY);
        conn.change_window_attributes(root, &answers_to_pings)
            .unwrap();
        let server = Self {
            conn,
            name,
            root,
            last_click: Cell::default(),
            pings: Cell::default(),
            events: RefCell::default(),
            process,
            outer,
        };
        // The first faked key changes the keymap, which no terminal should have to see.
        server.key("Shift_L");
        server.move_pointer(i16::MAX, i16::MAX);
        server
    }

    /// The server that has the keyboard, the mouse and the screen: this one, unless it is an Xwayland.
    pub fn seat(&self) -> &Self {
        self.outer.as_deref().unwrap_or(self)
    }

    /// Waits until the server has handled our requests.
    pub fn sync(&self) {
        self.conn.sync().unwrap();
    }

    /// Takes the events that have come for us.
    pub fn events(&self) -> Vec<Event> {
        self.sync();
        self.collect_events();
        self.events.take()
    }

    fn collect_events(&self) {
        self.events
            .borrow_mut()
            .extend(std::iter::from_fn(|| self.conn.poll_for_event().unwrap()));
    }

    /// Waits until a window's owner has handled all events so far, or the window has gone.
    #[track_caller]
    pub fn ping(&self, window: Window) {
        self.pings.set(self.pings.get() + 1);
        let data = self.send_protocol(window, "_NET_WM_PING", self.pings.get());
        let is_answer =
            |event: &Event| matches!(event, Event::ClientMessage(m) if m.data.as_data32() == data);
        wait_until("an answer to _NET_WM_PING", || {
            let gone = !self.exists(window);
            self.collect_events();
            self.events
                .borrow_mut()
                .extract_if(.., |event| is_answer(event))
                .count()
                > 0
                || gone
        });
    }

    /// Asks the window manager for something, as pagers and applications do.
    pub fn ask_manager(&self, window: Window, request: &str, data: [u32; 5]) {
        let message = ClientMessageEvent::new(32, window, self.atom(request), data);
        let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.conn
            .send_event(false, self.root, mask, message)
            .unwrap();
        self.sync();
    }

    /// Asks a window to close, as a window manager does.
    pub fn close(&self, window: Window) {
        self.send_protocol(window, "WM_DELETE_WINDOW", CURRENT_TIME);
    }

    fn send_protocol(&self, window: Window, protocol: &str, time: u32) -> [u32; 5] {
        let data = [self.atom(protocol), time, window, 0, 0];
        let message = ClientMessageEvent::new(32, window, self.atom("WM_PROTOCOLS"), data);
        self.conn
            .send_event(false, window, EventMask::NO_EVENT, message)
            .unwrap();
        self.sync();
        data
    }

    pub fn atom(&self, name: &str) -> Atom {
        self.conn
            .intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    }

    pub fn property(&self, window: Window, name: &str) -> Option<GetPropertyReply> {
        let request = self.conn.get_property(
            false,
            window,
            self.atom(name),
            AtomEnum::ANY,
            0,
            u32::MAX / 4,
        );
        request
            .unwrap()
            .reply()
            .ok()
            .filter(|reply| reply.type_ != NONE)
    }

    /// A property as UTF-8 text; empty if it is not set.
    pub fn text_property(&self, window: Window, name: &str) -> String {
        self.property(window, name)
            .map(|reply| String::from_utf8_lossy(&reply.value).into())
            .unwrap_or_default()
    }

    /// A property as 32-bit numbers; empty if it is not set.
    pub fn number_property(&self, window: Window, name: &str) -> Vec<u32> {
        self.property(window, name)
            .and_then(|reply| Some(reply.value32()?.collect()))
            .unwrap_or_default()
    }

    pub fn exists(&self, window: Window) -> bool {
        self.conn
            .get_window_attributes(window)
            .unwrap()
            .reply()
            .is_ok()
    }

    pub fn is_visible(&self, window: Window) -> bool {
        let attributes = self.conn.get_window_attributes(window).unwrap().reply();
        attributes.is_ok_and(|attributes| attributes.map_state == MapState::VIEWABLE)
    }

    /// A window's children, from the bottom of the stack to its top.
    pub fn children(&self, window: Window) -> Vec<Window> {
        self.conn
            .query_tree(window)
            .unwrap()
            .reply()
            .map(|tree| tree.children)
            .unwrap_or_default()
    }

    /// The visible top-level windows.
    pub fn windows(&self) -> Vec<Window> {
        self.children(self.root)
            .into_iter()
            .filter(|&window| self.is_visible(window))
            .collect()
    }

    /// The inside of a window, in the root's coordinates.
    #[track_caller]
    pub fn area(&self, window: Window) -> Rectangle {
        self.try_area(window).expect("the window has gone")
    }

    pub(super) fn try_area(&self, window: Window) -> Option<Rectangle> {
        let size = self.conn.get_geometry(window).ok()?.reply().ok()?;
        let origin = self
            .conn
            .translate_coordinates(window, self.root, 0, 0)
            .ok()?
            .reply()
            .ok()?;
        Some(Rectangle {
            x: origin.dst_x,
            y: origin.dst_y,
            width: size.width,
            height: size.height,
        })
    }

    /// The window that has the keyboard.
    pub fn focused(&self) -> Window {
        self.conn.get_input_focus().unwrap().reply().unwrap().focus
    }

    /// Gives the keyboard to a window, or to none.
    pub fn focus(&self, window: Option<Window>) {
        self.conn
            .set_input_focus(InputFocus::NONE, window.unwrap_or(NONE), CURRENT_TIME)
            .unwrap();
        self.sync();
    }

    /// Types a chord such as `a`, `question`, `C-S-Left` or `M-#38`; `4` is Super and `G` is AltGr.
    #[track_caller]
    pub fn key(&self, chord: &str) {
        let keys = self.chord(chord);
        self.switch(keys.iter(), KEY_PRESS_EVENT);
        self.switch(keys.iter().rev(), KEY_RELEASE_EVENT);
    }

    /// Runs `action` while a chord such as `Control_L` or `C-Shift_L` is held down.
    #[track_caller]
    pub fn holding<T>(&self, chord: &str, action: impl FnOnce() -> T) -> T {
        let keys = self.chord(chord);
        self.switch(keys.iter(), KEY_PRESS_EVENT);
        let result = action();
        self.switch(keys.iter().rev(), KEY_RELEASE_EVENT);
        result
    }

    /// Types text that the keyboard has keys for; a newline is Return.
    #[track_caller]
    pub fn type_text(&self, text: &str) {
        for character in text.replace('\n', "\r").chars() {
            self.key(&xkb::keysym_get_name(xkb::utf32_to_keysym(
                character.into(),
            )));
        }
    }

    fn switch<'a>(&self, keys: impl Iterator<Item = &'a Keycode>, event: u8) {
        let seat = self.seat();
        for &key in keys {
            seat.conn
                .xtest_fake_input(event, key, 0, NONE, 0, 0, 0)
                .unwrap();
        }
        seat.sync();
    }

    /// The keys to press for a chord, with Shift where a keysym needs it.
    #[track_caller]
    fn chord(&self, chord: &str) -> Vec<Keycode> {
        let conn = &self.seat().conn;
        let first = conn.setup().min_keycode;
        let last = conn.setup().max_keycode;
        let map = conn
            .get_keyboard_mapping(first, last - first + 1)
            .unwrap()
            .reply()
            .unwrap();
        let find = |keysym: Keysym, level: usize| {
            let mut keys = map.keysyms.chunks(map.keysyms_per_keycode.into());
            keys.position(|levels| levels[level] == keysym.raw())
                .map(|index| first + index as u8)
        };
        let mut names: Vec<_> = chord.split('-').collect();
        for modifier in names.iter_mut().rev().skip(1) {
            *modifier = match *modifier {
                "C" => "Control_L",
                "S" => "Shift_L",
                "M" => "Alt_L",
                "4" => "Super_L",
                "G" => "ISO_Level3_Shift",
                name => name,
            };
        }
        let mut keys = Vec::new();
        for name in names {
            let keysym = xkb::keysym_from_name(name, xkb::KEYSYM_NO_FLAGS);
            match (name.strip_prefix('#'), find(keysym, 0), find(keysym, 1)) {
                (Some(keycode), ..) => keys.push(keycode.parse().unwrap()),
                _ if keysym == Keysym::NoSymbol => panic!("{name:?} is not a keysym"),
                (_, Some(key), _) => keys.push(key),
                (_, _, Some(key)) => keys.extend([find(Keysym::Shift_L, 0).unwrap(), key]),
                _ => panic!("the keyboard has no key for {name}"),
            }
        }
        keys
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Left to itself, it gives up its number first, and may then remove the socket of the next server.
        let number = &self.name[1..];
        _ = fs::remove_file(format!("/tmp/.X11-unix/X{number}"));
        if self.outer.is_some() {
            _ = fs::remove_file(format!("/tmp/.X{number}-lock"));
        }
        _ = killpg(Pid::from_raw(self.process.id() as i32), Signal::SIGKILL);
        _ = self.process.wait();
    }
}

//! Input methods over XIM. Nothing here waits for the server: until it is ready, keys pass it by.

mod attributes;
mod messages;
mod session;
mod transport;

use std::rc::Rc;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt as _, EventMask, KeyPressEvent, Window,
};
use x11rb::{CURRENT_TIME, NONE};
use xkeysym::Keysym;

pub use attributes::Layout;
pub use messages::{ImSettings, Output, Preedit};
use session::Session;
use transport::{ImAtoms, Transport};

use super::Display;
use crate::report::Result;

/// The servers named by the `inputMethod` resource and then by `XMODIFIERS`.
pub fn server_names(resource: &str, modifiers: &str) -> Vec<String> {
    let from_environment = modifiers
        .split('@')
        .filter_map(|modifier| modifier.strip_prefix("im="));
    let names = resource
        .split(',')
        .chain(from_environment)
        .map(str::trim)
        .filter(|name| !name.is_empty());
    // These two ask for Compose sequences alone.
    names
        .take_while(|name| !["none", "local"].contains(name))
        .map(String::from)
        .collect()
}

/// The server that we talk to.
struct Server {
    name: String,
    window: Window,
    session: Session,
}

/// Follows the named servers as they come and go.
pub struct InputMethod {
    display: Rc<Display>,
    atoms: ImAtoms,
    options: Rc<ImSettings>,
    server: Option<Server>,
    /// The window of a server that has failed us, and is not tried again.
    unusable: Window,
    layout: Layout,
    focused: bool,
    output: Vec<Output>,
}

impl InputMethod {
    pub fn new(display: Rc<Display>, options: ImSettings, layout: Layout) -> Result<Self> {
        let atoms = ImAtoms::new(&display.conn)?.reply()?;
        display.listen(display.root, EventMask::PROPERTY_CHANGE)?;
        let options = Rc::new(options);
        let mut method = Self {
            display,
            atoms,
            options,
            server: None,
            unusable: NONE,
            layout,
            focused: false,
            output: Vec::new(),
        };
        method.look_for_server();
        Ok(method)
    }

    /// What has come of the calls so far.
    pub fn take_output(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.output)
    }

    /// Offers the server a press or release.
    pub fn key(&mut self, event: KeyPressEvent, keysym: Keysym) {
        if self.server.is_none() {
            self.output.push(Output::Key(event));
        }
        self.converse(|session| session.key(event, keysym));
    }

    pub fn set_focus(&mut self, focused: bool) {
        self.focused = focused;
        if focused && self.server.is_none() {
            self.look_for_server();
        }
        self.converse(|session| session.set_focus(focused));
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.layout = layout.clone();
        self.converse(|session| session.set_layout(layout));
    }

    /// Returns whether the event concerned nobody else.
    pub fn handle(&mut self, event: &Event) -> bool {
        let ours = self
            .server
            .as_ref()
            .map(|server| server.session.transport.window);
        let theirs = self.server.as_ref().map(|server| server.window);
        match event {
            Event::PropertyNotify(change) if change.atom == self.atoms.XIM_SERVERS => {
                self.look_for_server();
                return false;
            }
            Event::DestroyNotify(notice) if notice.window == self.unusable => self.unusable = NONE,
            Event::DestroyNotify(notice) if Some(notice.window) == theirs => {
                self.disconnect();
                self.look_for_server();
            }
            Event::SelectionNotify(notice) if Some(notice.requestor) == ours => {
                let locale = self.negotiate_locale(notice.requestor);
                self.converse(|session| {
                    session.locale = locale?;
                    session.transport.connect()
                });
            }
            Event::ClientMessage(message) if Some(message.window) == ours => {
                let is_greeting = message.type_ == self.atoms._XIM_XCONNECT;
                self.converse(|session| {
                    if is_greeting {
                        session.transport.connected(message);
                        return session.greet();
                    }
                    session
                        .transport
                        .receive(message)?
                        .iter()
                        .try_for_each(|message| session.receive(message))
                });
            }
            _ => return false,
        }
        true
    }

    /// Works with the session if there is one, and ends it on failure.
    fn converse(&mut self, work: impl FnOnce(&mut Session) -> Result<()>) {
        let Some(server) = &mut self.server else {
            return;
        };
        let result = work(&mut server.session);
        self.output.append(&mut server.session.output);
        if let Err(error) = result {
            warn!("going on without input method {}: {error}", server.name);
            self.unusable = server.window;
            self.disconnect();
        }
    }

    fn disconnect(&mut self) {
        self.output.extend(
            self.server
                .take()
                .into_iter()
                .flat_map(|server| server.session.close()),
        );
    }

    fn look_for_server(&mut self) {
        for name in self.options.clone().servers.iter() {
            // A server that vanishes while we look is one that is not there.
            if self.try_server(name).unwrap_or(false) {
                return;
            }
        }
    }

    /// Returns whether the server is usable, and if so makes it the one we talk to.
    fn try_server(&mut self, name: &str) -> Result<bool> {
        let display = self.display.clone();
        let selection: Atom = display
            .conn
            .intern_atom(false, format!("@server={name}").as_bytes())?
            .reply()?
            .atom;
        let window = display.conn.get_selection_owner(selection)?.reply()?.owner;
        if [NONE, self.unusable].contains(&window) {
            return Ok(false);
        }
        if self
            .server
            .as_ref()
            .is_none_or(|server| server.window != window)
        {
            display.listen(window, EventMask::STRUCTURE_NOTIFY)?;
            self.disconnect();
            let transport = Transport::new(display.clone(), self.atoms, window)?;
            let locales = self.atoms.LOCALES;
            display.conn.convert_selection(
                transport.window,
                selection,
                locales,
                locales,
                CURRENT_TIME,
            )?;
            let session = Session::new(
                transport,
                self.options.clone(),
                self.layout.clone(),
                self.focused,
            );
            self.server = Some(Server {
                name: name.into(),
                window,
                session,
            });
        }
        Ok(true)
    }

    fn negotiate_locale(&self, window: Window) -> Result<String> {
        let cookie = self.display.conn.get_property(
            true,
            window,
            self.atoms.LOCALES,
            AtomEnum::ANY,
            0,
            1 << 16,
        )?;
        let list = String::from_utf8_lossy(&cookie.reply()?.value).into_owned();
        let wanted = &self.options.locale;
        let found = closest_locale(
            wanted,
            list.trim_start_matches("@locale=").trim_end_matches('\0'),
        );
        found
            .map(String::from)
            .ok_or_else(|| error!("it does not support locale {wanted}"))
    }
}

/// The entry of a server's list that names our locale, or failing that its territory or language.
fn closest_locale<'a>(wanted: &str, offered: &'a str) -> Option<&'a str> {
    let simplified = |name: &str| name.to_ascii_lowercase().replace('-', "");
    let wanted = simplified(wanted);
    let wanted = if wanted == "c.utf8" {
        "en_us.utf8"
    } else {
        &wanted
    };
    let prefixes = ['@', '.', '_'].map(|end| wanted.split(end).next().unwrap_or(wanted));
    let offered_as = |prefix: &str| offered.split(',').find(|name| simplified(name) == prefix);
    [wanted].into_iter().chain(prefixes).find_map(offered_as)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_resource_comes_before_the_environment() {
        assert_eq!(
            server_names("kinput2, uim", "@im=fcitx"),
            ["kinput2", "uim", "fcitx"]
        );
        assert!(server_names("", "").is_empty());
        assert!(server_names("none", "@im=ibus").is_empty());
    }

    #[test]
    fn locales_match_by_ever_less_of_their_name() {
        let offered = "C,ja,ja_JP.eucJP,en,en_US";
        assert_eq!(closest_locale("ja_JP.EUC-JP", offered), Some("ja_JP.eucJP"));
        assert_eq!(closest_locale("ja_JP.UTF-8", offered), Some("ja"));
        assert_eq!(closest_locale("C.UTF-8", offered), Some("en_US"));
        assert_eq!(closest_locale("ko_KR.UTF-8", offered), None);
    }
}

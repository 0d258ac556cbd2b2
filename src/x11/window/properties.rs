//! The properties of the top-level window.

use std::os::unix::ffi::OsStrExt;

use image::RgbaImage;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, PropMode};
use x11rb::wrapper::ConnectionExt as _;

use super::{WindowSettings, Windows, xembed};
use crate::config::CLASS;
use crate::report::Result;
use crate::x11::selection::XDND_VERSION;
use crate::x11::text::Encoding;

/// The longest title or named property, in bytes. It fits in a request to any server.
const MAX_TEXT: usize = 64 << 10;
/// Larger icons are scaled down to this many pixels a side.
const MAX_ICON: u32 = 1024;

/// The flags of WM_HINTS for the fields that we fill in.
const HAS_INPUT_STATE_AND_GROUP: u32 = 1 | 1 << 1 | 1 << 6;
const URGENT: u32 = 1 << 8;
/// WM_HINTS has this many fields, of which the flags are the first.
const HINT_FIELDS: u32 = 9;
/// The first field says that the third, the decorations, counts.
const MOTIF_NO_DECORATIONS: [u32; 5] = [1 << 1, 0, 0, 0, 0];

impl Windows {
    /// Sets what ICCCM and EWMH want to know about a new window.
    pub(super) fn introduce(&self, options: &WindowSettings, undecorated: bool) -> Result<()> {
        let atoms = &self.display.atoms;
        let mut command = terminated(options.argv.iter().map(|argument| argument.as_bytes()));
        command.truncate(MAX_TEXT);
        self.set_bytes(AtomEnum::WM_COMMAND, AtomEnum::STRING, &command)?;
        let host = nix::unistd::gethostname().unwrap_or_default();
        self.set_bytes(
            AtomEnum::WM_CLIENT_MACHINE,
            AtomEnum::STRING,
            host.as_bytes(),
        )?;
        let hints = [
            HAS_INPUT_STATE_AND_GROUP,
            1,
            options.state as u32,
            0,
            0,
            0,
            0,
            0,
            self.top,
        ];
        self.set_numbers(AtomEnum::WM_HINTS, AtomEnum::WM_HINTS, &hints)?;
        self.set_bytes(
            AtomEnum::WM_CLASS,
            AtomEnum::STRING,
            &terminated([options.name, CLASS.as_bytes()]),
        )?;
        self.set_bytes(
            atoms.WM_LOCALE_NAME,
            AtomEnum::STRING,
            options.locale.name().as_bytes(),
        )?;
        if undecorated {
            self.set_numbers(
                atoms._MOTIF_WM_HINTS,
                atoms._MOTIF_WM_HINTS,
                &MOTIF_NO_DECORATIONS,
            )?;
        }
        self.set_numbers(
            atoms.WM_PROTOCOLS,
            AtomEnum::ATOM,
            &[atoms.WM_DELETE_WINDOW, atoms._NET_WM_PING],
        )?;
        self.set_numbers(atoms.XdndAware, AtomEnum::ATOM, &[XDND_VERSION])?;
        if options.embed.is_some() {
            self.set_numbers(atoms._XEMBED_INFO, atoms._XEMBED_INFO, &xembed::INFO)?;
        }
        if let Some(owner) = options.transient_for {
            self.set_numbers(AtomEnum::WM_TRANSIENT_FOR, AtomEnum::WINDOW, &[owner])?;
        }
        self.set_numbers(atoms._NET_WM_PID, AtomEnum::CARDINAL, &[std::process::id()])
    }

    pub fn set_title(&self, title: &str) -> Result<()> {
        self.set_name(AtomEnum::WM_NAME, self.display.atoms._NET_WM_NAME, title)
    }

    pub fn set_icon_name(&self, name: &str) -> Result<()> {
        self.set_name(
            AtomEnum::WM_ICON_NAME,
            self.display.atoms._NET_WM_ICON_NAME,
            name,
        )
    }

    fn set_name(&self, icccm: AtomEnum, ewmh: Atom, name: &str) -> Result<()> {
        let name = shortened(name);
        let atoms = &self.display.atoms;
        let encoding = Encoding::legacy_for(name);
        self.set_bytes(icccm, encoding.atom(atoms), &encoding.encode(name))?;
        self.set_bytes(ewmh, atoms.UTF8_STRING, name.as_bytes())
    }

    /// The title as the server has it, since anyone may have changed it.
    pub fn title(&self) -> Result<String> {
        self.name(self.display.atoms._NET_WM_NAME)
    }

    pub fn icon_name(&self) -> Result<String> {
        self.name(self.display.atoms._NET_WM_ICON_NAME)
    }

    fn name(&self, property: Atom) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.bytes(property)?).into())
    }

    pub fn set_icon(&self, icon: &RgbaImage) -> Result<()> {
        let longest = icon.width().max(icon.height());
        if longest > MAX_ICON {
            let scale = |side: u32| (side * MAX_ICON / longest).max(1);
            return self.set_icon(&image::imageops::thumbnail(
                icon,
                scale(icon.width()),
                scale(icon.height()),
            ));
        }
        let pixels = icon
            .pixels()
            .map(|pixel| u32::from_be_bytes(pixel.0).rotate_right(8));
        let numbers: Vec<u32> = [icon.width(), icon.height()]
            .into_iter()
            .chain(pixels)
            .collect();
        let conn = &self.display.conn;
        let name = self.display.atoms._NET_WM_ICON;
        let mut mode = PropMode::REPLACE;
        // Without BIG-REQUESTS, one request holds no more than an icon of 255 pixels a side.
        for piece in numbers.chunks(self.display.largest_property_piece() / size_of::<u32>()) {
            conn.change_property32(mode, self.top, name, AtomEnum::CARDINAL, piece)?;
            mode = PropMode::APPEND;
        }
        Ok(())
    }

    /// Sets or clears the urgency hint, and keeps the other hints, which extensions may have changed.
    pub fn set_urgent(&mut self, urgent: bool) -> Result<()> {
        if std::mem::replace(&mut self.is_urgent, urgent) == urgent {
            return Ok(());
        }
        let name = AtomEnum::WM_HINTS;
        let reply = self
            .display
            .conn
            .get_property(false, self.top, name, name, 0, HINT_FIELDS)?
            .reply()?;
        let mut hints: Vec<u32> = reply.value32().into_iter().flatten().collect();
        hints.resize(HINT_FIELDS as usize, 0);
        hints[0] = if urgent {
            hints[0] | URGENT
        } else {
            hints[0] & !URGENT
        };
        self.set_numbers(name, name, &hints)
    }

    /// Sets the property of that name to some text, or deletes it.
    pub fn set_property(&self, name: &[u8], value: Option<&str>) -> Result<()> {
        match (self.atom(name, value.is_some())?, value) {
            (Some(atom), Some(value)) => {
                self.set_bytes(
                    atom,
                    self.display.atoms.UTF8_STRING,
                    shortened(value).as_bytes(),
                )?;
            }
            (Some(atom), None) => drop(self.display.conn.delete_property(self.top, atom)?),
            (None, _) => {}
        }
        Ok(())
    }

    /// The text in the property of that name; empty if it holds none.
    pub fn property(&self, name: &[u8]) -> Result<Vec<u8>> {
        self.atom(name, false)?
            .map_or(Ok(Vec::new()), |atom| self.bytes(atom))
    }

    /// A server never frees an atom, so one is made only to hold a value.
    fn atom(&self, name: &[u8], create: bool) -> Result<Option<Atom>> {
        if !(1..=255).contains(&name.len()) {
            return Ok(None);
        }
        Ok(
            Some(self.display.conn.intern_atom(!create, name)?.reply()?.atom)
                .filter(|&atom| atom != 0),
        )
    }

    fn bytes(&self, property: Atom) -> Result<Vec<u8>> {
        let words = MAX_TEXT as u32 / 4;
        let reply = self
            .display
            .conn
            .get_property(false, self.top, property, AtomEnum::ANY, 0, words)?
            .reply()?;
        Ok(reply
            .value8()
            .into_iter()
            .flatten()
            .take_while(|&byte| byte != 0)
            .collect())
    }

    pub(super) fn set_bytes(
        &self,
        name: impl Into<Atom>,
        kind: impl Into<Atom>,
        value: &[u8],
    ) -> Result<()> {
        self.display
            .conn
            .change_property8(PropMode::REPLACE, self.top, name, kind, value)?;
        Ok(())
    }

    pub(super) fn set_numbers(
        &self,
        name: impl Into<Atom>,
        kind: impl Into<Atom>,
        value: &[u32],
    ) -> Result<()> {
        self.display
            .conn
            .change_property32(PropMode::REPLACE, self.top, name, kind, value)?;
        Ok(())
    }
}

fn terminated<'a>(strings: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    strings
        .into_iter()
        .flat_map(|string| string.iter().copied().chain([0]))
        .collect()
}

fn shortened(text: &str) -> &str {
    let end = (0..=text.len().min(MAX_TEXT)).rfind(|&index| text.is_char_boundary(index));
    &text[..end.unwrap_or(0)]
}

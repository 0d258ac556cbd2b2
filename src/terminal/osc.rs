//! Operating system commands: `ESC ] number ; text`.

use x11rb::protocol::xproto::{AtomEnum, PropMode};
use x11rb::wrapper::ConnectionExt;

use super::appearance::FONTS;
use super::colors::slot_of_osc;
use super::output::COMPATIBLE_VERSION;
use super::{Arg, Hook, Terminal};
use crate::config::color::slot;
use crate::config::{Flag, Resource};
use crate::locale::Locale;
use crate::report::Result;
use crate::vt::Osc;

/// The most of a title, a font name or the like that is ever sent back.
const MAX_ECHOED: usize = 250;

impl Terminal {
    pub(super) fn run_osc(&self, osc: &Osc) -> Result<()> {
        let (text, is_query) = (osc.text.as_str(), osc.text == "?");
        let encoded = || self.locale().encode(text);
        self.has_responded.set(false);
        if self.is_subscribed(Hook::OscSeq)
            && self.hook(
                Hook::OscSeq,
                &[Arg::Int(osc.number.into()), Arg::Bytes(&encoded())],
            )
        {
            return Ok(());
        }
        match osc.number {
            0..=2 => self.set_names(
                (osc.number != 2).then_some(text),
                (osc.number != 1).then_some(text),
            )?,
            3 => self.window_property(osc)?,
            4 => self.palette_colors(osc)?,
            7 => drop(self.working_directory.replace(path_of_file_url(text))),
            8 => self.set_link(text)?,
            50 => self.font(osc, Resource::Font)?,
            // Extensions that gave urxvt OSC 52 had no reason to say that they consumed it.
            52 if self.has_responded.get() => {}
            52 => self.clipboard_osc(osc)?,
            104 => self.reset_palette_colors(text)?,
            110 => self.reset_colors([slot::FOREGROUND])?,
            111 => self.reset_colors([slot::BACKGROUND])?,
            112 => self.reset_colors([slot::CURSOR])?,
            701 if is_query => {
                self.answer_osc(osc, &self.if_insecure(self.locale().name().as_bytes()))
            }
            701 => self.set_locale(text)?,
            702 if is_query => self.report_version(osc),
            710..=713 => self.font(osc, FONTS[osc.number as usize - 710])?,
            720 | 721 => match text.trim().parse::<i32>().unwrap_or(0) {
                0 => self.screen().clear_history(),
                rows => {
                    _ = self.scroll_view_by(if osc.number == 720 {
                        rows
                    } else {
                        rows.saturating_neg()
                    })
                }
            },
            776 if is_query => self.report_cell_size(osc),
            777 => {
                _ = self.hook(
                    Hook::OscSeqPerl,
                    &[
                        Arg::Bytes(&encoded()),
                        Arg::Bytes(&osc.terminator.bytes()[..1]),
                    ],
                )
            }
            number => slot_of_osc(number).map_or(Ok(()), |slot| self.special_color(osc, slot))?,
        }
        Ok(())
    }

    /// Answers with the number and the terminator of the question.
    pub(super) fn answer_osc(&self, question: &Osc, answer: &[u8]) {
        self.reply(
            &[
                format!("\x1b]{};", question.number).as_bytes(),
                answer,
                question.terminator.bytes(),
            ]
            .concat(),
        );
    }

    /// Text that output may have chosen: nothing unless the user allows it, and never a control character.
    pub(super) fn if_insecure(&self, text: &[u8]) -> Vec<u8> {
        let allowed = if self.flag(Flag::Insecure) {
            MAX_ECHOED
        } else {
            0
        };
        text.iter()
            .copied()
            .filter(|byte| !byte.is_ascii_control())
            .take(allowed)
            .collect()
    }

    pub(super) fn set_names(&self, icon_name: Option<&str>, title: Option<&str>) -> Result<()> {
        let Some(windows) = self.windows() else {
            return Ok(());
        };
        title.map_or(Ok(()), |title| windows.set_title(title))?;
        icon_name.map_or(Ok(()), |name| windows.set_icon_name(name))
    }

    /// OSC 3: `?name` asks for a property, `name=value` sets it, and `name` deletes it.
    fn window_property(&self, osc: &Osc) -> Result<()> {
        let Some(windows) = self.windows() else {
            return Ok(());
        };
        let Some(name) = osc.text.strip_prefix('?') else {
            let (name, value) = osc
                .text
                .split_once('=')
                .map_or((&*osc.text, None), |(name, value)| (name, Some(value)));
            return windows.set_property(name.as_bytes(), value);
        };
        let value = if self.flag(Flag::Insecure) {
            windows.property(name.as_bytes())?
        } else {
            Vec::new()
        };
        drop(windows);
        self.answer_osc(osc, &self.if_insecure(&value));
        Ok(())
    }

    fn set_link(&self, link: &str) -> Result<()> {
        let had_links = self.screen().has_links();
        self.screen().set_link(link);
        if had_links == self.screen().has_links() {
            Ok(())
        } else {
            self.select_events()
        }
    }

    fn font(&self, osc: &Osc, resource: Resource) -> Result<()> {
        let old = self.settings.borrow().get(resource).map(Vec::from);
        if osc.text == "?" {
            let normal = self.settings.borrow().get(Resource::Font).map(Vec::from);
            let name = old
                .filter(|name| !name.is_empty())
                .or(normal)
                .unwrap_or(b"fixed".into());
            self.answer_osc(osc, &self.if_insecure(&name));
            return Ok(());
        }
        self.settings
            .borrow_mut()
            .set(resource, Some(osc.text.clone().into()));
        self.reload_fonts()
            .inspect_err(|_| self.settings.borrow_mut().set(resource, old))
    }

    fn set_locale(&self, name: &str) -> Result<()> {
        let name = if name.is_empty() {
            self.settings.borrow().env().locale_name().to_owned()
        } else {
            name.to_owned()
        };
        let locale = Locale::open(&name)
            .ok_or_else(|| error!("cannot switch to the locale {name:?}: it is not installed"))?;
        self.with_pty(|pty| pty.set_utf8(locale.is_utf8()));
        self.screen().locale = locale;
        if let Some(windows) = self.windows() {
            let property = self.display.atoms.WM_LOCALE_NAME;
            self.display.conn.change_property8(
                PropMode::REPLACE,
                windows.top,
                property,
                AtomEnum::STRING,
                name.as_bytes(),
            )?;
        }
        Ok(())
    }

    fn report_version(&self, question: &Osc) {
        let name = self
            .settings
            .borrow()
            .text(Resource::Name)
            .unwrap_or_default()
            .into_owned();
        let name: String = name
            .chars()
            .filter(|ch| !ch.is_control())
            .take(20)
            .collect();
        let (major, minor) = COMPATIBLE_VERSION;
        self.answer_osc(
            question,
            format!("rxvt-unicode;{name};{major};{}", minor / 10).as_bytes(),
        );
    }

    fn report_cell_size(&self, question: &Osc) {
        if let Some(cell) = self
            .surface()
            .map(|surface| surface.fonts.borrow().metrics())
        {
            self.answer_osc(
                question,
                format!("{};{};{}", cell.width, cell.height, cell.baseline).as_bytes(),
            );
        }
    }
}

/// The path in `file://host/path`, with its percent escapes undone.
fn path_of_file_url(url: &str) -> Option<Vec<u8>> {
    let location = url.strip_prefix("file://")?;
    let mut pieces = location[location.find('/')?..].split('%');
    let mut path: Vec<u8> = pieces.next()?.into();
    for piece in pieces {
        let digits = piece
            .get(..2)
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => path.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => path.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    (!path.contains(&0)).then_some(path)
}

#[cfg(test)]
mod tests {
    use super::path_of_file_url;

    #[test]
    fn a_file_url_gives_its_path() {
        assert_eq!(
            path_of_file_url("file://host/a%20b/100%/%c3%a9"),
            Some("/a b/100%/é".into())
        );
        assert_eq!(
            ["https://host/a", "file://host", "file:///a%00"].map(path_of_file_url),
            [None, None, None]
        );
    }
}

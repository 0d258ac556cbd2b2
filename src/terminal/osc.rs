//! Operating system commands: `ESC ] number ; text`.

use std::rc::Rc;

use super::color_commands;
use super::colors::Colors;
use super::context::Context;
use super::frontend::{Change, Label, Operation};
use super::hooks::{Arg, Hook};
use super::selections::Selections;
use super::tty::Tty;
use super::viewport::Viewport;
use crate::config::{Flag, NAME, Resource};
use crate::locale::Locale;
use crate::report::Result;
use crate::shared::Shared;
use crate::vt::{Osc, Terminator};

/// The release of urxvt that programs are told about, since they decide by it what they may send.
const COMPATIBLE_VERSION: (u8, u8) = (9, 30);
/// How much of the resource name goes into the answer to OSC 702.
const MAX_REPORTED_NAME: usize = 20;

pub struct OscCommands {
    pub(super) context: Rc<Context>,
    pub(super) viewport: Rc<Viewport>,
    pub(super) tty: Rc<Tty>,
    pub(super) colors: Rc<Colors>,
    pub(super) selections: Rc<Selections>,
    pub(super) working_directory: Shared<Option<Vec<u8>>>,
}

impl OscCommands {
    /// What the program last said with OSC 7.
    pub fn working_directory(&self) -> Option<Vec<u8>> {
        self.working_directory.borrow().clone()
    }

    pub(super) fn run(&self, osc: &Osc) -> Result<()> {
        self.context.hooks.take_response();
        // An extension carries this out, and it may be any.
        if osc.number == 20 && osc.text != "?" {
            let vt = self.context.vt.borrow();
            vt.pictures.borrow_mut().pays_for_backgrounds = true;
        }
        if self.offer(osc) {
            return Ok(());
        }
        let text = osc.text.as_str();
        let is_query = text == "?";
        match osc.number {
            0 => {
                self.set_label(Label::Title, text)?;
                self.set_label(Label::IconName, text)?;
            }
            1 => self.set_label(Label::IconName, text)?,
            2 => self.set_label(Label::Title, text)?,
            3 => self.window_property(osc)?,
            7 => *self.working_directory.borrow_mut() = path_of_file_url(text),
            8 => self.set_link(text)?,
            22 => self.pointer_shape(osc),
            50 | 710 => self.font(osc, Resource::Font)?,
            // Extensions that gave urxvt OSC 52 had no reason to say that they consumed it.
            52 if self.context.hooks.take_response() => {}
            52 => self.selections.obey(osc)?,
            133 => self.context.screen().mark_prompt(text),
            701 if is_query => self.report_locale(osc),
            701 => self.set_locale(text)?,
            702 if is_query => self.report_version(osc),
            711 => self.font(osc, Resource::BoldFont)?,
            712 => self.font(osc, Resource::ItalicFont)?,
            713 => self.font(osc, Resource::BoldItalicFont)?,
            720 => self.scroll_view(text, 1),
            721 => self.scroll_view(text, -1),
            776 if is_query => self.report_cell_size(osc),
            777 => self.hand_to_extensions(osc),
            _ => color_commands::run(osc, &self.colors, &self.tty)?,
        }
        Ok(())
    }

    /// Puts the version in the title, as if the program had.
    pub(super) fn show_version(&self) -> Result<()> {
        let (major, minor) = COMPATIBLE_VERSION;
        self.run(&Osc {
            number: 2,
            text: format!("{NAME}-{major}.{minor}"),
            terminator: Terminator::EightBit,
        })
    }

    /// Returns whether an extension has consumed the command.
    fn offer(&self, osc: &Osc) -> bool {
        if !self.context.hooks.is_subscribed(Hook::OscSeq) {
            return false;
        }
        let text = self.context.locale().encode(&osc.text);
        let args = [Arg::Int(osc.number.into()), Arg::Bytes(&text)];
        self.context.hook(Hook::OscSeq, &args)
    }

    fn hand_to_extensions(&self, osc: &Osc) {
        let text = self.context.locale().encode(&osc.text);
        let terminator = &osc.terminator.bytes()[..1];
        let args = [Arg::Bytes(&text), Arg::Bytes(terminator)];
        self.context.hook(Hook::OscSeqPerl, &args);
    }

    /// Answers with text that output may have chosen, as far as that is allowed.
    fn echo(&self, question: &Osc, text: &[u8]) {
        self.tty.reply_to_osc(question, &self.tty.echoable(text));
    }

    fn set_label(&self, label: Label, text: &str) -> Result<()> {
        self.context.perform(Operation::SetLabel(label, Some(text)))
    }

    /// OSC 3: `?name` asks for a property, `name=value` sets it, and `name` deletes it.
    fn window_property(&self, osc: &Osc) -> Result<()> {
        if let Some(name) = osc.text.strip_prefix('?') {
            let value = if self.context.flag(Flag::Insecure) {
                self.context.frontend().label(Label::Property(name))?
            } else {
                Vec::new()
            };
            self.echo(osc, &value);
            return Ok(());
        }
        let operation = match osc.text.split_once('=') {
            Some((name, value)) => Operation::SetLabel(Label::Property(name), Some(value)),
            None => Operation::SetLabel(Label::Property(&osc.text), None),
        };
        self.context.perform(operation)
    }

    fn set_link(&self, link: &str) -> Result<()> {
        let had_links = self.context.screen().has_links();
        self.context.screen().set_link(link);
        if had_links == self.context.screen().has_links() {
            return Ok(());
        }
        self.context.announce(Change::MotionInterest)
    }

    /// The front end shows a new shape with the next frame.
    fn pointer_shape(&self, osc: &Osc) {
        let answer = self.context.vt.borrow_mut().obey_pointer_request(&osc.text);
        if let Some(answer) = answer {
            self.tty.reply_to_osc(osc, answer.as_bytes());
        }
    }

    fn font(&self, osc: &Osc, resource: Resource) -> Result<()> {
        let settings = &self.context.settings;
        let name_of = |resource| settings.borrow().get(resource).map(Vec::from);
        let old = name_of(resource);
        if osc.text == "?" {
            let own = old.filter(|name| !name.is_empty());
            let name = own.or(name_of(Resource::Font));
            self.echo(osc, name.as_deref().unwrap_or(b"fixed"));
            return Ok(());
        }
        let new = osc.text.clone().into_bytes();
        settings.borrow_mut().set(resource, Some(new));
        let loaded = self.context.announce(Change::Fonts);
        if loaded.is_err() {
            settings.borrow_mut().set(resource, old);
        }
        loaded
    }

    fn report_locale(&self, question: &Osc) {
        self.echo(question, self.context.locale().name().as_bytes());
    }

    fn set_locale(&self, name: &str) -> Result<()> {
        let name = if name.is_empty() {
            let settings = self.context.settings.borrow();
            settings.env().locale_name().to_owned()
        } else {
            name.to_owned()
        };
        let locale = Locale::open(&name)
            .ok_or_else(|| error!("cannot switch to the locale {name:?}: it is not installed"))?;
        self.tty.with_pty(|pty| pty.set_utf8(locale.is_utf8()));
        self.context.screen().locale = locale;
        self.context.announce(Change::Locale)
    }

    fn report_version(&self, question: &Osc) {
        let settings = self.context.settings.borrow();
        let name = settings.text(Resource::Name).unwrap_or_default();
        let printable = name.chars().filter(|ch| !ch.is_control());
        let name: String = printable.take(MAX_REPORTED_NAME).collect();
        drop(settings);
        let (major, minor) = COMPATIBLE_VERSION;
        let answer = format!("rxvt-unicode;{name};{major};{}", minor / 10);
        self.tty.reply_to_osc(question, answer.as_bytes());
    }

    /// OSC 720 and 721: `direction` is 1 for up and -1 for down. A count of 0 clears the history.
    fn scroll_view(&self, count: &str, direction: i32) {
        match count.trim().parse::<i32>().unwrap_or(0) {
            0 => self.context.screen().clear_history(),
            rows => _ = self.viewport.scroll_by(rows.saturating_mul(direction)),
        }
    }

    fn report_cell_size(&self, question: &Osc) {
        if let Some(dimensions) = self.context.dimensions() {
            let cell = dimensions.cell;
            let answer = format!("{};{};{}", cell.width, cell.height, dimensions.baseline);
            self.tty.reply_to_osc(question, answer.as_bytes());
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

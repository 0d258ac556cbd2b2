//! Feeding output to the screen, and acting on what the screen cannot do itself.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use super::bell::Bell;
use super::colors::Colors;
use super::context::Context;
use super::cursor::Cursor;
use super::frames::Frames;
use super::frontend::{Change, Extent};
use super::hooks::{Arg, Hook};
use super::osc::OscCommands;
use super::pictures::PictureCommands;
use super::preferences::Preferences;
use super::printer::Printer;
use super::tty::Tty;
use super::viewport::Viewport;
use super::window_ops::WindowOps;
use crate::config::{Flag, Resource};
use crate::pty;
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::vt::{Event, Parser, VT100_ATTRIBUTES};

/// In coloured output every word is a batch, and the clock is too slow to be read after each.
const BYTES_BETWEEN_CLOCK_READS: usize = 64;

pub struct Emulator {
    pub(super) context: Rc<Context>,
    pub(super) frames: Rc<Frames>,
    pub(super) viewport: Rc<Viewport>,
    pub(super) tty: Rc<Tty>,
    pub(super) colors: Rc<Colors>,
    pub(super) cursor: Rc<Cursor>,
    pub(super) bell: Rc<Bell>,
    pub(super) preferences: Rc<Preferences>,
    pub(super) printer: Rc<Printer>,
    pub(super) osc: Rc<OscCommands>,
    pub(super) pictures: Rc<PictureCommands>,
    pub(super) window_ops: WindowOps,
    /// The start of a character that [`Self::print`] was last given.
    pub(super) split_character: Cell<Vec<u8>>,
}

impl Emulator {
    /// Acts on `bytes` as if the program had printed them. An unfinished sequence is dropped; a character is not.
    pub fn print(&self, bytes: &[u8]) {
        let mut parser = Parser::continuing(self.split_character.take());
        self.parse(&mut parser, bytes, None);
        self.split_character.set(parser.into_split_character());
    }

    /// Returns how many bytes were taken: all, unless an event ended after `deadline`.
    pub(super) fn parse(
        &self,
        parser: &mut Parser,
        bytes: &[u8],
        deadline: Option<Instant>,
    ) -> usize {
        let mut taken = 0;
        while taken < bytes.len() && !self.context.life.is_closing() {
            let rest = &bytes[taken..];
            taken += match self.show_batches(parser, rest) {
                0 => self.act_on_first(parser, rest),
                shown => shown,
            };
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                break;
            }
        }
        taken
    }

    /// Shows the first few batches of text, where extensions see those. Returns how many bytes were taken.
    #[inline]
    fn show_batches(&self, parser: &Parser, bytes: &[u8]) -> usize {
        let Context { vt, life, .. } = &*self.context;
        let mut taken = 0;
        while taken < BYTES_BETWEEN_CLOCK_READS && !life.is_closing() {
            let batch = parser.lend_batch(&mut vt.borrow_mut(), &bytes[taken..]);
            let Some((text, len)) = batch else { break };
            self.frames.request_unless_drawing();
            life.report(self.show_text(text));
            taken += len;
        }
        taken
    }

    /// Acts on `bytes` up to and with the first event. Returns how many were taken.
    #[inline]
    fn act_on_first(&self, parser: &mut Parser, bytes: &[u8]) -> usize {
        let Context { vt, life, .. } = &*self.context;
        let taken = parser.advance(&mut vt.borrow_mut(), bytes);
        self.viewport.screen_changed();
        let next_event = || vt.borrow_mut().next_event();
        while let Some(event) = next_event() {
            life.report(self.act_on(event));
        }
        taken
    }

    fn act_on(&self, event: Event) -> Result<()> {
        match event {
            Event::Reply(text) => self.tty.reply(text.as_bytes()),
            Event::Text(text) => self.show_text(&text)?,
            Event::Bell => self.bell.ring()?,
            Event::Enquiry => self.answer_enquiry(),
            Event::ReportDisplay => self.report_display(),
            Event::ReportCapabilities(names) => self.report_capabilities(&names),
            Event::ReportColorScheme => self.colors.report_scheme(),
            Event::ShowVersion => self.osc.show_version()?,
            Event::Osc(osc) => self.osc.run(&osc)?,
            Event::Window(operation) => self.window_ops.run(operation)?,
            Event::Mode(mode, on) => self.mode_changed(mode, on)?,
            Event::IntensityStyles(on) => self.preferences.set_flag(Flag::IntensityStyles, on)?,
            Event::CursorStyle { shape, blinks } => self.cursor.set_style(shape, blinks),
            Event::Reset => {
                self.preferences.configure_screen();
                self.context.hook(Hook::Reset, &[]);
            }
            Event::Picture => self.pictures.run(),
            Event::ReportSixelSize => self.pictures.report_sixel_size(),
            Event::PrintScreen => self.printer.print_view()?,
            Event::Print(job) => self.printer.print(job)?,
        }
        Ok(())
    }

    fn show_text(&self, text: &str) -> Result<()> {
        if !self.context.hook(Hook::AddLines, &[Arg::Text(text)]) {
            self.context.screen().write_text(text);
            self.viewport.screen_changed();
        }
        if self.context.flag(Flag::SkipScroll) {
            return Ok(());
        }
        self.frames.draw_passing_lines(text.matches('\n').count())
    }

    fn answer_enquiry(&self) {
        let settings = self.context.settings.borrow();
        let answer = settings.get(Resource::AnswerbackString);
        let answer = answer.unwrap_or(VT100_ATTRIBUTES.as_bytes()).to_vec();
        drop(settings);
        self.tty.reply(&answer);
    }

    fn report_display(&self) {
        if self.context.flag(Flag::Insecure)
            && let Some(identity) = self.context.frontend().identity()
        {
            self.tty.reply(format!("{}\n", identity.display).as_bytes());
        }
    }

    fn report_capabilities(&self, names: &str) {
        let answer = pty::answer_capabilities(self.context.settings.borrow().env(), names);
        self.tty.reply(answer.as_bytes());
    }

    fn mode_changed(&self, mode: Modes, on: bool) -> Result<()> {
        match mode {
            Modes::COLUMNS_132 => self.switch_columns(if on { 132 } else { 80 }),
            Modes::SMOOTH_SCROLL => self.preferences.set_flag(Flag::JumpScroll, !on),
            Modes::STAY_ON_OUTPUT => self.preferences.set_flag(Flag::ScrollTtyOutput, !on),
            Modes::SCROLL_ON_KEY => self.preferences.set_flag(Flag::ScrollTtyKeypress, on),
            Modes::REVERSE_VIDEO => self.colors.follow_reverse_video(),
            Modes::SCROLLBAR => self.context.announce(Change::Scrollbar),
            Modes::CURSOR_BLINKS => {
                self.cursor.restart_blinking();
                Ok(())
            }
            Modes::SIZE_REPORTS => {
                self.tty.report_size();
                Ok(())
            }
            Modes::SYNCHRONIZED => self.frames.synchronize(on),
            _ => self.context.announce(Change::MotionInterest),
        }
    }

    /// DECCOLM. A program that sends it draws by position, so its rows are not worth rewrapping to save.
    fn switch_columns(&self, columns: u16) -> Result<()> {
        self.context
            .resize_by_cutting(Extent::Cells { columns, rows: 24 })
    }
}

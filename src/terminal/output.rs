//! Feeding output to the screen, and acting on what the screen cannot do itself.

use std::time::Instant;

use super::{Arg, Hook, Terminal};
use crate::config::{Flag, NAME, Resource};
use crate::report::Result;
use crate::screen::RowNumber;
use crate::screen::modes::Modes;
use crate::vt::{DEVICE_ATTRIBUTES, Event, Osc, Parser, Terminator};

/// The release of urxvt that programs are told about, since they decide by it what they may send.
pub(super) const COMPATIBLE_VERSION: (u8, u8) = (9, 30);

impl Terminal {
    /// Acts on `bytes` as if the program had printed them. An unfinished sequence is dropped; a character is not.
    pub fn parse_command(&self, bytes: &[u8]) {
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
        while taken < bytes.len() && !self.is_closing() {
            taken += parser.advance(&mut self.vt.borrow_mut(), &bytes[taken..]);
            self.screen_changed();
            while let Some(event) = { self.vt.borrow_mut().next_event() } {
                self.report(self.act_on(event));
            }
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                break;
            }
        }
        taken
    }

    /// Asks for a frame, and tells extensions of any scrolling that the change brought.
    pub fn screen_changed(&self) {
        self.request_frame_unless_preparing();
        let (view_moved, view_start, scrolled_off, top_row) = {
            let mut screen = self.screen();
            (
                screen.take_view_moved(),
                screen.view_start().0,
                screen.take_scrolled_off(),
                screen.top_row().0,
            )
        };
        if view_moved {
            self.hook(Hook::ViewChange, &[Arg::Int(view_start.into())]);
        }
        if scrolled_off > 0 {
            self.hook(
                Hook::ScrollBack,
                &[Arg::Int(scrolled_off as i64), Arg::Int(top_row.into())],
            );
        }
    }

    /// Shows the rows from `start` on, as far as possible. Returns whether the view moved.
    pub fn scroll_view_to(&self, start: i32) -> bool {
        let moved = self.screen().scroll_view_to(RowNumber(start));
        if moved {
            self.screen_changed();
        }
        moved
    }

    /// Scrolls the view towards older rows, or towards newer ones if `rows` is negative.
    pub fn scroll_view_by(&self, rows: i32) -> bool {
        let start = self.screen().view_start().0;
        self.scroll_view_to(start.saturating_sub(rows))
    }

    fn act_on(&self, event: Event) -> Result<()> {
        match event {
            Event::Reply(text) => self.reply(text.as_bytes()),
            Event::Text(text) => return self.show_text(&text),
            Event::Picture | Event::ReportSixelSize => {}
            Event::Bell => return self.ring_bell(),
            Event::Enquiry => {
                let answer = self
                    .settings
                    .borrow()
                    .get(Resource::AnswerbackString)
                    .map(Vec::from);
                self.reply(answer.as_deref().unwrap_or(DEVICE_ATTRIBUTES.as_bytes()));
            }
            Event::ReportDisplay if self.flag(Flag::Insecure) => {
                self.reply(format!("{}\n", self.display.name).as_bytes())
            }
            Event::ReportDisplay => {}
            Event::ShowVersion => {
                let (major, minor) = COMPATIBLE_VERSION;
                let text = format!("{NAME}-{major}.{minor}");
                return self.run_osc(&Osc {
                    number: 2,
                    text,
                    terminator: Terminator::EightBit,
                });
            }
            Event::Osc(osc) => return self.run_osc(&osc),
            Event::Window(operation) => return self.window_operation(operation),
            Event::Mode(mode, on) => return self.mode_changed(mode, on),
            Event::IntensityStyles(on) => return self.set_flag(Flag::IntensityStyles, on),
            Event::CursorStyle { shape, blinks } => self.set_cursor_style(shape, blinks),
            Event::Reset => {
                self.configure_screen();
                self.hook(Hook::Reset, &[]);
            }
            Event::PrintScreen => return self.print_screen(false),
            Event::Print(job) => return self.print(job),
        }
        Ok(())
    }

    fn show_text(&self, text: &str) -> Result<()> {
        if !self.hook(Hook::AddLines, &[Arg::Text(text)]) {
            self.screen().write_text(text);
            self.screen_changed();
        }
        if self.flag(Flag::SkipScroll) {
            Ok(())
        } else {
            self.draw_passing_lines(text.matches('\n').count())
        }
    }

    fn mode_changed(&self, mode: Modes, on: bool) -> Result<()> {
        match mode {
            Modes::COLUMNS_132 => self.switch_columns(if on { 132 } else { 80 }),
            Modes::SMOOTH_SCROLL => self.set_flag(Flag::JumpScroll, !on),
            Modes::STAY_ON_OUTPUT => self.set_flag(Flag::ScrollTtyOutput, !on),
            Modes::SCROLL_ON_KEY => self.set_flag(Flag::ScrollTtyKeypress, on),
            Modes::REVERSE_VIDEO => self.update_reverse_video(),
            Modes::SCROLLBAR => self.relayout(),
            Modes::CURSOR_BLINKS => {
                self.restart_cursor_blink();
                Ok(())
            }
            Modes::SYNCHRONIZED => self.synchronize(on),
            _ => self.select_events(),
        }
    }
}

//! kitty's graphics protocol: `APC G keys ; base64 ST`.

mod command;
mod delete;
mod frames;
mod medium;
mod place;
mod reader;
mod transfer;

use command::{Action, Answer, Command, no_such_picture};
pub use reader::{Incoming, Reader};

use super::animation::Animation;
use super::bitmap::Bitmap;
use super::budget::Memory;
use super::geometry::Size;
use super::placement::Protocol;
use super::refusal::{Fault, Result};
use super::store::Store;
use crate::config::Env;
use crate::screen::Screen;

/// A whole command, with any pixels read and decoded.
pub struct Loaded {
    command: Command,
    pixels: Option<Result<Bitmap>>,
}

impl Loaded {
    pub fn new(incoming: Incoming, env: &Env, store: &mut Store) -> Self {
        Self {
            command: incoming.command,
            pixels: incoming
                .transfer
                .map(|transfer| transfer?.finish(env, store)),
        }
    }

    /// The size of the pixels that it would store.
    pub fn size(&self) -> Option<Size> {
        let bitmap = self.pixels.as_ref()?.as_ref().ok()?;
        (self.command.action() != Ok(Action::Query)).then(|| bitmap.size())
    }

    pub fn refuse(&mut self) {
        self.pixels = Some(Err(Fault::Forbidden.because("the picture was refused")));
    }

    /// Returns the answer for the program, if it gets one.
    pub fn carry_out(self, store: &mut Store, screen: &mut Screen, cell: Size) -> Option<String> {
        let mut run = Run {
            answer: Answer::to(&self.command),
            command: &self.command,
            store,
            screen,
            cell,
        };
        let outcome = match self.pixels {
            Some(pixels) => pixels.and_then(|bitmap| run.take(bitmap)),
            None => run.act(),
        };
        run.answer.text(outcome)
    }
}

/// The carrying out of one command.
struct Run<'a> {
    command: &'a Command,
    answer: Answer,
    store: &'a mut Store,
    screen: &'a mut Screen,
    cell: Size,
}

impl Run<'_> {
    /// Carries out a command that came with pixels.
    fn take(&mut self, bitmap: Bitmap) -> Result<()> {
        let command = self.command;
        let action = command.action()?;
        if action == Action::Query {
            return Ok(());
        }
        if action == Action::TransmitFrame {
            self.answer.frame =
                self.edit(|animation, memory| frames::add(command, &bitmap, animation, memory))?;
            return Ok(());
        }
        let animation = Animation::still(bitmap, self.store)?;
        if command.given(b'I').is_some() {
            self.answer.id = self.store.lowest_free_id();
        }
        let key = self.store.add(animation, Protocol::Kitty, self.answer.id);
        if let Some(picture) = self.store.get_mut(key) {
            picture.number = command.get(b'I');
        }
        if action == Action::TransmitAndPlace {
            place::place(command, key, self.store, self.screen, self.cell)?;
        }
        Ok(())
    }

    /// Carries out a command about what is stored already.
    fn act(&mut self) -> Result<()> {
        let command = self.command;
        match command.action()? {
            Action::Delete => {
                self.answer.keep_quiet_about_success();
                delete::delete(command, self.store, self.screen);
                Ok(())
            }
            Action::Animate => {
                self.answer.keep_quiet_about_success();
                self.edit(|animation, _| {
                    frames::control(command, animation);
                    Ok(())
                })
            }
            Action::Compose => {
                self.edit(|animation, memory| frames::compose(command, animation, memory))
            }
            _ => {
                let key = command.picture(self.store)?;
                self.answer.id = self.store.get(key).map_or(0, |picture| picture.id);
                place::place(command, key, self.store, self.screen, self.cell)
            }
        }
    }

    /// Changes the frames of the picture that the command names.
    fn edit<T>(
        &mut self,
        change: impl FnOnce(&mut Animation, &mut dyn Memory) -> Result<T>,
    ) -> Result<T> {
        let key = self.command.picture(self.store)?;
        let outcome = self.store.edit(key, |picture, memory| {
            self.answer.id = picture.id;
            change(&mut picture.animation, memory)
        });
        outcome.ok_or_else(no_such_picture)?
    }
}

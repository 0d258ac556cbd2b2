//! Settings that programs push and pop, apart for the two screens.

use crate::screen::modes::Modes;

/// Each program in a chain of programs that call one another pushes an entry or two.
const DEEPEST: usize = 32;

/// A stack for the primary screen and one for the alternate, so that an editor that is suspended
/// or dies leaves the shell's setting alone.
pub struct ScreenStacks<T>([Stack<T>; 2]);

pub struct Stack<T>(Vec<T>);

impl<T> Default for ScreenStacks<T> {
    fn default() -> Self {
        Self([Stack(Vec::new()), Stack(Vec::new())])
    }
}

impl<T: Copy> ScreenStacks<T> {
    /// The setting of the screen that `modes` show, unless its stack is empty.
    pub fn current(&self, modes: Modes) -> Option<T> {
        self.0[index(modes)].0.last().copied()
    }

    pub fn in_use(&mut self, modes: Modes) -> &mut Stack<T> {
        &mut self.0[index(modes)]
    }
}

impl<T> Stack<T> {
    /// A full stack forgets its oldest entry.
    pub fn push(&mut self, entry: T) {
        if self.0.len() == DEEPEST {
            self.0.remove(0);
        }
        self.0.push(entry);
    }

    pub fn pop(&mut self, count: usize) {
        self.0.truncate(self.0.len().saturating_sub(count));
    }

    pub fn replace_top(&mut self, entry: T) {
        self.pop(1);
        self.push(entry);
    }
}

fn index(modes: Modes) -> usize {
    modes.contains(Modes::ALTERNATE_SCREEN).into()
}

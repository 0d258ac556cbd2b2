//! State that the event loop and Perl can both reach.
//!
//! A hook may call back into anything, so nothing may be borrowed while one runs. State is kept in a
//! [`Shared`] so that debug builds can check that rule at every hook, not only when one happens to
//! touch what is borrowed.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::{Rc, Weak};

/// A `RefCell` with several owners, which [`assert_nothing_borrowed`] knows of.
pub struct Shared<T>(Rc<RefCell<T>>);

trait Borrowable {
    /// The type of the content, if it is borrowed now.
    fn borrowed_type(&self) -> Option<&'static str>;
}

impl<T> Borrowable for RefCell<T> {
    fn borrowed_type(&self) -> Option<&'static str> {
        let is_borrowed = self.try_borrow_mut().is_err();
        is_borrowed.then(std::any::type_name::<T>)
    }
}

thread_local! {
    /// Every cell of this thread. It stays empty in release builds.
    static CELLS: RefCell<Vec<Weak<dyn Borrowable>>> = const { RefCell::new(Vec::new()) };
}

impl<T: 'static> Shared<T> {
    pub fn new(content: T) -> Self {
        let cell = Rc::new(RefCell::new(content));
        if cfg!(debug_assertions) {
            let watched: Weak<RefCell<T>> = Rc::downgrade(&cell);
            CELLS.with_borrow_mut(|cells| {
                cells.retain(|cell| cell.strong_count() > 0);
                cells.push(watched);
            });
        }
        Self(cell)
    }
}

impl<T: Default + 'static> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = RefCell<T>;

    fn deref(&self) -> &RefCell<T> {
        &self.0
    }
}

/// In debug builds, panics if any [`Shared`] is borrowed.
#[inline]
pub fn assert_nothing_borrowed() {
    if cfg!(debug_assertions) {
        let borrowed = CELLS.with_borrow(|cells| {
            let mut alive = cells.iter().filter_map(Weak::upgrade);
            alive.find_map(|cell| cell.borrowed_type())
        });
        assert_eq!(borrowed, None, "this is borrowed while a hook runs");
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use super::*;

    #[test]
    #[should_panic = "String"]
    fn a_borrow_is_found_and_named() {
        let text = Shared::new(String::new());
        let _borrowed = text.borrow();
        assert_nothing_borrowed();
    }
}

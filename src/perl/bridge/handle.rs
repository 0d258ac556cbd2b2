//! Rust values that Perl holds as objects. Perl has only a generational id, so it cannot dangle.

use std::any::Any;
use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::rc::Rc;

use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use super::argument::{Argument, Sv};
use super::value::{Outcome, Parameter, Value};
use crate::report::Result;

/// A type whose values Perl sees as blessed hashes.
pub trait Class: 'static {
    const PACKAGE: &'static str;
}

struct Entry {
    value: Rc<dyn Any>,
    package: &'static str,
    /// Null until Perl first sees the object. Not a counted reference: Perl decides how long it lives.
    hash: *mut Sv,
}

thread_local! {
    // Never dropped, since at exit the connections and the loop that the objects use may be gone.
    static OBJECTS: ManuallyDrop<RefCell<SlotMap<DefaultKey, Entry>>> = ManuallyDrop::default();
}

/// An object, which lives until Perl drops its last reference or it is revoked.
pub struct Handle<T> {
    id: u64,
    value: Rc<T>,
}

impl<T: Class> Handle<T> {
    /// Wraps a value that is about to be given to Perl.
    pub fn new(value: T) -> Self {
        let value = Rc::new(value);
        let entry = Entry {
            value: value.clone(),
            package: T::PACKAGE,
            hash: std::ptr::null_mut(),
        };
        Self {
            id: OBJECTS
                .with(|objects| objects.borrow_mut().insert(entry))
                .data()
                .as_ffi(),
            value,
        }
    }

    /// The object of that id, if it still lives and is of this class.
    pub fn find(id: u64) -> Option<Self> {
        Some(Self {
            id,
            value: lookup(id)?.downcast().ok()?,
        })
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    /// Makes every later use from Perl croak.
    pub fn revoke(&self) {
        release(self.id);
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self {
            id: self.id,
            value: self.value.clone(),
        }
    }
}

impl<T> Deref for Handle<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Class> Parameter for Handle<T> {
    const LETTER: u8 = b'h';

    fn read(argument: &Argument) -> Result<Self> {
        let id = argument.integer as u64;
        Self::find(id).ok_or_else(|| match argument.matched && lookup(id).is_none() {
            true => error!("this {} object is already destroyed", T::PACKAGE),
            false => error!("object of type {} expected", T::PACKAGE),
        })
    }
}

impl<T> Outcome for Handle<T> {
    fn into_value(self) -> Result<Value> {
        Ok(Value::Object(self.id))
    }
}

fn key(id: u64) -> DefaultKey {
    KeyData::from_ffi(id).into()
}

fn lookup(id: u64) -> Option<Rc<dyn Any>> {
    OBJECTS.with(|objects| Some(objects.borrow().get(key(id))?.value.clone()))
}

pub(super) fn release(id: u64) {
    // Dropped after the borrow has ended: a value may own other objects.
    let _entry = OBJECTS.with(|objects| objects.borrow_mut().remove(key(id)));
}

/// Lends the place where an object's hash is kept, and its package.
pub(super) fn with_hash<R>(id: u64, work: impl FnOnce(&mut *mut Sv, &str) -> R) -> Option<R> {
    OBJECTS.with(|objects| {
        objects
            .borrow_mut()
            .get_mut(key(id))
            .map(|entry| work(&mut entry.hash, entry.package))
    })
}

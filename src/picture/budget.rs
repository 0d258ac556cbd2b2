//! Counting the memory that pictures take.
//!
//! Whatever holds many bytes holds a [`Charge`] for them, taken before they are allocated. That
//! includes pictures that are still arriving, and the scratch memory of decoders.

use std::cell::Cell;
use std::rc::Rc;

use super::refusal::{Fault, Result};

/// Once this much has been freed, the allocator is told to hand it back. It would otherwise keep
/// the holes that many small pictures leave, on top of the large one that takes their place.
const FREED_BEFORE_TRIM: usize = 16 << 20;

#[derive(Default)]
struct Ledger {
    used: Cell<usize>,
    freed_since_trim: Cell<usize>,
}

#[derive(Default)]
pub struct Budget {
    pub limit: usize,
    ledger: Rc<Ledger>,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self {
            limit,
            ..Self::default()
        }
    }

    pub fn used(&self) -> usize {
        self.ledger.used.get()
    }

    pub fn has_room_for(&self, bytes: usize) -> bool {
        self.used().saturating_add(bytes) <= self.limit
    }
}

/// Bytes that count against a budget until this is dropped.
#[derive(Default)]
pub struct Charge {
    ledger: Option<Rc<Ledger>>,
    bytes: usize,
}

impl Charge {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Makes the charge at least `bytes`. `memory` must be what it was taken from before.
    pub fn raise_to(&mut self, bytes: usize, memory: &mut dyn Memory) -> Result<()> {
        if bytes > self.bytes {
            memory.check(bytes)?;
            let mut more = memory.charge(bytes - self.bytes)?;
            self.ledger = more.ledger.take();
            self.bytes = bytes;
        }
        Ok(())
    }

    /// Makes the charge at most `bytes`.
    pub fn lower_to(&mut self, bytes: usize) {
        let freed = self.bytes.saturating_sub(bytes);
        self.bytes -= freed;
        if let Some(ledger) = &self.ledger {
            ledger.used.update(|used| used - freed);
            ledger
                .freed_since_trim
                .update(|sum| sum.saturating_add(freed));
        }
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.lower_to(0);
    }
}

/// Where decoders get their memory from.
pub trait Memory {
    /// The most that could be had.
    fn limit(&self) -> usize;

    fn charge(&mut self, bytes: usize) -> Result<Charge>;

    /// Refuses what could never fit, before anything is dropped to make room for it.
    fn check(&self, bytes: usize) -> Result<()> {
        if bytes > self.limit() {
            return Err(Fault::TooLarge.because("the picture is too large for pictureMemory"));
        }
        Ok(())
    }
}

impl Memory for Budget {
    fn limit(&self) -> usize {
        self.limit
    }

    fn charge(&mut self, bytes: usize) -> Result<Charge> {
        self.check(bytes)?;
        if !self.has_room_for(bytes) {
            return Err(Fault::NoSpace.because("pictureMemory is used up"));
        }
        if self.ledger.freed_since_trim.get() > FREED_BEFORE_TRIM {
            self.ledger.freed_since_trim.set(0);
            crate::process::release_memory();
        }
        self.ledger.used.update(|used| used + bytes);
        Ok(Charge {
            ledger: Some(self.ledger.clone()),
            bytes,
        })
    }
}

/// Bytes that are paid for.
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    charge: Charge,
}

impl Buffer {
    pub fn zeroed(len: usize, memory: &mut dyn Memory) -> Result<Self> {
        let charge = memory.charge(len)?;
        Ok(Self {
            bytes: vec![0; len],
            charge,
        })
    }

    /// An empty buffer that will not have to move. Pages that are never written take no memory.
    pub fn with_capacity(capacity: usize, memory: &dyn Memory) -> Result<Self> {
        memory.check(capacity)?;
        Ok(Self {
            bytes: Vec::with_capacity(capacity),
            charge: Charge::default(),
        })
    }

    pub fn extend(&mut self, more: &[u8], memory: &mut dyn Memory) -> Result<()> {
        self.charge.raise_to(self.len() + more.len(), memory)?;
        self.bytes.extend_from_slice(more);
        Ok(())
    }

    /// Cuts the buffer, or pads it with zeros.
    pub fn resize(&mut self, len: usize, memory: &mut dyn Memory) -> Result<()> {
        self.charge.raise_to(len, memory)?;
        self.bytes.reserve_exact(len.saturating_sub(self.len()));
        self.bytes.resize(len, 0);
        self.bytes.shrink_to_fit();
        self.charge.lower_to(len);
        Ok(())
    }

    /// For bytes that are about to be moved to where they are paid for anew.
    pub fn stop_paying(&mut self) {
        self.charge.lower_to(0);
    }

    /// The bytes, which are then no longer paid for.
    pub fn into_vec(self) -> Vec<u8> {
        self.bytes
    }
}

impl std::ops::Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl std::ops::DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_buffer_is_paid_for_while_it_lives() {
        let mut budget = Budget::new(100);
        let mut buffer = Buffer::zeroed(60, &mut budget).unwrap();
        buffer.extend(&[1; 30], &mut budget).unwrap();
        assert_eq!(budget.used(), 90);
        assert_eq!(budget.charge(11).err().unwrap().fault, Fault::NoSpace);
        let refusal = buffer.extend(&[1; 11], &mut budget).unwrap_err();
        assert_eq!(refusal.fault, Fault::TooLarge);
        buffer.resize(10, &mut budget).unwrap();
        assert_eq!(budget.used(), 10);
        drop(buffer);
        assert_eq!(budget.used(), 0);
    }
}

//! Memory that a local X server reads images from (MIT-SHM).

#![allow(unsafe_code)]

use std::collections::VecDeque;
use std::ffi::c_void;
use std::fs::File;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;

use nix::sys::memfd::{MFdFlags, memfd_create};
use nix::sys::mman::{MapFlags, ProtFlags, mmap, munmap};
use x11rb::connection::{Connection, DiscardMode, RequestConnection, RequestKind, SequenceNumber};
use x11rb::protocol::shm::{ConnectionExt as _, Seg};
use x11rb::protocol::xproto::ConnectionExt as _;

use crate::font::Pixel;
use crate::report::Result;
use crate::x11::Display;

/// Images are lent in portions of this many pixels, so that the server reads one while we paint the next.
const PORTION: usize = 200 << 10;

/// Pixels that the server has been asked to read.
struct Loan {
    pixels: Range<usize>,
    /// A request whose reply shows that it has finished.
    receipt: SequenceNumber,
}

pub struct SharedMemory {
    display: Rc<Display>,
    pub segment: Seg,
    address: NonNull<c_void>,
    pub capacity: usize,
    /// The pixels that hold images which have not been lent yet.
    taken: Range<usize>,
    /// Oldest first.
    loans: VecDeque<Loan>,
}

impl SharedMemory {
    /// Room for so many pixels. The connection must be one that can pass descriptors.
    pub fn new(display: &Rc<Display>, capacity: usize) -> Result<Self> {
        let bytes = NonZeroUsize::try_from(capacity * size_of::<Pixel>())?;
        let file = File::from(memfd_create(c"urxvt-frame", MFdFlags::MFD_CLOEXEC)?);
        file.set_len(bytes.get() as u64)?;
        let segment = display.conn.generate_id()?;
        let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
        // SAFETY: this maps a new file of that length, at an address that the kernel picks.
        let address = unsafe { mmap(None, bytes, access, MapFlags::MAP_SHARED, &file, 0) }?;
        let memory = Self {
            display: display.clone(),
            segment,
            address,
            capacity,
            taken: 0..0,
            loans: VecDeque::new(),
        };
        display.conn.shm_attach_fd(segment, file, true)?.check()?;
        Ok(memory)
    }

    /// Room for an image that the server is not reading, and its offset in bytes. It must fit the capacity.
    pub fn take(&mut self, pixels: usize) -> Result<(u32, &mut [Pixel])> {
        if self.taken.end + pixels > self.capacity {
            self.finish()?;
        } else if self.taken.len() >= PORTION {
            self.lend()?;
            self.display.conn.flush()?;
        }
        let image = self.taken.end..self.taken.end + pixels;
        self.reclaim(&image)?;
        self.taken.end = image.end;
        // SAFETY: the mapping is this long, lives as long as `self`, and the server only reads it.
        let all =
            unsafe { std::slice::from_raw_parts_mut(self.address.as_ptr().cast(), self.capacity) };
        Ok(((image.start * size_of::<Pixel>()) as u32, &mut all[image]))
    }

    /// Notes that requests to read all that was taken have been queued. The next image goes at the start.
    pub fn finish(&mut self) -> Result<()> {
        self.lend()?;
        self.taken = 0..0;
        Ok(())
    }

    fn lend(&mut self) -> Result<()> {
        if self.taken.is_empty() {
            return Ok(());
        }
        let cookie = self.display.conn.get_input_focus()?;
        self.loans.push_back(Loan {
            pixels: self.taken.clone(),
            receipt: cookie.sequence_number(),
        });
        // Dropping the cookie would discard the reply.
        std::mem::forget(cookie);
        self.taken.start = self.taken.end;
        Ok(())
    }

    /// Waits until the server has finished with some pixels.
    fn reclaim(&mut self, wanted: &Range<usize>) -> Result<()> {
        let overlaps =
            |loan: &Loan| loan.pixels.start < wanted.end && wanted.start < loan.pixels.end;
        while self.loans.iter().any(overlaps)
            && let Some(oldest) = self.loans.pop_front()
        {
            self.display.conn.wait_for_reply_or_error(oldest.receipt)?;
        }
        Ok(())
    }
}

impl Drop for SharedMemory {
    fn drop(&mut self) {
        let conn = &self.display.conn;
        for loan in &self.loans {
            conn.discard_reply(
                loan.receipt,
                RequestKind::HasResponse,
                DiscardMode::DiscardReplyAndError,
            );
        }
        let _ = conn
            .shm_detach(self.segment)
            .map(|cookie| cookie.ignore_error());
        // SAFETY: this is the mapping made in `new`, and no borrow of it outlives `self`.
        let _ = unsafe { munmap(self.address, self.capacity * size_of::<Pixel>()) };
    }
}

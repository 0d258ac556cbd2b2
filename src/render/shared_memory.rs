//! Memory that a local X server reads images from (MIT-SHM).

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::fs::File;
use std::num::NonZeroUsize;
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

pub struct SharedMemory {
    display: Rc<Display>,
    pub segment: Seg,
    address: NonNull<c_void>,
    pub capacity: usize,
    /// How many pixels hold images that have not been lent yet.
    taken: usize,
    /// A request whose reply shows that the server has finished reading.
    reading_until: Option<SequenceNumber>,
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
            taken: 0,
            reading_until: None,
        };
        display.conn.shm_attach_fd(segment, file, true)?.check()?;
        Ok(memory)
    }

    /// Room for an image that the server is not reading, and its offset in bytes. It must fit the capacity.
    pub fn take(&mut self, pixels: usize) -> Result<(u32, &mut [Pixel])> {
        if self.taken + pixels > self.capacity {
            self.lend()?;
        }
        if let Some(request) = self.reading_until.take() {
            self.display.conn.wait_for_reply_or_error(request)?;
        }
        let start = self.taken;
        self.taken += pixels;
        // SAFETY: the mapping is this long, lives as long as `self`, and the server only reads it.
        let all =
            unsafe { std::slice::from_raw_parts_mut(self.address.as_ptr().cast(), self.capacity) };
        Ok((
            (start * size_of::<Pixel>()) as u32,
            &mut all[start..self.taken],
        ))
    }

    /// Notes that requests to read all that was taken have been queued.
    pub fn lend(&mut self) -> Result<()> {
        if std::mem::take(&mut self.taken) > 0 {
            let cookie = self.display.conn.get_input_focus()?;
            self.reading_until = Some(cookie.sequence_number());
            // Dropping the cookie would discard the reply.
            std::mem::forget(cookie);
        }
        Ok(())
    }
}

impl Drop for SharedMemory {
    fn drop(&mut self) {
        let conn = &self.display.conn;
        if let Some(request) = self.reading_until {
            conn.discard_reply(
                request,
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

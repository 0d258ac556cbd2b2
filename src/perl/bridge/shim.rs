//! Loads the compiled code of `xs/`, and libperl with it.
//!
//! A program that is linked to libperl no longer starts once an upgrade has replaced that library, which
//! leaves its user with no terminal to repair it from. So only the shim is linked to libperl. It is a shared
//! object that lies inside our binary, and is loaded when Perl is first needed.

#![allow(unsafe_code)]

use std::path::Path;

#[cfg(not(static_perl))]
pub use embedded::load;
#[cfg(static_perl)]
pub use linked::load;

use crate::report::Error;

/// Whether the library that we were built for has been removed. Asking is much cheaper than loading it.
pub fn is_libperl_gone() -> bool {
    option_env!("LIBPERL_PATH").is_some_and(|path| !Path::new(path).is_file())
}

pub fn needs_rebuilding(reason: &str) -> Error {
    let version = env!("PERL_VERSION");
    error!("this program needs rebuilding, as it cannot load its Perl {version} ({reason})")
}

#[cfg(not(static_perl))]
mod embedded {
    use std::ffi::{CStr, CString, c_void};
    use std::fs::{self, File};
    use std::io::{self, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::path::{Path, PathBuf};
    use std::ptr::NonNull;

    use nix::sys::memfd::{MFdFlags, memfd_create};

    use crate::report::Result;

    const SHARED_OBJECT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/shim.so"));

    /// The address of the shim's table of functions.
    pub fn load() -> Result<NonNull<c_void>> {
        // The dynamic linker takes only paths.
        if let Ok((_file, path)) = unpack_into_memory() {
            return link(&path);
        }
        let path = unpack_into_temporary_file()
            .map_err(|reason| error!("cannot unpack the interface to Perl: {reason}"))?;
        let table = link(&path);
        let _ = fs::remove_file(path);
        table
    }

    /// The path is good for as long as the file is open.
    fn unpack_into_memory() -> io::Result<(File, PathBuf)> {
        let mut file = File::from(memfd_create("urxvt-shim", MFdFlags::MFD_CLOEXEC)?);
        file.write_all(SHARED_OBJECT)?;
        // A debugger reads the path too, and `self` would lead it to a descriptor of its own.
        let descriptors = fs::canonicalize("/proc/self/fd")?;
        let path = descriptors.join(file.as_raw_fd().to_string());
        Ok((file, path))
    }

    /// For where `/proc` is not mounted.
    fn unpack_into_temporary_file() -> io::Result<PathBuf> {
        let (file, path) = nix::unistd::mkstemp(&std::env::temp_dir().join("urxvt-XXXXXX"))?;
        File::from(file).write_all(SHARED_OBJECT)?;
        Ok(path)
    }

    fn link(path: &Path) -> Result<NonNull<c_void>> {
        let path = CString::new(path.as_os_str().as_bytes())?;
        // XS modules are not linked to libperl, and look for its functions among the global ones.
        let flags = libc::RTLD_NOW | libc::RTLD_GLOBAL;
        // SAFETY: the path is a C string, and names the shim that was built with us.
        let library = unsafe { libc::dlopen(path.as_ptr(), flags) };
        if library.is_null() {
            // SAFETY: after a failure, `dlerror` gives a C string that lives until its next call.
            let reason = unsafe { CStr::from_ptr(libc::dlerror()) };
            return Err(super::needs_rebuilding(&reason.to_string_lossy()));
        }
        // SAFETY: the library is open, and stays so.
        let table = unsafe { libc::dlsym(library, c"urxvt_shim".as_ptr()) };
        Ok(NonNull::new(table).expect("xs/embed.c defines the table"))
    }
}

/// A Perl that has no shared library is part of the program, and so is the shim.
#[cfg(static_perl)]
mod linked {
    use std::ffi::c_void;
    use std::ptr::NonNull;

    use crate::report::Result;

    unsafe extern "C" {
        static urxvt_shim: c_void;
    }

    pub fn load() -> Result<NonNull<c_void>> {
        Ok(NonNull::new((&raw const urxvt_shim).cast_mut()).expect("a static has an address"))
    }
}

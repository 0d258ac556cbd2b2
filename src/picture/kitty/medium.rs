//! Opening the files and the shared memory that local programs send pictures in.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use nix::fcntl::OFlag;
use nix::sys::mman::{shm_open, shm_unlink};
use nix::sys::stat::Mode;

use crate::config::Env;
use crate::picture::formats::{open_regular, regular};

/// A file is deleted only if its path holds this, and it lies in a folder for temporary files.
const TEMPORARY_MARK: &str = "tty-graphics-protocol";
const SHARED_MEMORY_FOLDER: &str = "/dev/shm";
/// Files here pass for regular ones, but reading them can block or have effects.
const SYSTEM_FOLDERS: [&str; 3] = ["/proc", "/sys", "/dev"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    File,
    TemporaryFile,
    SharedMemory,
}

impl Medium {
    /// Opens what `name` names, and deletes it if the protocol says so.
    pub fn open(self, name: &[u8], env: &Env) -> io::Result<File> {
        if self == Self::SharedMemory {
            let name = OsStr::from_bytes(name);
            let opened = shm_open(name, OFlag::O_RDONLY | OFlag::O_NONBLOCK, Mode::empty())?;
            let file = regular(opened.into())?;
            let _ = shm_unlink(name);
            return Ok(file);
        }
        // With links and `..` resolved, the path says where the file really is.
        let path = env.resolve(name).canonicalize()?;
        let is_in_system_folder = SYSTEM_FOLDERS.iter().any(|folder| path.starts_with(folder));
        if is_in_system_folder && !path.starts_with(SHARED_MEMORY_FOLDER) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let file = open_regular(&path)?;
        if self == Self::TemporaryFile && is_temporary(&path, env) {
            let _ = std::fs::remove_file(&path);
        }
        Ok(file)
    }
}

fn is_temporary(path: &Path, env: &Env) -> bool {
    let usual = ["/tmp", SHARED_MEMORY_FOLDER].map(PathBuf::from);
    let folders = usual.into_iter().chain(env.path("TMPDIR"));
    let mut real_folders = folders.filter_map(|folder| folder.canonicalize().ok());
    path.to_string_lossy().contains(TEMPORARY_MARK)
        && real_folders.any(|folder| path.starts_with(folder))
}

//! The formats that we do not decode ourselves, such as SVG, through gdk-pixbuf if it is installed.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{NonNull, null_mut};

use image::RgbaImage;

use crate::picture::bitmap::Bitmap;
use crate::picture::budget::Memory;
use crate::picture::geometry::Size;
use crate::report::Result;

/// How often the pixels may be held at once: by a loader, by the library, and by us.
const COPIES: usize = 3;

type Object = NonNull<c_void>;
type Measure = unsafe extern "C" fn(Object) -> c_int;

/// The library stays loaded, since the types that it registers cannot be withdrawn.
struct Library {
    file_info: unsafe extern "C" fn(*const c_char, *mut c_int, *mut c_int) -> Option<Object>,
    new_from_file: unsafe extern "C" fn(*const c_char, *mut c_void) -> Option<Object>,
    width: Measure,
    height: Measure,
    row_stride: Measure,
    channels: Measure,
    pixels: unsafe extern "C" fn(Object, *mut c_uint) -> *const u8,
    unref: unsafe extern "C" fn(Object),
}

impl Library {
    fn open() -> Option<Self> {
        /// # Safety
        /// `F` must be the type of the function of that name.
        unsafe fn function<F>(library: Object, name: &CStr) -> Option<F> {
            // SAFETY: the handle is live, and the caller vouches for the type.
            unsafe {
                NonNull::new(libc::dlsym(library.as_ptr(), name.as_ptr()))
                    .map(|found| std::mem::transmute_copy(&found))
            }
        }
        // SAFETY: the fields have the types that gdk-pixbuf's headers declare.
        unsafe {
            let library = NonNull::new(libc::dlopen(
                c"libgdk_pixbuf-2.0.so.0".as_ptr(),
                libc::RTLD_LAZY,
            ))?;
            Some(Self {
                file_info: function(library, c"gdk_pixbuf_get_file_info")?,
                new_from_file: function(library, c"gdk_pixbuf_new_from_file")?,
                width: function(library, c"gdk_pixbuf_get_width")?,
                height: function(library, c"gdk_pixbuf_get_height")?,
                row_stride: function(library, c"gdk_pixbuf_get_rowstride")?,
                channels: function(library, c"gdk_pixbuf_get_n_channels")?,
                pixels: function(library, c"gdk_pixbuf_get_pixels_with_length")?,
                unref: function(library, c"g_object_unref")?,
            })
        }
    }
}

pub fn decode(path: &Path, memory: &mut dyn Memory) -> Result<RgbaImage> {
    let library = Library::open().ok_or(error!(
        "its format is unknown, or needs gdk-pixbuf to be installed"
    ))?;
    let path = CString::new(path.as_os_str().as_bytes())?;
    let mut width = 0;
    let mut height = 0;
    let mut length = 0;
    // SAFETY: the path is a C string and the numbers are live. The pixels are copied before they are released.
    unsafe {
        (library.file_info)(path.as_ptr(), &mut width, &mut height)
            .ok_or(error!("its format is unknown"))?;
        let size = Size::new(width.try_into()?, height.try_into()?).checked()?;
        let _scratch = memory.charge(Bitmap::bytes_for(size).saturating_mul(COPIES))?;
        let pixbuf =
            (library.new_from_file)(path.as_ptr(), null_mut()).ok_or(error!("it is damaged"))?;
        let measures = [
            library.width,
            library.height,
            library.row_stride,
            library.channels,
        ];
        let [width, height, stride, channels] = measures.map(|measure| measure(pixbuf) as u32);
        let start = (library.pixels)(pixbuf, &mut length);
        let bytes = std::slice::from_raw_parts(start, length as usize);
        let picture = RgbaImage::from_fn(width, height, |x, y| {
            let pixel = &bytes[(y * stride + x * channels) as usize..][..channels as usize];
            image::Rgba(std::array::from_fn(|index| {
                pixel.get(index).copied().unwrap_or(u8::MAX)
            }))
        });
        (library.unref)(pixbuf);
        Ok(picture)
    }
}

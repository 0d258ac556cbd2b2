//! Draws glyphs with FreeType, with the settings that libXft derives from a fontconfig match.
//!
//! FreeType counts lengths in 64ths of a pixel, and factors in 65536ths.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::ptr::{NonNull, null_mut};

use fontconfig_sys::constants::*;
use freetype::freetype::FT_Render_Mode::*;
use freetype::freetype::*;

use super::fontconfig::{self, Pattern};
use super::opentype::{FontFile, GlyphId, OpenTypeFont};
use super::request::Request;
use crate::font::bitmap::{Bitmap, Blend, CLEAR, COVERED};
use crate::font::metrics::{FontMetrics, FontStyle, LARGEST_CELL};

#[link(name = "freetype")]
unsafe extern "C" {
    fn FT_GlyphSlot_Embolden(slot: FT_GlyphSlot);
    fn FT_Set_Var_Blend_Coordinates(
        face: FT_Face,
        count: FT_UInt,
        coordinates: *mut FT_Fixed,
    ) -> FT_Error;
}

unsafe extern "C" {
    /// Like `FT_Get_Char_Index`, but it also tries the font's other character maps.
    fn FcFreeTypeCharIndex(face: FT_Face, ch: u32) -> FT_UInt;
}

const MONO: u8 = FT_Pixel_Mode::FT_PIXEL_MODE_MONO as u8;
const GRAY: u8 = FT_Pixel_Mode::FT_PIXEL_MODE_GRAY as u8;
const LCD: u8 = FT_Pixel_Mode::FT_PIXEL_MODE_LCD as u8;
const LCD_V: u8 = FT_Pixel_Mode::FT_PIXEL_MODE_LCD_V as u8;
const BGRA: u8 = FT_Pixel_Mode::FT_PIXEL_MODE_BGRA as u8;

const IDENTITY: [f64; 4] = [1.0, 0.0, 0.0, 1.0];

thread_local! {
    static LIBRARY: FT_Library = {
        let mut library = null_mut();
        // SAFETY: on failure the library stays null, which makes every face fail to open.
        unsafe { FT_Init_FreeType(&mut library) };
        library
    };
}

/// A font file at one size.
pub struct Rasterizer {
    pub file: FontFile,
    face: NonNull<FT_FaceRec>,
    /// In pixels.
    size: f64,
    pattern: Pattern,
    matrix: [f64; 4],
    load_flags: u32,
    render_mode: FT_Render_Mode,
    lcd_filter: FT_LcdFilter,
    is_bgr: bool,
    embolden: bool,
    /// What every glyph of a monospaced font advances by, whatever its own metrics say.
    fixed_advance: Option<i32>,
}

impl Rasterizer {
    pub(super) fn open(request: &Request) -> Option<(Self, String)> {
        let (pattern, name) = fontconfig::find(request)?;
        let file = pattern.file()?;
        let path = pattern.path()?.as_ptr();
        let index = pattern.integer(FC_INDEX).unwrap_or(0);
        let mut face = null_mut();
        // SAFETY: the path is a C string. On failure the face stays null.
        LIBRARY.with(|&library| unsafe { FT_New_Face(library, path, index.into(), &mut face) });

        let pixels = pattern.number(FC_PIXEL_SIZE);
        let matrix = pattern.matrix();
        let rgba = pattern.integer(FC_RGBA).unwrap_or(FC_RGBA_UNKNOWN);
        let render_mode = match rgba {
            _ if pattern.flag(FC_ANTIALIAS) == Some(false) => FT_RENDER_MODE_MONO,
            FC_RGBA_RGB | FC_RGBA_BGR => FT_RENDER_MODE_LCD,
            FC_RGBA_VRGB | FC_RGBA_VBGR => FT_RENDER_MODE_LCD_V,
            _ => FT_RENDER_MODE_NORMAL,
        };
        let mut rasterizer = Self {
            file,
            face: NonNull::new(face)?,
            size: 0.0,
            matrix,
            load_flags: load_flags(&pattern, render_mode, matrix != IDENTITY),
            render_mode,
            lcd_filter: lcd_filter(&pattern),
            is_bgr: matches!(rgba, FC_RGBA_BGR | FC_RGBA_VBGR),
            embolden: pattern.flag(FC_EMBOLDEN) == Some(true),
            fixed_advance: None,
            pattern,
        };
        rasterizer.set_variations();
        rasterizer.set_size(pixels?).then_some((rasterizer, name))
    }

    /// Changes the size of an outline font. A bitmap font refuses.
    pub(super) fn resize(&mut self, pixels: i32) -> bool {
        self.is_scalable() && self.set_size(pixels.into())
    }

    pub(super) fn size(&self) -> f64 {
        self.size
    }

    /// The measurements that the font states.
    pub(super) fn metrics(&self) -> FontMetrics {
        let metrics = self.size_metrics();
        let round_up = |distance: FT_Pos| ((distance + 63) >> 6) as i32;
        let ascent = round_up(metrics.ascender);
        let descent = round_up(-metrics.descender);
        FontMetrics {
            width: (metrics.max_advance >> 6) as i32,
            height: round_up(metrics.height).max(ascent + descent),
            ascent,
            descent,
        }
    }

    pub(super) fn style(&self) -> FontStyle {
        let flags = self.face().style_flags as u32;
        FontStyle {
            bold: flags & FT_STYLE_FLAG_BOLD != 0,
            italic: flags & FT_STYLE_FLAG_ITALIC != 0,
        }
    }

    /// Bitmap fonts have no rules to shape by, unless they are fonts of emoji.
    pub(super) fn can_shape(&self) -> bool {
        self.is_scalable() || self.face().face_flags as u32 & FT_FACE_FLAG_COLOR != 0
    }

    pub(super) fn may_have_color_layers(&self) -> bool {
        let tag = u32::from_be_bytes(*b"COLR").into();
        // SAFETY: the face is live. With a length of 0, only the table's length is written.
        unsafe { FT_Load_Sfnt_Table(self.face.as_ptr(), tag, 0, null_mut(), &mut 0) == 0 }
    }

    pub(super) fn glyph_id(&self, ch: char) -> Option<GlyphId> {
        // SAFETY: the face is live.
        let look_up = || GlyphId(unsafe { FcFreeTypeCharIndex(self.face.as_ptr(), ch.into()) });
        self.pattern.covers(ch).then(look_up)
    }

    pub(super) fn draw(&self, GlyphId(index): GlyphId) -> Option<Bitmap> {
        let face = self.face.as_ptr();
        // SAFETY: the face is live, and so is its glyph slot. Nothing else uses the slot until the
        // borrow of it ends.
        let slot = unsafe {
            LIBRARY.with(|&library| FT_Library_SetLcdFilter(library, self.lcd_filter));
            let attempts = [self.load_flags, self.load_flags & !FT_LOAD_NO_BITMAP];
            attempts
                .into_iter()
                .find(|&flags| FT_Load_Glyph(face, index, flags as FT_Int32) == 0)?;
            let slot = (*face).glyph;
            if self.embolden {
                FT_GlyphSlot_Embolden(slot);
            }
            // Read as a number, since newer releases have formats that the enum lacks.
            let format = (&raw const (*slot).format).cast::<u32>().read();
            let is_drawn = format == FT_Glyph_Format::FT_GLYPH_FORMAT_BITMAP as u32;
            (is_drawn || FT_Render_Glyph(slot, self.render_mode) == 0).then(|| &*slot)?
        };
        let advance = self
            .fixed_advance
            .unwrap_or(((slot.advance.x + 32) >> 6) as i32);
        Some(Bitmap {
            advance,
            ..self
                .copy(&slot.bitmap)?
                .moved(slot.bitmap_left, -slot.bitmap_top)
        })
    }

    fn copy(&self, source: &FT_Bitmap) -> Option<Bitmap> {
        let FT_Bitmap {
            width,
            rows,
            pitch,
            buffer,
            ..
        } = *source;
        let width = c_int::try_from(width).ok()?;
        let rows = c_int::try_from(rows).ok()?;
        let length = usize::try_from(pitch).ok()? * usize::try_from(rows).ok()?;
        let bytes = if length == 0 {
            &[]
        } else {
            // SAFETY: a bitmap that has any rows has `pitch` bytes for each.
            unsafe { std::slice::from_raw_parts(buffer, length) }
        };
        let byte = |x: c_int, y: c_int| bytes[(y * pitch + x) as usize];
        let subpixels = |[first, green, last]: [u8; 3]| match self.is_bgr {
            true => [first, green, last, green],
            false => [last, green, first, green],
        };
        Some(match source.pixel_mode {
            MONO => Bitmap::from_fn(width, rows, Blend::Gray, |x, y| {
                if byte(x / 8, y) & 0x80 >> (x % 8) != 0 {
                    COVERED
                } else {
                    CLEAR
                }
            }),
            GRAY => Bitmap::from_fn(width, rows, Blend::Gray, |x, y| [byte(x, y); 4]),
            LCD => Bitmap::from_fn(width / 3, rows, Blend::Subpixel, |x, y| {
                subpixels([0, 1, 2].map(|third| byte(3 * x + third, y)))
            }),
            LCD_V => Bitmap::from_fn(width, rows / 3, Blend::Subpixel, |x, y| {
                subpixels([0, 1, 2].map(|third| byte(x, 3 * y + third)))
            }),
            BGRA => Bitmap::from_fn(width, rows, Blend::Color, |x, y| {
                [0, 1, 2, 3].map(|channel| byte(4 * x + channel, y))
            }),
            _ => return None,
        })
    }

    /// Moves a variable font along its axes, to the weight and width that fontconfig has asked for.
    fn set_variations(&mut self) {
        if self.file.variations.is_empty() {
            return;
        }
        let Some(opentype) = OpenTypeFont::open(&self.file) else {
            return;
        };
        let axes = opentype.font.normalized_coords().iter();
        let mut coordinates: Vec<FT_Fixed> =
            axes.map(|axis| axis.to_fixed().to_bits().into()).collect();
        let count = coordinates.len() as FT_UInt;
        // SAFETY: the face is live, and that many coordinates are copied. With none, each axis takes its default.
        unsafe {
            FT_Set_Var_Blend_Coordinates(self.face.as_ptr(), count, coordinates.as_mut_ptr())
        };
    }

    fn set_size(&mut self, pixels: f64) -> bool {
        let aspect = self.pattern.number(FC_ASPECT).unwrap_or(1.0);
        let stretch = self
            .matrix
            .iter()
            .fold(1.0, |most, entry| entry.abs().max(most))
            * aspect.max(1.0);
        if !(0.0..=f64::from(LARGEST_CELL)).contains(&(pixels * stretch)) {
            return false;
        }
        let wanted = (
            (pixels * aspect * 64.0) as FT_Pos,
            (pixels * 64.0) as FT_Pos,
        );
        let (width, height) = if self.is_scalable() {
            wanted
        } else {
            self.nearest_strike(wanted)
        };
        let [xx, xy, yx, yy] = self.matrix.map(|entry| (entry * 65536.0) as FT_Fixed);
        // SAFETY: the face is live, and the matrix is copied.
        let is_set = unsafe {
            FT_Set_Transform(
                self.face.as_ptr(),
                &mut FT_Matrix { xx, xy, yx, yy },
                null_mut(),
            );
            FT_Set_Char_Size(self.face.as_ptr(), width, height, 0, 0) == 0
        };
        self.size = height as f64 / 64.0;
        self.fixed_advance = self.monospace_advance();
        is_set
    }

    fn monospace_advance(&self) -> Option<i32> {
        let stated = self
            .pattern
            .integer(FC_CHAR_WIDTH)
            .filter(|width| (1..=LARGEST_CELL).contains(width));
        let is_monospaced = self
            .pattern
            .integer(FC_SPACING)
            .is_some_and(|spacing| spacing >= FC_MONO);
        let widest = self.size_metrics().max_advance as f64 * self.matrix[0] / 64.0;
        let is_rounded = self.matrix != IDENTITY
            && self.is_scalable()
            && self.render_mode != FT_RENDER_MODE_MONO;
        stated.or(is_monospaced.then_some(if is_rounded { widest.round() } else { widest } as i32))
    }

    /// The size of a bitmap font that is closest in height, and then in width.
    fn nearest_strike(&self, (width, height): (FT_Pos, FT_Pos)) -> (FT_Pos, FT_Pos) {
        let face = self.face();
        // SAFETY: the face has that many sizes.
        let strikes = (0..face.num_fixed_sizes as usize)
            .map(|index| unsafe { &*face.available_sizes.add(index) });
        let sizes = strikes.map(|strike| (strike.x_ppem, strike.y_ppem));
        sizes
            .min_by_key(|(x, y)| (y.abs_diff(height), x.abs_diff(width)))
            .unwrap_or((width, height))
    }

    fn is_scalable(&self) -> bool {
        self.face().face_flags as u32 & FT_FACE_FLAG_SCALABLE != 0
    }

    fn face(&self) -> &FT_FaceRec {
        // SAFETY: the face is live until `self` is dropped.
        unsafe { self.face.as_ref() }
    }

    fn size_metrics(&self) -> &FT_Size_Metrics {
        // SAFETY: a face always has a size object.
        unsafe { &(*self.face().size).metrics }
    }
}

impl Drop for Rasterizer {
    fn drop(&mut self) {
        // SAFETY: the face came from `FT_New_Face`, and its library is never closed.
        unsafe { FT_Done_Face(self.face.as_ptr()) };
    }
}

fn load_flags(pattern: &Pattern, mode: FT_Render_Mode, is_transformed: bool) -> u32 {
    let is = |property, usual| pattern.flag(property).unwrap_or(usual);
    let hint_style = pattern.integer(FC_HINT_STYLE).unwrap_or(FC_HINT_FULL);
    let is_smooth = mode != FT_RENDER_MODE_MONO;
    let is_light = is_smooth && matches!(hint_style, FC_HINT_SLIGHT | FC_HINT_MEDIUM);
    let target_mode = if is_light { FT_RENDER_MODE_LIGHT } else { mode };
    let hinting_target = (target_mode as u32) << 16;
    let switches = [
        (
            FT_LOAD_NO_BITMAP,
            is_transformed || (is_smooth && !is(FC_EMBEDDED_BITMAP, false)),
        ),
        (
            FT_LOAD_NO_HINTING,
            !is(FC_HINTING, true) || hint_style == FC_HINT_NONE,
        ),
        (FT_LOAD_FORCE_AUTOHINT, is(FC_AUTOHINT, false)),
        (FT_LOAD_VERTICAL_LAYOUT, is(FC_VERTICAL_LAYOUT, false)),
    ];
    switches
        .iter()
        .filter(|(_, is_on)| *is_on)
        .fold(FT_LOAD_COLOR | hinting_target, |flags, (flag, _)| {
            flags | flag
        })
}

fn lcd_filter(pattern: &Pattern) -> FT_LcdFilter {
    match pattern.integer(FC_LCD_FILTER) {
        Some(FC_LCD_NONE) => FT_LcdFilter::FT_LCD_FILTER_NONE,
        Some(FC_LCD_LIGHT) => FT_LcdFilter::FT_LCD_FILTER_LIGHT,
        Some(FC_LCD_LEGACY) => FT_LcdFilter::FT_LCD_FILTER_LEGACY,
        _ => FT_LcdFilter::FT_LCD_FILTER_DEFAULT,
    }
}

//! Asks fontconfig which file a name means, in the same steps as libXft.

#![allow(unsafe_code)]

use std::cell::OnceCell;
use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::{NonNull, null_mut};

use fontconfig_sys::constants::*;
use fontconfig_sys::*;

use super::{Request, is_generic, simplified};

unsafe extern "C" {
    fn FcPatternGetWithBinding(
        pattern: *const FcPattern,
        property: *const c_char,
        index: c_int,
        value: *mut [u64; 2],
        binding: *mut c_int,
    ) -> FcResult;
}

const WEAK_BINDING: c_int = 0;

/// A set of font properties.
pub struct Pattern(NonNull<FcPattern>);

type Getter<T> = unsafe extern "C" fn(*mut FcPattern, *const c_char, c_int, *mut T) -> FcResult;
type Adder<T> = unsafe extern "C" fn(*mut FcPattern, *const c_char, T) -> FcBool;

/// The best installed font for a request, and the request's name with our additions.
pub(super) fn find(request: &Request) -> Option<(Pattern, String)> {
    let pattern = Pattern::parse(&request.pattern)?;
    if let Some(target) = &request.target {
        if !pattern.has(FC_SIZE) {
            pattern.default_to(FC_PIXEL_SIZE, FcPatternAddInteger, target.shape.height);
        }
        let weight = if target.shape.bold {
            FC_WEIGHT_BOLD
        } else {
            FC_WEIGHT_MEDIUM
        };
        let slant = if target.shape.italic {
            FC_SLANT_ITALIC
        } else {
            FC_SLANT_ROMAN
        };
        for (property, value) in [(FC_WEIGHT, weight), (FC_SLANT, slant)] {
            if target.restyle || !pattern.has(property) {
                pattern.add(property, FcPatternAddInteger, value);
            }
        }
    }
    pattern.default_to(FC_MINSPACE, FcPatternAddBool, 1);
    let name = pattern.unparse();
    Some((best_match(&pattern, request)?, name))
}

/// Succeeds if a name's family is installed, generic or an alias. If not, gives its substitute.
pub fn check(name: &str) -> Result<(), Option<String>> {
    let pattern = Pattern::parse(name).ok_or(None)?;
    let asked: Vec<_> = pattern.families().collect();
    let offered: Vec<_> = best_match(&pattern, &Request::default())
        .ok_or(None)?
        .families()
        .collect();
    // Matching has added the aliases to the pattern, with the last resorts weakly bound among them.
    let is_offered = |family: &str| {
        offered
            .iter()
            .any(|offered| simplified(offered) == simplified(family))
    };
    let is_found = (0..)
        .zip(pattern.families())
        .any(|(index, family)| is_offered(&family) && pattern.insists_on_family(index));
    let is_fine = is_found || asked.is_empty() || asked.iter().any(|family| is_generic(family));
    if is_fine {
        Ok(())
    } else {
        Err(offered.into_iter().next())
    }
}

fn best_match(pattern: &Pattern, request: &Request) -> Option<Pattern> {
    // SAFETY: the pattern is live, and a null configuration means the current one.
    unsafe { FcConfigSubstitute(null_mut(), pattern.0.as_ptr(), FcMatchPattern) };
    add_defaults(pattern, request);
    // SAFETY: as above. The match is a new pattern that is ours to destroy.
    let found = unsafe {
        FcDefaultSubstitute(pattern.0.as_ptr());
        FcFontMatch(null_mut(), pattern.0.as_ptr(), &mut 0)
    };
    NonNull::new(found).map(Pattern)
}

fn add_defaults(pattern: &Pattern, Request { defaults, .. }: &Request) {
    let key = |property: &'static CStr| property.to_str().unwrap_or_default();
    for (property, usual) in [
        (FC_ANTIALIAS, true),
        (FC_EMBOLDEN, false),
        (FC_HINTING, true),
        (FC_AUTOHINT, false),
    ] {
        pattern.default_to(
            property,
            FcPatternAddBool,
            defaults.flag(key(property)).unwrap_or(usual).into(),
        );
    }
    let choices = [
        (FC_HINT_STYLE, FC_HINT_FULL),
        (FC_RGBA, FC_RGBA_UNKNOWN),
        (FC_LCD_FILTER, FC_LCD_DEFAULT),
    ];
    for (property, usual) in choices {
        let value = defaults.values(key(property)).find_map(constant);
        pattern.default_to(property, FcPatternAddInteger, value.unwrap_or(usual));
    }
    for (property, usual) in [(FC_DPI, 96.0), (FC_SCALE, 1.0)] {
        pattern.default_to(
            property,
            FcPatternAddDouble,
            defaults.number(key(property)).unwrap_or(usual),
        );
    }
}

/// The value of a word such as `hintslight`, or of a number.
fn constant(word: &str) -> Option<c_int> {
    let (name, mut value) = (CString::new(word).ok()?, 0);
    // SAFETY: the name is a C string, which the function only reads.
    let is_known = unsafe { FcNameConstant(name.as_ptr().cast_mut().cast(), &mut value) } != 0;
    if is_known {
        Some(value)
    } else {
        word.parse().ok()
    }
}

/// Whether any installed font has a character. This is far quicker than a match that fails.
pub fn is_installed(ch: char) -> bool {
    thread_local! {
        static COVERAGE: OnceCell<*mut FcCharSet> = const { OnceCell::new() };
    }
    let coverage = COVERAGE.with(|coverage| *coverage.get_or_init(total_coverage));
    // SAFETY: the set is never freed, and the function accepts null.
    unsafe { FcCharSetHasChar(coverage, ch.into()) != 0 }
}

fn total_coverage() -> *mut FcCharSet {
    // SAFETY: the font set belongs to the current configuration, which is never replaced, and holds
    // `nfont` patterns.
    unsafe {
        let total = FcCharSetCreate();
        let Some(installed) = FcConfigGetFonts(null_mut(), FcSetSystem).as_ref() else {
            return total;
        };
        for index in 0..installed.nfont as usize {
            let (font, mut coverage) = (*installed.fonts.add(index), null_mut());
            if FcPatternGetCharSet(font, FC_CHARSET.as_ptr(), 0, &mut coverage) == FcResultMatch {
                FcCharSetMerge(total, coverage, null_mut());
            }
        }
        total
    }
}

impl Pattern {
    pub fn integer(&self, property: &CStr) -> Option<c_int> {
        self.get(property, 0, FcPatternGetInteger, 0)
    }

    pub fn number(&self, property: &CStr) -> Option<f64> {
        self.get(property, 0, FcPatternGetDouble, 0.0)
    }

    pub fn flag(&self, property: &CStr) -> Option<bool> {
        self.get(property, 0, FcPatternGetBool, 0)
            .map(|value| value != 0)
    }

    pub fn file(&self) -> Option<&CStr> {
        self.text(FC_FILE, 0)
    }

    /// The product of the pattern's matrices, as `[xx, xy, yx, yy]`.
    pub fn matrix(&self) -> [f64; 4] {
        let factors =
            (0..).map_while(|index| self.get(FC_MATRIX, index, FcPatternGetMatrix, null_mut()));
        factors.fold([1.0, 0.0, 0.0, 1.0], |[xx, xy, yx, yy], factor| {
            // SAFETY: a matrix that was found lives as long as the pattern.
            let by = unsafe { &*factor };
            [
                by.xx * xx + by.xy * yx,
                by.xx * xy + by.xy * yy,
                by.yx * xx + by.yy * yx,
                by.yx * xy + by.yy * yy,
            ]
        })
    }

    pub fn covers(&self, ch: char) -> bool {
        let coverage = self.get(FC_CHARSET, 0, FcPatternGetCharSet, null_mut());
        // SAFETY: a character set that was found lives as long as the pattern.
        coverage.is_some_and(|coverage| unsafe { FcCharSetHasChar(coverage, ch.into()) != 0 })
    }

    fn parse(name: &str) -> Option<Self> {
        let name = CString::new(name).ok()?;
        // SAFETY: the name is a C string.
        NonNull::new(unsafe { FcNameParse(name.as_ptr().cast()) }).map(Self)
    }

    fn families(&self) -> impl Iterator<Item = String> {
        (0..)
            .map_while(|index| self.text(FC_FAMILY, index))
            .map(|family| family.to_string_lossy().into_owned())
    }

    fn insists_on_family(&self, index: c_int) -> bool {
        let (mut value, mut binding) = ([0; 2], WEAK_BINDING);
        // SAFETY: the pattern is live, and `value` has the size and alignment of an `FcValue`.
        unsafe {
            FcPatternGetWithBinding(
                self.0.as_ptr(),
                FC_FAMILY.as_ptr(),
                index,
                &mut value,
                &mut binding,
            )
        };
        binding != WEAK_BINDING
    }

    fn text(&self, property: &CStr, index: c_int) -> Option<&CStr> {
        // SAFETY: a string that was found is a C string that lives as long as the pattern.
        self.get(property, index, FcPatternGetString, null_mut())
            .map(|text| unsafe { CStr::from_ptr(text.cast()) })
    }

    fn get<T>(&self, property: &CStr, index: c_int, getter: Getter<T>, mut value: T) -> Option<T> {
        // SAFETY: the pattern is live, and the getter's type says what it writes.
        let result = unsafe { getter(self.0.as_ptr(), property.as_ptr(), index, &mut value) };
        (result == FcResultMatch).then_some(value)
    }

    fn has(&self, property: &CStr) -> bool {
        // SAFETY: the pattern is live. A value of another type gives a mismatch, and writes nothing.
        unsafe {
            FcPatternGetInteger(self.0.as_ptr(), property.as_ptr(), 0, &mut 0) != FcResultNoMatch
        }
    }

    fn add<T>(&self, property: &CStr, adder: Adder<T>, value: T) {
        // SAFETY: the pattern is live, and the adders used here take plain numbers.
        unsafe { adder(self.0.as_ptr(), property.as_ptr(), value) };
    }

    fn default_to<T>(&self, property: &CStr, adder: Adder<T>, value: T) {
        if !self.has(property) {
            self.add(property, adder, value);
        }
    }

    fn unparse(&self) -> String {
        // SAFETY: the result is null or a C string that is ours to free.
        unsafe {
            let Some(text) = NonNull::new(FcNameUnparse(self.0.as_ptr())) else {
                return String::new();
            };
            let name = CStr::from_ptr(text.as_ptr().cast())
                .to_string_lossy()
                .into_owned();
            FcStrFree(text.as_ptr());
            name
        }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        // SAFETY: we hold one reference to the pattern.
        unsafe { FcPatternDestroy(self.0.as_ptr()) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn installed_and_generic_families_pass_the_check() {
        for name in [
            "dejavusans mono-9:bold",
            "Mono:size=9",
            ":lang=ru",
            "Bitstream Vera Sans Mono",
        ] {
            assert_eq!(check(name), Ok(()), "{name}");
        }
    }

    #[test]
    fn a_missing_family_names_its_substitute() {
        assert!(matches!(check("No Such Family:size=9"), Err(Some(family)) if !family.is_empty()));
        assert_eq!(check("mono:size=big:weight=[1"), Err(None));
    }

    #[test]
    fn coverage_spans_the_installed_fonts() {
        assert!(is_installed('ж') && !is_installed('\u{d0000}'));
    }
}

//! Asks fontconfig which file a name means, in the same steps as libXft.

#![allow(unsafe_code)]

use std::cell::OnceCell;
use std::ffi::{CStr, CString, OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::ptr::{NonNull, null_mut};

use fontconfig_sys::constants::*;
use fontconfig_sys::*;

use super::opentype::FontFile;
use super::request::{Request, is_generic, simplified};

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
/// How many families are tried for a character. Each takes a match and a file to open.
const MOST_FAMILIES: usize = 4;
/// The weights that fontconfig has words for, from thin to black.
const NAMED_WEIGHTS: [f64; 11] = [0., 40., 50., 55., 75., 80., 100., 180., 200., 205., 210.];

/// A set of font properties.
pub struct Pattern(NonNull<FcPattern>);

type Getter<T> = unsafe extern "C" fn(*mut FcPattern, *const c_char, c_int, *mut T) -> FcResult;
type Adder<T> = unsafe extern "C" fn(*mut FcPattern, *const c_char, T) -> FcBool;

/// Runs `work` while another thread reads the configuration and the list of fonts, which takes half of a start.
///
/// That reads the environment and the locale, so `work` must change neither, nor fork. The thread ends with it.
pub fn while_preparing<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: fontconfig is safe to use from any thread.
    let reader = std::thread::Builder::new().spawn(|| unsafe { FcInit() });
    let outcome = work();
    // If there was no thread, or it failed, the first match tries again.
    _ = reader.map(std::thread::JoinHandle::join);
    outcome
}

/// The best installed font for a request, and the request's name with our additions.
pub(super) fn find(request: &Request) -> Option<(Pattern, String)> {
    let pattern = Pattern::parse(&request.pattern)?;
    // Unless told, fontconfig picks among the weights that a variable font has names for.
    if pattern
        .number(FC_WEIGHT)
        .is_some_and(|weight| !NAMED_WEIGHTS.contains(&weight))
    {
        pattern.default_to(c"variable", FcPatternAddBool, 1);
    }
    if let Some(target) = &request.target {
        if !pattern.has(FC_SIZE) {
            pattern.default_to(FC_PIXEL_SIZE, FcPatternAddInteger, target.metrics.height);
        }
        let weight = if target.style.bold {
            FC_WEIGHT_BOLD
        } else {
            FC_WEIGHT_MEDIUM
        };
        let slant = if target.style.italic {
            FC_SLANT_ITALIC
        } else {
            FC_SLANT_ROMAN
        };
        for (property, value) in [(FC_WEIGHT, weight), (FC_SLANT, slant)] {
            if target.forces_style || !pattern.has(property) {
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

/// Completes a pattern from the user's rules and the defaults, as it must be before it is matched.
fn substitute(pattern: &Pattern, request: &Request) {
    // SAFETY: the pattern is live, and a null configuration means the current one.
    unsafe { FcConfigSubstitute(null_mut(), pattern.0.as_ptr(), FcMatchPattern) };
    add_defaults(pattern, request);
    // SAFETY: the pattern is live.
    unsafe { FcDefaultSubstitute(pattern.0.as_ptr()) };
}

fn best_match(pattern: &Pattern, request: &Request) -> Option<Pattern> {
    substitute(pattern, request);
    // SAFETY: the pattern is live. The match is a new pattern that is ours to destroy.
    let found = unsafe { FcFontMatch(null_mut(), pattern.0.as_ptr(), &mut 0) };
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
    let name = CString::new(word).ok()?;
    let mut value = 0;
    // SAFETY: the name is a C string, which the function only reads.
    let is_known = unsafe { FcNameConstant(name.as_ptr().cast_mut().cast(), &mut value) } != 0;
    if is_known {
        Some(value)
    } else {
        word.parse().ok()
    }
}

/// The installed families that have all of `chars`, as they are written in a name. The order is the
/// one that the user's fontconfig gives for emoji if they are to be in colour, or else for monospace.
pub fn families_with(chars: &[char], in_color: bool) -> Vec<String> {
    thread_local! {
        static RANKED: [OnceCell<Vec<Pattern>>; 2] = const { [OnceCell::new(), OnceCell::new()] };
    }
    RANKED.with(|ranked| {
        let ranked = ranked[usize::from(in_color)].get_or_init(|| rank_installed(in_color));
        let mut families = Vec::new();
        for font in ranked
            .iter()
            .filter(|font| chars.iter().all(|&ch| font.covers(ch)))
        {
            let family = font.families().next().map(|family| escaped(&family));
            families.extend(family.filter(|family| !families.contains(family)));
            if families.len() == MOST_FAMILIES {
                break;
            }
        }
        families
    })
}

fn rank_installed(in_color: bool) -> Vec<Pattern> {
    let Some(pattern) = Pattern::parse(if in_color { "emoji" } else { "monospace" }) else {
        return Vec::new();
    };
    substitute(&pattern, &Request::default());
    let mut fonts = Vec::new();
    // SAFETY: the sorted set is ours to destroy and holds `nfont` patterns, each of which gets a
    // reference of its own first.
    unsafe {
        let sorted = FcFontSort(null_mut(), pattern.0.as_ptr(), 0, null_mut(), &mut 0);
        if let Some(set) = sorted.as_ref() {
            for index in 0..set.nfont as usize {
                let font = *set.fonts.add(index);
                FcPatternReference(font);
                fonts.extend(NonNull::new(font).map(Pattern));
            }
            FcFontSetDestroy(sorted);
        }
    }
    fonts.retain(|font| !in_color || font.flag(FC_COLOR) == Some(true));
    fonts
}

fn escaped(family: &str) -> String {
    let mut name = String::new();
    for ch in family.chars() {
        if matches!(ch, '\\' | '-' | ':' | ',') {
            name.push('\\');
        }
        name.push(ch);
    }
    name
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

    pub fn path(&self) -> Option<&CStr> {
        self.text(FC_FILE, 0)
    }

    pub fn file(&self) -> Option<FontFile> {
        // The upper half counts a variable font's named styles from 1.
        let index = self.integer(FC_INDEX).unwrap_or(0) as u32;
        Some(FontFile {
            path: OsStr::from_bytes(self.path()?.to_bytes()).into(),
            index: index & 0xffff,
            instance: (index >> 16).checked_sub(1),
            variations: self.texts(FC_FONT_VARIATIONS).collect(),
            features: self.texts(FC_FONT_FEATURES).collect(),
        })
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
        self.texts(FC_FAMILY)
    }

    fn texts(&self, property: &'static CStr) -> impl Iterator<Item = String> {
        let values = (0..).map_while(move |index| self.text(property, index));
        values.map(|value| value.to_string_lossy().into_owned())
    }

    fn insists_on_family(&self, index: c_int) -> bool {
        let mut value = [0; 2];
        let mut binding = WEAK_BINDING;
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
    fn a_family_with_punctuation_survives_being_put_in_a_name() {
        let family = r"M+ 1m-bold: a,b\c";
        let pattern = Pattern::parse(&format!("{}:size=9", escaped(family))).unwrap();
        assert_eq!(Vec::from_iter(pattern.families()), [family]);
    }
}

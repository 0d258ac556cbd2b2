//! What settings are called and numbered in Perl. Extensions rely on both, so new ones go last.

use super::color::slot;

macro_rules! resources {
    ([$($early:ident = $early_name:literal,)*] colors [$($late:ident = $late_name:literal,)*]) => {
        /// A setting whose value is a string.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Resource {
            $($early,)*
            /// The colour of a slot.
            Color(u16),
            $($late,)*
        }

        const BEFORE_COLORS: &[(Resource, &str)] = &[$((Resource::$early, $early_name)),*];
        const AFTER_COLORS: &[(Resource, &str)] = &[$((Resource::$late, $late_name)),*];
    };
}

macro_rules! flags {
    ($($flag:ident = $name:literal,)*) => {
        /// A setting that is on or off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Flag {
            $($flag,)*
        }

        impl Flag {
            /// Every flag, with its key in `%urxvt::OPTION`.
            pub const ALL: &[(Self, &str)] = &[$((Self::$flag, $name)),*];
        }
    };
}

resources! {
    [
        DisplayName = "display_name", TermName = "term_name", IconName = "iconName", Geometry = "geometry",
        ReverseVideo = "reverseVideo", Chdir = "chdir",
    ]
    colors
    [
        Font = "font", BoldFont = "boldFont", ItalicFont = "italicFont", BoldItalicFont = "boldItalicFont",
        IntensityStyles = "intensityStyles", Name = "name", Title = "title", LoginShell = "loginShell",
        MultiClickTime = "multiClickTime", JumpScroll = "jumpScroll", SkipScroll = "skipScroll",
        ScrollBar = "scrollBar", ScrollBarRight = "scrollBar_right",
        ScrollBarFloating = "scrollBar_floating", ScrollBarAlign = "scrollBar_align",
        ScrollStyle = "scrollstyle", Thickness = "scrollBar_thickness", ScrollTtyOutput = "scrollTtyOutput",
        ScrollTtyKeypress = "scrollTtyKeypress", ScrollWithBuffer = "scrollWithBuffer",
        SaveLines = "saveLines", UtmpInhibit = "utmpInhibit", VisualBell = "visualBell",
        MapAlert = "mapAlert", Meta8 = "meta8", MouseWheelScrollPage = "mouseWheelScrollPage",
        BackspaceKey = "backspace_key", DeleteKey = "delete_key", PrintPipe = "print_pipe",
        PreeditType = "preeditType", InputMethod = "inputMethod", Buffered = "buffered", Depth = "depth",
        Visual = "visual", TransientFor = "transient_for", OverrideRedirect = "override_redirect",
        PtyFd = "pty_fd", Hold = "hold", ExternalBorder = "ext_bwidth", InternalBorder = "int_bwidth",
        Borderless = "borderLess", LineSpace = "lineSpace", LetterSpace = "letterSpace",
        CursorUnderline = "cursorUnderline", UrgentOnBell = "urgentOnBell",
        SkipBuiltinGlyphs = "skipBuiltinGlyphs", CursorBlink = "cursorBlink", Embed = "embed",
        CutChars = "cutchars", Modifier = "modifier", AnswerbackString = "answerbackstring",
        TripleClickWords = "tripleclickwords", DisablePasteBrackets = "disablePasteBrackets",
        Insecure = "insecure", PointerBlank = "pointerBlank", PointerBlankDelay = "pointerBlankDelay",
        ImLocale = "imLocale", ImFont = "imFont", PastableTabs = "pastableTabs",
        SecondaryScreen = "secondaryScreen", SecondaryScroll = "secondaryScroll", RewrapMode = "rewrapMode",
        Fading = "fade", PerlEval = "perl_eval", PerlExtCommon = "perl_ext_1", PerlExt = "perl_ext_2",
        PerlLib = "perl_lib", Iso14755 = "iso14755", Iso14755Keycaps = "iso14755_52", IconFile = "iconfile",
        PointerShape = "pointerShape", RefreshRate = "refreshRate", ClipboardRead = "clipboardRead",
        AlternateScroll = "alternateScroll", XtermKeys = "xtermKeys", LinkSchemes = "linkSchemes",
        Preset = "preset", LegacyDeviceAttributes = "legacyDeviceAttributes",
        GraphemeClusters = "graphemeClusters", SaveOnClear = "saveOnClear",
        Painter = "painter", Ligatures = "ligatures",
        Pictures = "pictures", PictureMemory = "pictureMemory",
    ]
}

flags! {
    LoginShell = "loginShell", MultiClickTime = "multiClickTime", Iconic = "iconic",
    VisualBell = "visualBell", MapAlert = "mapAlert", ReverseVideo = "reverseVideo",
    UtmpInhibit = "utmpInhibit", ScrollBar = "scrollBar", ScrollBarRight = "scrollBar_right",
    ScrollBarFloating = "scrollBar_floating", Meta8 = "meta8", ScrollTtyOutput = "scrollTtyOutput",
    ScrollTtyKeypress = "scrollTtyKeypress", Transparent = "transparent",
    ScrollWithBuffer = "scrollWithBuffer", JumpScroll = "jumpScroll", SkipScroll = "skipScroll",
    MouseWheelScrollPage = "mouseWheelScrollPage", PointerBlank = "pointerBlank",
    CursorBlink = "cursorBlink", SecondaryScreen = "secondaryScreen", SecondaryScroll = "secondaryScroll",
    PastableTabs = "pastableTabs", CursorUnderline = "cursorUnderline",
    TripleClickWords = "tripleclickwords", DisablePasteBrackets = "disablePasteBrackets",
    Borderless = "borderLess", Insecure = "insecure", Hold = "hold", OverrideRedirect = "override_redirect",
    UrgentOnBell = "urgentOnBell", SkipBuiltinGlyphs = "skipBuiltinGlyphs",
    IntensityStyles = "intensityStyles", Iso14755 = "iso14755", Iso14755Keycaps = "iso14755_52",
    Console = "console", Buffered = "buffered", Dockapp = "dockapp", ClipboardRead = "clipboardRead",
    AlternateScroll = "alternateScroll", XtermKeys = "xtermKeys",
    GraphemeClusters = "graphemeClusters", SaveOnClear = "saveOnClear",
    Ligatures = "ligatures",
    LegacyDeviceAttributes = "legacyDeviceAttributes",
    Pictures = "pictures",
}

impl Resource {
    /// How many there are, each colour slot counted.
    pub const COUNT: usize = BEFORE_COLORS.len() + slot::COUNT as usize + AFTER_COLORS.len();

    pub const fn color(slot: u16) -> Self {
        Self::Color(slot)
    }

    /// The resource that `$term->resource` knows by that name. `color` is the first slot.
    pub fn from_perl_name(name: &str) -> Option<Self> {
        let mut named = BEFORE_COLORS
            .iter()
            .chain(&[(Self::Color(0), "color")])
            .chain(AFTER_COLORS);
        named
            .find(|(_, known)| *known == name)
            .map(|(resource, _)| *resource)
    }

    pub fn from_index(index: usize) -> Option<Self> {
        Self::all().nth(index)
    }

    pub fn index(self) -> usize {
        Self::all().take_while(|resource| *resource != self).count()
    }

    fn all() -> impl Iterator<Item = Self> {
        let unnamed = |named: &'static [(Self, &str)]| named.iter().map(|(resource, _)| *resource);
        unnamed(BEFORE_COLORS)
            .chain((0..slot::COUNT).map(Self::Color))
            .chain(unnamed(AFTER_COLORS))
    }
}

impl Flag {
    /// The flag with that value in `%urxvt::OPTION`, which counts from 1.
    pub fn from_index(index: usize) -> Option<Self> {
        Self::ALL.get(index.checked_sub(1)?).map(|(flag, _)| *flag)
    }

    pub fn index(self) -> usize {
        self as usize + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resources_are_numbered_as_in_urxvt() {
        let names = [
            "display_name",
            "color",
            "font",
            "mapAlert",
            "embed",
            "fade",
            "pointerShape",
        ];
        let indexes = names.map(|name| Resource::from_perl_name(name).unwrap().index());
        assert_eq!(indexes, [0, 6, 526, 549, 573, 588, 596]);
        assert_eq!(
            Resource::from_index(7),
            Some(Resource::color(slot::BACKGROUND))
        );
        assert_eq!(Resource::from_index(Resource::COUNT), None);
    }

    #[test]
    fn flags_are_numbered_as_in_urxvt() {
        assert_eq!(
            [Flag::LoginShell, Flag::CursorBlink, Flag::Dockapp].map(Flag::index),
            [1, 20, 38]
        );
        assert_eq!([0, 8].map(Flag::from_index), [None, Some(Flag::ScrollBar)]);
    }
}

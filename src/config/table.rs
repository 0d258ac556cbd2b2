//! Every option and resource of the terminal itself. Extensions declare their own.

use super::color::slot;
use super::ids::Flag as F;
use super::ids::Resource as R;
use super::preset;
use super::setting::{Setting as S, Topic};
use super::value::Kind::*;

pub const TOPICS: &[Topic] = &[
    Topic {
        title: "Many at once",
        settings: PRESET,
    },
    Topic {
        title: "The program inside",
        settings: PROGRAM,
    },
    Topic {
        title: "The window",
        settings: WINDOW,
    },
    Topic {
        title: "Fonts",
        settings: FONTS,
    },
    Topic {
        title: "Colours",
        settings: COLORS,
    },
    Topic {
        title: "Cursor, pointer and bell",
        settings: CURSOR,
    },
    Topic {
        title: "History and scrolling",
        settings: HISTORY,
    },
    Topic {
        title: "The scrollbar",
        settings: SCROLLBAR,
    },
    Topic {
        title: "Keyboard and input methods",
        settings: KEYBOARD,
    },
    Topic {
        title: "Selecting and pasting",
        settings: SELECTION,
    },
    Topic {
        title: "What programs may do",
        settings: PERMISSIONS,
    },
    Topic {
        title: "Perl",
        settings: PERL,
    },
];

/// Resources that older releases called something else, as (old, new). The old names still work.
pub const RENAMED: &[(&str, &str)] = &[
    ("urlLauncher", "url-launcher"),
    ("remote-selection.store", "remote-clipboard.store"),
    ("remote-selection.fetch", "remote-clipboard.fetch"),
];

pub fn all() -> impl Iterator<Item = &'static S> {
    TOPICS.iter().flat_map(|topic| topic.settings)
}

/// Every resource name.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    all().filter_map(|setting| setting.name)
}

/// The setting with that resource name.
pub fn named(name: &str) -> Option<&'static S> {
    all().find(|setting| setting.name == Some(name))
}

/// What older releases called a resource, if they called it something else.
pub fn old_name(name: &str) -> Option<&'static str> {
    let (old, _) = RENAMED.iter().find(|(_, new)| *new == name)?;
    Some(old)
}

#[rustfmt::skip]
const PRESET: &[S] = &[
    S::value(R::Preset, "preset", Choice(preset::NAMES), "the set of defaults")
        .more("The default is classic, which is urxvt's. With modern, keys, the wheel, copying, pasting and \
               links work as in today's terminals. Any resource that you set wins, and --check-config \
               lists what the preset changes."),
];

#[rustfmt::skip]
const PROGRAM: &[S] = &[
    S::value(R::Chdir, "chdir", Directory, "the directory that the program starts in").short("cd")
        .more("It must exist, and its path must start with a slash."),
    S::boolean(R::LoginShell, F::LoginShell, "loginShell", "run the shell as a login shell").short("ls"),
    S::value(R::TermName, "termName", Name, "the value of TERM for the program").short("tn")
        .more("The default is rxvt-unicode-256color, or the nearest terminfo entry that is installed."),
    S::boolean(R::Hold, F::Hold, "hold", "keep the window open when the program has ended").short("hold"),
    S::boolean(R::UtmpInhibit, F::UtmpInhibit, "utmpInhibit", "leave the session out of utmp").short("ut"),
    S::switch(F::Console, "C", "show the messages of the system console"),
    S::argument(R::PtyFd, "pty-fd", Integer, "talk to this open descriptor and run no program")
        .more("It may be the master side of a pty, or a socket. With -1 there is no descriptor either, \
               which suits extensions that supply the text themselves."),
    S::value(R::AnswerbackString, "answerbackString", Text, "the reply to the ENQ character"),
    S::boolean(R::LegacyDeviceAttributes, F::LegacyDeviceAttributes, "legacyDeviceAttributes",
        "tell programs that this is a VT100, as urxvt does")
        .more("Otherwise the answer to ESC [ c names a VT220 and lists its features."),
    S::value(R::PrintPipe, "print-pipe", Text, "the shell command that receives what is printed")
        .more("The Print key sends it the screen, and with Control or Shift the history too. The default is \
               lpr."),
];

#[rustfmt::skip]
const WINDOW: &[S] = &[
    S::argument(R::DisplayName, "display d", Name, "the X display to open the window on")
        .more("The default is $DISPLAY."),
    S::argument(R::Name, "name", Name, "the instance name that resources are looked up under")
        .more("It is also the first half of WM_CLASS, and the title if nothing else gives one. The default is \
               the name that the program was started by."),
    S::value(R::Geometry, "geometry", Geometry, "the size in cells, and the position").short("geometry g")
        .more("For example 100x30, or 80x24-0+0 for the top right corner. The default is 80x24."),
    S::value(R::Title, "title", Text, "the window's title").short("title T")
        .more("The default is the name of the command after -e, or else the instance name."),
    S::value(R::IconName, "iconName", Text, "the label of the window when it is iconified").short("n"),
    S::value(R::IconFile, "iconFile", File, "a picture to use as the window's icon").short("icon"),
    S::switch(F::Iconic, "iconic ic", "start iconified"),
    S::switch(F::Dockapp, "dockapp", "start withdrawn, for the window manager's dock"),
    S::value(R::InternalBorder, "internalBorder", Integer, "pixels of padding around the text").short("b")
        .more("The default is 2."),
    S::value(R::ExternalBorder, "externalBorder", Integer, "pixels of X border around the window")
        .short("w bw borderwidth").more("The default is 0. Most window managers replace this border."),
    S::boolean(R::Borderless, F::Borderless, "borderLess", "ask for a window without decorations").short("bl")
        .more("Where the window manager does not know Motif hints, this implies override-redirect."),
    S::boolean(R::OverrideRedirect, F::OverrideRedirect, "override-redirect", "bypass the window manager")
        .short("override-redirect"),
    S::value(R::TransientFor, "transient-for", Id, "the window that this one is a dialogue of"),
    S::argument(R::Embed, "embed", Id, "live inside this existing window")
        .more("Give it a child window that has no other use. That window outlives the terminal."),
    S::value(R::Depth, "depth", Integer, "bits a pixel of the visual to use").short("depth")
        .more("With 32, the alpha of colours reaches the compositor."),
    S::value(R::Visual, "visual", Id, "the visual to use, as xdpyinfo lists it").short("visual")
        .more("It takes priority over depth."),
    S::boolean(R::Ligatures, F::Ligatures, "ligatures", "draw the ligatures of programming fonts"),
    S::boolean(R::GraphemeClusters, F::GraphemeClusters, "graphemeClusters",
        "give each grapheme cluster one or two cells")
        .more("This turns mode 2027 on at the start. Shells count by libc, and then misplace the \
               cursor after a joined emoji."),
    S::value(R::Painter, "painter", Choice(&["auto", "render", "images"]), "who turns cells into pixels")
        .more("With render the X server does, and with images the terminal. With auto, the default, it is whichever is cheaper for each frame."),
    S::boolean(R::Buffered, F::Buffered, "buffered", "draw out of sight first, to avoid flicker").on(),
    S::value(R::RefreshRate, "refreshRate", Decimal, "the most pictures a second while output floods")
        .short("fps")
        .more("The default is 60. A negative number gives the seconds between pictures instead, and 0 lifts \
               the limit."),
];

#[rustfmt::skip]
const FONTS: &[S] = &[
    S::value(R::Font, "font", Fonts, "the fonts for text, with commas between").short("fn")
        .more("The first sets the size of a cell. Each character comes from the first font that has it."),
    S::value(R::BoldFont, "boldFont", Fonts, "the fonts for bold text").short("fb")
        .more("Unset, they are the bold forms of font. Empty, bold text uses font unchanged."),
    S::value(R::ItalicFont, "italicFont", Fonts, "the fonts for italic text").short("fi")
        .more("Unset and empty work as for boldFont."),
    S::value(R::BoldItalicFont, "boldItalicFont", Fonts, "the fonts for bold italic text").short("fbi")
        .more("Unset and empty work as for boldFont."),
    S::value(R::LineSpace, "lineSpace", Integer, "pixels added to the height of a cell").short("lsp"),
    S::value(R::LetterSpace, "letterSpace", Integer, "pixels added to the width of a cell").short("letsp")
        .more("A negative number draws the letters closer."),
    S::boolean(R::SkipBuiltinGlyphs, F::SkipBuiltinGlyphs, "skipBuiltinGlyphs",
        "take lines and blocks from the fonts").short("sbg")
        .more("Otherwise the terminal draws them itself, so that they join at any size."),
];

#[rustfmt::skip]
const COLORS: &[S] = &[
    S::color(slot::FOREGROUND, "foreground", "the colour of text").short("fg").more("The default is black."),
    S::color(slot::BACKGROUND, "background", "the colour behind text")
        .short("bg").more("The default is white."),
    S::boolean(R::ReverseVideo, F::ReverseVideo, "reverseVideo", "exchange foreground and background")
        .short("rv"),
    S::color(slot::PALETTE, "color0", "black"),
    S::color(slot::PALETTE + 1, "color1", "red"),
    S::color(slot::PALETTE + 2, "color2", "green"),
    S::color(slot::PALETTE + 3, "color3", "yellow"),
    S::color(slot::PALETTE + 4, "color4", "blue"),
    S::color(slot::PALETTE + 5, "color5", "magenta"),
    S::color(slot::PALETTE + 6, "color6", "cyan"),
    S::color(slot::PALETTE + 7, "color7", "white"),
    S::color(slot::PALETTE + 8, "color8", "bright black"),
    S::color(slot::PALETTE + 9, "color9", "bright red"),
    S::color(slot::PALETTE + 10, "color10", "bright green"),
    S::color(slot::PALETTE + 11, "color11", "bright yellow"),
    S::color(slot::PALETTE + 12, "color12", "bright blue"),
    S::color(slot::PALETTE + 13, "color13", "bright magenta"),
    S::color(slot::PALETTE + 14, "color14", "bright cyan"),
    S::color(slot::PALETTE + 15, "color15", "bright white"),
    S::boolean(R::IntensityStyles, F::IntensityStyles, "intensityStyles",
        "let bold and blink brighten colours")
        .short("is").on().more("Bold brightens the text, and blink its background."),
    S::color(slot::BOLD, "colorBD", "the colour of bold text that has none of its own"),
    S::color(slot::ITALIC, "colorIT", "the colour of italic text that has none of its own"),
    S::color(slot::UNDERLINED, "colorUL", "the colour of underlined text that has none of its own"),
    S::color(slot::REVERSE, "colorRV", "accepted from old files, with no effect"),
    S::color(slot::UNDERLINE, "underlineColor", "the colour of the line under text")
        .more("The default is the colour of the text."),
    S::color(slot::HIGHLIGHT, "highlightColor", "the colour behind selected text").short("hc")
        .more("Unset, the selection shows in reverse video."),
    S::color(slot::HIGHLIGHT_TEXT, "highlightTextColor", "the colour of selected text")
        .more("It needs highlightColor."),
    S::color(slot::BORDER, "borderColor", "the colour of the padding around the text").short("bd")
        .more("The default is the background."),
    S::value(R::Fading, "fading", Integer, "the percentage by which colours fade without the focus")
        .short("fade"),
    S::color(slot::FADE, "fadeColor", "the colour that fading leads to").short("fadecolor")
        .more("The default is black."),
];

#[rustfmt::skip]
const CURSOR: &[S] = &[
    S::color(slot::CURSOR, "cursorColor", "the colour of the cursor").short("cr")
        .more("Unset, the cursor shows its cell in reverse video."),
    S::color(slot::CURSOR_TEXT, "cursorColor2", "the colour of the text under the cursor"),
    S::boolean(R::CursorBlink, F::CursorBlink, "cursorBlink", "make the cursor blink").short("bc"),
    S::boolean(R::CursorUnderline, F::CursorUnderline, "cursorUnderline", "draw the cursor as a low line")
        .short("uc"),
    S::color(slot::POINTER, "pointerColor", "the colour of the mouse pointer").short("pr"),
    S::color(slot::POINTER_BACKGROUND, "pointerColor2", "the colour of the mouse pointer's outline")
        .short("pr2"),
    S::value(R::PointerShape, "pointerShape", Name, "the shape of the mouse pointer")
        .more("It is a name from the X cursor font, such as left_ptr. The default is xterm."),
    S::boolean(R::PointerBlank, F::PointerBlank, "pointerBlank", "hide the pointer while typing or at rest")
        .short("pb"),
    S::value(R::PointerBlankDelay, "pointerBlankDelay", Integer, "seconds of rest before the pointer hides")
        .more("The default is 2."),
    S::boolean(R::VisualBell, F::VisualBell, "visualBell", "flash the window instead of ringing").short("vb"),
    S::boolean(R::UrgentOnBell, F::UrgentOnBell, "urgentOnBell", "mark the window as urgent on a bell")
        .more("The mark goes when the focus changes."),
    S::boolean(R::MapAlert, F::MapAlert, "mapAlert", "bring back an iconified window on a bell"),
];

#[rustfmt::skip]
const HISTORY: &[S] = &[
    S::value(R::SaveLines, "saveLines", Integer, "how many lines of history to keep").short("sl")
        .more("The default is 1000, and the most is 10000000. Memory is taken as the history fills."),
    S::value(R::RewrapMode, "rewrapMode", Choice(&["auto", "always", "never"]),
        "when a resize rewraps long lines").short("rm")
        .more("With auto, the default, it does so once output has scrolled into history. Until then, \
               a narrower window hides the ends of long lines."),
    S::boolean(R::SaveOnClear, F::SaveOnClear, "saveOnClear", "keep a cleared screen in history"),
    S::boolean(R::JumpScroll, F::JumpScroll, "jumpScroll", "scroll several lines between pictures")
        .short("j").on(),
    S::boolean(R::SkipScroll, F::SkipScroll, "skipScroll", "scroll several screens between pictures")
        .short("ss").on().more("Off, every line of a flood is on the screen at some moment."),
    S::boolean(R::ScrollTtyOutput, F::ScrollTtyOutput, "scrollTtyOutput", "return to the bottom on output")
        .short_for_off("si").on(),
    S::boolean(R::ScrollTtyKeypress, F::ScrollTtyKeypress, "scrollTtyKeypress",
        "return to the bottom on typing").short("sk"),
    S::boolean(R::ScrollWithBuffer, F::ScrollWithBuffer, "scrollWithBuffer",
        "keep the same history lines in view during output").short("sw")
        .more("It needs scrollTtyOutput to be off."),
    S::boolean(R::MouseWheelScrollPage, F::MouseWheelScrollPage, "mouseWheelScrollPage",
        "let the wheel scroll by pages, not by five lines"),
    S::boolean(R::SecondaryScreen, F::SecondaryScreen, "secondaryScreen",
        "give full-screen programs a screen of their own").short("ssc").on(),
    S::boolean(R::SecondaryScroll, F::SecondaryScroll, "secondaryScroll",
        "keep what scrolls off that screen as history").short("ssr").on(),
    S::boolean(R::AlternateScroll, F::AlternateScroll, "alternateScroll",
        "let the wheel send cursor keys on that screen")
        .more("This is how mode 1007 starts. Programs may change it."),
];

#[rustfmt::skip]
const SCROLLBAR: &[S] = &[
    S::boolean(R::ScrollBar, F::ScrollBar, "scrollBar", "show a scrollbar").short("sb").on()
        .more("There is none when saveLines is 0."),
    S::boolean(R::ScrollBarRight, F::ScrollBarRight, "scrollBar_right", "put the scrollbar on the right")
        .short("sr"),
    S::value(R::ScrollStyle, "scrollstyle", Choice(&["rxvt", "plain", "next", "xterm"]),
        "the scrollbar's look").more("The default is rxvt."),
    S::boolean(R::ScrollBarFloating, F::ScrollBarFloating, "scrollBar_floating",
        "draw the rxvt scrollbar without its trough").short("st"),
    S::value(R::ScrollBarAlign, "scrollBar_align", Choice(&["top", "bottom", "centre", "center"]),
        "the part of the thumb that a middle click grabs").more("The default is centre."),
    S::value(R::Thickness, "thickness", Integer, "the scrollbar's width in pixels").short("sbt")
        .more("It is from 5 to 100. The next style keeps its own width."),
    S::color(slot::SCROLLBAR, "scrollColor", "the colour of the scrollbar's thumb")
        .more("The default is #b2b2b2."),
    S::color(slot::TROUGH, "troughColor", "the colour of the rxvt scrollbar's trough")
        .more("The default is #969696."),
];

#[rustfmt::skip]
const KEYBOARD: &[S] = &[
    S::value(R::Modifier, "modifier",
        Choice(&["alt", "meta", "hyper", "super", "mod1", "mod2", "mod3", "mod4", "mod5"]),
        "the modifier that acts as Meta").short("mod"),
    S::boolean(R::Meta8, F::Meta8, "meta8", "let Meta set the eighth bit instead of sending Escape"),
    S::value(R::BackspaceKey, "backspacekey", Text, "what the BackSpace key sends")
        .more("With DEC, the default, it sends code 127, and with Control code 8. Programs may \
               exchange them."),
    S::value(R::DeleteKey, "deletekey", Text, "what the Delete key sends").more("The default is ESC [ 3 ~."),
    S::boolean(R::XtermKeys, F::XtermKeys, "xtermKeys", "send modified special keys as xterm does")
        .more("It covers the cursor keys, Home, End and the function keys."),
    S::boolean(R::Iso14755, F::Iso14755, "iso14755", "enter and inspect characters with Control and Shift")
        .on().more("Hold both and type a character's number in hexadecimal, or click on a character."),
    S::boolean(R::Iso14755Keycaps, F::Iso14755Keycaps, "iso14755_52",
        "enter a key's symbol after a tap on Control and Shift").on(),
    S::value(R::InputMethod, "inputMethod", Name, "the input method to use").short("im")
        .more("The default comes from XMODIFIERS."),
    S::value(R::PreeditType, "preeditType",
        Choices(&["OverTheSpot", "OffTheSpot", "OnTheSpot", "Root", "None"]),
        "where the input method shows unfinished text").short("pt")
        .more("Several may be listed, best first. OnTheSpot needs the xim-onthespot extension."),
    S::value(R::ImLocale, "imLocale", Name, "the locale to open the input method in").short("imlocale"),
    S::value(R::ImFont, "imFont", Name, "the X font set for the input method's text").short("imfont")
        .more("It is a list of XLFD patterns, with commas between."),
];

#[rustfmt::skip]
const SELECTION: &[S] = &[
    S::value(R::CutChars, "cutchars", Text, "the characters, besides spaces, that end a double-clicked word")
        .more("The default is \"&'()*,;<=>?@[\\]^`{|}."),
    S::value(R::MultiClickTime, "multiClickTime", Integer, "the most milliseconds within a double click")
        .short("mc").more("The default is 500."),
    S::boolean(R::TripleClickWords, F::TripleClickWords, "tripleclickwords",
        "let a triple click select from the word to the line's end").short("tcw")
        .more("The selection extension handles clicks itself, so this needs it switched off."),
    S::boolean(R::PastableTabs, F::PastableTabs, "pastableTabs",
        "remember tabs, so that they are copied as tabs").short("ptab").on(),
    S::boolean(R::DisablePasteBrackets, F::DisablePasteBrackets, "disablePasteBrackets",
        "send pastes without brackets, whatever programs ask").short("dpb"),
];

#[rustfmt::skip]
const PERMISSIONS: &[S] = &[
    S::boolean(R::Insecure, F::Insecure, "insecure", "answer queries whose replies output can choose")
        .short("insecure")
        .more("They report the title, icon name, display, locale and fonts. A file that is merely shown could \
               then type into the shell."),
    S::boolean(R::ClipboardRead, F::ClipboardRead, "clipboardRead", "let programs read selections by OSC 52")
        .more("That includes programs on other machines. Setting a selection is always allowed."),
    S::boolean(R::Pictures, F::Pictures, "pictures", "show sixel, kitty and iTerm2 pictures").on()
        .more("When this is off, programs are not told that pictures can be shown."),
    S::value(R::PictureMemory, "pictureMemory", Integer, "the megabytes that a terminal's pictures may take")
        .more("The default is 192, of which a quarter is for the X server's copies. The oldest pictures are \
               dropped to make room. A background picture that output sets counts too."),
    S::value(R::LinkSchemes, "linkSchemes", Name, "further URL schemes that OSC 8 links may open")
        .more("List them with commas between, as in gemini,magnet. Control and a click passes the link to \
               url-launcher."),
];

#[rustfmt::skip]
const PERL: &[S] = &[
    S::value(R::PerlExtCommon, "perl-ext-common", Extensions, "the extensions for every terminal")
        .more("The default is the word default. When this, perl-ext and perl-eval are all empty, \
               Perl stays off."),
    S::value(R::PerlExt, "perl-ext", Extensions, "changes to that list, with commas between").short("pe"),
    S::value(R::PerlLib, "perl-lib", Directory, "where to look for extensions first")
        .more("Several directories may be listed, with colons between."),
    S::value(R::PerlEval, "perl-eval", Text, "Perl code to run once the extensions are loaded"),
];

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_name_or_option_has_two_meanings() {
        let mut seen = HashSet::new();
        for setting in all() {
            for word in setting
                .options()
                .chain(setting.name)
                .collect::<HashSet<_>>()
            {
                assert!(seen.insert(word), "{word}");
            }
        }
    }

    #[test]
    fn every_resource_has_one_row() {
        for resource in (0..R::COUNT)
            .filter_map(R::from_index)
            .filter(|r| !matches!(r, R::Color(_)))
        {
            assert_eq!(
                all()
                    .filter(|setting| setting.resource == Some(resource))
                    .count(),
                1,
                "{resource:?}"
            );
        }
    }
}

//! Names that people bring from xterm, or from releases long past.

use super::finding::Fault;

const REMOVE: &str = "remove the line";
const SEE_BACKGROUND: &str = "use transparent and shading, or background.expr";

/// Names, with spaces between, and what to do instead.
#[rustfmt::skip]
const XTERM: &[(&str, &str)] = &[
    ("faceName", "write font: xft:FAMILY"),
    ("faceSize", "put the size in the font, as in font: xft:Monospace:size=11"),
    ("faceNameDoublesize wideFont wideBoldFont", "add the font to the list in font"),
    ("renderFont", "start the name in font with xft:"),
    ("boldMode allowBoldFonts alwaysBoldMode", "set boldFont, and leave it empty for no bold font"),
    ("boldColors", "use intensityStyles"),
    ("colorBDMode colorULMode colorITMode colorRVMode colorMode highlightColorMode veryBoldColors \
      dynamicColors",
        "remove the line, as a colour applies as soon as it is set"),
    ("rightScrollBar", "use scrollBar_right"),
    ("scrollKey", "use scrollTtyKeypress"),
    ("bellIsUrgent", "use urgentOnBell"),
    ("popOnBell", "use mapAlert"),
    ("borderWidth", "use externalBorder"),
    ("cursorUnderLine", "use cursorUnderline"),
    ("pointerColorForeground", "use pointerColor"),
    ("pointerColorBackground", "use pointerColor2"),
    ("metaSendsEscape altSendsEscape eightBitInput",
        "remove the line, as Meta sends Escape unless meta8 is on"),
    ("backarrowKey backarrowKeyIsErase ttyModes", "use backspacekey"),
    ("deleteIsDEL", "use deletekey"),
    ("charClass", "use cutchars"),
    ("selectToClipboard", "add selection-to-clipboard to perl-ext-common"),
    ("translations", "bind keys with keysym.KEY"),
    ("titeInhibit", "use secondaryScreen"),
    ("printerCommand", "use print-pipe"),
    ("scaleHeight", "use lineSpace"),
    ("utf8 utf8Title locale", "remove the line, as the encoding comes from LANG or LC_CTYPE"),
    ("allowWindowOps allowTitleOps allowFontOps allowSendEvents disallowedWindowOps decTerminalID toolBar \
      fastScroll multiScroll trimSelection cursorOnTime cursorOffTime", REMOVE),
];

#[rustfmt::skip]
const OBSOLETE: &[(&str, &str)] = &[
    ("inheritPixmap", "use transparent"),
    ("blendType tintingType", SEE_BACKGROUND),
    ("path", "give whole paths in iconFile and backgroundPixmap"),
    ("menu menubar", "remove the line, as Control with the middle or right button opens a menu"),
    ("mfont multichar_encoding font1 font2 font3 font4 font5 font6", "list the fonts in font"),
    ("bigfont_key smallfont_key", "bind keys to font-size:increase and font-size:decrease"),
    ("selectstyle greek_keyboard greektoggle_key acsChars", REMOVE),
];

/// Explains a name that means something elsewhere.
pub fn explain(name: &str) -> Option<Fault> {
    if let Some(fix) = advice(XTERM, name) {
        let what = format!("{name} is a setting of xterm, not of urxvt");
        return Some(Fault::new(what, fix));
    }
    let what = format!("{name} is obsolete, and does nothing");
    Some(Fault::new(what, advice(OBSOLETE, name)?))
}

fn advice(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let is_name = |known: &str| known.eq_ignore_ascii_case(name);
    let (_, fix) = table
        .iter()
        .find(|(names, _)| names.split(' ').any(is_name))?;
    Some(fix)
}

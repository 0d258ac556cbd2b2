//! The fonts that are tried after the user's own.
//!
//! The order is that in which urxvt finds glyphs, so that an existing set-up keeps its look:
//! alphabets from core fonts and then by language, Japanese, Chinese, Korean, and general fonts.

use super::charset::Charset;
use super::spec::FontSpec;

#[derive(Default)]
struct List(Vec<FontSpec>);

impl List {
    fn add(&mut self, charset: &str, name: &str) {
        self.0
            .extend(Charset::from_name(charset).map(|charset| FontSpec::new(name, charset)));
    }

    /// Any upright character-cell font that the server has for the character set.
    fn core(&mut self, charset: &str) {
        self.add(
            &charset.replace('*', "1992"),
            &format!("-*-*-*-r-*--*-*-*-*-c-*-{charset}"),
        );
    }

    fn xft(&mut self, charset: &str, pattern: &str) {
        self.add(charset, &format!("xft:{pattern}"));
    }
}

pub fn standard_fonts() -> Vec<FontSpec> {
    let mut list = List::default();
    let part = |number: u8| format!("iso8859-{number}");

    let western = [part(1), part(15), "koi8-r".into(), "koi8-u".into()];
    western
        .into_iter()
        .chain((2..=14).chain([16]).map(part))
        .for_each(|charset| list.core(&charset));
    list.xft("koi8-u", ":lang=ru");
    for (number, language) in (5..).zip(["ru", "ar", "el", "he", "tr", "se", "th"]) {
        list.xft(&part(number), &format!(":lang={language}"));
    }

    // Where the first two are not installed, fontconfig answers with its serif and sans-serif fonts.
    for family in ["Sazanami Mincho", "Kochi Gothic", ":lang=ja"] {
        list.xft("jisx0208", &format!("{family}:antialias=false"));
    }
    ["jisx0201*-0", "jisx0208*-0", "jisx0212*-0"]
        .into_iter()
        .for_each(|charset| list.core(charset));

    list.xft("gbk", "AR PL KaitiM GB,AR PL SungtiL GB");
    list.xft("gbk", ":lang=zh");
    list.xft("big5", "AR PL Mingti2L Big5,AR PL KaitiM Big5");
    ["gbk*-0", "big5*-0", "gb2312*-0"]
        .into_iter()
        .for_each(|charset| list.core(charset));
    (1..=7)
        .chain([15])
        .for_each(|plane| list.core(&format!("cns11643*-{plane:x}")));

    list.core("ksc5601*-0");
    list.xft("ksc5601", "Baekmuk Gulim:antialias=false");
    list.xft("ksc5601", ":lang=ko:antialias=false");

    list.xft("unicode", "DejaVu Sans Mono:antialias=false:autohint=true");
    list.xft("unicode", "Courier New:antialias=false:autohint=true");
    list.xft(
        "unicode",
        "Andale Mono,Arial Unicode MS:antialias=false:autohint=false",
    );
    list.xft("unicode", "FreeMono:autohint=true");
    if cfg!(not(feature = "freetype")) {
        // There is no search among all fonts to follow, so end with one that has many symbols.
        list.xft("unicode", "");
    }
    list.0
}

pub fn emoji_font() -> FontSpec {
    FontSpec::new("xft:emoji:color=true", Charset::ALL)
}

/// Whichever installed font has the character.
pub fn font_with(ch: char) -> FontSpec {
    let name = format!("xft:monospace:charset={:x}", ch as u32);
    FontSpec {
        is_discovered: true,
        ..FontSpec::new(&name, Charset::ALL)
    }
}

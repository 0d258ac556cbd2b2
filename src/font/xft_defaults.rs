//! What the user and the screen say about how `xft:` fonts are drawn.

use x11rb::protocol::render::{ConnectionExt, SubPixel};

use crate::x11::Display;

const MILLIMETERS_PER_INCH: f64 = 25.4;

/// The `Xft.*` resources: values for the properties that a font's name leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct XftDefaults(Vec<(&'static str, String)>);

impl XftDefaults {
    const NAMES: [&str; 9] = [
        "antialias",
        "autohint",
        "dpi",
        "embolden",
        "hinting",
        "hintstyle",
        "lcdfilter",
        "rgba",
        "scale",
    ];

    /// `lookup("dpi")` gives the `Xft.dpi` resource, and so on.
    pub fn from(lookup: impl Fn(&str) -> Option<String>) -> Self {
        Self(
            Self::NAMES
                .iter()
                .filter_map(|&name| Some((name, lookup(name)?.trim().to_owned())))
                .collect(),
        )
    }

    /// Adds, as later and so weaker values, what the screen says about itself.
    pub(super) fn for_screen(&self, display: &Display) -> Self {
        let mut values = self.0.clone();
        let screen = display.screen();
        if screen.height_in_millimeters > 0 {
            let dpi = f64::from(screen.height_in_pixels) * MILLIMETERS_PER_INCH
                / f64::from(screen.height_in_millimeters);
            values.push(("dpi", dpi.to_string()));
        }
        if self.values("rgba").next().is_none() {
            values.extend(subpixel_order(display).map(|order| ("rgba", order.to_owned())));
        }
        Self(values)
    }

    pub(super) fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(move |(held, _)| *held == name)
            .map(|(_, value)| value.as_str())
    }

    pub(super) fn number(&self, name: &str) -> Option<f64> {
        self.values(name).find_map(|value| {
            value
                .split(|ch: char| ch != '.' && !ch.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        })
    }

    pub(super) fn flag(&self, name: &str) -> Option<bool> {
        self.values(name).find_map(parse_flag)
    }
}

pub(super) fn parse_flag(value: &str) -> Option<bool> {
    match value.to_ascii_lowercase().as_bytes() {
        [b't' | b'y' | b'1', ..] | [b'o', b'n', ..] => Some(true),
        [b'f' | b'n' | b'0', ..] | [b'o', b'f', ..] => Some(false),
        _ => None,
    }
}

fn subpixel_order(display: &Display) -> Option<&'static str> {
    // The server tells only clients that have declared a recent enough version.
    drop(display.conn.render_query_version(0, 11).ok()?);
    let formats = display
        .conn
        .render_query_pict_formats()
        .ok()?
        .reply()
        .ok()?;
    match *formats.subpixels.get(display.screen_number)? {
        SubPixel::HORIZONTAL_RGB => Some("rgb"),
        SubPixel::HORIZONTAL_BGR => Some("bgr"),
        SubPixel::VERTICAL_RGB => Some("vrgb"),
        SubPixel::VERTICAL_BGR => Some("vbgr"),
        SubPixel::NONE => Some("none"),
        _ => None,
    }
}

/// Reads text as the value of every `Xft.*` resource.
#[cfg(feature = "internals")]
pub(super) fn fuzz(text: &str) {
    let defaults = XftDefaults::from(|_| Some(text.to_owned()));
    assert!(defaults.number("dpi").is_none_or(|dpi| dpi >= 0.0));
    assert_eq!(defaults.flag("antialias"), parse_flag(text.trim()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resources_are_read_as_leniently_as_xft_reads_them() {
        let values = [
            ("dpi", "120 "),
            ("antialias", "Off"),
            ("hinting", "Full"),
            ("scale", "big"),
        ];
        let defaults = XftDefaults::from(|name| {
            values
                .iter()
                .find(|(held, _)| *held == name)
                .map(|(_, value)| (*value).into())
        });
        assert_eq!(
            (defaults.number("dpi"), defaults.number("scale")),
            (Some(120.0), None)
        );
        let flags = ["antialias", "hinting", "autohint"].map(|name| defaults.flag(name));
        assert_eq!(flags, [Some(false), Some(false), None]);
    }
}

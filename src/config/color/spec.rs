//! The ways to write a colour.

use std::collections::HashMap;

use color_maps::html::HTML_MAP;
use color_maps::x::X_MAP;

use super::rgba::{Rgba, widen};
use super::{cie, slot};

/// What urxvt shows for a colour that it cannot read.
const PINK: Rgba = Rgba::rgb8(0xff, 0x69, 0xb4);
/// An alpha from here up counts as opaque, so that `ff00` means what its writer meant.
const OPAQUE_FROM: u16 = 0xff00;
/// The response of the monitor that Xlib assumes, by channel.
const GAMMA: [f64; 3] = [2.5, 2.3, 2.3];
/// The names that X and the web disagree on. X knows both colours, as `x11 NAME` and `web NAME`.
const DISPUTED: [&str; 4] = ["gray", "green", "maroon", "purple"];

/// The value of a channel at its brightest.
const FULL: u32 = 0xffff;
const BITS_PER_DIGIT: usize = 4;
/// The hexadecimal digits of a whole channel.
const MOST_DIGITS: usize = 4;

/// Reads a colour. Its channels come back multiplied by its alpha.
pub fn parse(text: &str) -> Option<Rgba> {
    let (alpha, text) = split_opacity(text.trim_ascii())?;
    let [r, g, b, a] = match after_prefix(text, "rgba:") {
        Some(fields) => channels(fields, |field| {
            hex(field).filter(|_| field.len() == MOST_DIGITS)
        })?,
        None => opaque(text).map(|[r, g, b]| [r, g, b, alpha])?,
    };
    let a = if a >= OPAQUE_FROM { u16::MAX } else { a };
    let multiplied = |channel: u16| (u32::from(channel) * u32::from(a) / FULL) as u16;
    Some(Rgba {
        r: multiplied(r),
        g: multiplied(g),
        b: multiplied(b),
        a,
    })
}

/// Like [`parse`], but a mistake is reported and shows as pink.
pub fn parse_or_pink(text: &str) -> Rgba {
    parse(text).unwrap_or_else(|| {
        warn!("{text:?} is not a colour, using pink instead");
        PINK
    })
}

/// The slot that a bare palette index, such as `12`, stands for.
pub fn alias(text: &str) -> Option<u16> {
    let digits = text
        .trim_ascii_start()
        .split(|ch: char| !ch.is_ascii_digit())
        .next()?;
    digits
        .parse::<u8>()
        .ok()
        .map(|index| slot::PALETTE + u16::from(index))
}

/// X's classic names of colours, in alphabetical order.
pub fn names() -> Vec<&'static str> {
    let mut names: Vec<_> = X_MAP.keys().copied().collect();
    names.sort_unstable();
    names
}

/// Takes off a leading `[percent]`.
fn split_opacity(text: &str) -> Option<(u16, &str)> {
    let Some(bracketed) = text.strip_prefix('[') else {
        return Some((u16::MAX, text));
    };
    let (percent, rest) = bracketed.split_once(']')?;
    let percent = percent.trim_ascii().parse::<u32>().ok()?.min(100);
    let rounded = (percent * FULL + 50) / 100;
    Some((rounded as u16, rest))
}

fn opaque(text: &str) -> Option<[u16; 3]> {
    if let Some(digits) = text.strip_prefix('#') {
        high_bits(digits)
    } else if let Some(fields) = after_prefix(text, "rgb:") {
        channels(fields, scaled_hex)
    } else if let Some((space, fields)) = text.split_once(':') {
        intensities(space, fields).map(levels)
    } else {
        let (r, g, b) = named(text)?;
        Some([r, g, b].map(widen))
    }
}

fn after_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Reads the first `N` fields between slashes. X ignores any more.
fn channels<T, const N: usize>(fields: &str, read: impl Fn(&str) -> Option<T>) -> Option<[T; N]> {
    fields
        .split('/')
        .take(N)
        .map(read)
        .collect::<Option<Vec<T>>>()?
        .try_into()
        .ok()
}

fn hex(digits: &str) -> Option<u16> {
    let is_valid =
        digits.len() <= MOST_DIGITS && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    u16::from_str_radix(digits, 16).ok().filter(|_| is_valid)
}

/// In `rgb:`, `f` and `ff` both mean full brightness.
fn scaled_hex(digits: &str) -> Option<u16> {
    let value = u32::from(hex(digits)?);
    let largest = (1 << (BITS_PER_DIGIT * digits.len())) - 1;
    Some((value * FULL / largest) as u16)
}

/// After `#`, the digits are a channel's high bits, so `#fff` is not quite white.
fn high_bits(digits: &str) -> Option<[u16; 3]> {
    let width = digits.len() / 3;
    if width * 3 != digits.len() {
        return None;
    }
    let channel = |index: usize| {
        let value = hex(digits.get(index * width..(index + 1) * width)?)?;
        Some(value << (BITS_PER_DIGIT * (MOST_DIGITS - width)))
    };
    Some([channel(0)?, channel(1)?, channel(2)?])
}

/// How much light of each channel, from 0 to 1, a colour in `rgbi:` or in a CIE space has.
fn intensities(space: &str, fields: &str) -> Option<[f64; 3]> {
    // X takes a decimal comma in any locale.
    let numbers = channels(fields, |field| field.replace(',', ".").parse().ok())?;
    if space.eq_ignore_ascii_case("rgbi") {
        let is_valid = numbers.iter().all(|number| (0.0..=1.0).contains(number));
        is_valid.then_some(numbers)
    } else {
        cie::intensities(space, numbers)
    }
}

/// The channels that make the monitor give off `light`.
fn levels(light: [f64; 3]) -> [u16; 3] {
    std::array::from_fn(|index| {
        ((light[index].powf(GAMMA[index].recip()) * 255.0).round() as u16) << 8
    })
}

type Rgb = (u8, u8, u8);

/// X's classic names come first, and then those that it took from the web.
fn named(name: &str) -> Option<Rgb> {
    if name.eq_ignore_ascii_case("rebecca purple") {
        return web_color("RebeccaPurple");
    }
    x11_color(name)
        .or_else(|| web_color(name))
        .or_else(|| x11_color(&disputed_after("x11", name)?))
        .or_else(|| web_color(&disputed_after("web", name)?))
}

fn x11_color(name: &str) -> Option<Rgb> {
    find_ignoring_case(&X_MAP, name)
}

fn web_color(name: &str) -> Option<Rgb> {
    find_ignoring_case(&HTML_MAP, name)
}

fn find_ignoring_case(colors: &HashMap<&str, Rgb>, name: &str) -> Option<Rgb> {
    let (_, rgb) = colors
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(*rgb)
}

/// The disputed name that follows `prefix`, spelt as the tables have it.
fn disputed_after(prefix: &str, name: &str) -> Option<String> {
    let name = after_prefix(name, prefix)?.trim_ascii_start();
    let name = name.to_ascii_lowercase().replace("grey", "gray");
    DISPUTED.contains(&name.as_str()).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<[u16; 4]> {
        parse(text).map(|Rgba { r, g, b, a }| [r, g, b, a])
    }

    #[test]
    fn hash_digits_are_high_bits_and_rgb_digits_are_scaled() {
        assert_eq!(read("#fff"), Some([0xf000, 0xf000, 0xf000, 0xffff]));
        assert_eq!(read("#1a2B3c"), Some([0x1a00, 0x2b00, 0x3c00, 0xffff]));
        assert_eq!(read("RGB:f/80/123"), Some([0xffff, 0x8080, 4657, 0xffff]));
    }

    #[test]
    fn intensities_are_gamma_corrected() {
        assert_eq!(read("rgbi:0.5/0/1"), Some([0xc100, 0, 0xff00, 0xffff]));
        assert_eq!(read("RGBi:0,5/0/1"), read("rgbi:0.5/0/1"));
    }

    #[test]
    fn cie_colors_come_out_as_intensities() {
        assert_eq!(read("CIEXYZ:1/1/1"), read("rgbi:1/1/1"));
        assert_eq!(read("[50]CIELab:50/0/0"), read("[50]rgbi:.184/.184/.184"));
    }

    #[test]
    fn names_are_the_x_servers() {
        assert_eq!(parse("Dark Slate GRAY"), Some(Rgba::rgb8(47, 79, 79)));
        assert_eq!(parse("green"), Some(Rgba::rgb8(0, 255, 0)));
        assert_eq!(parse("web green"), Some(Rgba::rgb8(0, 128, 0)));
        assert_eq!(parse("X11Grey"), Some(Rgba::rgb8(190, 190, 190)));
        assert_eq!(parse("teal"), Some(Rgba::rgb8(0, 128, 128)));
    }

    #[test]
    fn alpha_is_premultiplied() {
        assert_eq!(read("[50]red"), Some([0x8000, 0, 0, 0x8000]));
        assert_eq!(
            read("rgba:ffff/0000/8000/4000"),
            Some([0x4000, 0, 0x2000, 0x4000])
        );
        assert_eq!(
            read("rgba:0000/0000/0200/ff00"),
            Some([0, 0, 0x200, 0xffff])
        );
    }

    #[test]
    fn mistakes_are_refused() {
        let mistakes = [
            "",
            "#",
            "#12345",
            "#ggg",
            "#+1+1+1",
            "#é1",
            "#123456789012345",
            "rgb:1/2",
            "rgb:12345/1/1",
        ];
        for text in mistakes.into_iter().chain([
            "rgba:ff/ff/ff/ff",
            "rgbi:2/0/0",
            "CIELab:50/1",
            "hsl:0/0/0",
            "[x]red",
            "[50",
            "webred",
        ]) {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_mistake_is_reported_and_pink() {
        let (color, said) = crate::report::capture(|| parse_or_pink("blurple"));
        assert_eq!(color, PINK);
        assert!(String::from_utf8_lossy(&said).contains("blurple"));
    }

    #[test]
    fn numbers_name_palette_slots() {
        assert_eq!(
            ["0", "15", "255", "256", "red"].map(alias),
            [Some(2), Some(17), Some(257), None, None]
        );
    }
}

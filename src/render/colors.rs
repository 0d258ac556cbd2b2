//! From a cell's style to the colours and lines that it is drawn with.

use super::settings::DrawSettings;
use crate::config::color::slot;
use crate::font::FontStyle;
use crate::screen::frame::CursorShape;
use crate::screen::style::{Color, Effects, Paint, Style, Styles};
use crate::terminal::palette::Argb;
use crate::terminal::palette::Palette;

/// The background of a cell that shows the window's background image.
pub const SEE_THROUGH: Argb = 0;

/// A style with its final colours, after the palette and the settings have had their say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResolvedStyle {
    pub fg: Argb,
    pub bg: Argb,
    pub font_style: FontStyle,
    /// The underline's colour, if there is one.
    pub underline: Option<Argb>,
    pub effects: Effects,
    pub blinks: bool,
}

impl ResolvedStyle {
    #[inline]
    pub fn has_lines_or_effects(&self) -> bool {
        self.underline.is_some() || !self.effects.is_empty()
    }
}

pub struct StyleResolver<'a> {
    palette: &'a Palette,
    styles: &'a Styles,
    settings: &'a DrawSettings,
}

impl<'a> StyleResolver<'a> {
    pub fn new(palette: &'a Palette, styles: &'a Styles, settings: &'a DrawSettings) -> Self {
        Self {
            palette,
            styles,
            settings,
        }
    }

    #[inline(always)]
    pub fn resolve(&self, style: Style) -> ResolvedStyle {
        let paint = self.styles.paint(style);
        if style.has(Style::EMPHASIS | Style::SELECTED) || !paint.effects.is_empty() {
            return self.resolve_unusual(style);
        }
        ResolvedStyle {
            fg: self.palette.argb(paint.fg),
            bg: self.background(paint.bg),
            font_style: FontStyle::default(),
            underline: None,
            effects: paint.effects,
            blinks: false,
        }
    }

    /// Looks the paint up again, so that [`Self::resolve`] can keep its own in registers.
    #[inline(never)]
    fn resolve_unusual(&self, style: Style) -> ResolvedStyle {
        self.resolve_fully(style, self.styles.paint(style))
    }

    /// The style of the cell that the cursor is on.
    pub fn resolve_under_cursor(&self, style: Style) -> ResolvedStyle {
        let style = Style(style.0 & !Style::SELECTED);
        if !self.settings.focused || self.settings.cursor_shape != CursorShape::Block {
            return self.resolve(style);
        }
        let fg = self.slot_or(slot::CURSOR, Color::FOREGROUND);
        let bg = self.slot_or(slot::CURSOR_TEXT, Color::BACKGROUND);
        let paint = self.styles.paint(style);
        let paint = Paint {
            fg,
            bg,
            underline: fg,
            effects: paint.effects - Effects::DIM,
            ..paint
        };
        let resolved = self.resolve_fully(Style(style.0 ^ Style::REVERSE), paint);
        ResolvedStyle {
            underline: resolved.underline.map(|_| self.palette.argb(fg)),
            ..resolved
        }
    }

    fn resolve_fully(&self, style: Style, paint: Paint) -> ResolvedStyle {
        let (fg, bg) = self.colors(style, &paint);
        let mut effects = paint.effects;
        let blinks =
            style.has(Style::BLINK) && (fg == Color::BACKGROUND || bg == Color::BACKGROUND);
        if blinks && self.settings.blink_hidden {
            effects |= Effects::CONCEALED;
        }
        let mut text = self.palette.argb(fg);
        if effects.contains(Effects::DIM) {
            text = dim(text, self.palette.argb(bg));
        }
        let underline = (style.has(Style::UNDERLINE) && fg != bg).then(|| match paint.underline {
            Color::FOREGROUND if self.palette.get(slot::UNDERLINE).is_none() => text,
            Color::FOREGROUND => self.palette.argb(Color::slot(slot::UNDERLINE)),
            own => self.palette.argb(own),
        });
        ResolvedStyle {
            fg: text,
            bg: self.background(bg),
            font_style: style.into(),
            underline,
            effects,
            blinks,
        }
    }

    /// The foreground and background, after emphasis, selection and reverse video.
    fn colors(&self, style: Style, paint: &Paint) -> (Color, Color) {
        let mut fg = self.brightened(paint.fg, style.has(Style::BOLD));
        let bg = self.brightened(paint.bg, style.has(Style::BLINK));
        for (emphasis, slot) in [
            (Style::BOLD, slot::BOLD),
            (Style::ITALIC, slot::ITALIC),
            (Style::UNDERLINE, slot::UNDERLINED),
        ] {
            if style.has(emphasis) && fg == Color::FOREGROUND {
                fg = self.slot_or(slot, fg);
            }
        }
        let is_reversed = style.has(Style::REVERSE);
        if style.has(Style::SELECTED) && self.palette.get(slot::HIGHLIGHT).is_some() {
            // Selecting has flipped the reverse bit, so this is the colour that the text had before.
            let text = if is_reversed { fg } else { bg };
            return (
                self.slot_or(slot::HIGHLIGHT_TEXT, text),
                Color::slot(slot::HIGHLIGHT),
            );
        }
        match is_reversed {
            true if fg == bg => (Color::BACKGROUND, Color::FOREGROUND),
            true => (bg, fg),
            false => (fg, bg),
        }
    }

    fn brightened(&self, color: Color, is_intense: bool) -> Color {
        if !is_intense || !self.settings.intensity_styles || color.exact().is_some() {
            return color;
        }
        let slot = color.nearest_slot();
        if (slot::PALETTE..slot::PALETTE + 8).contains(&slot) {
            Color::slot(slot + 8)
        } else {
            color
        }
    }

    #[inline]
    fn background(&self, color: Color) -> Argb {
        let shows_image = self.settings.has_background_image && color == Color::BACKGROUND;
        if shows_image {
            SEE_THROUGH
        } else {
            self.palette.argb(color)
        }
    }

    fn slot_or(&self, slot: u16, otherwise: Color) -> Color {
        if self.palette.get(slot).is_some() {
            Color::slot(slot)
        } else {
            otherwise
        }
    }
}

/// Moves a colour two fifths of the way to its background, so that it is faint on light ones too.
fn dim(text: Argb, background: Argb) -> Argb {
    let text = text.to_be_bytes().map(u16::from);
    let background = background.to_be_bytes().map(u16::from);
    u32::from_be_bytes(std::array::from_fn(|channel| {
        ((3 * text[channel] + 2 * background[channel]) / 5) as u8
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::color::Rgba;

    const SETTINGS: DrawSettings = DrawSettings {
        focused: true,
        cursor_shape: CursorShape::Block,
        intensity_styles: true,
        blink_hidden: false,
        has_background_image: false,
        buffered: true,
        is_flood: false,
    };
    const RED: Style = Style::plain(slot::PALETTE + 1, slot::BACKGROUND);

    fn with(style: Style, attributes: u32) -> Style {
        Style(style.0 | attributes)
    }

    fn palette(colors: &[(u16, u8)]) -> Palette {
        let mut palette = Palette::new();
        colors
            .iter()
            .for_each(|&(slot, blue)| palette.set(slot, Rgba::rgb8(0, 0, blue)));
        palette
    }

    fn rgb(resolved: ResolvedStyle) -> (u32, u32) {
        (resolved.fg & 0xff_ffff, resolved.bg & 0xff_ffff)
    }

    fn resolved(palette: &Palette, settings: &DrawSettings, style: Style) -> ResolvedStyle {
        StyleResolver::new(palette, &Styles::default(), settings).resolve(style)
    }

    #[test]
    fn bold_brightens_only_with_intensity_styles() {
        let bold = with(RED, Style::BOLD);
        assert_eq!(rgb(resolved(&palette(&[]), &SETTINGS, bold)).0, 0xff0000);
        assert_eq!(
            rgb(resolved(
                &palette(&[]),
                &DrawSettings {
                    intensity_styles: false,
                    ..SETTINGS
                },
                bold
            ))
            .0,
            0xcd0000
        );
    }

    #[test]
    fn emphasis_colours_replace_the_default_foreground_only() {
        let palette = palette(&[(slot::BOLD, 1), (slot::ITALIC, 2), (slot::UNDERLINED, 3)]);
        let text = |style| rgb(resolved(&palette, &SETTINGS, style)).0;
        assert_eq!(text(with(Style::DEFAULT, Style::BOLD | Style::ITALIC)), 1);
        assert_eq!(
            text(with(Style::DEFAULT, Style::ITALIC | Style::UNDERLINE)),
            2
        );
        assert_eq!(text(with(Style::DEFAULT, Style::UNDERLINE)), 3);
        assert_eq!(text(with(RED, Style::UNDERLINE)), 0xcd0000);
    }

    #[test]
    fn a_highlight_keeps_the_text_colour_unless_it_has_its_own() {
        let selected = with(RED, Style::SELECTED | Style::REVERSE);
        assert_eq!(
            rgb(resolved(&palette(&[]), &SETTINGS, selected)),
            (0xffffff, 0xcd0000)
        );
        assert_eq!(
            rgb(resolved(
                &palette(&[(slot::HIGHLIGHT, 9)]),
                &SETTINGS,
                selected
            )),
            (0xcd0000, 9)
        );
        assert_eq!(
            rgb(resolved(
                &palette(&[(slot::HIGHLIGHT, 9), (slot::HIGHLIGHT_TEXT, 8)]),
                &SETTINGS,
                selected
            )),
            (8, 9)
        );
    }

    #[test]
    fn selecting_invisible_text_shows_it() {
        let invisible = with(
            Style::plain(slot::PALETTE + 1, slot::PALETTE + 1),
            Style::REVERSE,
        );
        assert_eq!(
            rgb(resolved(&palette(&[]), &SETTINGS, invisible)),
            (0xffffff, 0)
        );
    }

    #[test]
    fn text_blinks_only_beside_the_default_background() {
        let hidden = DrawSettings {
            blink_hidden: true,
            ..SETTINGS
        };
        assert!(
            resolved(&palette(&[]), &hidden, with(RED, Style::BLINK))
                .effects
                .contains(Effects::CONCEALED)
        );
        let on_red = resolved(
            &palette(&[]),
            &hidden,
            with(Style::plain(0, slot::PALETTE + 1), Style::BLINK),
        );
        assert_eq!((on_red.blinks, rgb(on_red).1), (false, 0xff0000));
    }

    #[test]
    fn the_block_cursor_has_its_own_colours() {
        let palette = palette(&[(slot::CURSOR, 7)]);
        let styles = Styles::default();
        assert_eq!(
            rgb(StyleResolver::new(&palette, &styles, &SETTINGS).resolve_under_cursor(RED)),
            (0xffffff, 7)
        );
    }
}

//! What an input method is told about the window: the style of preedit, and where and how to show it.

use x11rb::protocol::xproto::Window;
use xim_parser::{
    Attribute, AttributeName as Name, FontSet, InputStyle, Point, ReadError, Reader, Rectangle,
    XimRead, XimWrite,
};

/// The terminal's window as an input method needs to know it, in pixels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// The corner of the text within the top-level window.
    pub origin: (i16, i16),
    pub size: (u16, u16),
    /// The left end of the cursor's baseline, within the top-level window.
    pub spot: (i16, i16),
    pub line_height: u16,
    pub foreground: u32,
    pub background: u32,
}

/// The first style that the server has: of those in `preeditType`, and then of the usual ones.
pub fn choose_style(wanted: &str, can_draw: bool, offered: &[InputStyle]) -> Option<InputStyle> {
    let style = |name: &str| match name.trim() {
        "OverTheSpot" => InputStyle::PREEDIT_POSITION | InputStyle::STATUS_NOTHING,
        "OffTheSpot" => InputStyle::PREEDIT_AREA | InputStyle::STATUS_AREA,
        "OnTheSpot" if can_draw => InputStyle::PREEDIT_CALLBACKS | InputStyle::STATUS_NOTHING,
        "None" => InputStyle::PREEDIT_NONE | InputStyle::STATUS_NONE,
        _ => InputStyle::PREEDIT_NOTHING | InputStyle::STATUS_NOTHING,
    };
    let names = wanted
        .split_terminator(',')
        .chain(["OverTheSpot", "OffTheSpot", "Root", "None"]);
    names.map(style).find(|style| offered.contains(style))
}

/// The numbers that a server has given to attributes. Those it does not know are left out of requests.
#[derive(Default)]
pub struct Vocabulary(Vec<(Name, u16)>);

impl Vocabulary {
    /// Reads a list of that many bytes. The codec's own reader gives up at any attribute it does not know.
    pub fn read(reader: &mut Reader, len: u16) -> Result<Self, ReadError> {
        let mut list = Reader::new(reader.consume(len.into())?);
        let mut known = Vec::new();
        while list.cursor() > 0 {
            let id = list.u16()?;
            let _type = list.u16()?;
            match Name::read(&mut list) {
                Ok(name) => known.push((name, id)),
                Err(ReadError::InvalidData(..)) => {}
                Err(error) => return Err(error),
            }
            list.pad4()?;
        }
        Ok(Self(known))
    }

    pub fn id(&self, name: Name) -> Option<u16> {
        self.0
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, id)| *id)
    }

    fn value(&self, name: Name, value: impl XimWrite) -> Option<Attribute> {
        Some(Attribute {
            id: self.id(name)?,
            value: xim_parser::write_to_vec(value),
        })
    }

    fn nested(
        &self,
        name: Name,
        list: impl IntoIterator<Item = Option<Attribute>>,
    ) -> Option<Attribute> {
        let value: Vec<u8> = list
            .into_iter()
            .flatten()
            .flat_map(xim_parser::write_to_vec)
            .collect();
        Some(Attribute {
            id: self.id(name).filter(|_| !value.is_empty())?,
            value,
        })
    }

    /// The attributes that are fixed when a context is made.
    pub fn identity(
        &self,
        style: InputStyle,
        text_window: Window,
        top_window: Window,
    ) -> Vec<Attribute> {
        let style = self.value(Name::InputStyle, style);
        let windows = [
            self.value(Name::ClientWindow, text_window),
            self.value(Name::FocusWindow, top_window),
        ];
        [style].into_iter().chain(windows).flatten().collect()
    }

    /// Areas, colours and font, for the styles in which the server draws in our window.
    pub fn appearance(
        &self,
        style: InputStyle,
        layout: &Layout,
        font: &str,
        status_width: u16,
    ) -> Vec<Attribute> {
        let name = match font {
            "" => format!("-*-*-*-R-*-*-{}-*-*-*-*-*-*,*", layout.line_height),
            name => name.into(),
        };
        let drawn_in = |x, y, width, height| {
            [
                self.value(
                    Name::Area,
                    Rectangle {
                        x,
                        y,
                        width,
                        height,
                    },
                ),
                self.value(Name::Foreground, layout.foreground),
                self.value(Name::Background, layout.background),
                self.value(Name::FontSet, FontSet { name: name.clone() }),
            ]
        };
        let &Layout {
            origin: (x, y),
            size: (width, height),
            line_height,
            ..
        } = layout;
        if style.contains(InputStyle::PREEDIT_POSITION) {
            let mut preedit = Vec::from(drawn_in(x, y, width, height));
            preedit.push(self.spot_location(layout));
            return Vec::from_iter(self.nested(Name::PreeditAttributes, preedit));
        }
        if !style.contains(InputStyle::PREEDIT_AREA) {
            return self.spot(style, layout);
        }
        // The status and the preedit share the first row. Until the server says how much the status needs, it may take all.
        let indent = status_width.min(width / 2);
        let status_width = if indent == 0 { width } else { indent };
        let preedit = drawn_in(indent as i16, 0, width - indent, line_height);
        let status = drawn_in(0, 0, status_width, line_height);
        let preedit = self.nested(Name::PreeditAttributes, preedit);
        let status = self.nested(Name::StatusAttributes, status);
        preedit.into_iter().chain(status).collect()
    }

    /// The cursor's place, for the styles that follow it.
    pub fn spot(&self, style: InputStyle, layout: &Layout) -> Vec<Attribute> {
        let follows =
            style.intersects(InputStyle::PREEDIT_POSITION | InputStyle::PREEDIT_CALLBACKS);
        self.nested(
            Name::PreeditAttributes,
            follows.then(|| self.spot_location(layout)),
        )
        .into_iter()
        .collect()
    }

    fn spot_location(&self, layout: &Layout) -> Option<Attribute> {
        self.value(
            Name::SpotLocation,
            Point {
                x: layout.spot.0,
                y: layout.spot.1,
            },
        )
    }

    /// Asks how much room the status needs.
    pub fn status_query(&self) -> Option<Vec<u16>> {
        let names = [
            Name::StatusAttributes,
            Name::AreaNeeded,
            Name::SeparatorofNestedList,
        ];
        names.into_iter().map(|name| self.id(name)).collect()
    }
}

/// The width in the answer to [`Vocabulary::status_query`].
pub fn status_width(answer: &[Attribute]) -> Option<u16> {
    Some(first_value::<Rectangle>(&[first_value(answer)?])?.width)
}

pub fn first_value<T: XimRead>(attributes: &[Attribute]) -> Option<T> {
    xim_parser::read(&attributes.first()?.value).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unknown_attributes_and_types_are_passed_over() {
        let entry = |id: u16, name: &[u8; 6], len: u16| {
            [&[id, 20, len].map(u16::to_ne_bytes).concat(), &name[..]].concat()
        };
        let list = [entry(1, b"vendor", 6), entry(2, b"area\0\0", 4)].concat();
        assert_eq!(
            Vocabulary::read(&mut Reader::new(&list), 24).unwrap().0,
            [(Name::Area, 2)]
        );
        assert!(Vocabulary::read(&mut Reader::new(&list), 20).is_err());
    }

    #[test]
    fn the_users_style_comes_first_if_both_sides_can_do_it() {
        let root = InputStyle::PREEDIT_NOTHING | InputStyle::STATUS_NOTHING;
        let over = InputStyle::PREEDIT_POSITION | InputStyle::STATUS_NOTHING;
        let on = InputStyle::PREEDIT_CALLBACKS | InputStyle::STATUS_NOTHING;
        let offered = [root, over, on];
        assert_eq!(choose_style("", false, &offered), Some(over));
        assert_eq!(
            choose_style("OffTheSpot, OnTheSpot", true, &offered),
            Some(on)
        );
        assert_eq!(choose_style("OnTheSpot", false, &offered), Some(root));
        assert_eq!(choose_style("Root", true, &[on]), None);
    }
}

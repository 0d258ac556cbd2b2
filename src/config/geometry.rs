//! X geometry strings, such as `80x24-0+10`.

/// A size and a position, each part optional.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Geometry {
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub x: Option<Offset>,
    pub y: Option<Offset>,
}

/// A position along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offset {
    /// Counted rightwards or downwards, so `-10` gives -10.
    pub pixels: i32,
    /// Written with a minus: relative to where the window touches the right or bottom edge.
    pub from_far_edge: bool,
}

impl Geometry {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim_ascii();
        let mut rest = text.strip_prefix('=').unwrap_or(text);
        let mut geometry = Self {
            width: take_number(&mut rest),
            ..Self::default()
        };
        if let Some(after) = rest.strip_prefix(['x', 'X']) {
            rest = after;
            geometry.height = Some(take_number(&mut rest)?);
        }
        for axis in [&mut geometry.x, &mut geometry.y] {
            if !rest.is_empty() {
                *axis = Some(take_offset(&mut rest)?);
            }
        }
        rest.is_empty().then_some(geometry)
    }
}

fn take_number(rest: &mut &str) -> Option<u32> {
    let length = rest.bytes().take_while(u8::is_ascii_digit).count();
    let digits = &rest[..length];
    *rest = &rest[length..];
    // Only too many digits can fail to parse.
    (length > 0).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// Whether the sign was a minus.
fn take_sign(rest: &mut &str) -> Option<bool> {
    let is_minus = rest.starts_with('-');
    *rest = rest.strip_prefix(['+', '-'])?;
    Some(is_minus)
}

fn take_offset(rest: &mut &str) -> Option<Offset> {
    let from_far_edge = take_sign(rest)?;
    let is_negative = take_sign(rest).unwrap_or(false) != from_far_edge;
    let distance = i32::try_from(take_number(rest)?).unwrap_or(i32::MAX);
    Some(Offset {
        pixels: if is_negative { -distance } else { distance },
        from_far_edge,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset(pixels: i32, from_far_edge: bool) -> Option<Offset> {
        Some(Offset {
            pixels,
            from_far_edge,
        })
    }

    #[test]
    fn every_part_is_read() {
        let expected = Geometry {
            width: Some(80),
            height: Some(24),
            x: offset(0, true),
            y: offset(-7, false),
        };
        assert_eq!(Geometry::parse("=80X24-0+-7"), Some(expected));
    }

    #[test]
    fn any_part_may_be_missing() {
        assert_eq!(
            Geometry::parse("x30"),
            Some(Geometry {
                height: Some(30),
                ..Geometry::default()
            })
        );
        assert_eq!(
            Geometry::parse("-5"),
            Some(Geometry {
                x: offset(-5, true),
                ..Geometry::default()
            })
        );
    }

    #[test]
    fn a_mistake_spoils_the_whole() {
        for text in ["80x", "80*24", "80x24+", "80x24+1+2+3", "big"] {
            assert_eq!(Geometry::parse(text), None, "{text}");
        }
    }
}

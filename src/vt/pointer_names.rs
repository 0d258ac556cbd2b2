//! The shapes of the mouse pointer that a program can name.

/// A shape by its two names. Several shapes may share the nearest picture in the cursor font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointerShape {
    /// Its name in CSS and in today's cursor themes, if it has one there.
    pub css_name: Option<&'static str>,
    pub font_name: &'static str,
}

/// Where a name in the font stands for several, the first is the one that it means.
const CSS_SHAPES: [(&str, &str); 34] = [
    ("default", "left_ptr"),
    ("text", "xterm"),
    ("pointer", "hand2"),
    ("help", "question_arrow"),
    ("wait", "watch"),
    ("progress", "watch"),
    ("crosshair", "crosshair"),
    ("cell", "plus"),
    ("vertical-text", "xterm"),
    ("move", "fleur"),
    ("all-scroll", "fleur"),
    ("grab", "hand1"),
    ("grabbing", "fleur"),
    ("not-allowed", "circle"),
    ("no-drop", "circle"),
    ("alias", "left_ptr"),
    ("copy", "left_ptr"),
    ("context-menu", "left_ptr"),
    ("zoom-in", "plus"),
    ("zoom-out", "plus"),
    ("n-resize", "top_side"),
    ("ne-resize", "top_right_corner"),
    ("e-resize", "right_side"),
    ("se-resize", "bottom_right_corner"),
    ("s-resize", "bottom_side"),
    ("sw-resize", "bottom_left_corner"),
    ("w-resize", "left_side"),
    ("nw-resize", "top_left_corner"),
    ("ew-resize", "sb_h_double_arrow"),
    ("ns-resize", "sb_v_double_arrow"),
    ("col-resize", "sb_h_double_arrow"),
    ("row-resize", "sb_v_double_arrow"),
    ("nesw-resize", "top_right_corner"),
    ("nwse-resize", "sizing"),
];

/// The rest of the cursor font.
const OTHER_FONT_NAMES: &str = "X_cursor arrow based_arrow_down based_arrow_up boat bogosity \
    bottom_tee box_spiral center_ptr clock coffee_mug cross cross_reverse diamond_cross dot dotbox \
    double_arrow draft_large draft_small draped_box exchange gobbler gumby heart icon iron_cross \
    left_tee leftbutton ll_angle lr_angle man middlebutton mouse pencil pirate right_ptr right_tee \
    rightbutton rtl_logo sailboat sb_down_arrow sb_left_arrow sb_right_arrow sb_up_arrow shuttle \
    spider spraycan star target tcross top_left_arrow top_tee trek ul_angle umbrella ur_angle";

impl PointerShape {
    /// Only these names ever reach a theme's files or an answer.
    pub(super) fn named(name: &str) -> Option<Self> {
        let mut css_shapes = CSS_SHAPES.into_iter();
        if let Some((css, font)) = css_shapes.find(|&(css, font)| name == css || name == font) {
            return Some(Self {
                css_name: Some(css),
                font_name: font,
            });
        }
        let font_name = OTHER_FONT_NAMES.split(' ').find(|&known| known == name)?;
        Some(Self {
            css_name: None,
            font_name,
        })
    }
}

//! The constants of the package `urxvt`.

use x11rb::protocol::render::{PictOp, Repeat};
use x11rb::protocol::shape::{SK, SO};
use x11rb::protocol::xproto::{EXPOSE_EVENT, GrabMode, KEY_PRESS_EVENT, ModMask};

use super::bridge::constant;
use crate::config::color::slot;
use crate::reactor::Ready;
use crate::screen::modes::Modes;

/// The core protocol's events about input, in order of type.
const INPUT_EVENTS: &str = "KeyPress KeyRelease ButtonPress ButtonRelease MotionNotify EnterNotify \
    LeaveNotify FocusIn FocusOut KeymapNotify";

/// Its other events, which follow.
const WINDOW_EVENTS: &str = "Expose GraphicsExpose NoExpose VisibilityNotify CreateNotify DestroyNotify \
    UnmapNotify MapNotify MapRequest ReparentNotify ConfigureNotify ConfigureRequest GravityNotify \
    ResizeRequest CirculateNotify CirculateRequest PropertyNotify SelectionClear SelectionRequest \
    SelectionNotify ColormapNotify ClientMessage MappingNotify";

/// The bits of an event mask, lowest first.
const EVENT_MASKS: &str = "KeyPress KeyRelease ButtonPress ButtonRelease EnterWindow LeaveWindow \
    PointerMotion PointerMotionHint Button1Motion Button2Motion Button3Motion Button4Motion Button5Motion \
    ButtonMotion KeymapState Exposure VisibilityChange StructureNotify ResizeRedirect SubstructureNotify \
    SubstructureRedirect FocusChange PropertyChange ColormapChange OwnerGrabButton";

/// The bits of an event's state, lowest first.
const STATE_MASKS: &str =
    "Shift Lock Control Mod1 Mod2 Mod3 Mod4 Mod5 Button1 Button2 Button3 Button4 Button5";

/// The low bits of [`Modes`], lowest first.
const PRIVATE_MODES: &str = "132 132OK rVideo relOrigin Screen Autowrap aplCUR aplKP HaveBackSpace BackSpace \
    ShiftKeys VisibleCursor MouseX10 MouseX11 scrollBar TtyOutputInh Keypress smoothScroll vt52 LFNL \
    MouseBtnEvent MouseAnyEvent BracketPaste ExtMouseUTF8 ExtMouseUrxvt BlinkingCursor FocusEvent ExtMouseSGR";

/// RENDER's operators, which come in a plain, a disjoint and a conjoint series.
const PORTER_DUFF: &str =
    "Clear Src Dst Over OverReverse In InReverse Out OutReverse Atop AtopReverse Xor";

const BLEND_MODES: &str = "Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight \
    Difference Exclusion HSLHue HSLSaturation HSLColor HSLLuminosity";

pub fn define() {
    define_core();
    define_extensions();
    define_terminal();
}

/// Defines consecutive numbers. Each name replaces the `*` of `pattern`.
fn numbers(pattern: &str, first: impl Into<u32>, names: &str) {
    for (name, value) in names.split(' ').zip(first.into()..) {
        constant(&pattern.replace('*', name), value);
    }
}

/// Defines consecutive bits, as [`numbers`] does numbers.
fn bits(pattern: &str, first: u32, names: &str) {
    for (name, bit) in names.split(' ').zip(first..) {
        constant(&pattern.replace('*', name), 1_u32 << bit);
    }
}

fn define_core() {
    numbers("*", KEY_PRESS_EVENT, INPUT_EVENTS);
    numbers("*", EXPOSE_EVENT, WINDOW_EVENTS);
    bits("*Mask", 0, EVENT_MASKS);
    bits("*Mask", 0, STATE_MASKS);
    numbers("GrabMode*", GrabMode::SYNC, "Sync Async");
    constant("AnyModifier", u16::from(ModMask::ANY));
    for name in ["None", "NoSymbol", "NoEventMask", "CurrentTime"] {
        constant(name, x11rb::NONE);
    }
}

fn define_extensions() {
    numbers("PictOp*", PictOp::CLEAR, PORTER_DUFF);
    numbers("PictOp*", PictOp::ADD, "Add Saturate");
    numbers("PictOpDisjoint*", PictOp::DISJOINT_CLEAR, PORTER_DUFF);
    numbers("PictOpConjoint*", PictOp::CONJOINT_CLEAR, PORTER_DUFF);
    numbers("PictOp*", PictOp::MULTIPLY, BLEND_MODES);
    numbers("PictStandard*", 0_u8, "ARGB32 RGB24 A8 A4 A1");
    numbers("Repeat*", Repeat::NONE, "None Normal Pad Reflect");
    numbers("Shape*", SO::SET, "Set Union Intersect Subtract Invert");
    numbers("Shape*", SK::BOUNDING, "Bounding Clip Input");
    bits("XIM*", 0, "Reverse Underline Highlight");
    // "Backword" is Xlib's spelling.
    bits(
        "XIM*",
        5,
        "Primary Secondary Tertiary VisibleToForward VisibleToBackword VisibleToCenter",
    );
}

fn define_terminal() {
    bits("PrivMode_*", 0, PRIVATE_MODES);
    constant("PrivMode_mouse_report", Modes::MOUSE_REPORTING.perl_bits());
    constant("PrivMode_Default", Modes::default().perl_bits());

    constant("EV_NONE", Ready::empty().bits());
    constant("EV_READ", Ready::READ.bits());
    constant("EV_WRITE", Ready::WRITE.bits());

    constant("Color_fg", slot::FOREGROUND);
    constant("Color_bg", slot::BACKGROUND);
    constant("Color_pointer_fg", slot::POINTER);
    constant("Color_pointer_bg", slot::POINTER_BACKGROUND);
    constant("Color_border", slot::BORDER);
    constant("Color_fade", slot::FADE);
    // The shadows are computed, so no resource names them.
    constant("NRS_COLORS", slot::TOP_SHADOW);
    constant("TOTAL_COLORS", slot::COUNT);
}

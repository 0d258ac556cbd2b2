//! The one door from a terminal to its extensions.

use std::cell::Cell;

use super::dimensions::{Pixel, Size};

macro_rules! hooks {
    ($($variant:ident $name:literal,)*) => {
        /// An event that extensions can subscribe to. Perl code uses the numbers, so the order is API.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Hook { $($variant,)* }

        impl Hook {
            /// Every hook with its name in `@urxvt::HOOKNAME`, by number.
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, $name),)*];
        }
    };
}

hooks! {
    Init "INIT",
    Destroy "DESTROY",
    Reset "RESET",
    Start "START",
    ChildStart "CHILD_START",
    ChildExit "CHILD_EXIT",
    SelBegin "SEL_BEGIN",
    SelExtend "SEL_EXTEND",
    SelMake "SEL_MAKE",
    SelGrab "SEL_GRAB",
    SelClick "SEL_CLICK",
    ViewChange "VIEW_CHANGE",
    ScrollBack "SCROLL_BACK",
    LineUpdate "LINE_UPDATE",
    AddLines "ADD_LINES",
    OscSeq "OSC_SEQ",
    OscSeqPerl "OSC_SEQ_PERL",
    TtWrite "TT_WRITE",
    RefreshBegin "REFRESH_BEGIN",
    RefreshEnd "REFRESH_END",
    Action "ACTION",
    UserCommand "USER_COMMAND",
    RegisterCommand "REGISTER_COMMAND",
    RootEvent "ROOT_EVENT",
    XEvent "X_EVENT",
    FocusIn "FOCUS_IN",
    FocusOut "FOCUS_OUT",
    KeyPress "KEY_PRESS",
    KeyRelease "KEY_RELEASE",
    ButtonPress "BUTTON_PRESS",
    ButtonRelease "BUTTON_RELEASE",
    MotionNotify "MOTION_NOTIFY",
    MapNotify "MAP_NOTIFY",
    UnmapNotify "UNMAP_NOTIFY",
    ConfigureNotify "CONFIGURE_NOTIFY",
    ClientMessage "CLIENT_MESSAGE",
    WmDeleteWindow "WM_DELETE_WINDOW",
    WmProtocols "WM_PROTOCOLS",
    PropertyNotify "PROPERTY_NOTIFY",
    ResizeAllWindows "RESIZE_ALL_WINDOWS",
    SizeChange "SIZE_CHANGE",
    PositionChange "POSITION_CHANGE",
    RootpmapChange "ROOTPMAP_CHANGE",
    XimPreeditStart "XIM_PREEDIT_START",
    XimPreeditDone "XIM_PREEDIT_DONE",
    XimPreeditDraw "XIM_PREEDIT_DRAW",
    XimPreeditCaret "XIM_PREEDIT_CARET",
    CustomRend "CUSTOM_REND",
    Bell "BELL",
    TtPaste "TT_PASTE",
    Picture "PICTURE",
}

/// An event of the front end. It is only spelled out if a hook wants it.
pub trait EventFields {
    /// The event as Perl sees it, with Xlib's names for the fields.
    fn fields(&self) -> Vec<(&'static str, i64)>;

    /// Where the pointer was, for keys, buttons and motion.
    fn pointer(&self) -> Option<Pixel>;
}

/// An argument of a hook.
#[derive(Clone, Copy)]
pub enum Arg<'a> {
    Int(i64),
    Bytes(&'a [u8]),
    Text(&'a str),
    Event(&'a dyn EventFields),
}

/// Runs a hook, and returns whether it consumed the event.
type Invoke = Box<dyn Fn(Hook, &[Arg]) -> bool>;

/// Which hooks a terminal's extensions want, and the way to them.
pub struct Hooks {
    /// One bit for each hook, so that an unwanted one costs next to nothing.
    subscriptions: Cell<u64>,
    has_responded: Cell<bool>,
    invoke: Invoke,
}

impl Hooks {
    pub(super) fn new(invoke: Invoke) -> Self {
        Self {
            subscriptions: Cell::new(0),
            has_responded: Cell::new(false),
            invoke,
        }
    }

    #[inline]
    pub fn is_subscribed(&self, hook: Hook) -> bool {
        self.subscriptions.get() & hook.bit() != 0
    }

    pub(super) fn set_subscribed(&self, hook: Hook, wanted: bool) {
        let others = self.subscriptions.get() & !hook.bit();
        let bit = if wanted { hook.bit() } else { 0 };
        self.subscriptions.set(others | bit);
    }

    pub(super) fn invoke(&self, hook: Hook, args: &[Arg]) -> bool {
        (self.invoke)(hook, args)
    }

    /// Runs `on_destroy`, and no hook after it.
    pub(super) fn finish(&self) {
        self.invoke(Hook::Destroy, &[]);
        self.subscriptions.set(0);
    }

    /// Notes that a selection was grabbed or something was sent, which shows that a hook has acted.
    pub(super) fn note_response(&self) {
        self.has_responded.set(true);
    }

    /// Whether there was a response since this was last asked.
    pub(super) fn take_response(&self) -> bool {
        self.has_responded.take()
    }
}

impl Hook {
    #[inline]
    fn bit(self) -> u64 {
        1 << self as u32
    }
}

impl Arg<'_> {
    /// A width and a height, as the hooks of a resize get them.
    pub fn of_size(size: Size) -> [Self; 2] {
        [size.width, size.height].map(|pixels| Self::Int(pixels.into()))
    }
}

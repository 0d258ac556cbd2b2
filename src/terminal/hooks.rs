//! The one door from a terminal to its extensions.

use std::rc::Rc;

use super::Terminal;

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
}

/// An argument of a hook.
#[derive(Clone, Copy)]
pub enum Arg<'a> {
    Int(i64),
    Bytes(&'a [u8]),
    Text(&'a str),
    /// Perl sees a hash of the event's fields.
    Event(&'a x11rb::protocol::Event),
}

/// Whatever runs a terminal's extensions. It is called with nothing borrowed, and may call back in.
pub trait Host {
    /// The terminal has its settings and display, but no windows yet: load extensions and run `on_init`.
    fn prepare(&self, terminal: &Rc<Terminal>);

    /// Runs a hook that the terminal has a subscription for. Returns whether it consumed the event.
    ///
    /// `Hook::Destroy` arrives with or without a subscription, and is the last call for that terminal.
    fn invoke(&self, terminal: &Rc<Terminal>, hook: Hook, args: &[Arg]) -> bool;
}

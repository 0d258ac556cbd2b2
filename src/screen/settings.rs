//! What the user has chosen for the screen.

/// When long lines are wrapped anew, as opposed to being cut or padded row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrap {
    /// Once output has scrolled into history.
    Auto,
    Always,
    Never,
}

/// The user's settings that the screen obeys.
#[derive(Clone, Copy, Debug)]
pub struct ScreenSettings {
    /// Output brings the view back to the bottom.
    pub follow_output: bool,
    /// A view that is scrolled back moves along with its text.
    pub view_follows_text: bool,
    pub alternate_screen: bool,
    /// Lines that scroll off the alternate screen enter history.
    pub alternate_history: bool,
    /// Clearing the primary screen first moves its text into history.
    pub save_on_clear: bool,
    /// Tabs over blank cells are stored, so that they are copied as tabs.
    pub keep_tabs: bool,
    pub rewrap: Rewrap,
}

impl Default for ScreenSettings {
    fn default() -> Self {
        Self {
            follow_output: true,
            view_follows_text: false,
            alternate_screen: true,
            alternate_history: true,
            save_on_clear: false,
            keep_tabs: true,
            rewrap: Rewrap::Auto,
        }
    }
}

//! One row of the table of settings.

use super::ids::{Flag, Resource};
use super::value::Kind;

/// A setting: where its value is kept, how users name it, and what the manual says of it.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub resource: Option<Resource>,
    pub flag: Option<Flag>,
    pub kind: Kind,
    /// The resource name, which is the long option too.
    pub name: Option<&'static str>,
    /// The short options, with spaces between.
    options: &'static str,
    /// The short option turns the flag off, not on.
    pub is_option_inverted: bool,
    pub is_on_by_default: bool,
    pub summary: &'static str,
    /// Whole sentences that the manual adds to the summary.
    pub details: &'static str,
}

/// The settings under one heading of the manual.
pub struct Topic {
    pub title: &'static str,
    pub settings: &'static [Setting],
}

const BLANK: Setting = Setting {
    resource: None,
    flag: None,
    kind: Kind::Boolean,
    name: None,
    options: "",
    is_option_inverted: false,
    is_on_by_default: false,
    summary: "",
    details: "",
};

impl Setting {
    pub const fn value(
        resource: Resource,
        name: &'static str,
        kind: Kind,
        summary: &'static str,
    ) -> Self {
        Self {
            name: Some(name),
            ..Self::argument(resource, "", kind, summary)
        }
    }

    pub const fn color(slot: u16, name: &'static str, summary: &'static str) -> Self {
        Self::value(Resource::color(slot), name, Kind::Color, summary)
    }

    pub const fn boolean(
        resource: Resource,
        flag: Flag,
        name: &'static str,
        summary: &'static str,
    ) -> Self {
        Self {
            flag: Some(flag),
            ..Self::value(resource, name, Kind::Boolean, summary)
        }
    }

    /// A value that only the command line can give.
    pub const fn argument(
        resource: Resource,
        options: &'static str,
        kind: Kind,
        summary: &'static str,
    ) -> Self {
        Self {
            resource: Some(resource),
            options,
            kind,
            summary,
            ..BLANK
        }
    }

    /// A flag that only the command line can give.
    pub const fn switch(flag: Flag, options: &'static str, summary: &'static str) -> Self {
        Self {
            flag: Some(flag),
            options,
            summary,
            ..BLANK
        }
    }

    pub const fn short(self, options: &'static str) -> Self {
        Self { options, ..self }
    }

    pub const fn short_for_off(self, options: &'static str) -> Self {
        Self {
            options,
            is_option_inverted: true,
            ..self
        }
    }

    pub const fn on(self) -> Self {
        Self {
            is_on_by_default: true,
            ..self
        }
    }

    pub const fn more(self, details: &'static str) -> Self {
        Self { details, ..self }
    }

    /// Whether `name`, without its dash, is one of the short options.
    pub fn has_option(&self, name: &str) -> bool {
        self.options().any(|option| option == name)
    }

    /// The short options without their dash, the usual one first.
    pub fn options(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.options.split_ascii_whitespace()
    }
}

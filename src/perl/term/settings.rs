//! Resources, options, and how the terminal was started.

use super::object::{TERM, Term};
use crate::config::color::slot;
use crate::config::{Flag, Resource};
use crate::perl::bridge::{Bytes, List, Nullable, Package, Value, constant};
use crate::report::Result;

pub fn define() {
    constant("NUM_RESOURCES", Resource::COUNT as i64);
    Package("urxvt").define("_options", || {
        let pair = |&(flag, name): &(Flag, &str)| {
            [
                Value::Bytes(name.into()),
                Value::Integer(flag.index() as i64),
            ]
        };
        // Menus are built from this hash, so the flags that urxvt lacks stay out of it.
        List::of(Flag::ALL[..Flag::Dockapp.index()].iter().flat_map(pair))
    });

    TERM.define("_resource", resource);
    TERM.define("option", option);
    TERM.define("x_resource", |term: Term, name: String| {
        term.visible_settings().x_resource(&name).map(Bytes::from)
    });
    TERM.define(
        "put_option_db",
        |term: Term, specifier: String, Bytes(value)| {
            term.settings.borrow_mut().put_option_db(&specifier, &value);
        },
    );
    TERM.define("_keysym_resources", |term: Term| {
        List::of(
            term.visible_settings()
                .keysyms()
                .into_iter()
                .map(|(_, action)| Bytes(action)),
        )
    });

    TERM.define("argv", |term: Term| {
        List::of(term.settings.borrow().argv().iter().cloned().map(Bytes))
    });
    TERM.define("envv", |term: Term| {
        List::of(
            term.settings
                .borrow()
                .env()
                .entries()
                .iter()
                .cloned()
                .map(Bytes),
        )
    });
    TERM.define("display_id", |term: Term| {
        let window = term.window().ok()?;
        Some(Bytes::from(window.state.display.name.as_bytes()))
    });
    TERM.define("working_directory", |term: Term| {
        term.osc.working_directory().map(Bytes)
    });

    TERM.define("locale", |term: Term| {
        Bytes::from(term.locale().name().as_bytes())
    });
    TERM.define(
        "locale_encode",
        |term: Term, Nullable(text): Nullable<String>| {
            text.map(|text| Bytes(term.locale().encode(&text)))
        },
    );
    TERM.define(
        "locale_decode",
        |term: Term, Nullable(bytes): Nullable<Bytes>| {
            bytes.map(|Bytes(bytes)| term.locale().decode(&bytes))
        },
    );
}

/// Reads, and perhaps replaces, the resource that comes `offset` after the named one, or after none.
fn resource(
    term: Term,
    name: String,
    offset: i32,
    new: Option<Nullable<Bytes>>,
) -> Result<Option<Bytes>> {
    let base = match name.as_str() {
        "" => 0,
        name => Resource::from_perl_name(name)
            .ok_or_else(|| error!("no such resource '{name}'"))?
            .index(),
    };
    let resource = base
        .checked_add_signed(offset as isize)
        .and_then(Resource::from_index);
    let resource = resource.ok_or_else(|| error!("no such resource '{name}+{offset}'"))?;
    let read = |resource| term.visible_settings().get(resource).map(Bytes::from);
    let mut old = read(resource);
    // urxvt copies the background to a border that has no colour. Ours follows the background instead.
    if resource == Resource::Color(slot::BORDER) && term.is_laid_out() {
        old = old.or_else(|| read(Resource::Color(slot::BACKGROUND)));
    }
    if let Some(Nullable(value)) = new {
        term.settings
            .borrow_mut()
            .set(resource, value.map(|Bytes(value)| value));
        if term.is_laid_out() {
            term.preferences.configure_screen();
        }
    }
    Ok(old)
}

/// A name that `%urxvt::OPTION` lacks arrives as 0, and is always off.
fn option(term: Term, number: i32, new: Option<i32>) -> Result<bool> {
    let Some(flag) = Flag::from_index(number as usize) else {
        return Ok(false);
    };
    let old = term.flag(flag);
    if let Some(value @ 0..) = new {
        term.preferences.set_flag(flag, value != 0)?;
    }
    Ok(old)
}

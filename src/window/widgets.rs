//! The X windows of a terminal and what draws in them, made as its settings say.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::rc::Rc;

use x11rb::protocol::xproto::Window as WindowId;

use super::fonts;
use super::state::State;
use crate::config::color::slot;
use crate::config::{Flag, Resource, Settings};
use crate::font::Fonts;
use crate::render::image::{self, Wallpaper};
use crate::render::scrollbar::{Align, Scrollbar, ScrollbarConfig, ScrollbarStyle};
use crate::render::{PainterChoice, Renderer};
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::{Context, Size};
use crate::x11::Visual;
use crate::x11::window::{Background, InitialState, Spacing, WindowSettings, Windows};

const DEFAULT_INTERNAL_BORDER: u16 = 2;
/// Far beyond any use, and small enough to leave room for the text.
const MAX_SCROLLBAR_THICKNESS: i64 = 1000;

/// What the parts of a realized window share.
pub struct Widgets {
    // The renderer comes first so that it is dropped before the windows that it draws in.
    pub(super) renderer: Shared<Renderer>,
    pub(super) fonts: Shared<Fonts>,
    pub(super) scrollbar: Shared<Scrollbar>,
    pub windows: Shared<Windows>,
    pub visual: Rc<Visual>,
}

impl Widgets {
    pub(super) fn create(state: &State) -> Result<Rc<Self>> {
        let display = &state.display;
        let context = &state.terminal.context;
        let fonts = fonts::load(display, context)?;
        let settings = context.settings.borrow();
        let depth = settings.id(Resource::Depth);
        let depth = depth.map(|bits| bits.clamp(0, u8::MAX.into()) as u8);
        let visual = Visual::choose(display, x_id(&settings, Resource::Visual), depth)?;
        let visual = Rc::new(visual);

        let bar = scrollbar_config(&settings);
        let shown_scrollbar = settings.flag(Flag::ScrollBar).then_some(bar);
        let words = settings.argv().iter().cloned();
        let argv: Vec<OsString> = words.map(OsString::from_vec).collect();
        let options = WindowSettings {
            geometry: context.geometry(),
            external_border: context.pixels(Resource::ExternalBorder).unwrap_or(0),
            name: settings.get(Resource::Name).unwrap_or_default(),
            argv: &argv,
            locale: &context.locale(),
            state: initial_state(&settings),
            override_redirect: settings.flag(Flag::OverrideRedirect),
            borderless: settings.flag(Flag::Borderless),
            transient_for: x_id(&settings, Resource::TransientFor),
            embed: x_id(&settings, Resource::Embed),
        };
        let windows = Windows::create(
            display,
            &visual,
            spacing(context, &fonts, shown_scrollbar),
            background(state, &visual, bar),
            &options,
        )?;
        set_names_and_icon(&windows, context)?;
        let mut renderer = Renderer::new(display, &visual, windows.vt)?;
        if let Some(painter) = settings.text(Resource::Painter) {
            renderer.choose_painter(PainterChoice::from_name(&painter));
        }

        Ok(Rc::new(Self {
            renderer: Shared::new(renderer),
            fonts: Shared::new(fonts),
            scrollbar: Shared::new(Scrollbar::new(bar, windows.layout().window.height)),
            windows: Shared::new(windows),
            visual,
        }))
    }
}

/// A setting that names something on the X server.
pub fn x_id(settings: &Settings, resource: Resource) -> Option<WindowId> {
    settings.id(resource).map(|id| id as WindowId)
}

/// The measures of a window with these fonts, and with a scrollbar or none.
pub fn spacing(context: &Context, fonts: &Fonts, scrollbar: Option<ScrollbarConfig>) -> Spacing {
    let border = context.pixels(Resource::InternalBorder);
    Spacing {
        cell: Size {
            width: fonts.metrics().width,
            height: fonts.metrics().height,
        },
        border: border.unwrap_or(DEFAULT_INTERNAL_BORDER),
        scrollbar: scrollbar.map(|bar| bar.gutter()),
    }
}

/// What the server should fill the windows with, going by the palette and the wallpaper.
pub fn background(state: &State, visual: &Visual, scrollbar: ScrollbarConfig) -> Background {
    let palette = state.terminal.colors.palette();
    let pixel = |slot: u16| visual.pixel(palette.color(slot));
    Background {
        text: pixel(slot::BACKGROUND),
        border: pixel(slot::BORDER),
        scrollbar: pixel(scrollbar.background_slot()),
        picture: state.wallpaper.borrow().as_ref().map(Wallpaper::backdrop),
    }
}

fn scrollbar_config(settings: &Settings) -> ScrollbarConfig {
    let thickness = settings.number(Resource::Thickness);
    ScrollbarConfig {
        style: ScrollbarStyle::from_name(&settings.text(Resource::ScrollStyle).unwrap_or_default()),
        thickness: thickness.map(|pixels| pixels.clamp(0, MAX_SCROLLBAR_THICKNESS) as i32),
        floating: settings.flag(Flag::ScrollBarFloating),
        on_right: settings.flag(Flag::ScrollBarRight),
        align: Align::from_name(&settings.text(Resource::ScrollBarAlign).unwrap_or_default()),
    }
}

fn initial_state(settings: &Settings) -> InitialState {
    if settings.flag(Flag::Iconic) {
        InitialState::Iconic
    } else if settings.flag(Flag::Dockapp) {
        InitialState::Docked
    } else {
        InitialState::Normal
    }
}

fn set_names_and_icon(windows: &Windows, context: &Context) -> Result<()> {
    let settings = context.settings.borrow();
    windows.set_title(&context.text(Resource::Title))?;
    windows.set_icon_name(&context.text(Resource::IconName))?;
    if let Some(file) = settings.get(Resource::IconFile) {
        let icon = image::load(&settings.env().resolve(file));
        let outcome = icon.and_then(|icon| windows.set_icon(&icon));
        context.life.report(outcome);
    }
    Ok(())
}

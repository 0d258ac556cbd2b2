//! `urxvt::img`, `urxvt::pixbuf`, and the terminal's methods that make and show images.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::rc::Rc;

use x11rb::protocol::render::{PictOp, Repeat};

use super::bridge::{Bytes, Class, Handle, Nullable, NumbersOrName, Package};
use super::term::Term;
use crate::config::color::{self, Rgba, slot};
use crate::picture::formats;
use crate::render::image::{self, Image, Matrix, Server, StandardFormat, Wallpaper, channel, rgba};
use crate::report::Result;
use crate::terminal::palette::unmultiplied;
use crate::window::Realized;

pub struct Img(RefCell<Image>);

impl Class for Img {
    const PACKAGE: &'static str = "urxvt::img";
}

/// A picture file that could be read. No method takes or shows one, so its pixels are not kept.
struct Pixbuf;

impl Class for Pixbuf {
    const PACKAGE: &'static str = "urxvt::pixbuf";
}

type This = Handle<Img>;

impl Img {
    pub fn get(&self) -> Image {
        self.0.borrow().clone()
    }
}

fn wrap(image: Image) -> This {
    Handle::new(Img(RefCell::new(image)))
}

pub fn define() {
    define_terminal_methods();
    define_measures();
    define_changes();
    define_derivations();
    Package("urxvt::pixbuf").define("new_from_file", |_class: Bytes, Bytes(path): Bytes| {
        image::load(OsStr::from_bytes(&path).as_ref())
            .ok()
            .map(|_| Handle::new(Pixbuf))
    });
}

fn realized(term: &Term) -> Result<Rc<Realized>> {
    let realized = term.window()?.realized().cloned();
    realized.ok_or(error!("the terminal has no window yet"))
}

fn server(term: &Term) -> Result<Rc<Server>> {
    Server::query(&term.window()?.state.display)
}

fn define_terminal_methods() {
    let term = Package("urxvt::term");
    term.define("has_render", |term: Term| server(&term).is_ok());
    term.define("new_img", new_image);
    term.define("new_img_from_root", |term: Term| {
        Ok(Image::from_root(&server(&term)?)?.map(wrap))
    });
    term.define("new_img_from_file", image_from_file);
    term.define("background_geometry", background_geometry);
    term.define("set_background", set_background);
    term.define("clr_background", |term: Term| {
        if let Ok(window) = term.window() {
            window.state.wallpaper.take();
        }
    });
}

fn image_from_file(term: Term, Bytes(name): Bytes) -> Result<This> {
    let path = term.settings.borrow().env().resolve(&name);
    let payer = Some(term.pictures.store()).filter(|store| store.borrow().pays_for_backgrounds);
    let server = Server::query_for(&term.window()?.state.display, payer.clone())?;
    let bitmap = match payer {
        Some(store) => formats::load_bitmap(&path, store.borrow_mut().memory())?,
        None => formats::load_bitmap(&path, &mut image::users_memory())?,
    };
    Image::from_bitmap(&server, bitmap).map(wrap)
}

fn background_geometry(term: Term, inside_border: Option<bool>) -> Result<[i32; 4]> {
    let layout = realized(&term)?.widgets.windows.borrow().layout();
    let area = layout.background_area(inside_border != Some(true));
    let (x, y) = term.window()?.state.position.get();
    Ok([
        x + i32::from(area.x),
        y + i32::from(area.y),
        area.width.into(),
        area.height.into(),
    ])
}

fn set_background(term: Term, image: This, inside_border: Option<bool>) -> Result<()> {
    let state = &term.window()?.state;
    let widgets = &realized(&term)?.widgets;
    let wallpaper = Wallpaper::new(
        &image.get(),
        &state.display,
        &widgets.visual,
        &widgets.windows.borrow().layout(),
        inside_border != Some(true),
        term.colors.palette().color(slot::BACKGROUND),
    )?;
    state.wallpaper.replace(Some(wallpaper));
    Ok(())
}

fn new_image(
    term: Term,
    format: Option<Nullable<i32>>,
    x: Option<i32>,
    y: Option<i32>,
    width: Option<i32>,
    height: Option<i32>,
) -> Result<This> {
    let server = server(&term)?;
    let format = match format.and_then(|given| given.0) {
        Some(number) => server.standard_format(
            StandardFormat::from_number(number).ok_or(error!("invalid format {number}"))?,
        )?,
        None => {
            let visual = match realized(&term) {
                Ok(window) => window.widgets.visual.kind.visual_id,
                Err(_) => term.window()?.state.display.screen().root_visual,
            };
            server.visual_format(visual)?
        }
    };
    let mut image = Image::blank(&server, format, width.unwrap_or(1), height.unwrap_or(1))?;
    image.shift(x.unwrap_or(0), y.unwrap_or(0));
    Ok(wrap(image))
}

fn define_measures() {
    let img = Package(Img::PACKAGE);
    let geometry = |image: Image| [image.x, image.y, image.width(), image.height()];
    img.define("geometry", move |this: This| geometry(this.get()));
    for (index, name) in ["x", "y", "w", "h"].into_iter().enumerate() {
        img.define(name, move |this: This| geometry(this.get())[index]);
    }
    img.define("pm", |this: This| this.get().pixmap());
}

/// The methods that change an image in place.
fn define_changes() {
    let img = Package(Img::PACKAGE);
    img.define("add_alpha", |this: This| this.0.borrow_mut().add_alpha());
    img.define("unshare", |this: This| this.0.borrow_mut().unshare());
    img.define("move", |this: This, dx, dy| {
        this.0.borrow_mut().shift(dx, dy)
    });
    img.define("repeat_mode", |this: This, mode: Option<Nullable<i32>>| {
        let mut image = this.0.borrow_mut();
        image.repeat = match mode {
            None => image.repeat,
            Some(Nullable(None)) => Repeat::NORMAL,
            Some(Nullable(Some(mode @ 0..=3))) => Repeat::from(mode as u32),
            Some(Nullable(Some(mode))) => return Err(error!("invalid repeat mode {mode}")),
        };
        Ok(u32::from(image.repeat))
    });
    img.define(
        "fill",
        |this: This, color, x: Option<i32>, y: Option<i32>, w: Option<i32>, h: Option<i32>| {
            let mut image = this.0.borrow_mut();
            let area = [
                x.unwrap_or(0),
                y.unwrap_or(0),
                w.unwrap_or(image.width()),
                h.unwrap_or(image.height()),
            ];
            image.fill(read_color(color)?, area)
        },
    );
    img.define("brightness", |this: This, r, g, b, a: Option<f64>| {
        this.0.borrow_mut().brighten([r, g, b, a.unwrap_or(1.0)])
    });
    img.define("contrast", |this: This, r, g, b, a: Option<f64>| {
        this.0.borrow_mut().amplify([r, g, b, a.unwrap_or(1.0)])
    });
    img.define(
        "draw",
        |this: This, source: This, op: Option<i32>, opacity: Option<f64>| {
            let op = op
                .map(|op| u8::try_from(op).map_err(|_| error!("invalid operator {op}")))
                .transpose()?;
            let source = source.get();
            this.0.borrow_mut().draw(
                &source,
                op.map_or(PictOp::OVER, PictOp::from),
                opacity.unwrap_or(1.0),
            )
        },
    );
}

/// The methods that return a new image.
fn define_derivations() {
    let img = Package(Img::PACKAGE);
    img.define("clone", |this: This| wrap(this.get()));
    img.define("reify", |this: This| this.get().reify().map(wrap));
    img.define("sub_rect", |this: This, x, y, w, h| {
        this.get().sub_rect([x, y, w, h]).map(wrap)
    });
    img.define("scale", |this: This, w, h| this.get().scale(w, h).map(wrap));
    img.define("rotate", |this: This, x, y, radians| {
        this.get().rotate(x, y, radians).map(wrap)
    });
    img.define("transform", |this: This, a, b, c, d, e, f, g, h, i| {
        this.get()
            .transform(Matrix([[a, b, c], [d, e, f], [g, h, i]]))
            .map(wrap)
    });
    img.define("blur", |this: This, horizontal, vertical| {
        this.get().blur(horizontal, vertical).map(wrap)
    });
    img.define("muladd", |this: This, factor, addend| {
        this.get().multiply_add(factor, addend).map(wrap)
    });
    img.define("tint", |this: This, color| {
        this.get().tint(read_color(color)?).map(wrap)
    });
    img.define("shade", |this: This, amount| {
        this.get().shade(amount).map(wrap)
    });
    img.define(
        "filter",
        |this: This, Bytes(name): Bytes, parameters: Option<Nullable<Vec<f64>>>| {
            this.get()
                .filter(
                    &name,
                    &parameters.and_then(|given| given.0).unwrap_or_default(),
                )
                .map(wrap)
        },
    );
}

fn read_color(color: NumbersOrName) -> Result<Rgba> {
    let channels = match color {
        NumbersOrName::Name(name) => return Ok(unmultiplied(color::parse_or_pink(&name))),
        NumbersOrName::Numbers(numbers) => match numbers[..] {
            [grey] => [grey, grey, grey, 1.0],
            [r, g, b] => [r, g, b, 1.0],
            [r, g, b, a] => [r, g, b, a],
            _ => {
                return Err(error!(
                    "a colour has 1, 3 or 4 components, not {}",
                    numbers.len()
                ));
            }
        },
    };
    Ok(rgba(channels.map(channel)))
}

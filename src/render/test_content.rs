//! Random frames, and windows on a real X server to draw them in.

use std::rc::Rc;

use fastrand::Rng;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, ImageFormat, WindowClass};

use super::{DrawSettings, Renderer};
use crate::config::color::{self, slot};
use crate::font::{FontConfig, Fonts};
use crate::locale::Locale;
use crate::screen::Tables;
use crate::screen::cluster::{BLANK, SPACER};
use crate::screen::frame::{CursorShape, Frame};
use crate::screen::style::{Color, Effects, Paint, Style};
use crate::terminal::palette::Palette;
use crate::x11::Visual;
use crate::x11::test_server::Server;

pub const COLUMNS: usize = 24;
pub const ROWS: usize = 4;

impl Server {
    pub fn fonts(&self, name: &str, letter_space: i32) -> Fonts {
        let names = [Some(name.into()), None, None, None];
        let config = FontConfig {
            names,
            letter_space,
            builtin_glyphs: true,
            ligatures: true,
            ..FontConfig::default()
        };
        Fonts::load(&self.display, &Locale::open("C.UTF-8").unwrap(), &config).unwrap()
    }

    /// A renderer for a new window, which is the `index`th from the top of the screen.
    pub fn renderer(&self, index: i16, depth: Option<u8>) -> Renderer {
        let conn = &self.display.conn;
        let visual = Rc::new(Visual::choose(&self.display, None, depth).unwrap());
        let window = conn.generate_id().unwrap();
        let root = self.display.root;
        let class = WindowClass::INPUT_OUTPUT;
        let attributes = CreateWindowAux::new()
            .colormap(visual.colormap)
            .border_pixel(0)
            .background_pixel(0);
        let id = visual.kind.visual_id;
        conn.create_window(
            visual.depth,
            window,
            root,
            0,
            index * 100,
            400,
            100,
            0,
            class,
            id,
            &attributes,
        )
        .unwrap();
        conn.map_window(window).unwrap();
        Renderer::new(&self.display, &visual, window).unwrap()
    }

    pub fn pixels(&self, renderer: &Renderer) -> Vec<u8> {
        let conn = &self.display.conn;
        let canvas = &renderer.canvas;
        let planes = u32::MAX >> (32 - canvas.visual.depth);
        let image = conn
            .get_image(ImageFormat::Z_PIXMAP, canvas.window, 0, 0, 400, 100, planes)
            .unwrap()
            .reply();
        assert!(
            conn.poll_for_event().unwrap().is_none(),
            "the server refused a request"
        );
        image.unwrap().data
    }
}

pub struct Content {
    pub frame: Frame,
    pub tables: Tables,
    pub palette: Palette,
    pub settings: DrawSettings,
}

impl Content {
    pub fn new() -> Self {
        let (text, styles) = (
            vec![BLANK; COLUMNS * ROWS],
            vec![Style::DEFAULT; COLUMNS * ROWS],
        );
        let mut palette = Palette::new();
        palette.set(slot::BACKGROUND, color::parse("[70]#203040").unwrap());
        Self {
            frame: Frame {
                cols: COLUMNS,
                rows: ROWS,
                text,
                styles,
                ..Frame::default()
            },
            tables: Tables::default(),
            palette,
            settings: DrawSettings::default(),
        }
    }

    /// Writes a few characters in one style somewhere, and moves the cursor.
    pub fn scribble(&mut self, random: &mut Rng) {
        let texts = [
            " ", " ", "W", "_", "f", "j", "m", "é", "┼", "▒", "\u{e0b0}", "⟹", "q\u{301}", "日",
            "😀", "\t", "Ế", "ب", "ب", "=", "=", ">",
        ];
        let [fg, bg, underline] = [(); 3].map(|()| match random.u8(..3) {
            0 => Color::rgb([random.u8(..), random.u8(..), random.u8(..)]),
            _ => Color::slot(random.u16(..4)),
        });
        let effects = Effects::from_bits_truncate(random.u32(..) & random.u32(..) & random.u32(..));
        let attributes = random.u32(..) & random.u32(..) & Style::EMPHASIS;
        let style = self.tables.styles.intern(
            attributes,
            &Paint {
                fg,
                bg,
                underline,
                effects,
                link: 0,
            },
        );
        let start = random.usize(..COLUMNS * ROWS);
        let codes = (0..random.usize(..8))
            .filter_map(|_| random.choice(texts))
            .flat_map(|text| {
                let code = text
                    .parse::<char>()
                    .map_or_else(|_| self.tables.clusters.intern(text), u32::from);
                std::iter::once(code).chain("日😀\t".contains(text).then_some(SPACER))
            });
        for (index, code) in (start..COLUMNS * ROWS).zip(codes) {
            self.frame.text[index] = code;
            self.frame.styles[index] = style;
        }
        self.frame.cursor = Some((random.usize(..ROWS), random.usize(..COLUMNS)));
        let shape = random
            .choice([CursorShape::Block, CursorShape::Underline, CursorShape::Bar])
            .unwrap();
        self.settings = DrawSettings {
            focused: random.bool(),
            cursor_shape: shape,
            buffered: random.bool(),
            ..self.settings
        };
    }

    pub fn draw(&self, renderer: &mut Renderer, fonts: &mut Fonts) {
        renderer
            .draw(
                fonts,
                &self.palette,
                &self.frame,
                &self.tables,
                &self.settings,
                &|| {},
            )
            .unwrap();
    }
}

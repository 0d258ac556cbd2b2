//! The painters against each other, on random frames and a real X server.

use fastrand::Rng;
use x11rb::connection::Connection;
use x11rb::protocol::res::ConnectionExt as _;
use x11rb::protocol::xproto::ConnectionExt;

use super::test_content::{COLUMNS, Content, ROWS};
use super::*;
use crate::font::{TileId, Tiles};
use crate::screen::style::{Color, Paint, Style};
use crate::x11::test_server::Server;

/// Draws frame after frame in three ways, which must agree: by changes with RENDER, by changes as
/// images, and whole with RENDER.
fn assert_painters_agree(server: &Server, font: &str, letter_space: i32, depth: Option<u8>) {
    let mut fonts = server.fonts(font, letter_space);
    let mut renderers = [0, 1, 2].map(|index| server.renderer(index, depth));
    renderers[1].choose_painter(PainterChoice::Images);
    let mut content = Content::new();
    let mut random = Rng::with_seed(7);
    for step in 0..40 {
        (0..3).for_each(|_| content.scribble(&mut random));
        renderers[2].invalidate();
        renderers
            .iter_mut()
            .for_each(|renderer| content.draw(renderer, &mut fonts));
        let [changes, images, whole] = renderers.each_ref().map(|renderer| server.pixels(renderer));
        assert!(
            whole.iter().any(|&byte| byte != whole[0]),
            "{font}: nothing was drawn"
        );
        assert!(changes == whole, "{font}: stray pixels at step {step}");
        assert!(
            images == whole,
            "{font}: the painters differ at step {step}"
        );
    }
}

#[test]
fn the_painters_agree_and_leave_nothing_behind() {
    let server = Server::start("-screen 0 400x300x24");
    assert_painters_agree(&server, "fixed", 0, None);
    assert_painters_agree(&server, "xft:Fira Code:pixelsize=15", 1, None);
    assert_painters_agree(&server, "xft:DejaVu Sans Mono:pixelsize=15", 0, None);
    assert_painters_agree(
        &server,
        "xft:DejaVu Sans Mono:pixelsize=15:rgba=rgb",
        -2,
        None,
    );
}

#[test]
fn the_painters_agree_where_rows_are_too_large_to_buffer_together() {
    let server = Server::start("-screen 0 400x300x24");
    assert_painters_agree(&server, "fixed", 55, None);
    assert_painters_agree(&server, "xft:DejaVu Sans Mono:pixelsize=20", 45, None);
}

#[test]
fn the_caller_gets_a_turn_after_each_row_and_each_new_glyph() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("fixed", 0);
    let mut renderer = server.renderer(0, None);
    let mut content = Content::new();
    let mut turns_for = |firsts: &str| {
        firsts
            .chars()
            .enumerate()
            .for_each(|(row, ch)| content.frame.text[row * COLUMNS] = ch.into());
        let Content {
            palette,
            frame,
            tables,
            settings,
        } = &content;
        let turns = std::cell::Cell::new(0);
        renderer
            .draw(&mut fonts, palette, frame, tables, settings, &|| {
                turns.update(|count| count + 1)
            })
            .unwrap();
        turns.get() - ROWS
    };
    assert_eq!(["abac", "ccba", "abcd"].map(&mut turns_for), [4, 0, 1]);
}

#[test]
fn the_painters_agree_on_alpha() {
    let server = Server::start("-screen 0 400x300x24");
    assert_painters_agree(&server, "9x15", -1, Some(32));
    assert_painters_agree(&server, "xft:DejaVu Sans Mono:pixelsize=14", -2, Some(32));
}

#[test]
fn images_are_sent_without_shared_memory_too() {
    assert_painters_agree(
        &Server::start("-screen 0 400x300x24 -extension MIT-SHM"),
        "fixed",
        0,
        None,
    );
}

#[test]
fn floods_are_sent_as_images_whose_memory_can_be_given_back() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("xft:DejaVu Sans Mono:pixelsize=15", 0);
    let [mut calm, mut flooded] = [0, 1].map(|index| server.renderer(index, None));
    let mut content = Content::new();
    let mut random = Rng::with_seed(5);
    for letter in 'a'..='e' {
        content.scribble(&mut random);
        content.frame.text[0] = letter.into();
        for (renderer, is_flood) in [(&mut calm, false), (&mut flooded, true)] {
            content.settings.is_flood = is_flood;
            content.draw(renderer, &mut fonts);
            assert_eq!(renderer.images.holds_memory(), is_flood);
            renderer.release_memory();
            assert!(!renderer.images.holds_memory());
        }
        assert!(server.pixels(&calm) == server.pixels(&flooded));
    }
}

#[test]
fn a_forced_painter_draws_calm_frames_and_floods_alike() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("fixed", 0);
    let mut content = Content::new();
    for painter in [PainterChoice::Render, PainterChoice::Images] {
        for is_flood in [false, true] {
            let mut renderer = server.renderer(0, None);
            renderer.choose_painter(painter);
            content.settings.is_flood = is_flood;
            content.draw(&mut renderer, &mut fonts);
            assert_eq!(
                renderer.images.holds_memory(),
                painter == PainterChoice::Images
            );
        }
    }
}

#[test]
fn floods_stay_with_render_without_ink_or_without_shared_memory() {
    let tiles = Tiles::new(8, 16);
    let damage = [Span {
        row: 0,
        columns: 0..1,
    }];
    let metrics = CellMetrics {
        width: 8,
        height: 16,
        baseline: 12,
    };
    let prefers_images = |glyph, options| {
        let scene = Scene {
            cells: &[PaintedCell {
                glyph,
                ..PaintedCell::BLANK
            }],
            columns: 1,
            damage: &damage,
            tiles: &tiles,
            metrics,
        };
        let server = Server::start(&format!("-screen 0 400x300x24{options}"));
        let Renderer { images, canvas, .. } = &mut server.renderer(0, None);
        images.is_cheaper(
            &scene,
            canvas,
            &DrawSettings {
                is_flood: true,
                ..DrawSettings::default()
            },
        )
    };
    assert!(prefers_images(TileId(1), ""));
    assert!(!prefers_images(TileId::NONE, ""));
    assert!(!prefers_images(TileId(1), " -extension MIT-SHM"));
}

#[test]
fn frames_larger_than_the_shared_memory_reuse_it() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("fixed", 0);
    let mut renderers = [0, 1].map(|index| server.renderer(index, None));
    renderers[1].choose_painter(PainterChoice::Images);
    // Were the first rows overwritten before the server had read them, they would show the last.
    let mut content = Content::new();
    let cols = 400;
    let rows = 200;
    let text = (0..cols * rows)
        .map(|index| 33 + (index % cols + index / cols) as u32 % 89)
        .collect();
    content.frame = Frame {
        cols,
        rows,
        text,
        styles: vec![Style::DEFAULT; cols * rows],
        ..Frame::default()
    };
    renderers
        .iter_mut()
        .for_each(|renderer| content.draw(renderer, &mut fonts));
    assert!(server.pixels(&renderers[0]) == server.pixels(&renderers[1]));
}

#[test]
fn shallow_screens_get_their_own_pixel_values() {
    for depth in [8, 16] {
        let server = Server::start(&format!("-screen 0 400x300x{depth}"));
        let mut fonts = server.fonts("fixed", 0);
        let mut renderer = server.renderer(0, None);
        let mut content = Content::new();
        content.frame.text[0] = '▐'.into();
        content.frame.styles[0] = Style::plain(3, 6);
        let visual = renderer.canvas.visual.clone();
        let [fg, bg] = [3, 6].map(|slot| {
            visual.pixel(content.palette.color(slot)).to_ne_bytes()[..depth / 8].to_vec()
        });
        for _ in ["with RENDER, if the visual allows it", "as an image"] {
            server
                .display
                .conn
                .clear_area(false, renderer.canvas.window, 0, 0, 0, 0)
                .unwrap();
            renderer.invalidate();
            content.draw(&mut renderer, &mut fonts);
            assert_eq!(
                server.pixels(&renderer)[..6 * depth / 8],
                [bg.repeat(2), fg.repeat(4)].concat()
            );
            renderer.xrender = None;
        }
    }
}

#[test]
fn dropping_frees_everything_on_the_server() {
    let server = Server::start("-screen 0 400x300x24");
    let conn = &server.display.conn;
    let resources = || {
        let held = conn
            .res_query_client_resources(conn.setup().resource_id_base)
            .unwrap()
            .reply()
            .unwrap();
        held.types.iter().map(|kind| kind.count).sum::<u32>()
    };
    let before = resources();
    let mut fonts = server.fonts("fixed,9x15", 0);
    let mut renderer = server.renderer(0, None);
    let (mut content, mut random, window) =
        (Content::new(), Rng::with_seed(3), renderer.canvas.window);
    for step in 0..20 {
        content.scribble(&mut random);
        renderer.xrender.take_if(|_| step == 15);
        content.draw(&mut renderer, &mut fonts);
    }
    assert!(resources() > before + 2);
    drop((fonts, renderer));
    conn.destroy_window(window).unwrap();
    assert_eq!(resources(), before);
}

#[test]
fn frames_are_dense_when_the_colour_changes_every_few_cells() {
    let tiles = Tiles::new(8, 16);
    let damage: Vec<_> = (0..40)
        .map(|row| Span {
            row,
            columns: 0..120,
        })
        .collect();
    let with_runs_of = |length: u32| {
        let cells: Vec<_> = (0..4800)
            .map(|index| PaintedCell {
                bg: index / length,
                ..PaintedCell::BLANK
            })
            .collect();
        let metrics = CellMetrics {
            width: 8,
            height: 16,
            baseline: 12,
        };
        transfer::is_dense_with_color(&Scene {
            cells: &cells,
            columns: 120,
            damage: &damage,
            tiles: &tiles,
            metrics,
        })
    };
    assert_eq!(
        [1, 4, 30, 4800].map(with_runs_of),
        [true, true, false, false]
    );
}

#[test]
fn a_flood_of_distinct_clusters_does_not_grow_the_glyph_cache_for_ever() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("xft:DejaVu Sans Mono:pixelsize=90", 0);
    let mut renderer = server.renderer(0, None);
    let mut content = Content::new();
    content.frame.cols = 4;
    content.frame.rows = 1;
    let first_tiles = fonts.trim(4).clone();
    let marks = ('\u{300}'..='\u{314}')
        .flat_map(|mark| ('A'..='Z').chain('a'..='z').map(move |base| [base, mark]));
    for (index, text) in marks.enumerate() {
        content.frame.text[index % 4] = content.tables.clusters.intern(&String::from_iter(text));
        content.draw(&mut renderer, &mut fonts);
        assert!(fonts.tiles().bytes() < 9 << 20);
    }
    assert!(
        !Rc::ptr_eq(&first_tiles, fonts.trim(4)),
        "the flood was too small to show anything"
    );

    let mut fresh = server.renderer(1, None);
    content.draw(&mut fresh, &mut fonts);
    assert!(server.pixels(&renderer) == server.pixels(&fresh));
}

#[test]
fn exposing_repaints_every_cell_that_the_area_touches() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("fixed", 0);
    let mut renderer = server.renderer(0, None);
    let content = Content::new();
    content.draw(&mut renderer, &mut fonts);
    let before = server.pixels(&renderer);
    server
        .display
        .conn
        .clear_area(false, renderer.canvas.window, 5, 12, 8, 15)
        .unwrap();
    content.draw(&mut renderer, &mut fonts);
    assert!(
        server.pixels(&renderer) != before,
        "an unchanged frame was painted again"
    );
    renderer.expose(5, 12, 8, 15);
    content.draw(&mut renderer, &mut fonts);
    assert!(server.pixels(&renderer) == before);
}

#[test]
fn a_style_that_has_moved_in_its_table_is_not_painted_again() {
    let server = Server::start("-screen 0 400x300x24");
    let mut fonts = server.fonts("fixed", 0);
    let mut renderer = server.renderer(0, None);
    renderer.choose_painter(PainterChoice::Images);
    let mut content = Content::new();
    let painted = [0, 1].map(|others| {
        let paint = |red| Paint::colors(Color::FOREGROUND, Color::rgb([red, 0, 0]));
        content.tables = Tables::default();
        for red in 0..others {
            content.tables.styles.intern(0, &paint(red));
        }
        let style = content.tables.styles.intern(0, &paint(200));
        content.frame.styles.fill(style);
        renderer.release_memory();
        content.draw(&mut renderer, &mut fonts);
        renderer.images.holds_memory()
    });
    assert_eq!(painted, [true, false]);
}

//! Placing pictures on cells, and listing and removing placements.

use std::cell::RefCell;

use super::{TERM, Term};
use crate::perl::bridge::{Bytes, Handle, List, Nullable, Value};
use crate::perl::image::Img;
use crate::picture::bitmap::Bitmap;
use crate::picture::{Listing, Pictures, Spot, formats};
use crate::report::Result;
use crate::screen::{Column, Point, RowNumber};

/// A number of cells, which may be 0, `undef` or left out.
type Cells = Option<Nullable<i32>>;

pub fn define() {
    TERM.define(
        "place_img",
        |term: Term, image: Handle<Img>, row, col, cols, rows, z| {
            let spot = spot(&term, row, col, cols, rows, z)?;
            place(&term, &spot, |pictures| image.get().to_bitmap(pictures))
        },
    );
    TERM.define(
        "place_file",
        |term: Term, Bytes(name): Bytes, row, col, cols, rows, z| {
            let spot = spot(&term, row, col, cols, rows, z)?;
            let path = term.settings.borrow().env().resolve(&name);
            place(&term, &spot, |pictures| {
                formats::load_bitmap(&path, pictures.borrow_mut().memory())
            })
        },
    );
    TERM.define("placements", |term: Term| {
        let listings = term.pictures.store().borrow().list(&term.screen());
        List::of(listings.iter().map(describe))
    });
    TERM.define("remove_placement", |term: Term, id: f64| {
        term.frames.request();
        term.pictures.store().borrow_mut().remove(id as u64)
    });
}

fn spot(term: &Term, row: i32, col: i32, cols: Cells, rows: Cells, z: Option<i32>) -> Result<Spot> {
    let screen = term.screen();
    if !screen.has_row(RowNumber(row)) || !(0..screen.cols() as i32).contains(&col) {
        return Err(error!("there is no cell in row {row} and column {col}"));
    }
    let count = |cells: Cells| u32::try_from(cells?.0?).ok().filter(|&count| count > 0);
    Ok(Spot {
        corner: Point::new(RowNumber(row), Column(col as usize)),
        cols: count(cols),
        rows: count(rows),
        z: z.unwrap_or(0),
    })
}

/// Returns the placement's id.
fn place(
    term: &Term,
    spot: &Spot,
    load: impl FnOnce(&RefCell<Pictures>) -> Result<Bitmap>,
) -> Result<Value> {
    let pictures = term.pictures.store();
    if !pictures.borrow().is_on {
        return Err(error!(
            "pictures are turned off, or the display cannot show them"
        ));
    }
    let bitmap = load(&pictures)?;
    let cell = term.pictures.cell();
    let id = pictures
        .borrow_mut()
        .place(bitmap, spot, &mut term.screen(), cell)?;
    term.frames.request();
    Ok(Value::Integer(id as i64))
}

fn describe(listing: &Listing) -> Value {
    Value::Hash(vec![
        ("id", Value::Integer(listing.id as i64)),
        ("protocol", Value::Text(listing.protocol.name().into())),
        ("row", Value::Integer(listing.corner.row.0.into())),
        ("col", Value::Integer(listing.corner.col.into())),
        ("cols", Value::Integer(listing.cells.cols.into())),
        ("rows", Value::Integer(listing.cells.rows.into())),
        ("z", Value::Integer(listing.z.into())),
        ("width", Value::Integer(listing.size.width.into())),
        ("height", Value::Integer(listing.size.height.into())),
    ])
}

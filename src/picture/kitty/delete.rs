//! Deleting placements, pictures and frames.

use super::command::Command;
use crate::picture::locate::{self, Sighting};
use crate::picture::placement::Protocol;
use crate::picture::store::Store;
use crate::screen::slices::{PictureKey, PlacementKey};
use crate::screen::{Column, RowNumber, Screen};

pub fn delete(command: &Command, store: &mut Store, screen: &Screen) {
    let letter = command.letter(b'd').unwrap_or(b'a');
    // A capital also frees the pictures that are left with no placement.
    let frees = letter.is_ascii_uppercase();
    let mut pictures: Vec<PictureKey> = Vec::new();
    let placements = match letter.to_ascii_lowercase() {
        b'f' => return delete_frame(command, frees, store),
        b'i' | b'n' => {
            pictures.extend(command.picture(store));
            placements_of(&pictures, command.given(b'p'), store)
        }
        b'r' => {
            pictures = store.with_ids_between(command.get(b'x'), command.get(b'y'));
            placements_of(&pictures, None, store)
        }
        by_position => on_screen(by_position, command, store, screen),
    };
    for key in placements {
        store.remove_placement(key);
        pictures.push(key.picture);
    }
    store.sweep();
    for picture in pictures {
        if frees && !store.is_placed(picture) {
            store.remove(picture);
        }
    }
}

fn placements_of(pictures: &[PictureKey], id: Option<u32>, store: &Store) -> Vec<PlacementKey> {
    let all = pictures.iter().flat_map(|&key| store.placements_of(key));
    let wanted = all.filter(|(_, placement)| id.is_none_or(|id| id == placement.id));
    wanted.map(|(key, _)| key).collect()
}

/// The kitty placements on the screen that a letter picks.
fn on_screen(letter: u8, command: &Command, store: &Store, screen: &Screen) -> Vec<PlacementKey> {
    let cursor = screen.cursor().point();
    // The keys count from 1, so one that is left out names no cell.
    let row = command
        .given(b'y')
        .map(|y| RowNumber::from_index(y as usize - 1));
    let col = command.given(b'x').map(|x| Column(x as usize - 1));
    let is_picked = |sighting: &&Sighting| {
        let is_in_row = row.is_some_and(|row| sighting.rows.contains(row));
        let is_in_col = col.is_some_and(|col| sighting.columns.contains(&col));
        let z = store.placement(sighting.key).map(|placement| placement.z);
        let has_z = z == Some(command.signed(b'z'));
        match letter {
            b'a' => true,
            b'c' => sighting.rows.contains(cursor.row) && sighting.columns.contains(&cursor.col),
            b'p' => is_in_row && is_in_col,
            b'q' => is_in_row && is_in_col && has_z,
            b'x' => is_in_col,
            b'y' => is_in_row,
            b'z' => has_z,
            _ => false,
        }
    };
    let is_kitty = |key: &PlacementKey| {
        let picture = store.get(key.picture);
        picture.is_some_and(|picture| picture.protocol == Protocol::Kitty)
    };
    let mut sightings = locate::on_rows(screen, screen.page_rows());
    locate::add_relatives(store, &mut sightings);
    let picked = sightings.iter().filter(is_picked);
    picked
        .map(|sighting| sighting.key)
        .filter(is_kitty)
        .collect()
}

/// A picture's only frame is not deleted, unless the picture may go with it.
fn delete_frame(command: &Command, frees: bool, store: &mut Store) {
    let Ok(key) = command.picture(store) else {
        return;
    };
    let Some(picture) = store.get_mut(key) else {
        return;
    };
    let count = picture.animation.frames().len();
    let number = (command.get(b'r') as usize).clamp(1, count);
    picture.animation.remove(number - 1);
    if frees && count == 1 {
        store.remove(key);
    }
}

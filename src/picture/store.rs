//! The pictures of one terminal and their placements, within a budget.

use std::collections::BTreeMap;

use super::animation::Animation;
use super::budget::{Budget, Charge, Memory};
use super::placement::{Fit, Placement, Protocol, Site};
use super::refusal::Result;
use crate::screen::slices::{Anchor, PictureKey, PlacementKey};

/// These keep the searches below short, however small the pictures are.
const MAX_PICTURES: usize = 4096;
const MAX_PLACEMENTS: usize = 16_384;

pub struct Picture {
    pub animation: Animation,
    pub protocol: Protocol,
    /// The id and the number that a kitty client knows it by, or 0.
    pub id: u32,
    pub number: u32,
    /// When it was last sent, named or drawn, by the store's clock.
    pub last_used: u64,
}

#[derive(Default)]
pub struct Store {
    pub budget: Budget,
    pictures: BTreeMap<PictureKey, Picture>,
    placements: BTreeMap<PlacementKey, Placement>,
    by_id: BTreeMap<u32, PictureKey>,
    /// Counts up with every use, and so also gives out keys.
    clock: u64,
}

impl Store {
    /// Whether it has ever held a picture.
    pub fn is_in_use(&self) -> bool {
        self.clock > 0
    }

    pub fn clear(&mut self) {
        self.pictures.clear();
        self.placements.clear();
        self.by_id.clear();
    }

    pub fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Adds a picture, in place of any with the same id. Without an id, it has to be placed at once.
    pub fn add(&mut self, animation: Animation, protocol: Protocol, id: u32) -> PictureKey {
        if let Some(replaced) = self.with_id(id) {
            self.remove(replaced);
        }
        self.sweep();
        if self.pictures.len() >= MAX_PICTURES {
            self.drop_oldest();
        }
        let now = self.tick();
        let key = PictureKey(now);
        let picture = Picture {
            animation,
            protocol,
            id,
            number: 0,
            last_used: now,
        };
        self.pictures.insert(key, picture);
        if id != 0 {
            self.by_id.insert(id, key);
        }
        key
    }

    pub fn get(&self, key: PictureKey) -> Option<&Picture> {
        self.pictures.get(&key)
    }

    pub fn get_mut(&mut self, key: PictureKey) -> Option<&mut Picture> {
        self.pictures.get_mut(&key)
    }

    /// Lends out a picture together with memory, for which that picture will not be dropped.
    pub fn edit<T>(
        &mut self,
        key: PictureKey,
        change: impl FnOnce(&mut Picture, &mut dyn Memory) -> T,
    ) -> Option<T> {
        let mut picture = self.pictures.remove(&key)?;
        picture.last_used = self.tick();
        let result = change(&mut picture, self);
        self.pictures.insert(key, picture);
        Some(result)
    }

    pub fn with_id(&self, id: u32) -> Option<PictureKey> {
        self.by_id.get(&id).copied()
    }

    pub fn with_ids_between(&self, first: u32, last: u32) -> Vec<PictureKey> {
        let from_first = self.by_id.range(first..);
        let between = from_first.take_while(|(id, _)| **id <= last);
        between.map(|(_, &key)| key).collect()
    }

    pub fn newest_with_number(&self, number: u32) -> Option<PictureKey> {
        let mut pictures = self.pictures.iter();
        let (&key, _) = pictures.rfind(|(_, picture)| picture.number == number)?;
        Some(key)
    }

    pub fn lowest_free_id(&self) -> u32 {
        let taken = self.by_id.keys().zip(1..);
        taken.take_while(|&(&id, nth)| id == nth).count() as u32 + 1
    }

    pub fn remove(&mut self, key: PictureKey) {
        if let Some(picture) = self.pictures.remove(&key) {
            self.by_id.remove(&picture.id);
        }
        let placements: Vec<_> = self.placements_of(key).map(|(key, _)| key).collect();
        for key in placements {
            self.placements.remove(&key);
        }
    }

    /// Adds a placement, in place of any of the picture's with the same id.
    pub fn place(&mut self, picture: PictureKey, id: u32, fit: Fit, z: i32, site: Site) -> Anchor {
        let now = self.tick();
        if let Some(picture) = self.get_mut(picture) {
            picture.last_used = now;
        }
        let fresh = PlacementKey {
            picture,
            serial: now,
        };
        // Placements that are relative to the replaced one go on referring to its key.
        let key = self.placement_with_id(picture, id).unwrap_or(fresh);
        let anchor = Anchor::new(key);
        let placement = Placement {
            anchor: anchor.clone(),
            id,
            fit,
            z,
            site,
        };
        self.placements.insert(key, placement);
        if self.placements.len() > MAX_PLACEMENTS {
            self.thin_out_placements();
        }
        anchor
    }

    pub fn placement(&self, key: PlacementKey) -> Option<&Placement> {
        self.placements.get(&key)
    }

    pub fn placement_with_id(&self, picture: PictureKey, id: u32) -> Option<PlacementKey> {
        if id == 0 {
            return None;
        }
        let mut placements = self.placements_of(picture);
        let (key, _) = placements.find(|(_, placement)| placement.id == id)?;
        Some(key)
    }

    pub fn placements(&self) -> impl Iterator<Item = (PlacementKey, &Placement)> {
        self.placements.iter().map(|(&key, value)| (key, value))
    }

    /// Oldest first.
    pub fn placements_of(
        &self,
        picture: PictureKey,
    ) -> impl DoubleEndedIterator<Item = (PlacementKey, &Placement)> {
        let key = |serial| PlacementKey { picture, serial };
        let placements = self.placements.range(key(0)..=key(u64::MAX));
        placements.map(|(&key, value)| (key, value))
    }

    pub fn is_placed(&self, picture: PictureKey) -> bool {
        self.placements_of(picture).next().is_some()
    }

    pub fn remove_placement(&mut self, key: PlacementKey) {
        self.placements.remove(&key);
    }

    /// Frees what can never show again.
    pub fn sweep(&mut self) {
        self.placements
            .retain(|_, placement| placement.site != Site::Rows || placement.anchor.is_on_a_row());
        while self.remove_orphans() {}
        let nameless = self.pictures.iter().filter(|(_, picture)| picture.id == 0);
        let keys = nameless.map(|(&key, _)| key);
        let unreachable: Vec<_> = keys.filter(|&key| !self.is_placed(key)).collect();
        for key in unreachable {
            self.pictures.remove(&key);
        }
    }

    /// Removes the placements whose parent is gone, and the pictures that this leaves unplaced.
    /// Returns whether there were any.
    fn remove_orphans(&mut self) -> bool {
        let is_orphan = |placement: &Placement| match placement.site {
            Site::Relative { parent, .. } => !self.placements.contains_key(&parent),
            _ => false,
        };
        let orphans = self.placements().filter(|(_, value)| is_orphan(value));
        let orphans: Vec<_> = orphans.map(|(key, _)| key).collect();
        for &key in &orphans {
            self.placements.remove(&key);
            if !self.is_placed(key.picture) {
                self.remove(key.picture);
            }
        }
        !orphans.is_empty()
    }

    /// Drops the oldest placements: a quarter of them, so that this is rarely needed.
    fn thin_out_placements(&mut self) {
        const KEPT: usize = MAX_PLACEMENTS / 4 * 3;
        self.sweep();
        let mut keys: Vec<_> = self.placements.keys().copied().collect();
        keys.sort_unstable_by_key(|key| key.serial);
        for key in &keys[..keys.len().saturating_sub(KEPT)] {
            self.placements.remove(key);
        }
    }

    /// Drops the picture that has gone unused for longest. Returns whether there was one.
    fn drop_oldest(&mut self) -> bool {
        let pictures = self.pictures.iter();
        let Some((&oldest, _)) = pictures.min_by_key(|(_, picture)| picture.last_used) else {
            return false;
        };
        self.remove(oldest);
        true
    }

    /// Drops pictures until `bytes` more fit, or none is left.
    pub fn make_room(&mut self, bytes: usize) {
        if !self.budget.has_room_for(bytes) {
            self.sweep();
        }
        while !self.budget.has_room_for(bytes) && self.drop_oldest() {}
    }
}

impl Memory for Store {
    fn limit(&self) -> usize {
        self.budget.limit
    }

    fn charge(&mut self, bytes: usize) -> Result<Charge> {
        self.check(bytes)?;
        self.make_room(bytes);
        self.budget.charge(bytes)
    }
}

//! The sprites that have been made so far.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin::Rule;
use super::metrics::{CellMetrics, FontStyle};
use super::runs::{Pieces, Run, RunKind};
use super::sprite::{Leeway, Sprite, SpriteKey};
use super::tiles::{TileId, Tiles};
use super::typesetter::Typesetter;
use super::xft::TextInCells;
use crate::screen::cluster::{Clusters, SPACER, is_cluster};
use crate::screen::segment;

/// The cache is emptied when it outgrows this, or what two screenfuls need if that is more.
const CACHE_BYTES: usize = 8 << 20;
/// A generous allowance for an entry, its key and its share of a hash table.
const ENTRY_BYTES: usize = 128;
/// In the key of a run, marks a character that shares its cell with the one before.
const SAME_CELL: u32 = 1 << 31;

type KnownRuns = FxHashMap<Box<[u32]>, Rc<[Option<Sprite>]>>;

pub struct SpriteCache {
    /// Tile ids mean the same for as long as this does.
    pub identity: Rc<()>,
    pub tiles: Tiles,
    metrics: CellMetrics,
    ascii: Box<[[Option<Sprite>; 128]; FontStyle::COUNT]>,
    characters: FxHashMap<(u32, SpriteKey), Sprite>,
    clusters: FxHashMap<SpriteKey, FxHashMap<Box<str>, Sprite>>,
    runs: [[KnownRuns; FontStyle::COUNT]; RunKind::COUNT],
    pieces: Pieces,
    rules: FxHashMap<Rule, TileId>,
    sprites: usize,
    run_bytes: usize,
}

impl SpriteCache {
    pub fn new(metrics: CellMetrics) -> Self {
        Self {
            identity: Rc::new(()),
            tiles: Tiles::new(metrics.width, metrics.height),
            metrics,
            ascii: Box::new([[None; 128]; FontStyle::COUNT]),
            characters: FxHashMap::default(),
            clusters: FxHashMap::default(),
            runs: Default::default(),
            pieces: Pieces::default(),
            rules: FxHashMap::default(),
            sprites: 0,
            run_bytes: 0,
        }
    }

    /// How many pictures have been drawn for it.
    #[inline]
    pub fn pictures(&self) -> usize {
        self.sprites + self.pieces.count()
    }

    /// Whether it holds more than a screen of so many cells justifies.
    pub fn is_full(&self, cells: usize) -> bool {
        let screenful = cells * (self.tiles.largest_tile_bytes() + ENTRY_BYTES);
        let bytes = self.tiles.bytes() + self.pictures() * ENTRY_BYTES + self.run_bytes;
        bytes > CACHE_BYTES.max(2 * screenful)
    }

    #[inline]
    pub fn known_ascii(&self, code: u32, style: FontStyle) -> Option<&Sprite> {
        self.ascii[style.index()].get(code as usize)?.as_ref()
    }

    pub fn sprite(
        &mut self,
        code: u32,
        key: SpriteKey,
        clusters: &Clusters,
        typesetter: &mut Typesetter,
    ) -> Sprite {
        let mut typeset = |text: &str| {
            self.sprites += 1;
            typesetter.sprite(text, key, &mut self.tiles)
        };
        // Cluster codes are reused, so it is their text that is remembered.
        if let Some(text) = clusters.get(code) {
            let known = self.clusters.entry(key).or_default();
            return match known.get(text) {
                Some(&sprite) => sprite,
                None => *known.entry(text.into()).or_insert(typeset(text)),
            };
        }
        let ch = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        let make = || typeset(ch.encode_utf8(&mut [0; 4]));
        match self.ascii[key.style.index()].get_mut(code as usize) {
            Some(slot) if is_ordinary(key) => *slot.get_or_insert_with(make),
            _ => *self.characters.entry((code, key)).or_insert_with(make),
        }
    }

    pub fn run(
        &mut self,
        codes: &[u32],
        kind: RunKind,
        style: FontStyle,
        clusters: &Clusters,
        typesetter: &mut Typesetter,
    ) -> Rc<[Option<Sprite>]> {
        let spelt_out;
        let key = if codes.iter().any(|&code| is_cluster(code)) {
            spelt_out = spell_out(codes, clusters);
            &spelt_out
        } else {
            codes
        };
        let known = &mut self.runs[kind as usize][style.index()];
        if let Some(sprites) = known.get(key) {
            return sprites.clone();
        }
        let run = Run {
            kind,
            style,
            codes,
            text: text_in_cells(codes, kind, clusters),
        };
        let sprites =
            self.pieces
                .sprites(&run, typesetter.set(style), self.metrics, &mut self.tiles);
        self.run_bytes += ENTRY_BYTES + size_of_val(key) + size_of_val(sprites.as_slice());
        known.entry(key.into()).or_insert(sprites.into()).clone()
    }

    pub fn rule(&mut self, rule: Rule) -> TileId {
        let draw = || self.tiles.cut(&rule.draw(self.metrics), 0);
        *self.rules.entry(rule).or_insert_with(draw)
    }
}

#[inline]
fn is_ordinary(key: SpriteKey) -> bool {
    key.cells == 1 && key.leeway == Leeway::Usual
}

/// The codes of some cells, with each cluster replaced by its characters.
fn spell_out(codes: &[u32], clusters: &Clusters) -> Vec<u32> {
    let mut spelt = Vec::with_capacity(2 * codes.len());
    for &code in codes {
        match clusters.get(code) {
            Some(text) => {
                let mut chars = text.chars().map(u32::from);
                spelt.extend(chars.next());
                spelt.extend(chars.map(|ch| ch | SAME_CELL));
            }
            None => spelt.push(code),
        }
    }
    spelt
}

/// The text of a run. All of a word's syllable counts as being in its first cell, to be drawn as one.
fn text_in_cells(codes: &[u32], kind: RunKind, clusters: &Clusters) -> TextInCells {
    let mut text = TextInCells::default();
    let mut start = 0;
    while start < codes.len() {
        let cells = match kind {
            RunKind::Word => segment::cluster_cells(&codes[start..], clusters),
            RunKind::Ligatures | RunKind::Emoji => 1,
        };
        for &code in codes[start..start + cells]
            .iter()
            .filter(|&&code| code != SPACER)
        {
            match clusters.get(code) {
                Some(cluster) => text.extend(cluster.chars(), start),
                None => text.extend(char::from_u32(code), start),
            }
        }
        start += cells;
    }
    text
}

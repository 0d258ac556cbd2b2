//! What is measured.

use crate::contender::Contender;
use crate::films;
use crate::results::Figures;
use crate::trial::Trial;
use crate::workloads::{self as text, Workload};
use Group::*;
use Input::*;

/// Three popular extensions.
const POPULAR: &[&str] = &["-pe", "matcher,font-size,selection-to-clipboard"];
/// An extension that is not bundled, and so needs Perl from the start.
const HOOKS: &[&str] = &["-pe", "hooks"];
const FIRA_CODE: &str = "xft:Fira Code:pixelsize=14";

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Output,
    Basics,
    Features,
    Pictures,
    Scaling,
    Hostile,
}

impl Group {
    pub fn name(self) -> &'static str {
        [
            "output", "basics", "features", "pictures", "scaling", "hostile",
        ][self as usize]
    }

    /// Whether terminals other than the two urxvts take part.
    pub fn is_for_all(self) -> bool {
        matches!(self, Output | Basics | Pictures)
    }

    pub fn is_slow(self) -> bool {
        matches!(self, Scaling | Hostile)
    }
}

pub enum Input {
    Nothing,
    Megabytes(usize, Workload),
    Frames(usize, Workload),
    /// Plain lines, after a magenta page that has the only digit in its middle.
    Lines(usize),
}

pub struct Part {
    pub group: Group,
    pub name: &'static str,
    pub input: Input,
    pub measure: fn(&Trial) -> Option<Figures>,
}

const fn part(
    group: Group,
    name: &'static str,
    input: Input,
    measure: fn(&Trial) -> Option<Figures>,
) -> Part {
    Part {
        group,
        name,
        input,
        measure,
    }
}

#[rustfmt::skip]
pub const PARTS: &[Part] = &[
    part(Output, "plain", Megabytes(32, text::plain), |trial| trial.flood(&[])),
    part(Output, "coloured", Megabytes(24, text::coloured), |trial| trial.flood(&[])),
    part(Output, "unicode", Megabytes(16, text::unicode), |trial| trial.flood(&[])),
    part(Output, "editor", Megabytes(24, text::editor), |trial| trial.flood(&[])),
    part(Output, "cells256", Megabytes(24, text::cells256), |trial| trial.flood(&[])),
    part(Output, "truecolour", Megabytes(24, text::truecolour), |trial| trial.flood(&[])),

    part(Basics, "start-up", Nothing, |trial| trial.startup(&[])),
    part(Basics, "latency", Nothing, |trial| trial.latency()),
    part(Basics, "memory", Lines(100_000), |trial| trial.memory()),

    part(Features, "popular-extensions", Nothing, |trial| trial.startup_and_memory(POPULAR)),
    part(Features, "own-extension", Nothing, |trial| trial.startup_and_memory(HOOKS)),
    part(Features, "matcher", Megabytes(24, text::urls), |trial| trial.flood(&["-pe", "matcher"])),
    part(Features, "on_add_lines", Megabytes(16, text::plain), |trial| trial.flood(HOOKS)),
    part(Features, "on_add_lines-coloured", Megabytes(3, text::coloured), |trial| trial.flood(HOOKS)),
    part(Features, "ROW_t", Lines(100_000), |trial| trial.row_loop(HOOKS)),
    part(Features, "search", Lines(300_000), |trial| trial.search()),
    part(Features, "resize", Lines(100_000), |trial| trial.resize()),
    part(Features, "core-font", Megabytes(32, text::plain), |trial| trial.flood(&["-fn", "8x13"])),
    part(Features, "no-ligatures", Megabytes(32, text::plain), |trial| trial.flood(&["-fn", FIRA_CODE])),
    part(Features, "ligatures", Megabytes(32, text::plain), |trial| {
        trial.flood(&["-fn", FIRA_CODE, "-xrm", "*ligatures: true"])
    }),
    part(Features, "cyrillic", Megabytes(4, text::cyrillic), |trial| trial.flood(&[])),
    part(Features, "new-clusters", Megabytes(4, text::distinct_clusters), |trial| trial.our_flood()),
    part(Features, "4k-truecolour", Megabytes(24, text::large_truecolour), |trial| trial.large_flood()),
    part(Features, "urxvtc", Nothing, |trial| trial.further_windows()),
    part(Features, "daemon-echo", Megabytes(4, text::coloured), |trial| trial.echo_beside_flood()),
    part(Features, "interrupt", Megabytes(4, text::coloured), |trial| trial.interrupt()),

    part(Pictures, "sixel", Frames(60, films::sixel), |trial| trial.film(Contender::Xterm)),
    part(Pictures, "kitty", Frames(60, films::kitty), |trial| trial.film(Contender::Kitty)),

    part(Scaling, "100k-lines", Lines(100_000), |trial| trial.scaling()),
    part(Scaling, "1M-lines", Lines(1_000_000), |trial| trial.scaling()),

    part(Hostile, "endless-osc", Megabytes(120, text::endless_osc), |trial| trial.hostile()),
    part(Hostile, "endless-dcs", Megabytes(120, text::endless_dcs), |trial| trial.hostile()),
    part(Hostile, "colours", Megabytes(120, text::distinct_colours), |trial| trial.hostile()),
    part(Hostile, "clusters", Megabytes(120, text::distinct_clusters), |trial| trial.hostile()),
    part(Hostile, "links", Megabytes(120, text::distinct_links), |trial| trial.hostile()),
    part(Hostile, "huge-counts", Megabytes(120, text::huge_counts), |trial| trial.hostile()),
    part(Hostile, "random-bytes", Megabytes(120, text::random_bytes), |trial| trial.hostile()),
];

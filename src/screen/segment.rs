//! Where grapheme clusters end, and how wide they are.
//!
//! Writing, selecting, rewrapping and drawing all ask here, so that they agree. Boundaries are those
//! of Unicode's annex 29, except that ASCII never continues a cluster, which keeps plain text fast.

use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_segmentation::GraphemeCursor;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::cluster::{Clusters, SPACER};
use super::position::Column;

const TEXT_PRESENTATION: char = '\u{fe0e}';
const EMOJI_PRESENTATION: char = '\u{fe0f}';
/// The wide signs that Unicode gives a text presentation, and that `unicode-width` leaves wide all the same.
const CJK_EMOJI: &str = "〰〽㊗㊙🈂🈚🈯🈷";
/// The canonical combining class of the marks that take away a consonant's vowel.
const VIRAMA_CLASS: u8 = 9;
/// No character before the first combining mark continues a cluster.
const FIRST_JOINING: char = '\u{300}';
/// Any ordinary character outside ASCII, to see what others do beside one.
const LETTER: char = 'é';
/// The most cells that are looked at for one cluster. A kiss with two skin tones takes eleven.
const MAX_CLUSTER_CELLS: usize = 32;

/// Whether the text from `at` on belongs to the cluster that `text` starts with, and that reaches `at`.
fn continues_at(text: &str, at: usize) -> bool {
    let starts_plainly = text[at..].chars().next().is_none_or(|next| next.is_ascii());
    if at == 0 || starts_plainly {
        return false;
    }
    GraphemeCursor::new(at, text.len(), true).is_boundary(text, 0) == Ok(false)
}

fn joins(first: char, second: char) -> bool {
    continues_at(&String::from_iter([first, second]), first.len_utf8())
}

/// Builds clusters out of characters as they are written.
pub struct Segmenter {
    /// What has been found out about each character of the basic plane, where nearly all text is.
    known: Box<[Option<Traits>]>,
    cluster: String,
}

#[derive(Clone, Copy)]
struct Traits {
    width: u8,
    /// An ordinary letter or sign: there is a boundary between any two of those.
    stands_alone: bool,
}

impl Traits {
    fn of(ch: char) -> Self {
        let width = char_width(ch);
        Self {
            width: width as u8,
            stands_alone: width > 0 && !joins(ch, ch) && !joins(LETTER, ch) && !joins(ch, LETTER),
        }
    }
}

impl Default for Segmenter {
    fn default() -> Self {
        Self {
            known: vec![None; 0x1_0000].into(),
            cluster: String::new(),
        }
    }
}

impl Segmenter {
    #[inline]
    fn traits(&mut self, ch: char) -> Traits {
        match self.known.get_mut(ch as usize) {
            Some(known) => *known.get_or_insert_with(|| Traits::of(ch)),
            None => Traits {
                width: char_width(ch) as u8,
                stands_alone: false,
            },
        }
    }

    /// As [`char_width`], but quicker.
    #[inline]
    pub fn char_width(&mut self, ch: char) -> usize {
        self.traits(ch).width.into()
    }

    /// The code and the width of a cell's cluster with `next` added, if that belongs to it.
    pub fn join(&mut self, code: u32, next: char, clusters: &mut Clusters) -> Option<(u32, usize)> {
        let traits = self.traits(next);
        let is_alone = char::from_u32(code).is_some_and(|ch| self.traits(ch).stands_alone);
        if traits.width > 0 && (is_blank(code) || traits.stands_alone && is_alone) {
            return None;
        }
        self.cluster.clear();
        clusters.expand(code, &mut self.cluster);
        let joint = self.cluster.len();
        self.cluster.push(next);
        // What has no width has nowhere else to go.
        if joint == 0 || traits.width > 0 && !continues_at(&self.cluster, joint) {
            return None;
        }
        Some((clusters.append(code, &[next]), cluster_width(&self.cluster)))
    }
}

/// Nothing that has cells of its own joins a blank or a tab, so that a lone skin tone stays one.
fn is_blank(code: u32) -> bool {
    code <= u32::from(b' ')
}

/// How many of the cells that `codes` starts with hold one grapheme cluster, spacers included.
///
/// Where libc measures the text, a flag or a family of emoji is spread over several characters' cells.
pub fn cluster_cells(codes: &[u32], clusters: &Clusters) -> usize {
    let after = |col: usize| {
        let spacers = codes[col + 1..].iter().take_while(|&&code| code == SPACER);
        col + 1 + spacers.count()
    };
    let Some(&first) = codes.first() else {
        return 0;
    };
    let may_join = |col: usize| {
        let code = codes.get(col).filter(|_| col < MAX_CLUSTER_CELLS);
        code.copied().filter(|&code| code >= FIRST_JOINING as u32)
    };
    let mut end = after(0);
    if may_join(end).is_none() || is_blank(first) {
        return end;
    }
    let mut text = String::new();
    clusters.expand(first, &mut text);
    while let Some(code) = may_join(end) {
        let joint = text.len();
        clusters.expand(code, &mut text);
        if !continues_at(&text, joint) {
            break;
        }
        end = after(end);
    }
    end
}

/// The cells of the grapheme cluster that covers a cell of a row.
pub fn cluster_around(row: &[u32], col: Column, clusters: &Clusters) -> Range<Column> {
    // Flags pair up from the left, so boundaries can only be found in that direction.
    let mut start = Column::FIRST;
    loop {
        let end = start + cluster_cells(&row[start.0..], clusters);
        if end > col || end.0 == row.len() {
            return start..end;
        }
        start = end;
    }
}

fn is_regional_indicator(ch: char) -> bool {
    matches!(ch, '\u{1f1e6}'..='\u{1f1ff}')
}

/// The cells that a character takes at the start of a cluster. With none, it joins whatever is before it.
pub fn char_width(ch: char) -> usize {
    use GeneralCategory::{EnclosingMark, NonspacingMark, SpacingMark};
    if ch < FIRST_JOINING {
        return 1;
    }
    if is_regional_indicator(ch) {
        return 2;
    }
    if let NonspacingMark | SpacingMark | EnclosingMark = ch.general_category() {
        return 0;
    }
    match ch.width().unwrap_or(1) {
        // A sign that belongs to the text after it has to start that text's cell.
        0 if joins(ch, LETTER) => 1,
        width => width.min(2),
    }
}

/// The cells that a grapheme cluster takes: 1 or 2.
pub fn cluster_width(cluster: &str) -> usize {
    let mut chars = cluster.char_indices();
    let Some((_, base)) = chars.next() else {
        return 1;
    };
    let mut width = char_width(base).max(1);
    for (at, ch) in chars {
        let follows_base = at == base.len_utf8() && !is_regional_indicator(base);
        width = match ch {
            TEXT_PRESENTATION if follows_base && CJK_EMOJI.contains(base) => 1,
            TEXT_PRESENTATION | EMOJI_PRESENTATION if follows_base => {
                cluster[..at + ch.len_utf8()].width().clamp(1, 2)
            }
            _ if takes_room(ch) => 2,
            _ => width,
        };
    }
    width
}

/// Whether a character inside a cluster is drawn beside the others, as opposed to above or below them.
fn takes_room(ch: char) -> bool {
    match ch.general_category() {
        GeneralCategory::SpacingMark => canonical_combining_class(ch) != VIRAMA_CLASS,
        _ => char_width(ch) > 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FAMILY: &str = "👨\u{200d}👩\u{200d}👧";

    #[test]
    fn clusters_are_one_or_two_cells_wide() {
        let wide = [
            FAMILY,
            "👍🏽",
            "☝🏽",
            "❤\u{fe0f}",
            "1\u{fe0f}\u{20e3}",
            "🇩🇪",
            "🇩",
            "कि",
            "क्ष",
        ];
        for cluster in wide {
            assert_eq!(cluster_width(cluster), 2, "{cluster}");
        }
        for cluster in [
            "a",
            "q\u{301}",
            "❤",
            "⌚\u{fe0e}",
            "a\u{fe0f}",
            "क्",
            "กิ",
            "㊗\u{fe0e}",
            "ꦏ\u{a9c0}",
            "\u{605}",
        ] {
            assert_eq!(cluster_width(cluster), 1, "{cluster}");
        }
    }

    #[test]
    fn a_cluster_takes_only_what_belongs_to_it() {
        let mut clusters = Clusters::default();
        let mut segmenter = Segmenter::default();
        let mut join = |code: u32, next| segmenter.join(code, next, &mut clusters);
        let (flag, _) = join('🇩'.into(), '🇪').unwrap();
        assert_eq!(join(flag, '🇫'), None);
        let (joiner, _) = join('a'.into(), '\u{200d}').unwrap();
        assert_eq!(join(joiner, '👩'), None);
        assert_eq!(join(' '.into(), '🏽'), None);
        assert_eq!(join(SPACER, '\u{301}'), None);
        // Two leading consonants of Hangul.
        assert!(join('\u{1100}'.into(), '\u{1100}').is_some());
    }

    #[test]
    fn a_cluster_that_libc_spread_over_cells_is_found() {
        let mut clusters = Clusters::default();
        let man = clusters.intern("👨\u{200d}");
        let [girl, d, e, blank, tone] = ['👧', '🇩', '🇪', ' ', '🏽'].map(u32::from);
        let cells = |codes: &[u32]| cluster_cells(codes, &clusters);
        assert_eq!(cells(&[man, SPACER, girl, SPACER, girl, SPACER]), 4);
        assert_eq!(cells(&[girl, SPACER, tone, SPACER, blank]), 4);
        assert_eq!(cells(&[d, e, d, e]), 2);
        assert_eq!(cells(&[blank, tone, SPACER]), 1);
        assert_eq!(cells(&[]), 0);
    }
}
